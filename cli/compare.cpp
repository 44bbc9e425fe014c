#include "pcycle/compare.hpp"

#include <algorithm>

#include "input.hpp"
#include "problem.hpp"
#include "report/comparison_table.hpp"
#include "summary.hpp"

namespace pcycle::cli {
namespace {

std::string comparison_text(const Comparison& comparison) {
  constexpr std::size_t most_shown = 5;
    const auto rows = comparison_rows(comparison, false);
  std::string text = network_line(comparison.network) + "\n" + in_columns(rows, 2) + "\n" + wrapped(verdict_of(comparison)) + "\n";
  for (const std::string& note : comparison_notes(comparison, rows.front())) text += wrapped(note);
for (const SchemeResult& result : comparison.schemes) {
    const auto& items = result.unprotected;
    if (!items.empty()) text += fmt::format("\n{} cannot protect\n", result.scheme);
    for (std::size_t i = 0; i < std::min(items.size(), most_shown); ++i) text += "  " + items[i] + "\n";
    if (items.size() > most_shown)
      text += fmt::format("  and {} more, which --json lists\n", items.size() - most_shown);
  }
  return text;
}

}  // namespace

Exit run_compare(const CompareArguments& arguments) {
  Posed posed(arguments);
  check_outputs(arguments.outputs, "", files_of(arguments));
  const Network network = network_to_protect(arguments.input);
  if (std::ranges::any_of(network.links(), [](const Link& link) { return link.capacity.has_value(); }))
    say("notice", "the schemes are compared without the links' capacities");
  posed.read_for(network);
  const Comparison comparison = posed.run([&](const Options& options) { return compare_with(network, options, arguments.which); });
  if (posed.options().interrupt->load()) say("notice", "interrupted; the schemes that had not begun are left out");
  publish(comparison, arguments.outputs, comparison_text(comparison));
  return Exit::done;
}

}  // namespace pcycle::cli
