#include "colgen/warm_up.hpp"

#include <cmath>

namespace pcycle {
namespace {

/// The first rounds need no frontier search, and give a fair design before the diagram's build holds things
/// up.
constexpr int rounds_before_proofs = 15;
constexpr int fewest_rounds = 40;
// The simplex method takes over when the value is this near to the estimated bound or, where there are
// no frontier searches to estimate one, has drifted this little over the last third of the rounds.
constexpr double settled_gap = 0.005;
constexpr double settled_drift = 0.001;

}  // namespace

void WarmUp::round() {
  if (size_of(values_) == rounds_before_proofs) {
    state_.offer(master_.fractional());
    pricer_.prepare_proofs();
  }
  state_.charge(master_.round());
  values_.push_back(master_.value());
  const Fractional fractional = master_.fractional();
  const CycleObjective valuation(state_.block(), master_.prices());
  const Pricer::Found found = pricer_.search(valuation, fractional, Pricer::Level::usual);
  for (const CandidatePtr& candidate : found.candidates) master_.add(candidate);
  pool_.forget_oldest();
  if (found.trusted && found.estimate > centre_estimate_) {
    centre_estimate_ = found.estimate;
    centre_ = valuation.prices();
  }
  if (rounding_.is_due(state_)) state_.offer(fractional);
}

bool WarmUp::has_settled() const {
  if (size_of(values_) < fewest_rounds) return false;
  const double value = values_.back();
  if (std::abs(value - centre_estimate_) <= settled_gap * value) return true;
  const bool out_of_patience =
      !pricer_.can_prove() || !state_.block().is_plain() || size_of(values_) > 10 * fewest_rounds;
  return out_of_patience &&
         std::abs(values_[values_.size() * 2 / 3] - value) <= settled_drift * std::max(value, 1.0);
}

}  // namespace pcycle
