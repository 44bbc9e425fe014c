#include "report/labels.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <tuple>

#include "base/text.hpp"
#include "network/graph.hpp"
#include "network/node_labels.hpp"

namespace pcycle {
namespace {

constexpr double zoom_step = 1.5;
constexpr int zoom_steps = 9;
/// Placing takes quadratic time. Any further labels show only when zoomed right in.
constexpr std::size_t most_placed = 1500;
/// On a crowded map where most nodes have names, the others are mere junctions. Their ids wait for this step.
constexpr int first_step_for_ids = 5;

/// Cut short if it is long, with a guess at its width in a sans-serif font.
MapLabel measured(const std::string& name, double font_size) {
  constexpr double widest = 15;  // font sizes
  const std::string text = printable(name);
  double width = 0;
  for (std::size_t at = 0; at < text.size();) {
    if (width > widest) return {text.substr(0, at) + "…", {}, (width + 1) * font_size};
    utf8proc_int32_t code = 0;
    at += std::max<utf8proc_ssize_t>(
        1, utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(&text[at]), -1, &code));
    const bool narrow = code < 128 && std::string_view("iljtfrI.,-' ").find(static_cast<char>(code)) !=
                                          std::string_view::npos;
    const bool broad = (code >= 'A' && code <= 'Z') || code == 'm' || code == 'w';
    width += narrow ? 0.34 : broad ? 0.78 : 0.62 * utf8proc_charwidth(code);
  }
  return {text, {}, width * font_size};
}

bool within(Point offset, Point reach) {
  return std::abs(offset.real()) < reach.real() && std::abs(offset.imag()) < reach.imag();
}

/// The squares of the drawing that links pass through, by column and row.
using Ink = std::set<std::pair<long, long>>;
constexpr double ink_square = 4;

long square_of(double coordinate) { return std::lround(coordinate / ink_square); }

Ink ink_of(const Network& network, const NodeLayout& layout) {
  Ink ink;
  for (const Link& link : network.links()) {
    for (const std::vector<Point>& line : drawn_lines(network, layout, link)) {
      for (std::size_t i = 1; i < line.size(); ++i) {
        const Point along = line[i] - line[i - 1];
        const double length = std::abs(along);
        for (int step = 0; step * ink_square < length; ++step) {
          const Point point = line[i - 1] + along * (step * ink_square / length);
          ink.emplace(square_of(point.real()), square_of(point.imag()));
        }
      }
    }
  }
  return ink;
}

class LabelPlacer {
 public:
  LabelPlacer(const Network& network, const NodeLayout& layout, LabelStyle style)
      : network_(network),
        hops_(adjacency(network)),
        points_(layout.points),
        ink_(ink_of(network, layout)),
        half_height_(0.55 * style.font_size),
        radius_(style.radius),
        clearance_(style.clearance) {
    for (const Node& node : network.nodes()) labels_.push_back(measured(label_of(node), style.font_size));
  }

  std::vector<MapLabel> place(const std::vector<Units>& loads) {
    std::vector<std::size_t> waiting = by_importance(loads);
    for (const std::size_t node : waiting) {
      labels_[node].offset = Point(0, -radius_ - 3 - half_height_);
      labels_[node].zoom = std::pow(zoom_step, zoom_steps);
    }
    waiting.resize(std::min(waiting.size(), most_placed));
    offsets_.resize(labels_.size());
    for (const std::size_t node : waiting) offsets_[node] = offsets(node);
    const bool ids_wait = clearance_ > 0 && has_name(waiting[waiting.size() / 2]);
    for (int step = 0; step < zoom_steps; ++step) {
      std::erase_if(waiting, [&](std::size_t node) {
        return (!ids_wait || has_name(node) || step >= first_step_for_ids) &&
               try_to_place(node, std::pow(zoom_step, step));
      });
    }
    return std::move(labels_);
  }

 private:
  [[nodiscard]] bool has_name(std::size_t node) const { return !network_.nodes()[node].name.empty(); }

  [[nodiscard]] std::vector<std::size_t> by_importance(const std::vector<Units>& loads) const {
    std::vector<Units> passing(labels_.size());
    for (std::size_t i = 0; i < loads.size(); ++i) {
      for (const NodeId end : {network_.links()[i].source, network_.links()[i].target})
        passing[index(end)] += loads[i];
    }
    std::vector<std::size_t> order(labels_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t node) {
      return std::tuple(has_name(node), hops_[node].size(), passing[node]);
    });
    return order;
  }

  [[nodiscard]] Point reach(std::size_t node) const { return {labels_[node].width / 2 + 1, half_height_}; }

  /// The eight places round a node, the clearest first.
  [[nodiscard]] std::vector<Point> offsets(std::size_t node) const {
    std::vector<std::pair<std::ptrdiff_t, Point>> ranked;
    for (const Point side : {Point(0, -1), {0, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}) {
      const Point offset = side / std::abs(side) * (radius_ + 3) +
                           Point(side.real() * reach(node).real(), side.imag() * half_height_);
      const Point low = points_[node] + offset - reach(node);
      const Point high = points_[node] + offset + reach(node);
      std::ptrdiff_t crossed = 0;
      for (long column = square_of(low.real()); column <= square_of(high.real()); ++column) {
        crossed += std::distance(ink_.lower_bound({column, square_of(low.imag())}),
                                 ink_.upper_bound({column, square_of(high.imag())}));
      }
      constexpr int as_bad_as_squares = 12;  // beside another node, it could be taken for that one's
      for (const Point other : points_) {
        const bool beside = other != points_[node] && within(other - points_[node] - offset,
                                                             reach(node) + Point(radius_ + 5, radius_ + 7));
        crossed += beside ? as_bad_as_squares : 0;
      }
      ranked.emplace_back(crossed, offset);
    }
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    std::vector<Point> found;
    for (const auto& entry : ranked) found.push_back(entry.second);
    return found;
  }

  bool try_to_place(std::size_t node, double zoom) {
    const Point clearance = Point(clearance_, clearance_) / std::sqrt(zoom);
    for (const Point offset : offsets_[node]) {
      const Point middle = points_[node] * zoom + offset;
      const auto covers_node = [&](Point point) {
        const double gap =
            point == points_[node] ? 0 : 5;  // in line with another node, it would seem its label
        return within(point * zoom - middle, reach(node) + Point(radius_ + gap, radius_));
      };
      const auto is_in_the_way = [&](std::size_t other) {
        const Point label = points_[other] * zoom + labels_[other].offset;
        return within(label - middle, reach(node) + reach(other) + clearance) ||
               covers_node(points_[other]) || within(label - points_[node] * zoom, reach(other) + clearance);
      };
      if (std::ranges::any_of(placed_, is_in_the_way) ||
          (clearance_ == 0 && std::ranges::any_of(points_, covers_node)))
        continue;
      labels_[node].offset = offset;
      labels_[node].zoom = zoom;
      placed_.push_back(node);
      return true;
    }
    return false;
  }

  const Network& network_;
  Adjacency hops_;
  const std::vector<Point>& points_;
  Ink ink_;
  double half_height_;
  double radius_;
  double clearance_;
  std::vector<std::vector<Point>> offsets_;
  std::vector<MapLabel> labels_;
  std::vector<std::size_t> placed_;
};

}  // namespace

std::vector<MapLabel> place_labels(const Network& network, const NodeLayout& layout,
                                   const std::vector<Units>& loads, LabelStyle style) {
  return LabelPlacer(network, layout, style).place(loads);
}

}  // namespace pcycle
