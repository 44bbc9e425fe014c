#pragma once

#include <vector>

#include "colgen/centre.hpp"
#include "colgen/master/soft_master.hpp"

namespace pcycle {

/// Whether the simplex method takes so long that the warm-up has to do most of the work.
bool is_large(const Formulation& formulation);

/// Column generation on the soft master, to give the real one a good start.
class WarmUp {
 public:
  WarmUp(SearchState& state, Pool& pool, Pricer& pricer, Centre& centre);

  void round();
  /// Offers the mean prices to the centre, after a look for what would spoil them.
  void offer_prices();
  /// Whether the simplex method should take over. The LP is wanted within `tolerance`.
  [[nodiscard]] bool has_settled(double tolerance) const;
  [[nodiscard]] bool is_improving() const;

  [[nodiscard]] Fractional fractional() const { return master_.fractional(); }
  [[nodiscard]] const Prices& prices() const { return mean_prices_; }
  [[nodiscard]] Duals mean_duals() const;
  [[nodiscard]] double value() const { return master_.value(); }

 private:
  void note_round();
  [[nodiscard]] double drift() const;
  [[nodiscard]] bool is_priced_out(double tolerance) const;
  [[nodiscard]] bool has_stalled() const;

  SearchState& state_;
  Pool& pool_;
  Pricer& pricer_;
  Centre& centre_;
  SoftMaster master_;
  int rounds_ = 0;              ///< that are planned
  std::vector<double> values_;  ///< after each round
  Prices mean_prices_;          ///< of the last few rounds
};

}  // namespace pcycle
