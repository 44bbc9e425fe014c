#pragma once

#include <unordered_map>

#include "colgen/duals.hpp"
#include "cycles/objective.hpp"
#include "schemes/pcycle/order.hpp"

namespace pcycle {

/// Copies of simple cycles in one block, each switched next to the failure: the rules `link`, `node` and
/// `node-single`, and ring covers. A column's key is the edges of its canonical cycle, and a choice is an
/// `Order`.
class CycleScheme : public Scheme {
 public:
  CycleScheme(Block block, Rule rule);

  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] const Graph& graph() const { return block_.graph; }
  [[nodiscard]] Rule rule() const { return rule_; }

  /// What cycles are worth at these duals.
  [[nodiscard]] CycleObjective objective_at(const Duals& duals) const;

  ColumnPtr column(const Key& key) override;
  std::unique_ptr<Pricer> pricer(SearchState& state, Pool& pool) override;
  std::vector<double> shortfall_penalties(Pool& pool) override;
  Solution complete(const Fractional& fractional, const Deadline& deadline) override;
  std::unique_ptr<Search> relaxation(SearchState& state) override;
  [[nodiscard]] Pattern best_pattern(int choice, const std::function<double(int)>& worth) const override;
  [[nodiscard]] std::optional<std::vector<Pattern>> all_patterns(int choice, int most) const override;
  [[nodiscard]] std::vector<BestRoute> best_routes(std::span<const double> prices) const override;
  [[nodiscard]] std::optional<std::vector<RoutePtr>> routes_within(std::span<const double> prices,
                                                                   double margin, int most) const override;

 private:
  [[nodiscard]] std::vector<Term> terms_at(const Prices& prices) const;
  void formulate_rows();
  ColumnPtr column_of(const SimpleCycle& cycle);
  int choice_of(const Order& order);

  Block block_;
  Rule rule_;
  tbb::concurrent_vector<Order> orders_;  ///< of each choice
  std::unordered_map<std::vector<int>, int, RangeHash> choice_ids_;
};

}  // namespace pcycle
