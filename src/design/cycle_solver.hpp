#pragma once

#include "colgen/solver.hpp"
#include "design/certifier.hpp"
#include "schemes/pcycle/scheme.hpp"

namespace pcycle {

/// The core, with a scheme of cycles for each block of a problem.
class CycleSolver : public Solver {
 public:
  CycleSolver(const Problem& problem, const Options& options, const Workers& workers,
              const Deadline& deadline, std::function<void()> on_change);

  /// Offers the cycles of another design for the same network.
  void start_from(const std::vector<Cycle>& cycles);

  /// The most copied first.
  [[nodiscard]] std::vector<Cycle> cycles() const;
  /// On the routes chosen. A demand appears once for each.
  [[nodiscard]] std::vector<Demand> demands() const;
  /// For each of the problem's failures of several links, its part of the worth of all needs at the latest
  /// prices.
  [[nodiscard]] std::vector<double> cost_shares(std::size_t failures) const;
  [[nodiscard]] Proof proof() const;

 private:
  const Network& network_;
  const Failures& failures_;
  /// The baselines take a solver's word for their pricing.
  bool certifies_;
  std::vector<std::pair<CycleScheme*, SearchState*>> blocks_;
};

void sort_by_copies(std::vector<Cycle>& cycles);

}  // namespace pcycle
