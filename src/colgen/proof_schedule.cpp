#include "colgen/proof_schedule.hpp"

#include <utility>

#include "colgen/tuning.hpp"
#include "colgen/warm_up.hpp"

namespace pcycle {

/// On a large block there is time for few proofs, so each has to close most of the gap.
bool ProofSchedule::is_worth_proving() const {
  if (centre_.proofs_are_dear())
    return centre_.can_afford_proof() &&
           centre_.estimate() >= tuning::nearly_converged * state_.activity().master_value.value_or(0);
  const double share = state_.formulation().tactics.least_gain_of_proof;
  return !is_large(state_.formulation()) ||
         centre_.estimate() - state_.bound() >= share * (state_.cost() - state_.bound());
}

/// The further the estimate is from the best solution, the less its last digits matter.
void ProofSchedule::prove() {
  centre_.prove(tuning::slack_of_proof * std::max(0.0, 1 - centre_.estimate() / state_.cost()));
}

void ProofSchedule::prove_if_due() {
  if (is_worth_proving() && turns_.is_due(state_)) prove();
}

double ProofSchedule::seconds_of_a_proof() const {
  return pricer_.reach().proof_work * state_.deadline().elapsed() / state_.work();
}

/// A dear proof is the last that there is time for, so it is relaxed as far as it must be to end in time.
void ProofSchedule::prove_in_a_hurry() {
  if (!centre_.proofs_are_dear()) return prove();
  if (!std::exchange(has_hurried_, true) &&
      seconds_of_a_proof() < tuning::gain_by_relaxing * state_.deadline().remaining())
    centre_.prove_last();
}

std::optional<double> ProofSchedule::latest_start() const {
  const double share = seconds_of_a_proof() / state_.deadline().limit();
  if (share > 1 - tuning::earliest_last_proof) return std::nullopt;
  return std::max(
      tuning::earliest_last_proof,
      1 - share * (centre_.has_priced_exactly() ? tuning::margin_if_measured : tuning::margin_if_guessed));
}

}  // namespace pcycle
