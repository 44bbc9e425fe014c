#include "colgen/generation.hpp"

#include "base/work.hpp"

namespace pcycle {
namespace {

constexpr int columns_from_pool = 16;
/// The share of the way from the master's duals to the centre at which pricing looks.
constexpr double pull = 0.7;
/// Smaller leftovers of the centre would make the prices dense, and dense prices make pricing slow.
constexpr double least_blended_price = 1e-3;
/// Rounds without progress before thorough pricing is tried, and before exact pricing.
constexpr int stalls_before_thorough = 2;
constexpr int stalls_before_exact = 3;
constexpr double least_progress = 1e-7;
/// A proof may take this much work, plus half of all work so far.
constexpr double least_proof_allowance = 3;

}  // namespace

bool solve_master(Master& master, SearchState& state) {
  const double before = master.work();
  const auto status = state.timesheet().time(Task::master, [&] { return master.solve(state.deadline()); });
  state.charge(master.work() - before);
  return status == lp::Simplex::Status::optimal;
}

int feed_master(Master& master, SearchState& state, Pool& pool, std::vector<ColumnPtr> found) {
  const Duals duals(state.scheme(), master.prices(), master.branching_duals());
  for (ColumnPtr& column : pool.best(duals, columns_from_pool, Master::least_profit))
    found.push_back(std::move(column));
  const int added = master.improve(found, duals);
  state.charge(pool.work() + work::pattern * duals.choices_valued() +
               work::demand * size_of(state.formulation().demands));
  return added;
}

ColumnGeneration::ColumnGeneration(SearchState& state, Pool& pool, Pricer& pricer, const Fractional& start,
                                   Prices centre)
    : state_(state),
      pool_(pool),
      pricer_(pricer),
      master_(state.scheme(), state.scheme().shortfall_penalties(pool), start),
      centre_(std::move(centre)) {
  solve_master(master_, state_);
  if (!centre_.empty())
    centre_estimate_ = pricer_.search({state_.scheme(), centre_}, start, Pricer::Level::usual).estimate;
}

/// Wentges smoothing: the master's duals swing widely, so pricing looks nearer the best prices so far.
Prices ColumnGeneration::smoothed(const Prices& prices) const {
  if (centre_.empty() || stalls_ > 0 || pricer_.reach().always_exact) return prices;
  Prices blend = prices;
  for (std::size_t row = 0; row < blend.size(); ++row) {
    blend[row] += pull * (centre_[row] - prices[row]);
    if (prices[row] == 0 && blend[row] < least_blended_price) blend[row] = 0;
  }
  return tidy_prices(state_.formulation(), blend);
}

std::optional<Priced> ColumnGeneration::prove(const Duals& duals, double markup) {
  // A proof that failed is tried again only with twice the allowance.
  const double allowance = least_proof_allowance + state_.work() / 2;
  if (allowance < 2 * failed_proof_work_) return std::nullopt;
  auto found = pricer_.prove(duals, markup, allowance);
  failed_proof_work_ = found ? 0 : allowance;
  return found;
}

void ColumnGeneration::prove_centre() {
  if (centre_.empty() || centre_proven_ || centre_estimate_ <= state_.bound()) return;
  const Duals duals(state_.scheme(), centre_);
  // Dinkelbach's iteration: each exact pricing finds the markup to be enough, or a column that needs more.
  constexpr double margin = 1 + 1e-9;
  while (!centre_proven_) {
    const auto found = prove(duals, duals.objective() / centre_estimate_ * margin);
    if (!found) return;
    centre_proven_ = found->estimate * margin >= centre_estimate_;
    centre_estimate_ = std::min(centre_estimate_, found->estimate);
  }
}

/// The longer the master has stalled, the harder it looks.
Priced ColumnGeneration::price(const Duals& duals) {
  if (auto proven = stalls_ >= stalls_before_exact ? prove(duals, 1) : std::nullopt)
    return std::move(*proven);
  const auto level = stalls_ >= stalls_before_thorough ? Pricer::Level::thorough : Pricer::Level::usual;
  return pricer_.search(duals, master_.fractional(), level);
}

void ColumnGeneration::move_centre(const Duals& duals, const Priced& found) {
  if ((!found.trusted && pricer_.reach().exact) || found.estimate <= centre_estimate_) return;
  centre_ = duals.prices();
  centre_estimate_ = found.estimate;
  centre_proven_ = false;
}

void ColumnGeneration::round(double tolerance) {
  const double before = master_.objective();
  const Prices prices = master_.prices();

  const Duals duals(state_.scheme(), smoothed(prices));
  Priced found = price(duals);
  move_centre(duals, found);
  if (before - centre_estimate_ <= tolerance * before) prove_centre();

  const int added = feed_master(master_, state_, pool_, std::move(found.columns));
  if (added > 0) solve_master(master_, state_);

  converged_ = added == 0 && found.surplus && duals.prices() == prices;
  stuck_ = converged_ || (added == 0 && stalls_ >= stalls_before_exact);
  stalls_ = before - master_.objective() > least_progress * before ? 0 : stalls_ + 1;
}

double ColumnGeneration::remaining_gap() const {
  const bool provable = pricer_.reach().exact && failed_proof_work_ == 0;
  return stuck_ ? 0
                : 1 - (provable ? state_.bound() : centre_estimate_) / std::max(master_.objective(), 1e-300);
}

}  // namespace pcycle
