#include "colgen/warm_up.hpp"

#include <cmath>

#include "colgen/tuning.hpp"

namespace pcycle {

bool is_large(const Formulation& formulation) {
  return formulation.need_count > tuning::needs_of_large_block;
}

WarmUp::WarmUp(SearchState& state, Pool& pool, Pricer& pricer, Centre& centre)
    : state_(state),
      pool_(pool),
      pricer_(pricer),
      centre_(centre),
      master_(state.scheme(), state.solution(), state.scheme().shortfall_penalties(pool)) {
  const double size = std::max(1.0, state.formulation().need_count / tuning::needs_of_large_block);
  rounds_ = static_cast<int>(std::min(tuning::most_rounds, tuning::usual_rounds * std::pow(size, 5)));
  state_.charge(master_.round());
  note_round();
}

void WarmUp::note_round() {
  values_.push_back(master_.value());
  const Prices prices = master_.prices();
  mean_prices_.resize(prices.size());
  const double weight = size_of(values_) < tuning::first_rounds ? 1 : tuning::newest_weight;
  for (std::size_t row = 0; row < prices.size(); ++row) {
    mean_prices_[row] += weight * (prices[row] - mean_prices_[row]);
    if (prices[row] == 0 && mean_prices_[row] < tuning::least_mean_price) mean_prices_[row] = 0;
  }
}

Duals WarmUp::mean_duals() const {
  return {state_.scheme(), tidy_prices(state_.formulation(), mean_prices_)};
}

/// Rounds take turns: the newest prices give the columns that the master lacks, and the mean ones those that
/// would spoil the centre.
void WarmUp::round() {
  const int rounds_before_preparation = 1 + rounds_ / tuning::rounds_to_preparation;
  if (size_of(values_) == rounds_before_preparation) state_.offer(master_.fractional());
  if (size_of(values_) >= rounds_before_preparation) centre_.prepare_proofs();
  const Fractional starts = master_.fractional();
  const Duals newest(state_.scheme(), master_.prices());
  const auto mean = values_.size() % 2 == 0 ? std::optional(mean_duals()) : std::nullopt;
  Priced found;
  double spent = 0;
  std::vector<ColumnPtr> recalled;
  const auto improve = [&] { spent = master_.round(); };
  state_.run_beside(Task::master, improve, [&] {
    recalled = pool_.best(newest, tuning::columns_from_pool, 0);
    found = mean ? pricer_.search(*mean, starts, Pricer::Level::usual)
                 : pricer_.search(newest, starts, Pricer::Level::quick);
  });
  state_.charge(spent);
  note_round();

  for (const ColumnPtr& column : found.columns) master_.add(column);
  if (mean && centre_.is_prepared()) centre_.consider(*mean, found);
  for (const ColumnPtr& column : recalled) master_.add(column);
  state_.charge(pool_.work());
}

void WarmUp::offer_prices() {
  const Duals mean = mean_duals();
  const Priced found = pricer_.search(mean, master_.fractional(), Pricer::Level::thorough);
  for (const ColumnPtr& column : found.columns) master_.add(column);
  centre_.consider(mean, found);
}

double WarmUp::drift() const {
  const auto [least, most] = std::minmax_element(values_.end() - 1 - size_of(values_) / 3, values_.end());
  return (*most - *least) / std::max(values_.back(), 1.0);
}

bool WarmUp::is_improving() const { return drift() > tuning::slow_drift; }

/// Whether the columns that are still lacking are few enough to leave to the simplex method.
bool WarmUp::is_priced_out(double tolerance) const {
  if (centre_.proofs_are_dear())
    return state_.bound() >= (1 - std::max(tuning::nearly_proven, 3 * tolerance)) * value();
  const bool simplex_is_quick = !is_large(state_.formulation()) && state_.formulation().is_plain();
  return pricer_.reach().exact && std::abs(value() - centre_.estimate()) <=
                                      (simplex_is_quick ? tuning::nearly_priced_out : tolerance) * value();
}

/// Whether further rounds would gain little.
bool WarmUp::has_stalled() const {
  if (size_of(values_) > std::min(2 * tuning::most_rounds, tuning::longest_overrun * rounds_)) return true;
  // The estimate says little without exact pricing, and the soft master knows no capacities or kept columns.
  const bool has_estimate = pricer_.reach().exact && state_.formulation().is_plain();
  const double least_drift = size_of(values_) > rounds_ ? tuning::slow_drift
                             : has_estimate             ? 0
                                                        : tuning::settled_drift;
  return !centre_.proofs_are_dear() && drift() <= least_drift;
}

bool WarmUp::has_settled(double tolerance) const {
  const bool may_end = size_of(values_) >= 2 * tuning::first_rounds &&
                       (centre_.is_prepared() || !is_large(state_.formulation()));
  return may_end && (is_priced_out(tolerance) || has_stalled());
}

}  // namespace pcycle
