#pragma once

#include <array>
#include <span>
#include <vector>

#include "pcycle/compare.hpp"

namespace pcycle {

/// Units of a working path that take other links between two places in it.
struct Switch {
  const Demand& working;
  std::pair<std::size_t, std::size_t> span;
  const std::vector<LinkId>& links;
  /// Those that must act.
  std::span<const NodeId> nodes;
  Units units;
};

/// Counts who switches, how far from the failure, and onto how long a path. Threads may add for different
/// failures at once.
class Switches {
 public:
  /// With `by_link`, a working path stands for all traffic on one link.
  Switches(const Network& network, bool by_link);

  /// When the link after that place in the working path fails,
  void add_for_link(std::size_t place, const Switch& made);
  /// or the node at it.
  void add_for_node(std::size_t place, const Switch& made);

  void report(SchemeResult& result) const;

 private:
  /// In hops and in km.
  using Length = std::array<double, 2>;
  /// Sums over the units that are switched. Each has a cache line to itself.
  struct alignas(64) Tally {
    double units = 0;
    double switchings = 0;
    Length distance{};
    Length restored{};
    std::vector<bool> acting{};  ///< whether each node switches
  };

  [[nodiscard]] Length length_of(const std::vector<LinkId>& links, std::size_t first, std::size_t end) const;
  void add(std::size_t failure, std::size_t first, std::size_t last, const Switch& made);

  std::size_t links_;
  std::size_t node_count_;
  std::vector<double> km_;
  std::vector<Length> routes_;  ///< with `by_link`: of the traffic on each link, on average
  std::vector<Tally> tallies_;  ///< for each failure
};

}  // namespace pcycle
