#include "report/map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "report/markup.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

constexpr Point map_room{880, 660};

/// 1 for a small network, falling to 0 for a crowded one.
double roominess(const Network& network) {
  return std::clamp(1 - std::log(static_cast<double>(network.nodes().size() + 1) / 20) / std::log(25.0), 0.0,
                    1.0);
}

}  // namespace

Map::Map(const Design& design)
    : design_(design),
      layout_(lay_out(design.network, map_room)),
      radius_(2.2 + 4.3 * roominess(design.network)),
      font_size_(9 + 6 * roominess(design.network)),
      labels_(place_labels(design.network, layout_.points, font_size_, radius_)),
      working_(working_units(design.network)),
      spare_(spare_units(design.network, design.cycles)) {
  const auto& links = design.network.links();
  std::map<std::pair<NodeId, NodeId>, std::vector<std::size_t>> bundles;
  for (std::size_t i = 0; i < links.size(); ++i) {
    heaviest_ = std::max(heaviest_, static_cast<double>(working_[i] + spare_[i]));
    bundles[std::minmax(links[i].source, links[i].target)].push_back(i);
  }
  const double widest = 8 + 9 * roominess(design.network);
  width_a_unit_ = widest / heaviest_;
  bows_.resize(links.size());
  for (const auto& [ends, bundle] : bundles) {
    const auto count = static_cast<double>(bundle.size());
    const double spacing = std::min(2 * widest + 6, 120 / count);
    for (std::size_t i = 0; i < bundle.size(); ++i) {
      bows_[bundle[i]] = (static_cast<double>(i) - (count - 1) / 2) * spacing *
                         (links[bundle[i]].source == ends.first ? 1 : -1);
    }
  }
  double left = 0;
  double right = layout_.size.real();
  for (std::size_t i = 0; i < labels_.size(); ++i) {
    if (labels_[i].zoom > 1) continue;
    const double middle = (layout_.points[i] + labels_[i].offset).real();
    left = std::min(left, middle - labels_[i].width / 2);
    right = std::max(right, middle + labels_[i].width / 2);
  }
  constexpr Point margin{20, 36};
  corner_ = Point(left, 0) - margin;
  size_ = Point(right - left, layout_.size.imag()) + 2.0 * margin;
}

std::string Map::path(const std::vector<LinkId>& links) const {
  std::string steps;
  for (const LinkId id : links) {
    const Point from = point(design_.network.link(id).source);
    const Point to = point(design_.network.link(id).target);
    const Point control =
        (from + to) / 2.0 + bows_[index(id)] * Point(0, 1) * std::polar(1.0, std::arg(to - from));
    steps += fmt::format("M{:.2f} {:.2f}", from.real(), from.imag());
    steps += bows_[index(id)] == 0 ? "L" : fmt::format("Q{:.2f} {:.2f} ", control.real(), control.imag());
    steps += fmt::format("{:.2f} {:.2f}", to.real(), to.imag());
  }
  return steps;
}

std::string Map::links() const {
  constexpr double thinnest = 0.7;
  const Network& network = design_.network;
  std::vector<bool> unprotected(working_.size());
  for (const Unprotected& item : design_.unprotected) {
    if (const auto* link = std::get_if<LinkId>(&item.where)) unprotected[index(*link)] = true;
  }
  std::string svg = "<g fill=\"none\" stroke-linecap=\"round\">\n";
  for (std::size_t i = 0; i < working_.size(); ++i) {
    const Link& link = network.links()[i];
    svg += fmt::format(R"(<g class="link"><title>Link {}, {} to {}: {} working, {} spare</title>)",
                       escaped(link.id), escaped(label_of(network.node(link.source))),
                       escaped(label_of(network.node(link.target))), working_[i], spare_[i]);
    const auto stroke = [&](std::string_view paint, double width, std::string_view more = "") {
      svg += fmt::format(R"(<path d="{}" stroke="{}" stroke-width="{:.2f}"{}/>)", path({link_at(i)}), paint,
                         width, more);
    };
    const double inner =
        working_[i] > 0 ? std::max(thinnest, width_a_unit_ * static_cast<double>(working_[i])) : 0;
    if (spare_[i] > 0)
      stroke(colour::spare, inner + std::max(thinnest, width_a_unit_ * static_cast<double>(spare_[i])));
    if (unprotected[i]) {
      stroke(colour::lost, std::max(inner, 1.5), R"( stroke-dasharray="6 3" stroke-linecap="butt")");
    } else if (working_[i] > 0 || spare_[i] == 0) {
      stroke(working_[i] > 0 ? colour::working : colour::faint, working_[i] > 0 ? inner : 1);
    }
    svg += "</g>\n";
  }
  return svg + "</g>\n";
}

std::string Map::nodes() const {
  std::vector<bool> unprotected(labels_.size());
  for (const Unprotected& item : design_.unprotected) {
    if (const auto* segment = std::get_if<Segment>(&item.where)) unprotected[index(segment->node)] = true;
  }
  std::string marks;
  std::string texts;
  for (std::size_t i = 0; i < labels_.size(); ++i) {
    const std::string place = fmt::format(R"x(transform="translate({:.2f} {:.2f})")x",
                                          layout_.points[i].real(), layout_.points[i].imag());
    marks += fmt::format(
        R"(<g class="node" {}><title>Node {}</title><circle r="{:.1f}" fill="{}" stroke="{}" stroke-width="{:.1f}"/></g>)"
        "\n",
        place, escaped(label_of(design_.network.nodes()[i])), radius_, unprotected[i] ? colour::lost : "#fff",
        colour::ink, 0.4 + radius_ / 5);
    const MapLabel& label = labels_[i];
    const std::string where =
        fmt::format(R"(x="{:.1f}" y="{:.1f}")", label.offset.real(), label.offset.imag() + 0.35 * font_size_);
    // The halo is a text of its own, since few programs that convert SVG know paint-order.
    texts += fmt::format(
        R"(<g class="label" {0} data-zoom="{1:.2f}"{2}><text {3} stroke="#fff" stroke-width="4" stroke-linejoin="round" )"
        R"(opacity="0.85">{4}</text><text {3}>{4}</text></g>)"
        "\n",
        place, label.zoom, label.zoom > 1 ? R"( display="none")" : "", where, escaped(label.text));
  }
  return fmt::format(
      "<g>\n{}</g>\n<g {} font-size=\"{:.1f}\" text-anchor=\"middle\" fill=\"{}\" "
      "aria-hidden=\"true\">\n{}</g>\n",
      marks, svg_font, font_size_, colour::ink, texts);
}

std::string Map::legend() const {
  double sample = std::pow(10, std::floor(std::log10(std::max(heaviest_ / 2, 1.0))));
  sample *= 10 * sample <= heaviest_ ? 5 : 4 * sample <= heaviest_ ? 2 : 1;
  std::string svg = fmt::format(R"(<g {} font-size="13" fill="{}">)", svg_font, colour::ink);
  const auto key = [&](double x, std::string_view paint, const std::string& text,
                       std::string_view more = "") {
    svg += fmt::format(
        R"(<path d="M{} 10h30" stroke="{}" stroke-width="{:.2f}"{}/><text x="{}" y="14.5">{}</text>)", x,
        paint, sample * width_a_unit_, more, x + 37, text);
  };
  key(0, colour::working, counted(static_cast<std::size_t>(sample), "working unit"));
  key(210, colour::spare, counted(static_cast<std::size_t>(sample), "spare unit"));
  if (!design_.unprotected.empty()) key(410, colour::lost, "unprotected", R"( stroke-dasharray="6 3")");
  return svg + "</g>\n";
}

std::string Map::caveat() const {
  if (layout_.guessed == 0) return "";
  if (layout_.guessed == labels_.size()) return "The layout is automatic: the network has no coordinates.";
  return fmt::format("{} without coordinates placed by the links.", counted(layout_.guessed, "node"));
}

}  // namespace pcycle
