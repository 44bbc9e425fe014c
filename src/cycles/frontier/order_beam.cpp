// A first order of the vertices, by beam search on the junctions.

#include <cmath>
#include <unordered_set>
#include <utility>

#include "base/ablation.hpp"
#include "cycles/frontier/vertex_order.hpp"

namespace pcycle {
namespace {

// How a diagram grows with each junction of the frontier, and with each just beyond it, as logarithms.
constexpr double frontier_growth = 1.1;
constexpr double beyond_growth = 0.47;
/// A wide frontier will not shrink at once, so it counts for several steps to come.
constexpr double steps_ahead = 4;

/// The vertices that have other than two neighbours, joined where a chain of the rest runs between them.
struct Junctions {
  struct Chain {
    int to;
    std::vector<int> inner;  ///< from this end
  };

  explicit Junctions(const Neighbours& all) {
    std::vector<int> number(all.size(), -1);
    std::vector<bool> passed(all.size());
    const auto add = [&](int vertex) {
      number[vertex] = size_of(vertices);
      vertices.push_back(vertex);
    };
    for (int vertex = 0; vertex < size_of(all); ++vertex) {
      if (all[vertex].size() != 2) add(vertex);
    }
    for (int unseen = 0; size_of(chains) < size_of(vertices) || unseen < size_of(all);) {
      if (chains.size() == vertices.size()) {  // what is left are plain cycles
        if (number[unseen] < 0 && !passed[unseen]) add(unseen);
        ++unseen;
        continue;
      }
      const int start = vertices[chains.size()];
      auto& around = neighbours.emplace_back();
      auto& out = chains.emplace_back();
      for (int at : all[start]) {
        std::vector<int> inner;
        for (int before = start; number[at] < 0;
             before = std::exchange(at, all[at][0] + all[at][1] - before)) {
          inner.push_back(at);
          passed[at] = true;
        }
        if (at != start) around.push_back(number[at]);
        out.push_back({number[at], std::move(inner)});
      }
      sort_unique(around);
    }
  }

  std::vector<int> vertices;
  Neighbours neighbours;
  std::vector<std::vector<Chain>> chains;
};

/// A start of an order.
struct Prefix {
  std::vector<bool> reached;
  std::vector<int> waiting;  ///< for each junction, its neighbours not yet reached
  std::vector<int> beyond;   ///< not reached, but next to one that is
  int frontier = 0;
  double size = 0;
  std::uint64_t hash = 0;
};

struct Extension {
  double rank;
  int prefix;
  int junction;
  int frontier;
  double size;
};

Extension step_to(const Neighbours& neighbours, const Prefix& prefix, int index, int junction) {
  int frontier = prefix.frontier + (prefix.waiting[junction] > 0 ? 1 : 0);
  int beyond = std::max(size_of(prefix.beyond) - 1, 0);
  for (const int next : neighbours[junction]) {
    if (prefix.reached[next]) {
      frontier -= prefix.waiting[next] == 1 ? 1 : 0;
    } else {
      beyond += prefix.waiting[next] == size_of(neighbours[next]) ? 1 : 0;
    }
  }
  const double here = std::exp(std::min(frontier * frontier_growth + beyond * beyond_growth, 500.0));
  return {prefix.size + steps_ahead * here, index, junction, frontier, prefix.size + here};
}

void extend(const Neighbours& neighbours, Prefix& prefix, const Extension& step) {
  prefix.reached[step.junction] = true;
  std::erase(prefix.beyond, step.junction);
  for (const int next : neighbours[step.junction]) {
    if (prefix.waiting[next]-- == size_of(neighbours[next]) && !prefix.reached[next])
      prefix.beyond.push_back(next);
  }
  prefix.frontier = step.frontier;
  prefix.size = step.size;
  prefix.hash ^= Random::scramble(step.junction + 1);
}

/// Far from a junction drawn by lot, and so at the rim of the graph.
int start_among(const Neighbours& neighbours, const std::vector<bool>& reached, Random& random) {
  int drawn = random.below(size_of(neighbours));
  while (reached[drawn]) drawn = (drawn + 1) % size_of(neighbours);
  std::vector<int> queue{drawn};
  std::vector<bool> seen = reached;
  seen[drawn] = true;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const int next : neighbours[queue[i]]) {
      if (!seen[next]) queue.push_back(next);
      seen[next] = true;
    }
  }
  return queue[queue.size() - 1 - random.below(1 + size_of(queue) / 3)];
}

std::vector<int> order_junctions(const Neighbours& neighbours, int beam, Random& random,
                                 const Deadline& deadline) {
  std::vector<Prefix> prefixes(1);
  std::vector<Prefix> longer;
  prefixes[0].reached.resize(neighbours.size());
  for (const auto& around : neighbours) prefixes[0].waiting.push_back(size_of(around));
  std::vector<std::vector<Extension>> taken(neighbours.size());
  std::vector<Extension> steps;
  for (auto& kept : taken) {
    steps.clear();
    for (int i = 0; i < size_of(prefixes); ++i) {
      const Prefix& prefix = prefixes[i];
      if (prefix.beyond.empty())
        steps.push_back(step_to(neighbours, prefix, i, start_among(neighbours, prefix.reached, random)));
      for (const int junction : prefix.beyond) steps.push_back(step_to(neighbours, prefix, i, junction));
    }
    std::stable_sort(steps.begin(), steps.end(),
                     [](const Extension& a, const Extension& b) { return a.rank < b.rank; });
    std::unordered_set<std::uint64_t> seen;
    if (deadline.passed()) beam = 1;
    for (const Extension& step : steps) {
      if (size_of(kept) == beam) break;
      if (seen.insert(prefixes[step.prefix].hash ^ Random::scramble(step.junction + 1)).second)
        kept.push_back(step);
    }
    longer.resize(kept.size());
    for (std::size_t i = 0; i < kept.size(); ++i)
      extend(neighbours, longer[i] = prefixes[kept[i].prefix], kept[i]);
    std::swap(prefixes, longer);
  }
  std::vector<int> order(neighbours.size());
  for (int i = size_of(order) - 1, at = 0; i >= 0; at = taken[i--][at].prefix)
    order[i] = taken[i][at].junction;
  return order;
}

}  // namespace

std::vector<int> order_by_beam(const Neighbours& neighbours, int beam, Random& random,
                               const Deadline& deadline) {
  if (!switched_on("order beam")) {
    std::vector<bool> seen(neighbours.size());
    std::vector<int> queue{start_among(neighbours, seen, random)};
    seen[queue.front()] = true;
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const int next : neighbours[queue[i]]) {
        if (!seen[next]) queue.push_back(next);
        seen[next] = true;
      }
    }
    return queue;
  }
  const Junctions junctions(neighbours);
  std::vector<int> order;
  std::vector<bool> placed(neighbours.size());
  const auto place = [&](int vertex) {
    if (!placed[vertex]) order.push_back(vertex);
    placed[vertex] = true;
  };
  // A chain follows the later of its two ends.
  for (const int junction : order_junctions(junctions.neighbours, beam, random, deadline)) {
    place(junctions.vertices[junction]);
    for (const auto& [to, inner] : junctions.chains[junction]) {
      if (placed[junctions.vertices[to]]) std::for_each(inner.rbegin(), inner.rend(), place);
    }
  }
  return order;
}

}  // namespace pcycle
