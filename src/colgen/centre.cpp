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

}  // namespace

/// Farley's bound divides the whole objective by the greatest ratio of worth to cost.
double Centre::estimate_at(const Duals& duals, std::vector<ColumnPtr> columns, double least_markup) {
  for (ColumnPtr& column : pool_.best(duals, std::numeric_limits<int>::max(), 0))
    columns.push_back(std::move(column));
  state_.charge(pool_.work());
  return duals.objective() / greatest_ratio(duals, columns, least_markup);
}

void Centre::consider(const Duals& duals, const Priced& found) {
  // Prices that pricing was lucky to find no fault with would otherwise stay for good.
  if (duals_ && !proven_slack_ && pricer_.reach().proof_work > 0 && switched_on("centre revision"))
    estimate_ = std::min(estimate_, duals_->objective() / greatest_ratio(*duals_, found.columns, 1));
  if (!found.trusted && pricer_.reach().exact) return;
  if (estimate_ > state_.cost() * rounding_margin) estimate_ = 0;  // pricing had missed something
  if (duals.objective() <= estimate_) return;
  const double estimate =
      pricer_.reach().always_exact ? found.estimate : estimate_at(duals, found.columns, 1);
  if (estimate <= estimate_) return;
  duals_ = std::make_unique<Duals>(state_.scheme(), duals.prices());
  estimate_ = estimate;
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
    const bool may_retry = attempt < tuning::most_retries;
    if (found->estimate * markup * rounding_margin < duals.objective()) {
      estimate_ =
          std::min(estimate_, may_retry ? estimate_at(duals, found->columns, duals.objective() / estimate_)
                                        : found->estimate);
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
