#include "colgen/staged_search.hpp"

#include "base/ablation.hpp"
#include "colgen/integer/integer_search.hpp"
#include "colgen/proof_schedule.hpp"
#include "colgen/tuning.hpp"
#include "colgen/warm_up.hpp"

namespace pcycle {
namespace {

class StagedSearch : public Search {
 public:
  explicit StagedSearch(SearchState& state)
      : state_(state),
        pool_(state.scheme()),
        pricer_(state.scheme().pricer(state, pool_)),
        relaxation_(state.scheme().relaxation(state)),
        tolerance_(tuning::lp_part_of_gap * std::max(state.settings().gap, tuning::least_gap)) {
    if (state.formulation().tactics.warm_up && state.formulation().need_count >= tuning::needs_for_warm_up &&
        switched_on("warm-up")) {
      warm_up_ = std::make_unique<WarmUp>(state, pool_, *pricer_, centre_);
    } else {
      start_generation(as_fractional(state.solution()));
    }
  }

  /// A survey runs on one thread while the stages advance on the other.
  bool step() override {
    if (!has_new_prices_ || !pricer_->survey_is_due() || !switched_on("surveys")) return advance();
    has_new_prices_ = false;
    const Duals duals =
        warm_up_ ? warm_up_->mean_duals() : Duals(state_.scheme(), generation_->master().prices());
    bool goes_on = true;
    const Priced found = pricer_->survey(duals, fractional(), [&](double work) {
      const double until = state_.work() + work;
      while (goes_on && state_.work() < until && state_.wants_more()) goes_on = advance();
    });
    centre_.consider(duals, found);
    return goes_on;
  }

  [[nodiscard]] bool was_hurried() const override { return hurried_; }

 private:
  enum class Stage { warm_up, generation, integer };

  [[nodiscard]] Fractional fractional() const {
    return warm_up_ ? warm_up_->fractional() : generation_->master().fractional();
  }

  bool advance() {
    if (relaxation_is_due() && switched_on("relaxations")) {
      on_account(relaxation_work_, state_, [&] { relax(); });
      return true;
    }
    switch (stage_) {
      case Stage::warm_up:
        warm_up();
        break;
      case Stage::generation:
        generate(tolerance_);
        if (is_time_to_dive()) start_integer_search();
        break;
      case Stage::integer:
        return search_in_integers();
    }
    return true;
  }

  /// Whether this share of the time limit is over. If so, the clock has changed the course of the run, which
  /// another run might not repeat.
  bool is_past(double share_of_time) {
    const bool late = state_.deadline().scaled(share_of_time).passed();
    hurried_ = hurried_ || late;
    return late;
  }

  [[nodiscard]] bool relaxation_is_due() const {
    // On a large block the first exact pricing comes late, and may fail.
    const bool proof_is_near = centre_.has_priced_exactly() || !is_large(state_.formulation());
    if (proof_is_near && centre_.is_provable() && centre_.estimate() > state_.bound()) return false;
    const double share = centre_.is_provable() ? tuning::relaxation_share : tuning::only_bound_share;
    if (!relaxation_ || relaxation_work_ > share * state_.work()) return false;
    return stage_ == Stage::warm_up || !pricer_->reach().exact ||
           (state_.work() > tuning::work_before_relaxation &&
            state_.bound() <= tuning::beyond_relaxation * generation_->master().objective());
  }

  void relax() {
    if (!state_.timesheet().time(Task::relaxation, [&] { return relaxation_->step(); })) relaxation_.reset();
  }

  /// The share of the time limit by which the warm-up ends. Where proofs are dear, that leaves time for one.
  [[nodiscard]] double share_for_warm_up() const {
    if (centre_.proofs_are_dear())
      return std::min(proofs_.latest_start().value_or(1), tuning::time_to_finish);
    const Formulation& formulation = state_.formulation();
    const bool is_best_use = !pricer_->reach().exact && is_large(formulation) && formulation.is_plain() &&
                             warm_up_->is_improving();
    return is_best_use ? tuning::time_to_finish : tuning::time_to_dive;
  }

  void warm_up() {
    warm_up_->round();
    has_new_prices_ = true;
    const Fractional fractional = warm_up_->fractional();
    state_.activity() = {"warm-up", warm_up_->value(), size_of(fractional.columns), warm_up_->prices()};
    if (rounding_.is_due(state_)) state_.offer(fractional);
    proofs_.prove_if_due();
    if (!warm_up_->has_settled(tolerance_) && !is_past(share_for_warm_up())) return;
    state_.offer(fractional);
    if (hurried_ && pricer_->reach().exact) {
      if (!centre_.proofs_are_dear()) warm_up_->offer_prices();
      proofs_.prove_in_a_hurry();
    }
    start_generation(fractional);
    state_.offer(generation_->master().fractional());
    warm_up_.reset();
  }

  void start_generation(const Fractional& start) {
    if (!hurried_) centre_.prepare_proofs();
    generation_ = std::make_unique<ColumnGeneration>(state_, pool_, *pricer_, centre_, start);
    stage_ = Stage::generation;
  }

  void generate(double tolerance) {
    if (!hurried_) centre_.prepare_proofs();
    generation_->round(tolerance);
    has_new_prices_ = true;
    const Master& master = generation_->master();
    objectives_.push_back(master.objective());
    state_.activity() = {stage_ == Stage::generation ? "generation" : "integer", master.objective(),
                         master.column_count(), master.prices()};
    if (rounding_.is_due(state_)) state_.offer(master.fractional());
    proofs_.prove_if_due();
  }

  bool is_time_to_dive() {
    const bool levelled_off =
        objectives_.size() > tuning::rounds_before_levelling_off &&
        objectives_[objectives_.size() * 3 / 4] < objectives_.back() * (1 + tolerance_ / 4);
    return generation_->remaining_gap() <= tolerance_ || levelled_off || is_past(tuning::time_to_dive);
  }

  void start_integer_search() {
    state_.offer(generation_->master().fractional());
    if (hurried_) proofs_.prove_in_a_hurry();
    integer_search_ = std::make_unique<IntegerSearch>(state_, pool_, *pricer_, *generation_);
    stage_ = Stage::integer;
    state_.activity().stage = "integer";
  }

  /// The work that column generation may take, as a multiple of the integer search's. It gets more if the
  /// LP's optimum would meet the gap, so that only its proof is lacking.
  [[nodiscard]] double generation_share() const {
    const double likely_optimum = generation_->master().objective() * (1 - tolerance_ / 2);
    return centre_.is_provable() &&
                   SearchState::gap_is_within(state_.cost(), likely_optimum, state_.settings().gap)
               ? tuning::share_while_proof_lacks
               : 1;
  }

  /// The integer search takes turns with column generation until that has converged.
  bool search_in_integers() {
    if (generation_->converged() || later_generation_work_ >= generation_share() * integer_search_->work()) {
      if (integer_search_->step()) return true;
      while (relaxation_ && !pricer_->reach().exact && state_.wants_more() && switched_on("relaxations"))
        relax();
      return false;
    }
    on_account(later_generation_work_, state_, [&] { generate(generation_->remaining_gap() / 2); });
    return true;
  }

  SearchState& state_;
  const Tactics& tactics_ = state_.formulation().tactics;
  Pool pool_;
  std::unique_ptr<Pricer> pricer_;
  std::unique_ptr<Search> relaxation_;  ///< null once it has given all it can
  Centre centre_{state_, pool_, *pricer_};
  ProofSchedule proofs_{state_, centre_, *pricer_};
  double tolerance_;
  Stage stage_ = Stage::warm_up;
  bool has_new_prices_ = false;  ///< since the last survey
  bool hurried_ = false;
  GeometricSchedule rounding_{tuning::first_rounding, tuning::schedule_growth};
  double relaxation_work_ = 0;
  double later_generation_work_ = 0;
  std::vector<double> objectives_;  ///< after each round

  std::unique_ptr<WarmUp> warm_up_;
  std::unique_ptr<ColumnGeneration> generation_;
  std::unique_ptr<IntegerSearch> integer_search_;
};

}  // namespace

std::unique_ptr<Search> staged_search(SearchState& state) { return std::make_unique<StagedSearch>(state); }

}  // namespace pcycle
