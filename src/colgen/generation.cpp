#include "colgen/generation.hpp"

#include "base/work.hpp"

namespace pcycle {
namespace {

constexpr int cycles_from_pool = 16;
/// The share of the way from the master's duals to the centre at which pricing looks.
constexpr double pull = 0.7;
/// Smaller leftovers of the centre would make the prices dense, and dense prices make pricing slow.
constexpr double least_blended_price = 1e-3;
/// Rounds without progress before a wider frontier search is tried, and before an exact one.
constexpr int stalls_before_thorough = 2;
constexpr int stalls_before_exact = 3;
/// A proof may take this much work, plus half of all work so far.
constexpr double least_proof_allowance = 3;

}  // namespace

std::vector<double> shortfall_penalties(const Block& block, Pool& pool) {
  std::vector<double> penalties;
  for (int need = 0; need < block.need_count(); ++need) {
    double dearest = 0;
    if (block.is_protectable(need)) {
      const CandidatePtr cycle = pool.add(short_cycle_for(block, need));
      dearest = cycle->cost;
      for (const auto [row, units] : cycle->covers) dearest += units < 0 ? block.overflow_price : 0;
    }
    penalties.push_back(2 * dearest + 1);
  }
  penalties.resize(block.row_count(), block.overflow_price);
  return penalties;
}

bool solve_master(Master& master, SearchState& state) {
  const double before = master.work();
  const bool optimal = master.solve(state.deadline()) == lp::Simplex::Status::optimal;
  state.charge(master.work() - before);
  return optimal;
}

int feed_master(Master& master, SearchState& state, Pool& pool, std::vector<CandidatePtr> found) {
  Duals appraisal(state.catalogue(), master.prices(), master.branching_duals());
  for (CandidatePtr& candidate : pool.best(appraisal, cycles_from_pool, Master::least_profit))
    found.push_back(std::move(candidate));
  const int added = master.improve(found, appraisal);
  state.charge(pool.work() + work::pattern * appraisal.orders_valued() +
               work::flow * size_of(state.block().flows));
  return added;
}

ColumnGeneration::ColumnGeneration(SearchState& state, Pool& pool, Pricer& pricer, const Fractional& start,
                                   Prices centre)
    : state_(state),
      pool_(pool),
      pricer_(pricer),
      master_(state.catalogue(), shortfall_penalties(state.block(), pool), start),
      centre_(std::move(centre)) {
  solve_master(master_, state_);
  if (!centre_.empty())
    centre_estimate_ = pricer_.search({state_.block(), centre_}, start, Pricer::Level::usual).estimate;
}

/// Wentges smoothing: the master's duals swing widely, so pricing looks nearer the best prices so far.
Prices ColumnGeneration::search_prices(const Prices& duals) const {
  if (centre_.empty() || stalls_ > 0 || pricer_.holds_all_cycles()) return duals;
  Prices blend = duals;
  for (std::size_t need = 0; need < blend.size(); ++need) {
    blend[need] += pull * (centre_[need] - duals[need]);
    if (duals[need] == 0 && blend[need] < least_blended_price) blend[need] = 0;
  }
  return tidy_prices(state_.block(), blend);
}

std::optional<Pricer::Found> ColumnGeneration::prove(const CycleObjective& valuation, double markup) {
  // A proof that failed is tried again only with twice the allowance.
  const double allowance = least_proof_allowance + state_.work() / 2;
  if (allowance < 2 * failed_proof_work_) return std::nullopt;
  auto found = pricer_.prove(valuation, markup, allowance);
  failed_proof_work_ = found ? 0 : allowance;
  return found;
}

void ColumnGeneration::prove_centre() {
  if (centre_.empty() || centre_proven_ || centre_estimate_ <= state_.bound()) return;
  const CycleObjective valuation(state_.block(), centre_);
  // Dinkelbach's iteration: each exact frontier search finds the markup to be enough, or a cycle that needs
  // more.
  constexpr double margin = 1 + 1e-9;
  while (!centre_proven_) {
    const auto found = prove(valuation, valuation.total() / centre_estimate_ * margin);
    if (!found) return;
    centre_proven_ = found->estimate * margin >= centre_estimate_;
    centre_estimate_ = std::min(centre_estimate_, found->estimate);
  }
}

void ColumnGeneration::round(double tolerance) {
  const double objective = master_.objective();
  const Prices duals = master_.prices();
  const CycleObjective valuation(state_.block(), search_prices(duals));
  std::optional<Pricer::Found> found;
  if (stalls_ >= stalls_before_exact) found = prove(valuation, 1);
  if (!found)
    found =
        pricer_.search(valuation, master_.fractional(),
                       stalls_ >= stalls_before_thorough ? Pricer::Level::thorough : Pricer::Level::usual);

  if ((found->trusted || !pricer_.can_prove()) && found->estimate > centre_estimate_) {
    centre_ = valuation.prices();
    centre_estimate_ = found->estimate;
    centre_proven_ = false;
  }
  if (objective - centre_estimate_ <= tolerance * objective) prove_centre();

  const int added = feed_master(master_, state_, pool_, std::move(found->candidates));
  converged_ = added == 0 && found->is_exact() && valuation.prices() == duals;
  stuck_ = converged_ || (added == 0 && stalls_ >= stalls_before_exact);
  if (added > 0) solve_master(master_, state_);
  constexpr double least_progress = 1e-7;
  stalls_ = objective - master_.objective() > least_progress * objective ? 0 : stalls_ + 1;
}

double ColumnGeneration::remaining_gap() const {
  const bool provable = pricer_.can_prove() && failed_proof_work_ == 0;
  return stuck_ ? 0
                : 1 - (provable ? state_.bound() : centre_estimate_) / std::max(master_.objective(), 1e-300);
}

}  // namespace pcycle
