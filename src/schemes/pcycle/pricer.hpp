#pragma once

#include <optional>
#include <vector>

#include "colgen/pricer.hpp"
#include "cycles/annealing.hpp"
#include "cycles/frontier/search.hpp"
#include "schemes/pcycle/scheme.hpp"

namespace pcycle {

/// Chooses among the searches for cycles. The quick and the usual search anneal, a survey is a narrow
/// frontier search on a part of the diagram, and a thorough search adds one on the whole diagram.
class CyclePricer : public Pricer {
 public:
  CyclePricer(CycleScheme& scheme, SearchState& state, Pool& pool);

  /// Lists all cycles if they are few, or else builds the diagram, if the block is narrow enough.
  bool prepare_proofs(double allowance) override;
  [[nodiscard]] Reach reach() const override;
  Priced search(const Duals& duals, const Fractional& starts, Level level) override;
  Priced survey(const Duals& duals, const Fractional& starts, const Meanwhile& meanwhile) override;
  [[nodiscard]] bool survey_is_due() const override;
  std::optional<Priced> prove(const Duals& duals, double markup, double work_limit) override;
  std::optional<ColumnList> list(const Duals& duals, double limit, int most) override;

 private:
  /// The duals, and what cycles are worth at them.
  struct Query {
    const Duals& duals;
    CycleObjective objective;
  };

  [[nodiscard]] Query query_at(const Duals& duals) const { return {duals, scheme_.objective_at(duals)}; }
  bool count_cycles();
  Priced search_diagram(const Query& query, const FrontierOptions& options);
  Priced conclude(const Query& query, const FrontierResult& result, double markup);
  Priced scan_all(const Query& query);
  std::optional<Priced> walk_all(const Query& query);
  Priced anneal(const Query& query, const Fractional& starts, const std::vector<ColumnPtr>& fresh,
                Level level);
  Priced adopt(const Query& query, const std::vector<SimpleCycle>& cycles, std::optional<double> excess = {},
               double markup = 1);

  template <class Item>
  const Item& any_of(const std::vector<Item>& items) {
    return items[random_.below(size_of(items))];
  }

  template <class Action>
  auto timed(bool exact, const Action& action) {
    return state_.timesheet().time(exact ? Task::exact_pricing : Task::heuristic_pricing, action);
  }

  CycleScheme& scheme_;
  const Graph& graph_;
  SearchState& state_;
  Pool& pool_;
  Random random_;
  bool has_hub_;
  std::optional<Annealing> annealing_;
  std::optional<VertexOrder> order_;
  std::optional<Diagram> diagram_;
  std::vector<SimpleCycle> all_cycles_;
  bool holds_all_cycles_ = false;
  double cycle_count_ = std::numeric_limits<double>::infinity();  ///< or somewhat fewer
  double diagram_work_ = 0;
  double survey_work_ = 0;           ///< of one, lately
  std::vector<ColumnPtr> surveyed_;  ///< for the next search to return, and to start from
  double proof_work_ = 0;
};

}  // namespace pcycle
