#include "report/charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "report/map.hpp"
#include "report/markup.hpp"

namespace pcycle {
namespace {

constexpr double chart_left = 90;
constexpr double chart_top = 40;
constexpr double chart_height = 340;

double length_of(const Bar& bar) { return std::accumulate(bar.values.begin(), bar.values.end(), 0.0); }

std::string svg_text(double x, double y, const std::string& words, std::string_view more = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{}>{}</text>\n", x, y, more, escaped(words));
}

constexpr std::string_view to_the_left = R"( text-anchor="end")";
constexpr std::string_view centred = R"( text-anchor="middle")";
constexpr std::string_view in_bold = R"( font-weight="bold")";

std::string svg_box(double x, double y, double width, double height, std::size_t part, bool is_pale = false) {
  return fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"{}/>)", x, y,
                     width, height, part == 0 ? colour::working : colour::spare,
                     is_pale ? R"( opacity="0.4")" : "");
}

std::string chart_key(double x, double y, const std::vector<std::string>& parts) {
  std::string svg;
  for (std::size_t part = 0; parts.size() > 1 && part < parts.size(); ++part, x += 200)
    svg += svg_box(x, y, 14, 14, part) + svg_text(x + 20, y + 12, parts[part]);
  return svg;
}

std::string chart_frame(const std::string& id, double height, const std::string& svg) {
  return fmt::format(
      R"(<svg id="{}" class="chart" viewBox="0 0 1000 {:.0f}" font-size="14" fill="{}" {} role="img" aria-label="{}">{}</svg>)",
      id, height, colour::ink, svg_font, id, svg);
}

/// From a round figure at or below `least` to one at or above `most`.
struct Axis {
  Axis(double least, double most) {
    const double span = most > least ? most - least : std::max(std::abs(most), 1.0);
    const double power = std::pow(10, std::floor(std::log10(span)));
    step = span < 1.5 * power ? power / 5 : span < 4 * power ? power / 2 : power;
    low = step * std::floor(least / step);
    ticks = std::max(1, static_cast<int>(std::ceil((most - low) / step)));
  }
  [[nodiscard]] double share_of(double figure) const { return (figure - low) / (step * ticks); }
  [[nodiscard]] double y_of(double figure) const { return chart_top + chart_height * (1 - share_of(figure)); }

  /// Upright, with a rule across the chart at each tick.
  [[nodiscard]] std::string rules(double width) const {
    std::string svg;
    for (int tick = 0; tick <= ticks; ++tick) {
      const double y = y_of(low + tick * step);
      svg += fmt::format(R"(<path d="M{} {:.1f}h{}" stroke="{}"/>)", chart_left, y, width, colour::faint) +
             svg_text(chart_left - 8, y + 5, rounded_text(low + tick * step), to_the_left);
    }
    return svg;
  }

  double step;
  double low;
  int ticks;
};

}  // namespace

std::string rounded_text(double figure) {
  if (std::abs(figure) < 1e-4) return "0";  // what a solver's tolerance leaves
  if (figure < 0) return "-" + rounded_text(-figure);
  if (figure >= 1e9) return fmt::format("{:.3g} billion", figure / 1e9);
  if (figure >= 1e6) return fmt::format("{:.2f} million", figure / 1e6);
  if (figure < 100) return fmt::format("{:.3g}", figure);
  std::string text = fmt::format("{:.0f}", figure);
  for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

std::string bar_chart(const std::string& id, const std::vector<std::string>& parts,
                      const std::vector<Bar>& bars) {
  constexpr double left = 250;
  constexpr double longest = 470;
  const bool all_doubtful = std::ranges::all_of(bars, &Bar::is_doubtful);
  double scale = 1e-300;
  for (const Bar& bar : bars) scale = std::max(scale, !bar.is_doubtful || all_doubtful ? length_of(bar) : 0);
  std::string svg;
  double y = 0;
  for (const Bar& bar : bars) {
    if (!bar.heading.empty()) {
      svg += svg_text(0, y + 24, bar.heading, in_bold);
      y += 34;
    }
    svg += R"(<g class="scheme">)" + svg_text(left - 10, y + 16, bar.label, to_the_left);
    double x = left;
    for (std::size_t part = 0; part < bar.values.size(); ++part) {
      const double width = std::min(longest * bar.values[part] / scale, left + 1.05 * longest - x);
      svg += svg_box(x, y, width, 22, part, bar.is_doubtful);
      x += width;
    }
    svg += svg_text(x + 8, y + 16, (length_of(bar) > 1.05 * scale ? "» " : "") + bar.remark) + "</g>";
    y += 28;
  }
  return chart_frame(id, y + 30, svg + chart_key(left, y + 10, parts));
}

std::string scatter_chart(const std::string& id, const std::string& x_title, const std::string& y_title,
                          std::vector<Dot> dots) {
  constexpr double width = 680;
  constexpr double line = 17;
  if (dots.empty()) return "";
  std::ranges::stable_sort(dots, std::greater(), &Dot::y);
  const Axis across(0, std::ranges::max(dots, {}, &Dot::x).x);
  const Axis up(dots.back().y, dots.front().y);
  double bottom = chart_top + chart_height + 50;
  std::string svg =
      up.rules(width) + svg_text(0, 16, y_title, in_bold) +
      svg_text(chart_left + width / 2, bottom - 6, x_title, std::string(centred).append(in_bold));
  for (int tick = 0; tick <= across.ticks; ++tick)
    svg += svg_text(chart_left + width * tick / across.ticks, bottom - 28, rounded_text(tick * across.step),
                    centred);
  std::vector<Point> labels;
  for (const Dot& dot : dots) {
    const Point at(chart_left + width * across.share_of(dot.x), up.y_of(dot.y));
    double y = at.imag();
    for (const Point other : labels)
      y = std::abs(other.real() - at.real()) < 210 ? std::max(y, other.imag() + line) : y;
    labels.emplace_back(at.real(), y);
    bottom = std::max(bottom, y + line);
    const std::string_view paint = dot.is_stressed ? colour::cycle : colour::working;
    svg += fmt::format(
        R"(<g class="dot"><path d="M{0:.1f} {1:.1f}L{2:.1f} {3:.1f}" stroke="{4}"/><circle cx="{0:.1f}" cy="{1:.1f}" r="5" fill="{5}" stroke="{4}" stroke-width="1.2"/>{6}</g>)",
        at.real(), at.imag(), at.real() + 16, y, paint, dot.is_hollow ? "#fff" : paint,
        svg_text(at.real() + 19, y + 5, dot.label, fmt::format(R"( fill="{}")", paint)));
  }
  return chart_frame(id, bottom, svg);
}

std::string column_chart(const std::string& id, const std::vector<std::string>& parts,
                         const std::vector<Bar>& bars,
                         const std::optional<std::pair<std::string, double>>& level) {
  constexpr double width = 880;
  double most = level ? level->second : 0;
  for (const Bar& bar : bars) most = std::max(most, length_of(bar));
  const Axis up(0, most);
  std::string svg = up.rules(width) + chart_key(chart_left, 6, parts);
  const double pitch = width / static_cast<double>(bars.size());
  for (double x = chart_left; const Bar& bar : bars) {
    double sum = 0;
    for (std::size_t part = 0; part < bar.values.size(); ++part) {
      svg += svg_box(x + pitch / 5, up.y_of(sum + bar.values[part]), 0.6 * pitch,
                     up.y_of(sum) - up.y_of(sum + bar.values[part]), part);
      sum += bar.values[part];
    }
    svg += svg_text(x + pitch / 2, chart_top + chart_height + 20, bar.label, centred);
    x += pitch;
  }
  if (level) {
    svg += fmt::format(R"(<path d="M{} {:.1f}h{}" stroke="{}" stroke-width="2" stroke-dasharray="7 4"/>)",
                       chart_left, up.y_of(level->second), width, colour::lost) +
           svg_text(chart_left + 6, up.y_of(level->second) + 17, level->first,
                    fmt::format(R"( fill="{}")", colour::lost));
  }
  return chart_frame(id, chart_top + chart_height + 30, svg);
}

std::string html_table(const std::vector<std::vector<std::string>>& rows, std::size_t text_columns) {
  std::string table;
  for (const auto& row : rows) {
    const std::string_view tag = table.empty() ? "th" : "td";
    table += "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i)
      table += fmt::format(R"(<{0} class="{1}">{2}</{0}>)", tag, i < text_columns ? "text" : "number",
                           escaped(row[i]));
    table += "</tr>\n";
  }
  return R"(<div class="wide"><table>)" + table + "</table></div>\n";
}

std::string page_section(const std::string& heading, const std::string& html) {
  return html.empty() ? "" : fmt::format("<section>\n<h2>{}</h2>\n{}</section>\n", escaped(heading), html);
}

std::string paragraphs(const std::vector<std::string>& notes) {
  std::string html;
  for (const std::string& note : notes) html += fmt::format("<p class=\"quiet\">{}</p>\n", escaped(note));
  return html;
}

std::string study_page(const std::string& title, const std::string& lead, const std::string& subject,
                       const std::string& sections) {
  return filled(page_file("study.html"), {{"title", escaped(title)},
                                          {"style", std::string(page_file("style.css"))},
                                          {"lead", escaped(lead)},
                                          {"subject", escaped(subject)},
                                          {"sections", sections}});
}

}  // namespace pcycle
