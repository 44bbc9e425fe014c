#pragma once

#include <optional>

#include "colgen/pricer.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {

/// The *centre*: the prices that promise the best bound so far. Exact pricing turns that promise into a
/// proof.
class Centre {
 public:
  Centre(SearchState& state, Pool& pool, Pricer& pricer) : state_(state), pool_(pool), pricer_(pricer) {}

  /// The bound that its prices would give if pricing has missed nothing; somewhat less where some cost is
  /// sunk.
  [[nodiscard]] double estimate() const { return estimate_; }
  /// Whether the pricer can price exactly, and its last attempt did not run out of work.
  [[nodiscard]] bool is_provable() const { return pricer_.reach().exact && failed_work_ == 0; }
  [[nodiscard]] bool has_priced_exactly() const { return has_priced_exactly_; }

  /// Gets exact pricing ready, once that takes little more work than all that has been done so far.
  void prepare_proofs();
  [[nodiscard]] bool is_prepared() const { return prepared_; }
  /// Whether one exact pricing takes so much work that a run has time for only a few.
  [[nodiscard]] bool proofs_are_dear() const;
  /// Whether one more would keep dear proofs within their share of the work.
  [[nodiscard]] bool can_afford_proof() const;
  /// A dear proof that may take all the time that is left.
  void prove_last();

  /// Moves the centre to these duals if they promise a better bound, given the columns that pricing found
  /// there.
  void consider(const Duals& duals, const Priced& found);

  /// Exact pricing here, until the estimate is proven or is no better than the bound. A bound that is
  /// `slack` below the estimate will do, and is more often proven at the first attempt.
  void prove(double slack = 0);

  /// Exact pricing at any duals, if it is within its share of the work.
  std::optional<Priced> price_exactly(const Duals& duals, double markup);

 private:
  [[nodiscard]] double estimate_at(const Duals& duals, std::vector<ColumnPtr> columns, double least_markup);
  std::optional<Priced> price_within(double allowance, const Duals& duals, double markup);
  enum class Allowance { share_of_work, time_left };
  void prove_once(Allowance allowance);

  SearchState& state_;
  Pool& pool_;
  Pricer& pricer_;
  std::unique_ptr<Duals> duals_;  ///< there are some once `estimate_` is above 0
  double estimate_ = 0;
  std::optional<double> proven_slack_;  ///< of the last proof at these prices
  bool prepared_ = false;
  bool has_priced_exactly_ = false;
  double failed_work_ = 0;
  double proof_work_ = 0;
  /// The share of the estimate that the last dear proof took away, or a guess; and the other work before it.
  double missed_ = tuning::first_missed;
  std::optional<double> missed_after_;
};

}  // namespace pcycle
