#include "colgen/warm_up.hpp"

#include <cmath>

namespace pcycle {
namespace {

/// Up to this many needs, the simplex method is best started after `usual_rounds`. Its time then grows so
/// steeply that the rounds grow with the fifth power.
constexpr double needs_of_large_block = 600;
constexpr double usual_rounds = 80;
constexpr double most_rounds = 2000;
/// The rounds are divided by this to give those that come before exact pricing is prepared. That holds things
/// up, so a fair design comes first; a run that has no time for them has none for a proof either.
constexpr int rounds_to_preparation = 80;
/// Before this, the prices are too far off for their mean or their drift to say anything.
constexpr int first_rounds = 10;
/// Once the estimate is this near the value, few columns are lacking, and a quick simplex method finds them.
constexpr double nearly_priced_out = 0.01;
/// Over the last third of the rounds.
constexpr double settled_drift = 0.001;
/// While the value drifts faster, the rounds may grow by this factor.
constexpr double slow_drift = 0.005;
constexpr double longest_overrun = 8;

/// The weight of the newest prices in their mean.
constexpr double newest_weight = 0.3;
/// Smaller leftovers in the mean would make it dense, and dense prices make pricing slow.
constexpr double least_mean_price = 0.003;
constexpr int recalled_columns = 16;

}  // namespace

bool is_large(const Formulation& formulation) { return formulation.need_count > needs_of_large_block; }

WarmUp::WarmUp(SearchState& state, Pool& pool, Pricer& pricer, Centre& centre)
    : state_(state),
      pool_(pool),
      pricer_(pricer),
      centre_(centre),
      master_(state.scheme(), state.solution(), state.scheme().shortfall_penalties(pool)) {
  const double size = std::max(1.0, state.formulation().need_count / needs_of_large_block);
  rounds_ = static_cast<int>(std::min(most_rounds, usual_rounds * std::pow(size, 5)));
  state_.charge(master_.round());
  note_round();
}

void WarmUp::note_round() {
  values_.push_back(master_.value());
  const Prices prices = master_.prices();
  mean_prices_.resize(prices.size());
  const double weight = size_of(values_) < first_rounds ? 1 : newest_weight;
  for (std::size_t row = 0; row < prices.size(); ++row) {
    mean_prices_[row] += weight * (prices[row] - mean_prices_[row]);
    if (prices[row] == 0 && mean_prices_[row] < least_mean_price) mean_prices_[row] = 0;
  }
}

Duals WarmUp::mean_duals() const {
  return {state_.scheme(), tidy_prices(state_.formulation(), mean_prices_)};
}

/// Rounds take turns: the newest prices give the columns that the master lacks, and the mean ones those that
/// would spoil the centre.
void WarmUp::round() {
  const int rounds_before_preparation = 1 + rounds_ / rounds_to_preparation;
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
    recalled = pool_.best(newest, recalled_columns, 0);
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

bool WarmUp::is_improving() const { return drift() > slow_drift; }

/// Whether the columns that are still lacking are few enough to leave to the simplex method.
bool WarmUp::is_priced_out(double tolerance) const {
  // Where proofs are dear, the warm-up's smooth prices are what raises the bound.
  constexpr double small_gap = 0.005;
  if (centre_.proofs_are_dear()) return state_.bound() >= (1 - std::max(small_gap, 3 * tolerance)) * value();
  const bool simplex_is_quick = !is_large(state_.formulation()) && state_.formulation().is_plain();
  return pricer_.reach().exact && std::abs(value() - centre_.estimate()) <=
                                      (simplex_is_quick ? nearly_priced_out : tolerance) * value();
}

/// Whether further rounds would gain little.
bool WarmUp::has_stalled() const {
  if (size_of(values_) > std::min(2 * most_rounds, longest_overrun * rounds_)) return true;
  // The estimate says little without exact pricing, and the soft master knows no capacities or kept columns.
  const bool has_estimate = pricer_.reach().exact && state_.formulation().is_plain();
  const double least_drift = size_of(values_) > rounds_ ? slow_drift : has_estimate ? 0 : settled_drift;
  return !centre_.proofs_are_dear() && drift() <= least_drift;
}

bool WarmUp::has_settled(double tolerance) const {
  const bool may_end =
      size_of(values_) >= 2 * first_rounds && (centre_.is_prepared() || !is_large(state_.formulation()));
  return may_end && (is_priced_out(tolerance) || has_stalled());
}

}  // namespace pcycle
