#include "verify/walks.hpp"

#include <fmt/core.h>

#include <map>

#include "base/containers.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"

namespace pcycle {
namespace {

class WalkReplay {
 public:
  WalkReplay(const Network& network, bool encircling)
      : network_(network),
        encircling_(encircling),
        links_(network.links().size()),
        hops_(adjacency(network)),
        missing_(links_ + hops_.size()) {
    for (std::size_t link = 0; link < links_; ++link) down_.push_back({link_at(link)});
    for (const auto& around : hops_) {
      down_.emplace_back();
      for (const Hop& hop : around) down_.back().push_back(hop.link);
    }
    for (const auto& down : down_) islands_.push_back(components(hops_, down));
    for (const auto& [source, target, units, nodes, links] : network.demands()) {
      for (std::size_t i = 0; i < links.size(); ++i) {
        missing_[index(links[i])][std::minmax(nodes[i], nodes[i + 1])] += units;
        if (i > 0) missing_[links_ + index(nodes[i])][std::minmax(nodes[i - 1], nodes[i + 1])] += units;
      }
    }
  }

  /// Returns a fault, if there is one.
  std::string restore(const WalkCopies& walk) {
    const int size = size_of(walk.links);
    for (int i = 0; i < size; ++i) {
      if (!joins(network_.link(walk.links[i]), walk.nodes[i], walk.nodes[(i + 1) % size]))
        return "it is broken";
      if (std::count(walk.links.begin(), walk.links.end(), walk.links[i]) > 2)
        return "it passes a link more than twice";
    }
    std::vector<std::tuple<std::size_t, int, Units, Units>> taken;
    for (const auto& [failure, start, hops, first_copy, copies] : walk.arcs) {
      if (first_copy < 0 || copies < 1 || first_copy + copies > walk.copies)
        return "an arc takes copies that it lacks";
      for (int hop = start; hop < start + hops; ++hop) {
        if (place_in(down_[failure], walk.links[hop % size]) >= 0) return "an arc runs along a failed link";
        taken.emplace_back(failure, hop % size, first_copy, first_copy + copies);
      }
      if (encircling_ && failure >= links_ && !encircles(walk, failure, walk.nodes[start]))
        return "it does not encircle a node that it protects";
      missing_[failure][std::minmax(walk.nodes[start], walk.nodes[(start + hops) % size])] -= copies;
    }
    std::sort(taken.begin(), taken.end());
    const auto overlap = [](const auto& a, const auto& b) {
      return get<0>(a) == get<0>(b) && get<1>(a) == get<1>(b) && get<2>(b) < get<3>(a);
    };
    return std::adjacent_find(taken.begin(), taken.end(), overlap) == taken.end() ? ""
                                                                                  : "two arcs share a pass";
  }

  void add_shortfalls(std::vector<std::string>& faults) const {
    for (std::size_t failure = 0; failure < missing_.size(); ++failure) {
      for (const auto& [ends, units] : missing_[failure]) {
        if (units <= 0 || islands_[failure][index(ends.first)] != islands_[failure][index(ends.second)])
          continue;
        faults.push_back(fmt::format(
            "when {} fails, between {} and {}: {} short",
            failure < links_ ? network_.links()[failure].id : network_.nodes()[failure - links_].id,
            network_.node(ends.first).id, network_.node(ends.second).id, units));
      }
    }
  }

 private:
  [[nodiscard]] bool encircles(const WalkCopies& walk, std::size_t failure, NodeId served) const {
    const auto passes = [&](NodeId node) {
      return std::find(walk.nodes.begin(), walk.nodes.end(), node) != walk.nodes.end();
    };
    const auto& around = hops_[failure - links_];
    return !passes(node_at(failure - links_)) &&
           std::all_of(around.begin(), around.end(), [&](const Hop& hop) {
             return passes(hop.to) || islands_[failure][index(hop.to)] != islands_[failure][index(served)];
           });
  }

  const Network& network_;
  bool encircling_;
  std::size_t links_;
  Adjacency hops_;
  // For each failure.
  std::vector<std::vector<LinkId>> down_;
  std::vector<std::vector<NodeId>> islands_;
  std::vector<std::map<std::pair<NodeId, NodeId>, Units>> missing_;
};

}  // namespace

std::vector<std::string> replay_walks(const Network& network, const std::vector<WalkCopies>& walks,
                                      bool encircling) {
  WalkReplay replay(network, encircling);
  std::vector<std::string> faults;
  for (std::size_t i = 0; i < walks.size(); ++i) {
    if (const std::string fault = replay.restore(walks[i]); !fault.empty())
      faults.push_back(fmt::format("walk {}: {}", i + 1, fault));
  }
  replay.add_shortfalls(faults);
  return faults;
}

}  // namespace pcycle
