#pragma once

#include <span>
#include <vector>

#include "cycles/frontier/labels.hpp"
#include "cycles/frontier/layer_edges.hpp"
#include "cycles/frontier/leads.hpp"

namespace pcycle {

/// Chooses the labels of one state of the diagram. They all have the same completions, so a candidate is
/// dropped if it trails a kept label by more than it can gain on it, summed over the open terms. If it
/// trails by a little less, the label is credited with the difference. Each thread
/// needs a sieve of its own.
class Sieve {
 public:
  /// What holds for a whole layer.
  struct Setting {
    int layer;
    const LayerEdges& edges;
    std::span<const OpenTerm> terms;
    /// The most labels kept.
    int width;
    /// A label may be credited with this much that it has not earned, so that it can stand for a candidate.
    double credit;
    /// Whether the search is known to be a heuristic.
    bool has_overflowed;
    const Deadline& deadline;
  };

  /// Appends the labels to `kept`, the most promising first. False if some candidate may be neither kept nor
  /// stood for.
  bool sift(const Setting& setting, int state, const Labels& candidates, Labels& kept);

  /// The work done since the last call.
  double take_work() { return std::exchange(work_, 0) + leads_.take_work(); }

 private:
  /// A candidate is compared with this many kept labels at once, in single precision.
  static constexpr int lanes = 8;
  using Lanes = std::array<float, lanes>;

  struct Ranked {
    double rank;
    std::uint32_t candidate;
  };

  void rank(const Setting& setting, const Labels& candidates);
  void keep(std::uint32_t candidate, const Label& label);
  bool absorb(const Setting& setting, std::uint32_t candidate, const Label& label, std::span<Label> kept);

  Leads leads_;
  std::vector<Ranked> ranking_;
  std::vector<std::uint32_t> keepers_;  ///< the candidates that are kept
  /// For each `lanes` of those: their profits, then the lead of each of the `Leads`' rows on them.
  std::vector<Lanes> table_;
  double work_ = 0;
};

}  // namespace pcycle
