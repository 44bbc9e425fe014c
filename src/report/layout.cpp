#include "report/layout.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/containers.hpp"
#include "network/graph.hpp"

namespace pcycle {
namespace {

using Known = std::vector<std::optional<Point>>;

Known projected(const Network& network, const Projection& projection) {
  Known known;
  for (const Node& node : network.nodes()) {
    known.emplace_back();
    if (node.location) known.back() = projection(*node.location);
  }
  return known;
}

Known positioned(const Network& network) {
  Known drawn;
  double largest = 1e-300;
  for (const Node& node : network.nodes()) {
    if (node.position) largest = std::max({largest, std::abs(node.position->x), std::abs(node.position->y)});
  }
  for (const Node& node : network.nodes()) {
    drawn.emplace_back();
    if (node.position) drawn.back() = Point(node.position->x / largest, -node.position->y / largest);
  }
  return drawn;
}

std::size_t count_unknown(const Known& known) { return std::count(known.begin(), known.end(), std::nullopt); }

bool is_one_spot(const Known& known) {
  const auto first =
      std::find_if(known.begin(), known.end(), [](const auto& point) { return point.has_value(); });
  return std::all_of(first, known.end(), [&](const auto& point) { return !point || point == *first; });
}

/// Two nodes that should be this many link lengths apart.
struct Spring {
  std::size_t moved;
  std::size_t other;
  double hops;
};

/// From each node to be placed: to the nearest nodes, and to a sample of the rest.
std::vector<Spring> springs_for(const Network& network, const Known& known, Random& random) {
  constexpr std::size_t most_springs = 1'000'000;
  constexpr std::size_t most_steps = 50'000'000;
  const Adjacency hops = adjacency(network);
  const std::size_t size = hops.size();
  const std::size_t near = std::max<std::size_t>(most_springs / size / 2, 4);
  const bool none_known = std::count(known.begin(), known.end(), std::nullopt) == std::ssize(known);
  std::vector<Spring> springs;
  std::vector<std::size_t> seen_from(size, size);
  for (std::size_t start = 0; start < size; ++start) {
    if (known[start]) continue;
    std::vector<std::pair<std::size_t, double>> reached{{start, 0}};
    seen_from[start] = start;
    for (std::size_t i = 0; i < reached.size() && i < most_steps / size; ++i) {
      const auto [node, distance] = reached[i];
      // Among nodes with true places, far ones say little about where this one belongs.
      if (!none_known && distance > 2 && known[node]) continue;
      if (i > 0 && (i <= near || random.below(size_of(hops)) < static_cast<int>(near)))
        springs.push_back({start, node, distance});
      for (const Hop& hop : hops[node]) {
        if (std::exchange(seen_from[index(hop.to)], start) != start)
          reached.emplace_back(index(hop.to), distance + 1);
      }
    }
    const double apart = std::max(reached.back().second + 1, 1.2 * std::sqrt(size));  // from other pieces
    for (std::size_t i = 0; none_known && i < std::min(size, near); ++i) {
      const std::size_t other = size <= near ? i : random.below(size_of(hops));
      if (seen_from[other] != start) springs.push_back({start, other, apart});
    }
  }
  return springs;
}

double usual_link_length(const Network& network, const Known& known, double otherwise) {
  std::vector<double> lengths;
  for (const Link& link : network.links()) {
    const auto& a = known[index(link.source)];
    const auto& b = known[index(link.target)];
    if (a && b && *a != *b) lengths.push_back(std::abs(*a - *b));
  }
  std::sort(lengths.begin(), lengths.end());
  return lengths.empty() ? otherwise : lengths[lengths.size() / 2];
}

/// The corner and the size of the box round the points.
std::pair<Point, Point> box_of(const std::vector<Point>& points) {
  if (points.empty()) return {{0, 0}, {1, 1}};
  Point low = points.front();
  Point high = low;
  for (const Point point : points) {
    low = {std::min(low.real(), point.real()), std::min(low.imag(), point.imag())};
    high = {std::max(high.real(), point.real()), std::max(high.imag(), point.imag())};
  }
  return {low, high - low};
}

/// Turns the points so that they spread most from left to right.
void lay_flat(std::vector<Point>& points) {
  Point centre;
  for (const Point point : points) centre += point / static_cast<double>(points.size());
  Point spread;
  for (const Point point : points) spread += (point - centre) * (point - centre);
  for (Point& point : points) point *= std::polar(1.0, -std::arg(spread) / 2);
}

/// Lowers the layout's stress by stochastic gradient descent, with the known points held still.
std::vector<Point> complete_points(const Network& network, const Known& known) {
  constexpr int rounds = 60;
  constexpr double last_step = 0.05;
  Random random(1);
  std::vector<Point> fixed;
  for (const auto& point : known) {
    if (point) fixed.push_back(*point);
  }
  if (fixed.size() == known.size()) return fixed;
  const auto [corner, size] = box_of(fixed);
  const double unit = usual_link_length(network, known, std::abs(size) / std::sqrt(known.size()));
  std::vector<Point> points;
  for (const auto& point : known) {
    const double across = random.unit();
    points.push_back(point.value_or(corner + Point(size.real() * across, size.imag() * random.unit())));
  }
  std::vector<Spring> springs = springs_for(network, known, random);
  double first_step = 1;
  for (const Spring& spring : springs) first_step = std::max(first_step, spring.hops * spring.hops);
  for (int round = 0; round < rounds; ++round) {
    const double step = first_step * std::pow(last_step / first_step, round / (rounds - 1.0));
    for (int i = size_of(springs); i > 1; --i) std::swap(springs[i - 1], springs[random.below(i)]);
    for (const auto [moved, other, hops] : springs) {
      const Point apart = points[moved] - points[other];
      const double length = std::sqrt(std::norm(apart));
      if (length == 0) continue;
      const Point shift = apart * (std::min(1.0, step / (hops * hops)) * (length - hops * unit) / length / 2);
      points[moved] -= shift;
      if (!known[other]) points[other] += shift;
    }
  }
  if (fixed.empty()) lay_flat(points);
  return points;
}

void fit(const Network& network, NodeLayout& layout, Point room) {
  std::vector<Point> drawn = layout.points;
  for (const Link& link : network.links()) {
    for (const auto& line : drawn_lines(network, layout, link))
      drawn.insert(drawn.end(), line.begin(), line.end());
  }
  const auto [corner, size] = box_of(drawn);
  const double scale = 1 / std::max({size.real() / room.real(), size.imag() / room.imag(), 1e-300});
  for (Point& point : layout.points) point = (point - corner) * scale;
  layout.size = size * scale;
  if (layout.projection) layout.projection->reframe(corner, scale);
}

/// Puts the later nodes at one spot on a spiral round the first. A crowded map is read zoomed in, so its
/// spots and spirals are smaller.
void part_twins(std::vector<Point>& points) {
  const double spot = std::min(1.0, 100 / static_cast<double>(points.size() + 1));
  const double spacing = 14 * spot;
  constexpr double golden_angle = 2.39996;
  std::map<std::pair<long, long>, int> crowd;
  for (Point& point : points) {
    const int earlier = crowd[{std::lround(point.real() / spot), std::lround(point.imag() / spot)}]++;
    point += std::polar(spacing * std::sqrt(earlier), golden_angle * earlier);
  }
}

}  // namespace

NodeLayout lay_out(const Network& network, Point room) {
  NodeLayout layout;
  Known known = projected(network, layout.projection.emplace(network));
  if (Known drawn = positioned(network); count_unknown(drawn) < count_unknown(known)) {
    known = std::move(drawn);
    layout.projection.reset();
  }
  if (is_one_spot(known)) {
    known = Known(known.size());
    layout.projection.reset();
  }
  layout.points = complete_points(network, known);
  layout.guessed = count_unknown(known);
  fit(network, layout, room);
  part_twins(layout.points);
  fit(network, layout, room);
  return layout;
}

std::vector<std::vector<Point>> drawn_lines(const Network& network, const NodeLayout& layout,
                                            const Link& link) {
  const Point source = layout.points[index(link.source)];
  const Point target = layout.points[index(link.target)];
  if (!layout.projection || !network.node(link.source).location || !network.node(link.target).location)
    return {{source, target}};
  const Projection& projection = *layout.projection;
  const double world = projection.world_width();
  std::vector<std::vector<Point>> lines{{source}};
  for (std::size_t i = 0; i <= link.shape.size(); ++i) {
    const Point from = lines.back().back();
    const Point to = i < link.shape.size() ? projection(link.shape[i]) : target;
    // The margin keeps a link between opposite meridians, which has no short way, in one piece.
    if (std::abs(to.real() - from.real()) > world * 0.500001) {
      const double turn = to.real() < from.real() ? world : -world;
      const Point along = to + turn - from;
      const double edge = projection.left_edge() + std::max(turn, 0.0);
      const Point exit = from + along * (along.real() == 0 ? 0 : (edge - from.real()) / along.real());
      lines.back().push_back(exit);
      lines.push_back({exit - turn});
    }
    lines.back().push_back(to);
  }
  return lines;
}

}  // namespace pcycle
