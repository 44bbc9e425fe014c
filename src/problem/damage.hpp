#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "network/cycle_limits.hpp"

namespace pcycle {

constexpr std::string_view cut_off = "cut off";

/// The units that a failure of several links cuts between two nodes, which must switch them.
struct Gap {
  NodeId a{};  ///< the lower
  NodeId b{};
  Units units = 0;
  /// The links of an allowed cycle that can restore them, in any order.
  std::vector<LinkId> cycle{};
};

/// What a failure of several links does to routed traffic.
struct Damage {
  struct Cut {
    std::size_t demand;
    std::size_t gap;
  };
  struct Loss {
    std::size_t demand;
    std::string reason;
  };

  std::vector<Gap> gaps;
  /// In the order of the demands. A demand that is lost has none.
  std::vector<Cut> cuts;
  std::vector<Loss> losses;
};

/// Works out the damage of one failure after another.
class DamageSurvey {
 public:
  DamageSurvey(const Network& routed, const Constraints& constraints);

  /// `down` is sorted.
  Damage damage_of(const std::vector<LinkId>& down);

 private:
  /// Part of a route. It has one node more than links.
  struct Run {
    std::span<const NodeId> nodes;
    std::span<const LinkId> links;

    [[nodiscard]] Run between(std::size_t first, std::size_t last) const {
      return {nodes.subspan(first, last - first + 1), links.subspan(first, last - first)};
    }
  };
  /// The gaps that a run is restored by, or why it cannot be.
  struct Cure {
    std::vector<std::size_t> gaps;
    std::string why_not;
  };

  [[nodiscard]] std::vector<LinkId> path(NodeId from, NodeId to, std::span<const NodeId> avoided) const;
  const Cure& cure_for(Run run);
  void split(Run run, Cure& cure);

  const Network& network_;
  Adjacency hops_;
  CycleLimits limits_;
  std::string beyond_;
  /// For each link, the demands along it, each with the link's place in its route.
  std::vector<std::vector<std::pair<std::size_t, std::size_t>>> along_;

  // Of the failure in hand.
  std::vector<LinkId> down_;
  std::vector<Gap> gaps_;
  std::map<std::vector<LinkId>, Cure> cures_;
};

}  // namespace pcycle
