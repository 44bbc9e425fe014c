#include "summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/fitting_text.hpp"
#include "base/text.hpp"
#include "report/wording.hpp"
#include "terminal.hpp"

namespace pcycle::cli {

std::string labelled(std::string_view label, std::string_view value) {
  return folded_for(stdout, fmt::format("{:<{}}{}\n", label, label_width, value), label_width);
}

std::string wrapped(std::string_view text) { return folded_lines(text, line_width, 0) + '\n'; }

std::string in_columns(const std::vector<Cells>& rows, std::size_t text_columns) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const Cells& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], text_width(row[i]));
  }
  std::string text;
  for (const Cells& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += i < text_columns ? fmt::format("{:<{}}", row[i], widths[i])
                               : fmt::format("{:>{}}", row[i], widths[i]);
      text += i + 1 < row.size() ? "  " : "\n";
    }
  }
  return text;
}

std::string network_line(const Network& network) {
  const std::string services = services_text(network);
  return labelled("network", printable(network.name()) + ": " + size_of_network(network)) +
         (services.empty() ? "" : labelled("services", services));
}

std::string summary_text(const Design& design, double seconds) {
  const Summary& summary = design.summary;
  std::string text = network_line(design.network);
  const auto line = [&](std::string_view label, std::string_view value) { text += labelled(label, value); };
  const auto cost = [&](double figure) { return cost_text(design, figure); };
  line("protection", rule_and_constraints(design));
  line("survives", failures_survived(design));
  line("working cost", cost(summary.working_cost));
  line("spare cost", cost(summary.spare_cost));
  if (design.constraints.detour) line("total cost", cost(summary.working_cost + summary.spare_cost));
  line("redundancy", fmt::format("{:.1f}%", 100 * summary.redundancy));
  line("lower bound", cost(summary.lower_bound) +
                          (design.constraints.candidates.empty() ? "" : ", over the candidate cycles alone"));
  line("gap", gap_percent(summary.gap));
  if (const std::string dearest = dearest_failures(design); !dearest.empty())
    line("dearest failures", dearest);
  line("distinct cycles", fmt::format("{}", design.cycles.size()));
  if (const auto& before = design.before_few_cycles) {
    line("before the trade",
         fmt::format("{} at a spare cost of {}", counted(before->cycles, "cycle"), cost(before->spare_cost)));
  }
  line("mean cycle length", fmt::format("{:.1f} links", mean_cycle_length(design)));
  if (summary.worst_restored_km) line("worst restored", worst_restored_text(*summary.worst_restored_km));
  if (const std::string ties = ties_text(design); !ties.empty()) line("tied routes", ties);
  line("stopped", fmt::format("{}, after {:.2f} s", why_stopped(summary), seconds));
  return text;
}

std::string additions_text(const Design& design) {
  constexpr std::size_t way_width = line_width - 24;  // the rest is for three numbers
  const Network& network = design.network;
  std::vector<Cells> rows{{"nodes", "cycle", "kept", "new"}};
  Units copies = 0;
  double cost = 0;
  for (std::size_t i = 0; i < design.cycles.size(); ++i) {
    const Cycle& cycle = design.cycles[i];
    const Units added = cycle.copies - cycle.kept;
    if (added == 0) continue;
    copies += added;
    for (const LinkId link : cycle.links)
      cost += static_cast<double>(added) * network.link(link).cost.value();
    std::vector<std::string> nodes;
    for (const NodeId node : cycle.nodes) nodes.push_back(printable(label_of(network.node(node))));
    rows.push_back({as_many_as_fit(nodes, " > ", way_width), std::to_string(i + 1),
                    std::to_string(cycle.kept), std::to_string(added)});
  }
  Units units = 0;
  for (const Demand& demand : network.demands()) units += demand.units;
  for (const Demand& demand : design.kept_routes) units -= demand.units;
  const std::string traffic =
      design.kept_routes.empty() ? "" : labelled("new traffic", counted(units, "unit"));
  if (copies == 0) return traffic + labelled("new copies", "none: the deployed cycles are enough");
  return traffic +
         labelled("new copies", fmt::format("{}, at a cost of {}", copies, cost_text(design, cost))) + "\n" +
         in_columns(rows, 1);
}

void warn_of_unprotected(const Design& design) {
  constexpr std::size_t most_shown = 20;
  const auto items = describe_losses(design);
  for (std::size_t i = 0; i < std::min(items.size(), most_shown); ++i) {
    say("warning", "cannot protect " + items[i]);
  }
  if (items.size() > most_shown) {
    say("warning", fmt::format("and {} more; the design file lists all under \"unprotected\"{}",
                               items.size() - most_shown, design.failures.empty() ? "" : " and \"losses\""));
  }
}

}  // namespace pcycle::cli
