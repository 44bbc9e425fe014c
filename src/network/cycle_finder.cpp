#include "network/cycle_finder.hpp"

#include <cmath>
#include <functional>
#include <utility>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"

namespace pcycle {

CycleFinder::CycleFinder(const Network& network, const Constraints& constraints)
    : CycleLimits(network, constraints),
      network_(network),
      hops_(adjacency(network)),
      link_lengths_(link_lengths(network)),
      by_hops_(network, std::vector<double>(lengths().size(), 1)),
      by_length_(network, lengths()) {}

const std::vector<LinkId>& CycleFinder::cycle_through(NodePair ends) const {
  const auto [a, b] = std::minmax(ends.first, ends.second);
  if (const auto known = known_.find(pair_key(a, b)); known != known_.end()) return known->second;
  return known_.emplace(pair_key(a, b), find_cycle(a, b)).first->second;
}

/// The cycle of fewest hops, or the shortest, nearly always settles it.
std::vector<LinkId> CycleFinder::find_cycle(NodeId a, NodeId b) const {
  if (candidates()) return arc_of_candidates({a, b}, {}, false).cycle;
  for (const DisjointPaths* lightest : {&by_hops_, &by_length_}) {
    const auto paths = lightest->between(a, b);
    if (!paths) return {};
    std::vector<LinkId> cycle = paths->front();
    cycle.insert(cycle.end(), paths->back().begin(), paths->back().end());
    if (allow(cycle)) return cycle;
    const Circumference sum = extent(cycle);
    if (lightest == &by_hops_ ? sum.hops > limit().hops : sum.length > limit().length) return {};
  }
  return search_from_both_ends(a, b, {{}});
}

std::vector<LinkId> CycleFinder::cycle_around(NodePair ends, const std::vector<LinkId>& down) const {
  if (candidates()) return arc_of_candidates(ends, down, false).cycle;
  return cycle_through(ends).empty() ? std::vector<LinkId>()
                                     : search_from_both_ends(ends.first, ends.second, {down});
}

CycleFinder::ShortArc CycleFinder::arc_of_candidates(NodePair ends, const std::vector<LinkId>& down,
                                                     bool is_shortest) const {
  ShortArc best;
  for (const Cycle& cycle : candidates().value()) {
    std::array<Length, 2> arcs{};
    std::size_t ends_passed = 0;
    for (std::size_t i = 0; i < cycle.links.size(); ++i) {
      ends_passed += cycle.nodes[i] == ends.first || cycle.nodes[i] == ends.second ? 1 : 0;
      arcs.at(ends_passed % 2) +=
          place_in(down, cycle.links[i]) < 0 ? link_lengths_[index(cycle.links[i])] : any_length;
    }
    if (ends_passed < 2 || std::ranges::min(arcs) >= best.length) continue;
    best = {std::ranges::min(arcs), cycle.links};
    if (!is_shortest) break;
  }
  return best;
}

ShortestPaths<Length> CycleFinder::paths_around(NodeId start, const std::vector<LinkId>& down) const {
  return {hops_.size(), index(start), [&](std::size_t at, const auto& step) {
            for (const auto [to, link] : hops_[at]) {
              if (place_in(down, link) < 0) step(index(to), link_lengths_[index(link)], index(link));
            }
          }};
}

/// The shortest path is nearly always part of an allowed cycle. If it is not, each search must beat the last.
CycleFinder::ShortArc CycleFinder::shortest_arc(NodePair ends, const std::vector<LinkId>& down,
                                                std::span<const LinkId> way_back) const {
  if (candidates()) return arc_of_candidates(ends, down, true);
  const auto [a, b] = ends;
  const ShortestPaths paths = paths_around(a, down);
  if (!paths.reach(index(b))) return {};
  ShortArc best{paths.distances()[index(b)], links_at(paths.steps_to(index(b)))};
  best.cycle.insert(best.cycle.end(), way_back.begin(), way_back.end());
  std::vector<NodeId> nodes;
  for (const LinkId link : best.cycle)
    nodes.insert(nodes.end(), {network_.link(link).source, network_.link(link).target});
  sort_unique(nodes);
  std::vector<LinkId> links = best.cycle;
  sort_unique(links);
  if (nodes.size() == best.cycle.size() && links.size() == nodes.size() && allow(links)) return best;
  if (cycle_through(ends).empty()) return {};
  best.cycle = search_from_both_ends(a, b, {down, best.length});
  if (!best.cycle.empty()) return best;
  for (best = {};;) {
    // Beyond whole numbers, the next double is the next shorter length.
    const Length shorter = std::min(best.length - 1, std::nextafter(best.length, 0.0));
    std::vector<LinkId> cycle = search_from_both_ends(a, b, {down, shorter});
    if (cycle.empty()) return best;
    // The cycle starts at either end, and its way out stops at the other.
    NodeId at = touches(network_.link(cycle.front()), a) && touches(network_.link(cycle.back()), a) ? a : b;
    best = {0, std::move(cycle)};
    for (const LinkId link : best.cycle) {
      best.length += link_lengths_[index(link)];
      at = other_end(network_.link(link), at);
      if (at == a || at == b) break;
    }
  }
}

/// It is settled soonest from the end with fewer ways out.
std::vector<LinkId> CycleFinder::search_from_both_ends(NodeId a, NodeId b, WayOut out) const {
  for (const std::size_t most_steps : {100'000, 50'000'000}) {
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)}) {
      if (auto cycle = search_cycles(from, to, out, most_steps)) return std::move(*cycle);
    }
  }
  fail(
      "it is too hard to tell whether a cycle through {} and {} meets the limits; drop a limit, or change it",
      quote(network_.node(a).id), quote(network_.node(b).id));
}

std::vector<Circumference> CycleFinder::distances_from(NodeId start, const std::vector<LinkId>& down) const {
  return distances_from_node(hops_.size(), index(start), [&](std::size_t at, const auto& step) {
    for (const Hop& hop : hops_[at]) {
      if (place_in(down, hop.link) < 0) step(index(hop.to), extent(hop.link));
    }
  });
}

/// Bellman and Ford's method finds the least length within the hops that are left.
bool CycleFinder::has_way(NodeId from, NodeId to, Circumference left, const std::vector<bool>& passed,
                          LinkId taken, std::size_t& steps) const {
  std::vector<double> lengths(hops_.size(), Circumference::any().length);
  lengths[index(from)] = 0;
  left.length = std::min(left.length, std::numeric_limits<double>::max());  // less than "unreached"
  for (int hops = 1; hops <= left.hops && lengths[index(to)] > left.length; ++hops) {
    std::vector<double> next = lengths;
    for (std::size_t at = 0; at < hops_.size(); ++at) {
      for (const Hop hop : hops_[at]) {
        if (hop.link == taken || (passed[index(hop.to)] && hop.to != to)) continue;
        next[index(hop.to)] = std::min(next[index(hop.to)], lengths[at] + extent(hop.link).length);
      }
    }
    steps += network_.links().size();
    if (std::exchange(lengths, next) == next) break;
  }
  return lengths[index(to)] <= left.length;
}

/// Under both limits, or with links down, the question is NP-hard. The way out avoids those links, and is
/// followed only while a way back is left beside it.
std::optional<std::vector<LinkId>> CycleFinder::search_cycles(NodeId a, NodeId b, WayOut out,
                                                              std::size_t most_steps) const {
  const auto to_b = distances_from(b, out.down);
  const std::vector<Length> length_to_b = paths_around(b, out.down).distances();
  std::vector<LinkId> cycle;
  std::vector<bool> passed(hops_.size());
  std::size_t steps = 0;
  const std::function<bool(NodeId, Circumference, Length)> go_on = [&](NodeId at, Circumference so_far,
                                                                       Length way) {
    if (steps > most_steps) return true;
    for (const auto [to, link] : hops_[index(at)]) {
      const Circumference further = so_far + extent(link);
      if (passed[index(to)] || !further.fits(limit())) continue;
      const Length longer = way + link_lengths_[index(link)];
      if (!passed[index(b)] && (place_in(out.down, link) >= 0 || std::isinf(to_b[index(to)].hops) ||
                                longer + length_to_b[index(to)] > out.longest))
        continue;
      if (to == a && (!passed[index(b)] || link == cycle.front())) continue;
      cycle.push_back(link);
      if (to == a) return true;
      passed[index(to)] = true;
      const bool homeward = passed[index(b)];
      const Circumference left = limit() - further - (homeward ? Circumference{} : to_b[index(to)]);
      if (has_way(a, homeward ? to : b, left, passed, cycle.front(), steps) && go_on(to, further, longer))
        return true;
      passed[index(to)] = false;
      cycle.pop_back();
    }
    return false;
  };
  go_on(a, {}, 0);
  return steps > most_steps ? std::nullopt : std::optional(cycle);
}

}  // namespace pcycle
