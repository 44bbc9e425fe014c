#pragma once

#include <optional>
#include <vector>

#include "lp/model.hpp"
#include "schemes/pcycle/scheme.hpp"

namespace pcycle {

/// Pricing as Li and Fu do it: an integer program that picks the edges of a cycle and routes bypasses
/// along them, with the corrections in docs/model.md. Subtour constraints are added when a solution has
/// several cycles, and are kept for later calls.
class MipPricer {
 public:
  struct Result {
    /// Profitable cycles.
    std::vector<SimpleCycle> cycles;
    /// If the program was solved to the end: no cycle has a greater profit.
    std::optional<double> excess;
    double work = 0;
  };

  explicit MipPricer(const CycleScheme& scheme) : scheme_(scheme), block_(scheme.block()) {}

  /// Stops at the first profitable cycle unless `to_optimality`.
  Result price(const Duals& duals, bool to_optimality, const Deadline& deadline);

 private:
  /// If `inner` and `outer` are both on the cycle, it crosses the border of `inside` twice.
  struct Subtour {
    std::vector<VertexId> inside;
    VertexId inner;
    VertexId outer;
  };

  [[nodiscard]] lp::Model model(const CycleObjective& objective, const Prices& prices) const;
  void forbid(const std::vector<SimpleCycle>& cycles);

  const CycleScheme& scheme_;
  const Block& block_;
  std::vector<Subtour> subtours_;
};

}  // namespace pcycle
