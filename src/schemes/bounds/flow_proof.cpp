// Why a flow program's lengths give a bound. Give each window a *budget*: its cost, less its lengths in the
// loops' layers, plus the mean length of its two shortest loops. A cycle is one way to take each of its
// loops, so its budgets come to at most its cost. Let the failures' lengths of each window add up to its
// budget. Under one failure the arcs of a copy share no window, so in all failures together they are no
// longer than it costs. Every unit needs an arc that is at least as long as its shortest path. So a design
// costs at least those paths.

#include <cmath>
#include <numeric>

#include "base/work.hpp"
#include "schemes/bounds/flow_program.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

/// Tiny lengths are dropped, since a certificate could not hold them exactly enough.
double unless_tiny(double length) { return length < 1e-4 ? 0 : length; }

}  // namespace

/// The lengths in the loops' layers, and what follows from them.
struct FlowProgram::LoopLengths {
  std::vector<std::vector<double>> by_layer;
  std::vector<double> shortest;  ///< of each loop
  /// For each window, its lengths in all these layers, and what they take from its budget.
  std::vector<double> sums;
  std::vector<double> charges;
};

void FlowProgram::measure(LoopLengths& lengths, const Workers& workers) const {
  lengths.sums.assign(spare_.size(), 0);
  for (std::vector<double>& layer : lengths.by_layer) {
    for (std::size_t window = 0; window < layer.size(); ++window)
      lengths.sums[window] += layer[window] = unless_tiny(layer[window]);
  }
  lengths.shortest.resize(loops_.size());
  workers.run(size_of(loops_), [&](int loop) {
    const auto& layer = lengths.by_layer[loops_[loop].layers.front() - failure_count_];
    const double length = windows_.shortest(windows_.loops()[loop], layer).length;
    // No cycle takes a loop that has no path, so any length will do.
    lengths.shortest[loop] = std::isfinite(length) ? length : 2 * loops_[loop].base;
  });
  lengths.charges = lengths.sums;
  for (int window = 0; !loops_.empty() && window < size_of(spare_); ++window) {
    for (const int loop : windows_.all()[window].loops) lengths.charges[window] -= lengths.shortest[loop] / 2;
  }
}

/// Where a budget would be negative, it shortens the window. That may shorten loops too, so it is repeated.
FlowProgram::LoopLengths FlowProgram::loop_lengths(const Workers& workers) const {
  LoopLengths lengths;
  for (int layer = failure_count_; layer < size_of(causes_); ++layer) {
    const auto values = std::span(base_).subspan(row(layer, 0), spare_.size());
    lengths.by_layer.emplace_back(values.begin(), values.end());
  }
  measure(lengths, workers);
  for (int repair = 0; repair < tuning::loop_repairs; ++repair) {
    for (int window = 0; window < size_of(spare_); ++window) {
      const double lacking = lengths.charges[window] - cost_of(window);
      if (lacking <= 0) continue;
      for (std::vector<double>& layer : lengths.by_layer)
        layer[window] *= std::max(0.0, 1 - lacking / lengths.sums[window]);
    }
    measure(lengths, workers);
  }
  return lengths;
}

/// If a budget is still negative, all the loops' lengths are scaled down. That would not help a window that
/// is nearly free, so what it lacks is left as excess.
std::vector<double> FlowProgram::budgets(const Workers& workers, Proof& proof) const {
  constexpr double nearly_free = 0.01;
  const auto [by_layer, shortest, sums, charges] = loop_lengths(workers);
  double scale = 1;
  for (int window = 0; window < size_of(spare_); ++window) {
    if (cost_of(window) >= nearly_free && charges[window] > 0)
      scale = std::min(scale, cost_of(window) / charges[window]);
  }
  std::vector<double> budgets;
  std::vector<double> lacking(graph_.edges.size());
  for (int window = 0; window < size_of(spare_); ++window) {
    const double budget = cost_of(window) - scale * charges[window];
    budgets.push_back(std::max(budget, 0.0));
    double& most = lacking[windows_.all()[window].edge];
    most = std::max(most, -budget);
  }
  proof.excess = std::accumulate(lacking.begin(), lacking.end(), 0.0);
  for (int edge = 0; is_narrow_ && edge < size_of(loops_); ++edge) {
    if (shortest[edge] == 0) continue;
    Cut& cut =
        proof.cuts.emplace_back(Cut{{{edge, -scale * shortest[edge]}}, 0, causes_[failure_count_ + edge]});
    for (int along = 0; along < size_of(spare_); ++along) {
      if (by_layer[edge][along] > 0) cut.weights.emplace_back(along, scale * by_layer[edge][along]);
    }
  }
  return budgets;
}

FlowProgram::Proof FlowProgram::proof(const Workers& workers, const Deadline& deadline) const {
  // A search would take a window whose length is not a number for closed, and find too long a path.
  const auto is_sane = [](double length) { return length >= 0 && length < 1e30; };
  if (!std::all_of(base_.begin(), base_.end(), is_sane) ||
      !std::all_of(loops_.begin(), loops_.end(), [&](const Flow& loop) { return is_sane(loop.base); }))
    return {};
  Proof proof;
  std::vector<double> scales = budgets(workers, proof);
  for (int window = 0; window < size_of(spare_); ++window) {
    double sum = 0;
    for (int layer = 0; layer < failure_count_; ++layer) sum += base_[row(layer, window)];
    scales[window] = sum > 0 ? scales[window] / sum : 0;
  }
  const auto length = [&](int layer, int window) {
    return unless_tiny(scales[window] * base_[row(layer, window)]);
  };

  constexpr int batch = 64;
  std::vector<double> worths(flows_.size());
  std::vector<int> steps(flows_.size());
  workers.run((size_of(flows_) + batch - 1) / batch, [&](int part) {
    std::vector<double> lengths(spare_.size());
    for (int i = part * batch; i < std::min(size_of(flows_), (part + 1) * batch) && !deadline.passed(); ++i) {
      if (i == part * batch || flows_[i].layers != flows_[i - 1].layers) {
        std::fill(lengths.begin(), lengths.end(), 0);
        for (const int layer : flows_[i].layers) {
          for (int window = 0; window < size_of(spare_); ++window) lengths[window] += length(layer, window);
        }
      }
      const Windows::Path path = windows_.shortest(commodities_[i].way, lengths);
      worths[i] = path.length * static_cast<double>(commodities_[i].units);
      steps[i] = path.steps_searched;
    }
  });
  if (deadline.passed()) return {};
  std::vector<double> by_layer(failure_count_);
  for (std::size_t i = 0; i < flows_.size(); ++i) {
    proof.worth += worths[i];
    proof.work += work::subproblem / 2 + work::sparse_entry * steps[i];
    by_layer[flows_[i].layers.front()] += worths[i];
  }
  for (int layer = 0; is_narrow_ && layer < failure_count_; ++layer) {
    if (by_layer[layer] == 0) continue;
    Cut& cut = proof.cuts.emplace_back(Cut{{}, by_layer[layer], causes_[layer]});
    for (int edge = 0; edge < size_of(spare_); ++edge) {
      if (length(layer, edge) > 0) cut.weights.emplace_back(edge, length(layer, edge));
    }
  }
  return proof;
}

}  // namespace pcycle
