#include "schemes/arcs/arc_scheme.hpp"

#include "colgen/completion.hpp"
#include "problem/cycle_rows.hpp"
#include "schemes/arcs/arc_pricer.hpp"
#include "schemes/arcs/thinning.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {

void ArcScheme::formulate(const std::vector<Units>& needs, std::vector<int> scenario_ends) {
  scenario_ends_ = std::move(scenario_ends);
  for (int& row : block_.capacities.row_of) {
    if (row >= 0) row += size_of(needs) - block_.needs.count();
  }
  while (yields_.size() < needs.size()) yields_.push_back({size_of(yields_), 1});
  formulation_.required = needs;
  formulation_.may_have_traffic.assign(needs.size(), true);
  for (const Units units : needs) formulation_.most_copies += static_cast<double>(units);
  formulate_block(
      block_, [&](const SimpleCycle& cycle) { return column(cycle.key()); }, formulation_);
  formulation_.units_a_copy = arcs_of_a_cycle;
  formulation_.tactics = {
      .dives = {DiveKind::on_columns, DiveKind::on_totals, DiveKind::on_totals_near_best},
      .branching_share = tuning::arc_branching_share,
      .last_dives = tuning::dives_after_branching,
      .most_swaps_rounded_last = tuning::swaps_of_a_hub,
      .least_gain_of_proof = 0};  // rounding loses so much that no proof closes most of the gap
}

/// A cycle's choices stay for good, so its column does too.
ColumnPtr ArcScheme::column(const Key& key) {
  if (const auto known = held_.find(key); known != held_.end()) return known->second.column;
  const SimpleCycle cycle = cycle_of_edges(graph(), key);
  auto made = std::make_shared<Column>(bare_column(block_, cycle));
  const IndexedCycle& indexed =
      held_.emplace(key, Held{IndexedCycle(graph(), cycle), made}).first->second.cycle;
  for (int scenario = 0; scenario < size_of(scenario_ends_); ++scenario) {
    std::vector<int> needs;
    for (const CandidateArc& candidate : candidates(indexed, scenario))
      candidate.for_each([&](int need) { needs.push_back(need); });
    if (needs.empty()) continue;
    sort_unique(needs);
    needs.shrink_to_fit();
    made->choices.push_back(choice_count());
    cycles_.push_back(&indexed);
    choices_.push_back({scenario, std::move(needs)});
  }
  return made;
}

std::unique_ptr<Pricer> ArcScheme::pricer(SearchState& state, Pool& pool) {
  return arc_pricer(*this, state, pool);
}

std::vector<double> ArcScheme::shortfall_penalties(Pool& /*pool*/) {
  std::vector<double> penalties;
  for (int need = 0; need < formulation_.need_count; ++need)
    penalties.push_back(penalty_beyond(block_, cycle_for(need), formulation_));
  penalties.resize(formulation_.row_count(), formulation_.overflow_price);
  return penalties;
}

Solution ArcScheme::complete(const Fractional& fractional, const Deadline& deadline) {
  return complete_cover(*this, fractional, deadline, [&](int need) { return column(cycle_for(need).key()); });
}

void ArcScheme::thin_out(SearchState& state, double allowance) { use_few_cycles(*this, state, allowance); }

}  // namespace pcycle
