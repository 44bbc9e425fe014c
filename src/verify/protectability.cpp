#include "verify/protectability.hpp"

#include <cmath>
#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "verify/flow.hpp"

namespace pcycle {

/// Tries each way out that the failure leaves, as long as a way back beside it could keep the limits.
class Protectability::Search {
 public:
  Search(const Protectability& owner, const Failure& failure, NodePair ends, Length longest,
         std::size_t most_steps)
      : hops_(owner.hops_),
        lengths_(owner.lengths_),
        limits_(owner.limits_),
        failure_(failure),
        ends_(ends),
        steps_left_(static_cast<double>(most_steps)),
        passed_(hops_.size()),
        to_end_(distances_from_node(hops_.size(), index(ends.second),
                                    [&](std::size_t at, const auto& step) {
                                      for (const auto [to, link] : hops_[at]) {
                                        if (!failure.takes_down(link)) step(index(to), limits_.extent(link));
                                      }
                                    })),
        longest_(longest),
        length_to_end_(owner.distances_to(ends.second, failure)) {}

  /// Of the way out, once the answer is yes.
  [[nodiscard]] Length length() const { return length_; }

  Answer answer() {
    passed_[index(ends_.first)] = true;
    if (go_on(ends_.first, limits_.limit())) return Answer::yes;
    return steps_left_ > 0 ? Answer::no : Answer::unknown;
  }

 private:
  bool go_on(NodeId at, Circumference left) {
    if (at == ends_.second) return true;
    for (const auto [to, link] : hops_[index(at)]) {
      const Circumference rest = to_end_[index(to)];
      if (passed_[index(to)] || failure_.takes_down(link) || std::isinf(rest.hops) || steps_left_ <= 0)
        continue;
      const Length before = length_;
      if (before + lengths_[index(link)] + length_to_end_[index(to)] > longest_) continue;
      if (at == ends_.first) first_link_ = link;
      length_ += lengths_[index(link)];
      passed_[index(to)] = true;
      const Circumference after = left - limits_.extent(link);
      if (has_way_back(after - rest) && go_on(to, after)) return true;
      passed_[index(to)] = false;
      length_ = before;
    }
    return false;
  }

  /// Each round finds the shortest ways of one more hop.
  bool has_way_back(Circumference most) {
    std::vector<double> lengths(hops_.size(), Circumference::any().length);
    std::vector<std::pair<NodeId, double>> improved{{ends_.first, 0}};
    for (int hops = 1; hops <= most.hops && !improved.empty(); ++hops) {
      for (const auto& [at, so_far] : std::exchange(improved, {})) {
        for (const auto [to, link] : hops_[index(at)]) {
          --steps_left_;
          const double length = so_far + limits_.extent(link).length;
          if (link == first_link_ || length > most.length || length >= lengths[index(to)]) continue;
          if (to == ends_.second) return true;
          if (!passed_[index(to)]) improved.emplace_back(to, lengths[index(to)] = length);
        }
      }
    }
    return false;
  }

  const Adjacency& hops_;
  const std::vector<Length>& lengths_;
  const CycleLimits& limits_;
  const Failure& failure_;
  NodePair ends_;
  double steps_left_;
  std::vector<bool> passed_;
  std::vector<Circumference> to_end_;
  Length longest_;
  std::vector<Length> length_to_end_;
  Length length_ = 0;
  LinkId first_link_{};
};

bool Protectability::joined(const Failure& failure, NodePair ends, std::span<const NodeId> avoided) const {
  std::vector<bool> seen(hops_.size());
  for (const NodeId node : avoided) seen[index(node)] = true;
  seen[index(ends.first)] = true;
  std::vector<NodeId> reached{ends.first};
  for (std::size_t i = 0; i < reached.size() && !seen[index(ends.second)]; ++i) {
    for (const auto [to, link] : hops_[index(reached[i])]) {
      if (seen[index(to)] || failure.takes_down(link)) continue;
      seen[index(to)] = true;
      reached.push_back(to);
    }
  }
  return seen[index(ends.second)];
}

bool Protectability::can_serve(const Failure& failure, NodePair ends) const {
  if (!joined(failure, ends)) return false;
  if (!limits_.limit().is_limit()) return true;
  if (limits_.candidates()) return shortest_on_candidates(failure, ends, any_length) < any_length;
  const auto known = answers_.find(ends);
  const Answer any_cycle =
      (known != answers_.end() ? known : answers_.emplace(ends, by_lightest_cycles(ends)).first)->second;
  // One link or one node can cut only one of a cycle's two arcs.
  const bool is_single = failure.node || failure.links.size() == 1;
  if (any_cycle == Answer::no || (any_cycle == Answer::yes && is_single)) return any_cycle == Answer::yes;
  return any_arc(failure, ends, any_length).has_value();
}

std::vector<Length> Protectability::distances_to(NodeId end, const Failure& failure) const {
  const auto expand = [&](std::size_t at, const auto& step) {
    for (const auto [to, link] : hops_[at]) {
      if (!failure.takes_down(link)) step(index(to), lengths_[index(link)], 0);
    }
  };
  return ShortestPaths(hops_.size(), index(end), expand).distances();
}

Length Protectability::shortest_on_candidates(const Failure& failure, NodePair ends,
                                              Length short_enough) const {
  Length best = any_length;
  for (const Cycle& cycle : limits_.candidates().value()) {
    const std::size_t size = cycle.nodes.size();
    for (const auto& [from, to] : {ends, {ends.second, ends.first}}) {
      const std::size_t start = std::ranges::find(cycle.nodes, from) - cycle.nodes.begin();
      Length length = 0;
      for (std::size_t at = start;
           start < size && at < start + size && !failure.takes_down(cycle.links[at % size]); ++at) {
        length += lengths_[index(cycle.links[at % size])];
        if (cycle.nodes[(at + 1) % size] == to) best = std::min(best, length);
      }
    }
    if (best < short_enough) break;
  }
  return best;
}

Length Protectability::shortest_arc(const Failure& failure, NodePair ends) const {
  if (limits_.candidates()) return shortest_on_candidates(failure, ends, 0);
  const Length shortest_path = distances_to(ends.second, failure)[index(ends.first)];
  if (std::isinf(shortest_path) || std::isinf(lightest_cycle(ends, &Circumference::hops).hops))
    return any_length;
  if (any_arc(failure, ends, shortest_path)) return shortest_path;
  Length best = any_length;
  while (const auto shorter = any_arc(failure, ends, std::min(best - 1, std::nextafter(best, 0.0))))
    best = *shorter;
  return best;
}

/// The question is NP-hard, and is settled soonest from the end with fewer ways out.
std::optional<Length> Protectability::any_arc(const Failure& failure, NodePair ends, Length longest) const {
  for (const std::size_t most_steps : {100'000, 500'000'000}) {
    for (const NodePair& way : {ends, {ends.second, ends.first}}) {
      Search search(*this, failure, way, longest, most_steps);
      const Answer answer = search.answer();
      if (answer != Answer::unknown)
        return answer == Answer::yes ? std::optional(search.length()) : std::nullopt;
    }
  }
  fail(
      "it is too hard to tell whether a cycle through {} and {} meets the limits; drop a limit, or change it",
      quote(network_.node(ends.first).id), quote(network_.node(ends.second).id));
}

/// Under one limit, the lightest cycle through both nodes settles whether any is allowed.
Protectability::Answer Protectability::by_lightest_cycles(NodePair ends) const {
  for (const auto figure : {&Circumference::hops, &Circumference::length}) {
    if (std::isinf(limits_.limit().*figure)) continue;
    const Circumference lightest = lightest_cycle(ends, figure);
    if (lightest.*figure > limits_.limit().*figure) return Answer::no;
    if (lightest.fits(limits_.limit())) return Answer::yes;
  }
  return Answer::unknown;
}

/// It is a flow of two units. Node n is an edge from 2n to 2n + 1, which only one unit may pass.
Circumference Protectability::lightest_cycle(NodePair ends, double Circumference::*figure) const {
  std::vector<FlowEdge> edges;
  std::vector<Circumference> extents;
  for (std::size_t node = 0; node < hops_.size(); ++node) {
    const bool is_end = node_at(node) == ends.first || node_at(node) == ends.second;
    edges.push_back({2 * node, 2 * node + 1, is_end ? 2.0 : 1.0});
    extents.emplace_back();
    for (const auto [to, link] : hops_[node])
      edges.push_back({2 * node + 1, 2 * index(to), 1, extents.emplace_back(limits_.extent(link)).*figure});
  }
  const std::vector<double> flows = greatest_flow(edges, 2 * index(ends.first), 2 * index(ends.second) + 1);
  Circumference sum;
  for (std::size_t i = 0; i < flows.size(); ++i) sum = flows[i] > 0 ? sum + extents[i] : sum;
  return std::ranges::count(flows, 2) == 2 ? sum : Circumference::any();
}

}  // namespace pcycle
