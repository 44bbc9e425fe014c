#pragma once

#include <vector>

#include "colgen/master/soft_master.hpp"
#include "colgen/schedule.hpp"
#include "schemes/pcycle/pricer.hpp"

namespace pcycle {

/// Column generation on the soft master, to give the real one a good start.
class WarmUp {
 public:
  WarmUp(Standing& standing, Pool& pool, Pricer& pricer)
      : standing_(standing), pool_(pool), pricer_(pricer), master_(standing.catalogue(), standing.plan()) {}

  void round();
  [[nodiscard]] bool has_settled() const;

  [[nodiscard]] Mix mix() const { return master_.mix(); }
  /// The best guess at the optimal prices.
  [[nodiscard]] Prices centre() const { return centre_.empty() ? master_.prices() : centre_; }

 private:
  Standing& standing_;
  Pool& pool_;
  Pricer& pricer_;
  SoftMaster master_;
  Pace rounding_{0.05, 1.4};
  std::vector<double> values_;  ///< after each round
  Prices centre_;
  double centre_estimate_ = 0;
};

}  // namespace pcycle
