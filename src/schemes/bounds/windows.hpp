#pragma once

#include <array>
#include <map>
#include <span>
#include <vector>

#include "cycles/simple_cycle.hpp"

namespace pcycle {

/// The places where a spare unit can lie. A *narrow* window is an edge. A *wide* one is an edge together with
/// the edges before and after it on a cycle. A copy of a cycle has one window for each of its edges.
///
/// Windows lead from one *state* to another. Between narrow windows a state is a vertex. Between wide ones it
/// is a vertex with the edges by which a cycle enters and leaves it, so a path can turn only as cycles do.
class Windows {
 public:
  enum class Width { narrow, wide };
  struct Window {
    EdgeId edge;
    /// Every copy through it takes both these loops, which may be the same.
    std::array<int, 2> loops{};
  };
  /// A cycle must come back. After a narrow window, it returns to that edge by other edges. After a state of
  /// wide ones, it returns to that state, and does not meet its vertex before.
  struct Loop {
    int from = 0;
    int to = 0;
    /// The edge or the vertex that it returns to, as an element. A copy takes at most one loop for each.
    int element = 0;
  };
  /// Where a path may start and end, and the elements that it must avoid.
  struct Way {
    std::vector<VertexId> from;
    std::vector<VertexId> to;
    std::vector<int> barred;
  };
  /// Its windows are sorted. The length is infinite if there is no path.
  struct Path {
    std::vector<int> windows;
    double length = 0;
    int steps_searched = 0;
  };

  Windows(const Graph& graph, Width width);

  /// About how many there would be, without making them.
  static double count(const Graph& graph, Width width);

  [[nodiscard]] const std::vector<Window>& all() const { return windows_; }
  [[nodiscard]] const std::vector<Loop>& loops() const { return loops_; }

  /// The wide windows of a cycle, sorted, and its loops.
  [[nodiscard]] std::pair<std::vector<int>, std::vector<int>> along(const SimpleCycle& cycle) const;

  /// `lengths` has one for each window.
  [[nodiscard]] Path shortest(const Way& way, std::span<const double> lengths) const;
  [[nodiscard]] Path shortest(const Loop& loop, std::span<const double> lengths) const;

 private:
  struct Step {
    int to;
    int window;
    /// The elements that it passes.
    int edge;
    int vertex;
  };

  void make_narrow();
  void make_wide();
  [[nodiscard]] int wide_state(EdgeId in, VertexId vertex, EdgeId out) const;
  template <class IsGoal>
  Path search(std::span<const int> starts, const std::vector<char>& closed, const IsGoal& is_goal,
              std::span<const double> lengths) const;

  const Graph& graph_;
  std::vector<Window> windows_;
  std::vector<Loop> loops_;
  /// The wide loops, by their lower edge, their vertex and their higher edge.
  std::map<std::array<int, 3>, int> turns_;
  std::vector<std::vector<Step>> steps_;     ///< out of each state
  std::vector<std::vector<int>> states_at_;  ///< each vertex
};

}  // namespace pcycle
