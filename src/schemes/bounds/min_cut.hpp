#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "cycles/graph.hpp"

namespace pcycle {

/// The ways to split some vertices in two. With more than `most`, only single ones are split from the rest.
std::vector<std::array<std::vector<int>, 2>> splits_of(const std::vector<int>& vertices, int most);

/// Looks for small cuts by augmenting paths. The ends of a failure are close together, so a search seldom
/// goes far, and it stops once `units` get through. Boost's `boykov_kolmogorov_max_flow` resets the whole
/// graph for each cut, which takes 3 times as long on a grid of 49 nodes, and 9 times on one of 484.
class CutFinder {
 public:
  CutFinder(const Graph& graph, std::span<const double> capacities);

  /// The edges of a cut with less than `units` of capacity between two sets of vertices, once the edges
  /// `down` have failed; they are not listed. Nothing if there is no such cut.
  std::optional<std::vector<int>> cut_below(double units, std::span<const int> sources,
                                            std::span<const int> targets, std::span<const int> down);

  /// Whether a vertex is on the sources' side of the cut that was just found.
  [[nodiscard]] bool is_with_sources(int vertex) const { return seen_in_[vertex] == search_; }

  /// Arcs looked at so far.
  [[nodiscard]] double steps() const { return steps_; }

 private:
  [[nodiscard]] double& flow(int from, int edge) {
    return flows_[2 * edge + (graph_.edges[edge].a == from ? 0 : 1)];
  }
  int reach_target(std::span<const int> sources, std::span<const int> targets, std::span<const int> down);

  const Graph& graph_;
  std::span<const double> capacities_;
  std::vector<double> flows_;  ///< each way along each edge; the two sum to zero
  std::vector<int> used_edges_;
  std::vector<int> reached_;
  std::vector<int> seen_in_;  ///< for each vertex, the last search that reached it
  std::vector<Graph::Arc> back_;
  int search_ = 0;
  double steps_ = 0;
};

}  // namespace pcycle
