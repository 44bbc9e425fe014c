#include "colgen/integer/dive.hpp"

#include <cmath>
#include <map>

#include "base/ablation.hpp"
#include "base/work.hpp"
#include "colgen/generation.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {
namespace {

constexpr double nearly_whole = 1e-5;

double whole_part(double value) { return std::floor(value + nearly_whole); }
bool is_fractional(double value) { return value - whole_part(value) > nearly_whole; }

}  // namespace

int total_to_branch_on(const Formulation& formulation, std::span<const double> totals, Random& random) {
  std::pair<double, int> choice{0, -1};
  for (int total = 0; total < size_of(totals); ++total) {
    if (!is_fractional(totals[total])) continue;
    const int tier = size_of(formulation.tier_ends) - formulation.tier_of(total);
    choice = std::max(choice, {tier + std::abs(totals[total] - std::round(totals[total])) +
                                   tuning::branching_noise * random.unit(),
                               total});
  }
  return choice.second;
}

Dive::Dive(Master master, SearchState& state, Pool& pool, Pricer* pricer, Random& random)
    : master_(std::move(master)), state_(state), pool_(pool), pricer_(pricer), random_(random) {
  state_.charge(work::simplex(0, master_.variable_count()));
}

bool Dive::reoptimise() {
  solved_ = solve_master(master_, state_);
  const int needs = state_.formulation().need_count;
  for (bool renew = true; solved_ && master_.add_rounding_cuts(needs, renew); renew = false)
    solved_ = solve_master(master_, state_);
  // The gap that is asked for may be worth many links.
  const double harmless = std::max(tuning::negligible_rise,
                                   tuning::harmless_share_of_gap * state_.settings().gap * state_.cost());
  if (master_.objective() < priced_objective_ + harmless && !is_hopeless()) return solved_;
  bool fresh = false;
  const auto solve = [&] { return fresh ? solve_master(master_, state_) : solved_; };
  solved_ = generate_columns(tuning::pricing_rounds, solve, [&] {
    std::vector<ColumnPtr> found;
    if (pricer_ != nullptr)
      found = pricer_->search(master_.duals(), master_.fractional(), Pricer::Level::quick).columns;
    return fresh = feed_master(master_, state_, pool_, std::move(found)) > 0;
  });
  if (priced_objective_ < lp::infinity) priced_objective_ = master_.objective();
  solved_ = solved_ && !state_.deadline().passed();
  return solved_;
}

/// A solution that only equals the best is still welcome: it moves the search to new ground.
bool Dive::is_hopeless() const {
  return master_.objective() > std::min(state_.cost(), cutoff_) + nearly_whole;
}

void Dive::keep_most_of_solution(int freed) {
  std::vector<Solution::Copies> kept = state_.solution().columns;
  for (int i = 0; i < freed && !kept.empty(); ++i) {
    Units& count = kept[random_.below(size_of(kept))].count;
    count -= count > 0 ? 1 : 0;
  }
  const Duals duals(state_.scheme(), master_.prices());
  for (const auto& [column, count] : kept) {
    if (count > 0) raise_floor(master_.variable_of(column, duals), static_cast<double>(count));
  }
  reoptimise();
}

void Dive::round_totals(bool all_tiers, double work_limit) {
  const std::vector<int>& ends = state_.formulation().tier_ends;
  const int count = ends.rbegin()[all_tiers || ends.size() == 1 ? 0 : 1];
  const double until = state_.work() + work_limit;
  for (int step = 0; solved_ && !is_hopeless() && step < 2 * count && state_.work() < until; ++step) {
    const std::vector<double> totals = master_.totals();
    const int total = total_to_branch_on(state_.formulation(), std::span(totals).first(count), random_);
    if (total < 0) return;
    const lp::Row old = master_.total_bounds(total);
    const double before = master_.objective();
    const auto cost_within = [&](lp::Row bounds) {
      if (bounds.lower > bounds.upper) return lp::infinity;
      master_.bound_total(total, bounds);
      priced_objective_ = before;
      return reoptimise() ? master_.objective() : lp::infinity;
    };
    const lp::Row above{std::ceil(totals[total]), old.upper};
    const double up = cost_within(above);
    if (up > before + tuning::negligible_rise && cost_within({old.lower, std::floor(totals[total])}) > up)
      cost_within(above);
  }
}

std::optional<Dive::Branching> Dive::fractional_branching() {
  const std::vector<double> totals = master_.totals();
  const int total = total_to_branch_on(state_.formulation(), totals, random_);
  if (total >= 0) return Branching{total, nullptr, totals[total]};
  std::pair<double, int> choice{0, -1};
  for (int variable = 0; variable < master_.variable_count(); ++variable) {
    const double value = master_.value(variable);
    if (!master_.column(variable) || !is_fractional(value)) continue;
    choice =
        std::max(choice, {value - whole_part(value) + tuning::branching_noise * random_.unit(), variable});
  }
  if (choice.second < 0) return std::nullopt;
  return Branching{-1, master_.column(choice.second), master_.value(choice.second)};
}

/// Bounds the total or the column, and returns the bounds that it had.
lp::Row Dive::bound(const Branching& branching, lp::Row bounds) {
  const Duals duals(state_.scheme(), master_.prices());
  const int variable = branching.column ? master_.variable_of(branching.column, duals) : -1;
  const lp::Row old = branching.column ? master_.bounds(variable) : master_.total_bounds(branching.total);
  branching.column ? master_.bound(variable, bounds) : master_.bound_total(branching.total, bounds);
  return old;
}

void Dive::descend(double until, int depth) {
  const std::optional<Branching> branching = fractional_branching();
  if (!branching || depth == tuning::deepest_branch)
    return Dive(master_, state_, pool_, pricer_, random_).finish(0);
  const lp::Row old = bound(*branching, {0, lp::infinity});
  for (const lp::Row side :
       {lp::Row{std::ceil(branching->value), old.upper}, lp::Row{old.lower, std::floor(branching->value)}}) {
    if (side.lower > side.upper || state_.work() > until || state_.cost() <= cutoff_ ||
        state_.deadline().passed())
      continue;
    bound(*branching, side);
    if (reoptimise() && !is_hopeless()) descend(until, depth + 1);
  }
  bound(*branching, old);
}

void Dive::backtrack(double work_limit) {
  // A tight cutoff prunes early, while a wrong turn is still cheap to undo.
  const double good_enough = state_.bound() * (1 + state_.settings().gap);
  const double aim = good_enough + (state_.cost() - good_enough) * std::pow(random_.unit(), 3);
  const double step = state_.formulation().cost_step;
  cutoff_ = step > 0 ? std::min(std::floor(aim / step + nearly_whole) * step, state_.cost() - step) : aim;
  priced_objective_ = lp::infinity;
  if (solved_ && !is_hopeless()) descend(state_.work() + work_limit, 0);
}

void Dive::raise_floor(int variable, double copies) {
  master_.bound(variable, {std::max(master_.bounds(variable).lower, copies), lp::infinity});
}

/// Notes the failures that have too many fractional swaps to leave until the columns are whole.
void Dive::note_early_failures() {
  const int most_swaps = state_.formulation().tactics.most_swaps_rounded_last;
  std::map<int, int> counts;
  for (int variable = 0; variable < master_.variable_count(); ++variable) {
    const int failure = master_.swap_failure(variable);
    if (failure >= 0 && is_fractional(master_.value(variable)) && ++counts[failure] > most_swaps &&
        switched_on("hub rounding"))
      early_failures_.insert(failure);
  }
}

/// Rounds up a batch of columns, and of the early failures' swaps. Returns whether any was fractional.
bool Dive::round_up_columns(double noise) {
  note_early_failures();
  std::vector<std::pair<double, int>> fractional;
  double dearest = tuning::negligible_rise;
  for (const auto& copies : state_.solution().columns) dearest = std::max(dearest, copies.column->cost);
  double open = 0;
  for (int variable = 0; variable < master_.variable_count(); ++variable) {
    const ColumnPtr& column = master_.column(variable);
    if (!column && !early_failures_.contains(master_.swap_failure(variable))) continue;
    const double value = master_.value(variable);
    raise_floor(variable, whole_part(value));
    if (!is_fractional(value)) continue;
    open += value - whole_part(value);
    const double lead = tuning::head_start * (column ? column->cost / dearest : 1);
    fractional.emplace_back(value - whole_part(value) + lead + noise * random_.unit(), variable);
  }
  // Only the last copies decide the loss, so the first are rounded in batches.
  std::sort(fractional.begin(), fractional.end(), std::greater());
  const double batch =
      open * (early_failures_.empty() ? tuning::batch_share : tuning::batch_share_with_swaps);
  fractional.resize(std::min<std::size_t>(fractional.size(), 1 + static_cast<std::size_t>(batch)));
  for (const auto& [score, variable] : fractional) raise_floor(variable, std::ceil(master_.value(variable)));
  return !fractional.empty();
}

/// Failures are independent, so each has a swap rounded at once.
bool Dive::round_up_swaps() {
  std::set<int> served;
  for (int variable = 0; variable < master_.variable_count(); ++variable) {
    const int failure = master_.swap_failure(variable);
    if (failure < 0 || !is_fractional(master_.value(variable)) || !served.insert(failure).second) continue;
    raise_floor(variable, std::ceil(master_.value(variable)));
  }
  return !served.empty();
}

/// Those nearest to whole go first. Rounding one of a demand's routes up never takes more units than it has.
bool Dive::round_detours() {
  std::vector<std::pair<double, int>> fractional;
  for (int variable = 0; variable < master_.variable_count(); ++variable) {
    const double value = master_.value(variable);
    if (master_.route(variable) && is_fractional(value))
      fractional.emplace_back(std::abs(value - std::round(value)), variable);
  }
  std::sort(fractional.begin(), fractional.end());
  fractional.resize(std::min<std::size_t>(
      fractional.size(), 1 + static_cast<std::size_t>(size_of(fractional) * tuning::batch_share)));
  std::set<int> demands;
  for (const auto& [distance, variable] : fractional) {
    if (!demands.insert(master_.route(variable)->demand).second) continue;
    const double nearest = std::round(master_.value(variable));
    const lp::Row old = master_.bounds(variable);
    master_.bound(variable, nearest > master_.value(variable) ? lp::Row{nearest, old.upper}
                                                              : lp::Row{old.lower, nearest});
  }
  return !fractional.empty();
}

/// Removes the upper bounds on totals, so that rounding a column up is always feasible.
void Dive::lift_ceilings() {
  for (int total = 0; total < state_.formulation().total_count(); ++total) {
    const lp::Row bounds = master_.total_bounds(total);
    if (bounds.upper < lp::infinity) master_.bound_total(total, {bounds.lower, lp::infinity});
  }
}

void Dive::round_totals_up() {
  lift_ceilings();
  cutoff_ = state_.cost() - std::max(state_.formulation().cost_step, 2 * nearly_whole);
  for (reoptimise(); solved_ && !is_hopeless() && !state_.within_gap(); reoptimise()) {
    const std::vector<double> totals = master_.totals();
    std::pair<double, int> highest{0, -1};
    for (int total = 0; total < size_of(totals); ++total) {
      if (is_fractional(totals[total]))
        highest = std::max(
            highest,
            {totals[total] - whole_part(totals[total]) + tuning::dive_noise * random_.unit(), total});
    }
    if (highest.second >= 0) {
      master_.bound_total(highest.second, {std::ceil(totals[highest.second]), lp::infinity});
    } else if (state_.offer(master_.fractional()) <= master_.objective() + nearly_whole ||
               !round_up_columns(tuning::dive_noise)) {
      return;
    }
  }
}

void Dive::finish(double noise) {
  lift_ceilings();
  Fractional latest;
  while (solved_ && !is_hopeless()) {
    latest = master_.fractional();
    if (!round_up_columns(noise)) {
      const bool patterns_fit = state_.offer(latest) <= master_.objective() + nearly_whole;
      if (patterns_fit || !(round_detours() || round_up_swaps())) return;
    }
    reoptimise();
  }
  if (!latest.columns.empty() || !latest.detours.empty()) state_.offer(latest);
}

}  // namespace pcycle
