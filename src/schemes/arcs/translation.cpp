#include "schemes/arcs/translation.hpp"

#include <map>

#include "problem/cycle_rows.hpp"
#include "schemes/arcs/packing.hpp"

namespace pcycle {

std::vector<Structure> structures_of(const ArcScheme& scheme, const Problem& /*problem*/,
                                     const Solution& solution) {
  struct Given {
    std::size_t cycle;
    CandidateArc candidate;
    Units first_copy;
    Units copies;
  };
  std::map<int, std::vector<const Solution::Use*>> uses;
  for (const Solution::Use& use : solution.uses) uses[use.choice].push_back(&use);
  std::vector<Structure> cycles;
  std::vector<Given> given;
  std::vector<Units> missing = scheme.formulation().required;
  for (const auto& [used, copies] : solution.columns) {
    Structure& cycle =
        cycles.emplace_back(cycle_in_network(scheme.graph(), cycle_of_edges(scheme.graph(), used->key)));
    cycle.copies = copies;
    cycle.kept = scheme.formulation().kept_copies(*used);
    for (const int id : used->choices) {
      const std::vector<CandidateArc> all = scheme.candidates(scheme.cycle_of(id), scheme.choice(id).failure);
      Units first_copy = 0;
      for (const Solution::Use* use : uses[id]) {
        for (const CandidateArc& candidate : arcs_for(use->pattern, scheme.cycle_of(id), all,
                                                      [&](int a, int b) { return scheme.compete(a, b); })) {
          given.push_back({cycles.size() - 1, candidate, first_copy, use->count});
          candidate.for_each([&](int need) { missing[need] -= use->count; });
        }
        first_copy += use->count;
      }
    }
  }

  // The longest arcs are the first to go if they are not needed. What is left is handed out in turn.
  std::stable_sort(given.begin(), given.end(), [](const Given& a, const Given& b) {
    return a.candidate.arc.hops > b.candidate.arc.hops;
  });
  std::map<const ArcScheme::Recipients*, std::pair<std::size_t, Units>>
      turns;  // a demand, and its units served
  for (auto& [number, candidate, first_copy, copies] : given) {
    Units spare = copies;
    candidate.for_each([&](int need) { spare = std::min(spare, -missing[need]); });
    candidate.for_each([&](int need) { missing[need] += spare; });
    const Arc arc{static_cast<std::size_t>(candidate.arc.start),
                  static_cast<std::size_t>(candidate.arc.hops)};
    const ArcScheme::Recipients& to = scheme.recipients(candidate.first);
    auto& [turn, served] = turns[&to];
    for (copies -= spare; copies > 0;) {
      const auto [demand, units] = to.demands[turn];
      // A demand that is cut in several places is alone, and takes more arcs than it has units.
      const bool is_last = turn + 1 == to.demands.size();
      const Units taken = is_last ? copies : std::min(copies, units - served);
      cycles[number].reroutes.push_back({to.failure, demand, arc, first_copy, taken});
      first_copy += taken;
      copies -= taken;
      served += taken;
      if (!is_last && served == units) turns[&to] = {turn + 1, 0};
    }
  }
  for (Structure& cycle : cycles) {
    std::stable_sort(cycle.reroutes.begin(), cycle.reroutes.end(), [](const Reroute& a, const Reroute& b) {
      return std::tie(a.failure, a.demand, a.first_copy) < std::tie(b.failure, b.demand, b.first_copy);
    });
  }
  return cycles;
}

Fractional fractional_of(ArcScheme& scheme, const std::vector<Structure>& cycles) {
  std::map<std::pair<std::optional<FailureId>, std::optional<std::size_t>>, int>
      needs;  // by failure and demand
  for (int need = 0; need < scheme.formulation().need_count; ++need) {
    for (const auto& [demand, units] : scheme.recipients(need).demands)
      needs[{scheme.recipients(need).failure, demand}] = need;
  }
  Fractional fractional;
  for (const Structure& cycle : cycles) {
    if (scheme.graph().edge_of(cycle.links.front()) < 0) continue;
    const ColumnPtr made = scheme.column(cycle_of_links(scheme.graph(), cycle.links).key());
    fractional.columns.push_back({made, static_cast<double>(cycle.copies)});
    for_each_pattern(cycle.reroutes, [&](const std::vector<Reroute>& together, Units copies) {
      std::map<int, double> served;
      for (const Reroute& backup : together) {
        if (const auto need = needs.find({backup.failure, backup.demand}); need != needs.end())
          ++served[need->second];
      }
      if (served.empty()) return;
      for (const int id : made->choices) {
        Pattern pattern =
            scheme.best_pattern(id, [&](int need) { return served.contains(need) ? served.at(need) : -1; });
        fractional.uses.push_back({id, std::move(pattern), static_cast<double>(copies)});
      }
    });
  }
  return fractional;
}

std::vector<Certificate::Price> price_rows(const ArcScheme& scheme, int need) {
  std::vector<Certificate::Price> rows;
  const auto& [failure, demands, bands] = scheme.recipients(need);
  for (const auto& [demand, units] : demands)
    rows.push_back({.failure = index(failure.value()), .demand = demand});
  return rows;
}

}  // namespace pcycle
