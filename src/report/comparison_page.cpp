#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "report/comparison_table.hpp"
#include "report/map.hpp"
#include "report/markup.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

double total_of(const SchemeResult& result) {
  return result.summary.working_cost + result.summary.spare_cost;
}
std::string marked_name(const SchemeResult& result) {
  return result.scheme + (result.like_for_like ? "" : " *");
}

std::string hops_and_km(double hops, std::optional<double> km) {
  return fmt::format("{:.1f}", hops) + (km ? fmt::format(" ({:.0f} km)", *km) : "");
}

/// A bar for each scheme, the cheapest first among those that survive the same failures.
std::string chart_of(std::vector<SchemeResult> schemes) {
  constexpr double left = 150;
  constexpr double longest = 620;
  std::stable_sort(schemes.begin(), schemes.end(), [](const auto& a, const auto& b) {
    return std::pair(a.survives_nodes, total_of(a)) < std::pair(b.survives_nodes, total_of(b));
  });
  double dearest = 1e-300;
  for (const SchemeResult& result : schemes) dearest = std::max(dearest, total_of(result));
  std::string svg;
  double y = 0;
  const auto bar = [&](double x, double width, double height, std::string_view paint) {
    svg += fmt::format(R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="{}" fill="{}"/>)", x, y, width,
                       height, paint);
  };
  const auto text = [&](double x, double below, const std::string& words, std::string_view more = "") {
    svg += fmt::format(R"(<text x="{:.1f}" y="{}"{}>{}</text>)"
                       "\n",
                       x, y + below, more, escaped(words));
  };
  for (const SchemeResult& result : schemes) {
    if (&result == schemes.data() || result.survives_nodes != (&result - 1)->survives_nodes) {
      text(0, 26, result.survives_nodes ? "Survives a link or a node failure" : "Survives a link failure",
           R"( font-weight="bold")");
      y += 38;
    }
    const double working = longest * result.summary.working_cost / dearest;
    const double spare = longest * result.summary.spare_cost / dearest;
    const bool p_cycles = result.scheme == "link" || result.scheme == "segment" || result.scheme == "path" ||
                          result.scheme.starts_with("node");
    text(left - 10, 17, (p_cycles ? "p-cycle " : "") + marked_name(result), R"( text-anchor="end")");
    bar(left, working, 24, colour::working);
    bar(left + working, spare, 24, colour::spare);
    text(left + working + spare + 8, 17,
         fmt::format("{}; {:.2g} nodes switch", amount(total_of(result)), result.switching_nodes));
    y += 32;
  }
  y += 12;
  bar(left, 14, 14, colour::working);
  text(left + 20, 12, "working cost");
  bar(left + 130, 14, 14, colour::spare);
  text(left + 150, 12, "spare cost");
  return fmt::format(
      R"(<svg viewBox="0 0 1000 {}" font-size="14" fill="{}" {} role="img" aria-label="Each scheme's cost">{}</svg>)",
      y + 20, colour::ink, svg_font, svg);
}

}  // namespace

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
      "away: the hops from the failure to the further node that switches a unit, on average.",
      "restored: the hops of a restored unit's whole path, on average."};
  if (std::any_of(comparison.schemes.begin(), comparison.schemes.end(),
                  [](const auto& result) { return !result.like_for_like; })) {
    notes.emplace_back("*: not like for like. It leaves other traffic unprotected than the p-cycles do.");
  }
  return notes;
}

std::string to_html(const Comparison& comparison) {
  std::string table;
  for (const auto& row : comparison_rows(comparison)) {
    const std::string_view tag = table.empty() ? "th" : "td";
    table += "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i)
      table += fmt::format(R"(<{0} class="{1}">{2}</{0}>)", tag, i < 2 ? "text" : "number", escaped(row[i]));
    table += "</tr>\n";
  }
  std::string notes;
  for (const std::string& note : comparison_notes(comparison))
    notes += fmt::format("<p class=\"quiet\">{}</p>\n", note);
  for (const SchemeResult& result : comparison.schemes)
    notes += warning_list("Unprotected by " + result.scheme, result.unprotected);
  return filled(page_file("comparison.html"), {{"name", escaped(comparison.network.name())},
                                               {"style", std::string(page_file("style.css"))},
                                               {"size", size_of_network(comparison.network)},
                                               {"chart", chart_of(comparison.schemes)},
                                               {"table", table},
                                               {"notes", notes}});
}

}  // namespace pcycle
