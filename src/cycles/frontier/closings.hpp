#pragma once

#include <array>
#include <limits>
#include <vector>

#include "cycles/frontier/labels.hpp"
#include "cycles/frontier/layer_edges.hpp"

namespace pcycle {

/// The cycles that a frontier search has closed: bounds on them all, and the way back to the best.
class Closings {
 public:
  explicit Closings(double markup) : markup_(markup), ratio_(markup) {}

  /// For each layer in turn, with the labels that close a cycle in it. The layer must outlive this.
  void add_layer(const Diagram::Layer& layer, const LayerEdges& edges, const Labels& closed);
  /// The origins of the same layer's open labels. All origins are forgotten if they take too much memory.
  void add_origins(std::vector<Origin> origins);

  /// As in `FrontierResult`.
  [[nodiscard]] double excess() const {
    return best_.empty() ? -std::numeric_limits<double>::infinity() : best_.front().profit;
  }
  [[nodiscard]] double ratio() const { return ratio_; }
  [[nodiscard]] std::vector<SimpleCycle> best_cycles(const Graph& graph) const;

 private:
  struct Passed {
    const Diagram::Layer* layer;
    std::array<int, LayerEdges::most_sides> edges;
  };
  struct Closed {
    double profit;
    int layer;
    Origin origin;
  };

  [[nodiscard]] double ratio_of(const Label& label) const;

  double markup_;
  double ratio_;
  std::vector<Passed> passed_;
  std::vector<std::vector<Origin>> origins_;
  double origin_count_ = 0;
  std::vector<Closed> best_;
};

}  // namespace pcycle
