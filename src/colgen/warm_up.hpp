#pragma once

#include <vector>

#include "colgen/master/soft_master.hpp"
#include "colgen/pricer.hpp"
#include "colgen/schedule.hpp"

namespace pcycle {

/// Column generation on the soft master, to give the real one a good start.
class WarmUp {
 public:
  WarmUp(SearchState& state, Pool& pool, Pricer& pricer)
      : state_(state), pool_(pool), pricer_(pricer), master_(state.scheme(), state.solution()) {}

  void round();
  [[nodiscard]] bool has_settled() const;

  [[nodiscard]] Fractional fractional() const { return master_.fractional(); }
  [[nodiscard]] double value() const { return master_.value(); }
  /// The best guess at the optimal prices.
  [[nodiscard]] Prices centre() const { return centre_.empty() ? master_.prices() : centre_; }

 private:
  SearchState& state_;
  Pool& pool_;
  Pricer& pricer_;
  SoftMaster master_;
  GeometricSchedule rounding_{0.05, 1.4};
  std::vector<double> values_;  ///< after each round
  Prices centre_;
  double centre_estimate_ = 0;
};

}  // namespace pcycle
