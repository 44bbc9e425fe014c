#include "colgen/warm_up.hpp"

#include <cmath>

namespace pcycle {
namespace {

/// The first rounds need no exact pricing, and give a fair design before its preparation holds things up.
constexpr int rounds_before_proofs = 15;
constexpr int fewest_rounds = 40;
// The simplex method takes over when the value is this near to the estimated bound or, where there is
// no exact pricing to estimate one, has drifted this little over the last third of the rounds.
constexpr double settled_gap = 0.005;
constexpr double settled_drift = 0.001;

}  // namespace

void WarmUp::round() {
  if (size_of(values_) == rounds_before_proofs) {
    state_.offer(master_.fractional());
    pricer_.prepare_proofs();
  }
  state_.charge(state_.timesheet().time(Task::master, [&] { return master_.round(); }));
  values_.push_back(master_.value());
  const Fractional fractional = master_.fractional();
  const Duals duals(state_.scheme(), master_.prices());
  const Priced found = pricer_.search(duals, fractional, Pricer::Level::usual);
  for (const ColumnPtr& column : found.columns) master_.add(column);
  pool_.forget_oldest();
  if (found.trusted && found.estimate > centre_estimate_) {
    centre_estimate_ = found.estimate;
    centre_ = duals.prices();
  }
  if (rounding_.is_due(state_)) state_.offer(fractional);
}

bool WarmUp::has_settled() const {
  if (size_of(values_) < fewest_rounds) return false;
  const double value = values_.back();
  if (std::abs(value - centre_estimate_) <= settled_gap * value) return true;
  const bool out_of_patience =
      !pricer_.reach().exact || !state_.formulation().is_plain() || size_of(values_) > 10 * fewest_rounds;
  return out_of_patience &&
         std::abs(values_[values_.size() * 2 / 3] - value) <= settled_drift * std::max(value, 1.0);
}

}  // namespace pcycle
