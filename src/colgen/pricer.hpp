#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "colgen/duals.hpp"
#include "colgen/pool.hpp"
#include "colgen/state.hpp"

namespace pcycle {

/// What pricing found at some duals.
struct Priced {
  std::vector<ColumnPtr> columns;
  /// The bound that would follow if no column were better than these. It proves nothing.
  double estimate = 0;
  /// Whether the search was thorough enough to make that a good estimate.
  bool trusted = false;
  /// After exact pricing: all copies in a solution together earn at most this much above their cost.
  std::optional<double> surplus{};
};

/// The columns of lowest reduced cost, out of all.
struct ColumnList {
  std::vector<Key> keys;
  /// The lowest first.
  std::vector<double> reduced_costs;
  /// Every column that is not listed has at least this reduced cost.
  double rest = 0;
};

/// Finds profitable columns, in levels from cheap to exact, and charges its work. Whenever a level turns out
/// to have been exact, outside a branch, it raises the bound.
class Pricer {
 public:
  enum class Level { quick, usual, thorough };

  /// What the pricer can do on this instance.
  struct Reach {
    bool exact = false;
    /// Every search is exact.
    bool always_exact = false;
    /// Whether `list` can go through all columns, and the work that this takes.
    bool listing = false;
    double listing_work = 0;
    /// A guess at the work of the next exact pricing; 0 if none is made.
    double proof_work = 0;
  };

  Pricer() = default;
  Pricer(const Pricer&) = delete;
  Pricer& operator=(const Pricer&) = delete;
  virtual ~Pricer() = default;

  /// Does what exact pricing needs only once. Until then it may be out of reach. False if it is put off,
  /// because it would take more work than `allowance`.
  virtual bool prepare_proofs(double /*allowance*/) { return true; }
  [[nodiscard]] virtual Reach reach() const = 0;

  /// It may start from the columns of `starts`.
  virtual Priced search(const Duals& duals, const Fractional& starts, Level level) = 0;

  /// Does other work, of about the amount that it is given. It may use the pricer.
  using Meanwhile = std::function<void(double work)>;

  /// A search that is deeper than the usual one, and takes as long as several rounds. So it runs on another
  /// thread, beside `meanwhile`.
  virtual Priced survey(const Duals& /*duals*/, const Fractional& /*starts*/,
                        const Meanwhile& /*meanwhile*/) {
    return {};
  }
  /// Whether it makes surveys, and they are within their share of the work.
  [[nodiscard]] virtual bool survey_is_due() const { return false; }

  /// Exact pricing, which may take about `work_limit`; if that is infinite, it suits its effort to the time
  /// left. `markup` is a guess at the greatest ratio of worth to cost; the nearer from above, the better the
  /// bound. Above 1 it may overestimate the surplus. Nothing if it could not be done.
  virtual std::optional<Priced> prove(const Duals& duals, double markup, double work_limit) = 0;

  /// At most `most` of the columns with a reduced cost below `limit`. Nothing if time runs out.
  virtual std::optional<ColumnList> list(const Duals& /*duals*/, double /*limit*/, int /*most*/) {
    return {};
  }
};

}  // namespace pcycle
