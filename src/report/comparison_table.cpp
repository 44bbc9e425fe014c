#include "report/comparison_table.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "base/text.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

std::string hops_and_km(double hops, std::optional<double> km) {
  return fmt::format("{:.1f}", hops) + (km ? fmt::format(" ({:.0f} km)", *km) : "");
}

}  // namespace

double total_of(const SchemeResult& result) {
  return result.summary.working_cost + result.summary.spare_cost;
}

std::string marked_name(const SchemeResult& result) {
  return result.scheme + (result.like_for_like ? "" : " *");
}

std::vector<std::vector<std::string>> comparison_rows(const Comparison& comparison) {
  std::vector<std::vector<std::string>> rows{{"scheme", "survives", "working", "spare", "total", "redundancy",
                                              "gap", "switch", "at most", "unprotected", "away", "restored"}};
  for (const SchemeResult& result : comparison.schemes) {
    const Summary& summary = result.summary;
    rows.push_back({marked_name(result), result.survives_nodes ? "link, node" : "link",
                    amount(summary.working_cost), amount(summary.spare_cost), amount(total_of(result)),
                    fmt::format("{:.1f}%", 100 * summary.redundancy), gap_percent(summary.gap),
                    fmt::format("{:.1f}", result.switching_nodes),
                    std::to_string(result.most_switching_nodes), std::to_string(result.unprotected.size()),
                    hops_and_km(result.switching_hops, result.switching_km),
                    hops_and_km(result.restored_hops, result.restored_km)});
  }
  return rows;
}

std::vector<std::string> comparison_notes(const Comparison& comparison) {
  std::vector<std::string> notes{
      "switch: the nodes that must act to restore one unit, on average.",
      "at most: the nodes that must act in all, after the worst failure.",
      "unprotected: the links, segments or demands that it lists.",
      "away: the hops from the failure to the further node that switches a unit, on average.",
      "restored: the hops of a restored unit's whole path, on average."};
  const auto& rows = comparison.schemes;
  if (!std::ranges::all_of(rows, &SchemeResult::like_for_like))
    notes.emplace_back("*: not like for like. It leaves other traffic unprotected than node does.");
  constexpr double large_gap = 0.05;
  if (std::ranges::any_of(rows, [](const SchemeResult& row) { return row.summary.gap > large_gap; })) {
    notes.emplace_back(
        "A row with a large gap may cost far more than its scheme needs to; give more time, or fewer "
        "schemes.");
  }
  if (!comparison.left_out.empty())
    notes.push_back(fmt::format("Left out, since the network is too large for them, or for their time: {}.",
                                fmt::join(comparison.left_out, ", ")));
  return notes;
}

}  // namespace pcycle
