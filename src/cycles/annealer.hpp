#pragma once

#include <vector>

#include "base/random.hpp"
#include "cycles/guides.hpp"
#include "cycles/objective.hpp"

namespace pcycle {

/// Simulated annealing on a cycle's *profit*, its worth less its cost. A move swaps a short arc of the
/// cycle for another path between the same two vertices. That leaves all other vertices in their order,
/// so only the terms beside the two paths are valued again.
class Annealer {
 public:
  /// A new path is a random walk, or follows one of the `meshes` or of the `mates`, which are good cycles.
  Annealer(const CycleObjective& objective, const Guides& meshes, const Guides& mates,
           const SimpleCycle& start, std::uint64_t seed);

  /// Tries some moves for each junction of the start, while cooling from `temperature`, which is on the scale
  /// of edge costs. Returns the most profitable cycle met.
  SimpleCycle run(int moves_a_junction, double temperature);
  [[nodiscard]] int moves() const { return moves_; }

 private:
  /// The inner vertices of a path, and all its edges.
  struct Path {
    std::vector<VertexId> vertices;
    std::vector<EdgeId> edges;
  };

  [[nodiscard]] bool on_cycle(VertexId vertex) const { return keys_[vertex] != Term::absent; }
  [[nodiscard]] double charge(EdgeId edge) const {
    return graph_.edges[edge].cost + objective_.forfeit(edge);
  }
  [[nodiscard]] SimpleCycle cycle() const;
  void note_junction(VertexId vertex);
  void spread_keys();
  bool draw_detour();
  bool follow(const Guides& guides);
  bool walk_at_random();
  bool find_short_arc();
  void reverse_arc_if_possible();
  [[nodiscard]] Circumference extent_after_swap() const;
  void touch_terms_at(int element);
  double set_key(VertexId vertex, unsigned key);
  void exchange_edge_keys(const Path& off, const Path& on);
  double try_swap();
  void keep_swap();
  void undo_swap();

  const CycleObjective& objective_;
  const Graph& graph_;
  const Guides& meshes_;
  const Guides& mates_;
  Random random_;

  std::vector<unsigned> keys_;  ///< as `Term::worth_at` takes them
  std::vector<VertexId> next_;
  std::vector<VertexId> previous_;
  std::vector<EdgeId> edge_out_;
  /// Where moves start: the vertices of the cycle that have a third edge, and some that have left it.
  std::vector<VertexId> junctions_;
  std::vector<bool> listed_ = std::vector<bool>(next_.size());
  int moves_ = 0;
  std::vector<double> term_worth_;
  Circumference extent_;  ///< kept up only under a limit

  // The move under way: `detour_` would replace `arc_`, which runs forward from `from_` to `to_`.
  VertexId from_;
  VertexId to_;
  Path detour_;
  Path arc_;
  std::vector<unsigned> arc_keys_;
  std::vector<std::pair<int, double>> touched_;  ///< terms, with their new worth
  std::vector<int> touched_in_;                  ///< for each term, the last move that touched it
  int move_ = 0;
  std::vector<int> scratch_;
};

}  // namespace pcycle
