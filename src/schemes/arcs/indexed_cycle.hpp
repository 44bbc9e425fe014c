#pragma once

#include <span>
#include <vector>

#include "cycles/simple_cycle.hpp"

namespace pcycle {

/// A stretch of a cycle that runs forward from its vertex number `start`.
struct Stretch {
  int start = 0;
  int hops = 0;
};

/// Where the elements of a graph lie on a cycle. Its vertex number `i` has the *mark* 2i, and the edge after
/// it 2i + 1.
class IndexedCycle {
 public:
  IndexedCycle(const Graph& graph, const SimpleCycle& cycle)
      : size_(size_of(cycle.edges)), marks_(graph.vertex_count() + graph.edge_count(), off_cycle) {
    for (int i = 0; i < size_; ++i) {
      marks_[cycle.vertices[i]] = 2 * i;
      marks_[graph.element_of(cycle.edges[i])] = 2 * i + 1;
    }
    if (!graph.has_lengths) return;
    milestones_.push_back(0);
    for (const EdgeId edge : cycle.edges)
      milestones_.push_back(milestones_.back() + graph.edges[edge].length);
  }

  /// A cycle of this size that belongs to no graph, for packing arcs.
  explicit IndexedCycle(int size) : size_(size) {}

  [[nodiscard]] int size() const { return size_; }
  /// `off_cycle` if it has none.
  [[nodiscard]] int mark(int element) const { return marks_[element]; }
  [[nodiscard]] bool has(int element) const { return marks_[element] != off_cycle; }

  /// The hops from one vertex number forward to another.
  [[nodiscard]] int ahead(int from, int to) const { return to >= from ? to - from : to - from + size_; }
  [[nodiscard]] Stretch between_marks(int from, int to) const { return {from / 2, ahead(from / 2, to / 2)}; }

  /// From its first vertex to a later one, which may be on a second lap. The graph must have lengths.
  [[nodiscard]] double milestone(int place) const {
    return place <= size_ ? milestones_[place] : milestones_[size_] + milestone(place - size_);
  }
  [[nodiscard]] double length_of(Stretch stretch) const {
    return milestone(stretch.start + stretch.hops) - milestones_[stretch.start];
  }

  /// Whether none of the elements lies inside it.
  [[nodiscard]] bool avoids(Stretch stretch, std::span<const int> elements) const {
    return std::none_of(elements.begin(), elements.end(), [&](int element) {
      const int inside = marks_[element] - 2 * stretch.start;
      return has(element) && inside != 0 && (inside < 0 ? inside + 2 * size_ : inside) < 2 * stretch.hops;
    });
  }

  [[nodiscard]] bool overlap(Stretch a, Stretch b) const {
    return ahead(a.start, b.start) < a.hops || ahead(b.start, a.start) < b.hops;
  }

 private:
  int size_;
  std::vector<int> marks_;
  std::vector<double> milestones_;
};

}  // namespace pcycle
