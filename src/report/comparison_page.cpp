#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/rules.hpp"
#include "report/charts.hpp"
#include "report/comparison_table.hpp"
#include "report/markup.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

/// A bar for each scheme that has such a cost, the cheapest first among those that survive the same failures.
std::string cost_chart(std::vector<SchemeResult> schemes, bool in_money) {
  const auto cost_of = [&](const SchemeResult& row) {
    return in_money ? row.equipment_cost.value_or(0) : total_of(row);
  };
  std::erase_if(schemes, [&](const SchemeResult& row) { return in_money && !row.equipment_cost; });
  if (schemes.empty()) return "";
  std::ranges::stable_sort(
      schemes, {}, [&](const SchemeResult& row) { return std::pair(!row.survives_nodes, cost_of(row)); });
  std::vector<Bar> bars;
  for (const SchemeResult& row : schemes) {
    Bar& bar =
        bars.emplace_back(Bar{title_of(row), {cost_of(row)}, rounded_text(cost_of(row)), row.unsettled});
    if (!in_money) bar.values = {row.summary.working_cost, row.summary.spare_cost};
    if (row.unsettled)
      bar.remark += fmt::format(", unsettled (gap {:.0f}%)", std::ceil(100 * row.summary.gap));
    if (&row == schemes.data() || row.survives_nodes != (&row - 1)->survives_nodes)
      bar.heading = row.survives_nodes ? "Survives a link or a node failure" : "Survives only a link failure";
  }
  return in_money ? bar_chart("equipment", {}, bars) : bar_chart("costs", {"working", "spare"}, bars);
}

/// An unsettled scheme that is dearer than all settled ones would only stretch the scale.
std::string trade_chart(const Comparison& comparison, bool in_money, const std::string& unit) {
  const bool has_lengths = std::ranges::any_of(
      comparison.schemes, [](const SchemeResult& row) { return row.worst_latency_ms.has_value(); });
  const auto cost_of = [&](const SchemeResult& row) { return in_money ? row.equipment_cost : total_of(row); };
  std::optional<double> dearest;
  for (const SchemeResult& row : comparison.schemes)
    dearest = row.unsettled ? dearest : std::max(dearest, cost_of(row));
  std::vector<Dot> dots;
  for (const SchemeResult& row : comparison.schemes) {
    if (const auto cost = cost_of(row); cost && (!dearest || cost <= dearest))
      dots.push_back({title_of(row) + (row.unsettled ? " ?" : ""),
                      row.worst_latency_ms.value_or(row.restored_hops), *cost, !row.survives_nodes,
                      rule_named(row.scheme).protection.has_value()});
  }
  return page_section(has_lengths ? "Cost against worst latency" : "Cost against the restored path",
                      scatter_chart("trade",
                                    has_lengths ? "Latency of the longest restored path, in ms"
                                                : "Hops of a restored path, on average",
                                    unit, dots) +
                          paragraphs({"Lower and further left is better. A hollow dot survives only link "
                                      "failures. An unsettled scheme above all the others is not drawn."}));
}

}  // namespace

std::string to_html(const Comparison& comparison) {
  const Design shell{.network = comparison.network, .constraints = comparison.constraints};
  const bool in_money = std::ranges::any_of(
      comparison.schemes, [](const SchemeResult& row) { return row.equipment_cost.has_value(); });
  const std::string currency = in_money ? currency_of(comparison.constraints.equipment.value()) : "";
  const std::string money = "Equipment cost" + (currency.empty() ? "" : ", in" + currency);
  const std::string capacity = "Total cost, in " + cost_unit(shell);
  const auto rows = comparison_rows(comparison, true);
  std::string notes = paragraphs(comparison_notes(comparison, rows.front()));
  for (const SchemeResult& result : comparison.schemes)
    notes += warning_list("Unprotected by " + result.scheme, result.unprotected);
  return study_page(comparison.network.name() + ": protection schemes compared", verdict_of(comparison),
                    size_of_network(comparison.network) + constraints_text(comparison.constraints, true),
                    page_section(money, cost_chart(comparison.schemes, true)) +
                        page_section(capacity, cost_chart(comparison.schemes, false)) +
                        trade_chart(comparison, in_money, in_money ? money : capacity) +
                        page_section("All figures", html_table(rows, 2) + notes));
}

}  // namespace pcycle
