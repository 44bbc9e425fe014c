#include "report/labels.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "network/graph.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

constexpr double zoom_step = 1.5;
constexpr int zoom_steps = 9;
/// Placing takes quadratic time. Any further labels show only when zoomed right in.
constexpr std::size_t most_placed = 1500;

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
    width += narrow ? 0.32 : broad ? 0.74 : 0.57 * utf8proc_charwidth(code);
  }
  return {text, {}, width * font_size};
}

bool within(Point offset, Point reach) {
  return std::abs(offset.real()) < reach.real() && std::abs(offset.imag()) < reach.imag();
}

class LabelPlacer {
 public:
  LabelPlacer(const Network& network, const std::vector<Point>& points, double font_size, double radius)
      : hops_(adjacency(network)), points_(points), half_height_(0.55 * font_size), radius_(radius) {
    for (const Node& node : network.nodes()) labels_.push_back(measured(label_of(node), font_size));
  }

  std::vector<MapLabel> place() {
    std::vector<std::size_t> waiting(labels_.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    std::stable_sort(waiting.begin(), waiting.end(),
                     [&](std::size_t a, std::size_t b) { return hops_[a].size() > hops_[b].size(); });
    for (const std::size_t node : waiting) {
      labels_[node].offset = Point(0, -radius_ - 3 - half_height_);
      labels_[node].zoom = std::pow(zoom_step, zoom_steps);
    }
    waiting.resize(std::min(waiting.size(), most_placed));
    for (int step = 0; step < zoom_steps; ++step) {
      std::erase_if(waiting, [&](std::size_t node) { return try_to_place(node, std::pow(zoom_step, step)); });
    }
    return std::move(labels_);
  }

 private:
  [[nodiscard]] Point reach(std::size_t node) const { return {labels_[node].width / 2 + 1, half_height_}; }

  /// The eight places round a node, the clearest first.
  [[nodiscard]] std::vector<Point> offsets(std::size_t node) const {
    std::vector<std::pair<int, Point>> ranked;
    for (const Point side : {Point(0, -1), {0, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}) {
      const Point offset = side / std::abs(side) * (radius_ + 3) +
                           Point(side.real() * reach(node).real(), side.imag() * half_height_);
      int crossed = 0;
      for (const Hop& hop : hops_[node]) {
        const Point along = points_[index(hop.to)] - points_[node];
        for (int step = 1; 4.0 * step < std::min(std::abs(along), 2 * reach(node).real() + 20); ++step) {
          crossed +=
              within(along / std::abs(along) * (4.0 * step) - offset, reach(node) + Point(3, 3)) ? 1 : 0;
        }
      }
      constexpr int as_bad_as_steps = 12;  // beside another node, it could be taken for that one's
      for (const Point other : points_) {
        const bool beside = other != points_[node] && within(other - points_[node] - offset,
                                                             reach(node) + Point(radius_ + 5, radius_ + 7));
        crossed += beside ? as_bad_as_steps : 0;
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
    for (const Point offset : offsets(node)) {
      const Point middle = points_[node] * zoom + offset;
      const auto covers_node = [&](Point point) {
        return within(point * zoom - middle, reach(node) + Point(radius_, radius_));
      };
      const auto covers_label = [&](std::size_t other) {
        return within(points_[other] * zoom + labels_[other].offset - middle, reach(node) + reach(other));
      };
      if (std::any_of(placed_.begin(), placed_.end(), covers_label) ||
          std::any_of(points_.begin(), points_.end(), covers_node))
        continue;
      labels_[node].offset = offset;
      labels_[node].zoom = zoom;
      placed_.push_back(node);
      return true;
    }
    return false;
  }

  Adjacency hops_;
  const std::vector<Point>& points_;
  double half_height_;
  double radius_;
  std::vector<MapLabel> labels_;
  std::vector<std::size_t> placed_;
};

}  // namespace

std::vector<MapLabel> place_labels(const Network& network, const std::vector<Point>& points, double font_size,
                                   double radius) {
  return LabelPlacer(network, points, font_size, radius).place();
}

}  // namespace pcycle
