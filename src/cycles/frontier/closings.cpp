#include "cycles/frontier/closings.hpp"

#include <algorithm>
#include <utility>

#include "cycles/tuning.hpp"

namespace pcycle {
namespace {

constexpr double most_origins = tuning::most_origin_bytes / sizeof(Origin);

}  // namespace

/// The profits of the cycles that a label stands for are linear in the markup, and so lie below the line from
/// `profit` to `low_profit`. Where that meets 0, none is left with any.
double Closings::ratio_of(const Label& label) const {
  if (label.profit <= 0) return markup_;
  if (label.low_profit > 0) return std::numeric_limits<double>::infinity();
  return markup_ + LayerEdges::surcharge * label.profit / (label.profit - label.low_profit);
}

void Closings::add_layer(const Diagram::Layer& layer, const LayerEdges& edges, const Labels& closed) {
  passed_.push_back({&layer, edges.edge});
  if (closed.labels.empty()) return;
  for (const Label& label : closed.labels) ratio_ = std::max(ratio_, ratio_of(label));
  // Cycles that close in one layer are much alike, so each layer gives only its best.
  const auto best = std::max_element(closed.labels.begin(), closed.labels.end(),
                                     [](const Label& a, const Label& b) { return a.profit < b.profit; });
  best_.push_back({best->profit, size_of(passed_) - 1, closed.origins[best - closed.labels.begin()]});
  std::stable_sort(best_.begin(), best_.end(),
                   [](const Closed& a, const Closed& b) { return a.profit > b.profit; });
  best_.resize(std::min(best_.size(), tuning::closings_kept));
}

void Closings::add_origins(std::vector<Origin> origins) {
  origin_count_ += size_of(origins);
  origins_.push_back(std::move(origins));
  if (origin_count_ > most_origins) origins_.clear();
}

std::vector<SimpleCycle> Closings::best_cycles(const Graph& graph) const {
  std::vector<SimpleCycle> cycles;
  if (origin_count_ > most_origins) return cycles;
  for (const Closed& closed : best_) {
    std::vector<int> edges;
    Origin origin = closed.origin;
    for (int layer = closed.layer; layer >= 0; --layer) {
      const Diagram::Arc arc = passed_[layer].layer->arcs[origin.arc];
      for (const int side : {arc.left, arc.right}) {
        if (side != 0) edges.push_back(passed_[layer].edges.at(side));
      }
      if (layer > 0) origin = origins_[layer - 1][origin.label];
    }
    cycles.push_back(cycle_of_edges(graph, edges));
  }
  return cycles;
}

}  // namespace pcycle
