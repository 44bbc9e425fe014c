#include "colgen/generation.hpp"

#include "base/work.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {
namespace {

constexpr double least_progress = 1e-7;

}  // namespace

bool solve_master(Master& master, SearchState& state) {
  const double before = master.work();
  const auto status = state.timesheet().time(Task::master, [&] { return master.solve(state.deadline()); });
  state.charge(master.work() - before);
  return status == lp::Simplex::Status::optimal;
}

int feed_master(Master& master, SearchState& state, Pool& pool, std::vector<ColumnPtr> found) {
  const Duals duals = master.duals();
  for (ColumnPtr& column : pool.best(duals, tuning::columns_from_pool, Master::least_profit))
    found.push_back(std::move(column));
  const int added = master.improve(found, duals);
  state.charge(pool.work() + state.formulation().pattern_work * duals.choices_valued() +
               2 * work::subproblem * size_of(state.formulation().demands));
  return added;
}

ColumnGeneration::ColumnGeneration(SearchState& state, Pool& pool, Pricer& pricer, Centre& centre,
                                   const Fractional& start)
    : state_(state),
      pool_(pool),
      pricer_(pricer),
      centre_(centre),
      master_(state.scheme(), state.scheme().shortfall_penalties(pool), start) {
  solve_master(master_, state_);
}

/// The longer the master has stalled, the harder it looks.
Priced ColumnGeneration::price(const Duals& duals) {
  const bool exactly = stalls_ >= tuning::stalls_before_exact && centre_.can_afford_proof();
  if (auto proven = exactly ? centre_.price_exactly(duals, 1) : std::nullopt) return std::move(*proven);
  const auto level =
      stalls_ >= tuning::stalls_before_thorough ? Pricer::Level::thorough : Pricer::Level::usual;
  return pricer_.search(duals, master_.fractional(), level);
}

void ColumnGeneration::round(double tolerance) {
  const double before = master_.objective();
  const Duals duals(state_.scheme(), master_.prices());
  Priced found = price(duals);
  centre_.consider(duals, found);
  if (before - centre_.estimate() <= tolerance * before && centre_.can_afford_proof()) centre_.prove();

  const int added = feed_master(master_, state_, pool_, std::move(found.columns));
  if (added > 0) solve_master(master_, state_);

  converged_ = added == 0 && found.surplus;
  stuck_ = converged_ || (added == 0 && stalls_ >= tuning::stalls_before_exact);
  stalls_ = before - master_.objective() > least_progress * before ? 0 : stalls_ + 1;
}

double ColumnGeneration::remaining_gap() const {
  return stuck_ ? 0
                : 1 - (centre_.is_provable() ? state_.bound() : centre_.estimate()) /
                          std::max(master_.objective(), 1e-300);
}

}  // namespace pcycle
