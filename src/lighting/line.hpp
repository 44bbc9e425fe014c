#pragma once

#include <optional>
#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

/// Places in a line's nodes, sorted.
using Sites = std::vector<int>;

/// A route or a cycle, as reach sees it. The *piece* that starts at a place is the shortest stretch from
/// there that is too long. An arc is within reach if each piece in it has a regenerator inside.
class Line {
 public:
  /// No link is longer than the reach.
  Line(const std::vector<NodeId>& nodes, const std::vector<LinkId>& links, const std::vector<double>& link_km,
       std::optional<double> reach_km);

  [[nodiscard]] int size() const { return static_cast<int>(pieces_.size()); }
  [[nodiscard]] const std::vector<NodeId>& nodes() const { return *nodes_; }
  [[nodiscard]] Sites sites_of(const std::vector<NodeId>& regenerators) const;

  /// For each place, whether its piece lies in some arc. `longest` has the hops of the longest arc from each.
  [[nodiscard]] std::vector<bool> pieces_in(std::vector<int> longest) const;
  /// For each place, the most hops from it that these sites keep within reach.
  [[nodiscard]] std::vector<int> lit_hops(const Sites& sites) const;
  /// The fewest sites that meet those pieces: the `fixed` ones, and others at nodes that are not `banned`.
  [[nodiscard]] std::optional<Sites> fewest_sites(const std::vector<bool>& wanted, const Sites& fixed,
                                                  const std::vector<bool>& banned) const;

 private:
  static constexpr int no_piece = 1 << 30;

  [[nodiscard]] bool is_met(int start, const Sites& sites) const;
  [[nodiscard]] std::optional<Sites> sweep(int origin, const std::vector<bool>& open,
                                           const std::vector<bool>& banned) const;

  const std::vector<NodeId>* nodes_;
  bool is_closed_;
  std::vector<int> pieces_;  ///< the hops of each
};

}  // namespace pcycle
