#include "schemes/arcs/arc_scheme.hpp"

#include <map>

#include "colgen/completion.hpp"
#include "problem/cycle_rows.hpp"
#include "schemes/arcs/arc_pricer.hpp"

namespace pcycle {

void ArcScheme::formulate(const std::vector<Units>& needs, int occasions) {
  constexpr double share_of_branching = 0.1;
  // Whole copies may leave the patterns fractional, and there is no branching on those.
  constexpr int dives_after_branching = 200;
  occasions_ = occasions;
  for (int& row : block_.capacities.row_of) {
    if (row >= 0) row += size_of(needs) - block_.needs.count();
  }
  formulation_.required = needs;
  formulation_.may_have_traffic.assign(needs.size(), true);
  for (const Units units : needs) formulation_.most_copies += static_cast<double>(units);
  formulate_block(
      block_, [&](const SimpleCycle& cycle) { return column(cycle.key()); }, formulation_);
  formulation_.tactics = {.warm_up = !needs.empty(),
                          .dives = {DiveKind::on_columns, DiveKind::on_columns_near_best, DiveKind::on_totals,
                                    DiveKind::on_totals_near_best},
                          .branching_share = share_of_branching,
                          .last_dives = dives_after_branching,
                          .all_by_choice = true};
}

/// A cycle's choices stay for good, so its column does too.
ColumnPtr ArcScheme::column(const Key& key) {
  if (const auto known = held_.find(key); known != held_.end()) return known->second.column;
  const SimpleCycle cycle = cycle_of_edges(graph(), key);
  auto made = std::make_shared<Column>(bare_column(block_, cycle));
  const Ring& ring = held_.emplace(key, Held{Ring(graph(), cycle), made}).first->second.ring;
  for (int occasion = 0; occasion < occasions_; ++occasion) {
    std::vector<int> needs;
    for (const Offer& offer : offers(ring, occasion))
      offer.for_each_need([&](int need) { needs.push_back(need); });
    if (needs.empty()) continue;
    sort_unique(needs);
    needs.shrink_to_fit();
    made->choices.push_back(choice_count());
    rings_.push_back(&ring);
    choices_.push_back({occasion, std::move(needs)});
  }
  return made;
}

Fractional ArcScheme::fractional_of(const std::vector<Cycle>& cycles) {
  std::map<std::pair<std::optional<std::size_t>, std::size_t>, int> needs;  // by failure and demand
  for (int need = 0; need < formulation_.need_count; ++need) {
    for (const auto& [demand, units] : recipients(need).demands)
      needs[{recipients(need).failure, demand}] = need;
  }
  Fractional fractional;
  for (const Cycle& cycle : cycles) {
    if (graph().edge_of(cycle.links.front()) < 0) continue;
    const ColumnPtr made = column(cycle_of_links(graph(), cycle.links).key());
    fractional.columns.push_back({made, static_cast<double>(cycle.copies)});
    std::vector<Units> changes;  // the copies at which a pattern may change
    for (const Backup& backup : cycle.backups)
      changes.insert(changes.end(), {backup.first_copy, backup.first_copy + backup.copies});
    sort_unique(changes);
    for (std::size_t i = 1; i < changes.size(); ++i) {
      std::map<int, double> served;
      for (const Backup& backup : cycle.backups) {
        const auto need = needs.find({backup.failure, backup.demand});
        if (need != needs.end() && backup.first_copy < changes[i] &&
            changes[i] <= backup.first_copy + backup.copies)
          ++served[need->second];
      }
      for (const int id : made->choices) {
        Pattern pattern =
            best_pattern(id, [&](int need) { return served.contains(need) ? served.at(need) : -1; });
        fractional.uses.push_back({id, std::move(pattern), static_cast<double>(changes[i] - changes[i - 1])});
      }
    }
  }
  return fractional;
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

std::unique_ptr<Search> ArcScheme::relaxation(SearchState& state) {
  std::vector<double> spare(graph().edges.size());
  for (const auto& [used, copies] : state.solution().columns) {
    for (const int edge : used->key) spare[edge] += static_cast<double>(copies);
  }
  return std::make_unique<FlowBound>(graph(), reroutings(), spare, true, state);
}

}  // namespace pcycle
