#include "report/map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "network/node_labels.hpp"
#include "report/land.hpp"
#include "report/markup.hpp"

namespace pcycle {
namespace {

constexpr Point map_room{880, 660};

/// 1 for a small network, falling to 0 for a crowded one.
double roominess(const Network& network) {
  return std::clamp(1 - std::log(static_cast<double>(network.nodes().size() + 1) / 20) / std::log(25.0), 0.0,
                    1.0);
}

/// Smaller where the nodes stand close, as those of one continent do on a map of the world.
double node_radius(const Network& network, const NodeLayout& layout) {
  constexpr double least = 2.2;
  const double largest = least + 4.3 * roominess(network);
  std::vector<double> lengths;
  for (const Link& link : network.links())
    lengths.push_back(std::abs(layout.points[index(link.source)] - layout.points[index(link.target)]));
  std::ranges::sort(lengths);
  return lengths.empty() ? largest : std::clamp(lengths[lengths.size() / 2] / 6, least, largest);
}

/// Up to about a hundred nodes, any label that fits is shown.
double label_clearance(const Network& network) { return std::max(0.0, 55 * (0.45 - roominess(network))); }

}  // namespace

Map::Map(const Design& design)
    : design_(design),
      layout_(lay_out(design.network, map_room)),
      radius_(node_radius(design.network, layout_)),
      font_size_(std::max(11.0, 7 + 8 * roominess(design.network))),
      working_(working_units(design.network)),
      spare_(spare_units(design.network, design.cycles)),
      labels_(place_labels(design.network, layout_, working_,
                           {font_size_, radius_, label_clearance(design.network)})) {
  const auto& links = design.network.links();
  std::map<std::pair<NodeId, NodeId>, std::vector<std::size_t>> bundles;
  for (std::size_t i = 0; i < links.size(); ++i) {
    heaviest_ = std::max(heaviest_, static_cast<double>(working_[i] + spare_[i]));
    if (links[i].shape.empty() || !layout_.projection)
      bundles[std::minmax(links[i].source, links[i].target)].push_back(i);
  }
  const double widest = 6 + 11 * roominess(design.network);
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
  for (const LinkId id : links) steps += bowed_path(design_.network.link(id), bows_[index(id)]);
  return steps;
}

std::string Map::path(const Link& link) const { return bowed_path(link, 0); }

std::string Map::bowed_path(const Link& link, double bow) const {
  constexpr double least_step = 0.1;  // a surveyed route has far more points than any zoom shows
  const auto text = [](Point at) { return fmt::format("{:.2f} {:.2f}", at.real(), at.imag()); };
  std::string steps;
  for (const std::vector<Point>& line : drawn_lines(design_.network, layout_, link)) {
    Point from = line.front();
    steps += 'M' + text(from);
    for (std::size_t i = 1; i < line.size(); ++i) {
      const Point to = line[i];
      if (i + 1 < line.size() && std::abs(to - from) < least_step) continue;
      const Point control = (from + to) / 2.0 + bow * Point(0, 1) * std::polar(1.0, std::arg(to - from));
      steps += (bow == 0 ? "L" : 'Q' + text(control) + ' ') + text(to);
      from = to;
    }
  }
  return steps;
}

Point Map::middle(const Link& link) const {
  std::vector<std::pair<Point, Point>> stretches;
  double left = 0;
  for (const std::vector<Point>& line : drawn_lines(design_.network, layout_, link)) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      stretches.emplace_back(line[i - 1], line[i] - line[i - 1]);
      left += std::abs(stretches.back().second) / 2;
    }
  }
  for (const auto& [from, along] : stretches) {
    if (left < std::abs(along)) return from + along * (left / std::abs(along));
    left -= std::abs(along);
  }
  return point(link.target);
}

bool Map::shows_land() const {
  // The coastline is good to a few km. On a map of one city it would put sites into the sea.
  constexpr double least_degrees = 1.5;
  return layout_.projection && std::abs(layout_.size) >= least_degrees * layout_.projection->degree();
}

std::string Map::land(double beyond) const {
  if (!shows_land()) return "";
  const Point more = Point(1, 1) * beyond * std::max(size_.real(), size_.imag());
  const Projection& projection = layout_.projection.value();
  const double left = std::max((corner_ - more).real(), projection.left_edge());
  const double right =
      std::min((corner_ + size_ + more).real(), projection.left_edge() + projection.world_width());
  const Point corner(left, (corner_ - more).imag());
  const Point size(right - left, (size_ + 2.0 * more).imag());
  // The outlines are closed outside the part that is shown, so that no coast is drawn along its sides.
  constexpr Point hem{2, 2};
  return fmt::format(
      R"(<svg x="{0:.1f}" y="{1:.1f}" width="{2:.1f}" height="{3:.1f}" viewBox="{0:.1f} {1:.1f} {2:.1f} {3:.1f}">)"
      R"(<rect x="{0:.1f}" y="{1:.1f}" width="{2:.1f}" height="{3:.1f}" fill="{4}"/>)"
      R"(<path class="land" fill="{5}" fill-rule="evenodd" stroke="{6}" stroke-width="0.7" d="{7}"/></svg>)"
      "\n",
      corner.real(), corner.imag(), size.real(), size.imag(), colour::sea, colour::land, colour::coast,
      land_path(projection, corner - hem, size + 2.0 * hem));
}

std::string Map::links() const {
  constexpr double thinnest = 0.7;
  const Network& network = design_.network;
  std::vector<bool> unprotected(working_.size());
  for (const Unprotected& item : design_.unprotected) {
    if (const auto* link = std::get_if<LinkId>(&item.where)) unprotected[index(*link)] = true;
  }
  std::string svg = "<g fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n";
  for (std::size_t i = 0; i < working_.size(); ++i) {
    const Link& link = network.links()[i];
    svg += fmt::format(R"(<g class="link"><title>Link {}, {} to {}: {} working, {} spare</title>)",
                       escaped(link.id), escaped(label_of(network.node(link.source))),
                       escaped(label_of(network.node(link.target))), working_[i], spare_[i]);
    const auto stroke = [&](std::string_view paint, double width, std::string_view more = "") {
      svg += fmt::format(R"(<path d="{}" stroke="{}" stroke-width="{:.2f}"{}/>)", bowed_path(link, bows_[i]),
                         paint, width, more);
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
        R"(<g class="label" {0} data-zoom="{1:.2f}" data-width="{5:.0f}"{2}><text {3} stroke="#fff" stroke-width="4" stroke-linejoin="round" )"
        R"(opacity="0.85">{4}</text><text {3}>{4}</text></g>)"
        "\n",
        place, label.zoom, label.zoom > 1 ? R"( display="none")" : "", where, escaped(label.text),
        label.width);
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
  const std::string_view credit = shows_land() ? "Coastline: Natural Earth." : "";
  if (layout_.guessed == 0) return std::string(credit);
  if (layout_.guessed == labels_.size()) return "The layout is automatic: the network has no coordinates.";
  return fmt::format("{} without coordinates placed by the links. {}", counted(layout_.guessed, "node"),
                     credit);
}

}  // namespace pcycle
