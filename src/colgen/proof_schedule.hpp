#pragma once

#include "colgen/centre.hpp"
#include "colgen/schedule.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {

/// Decides when the centre's promise is put to the proof, other than when column generation has converged.
class ProofSchedule {
 public:
  ProofSchedule(SearchState& state, Centre& centre, const Pricer& pricer)
      : state_(state), centre_(centre), pricer_(pricer) {}

  void prove_if_due();
  /// The proof that time is running out for. Only the first call makes a dear one.
  void prove_in_a_hurry();
  /// The share of the time limit by which a dear proof must begin. Nothing if there is no time for one.
  [[nodiscard]] std::optional<double> latest_start() const;

 private:
  [[nodiscard]] bool is_worth_proving() const;
  void prove();
  /// At the pace of the run so far.
  [[nodiscard]] double seconds_of_a_proof() const;

  SearchState& state_;
  Centre& centre_;
  const Pricer& pricer_;
  GeometricSchedule turns_{tuning::first_proof, tuning::schedule_growth};
  bool has_hurried_ = false;
};

}  // namespace pcycle
