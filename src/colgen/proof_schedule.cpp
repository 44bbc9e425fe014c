#include "colgen/proof_schedule.hpp"

#include <utility>

#include "colgen/warm_up.hpp"

namespace pcycle {

/// On a large block there is time for few proofs, so each has to close most of the gap.
bool ProofSchedule::is_worth_proving() const {
  constexpr double nearly_converged = 0.99;
  if (centre_.proofs_are_dear())
    return centre_.can_afford_proof() &&
           centre_.estimate() >= nearly_converged * state_.activity().master_value.value_or(0);
  const double share = state_.formulation().tactics.least_gain_of_proof;
  return !is_large(state_.formulation()) ||
         centre_.estimate() - state_.bound() >= share * (state_.cost() - state_.bound());
}

/// The further the estimate is from the best solution, the less its last digits matter.
void ProofSchedule::prove() {
  constexpr double share_of_gap = 0.1;
  centre_.prove(share_of_gap * std::max(0.0, 1 - centre_.estimate() / state_.cost()));
}

void ProofSchedule::prove_if_due() {
  if (is_worth_proving() && turns_.is_due(state_)) prove();
}

double ProofSchedule::seconds_of_a_proof() const {
  return pricer_.reach().proof_work * state_.deadline().elapsed() / state_.work();
}

/// A dear proof is the last that there is time for, so it is relaxed as far as it must be to end in time.
void ProofSchedule::prove_in_a_hurry() {
  constexpr double gain_by_relaxing = 1.2;
  if (!centre_.proofs_are_dear()) return prove();
  if (!std::exchange(has_hurried_, true) &&
      seconds_of_a_proof() < gain_by_relaxing * state_.deadline().remaining())
    centre_.prove_last();
}

std::optional<double> ProofSchedule::latest_start() const {
  constexpr double margin_if_measured = 1.6;
  constexpr double margin_if_guessed = 3;
  constexpr double earliest = 0.3;  // before this, the prices are too poor
  const double share = seconds_of_a_proof() / state_.deadline().limit();
  if (share > 1 - earliest) return std::nullopt;
  return std::max(earliest,
                  1 - share * (centre_.has_priced_exactly() ? margin_if_measured : margin_if_guessed));
}

}  // namespace pcycle
