#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "model/design_adapter.hpp"
#include "network/ids.hpp"
#include "pcycle/report.hpp"
#include "report/map.hpp"
#include "report/markup.hpp"
#include "report/wording.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

constexpr double figure_width = 1000;
constexpr std::size_t cycles_shown = 4;
constexpr double panel_width = figure_width / cycles_shown;
constexpr double tallest_panel = 230;

std::string caption(double x, double y, int size, std::string_view text, std::string_view more = "") {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" font-size="{}"{}>{}</text>)"
                     "\n",
                     x, y, size, more, escaped(text));
}

/// Draws the map's coordinates centred on `middle`, from `top` down.
std::string placed(const Map& map, double middle, double top, double scale, const std::string& content) {
  const Point shift = Point(middle - map.size().real() * scale / 2, top) - map.corner() * scale;
  return fmt::format("<g transform=\"translate({:.2f} {:.2f}) scale({:.4f})\">\n{}</g>\n", shift.real(),
                     shift.imag(), scale, content);
}

std::string cycle_panel(const Design& design, const Map& map, const Cycle& cycle, double scale) {
  std::vector<LinkId> all;
  for (std::size_t i = 0; i < design.network.links().size(); ++i) all.push_back(link_at(i));
  const auto stroke = [&](const std::vector<LinkId>& links, std::string_view paint, double width,
                          double dash = 0) {
    return fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="{:.2f}" {}/>)"
                       "\n",
                       map.path(links), paint, width / scale,
                       dash > 0 ? fmt::format(R"(stroke-dasharray="{:.2f}")", dash / scale)
                                : R"(stroke-linecap="round" stroke-linejoin="round")");
  };
  return stroke(all, colour::faint, 0.7) +
         stroke(straddling_links(design.network, cycle), colour::ink, 0.9, 2.5) +
         stroke(cycle.links, colour::cycle, all.size() > 150 ? 1.7 : 2.6);
}

}  // namespace

std::string to_svg(const Design& design) {
  require_valid(design);
  const Map map(design);
  const Summary& summary = design.summary;
  std::string svg = caption(20, 32, 20, design.network.name(), R"( font-weight="bold")");
  svg += caption(20, 54, 14,
                 fmt::format("Survives {}. Redundancy {:.1f}%, proven gap {}.", failures_survived(design),
                             100 * summary.redundancy, gap_percent(summary.gap)));
  const double scale = std::min(1.2, figure_width / map.size().real());
  svg += placed(map, figure_width / 2, 66, scale, map.land(0) + map.links() + map.nodes());
  double y = 74 + map.size().imag() * scale;
  svg += fmt::format("<g transform=\"translate(20 {:.1f})\">{}</g>\n", y, map.legend());
  svg += caption(figure_width - 20, y + 14.5, 13, map.caveat(), R"( text-anchor="end")");
  y += 30;

  std::vector<std::size_t> order(design.cycles.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return design.cycles[a].copies > design.cycles[b].copies;
  });
  order.resize(std::min(order.size(), cycles_shown));
  if (!order.empty()) {
    svg += fmt::format(R"(<path d="M20 {:.1f}H{}" stroke="{}"/>)"
                       "\n",
                       y, figure_width - 20, colour::faint);
    svg += caption(20, y + 24, 14,
                   fmt::format("The most copied of {}, with straddling links dashed",
                               counted(design.cycles.size(), "cycle")));
    const double small = std::min((panel_width - 10) / map.size().real(), tallest_panel / map.size().imag());
    const double bottom = y + 48 + map.size().imag() * small;
    for (std::size_t i = 0; i < order.size(); ++i) {
      const Cycle& cycle = design.cycles[order[i]];
      const double middle = (static_cast<double>(i) + 0.5) * panel_width;
      svg += placed(map, middle, y + 34, small, cycle_panel(design, map, cycle, small));
      svg += caption(middle, bottom, 13,
                     fmt::format("Cycle {}: {} links, {} {}", order[i] + 1, cycle.links.size(), cycle.copies,
                                 cycle.copies == 1 ? "copy" : "copies"),
                     R"( text-anchor="middle")");
    }
    y = bottom + 16;
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1:.0f}" width="{0}" height="{1:.0f}" {2} fill="{3}">)"
      "\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{4}</svg>\n",
      figure_width, y, svg_font, colour::ink, svg);
}

}  // namespace pcycle
