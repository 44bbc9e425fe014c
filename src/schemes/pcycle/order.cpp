#include "schemes/pcycle/order.hpp"

#include <set>

#include "cycles/simple_cycle.hpp"

namespace pcycle {
namespace {

constexpr int no_need = -1;

/// The ends of an order as stops along a line. A circle is cut open at one end, which then stands
/// first and last; some cut suits every pattern, since no bypass passes the start of another.
class Stops {
 public:
  Stops(const Block& block, const Order& order)
      : ends_(size_of(order.ends)),
        on_cycle_(order.on_cycle),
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

  [[nodiscard]] int cuts() const { return on_cycle_ ? 1 : ends_; }
  [[nodiscard]] int count() const { return on_cycle_ ? ends_ : ends_ + 1; }
  [[nodiscard]] int need(int cut, int from, int to) const {
    return needs_[(cut + from) % ends_ * ends_ + (cut + to) % ends_];
  }

 private:
  int ends_;
  bool on_cycle_;
  std::vector<int> needs_;
};

Pattern whole_copy_for(const Order& order, int need) {
  return order.on_cycle ? Pattern{need} : Pattern{need, need};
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

}  // namespace

void order_around(const Block& block, Rule rule, std::span<const int> places, VertexId via, Order& order) {
  order.via = via;
  order.on_cycle = places[via] != off_cycle;
  order.needs.clear();
  auto& ends = order.ends;
  ends.clear();
  for (const int need : block.needs.through[via]) {
    const auto& segment = block.needs[need];
    if (places[segment.a] == off_cycle || places[segment.b] == off_cycle) continue;
    order.needs.push_back(need);
    ends.insert(ends.end(), {segment.a, segment.b});
  }
  sort_unique(ends);
  if (!rule.mixes_segments() || ends.size() <= 2) return;

  const int origin = places[order.on_cycle ? via : ends.front()];
  const auto ahead = [&](int end) { return static_cast<unsigned>(places[end] - origin); };
  std::sort(ends.begin(), ends.end(), [&](int a, int b) { return ahead(a) < ahead(b); });
  const auto first = ends.begin() + (order.on_cycle ? 0 : 1);
  if (ends.back() < *first) std::reverse(first, ends.end());
}

Pattern best_pattern(const Block& block, Rule rule, const Order& order,
                     const std::function<double(int)>& worth) {
  if (!rule.mixes_segments()) {
    const int need = *std::max_element(order.needs.begin(), order.needs.end(),
                                       [&](int a, int b) { return worth(a) < worth(b); });
    return worth(need) > 0 ? whole_copy_for(order, need) : Pattern{};
  }
  const Stops stops(block, order);
  struct Step {
    double worth = 0;
    int from = 0;
    int need = no_need;
  };
  std::vector<Step> steps(stops.count());
  Pattern best;
  double best_worth = 0;
  for (int cut = 0; cut < stops.cuts(); ++cut) {
    for (int to = 1; to < stops.count(); ++to) {
      steps[to] = {steps[to - 1].worth, to - 1, no_need};
      for (int from = 0; from < to; ++from) {
        const int need = stops.need(cut, from, to);
        if (need == no_need) continue;
        if (const double sum = steps[from].worth + worth(need); sum > steps[to].worth)
          steps[to] = {sum, from, need};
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

std::optional<std::vector<Pattern>> all_patterns(const Block& block, Rule rule, const Order& order,
                                                 int most) {
  std::set<Pattern> found;
  if (rule.mixes_segments()) {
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
  std::vector<Pattern> maximal;
  for (const Pattern& pattern : found) {
    const auto contains_it = [&](const Pattern& other) {
      return other.size() > pattern.size() &&
             std::includes(other.begin(), other.end(), pattern.begin(), pattern.end());
    };
    if (std::none_of(found.begin(), found.end(), contains_it)) maximal.push_back(pattern);
  }
  if (size_of(maximal) > most) return std::nullopt;
  return maximal;
}

std::vector<Bypass> bypasses_of(const Block& block, std::span<const int> places, VertexId via,
                                const Pattern& pattern) {
  // A bypass passes neither the failed vertex nor an end of another bypass. That settles its direction
  // unless its segment has the cycle to itself.
  std::vector<int> obstacles;
  if (places[via] != off_cycle) obstacles.push_back(via);
  for (const int need : pattern)
    obstacles.insert(obstacles.end(), {block.needs[need].a, block.needs[need].b});

  std::vector<Bypass> bypasses;
  for (int i = 0; i < size_of(pattern); ++i) {
    const auto& segment = block.needs[pattern[i]];
    const auto ahead = [&](int vertex) { return static_cast<unsigned>(places[vertex] - places[segment.a]); };
    const bool blocked = std::any_of(obstacles.begin(), obstacles.end(), [&](int vertex) {
      return vertex != segment.a && ahead(vertex) < ahead(segment.b);
    });
    const bool second_of_two = i > 0 && pattern[i - 1] == pattern[i];
    const NodeId a = block.graph.nodes[segment.a];
    const NodeId b = block.graph.nodes[segment.b];
    bypasses.push_back(blocked || second_of_two ? Bypass{b, a} : Bypass{a, b});
  }
  return bypasses;
}

}  // namespace pcycle
