#pragma once

#include <variant>

#include "colgen/solver.hpp"
#include "design/certifier.hpp"

namespace pcycle {

class ArcScheme;
class CycleScheme;
class SharedScheme;
class WalkScheme;

/// The core, with the scheme that a problem's rule asks for on each of its parts. It refers to the problem.
class SchemeSolver : public Solver {
 public:
  SchemeSolver(const Problem& problem, const Options& options, const Workers& workers,
               const Deadline& deadline, std::function<void()> on_change);

  /// Offers another solution for the same network.
  void start_from(const std::vector<Structure>& structures);

  /// Cycles come with the most copied first, and without their reroutes for single links.
  [[nodiscard]] std::vector<Structure> structures() const;
  /// On the routes chosen. A demand appears once for each.
  [[nodiscard]] std::vector<Demand> demands() const;
  /// The demands that the scheme, and not the problem, has found to be without a backup.
  [[nodiscard]] const std::vector<UnprotectedDemand>& given_up() const { return given_up_; }
  /// For each listed failure, its part of the worth of all needs at the latest prices.
  [[nodiscard]] std::vector<double> cost_shares() const;
  [[nodiscard]] Proof proof() const;

 private:
  using AnyScheme = std::variant<CycleScheme*, ArcScheme*, WalkScheme*, SharedScheme*>;

  template <class Made>
  void add(std::unique_ptr<Made> scheme, const SearchFactory& make_search);
  void add_block(Block block, Method method);

  const Problem& problem_;
  bool certifies_;
  std::vector<std::pair<AnyScheme, SearchState*>> schemes_;
  std::vector<UnprotectedDemand> given_up_;
};

void sort_by_copies(std::vector<Structure>& cycles);

}  // namespace pcycle
