#pragma once

#include <array>
#include <vector>

#include "pcycle/compare.hpp"

namespace pcycle {

/// Units of a working path that take other links between two places in it.
struct Switch {
  const Demand& working;
  std::pair<std::size_t, std::size_t> span;
  const std::vector<LinkId>& links;
  /// Those that must act.
  std::vector<NodeId> nodes;
  Units units;
};

/// Counts who switches, how far from the failure, and onto how long a path.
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

  [[nodiscard]] Length length_of(const std::vector<LinkId>& links, std::size_t first, std::size_t end) const;
  void add(std::size_t failure, std::size_t first, std::size_t last, const Switch& made);

  std::size_t links_;
  std::size_t node_count_;
  std::vector<double> km_;
  std::vector<Length> routes_;             ///< with `by_link`: of the traffic on each link, on average
  std::vector<std::vector<bool>> acting_;  ///< for each failure, whether each node switches
  double units_ = 0;
  double switchings_ = 0;
  Length distance_{};
  Length restored_{};
};

}  // namespace pcycle
