// From the patterns of a solution to the backups of a design.

#include <map>

#include "arcs/arc_scheme.hpp"
#include "base/invariant.hpp"
#include "problem/cycle_rows.hpp"

namespace pcycle {

/// Finds arcs that make up a pattern. It always settles the need with the fewest ways first, so where each
/// has at most two it never goes back far.
class ArcScheme::Realisation {
 public:
  Realisation(const ArcScheme& scheme, const Ring& ring, const std::vector<Offer>& offers,
              const Pattern& pattern)
      : scheme_(scheme), ring_(ring) {
    for (const int need : pattern) ++wanted_[need].units;
    for (const Offer& offer : offers) {
      bool useful = false;
      offer.for_each_need([&](int need) {
        const auto wanted = wanted_.find(need);
        if (wanted != wanted_.end()) wanted->second.offers.push_back(size_of(offers_));
        useful = useful || wanted != wanted_.end();
      });
      if (useful) offers_.push_back(offer);
    }
    blocked_.resize(offers_.size());
    ensure(extend(), "a pattern can be made of arcs");
  }

  [[nodiscard]] const std::vector<Offer>& arcs() const { return taken_; }

 private:
  struct Wanted {
    int units = 0;
    std::vector<int> offers;
  };

  void take(const Offer& offer, int times) {
    offer.for_each_need([&](int need) {
      if (const auto wanted = wanted_.find(need); wanted != wanted_.end()) wanted->second.units -= times;
    });
    for (std::size_t i = 0; i < offers_.size(); ++i) {
      if (ring_.overlap(offer.arc, offers_[i].arc) && scheme_.compete(offer.first, offers_[i].first))
        blocked_[i] += times;
    }
    times > 0 ? taken_.push_back(offer) : taken_.pop_back();
  }

  bool extend() {
    const Wanted* tightest = nullptr;
    auto least_room = std::ssize(offers_);
    for (const auto& [need, wanted] : wanted_) {
      if (wanted.units <= 0) continue;
      const auto is_open = [&](int offer) { return blocked_[offer] == 0; };
      const auto room = std::count_if(wanted.offers.begin(), wanted.offers.end(), is_open) - wanted.units;
      if (room < 0) return false;
      if (room < least_room) tightest = &wanted;
      least_room = std::min(least_room, room);
    }
    return tightest == nullptr ||
           std::any_of(tightest->offers.begin(), tightest->offers.end(), [&](int offer) {
             if (blocked_[offer] > 0) return false;
             take(offers_[offer], 1);
             if (extend()) return true;
             take(offers_[offer], -1);
             return false;
           });
  }

  const ArcScheme& scheme_;
  const Ring& ring_;
  std::map<int, Wanted> wanted_;
  std::vector<Offer> offers_;
  std::vector<int> blocked_;  ///< by how many of those taken
  std::vector<Offer> taken_;
};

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
        const Realisation realisation(*this, ring_of(id), all, use->pattern);
        for (const Offer& offer : realisation.arcs()) {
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
