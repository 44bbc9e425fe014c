#include "report/comparison_table.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "model/rules.hpp"
#include "report/charts.hpp"
#include "report/sheet.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

std::string hops_and_km(double hops, std::optional<double> km) {
  return fmt::format("{:.1f}", hops) + (km ? fmt::format(" ({:.0f} km)", *km) : "");
}

std::string star_of(const SchemeResult& result) { return result.like_for_like ? "" : " *"; }

/// The one that protects most, and of those the cheapest.
const SchemeResult* best_p_cycles(const Comparison& comparison) {
  const SchemeResult* best = nullptr;
  const auto rank = [](const SchemeResult& row) {
    return std::tuple(!row.survives_nodes, row.exposed_units, row.equipment_cost.value_or(total_of(row)));
  };
  for (const SchemeResult& row : comparison.schemes) {
    if (rule_named(row.scheme).protection && (best == nullptr || rank(row) < rank(*best))) best = &row;
  }
  return best;
}

}  // namespace

double total_of(const SchemeResult& result) {
  return result.summary.working_cost + result.summary.spare_cost;
}

std::string title_of(const SchemeResult& result) {
  const Rule& rule = rule_named(result.scheme);
  const bool is_p_cycle = rule.protection || rule.shape == Rule::Shape::walks;
  return (is_p_cycle ? "p-cycle, " : "") + result.scheme +
         (rule.shape == Rule::Shape::dedicated_paths ? " dedicated" : "") + star_of(result);
}

std::string verdict_of(const Comparison& comparison) {
  const SchemeResult* const best = best_p_cycles(comparison);
  if (best == nullptr)
    return fmt::format("{} compared, and none of them is a rule for p-cycles.",
                       counted(comparison.schemes.size(), "scheme"));
  const auto figure = [&](const SchemeResult& row) {
    return best->equipment_cost ? row.equipment_cost.value_or(0) : total_of(row);
  };
  std::string text =
      best->equipment_cost
          ? fmt::format("With the best p-cycles (the rule {}), the equipment costs {}{}", best->scheme,
                        rounded_text(figure(*best)), currency_of(comparison.constraints.equipment.value()))
          : fmt::format("With the best p-cycles (the rule {}), the network needs {} {} in all", best->scheme,
                        rounded_text(figure(*best)),
                        cost_unit({.network = comparison.network, .constraints = comparison.constraints}));
  std::vector<std::string> against;
  std::vector<std::string> unsettled;
  std::vector<std::string> exposures;
  if (best->unsettled) unsettled.push_back(best->scheme);
  for (const std::string_view name : {"1+1", "shared-path"}) {
    const auto rival = std::ranges::find(comparison.schemes, name, &SchemeResult::scheme);
    if (rival == comparison.schemes.end() || figure(*rival) == 0) continue;
    const double percent = std::round(100 * (figure(*best) / figure(*rival) - 1));
    against.push_back(percent == 0 ? fmt::format("about as much as with {}", name)
                                   : fmt::format("{:.0f}% {} than with {}", std::abs(percent),
                                                 percent < 0 ? "less" : "more", name));
    if (rival->unsettled) unsettled.emplace_back(name);
    if (rival->exposed_units != best->exposed_units)
      exposures.push_back(fmt::format("{} {}", name, rival->exposed_units));
  }
  text += against.empty() ? "." : fmt::format(": {}.", fmt::join(against, ", and "));
  if (!exposures.empty())
    text += fmt::format(" That is not like for like: the p-cycles leave {} unprotected, {}.",
                        counted(best->exposed_units, "unit"), fmt::join(exposures, ", and "));
  if (!best->survives_nodes) text += " They survive only link failures.";
  if (!unsettled.empty())
    text += fmt::format(" That is not settled: {} may cost less than shown.", fmt::join(unsettled, " and "));
  return text;
}

std::vector<std::vector<std::string>> comparison_rows(const Comparison& comparison, bool for_page) {
  using Compared = const SchemeResult&;
  const auto cost = [&](double figure) {
    return for_page || figure != std::round(figure) ? rounded_text(figure) : amount(figure);
  };
  const auto either = [](std::optional<double> figure, const auto& text) {
    return figure ? text(*figure) : std::string();
  };
  const std::vector<std::pair<std::string, std::function<std::string(Compared)>>> columns{
      {"scheme", [&](Compared row) { return for_page ? title_of(row) : row.scheme + star_of(row); }},
      {"survives", [](Compared row) { return row.survives_nodes ? "link, node" : "link"; }},
      {"working", [&](Compared row) { return cost(row.summary.working_cost); }},
      {"spare", [&](Compared row) { return cost(row.summary.spare_cost); }},
      {"total", [&](Compared row) { return cost(total_of(row)); }},
      {"redundancy",
       [&](Compared row) { return for_page ? "" : fmt::format("{:.1f}%", 100 * row.summary.redundancy); }},
      {"gap", [](Compared row) { return gap_percent(row.summary.gap) + (row.unsettled ? "?" : ""); }},
      {"switch", [](Compared row) { return fmt::format("{:.1f}", row.switching_nodes); }},
      {"at most", [&](Compared row) { return for_page ? "" : std::to_string(row.most_switching_nodes); }},
      {"unprotected", [](Compared row) { return std::to_string(row.unprotected.size()); }},
      {"away",
       [&](Compared row) { return for_page ? "" : hops_and_km(row.switching_hops, row.switching_km); }},
      {"restored",
       [&](Compared row) { return for_page ? "" : hops_and_km(row.restored_hops, row.restored_km); }},
      {"worst ms",
       [&](Compared row) {
         return either(row.worst_latency_ms, [](double ms) { return fmt::format("{:.1f}", ms); });
       }},
      {"availability",
       [&](Compared row) {
         return either(row.availability, [](double up) { return fmt::format("{:.4f}%", 100 * up); });
       }},
      {"equipment", [&](Compared row) { return either(row.equipment_cost, rounded_text); }}};
  std::vector<std::vector<std::string>> rows(comparison.schemes.size() + 1);
  for (const auto& [heading, cell_of] : columns) {
    const auto is_blank = [&, &cell_of = cell_of](Compared row) { return cell_of(row).empty(); };
    if (!comparison.schemes.empty() && std::ranges::all_of(comparison.schemes, is_blank)) continue;
    rows.front().push_back(heading);
    for (std::size_t i = 1; i < rows.size(); ++i) rows[i].push_back(cell_of(comparison.schemes[i - 1]));
  }
  return rows;
}

std::vector<std::string> comparison_notes(const Comparison& comparison,
                                          const std::vector<std::string>& headings) {
  const std::map<std::string, std::string_view> meanings{
      {"switch", "the nodes that must act to restore one unit, on average."},
      {"at most", "the nodes that must act in all, after the worst failure."},
      {"unprotected", "the links, segments or demands that it lists."},
      {"away", "the hops from the failure to the further node that switches a unit, on average."},
      {"restored", "the hops of a restored unit's whole path, on average."},
      {"worst ms", "the latency of the longest restored path."},
      {"availability",
       "of a unit that asks for protection, on average, with 2 cuts a year in 1,000 km and 12 hours to "
       "repair."}};
  std::vector<std::string> notes;
  for (const std::string& heading : headings) {
    if (meanings.contains(heading)) notes.push_back(fmt::format("{}: {}", heading, meanings.at(heading)));
  }
  const auto& rows = comparison.schemes;
  if (!std::ranges::all_of(rows, &SchemeResult::like_for_like))
    notes.emplace_back(
        "*: not like for like. It leaves traffic unprotected that another scheme could protect.");
  if (std::ranges::any_of(rows, &SchemeResult::unsettled))
    notes.emplace_back(
        "?: unsettled. With so large a gap, the scheme may need much less. If the run met its time limit, "
        "give more time or fewer "
        "schemes.");
  if (std::ranges::any_of(rows, &SchemeResult::on_routes_of_node))
    notes.emplace_back(
        "Only link, node, node-single and 1+1 choose their routes. The others have those of node.");
  std::map<std::string, std::vector<std::string>> left_out;
  for (std::size_t i = 0; i < comparison.left_out.size(); ++i)
    left_out[i < comparison.why_left_out.size() ? comparison.why_left_out[i] : "no reason is given"]
        .push_back(comparison.left_out[i]);
  for (const auto& [why, names] : left_out)
    notes.push_back(fmt::format("Left out: {} ({}).", fmt::join(names, ", "), why));
  return notes;
}

std::string to_csv(const Comparison& comparison) {
  const auto rows = [&](const auto& put) {
    const auto truth = [](bool flag) { return std::string(flag ? "true" : "false"); };
    for (const SchemeResult& row : comparison.schemes) {
      const Summary& summary = row.summary;
      put({row.scheme, row.survives_nodes ? "node" : "link", summary.working_cost, summary.spare_cost,
           total_of(row), summary.lower_bound, summary.gap, truth(row.unsettled), truth(row.like_for_like),
           numeric(row.exposed_units), row.equipment_cost, row.worst_latency_ms, row.availability,
           row.switching_nodes});
    }
  };
  return csv_text({"",
                   {"scheme", "survives", "working_cost", "spare_cost", "total_cost", "lower_bound", "gap",
                    "unsettled", "like_for_like", "exposed_units", "equipment_cost", "worst_latency_ms",
                    "availability", "switching_nodes"},
                   rows});
}

}  // namespace pcycle
