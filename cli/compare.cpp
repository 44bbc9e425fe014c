#include "pcycle/compare.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "commands.hpp"
#include "input.hpp"
#include "network/services.hpp"
#include "output.hpp"
#include "report/comparison_table.hpp"
#include "signals.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace pcycle::cli {
namespace {

std::string comparison_text(const Comparison& comparison) {
  constexpr std::size_t most_shown = 5;
  std::string text =
      network_line(comparison.network) + "\n" + in_columns(comparison_rows(comparison), 2) + "\n";
  for (const std::string& note : comparison_notes(comparison)) text += note + "\n";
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
  const Deadline limit(arguments.options.time_limit);
  Options options = arguments.options;
  options.seed = arguments.input.seed;
  check_outputs({arguments.report}, files_of(arguments.input));
  if (arguments.report == "-" || report_kind(arguments.report) != ReportKind::page)
    fail("--report takes a name that ends in .html");
  const Network network = network_to_protect(arguments.input);
  if (std::any_of(network.links().begin(), network.links().end(),
                  [](const Link& link) { return link.capacity; })) {
    say("notice", "the schemes are compared without the links' capacities");
  }
  if (!risk_groups_of(network).empty())
    say("notice", "the schemes are compared without the network's risk groups");
  const auto asks_for_more = [](const Demand& each) {
    return must_stay_whole(each) || must_be_quick(each) || !is_protected(each);
  };
  if (std::ranges::any_of(network.demands(), asks_for_more))
    say("notice",
        "the schemes are compared as if all services were protected, could be split, and had no latency "
        "limit");
  options.interrupt = &catch_interrupts();
  options.time_limit = std::max(limit.remaining(), 0.0);
  const Comparison comparison = at_place([&] { return printable(arguments.input.network); },
                                         [&] {
                                           const ProgressLine line(options, arguments.verbose);
                                           return compare_schemes(network, arguments.schemes, options);
                                         });
  if (options.interrupt->load()) say("notice", "interrupted; the schemes that had not begun are left out");
  if (!arguments.report.empty()) save(arguments.report, to_html(comparison));
  save("-", arguments.json ? to_json(comparison) : comparison_text(comparison));
  return Exit::done;
}

}  // namespace pcycle::cli
