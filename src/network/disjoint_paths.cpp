#include "network/disjoint_paths.hpp"

#include <algorithm>

#include "base/shortest_paths.hpp"
#include "network/ids.hpp"

namespace pcycle {

DisjointPaths::DisjointPaths(const Network& network, const std::vector<double>& weights)
    : out_(2 * network.nodes().size()) {
  for (std::size_t node = 0; node < network.nodes().size(); ++node)
    join(2 * node, 2 * node + 1, 0, std::nullopt);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Link& link = network.links()[i];
    join(2 * index(link.source) + 1, 2 * index(link.target), weights[i], link_at(i));
    join(2 * index(link.target) + 1, 2 * index(link.source), weights[i], link_at(i));
  }
}

void DisjointPaths::join(std::size_t from, std::size_t to, double weight, std::optional<LinkId> link) {
  out_[from].push_back(arcs_.size());
  arcs_.push_back({to, weight, link});
  out_[to].push_back(arcs_.size());
  arcs_.push_back({from, -weight, link});
}

bool DisjointPaths::augment(std::size_t start, std::size_t end, std::vector<bool>& open,
                            std::vector<double>& potentials) const {
  const ShortestPaths paths(
      out_.size(), start,
      [&](std::size_t at, const auto& step) {
        for (const std::size_t arc : out_[at]) {
          const std::size_t to = arcs_[arc].to;
          if (open[arc]) step(to, std::max(0.0, arcs_[arc].weight + potentials[at] - potentials[to]), arc);
        }
      },
      end);
  if (!paths.reach(end)) return false;
  for (const std::size_t arc : paths.steps_to(end)) {
    open[arc] = false;
    open[arc ^ 1U] = true;
  }
  for (std::size_t at = 0; at < out_.size(); ++at)
    potentials[at] += std::min(paths.distances()[at], paths.distances()[end]);
  return true;
}

std::optional<std::array<std::vector<LinkId>, 2>> DisjointPaths::between(NodeId from, NodeId to) const {
  const std::size_t start = 2 * index(from) + 1;
  const std::size_t end = 2 * index(to);
  std::vector<bool> open(arcs_.size());
  for (std::size_t arc = 0; arc < arcs_.size(); arc += 2) open[arc] = true;
  std::vector<double> potentials(out_.size());
  std::array<std::vector<LinkId>, 2> paths;
  for (std::size_t unit = 0; unit < paths.size(); ++unit) {
    if (!augment(start, end, open, potentials)) return std::nullopt;
  }
  for (auto& path : paths) {
    for (std::size_t at = start; at != end;) {
      const std::size_t arc = *std::find_if(out_[at].begin(), out_[at].end(),
                                            [&](std::size_t i) { return i % 2 == 0 && !open[i]; });
      open[arc] = true;
      if (const auto link = arcs_[arc].link) path.push_back(*link);
      at = arcs_[arc].to;
    }
  }
  return paths;
}

}  // namespace pcycle
