#include "schemes/bounds/flow_bound.hpp"

#include <cmath>

#include "schemes/bounds/flow_program.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

class FlowBound : public Search {
 public:
  FlowBound(const Graph& graph, std::vector<Commodity> commodities, Spare spare, SearchState& state)
      : program_(graph, std::move(commodities), spare), state_(state) {
    if (spare != Spare::turning_cycles) return;
    for (const auto& [column, copies] : state.solution().columns)
      program_.start_with(cycle_of_edges(graph, column->key), static_cast<double>(copies));
  }

  bool step() override {
    state_.charge(program_.round());
    const int sweeps = program_.sweeps();
    if (sweeps < next_proof_) return true;
    next_proof_ = sweeps + std::max(tuning::sweeps_a_proof, sweeps / tuning::sweeps_a_proof / 2);
    const double before = best_;
    prove();
    const bool has_settled = best_ <= before * (1 + tuning::settled_flows / 5) &&
                             std::abs(program_.cost() - best_) <= tuning::settled_flows * best_;
    return !has_settled && sweeps < tuning::most_sweeps;
  }

 private:
  void prove() {
    FlowProgram::Proof proof = program_.proof(state_.settings().workers, state_.deadline());
    state_.charge(proof.work);
    double copies = state_.most_copies();
    for (const auto& kept : state_.formulation().kept) copies += static_cast<double>(kept.copies);
    const double bound = proof.worth - proof.excess * copies;
    best_ = std::max(best_, bound);
    state_.raise_bound(bound, Evidence::relaxation);
    // A certificate cannot hold an excess, but for the last digits.
    if (!proof.cuts.empty() && proof.excess < 1e-12 && bound > state_.cut_witness().bound)
      state_.cut_witness() = {std::move(proof.cuts), bound};
  }

  FlowProgram program_;
  SearchState& state_;
  int next_proof_ = 1;  ///< in sweeps
  double best_ = 0;
};

}  // namespace

std::unique_ptr<Search> flow_bound(const Graph& graph, std::vector<Commodity> commodities, Spare spare,
                                   SearchState& state) {
  std::erase_if(commodities, [](const Commodity& commodity) { return commodity.units == 0; });
  const double most_rows = spare == Spare::turning_cycles ? tuning::most_wide_rows : tuning::most_narrow_rows;
  if (commodities.empty() || FlowProgram::size(graph, commodities, spare) > most_rows) return nullptr;
  return std::make_unique<FlowBound>(graph, std::move(commodities), spare, state);
}

}  // namespace pcycle
