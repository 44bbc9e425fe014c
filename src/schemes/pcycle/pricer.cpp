#include "schemes/pcycle/pricer.hpp"

#include <cmath>
#include <utility>

#include "base/ablation.hpp"
#include "base/invariant.hpp"
#include "base/work.hpp"
#include "cycles/frontier/survey.hpp"
#include "cycles/frontier/term_automaton.hpp"
#include "cycles/listing.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

/// A node with more neighbours in its needs than a frontier search can keep in order.
bool has_hub(const Block& block) {
  return std::any_of(block.needs.through.begin(), block.needs.through.end(),
                     [&](const std::vector<int>& needs) {
                       std::vector<int> ends;
                       for (const int need : needs)
                         ends.insert(ends.end(), {block.needs[need].a, block.needs[need].b});
                       sort_unique(ends);
                       return size_of(ends) >= TermAutomaton::most_members;
                     });
}

}  // namespace

CyclePricer::CyclePricer(CycleScheme& scheme, SearchState& state, Pool& pool)
    : scheme_(scheme),
      graph_(scheme.graph()),
      state_(state),
      pool_(pool),
      random_(state.settings().seed),
      has_hub_(has_hub(scheme.block())) {
  if (graph_.candidates) count_cycles();  // no other search keeps to them
}

/// Counts and keeps the cycles if they are few. Returns whether it holds them all.
bool CyclePricer::count_cycles() {
  const bool limited = graph_.limit.is_limit();
  if (limited || has_hub_ || graph_.edge_count() - graph_.vertex_count() < tuning::most_independent_cycles) {
    int most_held = limited || has_hub_ ? tuning::most_cycles_held_at_need : tuning::most_cycles_held;
    if (graph_.candidates) most_held = size_of(*graph_.candidates);
    int count = 0;
    const bool counted = for_each_cycle(graph_, state_.deadline(), [&](const SimpleCycle& cycle) {
      if (++count <= most_held) all_cycles_.push_back(canonical(cycle));
      return count <= std::max(most_held, limited ? tuning::most_short_cycles_counted : 0);
    });
    if (limited) state_.charge(work::visit * count * graph_.vertex_count());
    if (counted) cycle_count_ = count;
    holds_all_cycles_ = counted && count <= most_held;
  }
  if (!holds_all_cycles_) all_cycles_.clear();
  return holds_all_cycles_;
}

bool CyclePricer::prepare_proofs(double allowance) {
  const Workers& workers = state_.settings().workers;
  if (!order_) {
    if (holds_all_cycles_ || count_cycles()) return true;
    order_ =
        timed(true, [&] { return find_vertex_order(graph_, Diagram::widest, workers, state_.deadline()); });
    state_.charge(order_->work);
  }
  constexpr double error_of_estimate = 2;
  if (order_->width > Diagram::widest || order_->arcs > error_of_estimate * tuning::most_diagram_arcs)
    return true;
  if (work::subproblem * order_->arcs > allowance) return false;
  diagram_ = timed(true, [&] {
    return build_diagram(graph_, *order_, tuning::most_diagram_arcs, workers, state_.deadline());
  });
  state_.charge(work::subproblem * (diagram_ ? diagram_->arc_count : tuning::most_diagram_arcs));
  if (!diagram_) return true;
  cycle_count_ = std::min(cycle_count_, diagram_->cycle_count);
  proof_work_ = work::proof(diagram_->arc_count, 2.0 * graph_.edge_count() / graph_.vertex_count());
  survey_work_ = survey_work(*diagram_);
  return true;
}

Pricer::Reach CyclePricer::reach() const {
  const bool listing = cycle_count_ <= tuning::most_cycles_walked;
  return {
      .exact = diagram_ || holds_all_cycles_,
      .always_exact = holds_all_cycles_,
      .listing = listing,
      .listing_work = holds_all_cycles_ || !listing ? 0 : work::visit * cycle_count_ * graph_.vertex_count(),
      .proof_work = proof_work_};
}

/// Puts cycles in the pool. An `excess` is a proof, and raises the bound: no cycle at all may be worth more
/// than `markup`, which is at least 1, times its cost plus that.
Priced CyclePricer::adopt(const Query& query, const std::vector<SimpleCycle>& cycles,
                          std::optional<double> excess, double markup) {
  Priced found;
  double ratio = 1;
  CycleObjective::Scratch scratch;
  for (const SimpleCycle& cycle : cycles) {
    const double cost = found.columns.emplace_back(pool_.add(cycle.key()))->cost;
    if (cost > 0) ratio = std::max(ratio, query.objective.worth(cycle, scratch) / cost);
  }
  found.estimate = query.duals.objective() / ratio;
  if (!excess) return found;
  found.trusted = true;
  ensure(markup >= 1, "a markup is at least 1");
  found.surplus = std::max(*excess, 0.0) * state_.most_copies() + (markup - 1) * state_.cost();
  if (!query.duals.is_branch())
    state_.raise_farley_bound(query.duals.prices(), query.duals.objective(), markup, *excess);
  return found;
}

Priced CyclePricer::search_diagram(const Query& query, const FrontierOptions& options) {
  const FrontierResult result = timed(options.width == FrontierOptions().width, [&] {
    return search_frontier(diagram_.value(), query.objective, options, state_.settings().workers,
                           state_.deadline());
  });
  state_.charge(result.work);
  if (options.width != FrontierOptions().width) {
    diagram_work_ += result.work;
  } else if (result.full_work > 0) {
    proof_work_ = result.full_work;
  }
  return conclude(query, result, options.markup);
}

Priced CyclePricer::conclude(const Query& query, const FrontierResult& result, double markup) {
  Priced found = adopt(query, result.cycles, result.excess, markup);
  if (std::isfinite(result.ratio) && !query.duals.is_branch())
    state_.raise_farley_bound(query.duals.prices(), query.duals.objective(), result.ratio, 0);
  found.trusted = found.trusted || !result.cycles.empty();
  return found;
}

bool CyclePricer::survey_is_due() const {
  return diagram_ && diagram_work_ <= tuning::survey_share * state_.work();
}

Priced CyclePricer::survey(const Duals& duals, const Fractional& starts, const Meanwhile& meanwhile) {
  const Query query = query_at(duals);
  std::vector<Key> parents;
  while (!starts.columns.empty() && size_of(parents) < most_parents)
    parents.push_back(any_of(starts.columns).column->key);
  const std::uint64_t seed = random_.next();
  FrontierResult result;
  const auto search = [&] {
    result = survey_diagram(diagram_.value(), query.objective, parents, seed, state_.settings().workers,
                            state_.deadline());
  };
  state_.run_beside(Task::heuristic_pricing, search, [&] { meanwhile(survey_work_); });
  state_.charge(result.work);
  diagram_work_ += result.work;
  survey_work_ = (survey_work_ + result.work) / 2;
  Priced found = conclude(query, result, 1);
  surveyed_ = found.columns;
  std::erase_if(surveyed_, [&](const ColumnPtr& column) { return duals.profit(*column) <= 0; });
  return found;
}

Priced CyclePricer::scan_all(const Query& query) {
  const Scan scan =
      timed(true, [&] { return scan_cycles(query.objective, all_cycles_, state_.settings().workers); });
  state_.charge(scan.work);
  if (!query.duals.is_branch())
    state_.raise_farley_bound(query.duals.prices(), query.duals.objective(), scan.ratio, scan.excess_if_free);
  return adopt(query, scan.cycles, scan.excess);
}

std::optional<Priced> CyclePricer::walk_all(const Query& query) {
  constexpr int cycles_wanted = 32;
  if (!reach().listing) return std::nullopt;
  const auto listing =
      timed(true, [&] { return list_cycles(query.objective, 0, cycles_wanted, state_.deadline()); });
  if (!listing) return std::nullopt;
  state_.charge(listing->work);
  return adopt(query, listing->cycles, listing->cycles.empty() ? 0 : -listing->reduced_costs.front());
}

/// A third of the runs start from the `fresh` columns, if there are any.
Priced CyclePricer::anneal(const Query& query, const Fractional& starts, const std::vector<ColumnPtr>& fresh,
                           Level level) {
  const auto& incumbent = state_.solution().columns;
  if (starts.columns.empty() && incumbent.empty()) return adopt(query, {});
  const int needs = scheme_.formulation().need_count;
  const int runs = level == Level::quick ? std::clamp(needs / tuning::needs_a_quick_run,
                                                      tuning::fewest_quick_runs, tuning::most_quick_runs)
                                         : std::clamp(size_of(starts.columns) / tuning::starts_a_run,
                                                      tuning::fewest_usual_runs, tuning::most_usual_runs);
  std::vector<SimpleCycle> cycles;
  for (int run = 0; run < runs; ++run) {
    const ColumnPtr& held = starts.columns.empty() ? any_of(incumbent).column : any_of(starts.columns).column;
    cycles.push_back(cycle_of_edges(graph_, (!fresh.empty() && run % 3 == 0 ? any_of(fresh) : held)->key));
  }
  const int moves = std::clamp(needs / tuning::needs_a_move, tuning::fewest_moves, tuning::most_moves);
  const Annealing::Result result = timed(false, [&] {
    if (!annealing_) annealing_.emplace(graph_);
    return annealing_->run(query.objective, cycles, moves, random_.next(), state_.settings().workers);
  });
  state_.charge(result.work);
  return adopt(query, result.cycles);
}

Priced CyclePricer::search(const Duals& duals, const Fractional& starts, Level level) {
  const Query query = query_at(duals);
  if (holds_all_cycles_ &&
      (level != Level::quick || cycle_count_ <= tuning::most_cycles_held || graph_.candidates))
    return scan_all(query);
  Priced found{.columns = {}, .estimate = duals.objective()};
  if (diagram_ && level == Level::thorough && switched_on("thorough frontier search"))
    found = search_diagram(query, {.width = thorough_width(*diagram_)});
  for (ColumnPtr& column : std::exchange(surveyed_, {})) found.columns.push_back(std::move(column));
  const Priced annealed = anneal(query, starts, found.columns, level);
  found.columns.insert(found.columns.end(), annealed.columns.begin(), annealed.columns.end());
  found.estimate = std::min(found.estimate, annealed.estimate);
  found.trusted = found.trusted || (has_hub_ && level != Level::quick);  // there may be no better search
  return found;
}

std::optional<Priced> CyclePricer::prove(const Duals& duals, double markup, double work_limit) {
  const Query query = query_at(duals);
  if (holds_all_cycles_) return scan_all(query);
  if (!diagram_) return walk_all(query);
  if (reach().listing && std::isfinite(work_limit))
    work_limit = std::min(work_limit, 2 * reach().listing_work);
  const double credit = std::isfinite(work_limit)
                            ? std::min(tuning::most_credit, tuning::credit_a_markup * (markup - 1))
                            : tuning::most_credit;
  Priced found = search_diagram(
      query,
      {.markup = markup, .work_limit = work_limit, .crowd = tuning::crowded_layer, .most_credit = credit});
  if (found.surplus) return found;
  return walk_all(query);  // a hub of very high degree defeats the frontier search even where cycles are few
}

std::optional<ColumnList> CyclePricer::list(const Duals& duals, double limit, int most) {
  auto listing =
      timed(true, [&] { return list_cycles(scheme_.objective_at(duals), limit, most, state_.deadline()); });
  if (!listing) return std::nullopt;
  state_.charge(listing->work);
  ColumnList list{{}, std::move(listing->reduced_costs), listing->rest};
  for (const SimpleCycle& cycle : listing->cycles) list.keys.push_back(cycle.key());
  return list;
}

}  // namespace pcycle
