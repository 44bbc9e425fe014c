// From the patterns of a solution to the backups of a design.

#include <map>

#include "problem/cycle_rows.hpp"
#include "schemes/arcs/arc_scheme.hpp"
#include "schemes/arcs/packing.hpp"

namespace pcycle {

std::vector<Cycle> ArcScheme::cycles_of(const Solution& solution) const {
  struct Given {
    std::size_t cycle;
    Offer offer;
    Units first_copy;
    Units copies;
  };
  std::map<int, std::vector<const Solution::Use*>> uses;
  for (const Solution::Use& use : solution.uses) uses[use.choice].push_back(&use);
  std::vector<Cycle> cycles;
  std::vector<Given> given;
  std::vector<Units> missing = formulation_.required;
  for (const auto& [used, copies] : solution.columns) {
    Cycle& cycle = cycles.emplace_back(cycle_in_network(graph(), cycle_of_edges(graph(), used->key)));
    cycle.copies = copies;
    cycle.kept = formulation_.kept_copies(*used);
    for (const int id : used->choices) {
      const std::vector<Offer> all = offers(ring_of(id), choice(id).failure);
      Units first_copy = 0;
      for (const Solution::Use* use : uses[id]) {
        for (const Offer& offer :
             arcs_for(use->pattern, ring_of(id), all, [&](int a, int b) { return compete(a, b); })) {
          given.push_back({cycles.size() - 1, offer, first_copy, use->count});
          offer.for_each_need([&](int need) { missing[need] -= use->count; });
        }
        first_copy += use->count;
      }
    }
  }

  // The longest arcs are the first to go if they are not needed. What is left is handed out in turn.
  std::stable_sort(given.begin(), given.end(),
                   [](const Given& a, const Given& b) { return a.offer.arc.hops > b.offer.arc.hops; });
  std::map<const Recipients*, std::pair<std::size_t, Units>> turns;  // a demand, and its units served
  for (auto& [number, offer, first_copy, copies] : given) {
    Units spare = copies;
    offer.for_each_need([&](int need) { spare = std::min(spare, -missing[need]); });
    offer.for_each_need([&](int need) { missing[need] += spare; });
    Cycle& cycle = cycles[number];
    const Bypass bypass{cycle.nodes[offer.arc.start],
                        cycle.nodes[(offer.arc.start + offer.arc.hops) % cycle.nodes.size()]};
    const Recipients& to = recipients(offer.first);
    auto& [turn, served] = turns[&to];
    for (copies -= spare; copies > 0;) {
      const auto [demand, units] = to.demands[turn];
      // A demand that is cut in several places is alone, and takes more arcs than it has units.
      const bool is_last = turn + 1 == to.demands.size();
      const Units taken = is_last ? copies : std::min(copies, units - served);
      cycle.backups.push_back({demand, bypass, first_copy, taken, to.failure});
      first_copy += taken;
      copies -= taken;
      served += taken;
      if (!is_last && served == units) turns[&to] = {turn + 1, 0};
    }
  }
  for (Cycle& cycle : cycles) {
    std::stable_sort(cycle.backups.begin(), cycle.backups.end(), [](const Backup& a, const Backup& b) {
      return std::tie(a.failure, a.demand, a.first_copy) < std::tie(b.failure, b.demand, b.first_copy);
    });
  }
  return cycles;
}

}  // namespace pcycle
