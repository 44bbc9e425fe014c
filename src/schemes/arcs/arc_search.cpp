#include "schemes/arcs/arc_search.hpp"

#include <cmath>
#include <list>

#include "base/ablation.hpp"
#include "colgen/pricer.hpp"
#include "colgen/schedule.hpp"
#include "colgen/staged_search.hpp"
#include "colgen/tuning.hpp"
#include "schemes/arcs/mixture_dive.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

class ArcSearch : public Search {
 public:
  ArcSearch(ArcScheme& scheme, SearchState& state)
      : scheme_(scheme),
        state_(state),
        flows_(flow_bound(scheme.graph(), scheme.commodities(), Spare::cycles, state)) {
    root_.reseed(random_.next());
  }

  bool step() override {
    if (staged_ && staged_work_ <= tuning::staged_share * (state_.work() - staged_work_)) {
      on_account(staged_work_, state_, [&] { is_exhausted_ = !staged_->step(); });
      hurried_ = hurried_ || staged_->was_hurried();
      if (is_exhausted_) staged_.reset();
      return !is_exhausted_ || flows_;
    }
    if (is_time_to_prove()) {
      on_account(proof_work_, state_, [&] { prove(); });
      return true;
    }
    advance_two();
    finish_dives();
    return staged_ || flows_ || (!is_exhausted_ && futile_dives_ < tuning::most_futile_dives);
  }

  [[nodiscard]] bool was_hurried() const override { return hurried_; }

 private:
  /// A round of the root or of a dive. It returns its work, and does not touch the state.
  using Round = std::function<double()>;

  /// Whether the root's value has stood still over the last third of its rounds.
  [[nodiscard]] bool has_settled(double within) const {
    if (size_of(values_) < tuning::rounds_before_diving) return false;
    const auto [least, most] = std::minmax_element(values_.end() - size_of(values_) / 3, values_.end());
    return *most - *least <= within * *most;
  }

  /// Whether better prices would close more of the gap than a better dive could.
  [[nodiscard]] bool proof_lacks() const {
    return pricer_->reach().exact && !staged_ && failed_proofs_ == 0 &&
           size_of(values_) < tuning::most_root_rounds &&
           root_.value() - state_.bound() > (state_.cost() - root_.value()) / 2;
  }

  [[nodiscard]] bool root_gains() const {
    return proof_lacks() ||
           (!has_settled(tuning::settled_mixture) && size_of(values_) < tuning::most_root_rounds);
  }

  /// While the root and the flow bound take both threads, dives lie ever further apart. There are some, so
  /// that there is a fair solution whenever time runs out.
  bool is_time_to_dive() {
    const bool has_free_thread = !flows_ && size_of(values_) >= tuning::rounds_before_diving;
    if (size_of(values_) >= next_dive_ || has_free_thread || !root_gains()) return true;
    const bool is_late = !values_.empty() && state_.deadline().scaled(tuning::time_for_last_dive).passed();
    hurried_ = hurried_ || is_late;
    return is_late;
  }

  void start_dive() {
    dives_.emplace_back(root_, dive_rounds_, random_.next());
    state_.charge(work::subproblem * (1 + root_.size()) * size_of(scheme_.scenario_ends()));
    dive_rounds_ = std::min(tuning::most_dive_rounds, dive_rounds_ * 2);
    next_dive_ = 3 * size_of(values_);
  }

  Round root_round() {
    return [this] {
      const double spent = root_.round(state_.deadline());
      values_.push_back(root_.value());
      return spent;
    };
  }

  Round dive_round(MixtureDive& dive) {
    return [&dive, deadline = state_.deadline().earlier_by(seconds_to_finish())] {
      return dive.is_over() ? 0 : dive.step(deadline);
    };
  }

  [[nodiscard]] double seconds_to_finish() const { return 3 * seconds_of_an_offer_; }

  /// The two most useful of the flow bound, the root and the dives each get a slice of work, on two threads.
  void advance_two() {
    if (dives_.empty() && is_time_to_dive()) start_dive();
    std::vector<Round> rounds;
    if (!dives_.empty()) rounds.push_back(dive_round(dives_.front()));
    if (dives_.size() < 2 && (dives_.empty() || (root_gains() && (!hurried_ || proof_lacks())))) {
      rounds.push_back(root_round());
    } else if (!flows_) {
      if (dives_.size() < 2) start_dive();
      rounds.push_back(dive_round(dives_.back()));
    }

    const double slice = std::clamp(state_.work() / 20, work::subproblem, tuning::longest_slice);
    const auto run_slice = [&](const Round& round, double& spent) {
      for (double more = 1; more > 0 && spent < slice && !state_.deadline().passed();)
        spent += more = round();
    };
    std::array<double, 2> spent{};
    state_.run_beside(
        Task::master, [&] { run_slice(rounds.front(), spent[0]); },
        [&] {
          if (flows_) return relax(std::max(slice, last_slice_));
          if (rounds.size() > 1)
            state_.timesheet().time(Task::master, [&] { run_slice(rounds.back(), spent[1]); });
        });
    last_slice_ = spent[0];
    state_.charge(spent[0] + spent[1]);
    state_.activity() = {dives_.empty() ? "generation" : "integer", root_.value(), root_.size()};
  }

  void relax(double work) {
    const double until = state_.work() + work;
    while (flows_ && state_.work() < until && state_.wants_more()) {
      if (!state_.timesheet().time(Task::relaxation, [&] { return flows_->step(); })) flows_.reset();
    }
  }

  void finish_dives() {
    for (auto dive = dives_.begin(); dive != dives_.end();) {
      hurried_ = hurried_ || dive->was_hurried();
      if (!dive->is_over() && state_.deadline().remaining() > seconds_to_finish() / 2) {
        ++dive;
        continue;
      }
      hurried_ = hurried_ || !dive->is_over();
      const double before = state_.cost();
      if (dive->cost(scheme_.graph()) < before * tuning::worth_completing && !state_.deadline().passed()) {
        const double start = state_.deadline().elapsed();
        state_.offer(dive->copies(scheme_));
        seconds_of_an_offer_ = std::max(seconds_of_an_offer_, state_.deadline().elapsed() - start);
      }
      futile_dives_ = state_.cost() < before || root_gains() || hurried_ ? 0 : futile_dives_ + 1;
      dive = dives_.erase(dive);
      const bool is_fair = state_.cost() <= tuning::near_the_root * root_.value() ||
                           size_of(values_) >= tuning::rounds_before_proofs || !root_gains();
      if (!is_prepared_ && is_fair) prepare_proofs();
    }
  }

  /// Where exact pricing is out of reach or slow, wide windows give the bound. They need a good solution to
  /// start from.
  void prepare_proofs() {
    if (flows_) return;
    is_prepared_ = true;
    pricer_->prepare_proofs(std::numeric_limits<double>::infinity());
    if (!pricer_->reach().exact || !scheme_.is_always_exact()) widen_flows();
    const int most_needs =
        pricer_->reach().exact ? tuning::most_arc_needs_for_simplex : tuning::needs_for_warm_up;
    if (state_.formulation().need_count <= most_needs && switched_on("staged search of arcs"))
      staged_ = staged_search(state_);
  }

  void widen_flows() {
    if (!std::exchange(has_widened_, true) && switched_on("wide windows"))
      flows_ = flow_bound(scheme_.graph(), scheme_.commodities(), Spare::turning_cycles, state_);
  }

  [[nodiscard]] bool is_time_to_prove() const {
    return is_prepared_ && pricer_->reach().exact && size_of(values_) >= next_proof_ &&
           proof_work_ <= tuning::arc_proof_share * state_.work() &&
           has_settled(tuning::nearly_settled_mixture) && !flows_ &&
           state_.bound() < (1 - tuning::settled_mixture) * root_.value();
  }

  /// Each proof aims to close most of what lies between the bound and the root, since a closer one takes
  /// longer.
  void prove() {
    next_proof_ = size_of(values_) * 3 / 2;
    const Duals duals(scheme_, tidy_prices(state_.formulation(), root_.prices()));
    const double markup =
        1 + std::clamp(1 - state_.bound() / root_.value(), 0.0, 0.1) / tuning::gain_of_a_proof;
    const auto found = pricer_->prove(duals, markup, state_.work());
    failed_proofs_ = found ? 0 : failed_proofs_ + 1;
    if (!found) return widen_flows();
    for (const ColumnPtr& column : found->columns)
      root_.offer({cycle_of_edges(scheme_.graph(), column->key)});
  }

  ArcScheme& scheme_;
  SearchState& state_;
  Random random_{state_.settings().seed};
  Mixture root_{scheme_, state_.solution()};
  std::vector<double> values_;  ///< of the root, after each round
  std::list<MixtureDive> dives_;
  std::unique_ptr<Search> flows_;  ///< null once it has given all it can
  Pool pool_{scheme_};
  std::unique_ptr<Pricer> pricer_ = scheme_.pricer(state_, pool_);
  std::unique_ptr<Search> staged_;

  // In rounds of the root.
  int next_dive_ = tuning::rounds_before_diving;
  int next_proof_ = 0;
  double dive_rounds_ = tuning::first_dive_rounds;
  int futile_dives_ = 0;
  int failed_proofs_ = 0;  ///< in a row
  double last_slice_ = 0;
  double staged_work_ = 0;
  double proof_work_ = 0;
  double seconds_of_an_offer_ = 0;
  bool is_exhausted_ = false;  ///< whether the staged search is
  bool is_prepared_ = false;
  bool has_widened_ = false;
  bool hurried_ = false;
};

}  // namespace

std::unique_ptr<Search> arc_search(ArcScheme& scheme, SearchState& state) {
  return std::make_unique<ArcSearch>(scheme, state);
}

}  // namespace pcycle
