#include "pcycle/compare.hpp"

#include <algorithm>
#include <set>

#include "input.hpp"
#include "problem.hpp"
#include "report/comparison_table.hpp"
#include "summary.hpp"

namespace pcycle::cli {
namespace {

std::string comparison_text(const Comparison& comparison) {
  constexpr std::size_t most_shown = 5;
  auto rows = comparison_rows(comparison, false);
  // Two tables fit a terminal: what each scheme costs, and how it restores.
  const std::set<std::string> of_costs{"survives",   "working", "spare",    "total",
                                       "redundancy", "gap",     "equipment"};
  auto costs = decltype(rows)(rows.size());
  auto conduct = costs;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t column = 0; column < rows[row].size(); ++column) {
      const bool is_cost = of_costs.contains(rows.front()[column]);
      if (column == 0 || is_cost) costs[row].push_back(rows[row][column]);
      if (!is_cost) conduct[row].push_back(rows[row][column]);
    }
  }
  std::string text = fmt::format("{}\n{}\n{}\n{}\n", network_line(comparison.network), in_columns(costs, 2),
                                 in_columns(conduct, 1), wrapped(verdict_of(comparison)));
  for (const std::string& note : comparison_notes(comparison, rows.front())) text += wrapped(note);
  for (const SchemeResult& result : comparison.schemes) {
    const auto& items = result.unprotected;
    if (!items.empty()) text += fmt::format("\n{} cannot protect\n", result.scheme);
    for (std::size_t i = 0; i < std::min(items.size(), most_shown); ++i)
      text += folded_for(stdout, "  " + items[i] + "\n", 4);
    if (items.size() > most_shown)
      text += fmt::format("  and {} more, which --json lists\n", items.size() - most_shown);
  }
  return text;
}

}  // namespace

Exit run_compare(const CompareArguments& arguments) {
  Posed posed(arguments);
  check_outputs(arguments.outputs, "", files_of(arguments));
  const NetworkFile input = network_to_protect(arguments.input);
  const Network& network = input.network;
  if (std::ranges::any_of(network.links(), [](const Link& link) { return link.capacity.has_value(); }))
    say("notice", "the schemes are compared without the links' capacities");
  posed.read_for(network, input.channel_gbps);
  const Comparison comparison =
      posed.run([&](const Options& options) { return compare_with(network, options, arguments.which); });
  if (posed.options().interrupt->load())
    say("notice", "interrupted; the schemes that had not begun are left out");
  publish(comparison, arguments.outputs, comparison_text(comparison));
  return Exit::done;
}

}  // namespace pcycle::cli
