#include "schemes/arcs/arc_pricer.hpp"

#include <cmath>
#include <utility>

#include "base/work.hpp"
#include "problem/cycle_rows.hpp"
#include "schemes/arcs/climbing.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

bool may_have_few_cycles(const Graph& graph) {
  return graph.limit.is_limit() ||
         graph.edge_count() - graph.vertex_count() <= tuning::most_independent_cycles;
}

class ArcPricer : public Pricer {
 public:
  ArcPricer(ArcScheme& scheme, SearchState& state, Pool& pool)
      : scheme_(scheme), graph_(scheme.graph()), state_(state), pool_(pool), random_(state.settings().seed) {
    list_up_to(tuning::most_cycles_scanned_often);
  }

  bool prepare_proofs(double /*allowance*/) override {
    if (count_ == 0 && scheme_.is_whole()) list_up_to(scheme_.most_cycles_priced());
    return true;
  }

  [[nodiscard]] Reach reach() const override {
    const bool exact = count_ > 0 && scheme_.is_whole();
    return {.exact = exact, .always_exact = exact && are_few() && scheme_.is_always_exact()};
  }

  Priced search(const Duals& duals, const Fractional& starts, Level level) override {
    const Query query = query_at(duals);
    if (are_few()) return scan(query, reach().always_exact ? std::optional(1.0) : std::nullopt);
    std::vector<const Column*> from;
    for (const auto& copies : starts.columns) from.push_back(copies.column.get());
    if (from.empty()) {
      for (const auto& copies : state_.solution().columns) from.push_back(copies.column.get());
    }
    std::vector<Valued> found(from.empty() ? 0 : tuning::climbs);
    const std::uint64_t seed = random_.next();
    const int moves = tuning::climbing_moves.at(static_cast<int>(level));
    Effort preparing{random_};
    climber_.set_prices(duals.prices(), query.tolls, copy_bonus(duals), preparing);
    state_.charge(preparing.work);
    state_.timesheet().time(Task::heuristic_pricing, [&] {
      state_.settings().workers.run(size_of(found), [&](int run) {
        Effort effort{Random(Random::scramble(seed + run))};
        const Key& start = from[effort.random.below(size_of(from))]->key;
        auto [cycle, pattern, worth, band] = climber_.climb({cycle_of_edges(graph_, start)}, moves, effort);
        found[run] = {{worth, worth, effort.work, std::move(pattern)}, cycle.key(), cost_of(graph_, cycle)};
      });
    });
    Priced priced = adopt(query, found);
    priced.trusted = level != Level::quick;
    return priced;
  }

  std::optional<Priced> prove(const Duals& duals, double markup, double work_limit) override {
    if (!reach().exact) return std::nullopt;
    const Query query = query_at(duals);
    constexpr int tried = 50;
    double foreseen = 0;
    for (int i = 0; !are_few() && i < tried && foreseen <= work_limit; ++i)
      foreseen += value(query, sample_[i * sample_.size() / tried], markup).work * count_ / tried;
    if (foreseen > work_limit) return std::nullopt;
    Priced found = scan(query, markup);
    return found.surplus ? std::optional(std::move(found)) : std::nullopt;
  }

 private:
  struct Query {
    const Duals& duals;
    CycleEvaluator evaluate;
    std::vector<double> tolls;
  };
  /// A value, with the tolls paid.
  struct Valued : CycleValue {
    Key key;
    double cost = 0;

    [[nodiscard]] double profit() const { return found - cost; }
  };

  [[nodiscard]] bool are_few() const { return count_ > 0 && count_ <= tuning::most_cycles_scanned_often; }
  [[nodiscard]] Query query_at(const Duals& duals) const {
    return {duals, scheme_.evaluator(duals.prices()), edge_tolls(scheme_.block(), duals)};
  }

  void list_up_to(int most) {
    if (!may_have_few_cycles(graph_)) return;
    const bool listed = for_each_cycle(graph_, state_.deadline(), [&](const SimpleCycle& cycle) {
      if (++count_ <= tuning::most_cycles_scanned_often ||
          count_ % (1 + most / tuning::most_cycles_scanned_often) == 0)
        sample_.push_back(canonical(cycle));
      return count_ <= most;
    });
    state_.charge(work::sparse_entry * count_ * graph_.vertex_count());
    if (listed) return;
    count_ = 0;
    sample_ = {};
  }

  /// Without its key.
  [[nodiscard]] Valued value(const Query& query, const SimpleCycle& cycle,
                             std::optional<double> markup) const {
    const double cost = cost_of(graph_, cycle);
    double toll = -copy_bonus(query.duals);
    for (const EdgeId edge : cycle.edges) toll += query.tolls[edge];
    Valued valued{query.evaluate(IndexedCycle(graph_, cycle),
                                 markup ? std::optional(*markup * cost + toll) : std::nullopt),
                  {},
                  cost};
    valued.found -= toll;
    valued.most -= toll;
    return valued;
  }

  static void keep_most_profitable(std::vector<Valued>& cycles) {
    std::erase_if(cycles, [](const Valued& cycle) { return cycle.profit() <= 0; });
    std::ranges::stable_sort(cycles, std::greater(), &Valued::profit);
    cycles.resize(std::min(cycles.size(), tuning::columns_a_search));
  }

  Priced adopt(const Query& query, std::vector<Valued>& cycles) {
    double ratio = 1;
    for (const Valued& cycle : cycles) {
      state_.charge(cycle.work);
      if (cycle.cost > 0) ratio = std::max(ratio, cycle.found / cycle.cost);
    }
    Priced found{.columns = {}, .estimate = query.duals.objective() / ratio};
    keep_most_profitable(cycles);
    for (const Valued& cycle : cycles) {
      found.columns.push_back(pool_.add(cycle.key));
      if (!cycle.pattern.empty()) scheme_.remember(*found.columns.back(), cycle.pattern);
    }
    return found;
  }

  /// The duals' objective takes the kept columns at the best pattern found. This is what better ones could
  /// earn beyond that.
  [[nodiscard]] double kept_margin(const Query& query) const {
    double margin = 0;
    for (const auto& [column, copies] : scheme_.formulation().kept) {
      const double most = value(query, cycle_of_edges(graph_, column->key), 0).most - column->cost;
      margin += std::max(0.0, most - query.duals.profit(*column)) * static_cast<double>(copies);
    }
    return margin;
  }

  /// Shows all cycles, some thousands at a time. False if time ran out.
  bool for_each_batch(const std::function<void(std::span<const SimpleCycle>)>& visit) const {
    if (are_few()) {
      visit(sample_);
      return !state_.deadline().passed();
    }
    constexpr std::size_t batch_size = 8192;
    std::vector<SimpleCycle> batch(batch_size);
    std::size_t filled = 0;
    const bool listed = for_each_cycle(graph_, state_.deadline(), [&](const SimpleCycle& cycle) {
      batch[filled] = cycle;
      if (++filled == batch_size) visit(std::span(batch).first(std::exchange(filled, 0)));
      return true;
    });
    if (listed) visit(std::span(batch).first(filled));
    return listed && !state_.deadline().passed();
  }

  /// With a markup it is exact pricing.
  Priced scan(const Query& query, std::optional<double> markup) {
    double ratio = 1;
    double excess = 0;
    double excess_if_free = 0;
    double found_ratio = 1;
    std::vector<Valued> best;
    const auto value_all = [&](std::span<const SimpleCycle> batch) {
      constexpr int cycles_a_task = 16;
      std::vector<Valued> cycles(batch.size());
      state_.settings().workers.run_in_batches(size_of(batch), cycles_a_task, [&](int i) {
        if (!state_.deadline().passed()) cycles[i] = value(query, batch[i], markup);
      });
      for (std::size_t i = 0; i < cycles.size(); ++i) {
        Valued& cycle = cycles[i];
        state_.charge(std::exchange(cycle.work, 0));
        excess = std::max(excess, cycle.most - cycle.cost);
        if (cycle.cost > 0) ratio = std::max(ratio, cycle.most / cycle.cost);
        if (cycle.cost > 0) found_ratio = std::max(found_ratio, cycle.found / cycle.cost);
        if (cycle.cost == 0) excess_if_free = std::max(excess_if_free, cycle.most);
        if (cycle.profit() > 0) best.emplace_back(std::move(cycle)).key = canonical(batch[i]).key();
      }
      keep_most_profitable(best);
    };
    if (!state_.timesheet().time(markup ? Task::exact_pricing : Task::heuristic_pricing,
                                 [&] { return for_each_batch(value_all); }))
      return {};
    Priced found = adopt(query, best);
    found.estimate = query.duals.objective() / found_ratio;
    found.trusted = true;
    if (!markup) return found;
    const double margin = kept_margin(query);
    found.surplus = excess * state_.most_copies() + margin;
    if (!query.duals.is_branch())
      state_.raise_farley_bound(query.duals.prices(), query.duals.objective() - margin, ratio,
                                excess_if_free);
    return found;
  }

  ArcScheme& scheme_;
  const Graph& graph_;
  SearchState& state_;
  Pool& pool_;
  Random random_;
  Climber climber_{scheme_};
  /// Of all cycles; 0 if they are too many. The sample has them all if they are few.
  int count_ = 0;
  std::vector<SimpleCycle> sample_;
};

}  // namespace

bool can_list_cycles(const Graph& graph, int most, const Deadline& deadline) {
  int count = 0;
  return may_have_few_cycles(graph) &&
         for_each_cycle(graph, deadline, [&](const SimpleCycle& /*cycle*/) { return ++count <= most; });
}

std::unique_ptr<Pricer> arc_pricer(ArcScheme& scheme, SearchState& state, Pool& pool) {
  return std::make_unique<ArcPricer>(scheme, state, pool);
}

}  // namespace pcycle
