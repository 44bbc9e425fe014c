#include "colgen/staged_search.hpp"

#include "colgen/integer/integer_search.hpp"
#include "colgen/warm_up.hpp"
#include "schemes/pcycle/cut_bound.hpp"

namespace pcycle {
namespace {

/// From about here on, the simplex method is too slow to find its own way to good prices.
constexpr int needs_for_warm_up = 220;
/// The LP gets this part of the gap that is asked for, and rounding gets the rest.
constexpr double lp_part_of_gap = 0.25;
constexpr double least_gap = 1e-4;
/// The cut bound only fills in until exact pricing gives a better one, so it gets little work.
constexpr double cut_share = 0.1;
constexpr double work_before_cuts = 0.1;
// The shares of the time limit by which the warm-up, and then the first generation, must end to leave
// time for a dive.
constexpr double warm_up_deadline = 0.55;
constexpr double generation_deadline = 0.7;

class StagedSearch : public Search {
 public:
  explicit StagedSearch(SearchState& state)
      : state_(state),
        pool_(state.catalogue()),
        pricer_(state, pool_),
        tolerance_(lp_part_of_gap * std::max(state.settings().gap, least_gap)) {
    const auto& needs = state.block().needs;
    const bool has_needs = std::any_of(needs.begin(), needs.end(), [](Units units) { return units > 0; });
    cuts_done_ = !has_needs || !state.block().flows.empty();  // cuts take the needs as fixed
    if (has_needs && state.block().need_count() >= needs_for_warm_up) {
      warm_up_.emplace(state, pool_, pricer_);
    } else {
      pricer_.prepare_proofs();
      generation_.emplace(state, pool_, pricer_, as_fractional(state.solution()), Prices{});
    }
  }

  bool step() override {
    if (cuts_are_due()) {
      on_account(cut_work_, state_, [&] { add_cuts(); });
    } else if (!generation_) {
      warm_up(warm_up_.value());
    } else if (!integer_search_) {
      generate(*generation_, tolerance_);
      if (is_time_to_dive(*generation_)) start_integer_search(*generation_);
    } else if (!generation_->converged() && later_generation_work_ < integer_search_->work()) {
      on_account(later_generation_work_, state_,
                 [&] { generate(*generation_, generation_->remaining_gap() / 2); });
    } else {
      integer_search_->step();
    }
    return true;
  }

  [[nodiscard]] bool was_hurried() const override { return hurried_; }

 private:
  /// Acting on the answer makes the run unrepeatable.
  bool is_past(double share_of_time) {
    const bool late = state_.deadline().scaled(share_of_time).passed();
    hurried_ = hurried_ || late;
    return late;
  }

  [[nodiscard]] bool cuts_are_due() const {
    constexpr double beyond_cuts = 0.97;  // of the LP's optimum
    if (cuts_done_ || (generation_ && state_.bound() > beyond_cuts * generation_->master().objective()))
      return false;
    return (warm_up_ || state_.work() > work_before_cuts) && cut_work_ <= cut_share * state_.work();
  }

  void add_cuts() {
    if (!cuts_) cuts_.emplace(state_);
    cuts_done_ = !cuts_->round();
  }

  void warm_up(WarmUp& stage) {
    stage.round();
    if (!stage.has_settled() && !is_past(warm_up_deadline)) return;
    state_.offer(stage.fractional());
    state_.offer(generation_.emplace(state_, pool_, pricer_, stage.fractional(), stage.centre())
                     .master()
                     .fractional());
    warm_up_.reset();
  }

  void generate(ColumnGeneration& generation, double tolerance) {
    generation.round(tolerance);
    objectives_.push_back(generation.master().objective());
    if (rounding_.is_due(state_)) state_.offer(generation.master().fractional());
    if (proving_.is_due(state_)) generation.prove_centre();
  }

  bool is_time_to_dive(const ColumnGeneration& generation) {
    constexpr std::size_t fewest_rounds = 60;
    const bool levelled_off =
        objectives_.size() > fewest_rounds &&
        objectives_[objectives_.size() * 3 / 4] < objectives_.back() * (1 + tolerance_ / 4);
    return generation.remaining_gap() <= tolerance_ || levelled_off || is_past(generation_deadline);
  }

  void start_integer_search(const ColumnGeneration& generation) {
    state_.offer(generation.master().fractional());
    integer_search_.emplace(state_, pool_, pricer_, generation);
  }

  SearchState& state_;
  Pool pool_;
  Pricer pricer_;
  double tolerance_;
  bool hurried_ = false;
  GeometricSchedule rounding_{0.05, 1.4};
  GeometricSchedule proving_{2, 1.5};

  std::optional<CutBound> cuts_;
  bool cuts_done_ = false;
  double cut_work_ = 0;
  std::optional<WarmUp> warm_up_;
  std::optional<ColumnGeneration> generation_;
  std::vector<double> objectives_;  ///< after each round
  double later_generation_work_ = 0;
  std::optional<IntegerSearch> integer_search_;
};

}  // namespace

std::unique_ptr<Search> staged_search(SearchState& state) { return std::make_unique<StagedSearch>(state); }

}  // namespace pcycle
