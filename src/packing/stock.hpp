#pragma once

#include <array>
#include <memory>
#include <vector>

#include "packing/scenario.hpp"

namespace pcycle {

/// A cycle, with where each node and link lies on it.
class MeasuredCycle {
 public:
  /// Its length is infinite if there is no such arc.
  struct MeasuredArc {
    int start = 0;
    int hops = 0;
    Length length = any_length;
  };

  /// `lengths` has one for each link of the network.
  MeasuredCycle(const Network& network, const std::vector<Length>& lengths, const Structure& cycle);

  [[nodiscard]] const std::vector<NodeId>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<LinkId>& links() const { return links_; }
  [[nodiscard]] int size() const { return size_of(links_); }
  [[nodiscard]] double cost() const { return cost_; }
  /// The two between the crossing's ends.
  [[nodiscard]] std::array<MeasuredArc, 2> arcs_for(const Scenario::Crossing& crossing) const;

 private:
  std::vector<NodeId> nodes_;
  std::vector<LinkId> links_;
  /// Of each node and each link of the network, or -1.
  std::vector<int> node_places_;
  std::vector<int> link_places_;
  std::vector<Length> milestones_{0};
  double cost_ = 0;
};

/// The copies of one cycle. Its place in a `Stock` is free for another once it has none.
struct Bundle {
  std::shared_ptr<const MeasuredCycle> cycle;
  Units copies = 0;
  Units kept = 0;
  /// As in `Cycle`, for the first of its copies. Bands of the widest kind follow.
  std::span<const Units> band_ends{};

  /// Of the band that has this copy.
  [[nodiscard]] Units band_end(Units copy, Units widest) const {
    const Units last = band_ends.empty() ? 0 : band_ends.back();
    return copy < last ? *std::ranges::upper_bound(band_ends, copy) : copy + widest - (copy - last) % widest;
  }
};

using Stock = std::vector<Bundle>;

}  // namespace pcycle
