#include "schemes/arcs/bound_search.hpp"

#include "colgen/pricer.hpp"
#include "colgen/schedule.hpp"
#include "colgen/state.hpp"
#include "schemes/arcs/mixture.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

class BoundSearch : public Search {
 public:
  BoundSearch(ArcScheme& scheme, SearchState& state) : scheme_(scheme), state_(state) {
    pricer_->prepare_proofs(std::numeric_limits<double>::infinity());
  }

  bool step() override {
    if (!pricer_->reach().exact) return false;
    state_.charge(state_.timesheet().time(Task::master, [&] { return root_.round(state_.deadline()); }));
    state_.activity() = {"generation", root_.value(), root_.size()};
    if (++rounds_ < next_proof_ || proof_work_ > tuning::bound_proof_share * state_.work()) return true;
    next_proof_ = rounds_ + tuning::rounds_between_proofs;
    on_account(proof_work_, state_, [&] { prove(); });
    const bool is_near =
        std::abs(state_.bound() - root_.value()) <= tuning::near_enough_bound * root_.value();
    return !is_near && rounds_ < tuning::most_root_rounds;
  }

 private:
  void prove() {
    const Duals duals(scheme_, tidy_prices(state_.formulation(), root_.prices()));
    if (const auto found = pricer_->prove(duals, 1, std::numeric_limits<double>::infinity())) {
      for (const ColumnPtr& column : found->columns)
        root_.offer({cycle_of_edges(scheme_.graph(), column->key)});
    }
  }

  ArcScheme& scheme_;
  SearchState& state_;
  Mixture root_{scheme_, state_.solution()};
  Pool pool_{scheme_};
  std::unique_ptr<Pricer> pricer_ = scheme_.pricer(state_, pool_);
  int rounds_ = 0;
  int next_proof_ = tuning::rounds_before_bands;
  double proof_work_ = 0;
};

}  // namespace

std::unique_ptr<Search> bound_search(ArcScheme& scheme, SearchState& state) {
  return std::make_unique<BoundSearch>(scheme, state);
}

}  // namespace pcycle
