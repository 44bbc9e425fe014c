#include "schemes/pcycle/order.hpp"

#include <boost/container/small_vector.hpp>

#include <set>

#include "cycles/simple_cycle.hpp"

namespace pcycle {
namespace {

constexpr int no_need = -1;
/// Orders with more ends than this are rare.
constexpr std::size_t usual_ends = 8;

/// The ends of an order as stops along a line. A circle is cut open at one end, which then stands
/// first and last; every pattern suits two cuts, at the ends of one of its bypasses.
class Stops {
 public:
  Stops(const Block& block, const Order& order)
      : ends_(size_of(order.ends)),
        is_cut_(order.is_cut),
        needs_(order.ends.size() * order.ends.size(), no_need) {
    const auto place = [&](int end) {
      return std::find(order.ends.begin(), order.ends.end(), end) - order.ends.begin();
    };
    for (const int need : order.needs) {
      const auto a = place(block.needs[need].a);
      const auto b = place(block.needs[need].b);
      needs_[a * ends_ + b] = needs_[b * ends_ + a] = need;
    }
  }

  [[nodiscard]] int cuts() const { return is_cut_ ? 1 : ends_ - 1; }
  [[nodiscard]] int count() const { return is_cut_ ? ends_ : ends_ + 1; }
  /// The number of a pair of stops, and the need between them.
  [[nodiscard]] int pair(int cut, int from, int to) const {
    return end_at(cut + to) * ends_ + end_at(cut + from);
  }
  [[nodiscard]] int need(int cut, int from, int to) const { return needs_[pair(cut, from, to)]; }

  /// By pair; negative where there is no need.
  [[nodiscard]] auto worths(const std::function<double(int)>& worth) const {
    boost::container::small_vector<double, usual_ends * usual_ends> worths(needs_.size(), -1.0);
    for (int a = 1; a < ends_; ++a) {
      for (int b = 0; b < a; ++b) {
        if (const int need = needs_[a * ends_ + b]; need != no_need)
          worths[a * ends_ + b] = worths[b * ends_ + a] = worth(need);
      }
    }
    return worths;
  }

 private:
  [[nodiscard]] int end_at(int stop) const { return stop < ends_ ? stop : stop - ends_; }

  int ends_;
  bool is_cut_;
  boost::container::small_vector<int, usual_ends * usual_ends> needs_;
};

Pattern whole_copy_for(const Order& order, int need) {
  return order.is_cut ? Pattern{need} : Pattern{need, need};
}

/// Appends to `found` every way to go on from stop `at`. `idle_since` starts the stretch that carries
/// no bypass; a stretch that could carry one is not left idle.
bool extend_patterns(const Stops& stops, int cut, int at, int idle_since, Pattern& pattern,
                     std::set<Pattern>& found, std::size_t most) {
  for (int from = idle_since; from < at; ++from) {
    if (stops.need(cut, from, at) != no_need) return true;
  }
  if (at + 1 == stops.count()) {
    Pattern sorted = pattern;
    std::sort(sorted.begin(), sorted.end());
    found.insert(std::move(sorted));
    return found.size() <= most;
  }
  for (int to = at + 1; to < stops.count(); ++to) {
    if (stops.need(cut, at, to) == no_need) continue;
    pattern.push_back(stops.need(cut, at, to));
    if (!extend_patterns(stops, cut, to, to, pattern, found, most)) return false;
    pattern.pop_back();
  }
  return extend_patterns(stops, cut, at + 1, idle_since, pattern, found, most);
}

/// The place on the cycle from which an edge runs forward, or `off_cycle`.
int place_of_edge(const Graph& graph, const SimpleCycle& cycle, std::span<const int> places, EdgeId edge) {
  for (const VertexId end : {graph.edges[edge].a, graph.edges[edge].b}) {
    if (places[end] != off_cycle && cycle.edges[places[end]] == edge) return places[end];
  }
  return off_cycle;
}

/// Gives an order the ends of its needs, as the cycle meets them from the place `start` if it is cut there.
void arrange_ends(const Block& block, std::span<const int> places, int start, Order& order) {
  auto& ends = order.ends;
  ends.clear();
  for (const int need : order.needs) ends.insert(ends.end(), {block.needs[need].a, block.needs[need].b});
  sort_unique(ends);
  if (!order.mixes || ends.size() <= 2) return;

  const int origin = order.is_cut ? start : places[ends.front()];
  const auto ahead = [&](int end) { return static_cast<unsigned>(places[end] - origin); };
  std::sort(ends.begin(), ends.end(), [&](int a, int b) { return ahead(a) < ahead(b); });
  const auto first = ends.begin() + (order.is_cut ? 0 : 1);
  if (ends.back() < *first) std::reverse(first, ends.end());
}

}  // namespace

void order_around(const Block& block, Rule rule, std::span<const int> places, VertexId via, Order& order) {
  order.failure = via;
  order.is_cut = places[via] != off_cycle;
  order.mixes = rule.mixes_segments();
  order.needs.clear();
  for (const int need : block.needs.through[via]) {
    if (places[block.needs[need].a] != off_cycle && places[block.needs[need].b] != off_cycle)
      order.needs.push_back(need);
  }
  arrange_ends(block, places, places[via], order);
}

std::vector<Order> orders_under(const Block& block, const SimpleCycle& cycle, std::span<const int> places,
                                int multiple) {
  const EdgesDown& failure = block.needs.multiple[multiple];
  std::vector<int> starts;  // of the paths that are left
  for (const EdgeId edge : failure.edges) {
    if (const int place = place_of_edge(block.graph, cycle, places, edge); place != off_cycle)
      starts.push_back((place + 1) % size_of(cycle.edges));
  }
  std::sort(starts.begin(), starts.end());
  std::vector<Order> orders(std::max(size_of(starts), 1),
                            {block.graph.vertex_count() + multiple, !starts.empty()});
  const auto path_of = [&](VertexId vertex) {
    const auto begun = std::upper_bound(starts.begin(), starts.end(), places[vertex]) - starts.begin();
    return (begun + size_of(orders) - 1) % size_of(orders);
  };
  for (const int need : failure.needs) {
    const VertexId a = block.needs[need].a;
    const VertexId b = block.needs[need].b;
    if (places[a] != off_cycle && places[b] != off_cycle && path_of(a) == path_of(b))
      orders[path_of(a)].needs.push_back(need);
  }
  for (int path = 0; path < size_of(orders); ++path)
    arrange_ends(block, places, starts.empty() ? 0 : starts[path], orders[path]);
  std::erase_if(orders, [](const Order& order) { return order.needs.empty(); });
  return orders;
}

std::optional<Pattern> only_pattern(const Block& block, const Order& order) {
  if (order.needs.size() == 1) return whole_copy_for(order, order.needs.front());
  if (!order.is_cut || !order.mixes) return std::nullopt;
  // On a line, arcs between neighbouring ends share no edge.
  const auto place = [&](int end) { return std::find(order.ends.begin(), order.ends.end(), end); };
  const auto is_short = [&](int need) {
    return std::abs(place(block.needs[need].a) - place(block.needs[need].b)) == 1;
  };
  return std::all_of(order.needs.begin(), order.needs.end(), is_short) ? std::optional(order.needs)
                                                                       : std::nullopt;
}

Pattern best_pattern(const Block& block, const Order& order, const std::function<double(int)>& worth) {
  if (!order.mixes) {
    const int need = *std::max_element(order.needs.begin(), order.needs.end(),
                                       [&](int a, int b) { return worth(a) < worth(b); });
    return worth(need) > 0 ? whole_copy_for(order, need) : Pattern{};
  }
  const Stops stops(block, order);
  const auto worths = stops.worths(worth);
  struct Step {
    double worth = 0;
    int from = 0;
    int need = no_need;
  };
  boost::container::small_vector<Step, usual_ends + 1> steps(stops.count());
  Pattern best;
  best.reserve(order.ends.size());
  double best_worth = 0;
  for (int cut = 0; cut < stops.cuts(); ++cut) {
    for (int to = 1; to < stops.count(); ++to) {
      steps[to] = {steps[to - 1].worth, to - 1, no_need};
      for (int from = 0; from < to; ++from) {
        if (const double sum = steps[from].worth + worths[stops.pair(cut, from, to)]; sum > steps[to].worth)
          steps[to] = {sum, from, stops.need(cut, from, to)};
      }
    }
    if (steps.back().worth <= best_worth) continue;
    best_worth = steps.back().worth;
    best.clear();
    for (int at = stops.count() - 1; at > 0; at = steps[at].from) {
      if (steps[at].need != no_need) best.push_back(steps[at].need);
    }
  }
  std::sort(best.begin(), best.end());
  return best;
}

std::optional<std::vector<Pattern>> all_patterns(const Block& block, const Order& order, int most) {
  std::set<Pattern> found;
  if (order.mixes) {
    // The walk also finds patterns that lie inside others, so it is given some room.
    const std::size_t room = 4 * static_cast<std::size_t>(most);
    const Stops stops(block, order);
    for (int cut = 0; cut < stops.cuts(); ++cut) {
      Pattern pattern;
      if (!extend_patterns(stops, cut, 0, 0, pattern, found, room)) return std::nullopt;
    }
  } else {
    for (const int need : order.needs) found.insert(whole_copy_for(order, need));
  }
  std::vector<Pattern> largest_first(found.begin(), found.end());
  std::stable_sort(largest_first.begin(), largest_first.end(),
                   [](const Pattern& a, const Pattern& b) { return a.size() > b.size(); });
  std::vector<Pattern> maximal;
  std::ptrdiff_t larger = 0;
  for (Pattern& pattern : largest_first) {
    if (!maximal.empty() && maximal.back().size() > pattern.size()) larger = std::ssize(maximal);
    const auto contains_it = [&](const Pattern& other) {
      return std::includes(other.begin(), other.end(), pattern.begin(), pattern.end());
    };
    if (std::none_of(maximal.begin(), maximal.begin() + larger, contains_it))
      maximal.push_back(std::move(pattern));
    if (size_of(maximal) > most) return std::nullopt;
  }
  std::sort(maximal.begin(), maximal.end());
  return maximal;
}

}  // namespace pcycle
