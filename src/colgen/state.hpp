#pragma once

#include <functional>
#include <string_view>

#include "base/deadline.hpp"
#include "base/workers.hpp"
#include "colgen/scheme.hpp"
#include "colgen/timesheet.hpp"

namespace pcycle {

/// What the searches of all parts of a network share.
struct Settings {
  const Workers& workers;
  Deadline deadline;
  double gap = 0;
  std::uint64_t seed = 0;
  /// Called when a solution or a bound improves.
  std::function<void()> on_change;
};

/// What a lower bound rests on.
enum class Evidence {
  sunk_cost,
  prices,      ///< exact pricing at some duals
  relaxation,  ///< the scheme's own
  branching,   ///< exact pricing in every branch
  solver,      ///< the integer solver's word
};

/// The prices of the best Farley bound, lowered so that no column is worth more than its cost plus `excess`.
struct PriceWitness {
  std::vector<double> prices{};
  double excess = 0;
  double bound = 0;
};

/// What every solution meets: with these weights, the variables of a relaxation come to `units`.
struct Cut {
  std::vector<std::pair<int, double>> weights;
  double units = 0;
  /// What it follows from, as the relaxation counts.
  int cause = 0;
};

/// The cuts of the relaxation's best bound, each at its multiple.
struct CutWitness {
  std::vector<Cut> cuts{};
  double bound = 0;
};

/// Where a search is.
struct Activity {
  std::string_view stage = "start";
  /// The master's last optimum, which is no bound.
  std::optional<double> master_value{};
  int columns = 0;
  /// That master's, for each row. Empty if there has been none.
  std::vector<double> prices{};
};

/// The incumbent of one scheme, its best proven bound, and the work spent on it. Costs are on the scale of
/// its formulation. There is always a valid solution.
class SearchState {
 public:
  SearchState(Scheme& scheme, const Settings& settings);
  SearchState(const SearchState&) = delete;
  SearchState& operator=(const SearchState&) = delete;
  ~SearchState() = default;

  [[nodiscard]] const Formulation& formulation() const { return scheme_.formulation(); }
  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] const Deadline& deadline() const { return settings_.deadline; }
  [[nodiscard]] Scheme& scheme() { return scheme_; }
  [[nodiscard]] const Solution& solution() const { return solution_; }
  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] double bound() const { return std::min(std::max(bound_, claim_), cost_); }
  /// The part of the bound that rests on no solver's word.
  [[nodiscard]] double checked_bound() const { return bound_; }
  /// Whether to stop: the gap is met, or all that is left of it is the allowance for the solver's tolerance.
  [[nodiscard]] bool within_gap() const;
  /// Whether the gap is still to be met, and there is time.
  [[nodiscard]] bool wants_more() const { return !within_gap() && !deadline().passed(); }
  [[nodiscard]] Evidence evidence() const { return claim_ > bound_ ? Evidence::solver : evidence_; }
  [[nodiscard]] double work() const { return work_; }
  [[nodiscard]] Activity& activity() { return activity_; }
  [[nodiscard]] const PriceWitness& price_witness() const { return price_witness_; }
  [[nodiscard]] CutWitness& cut_witness() { return cut_witness_; }
  [[nodiscard]] Timesheet& timesheet() { return timesheet_; }

  /// Completes a fractional solution, and keeps the solution unless it costs more than the best. Returns its
  /// cost, or infinity if it overruns capacities that the best does not.
  double offer(const Fractional& fractional);

  /// Takes a solution, whatever it costs.
  void settle_for(Solution solution);

  /// Takes a bound that holds over all columns, but for rounding error.
  void raise_bound(double bound, Evidence evidence);

  /// Takes a bound on the integer solver's word. It is withdrawn if a cheaper solution turns up.
  void take_claim(double bound);

  /// Takes the bound that follows from prices at which all needs together are worth `total`, if no column
  /// is worth more than `markup` times its cost plus `excess`. This is Farley's bound.
  void raise_farley_bound(const std::vector<double>& prices, double total, double markup, double excess);

  /// Some optimal solution has at most this many copies that were not kept.
  [[nodiscard]] double most_copies() const;

  /// The least cost that a solution can have and be no cheaper than `cost`, with an allowance for rounding.
  [[nodiscard]] double round_up(double cost) const;

  /// Runs `background`, which must not touch this state, on another thread. Any wait for it counts as `task`.
  void run_beside(Task task, const std::function<void()>& background,
                  const std::function<void()>& foreground);

  void charge(double work) { work_ += work; }

  static bool gap_is_within(double cost, double bound, double gap);

 private:
  void changed();

  const Settings& settings_;
  Scheme& scheme_;
  Timesheet timesheet_;
  Activity activity_;
  PriceWitness price_witness_;
  CutWitness cut_witness_;
  Solution solution_;
  double cost_;
  double bound_;
  Evidence evidence_ = Evidence::sunk_cost;
  double claim_ = 0;
  double raw_claim_ = 0;
  double work_ = 0;
};

/// One way to improve the incumbent or the bound.
class Search {
 public:
  Search() = default;
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  /// Does a little work. Returns false once there is nothing left to try.
  virtual bool step() = 0;

  /// Whether the clock has changed the search's course, so that another run might not repeat it.
  [[nodiscard]] virtual bool was_hurried() const { return false; }
};

}  // namespace pcycle
