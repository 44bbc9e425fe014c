#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "report/comparison_table.hpp"
#include "report/map.hpp"
#include "report/markup.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

constexpr double gap_to_show = 0.02;

/// A bar for each scheme, the cheapest first among those that survive the same failures.
std::string chart_of(std::vector<SchemeResult> schemes) {
  constexpr double left = 190;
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
    text(left - 10, 17, marked_name(result), R"( text-anchor="end")");
    bar(left, working, 24, colour::working);
    bar(left + working, spare, 24, colour::spare);
    text(left + working + spare + 8, 17,
         fmt::format("{}; {}", amount(total_of(result)),
                     result.summary.gap > gap_to_show
                         ? fmt::format("gap {:.0f}%", std::ceil(100 * result.summary.gap))
                         : fmt::format("{:.2g} nodes switch", result.switching_nodes)));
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

/// Spare cost against the nodes that switch. Labels that would collide move apart, with a line to their
/// point.
std::string trade_of(std::vector<SchemeResult> schemes) {
  constexpr double left = 90;
  constexpr double width = 720;
  constexpr double top = 40;
  constexpr double height = 520;
  constexpr double line = 17;
  std::stable_sort(schemes.begin(), schemes.end(),
                   [](const auto& a, const auto& b) { return a.summary.spare_cost > b.summary.spare_cost; });
  const double dearest =
      schemes.empty() || schemes.front().summary.spare_cost == 0 ? 1 : schemes.front().summary.spare_cost;
  int most_nodes = 3;
  for (const SchemeResult& result : schemes)
    most_nodes = std::max(most_nodes, static_cast<int>(result.switching_nodes) + 1);
  std::string svg = fmt::format(
      R"(<path d="M{} {}v{}h{}" fill="none" stroke="{}"/><text x="0" y="16" font-weight="bold">Spare cost</text>)"
      R"(<text x="{}" y="{}" text-anchor="middle" font-weight="bold">Nodes that switch to restore a unit</text>)",
      left, top, height, width, colour::ink, left + width / 2, top + height + 44);
  for (int nodes = 0; nodes <= most_nodes; nodes += 1 + most_nodes / 16)
    svg += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)",
                       left + width * nodes / most_nodes, top + height + 20, nodes);
  const double power = std::pow(10, std::floor(std::log10(dearest)));
  const double tick = dearest < 4 * power ? power / 2 : power;
  for (int ticks = 0; ticks * tick <= dearest; ++ticks)
    svg += fmt::format(R"(<text x="{}" y="{}" text-anchor="end">{}</text>)", left - 8,
                       top + height * (1 - ticks * tick / dearest) + 5, amount(ticks * tick));
  const auto x_of = [&](const SchemeResult& result) {
    return left + width * result.switching_nodes / most_nodes;
  };
  std::vector<Point> labels;
  double bottom = top + height + 50;
  for (const SchemeResult& result : schemes) {
    const Point at(x_of(result), top + height * (1 - result.summary.spare_cost / dearest));
    const auto is_near = [&](double x) { return std::abs(x - at.real()) < 150; };
    const auto to_come = std::count_if(schemes.begin() + std::ssize(labels), schemes.end(),
                                       [&](const SchemeResult& other) { return is_near(x_of(other)); });
    double y = std::min(at.imag(), top + height - line * static_cast<double>(to_come));
    for (const Point other : labels) y = is_near(other.real()) ? std::max(y, other.imag() + line) : y;
    labels.emplace_back(at.real(), y);
    if (result.summary.gap > gap_to_show) {
      svg += fmt::format(
          R"(<path class="gap" d="M{:.1f} {:.1f}v{:.1f}" stroke="{}" stroke-width="2" stroke-dasharray="2 3"/>)",
          at.real(), at.imag(), (top + height - at.imag()) * result.summary.gap, colour::spare);
    }
    bottom = std::max(bottom, y + line);
    svg += fmt::format(
        R"(<g class="scheme"><path d="M{0:.1f} {1:.1f}L{2:.1f} {3:.1f}" stroke="{4}"/><circle cx="{0:.1f}" cy="{1:.1f}" r="5" fill="{5}" stroke="{6}"/>)"
        R"(<text x="{2:.1f}" y="{3:.1f}" dx="3" dy="5">{7}</text></g>)",
        at.real(), at.imag(), at.real() + 26, y, colour::faint,
        result.survives_nodes ? colour::working : "#fff", colour::working, escaped(marked_name(result)));
  }
  svg +=
      R"(<text x="1000" y="16" text-anchor="end">A hollow point survives link failures only. Dots lead down to an open lower bound.</text>)";
  return fmt::format(
      R"(<svg id="trade" viewBox="0 0 1000 {:.0f}" font-size="14" fill="{}" {} role="img" aria-label="Spare cost against the nodes that switch">{}</svg>)",
      bottom, colour::ink, svg_font, svg);
}

}  // namespace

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
                                               {"trade", trade_of(comparison.schemes)},
                                               {"chart", chart_of(comparison.schemes)},
                                               {"table", table},
                                               {"notes", notes}});
}

}  // namespace pcycle
