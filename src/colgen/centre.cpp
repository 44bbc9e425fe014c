#include "colgen/centre.hpp"

#include <cmath>

#include "base/ablation.hpp"
#include "colgen/schedule.hpp"
#include "colgen/tuning.hpp"
#include "colgen/warm_up.hpp"

namespace pcycle {
namespace {

constexpr double rounding_margin = 1 + 1e-9;

/// The greatest ratio of worth to cost among the columns, but no less than `least`.
double greatest_ratio(const Duals& duals, const std::vector<ColumnPtr>& columns, double least) {
  for (const ColumnPtr& column : columns) {
    if (column->cost > 0) least = std::max(least, 1 + duals.profit(*column) / column->cost);
  }
  return least;
}

/// Lowers the prices of the column's smallest needs by `excess` in all, which costs the objective least.
void lower_by(double excess, const Column& column, const Duals& duals, const Formulation& formulation,
              Prices& prices) {
  std::vector<Cover> covers = column.covers;
  for (const int choice : column.choices)
    for_each_need(duals.pattern(choice), [&](int need, int units) { covers.push_back({need, units}); });
  std::erase_if(covers,
                [&](Cover cover) { return cover.row >= formulation.need_count || prices[cover.row] == 0; });
  std::stable_sort(covers.begin(), covers.end(), [&](Cover a, Cover b) {
    return formulation.required[a.row] * b.units < formulation.required[b.row] * a.units;
  });
  for (const auto [row, units] : covers) {
    const double cut = std::clamp(excess / units, 0.0, prices[row]);
    prices[row] -= cut;
    excess -= cut * units;
  }
}

}  // namespace

/// Farley's bound divides the whole objective by the greatest ratio of worth to cost, and a cheap column with
/// a small profit can have a large one. So the most profitable column sets the markup, and the prices are
/// lowered until no other exceeds it.
Centre::Lowered Centre::lowered(const Duals& duals, std::vector<ColumnPtr> columns, double least_markup) {
  const Formulation& formulation = state_.formulation();
  for (ColumnPtr& column : pool_.best(duals, std::numeric_limits<int>::max(), 0))
    columns.push_back(std::move(column));
  state_.charge(pool_.work());
  std::erase_if(columns, [](const ColumnPtr& column) { return column->cost <= 0; });
  if (!formulation.tactics.lowers_prices || !switched_on("price lowering"))
    return {duals.prices(), duals.objective() / greatest_ratio(duals, columns, least_markup)};
  double best_profit = 0;
  double markup = 1;
  for (const ColumnPtr& column : columns) {
    const double profit = duals.profit(*column);
    if (profit > best_profit) markup = 1 + (best_profit = profit) / column->cost;
  }
  markup = std::max(markup, least_markup);
  const auto excess_at = [&](const Duals& at, const Column& column) {
    return at.profit(column) - (markup - 1) * column.cost;
  };
  std::erase_if(columns, [&](const ColumnPtr& column) { return excess_at(duals, *column) < 1e-7; });
  if (columns.empty()) return {duals.prices(), duals.objective() / markup};

  auto now = std::make_unique<Duals>(duals);
  for (const ColumnPtr& column : columns) {
    for (int attempt = 0; attempt < tuning::lowerings_a_column && excess_at(*now, *column) > 1e-9;
         ++attempt) {
      Prices prices = now->prices();
      lower_by(excess_at(*now, *column), *column, *now, formulation, prices);
      now = std::make_unique<Duals>(state_.scheme(), tidy_prices(formulation, std::move(prices)));
    }
  }
  const double before = duals.objective() / greatest_ratio(duals, columns, markup);
  const double after = now->objective() / greatest_ratio(*now, columns, markup);
  return after < before ? Lowered{duals.prices(), before} : Lowered{now->prices(), after};
}

void Centre::consider(const Duals& duals, const Priced& found) {
  // Prices that pricing was lucky to find no fault with would otherwise stay for good.
  if (duals_ && !proven_slack_ && pricer_.reach().proof_work > 0 && switched_on("centre revision"))
    estimate_ = std::min(estimate_, duals_->objective() / greatest_ratio(*duals_, found.columns, 1));
  if (!found.trusted && pricer_.reach().exact) return;
  if (estimate_ > state_.cost() * rounding_margin) estimate_ = 0;  // pricing had missed something
  if (duals.objective() <= estimate_) return;
  Lowered offer = pricer_.reach().always_exact ? Lowered{duals.prices(), found.estimate}
                                               : lowered(duals, found.columns, 1);
  if (offer.estimate <= estimate_) return;
  move_to(std::move(offer.prices));
  estimate_ = offer.estimate;
  proven_slack_.reset();
}

void Centre::prepare_proofs() {
  prepared_ = prepared_ || pricer_.prepare_proofs(tuning::least_proof_allowance + state_.work());
}

std::optional<Priced> Centre::price_exactly(const Duals& duals, double markup) {
  // A proof that failed is tried again only with twice the allowance.
  const double allowance = tuning::least_proof_allowance + state_.work() / 2;
  if (allowance < 2 * failed_work_) return std::nullopt;
  return price_within(allowance, duals, markup);
}

std::optional<Priced> Centre::price_within(double allowance, const Duals& duals, double markup) {
  std::optional<Priced> found;
  on_account(proof_work_, state_, [&] { found = pricer_.prove(duals, markup, allowance); });
  failed_work_ = found ? 0 : std::isfinite(allowance) ? allowance : state_.work();
  has_priced_exactly_ = has_priced_exactly_ || found;
  return found;
}

bool Centre::proofs_are_dear() const {
  return is_large(state_.formulation()) && pricer_.reach().proof_work > tuning::dear_proof &&
         switched_on("dear proofs");
}

bool Centre::can_afford_proof() const {
  const double next = pricer_.reach().proof_work;
  return !proofs_are_dear() || proof_work_ + next <= tuning::proof_share * (state_.work() + next);
}

/// Better prices are worth more than a second attempt at these, so there is one, at a markup that allows for
/// what pricing is likely to have missed. It may be higher if the gap that is asked for is met all the same.
void Centre::prove_once(Allowance allowance) {
  const double spare =
      estimate_ / (state_.cost() * (1 - tuning::slack_of_dear_proof * state_.settings().gap)) - 1;
  const double pricing_work = state_.work() - proof_work_;
  const double likely_missed =
      missed_ * std::pow(missed_after_.value_or(pricing_work) / pricing_work, tuning::convergence);
  const double slack = std::max(likely_missed, spare);
  if (estimate_ / (1 + slack) <= state_.bound()) return;
  const Duals& duals = *duals_;
  const double markup = duals.objective() / estimate_ * (1 + slack);
  const auto found = allowance == Allowance::time_left
                         ? price_within(std::numeric_limits<double>::infinity(), duals, markup)
                         : price_exactly(duals, markup);
  missed_after_ = pricing_work;
  if (!found) {
    missed_ = tuning::most_missed;  // a higher markup is easier to prove
    return;
  }
  missed_ = std::clamp(estimate_ / found->estimate - 1, tuning::least_share_missed * likely_missed,
                       tuning::most_missed);
  estimate_ = std::min(estimate_ / (1 + slack), found->estimate);
  proven_slack_ = 0;
}

void Centre::prove_last() {
  if (!proven_slack_) prove_once(Allowance::time_left);
}

/// Dinkelbach's iteration: each exact pricing finds the markup to be enough, or a column that needs more.
void Centre::prove(double slack) {
  if (proven_slack_ && *proven_slack_ <= 2 * slack) return;
  if (proofs_are_dear()) return prove_once(Allowance::share_of_work);
  for (int attempt = 0; estimate_ / (1 + slack) > state_.bound() && !proofs_are_dear(); ++attempt) {
    const Duals& duals = *duals_;
    const double markup = duals.objective() / estimate_ * (rounding_margin + slack);
    const auto found = price_exactly(duals, markup);
    if (!found) return;
    const bool may_retry = attempt < tuning::most_lowerings;
    if (found->estimate * markup * rounding_margin < duals.objective()) {
      Lowered next = may_retry ? lowered(duals, found->columns, duals.objective() / estimate_)
                               : Lowered{duals.prices(), found->estimate};
      move_to(std::move(next.prices));
      estimate_ = std::min(estimate_, next.estimate);
    } else if (may_retry && found->columns.empty() &&
               found->surplus.value_or(0) > (markup * tuning::blind_step - 1) * state_.cost()) {
      estimate_ /=
          tuning::blind_step;  // some column needs more, but the search had no room to remember which
    } else {
      estimate_ = std::min(estimate_, found->estimate);
      proven_slack_ = slack;
      return;
    }
  }
}

}  // namespace pcycle
