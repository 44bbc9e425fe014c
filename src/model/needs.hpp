#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/restoration.hpp"
#include "network/cycle_finder.hpp"
#include "network/ids.hpp"

namespace pcycle {

constexpr std::string_view cut_off = "cut off";

/// The units that one failure cuts between two nodes, which must switch them. All demands are added up.
struct Need {
  NodePair ends;
  Units units = 0;
  /// One of the failed links between them. It tells in which block the need lies.
  LinkId link{};
  /// The links of an allowed cycle that can serve it, in any order. Only where it took a search to know that
  /// there is one: under a limit on cycles, or a failure of several links.
  std::vector<LinkId> cycle{};
};

/// What one failure does to the routed traffic.
struct Damage {
  struct Cut {
    std::size_t demand;
    std::size_t need;
  };
  struct LostDemand {
    std::size_t demand;
    std::size_t loss;
  };

  /// Each in the order of their ends.
  std::vector<Need> needs;
  std::vector<Loss> losses;
  /// Each in the order of the demands. A demand may have several cuts, and has none if it is lost.
  std::vector<Cut> cuts;
  std::vector<LostDemand> lost;
  /// The demands that are cut and are not to be restored. They are in none of the above.
  std::vector<std::size_t> dropped;
};

/// Works out the damage of any failure, on any thread. It refers to the network and the failures.
class DamageSurvey {
 public:
  DamageSurvey(const Network& routed, const Failures& failures, const Rule& rule,
               const Constraints& constraints);

  [[nodiscard]] Damage damage_of(FailureId id) const;
  /// The demands that a failure cuts, in order.
  [[nodiscard]] std::vector<std::size_t> demands_cut_by(FailureId id) const;

  /// Why no allowed cycle can serve the two nodes beside a single failure, which these links lead to. Empty
  /// if one can.
  [[nodiscard]] std::string_view why_not(NodePair ends, LinkId first, LinkId last) const;

  [[nodiscard]] Units units_of(std::size_t demand) const { return units_[demand]; }
  [[nodiscard]] const BlockMap& blocks() const { return blocks_; }
  [[nodiscard]] const CycleFinder& cycles() const { return cycles_; }

 private:
  class Case;
  /// A demand, and a failed link with its place in the route. Hits tell runs apart without a look at the
  /// routes, which on a large network would be a cache miss each.
  struct Hit {
    std::uint32_t demand;
    std::uint32_t place;
    LinkId link;
    auto operator<=>(const Hit&) const = default;
  };

  [[nodiscard]] std::vector<Hit> hits_of(const Failure& failure) const;

  const Network& network_;
  const Failures& failures_;
  bool fails_nodes_;
  Adjacency hops_;
  BlockMap blocks_;
  CycleFinder cycles_;
  std::optional<CycleFinder> any_cycles_;  ///< if `cycles_` keeps to candidates
  std::string beyond_;
  std::vector<std::vector<Hit>> along_;  ///< each link
  std::vector<Units> units_;             ///< of each demand
  bool drops_any_ = false;
};

}  // namespace pcycle
