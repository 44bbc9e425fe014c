#include "restoration/switching.hpp"

#include <map>
#include <tuple>

#include "base/invariant.hpp"
#include "model/design_adapter.hpp"
#include "network/demands.hpp"
#include "network/equipment.hpp"
#include "network/geography.hpp"
#include "network/loads.hpp"

namespace pcycle {

/// The copies of a pool, while they are handed out.
class Switching::Copies {
 public:
  Copies(const Switching& switching, const Response::Pool& pool) {
    for (const auto [structure, reroute] : pool.reroutes) {
      const double km = switching.km_of(structure, reroute->arc);
      const Units end = reroute->first_copy + reroute->copies;
      for (Units first = reroute->first_copy, last = 0; first < end; first = last + 1) {
        last = switching.is_lit_ ? first : end;
        while (last < end && switching.is_lit_(structure, reroute->arc, last)) ++last;
        if (first < last) lots_.push_back({km, structure, reroute->arc, first, last - first});
      }
    }
    std::stable_sort(lots_.begin(), lots_.end(), [](const Lot& a, const Lot& b) {
      return std::tie(a.km, a.arc.hops, a.structure, a.arc.start) <
             std::tie(b.km, b.arc.hops, b.structure, b.arc.start);
    });
  }

  void serve(std::size_t demand, Units units) {
    for (Units served = 0; served < units;) {
      ensure(next_ < lots_.size(), "a valid restoration has a copy for each unit");
      Lot& lot = lots_[next_];
      if (arcs_.empty() || arcs_.back().structure != lot.structure || arcs_.back().arc != lot.arc)
        arcs_.push_back({lot.structure, lot.arc});
      const Units taken = std::min(units - served, lot.copies);
      arcs_.back().rides.push_back({demand, served, lot.first_copy, taken});
      served += taken;
      lot.first_copy += taken;
      if ((lot.copies -= taken) == 0) ++next_;
    }
  }

  void move_into(Response& response) {
    std::move(arcs_.begin(), arcs_.end(), std::back_inserter(response.arcs));
  }

 private:
  /// Copies in a row that are free on an arc.
  struct Lot {
    double km;
    std::size_t structure;
    Arc arc;
    Units first_copy;
    Units copies;
  };

  std::vector<Lot> lots_;
  std::size_t next_ = 0;
  std::vector<LoadedArc> arcs_;
};

Switching::Switching(const Network& network, Restoration restoration)
    : network_(network),
      restoration_(std::move(restoration)),
      link_km_(all_lengths_km(network)),
      link_lengths_(pcycle::link_lengths(network)),
      route_lengths_(sums_along_routes(network, link_lengths_)),
      reroutes_(restoration_, network.demands().size()),
      survey_(network, restoration_.failures, restoration_.rule, restoration_.constraints) {}

Switching::Switching(const Design& design, IsLit is_lit) : Switching(design.network, restoration_of(design)) {
  is_lit_ = std::move(is_lit);
}

Response Switching::under(FailureId failure) const {
  return restoration_.rule.serves_demands() ? follow_backups(failure) : serve_in_order(failure);
}

Response Switching::serve_in_order(FailureId failure) const {
  Damage damage = survey_.damage_of(failure);
  if (restoration_.serves_longest_first)
    std::ranges::stable_sort(damage.cuts, std::greater(),
                             [&](Damage::Cut cut) { return route_lengths_[cut.demand]; });
  std::map<NodePair, std::vector<Planned>> by_ends;
  for (const Planned planned : reroutes_.under(failure, {}))
    by_ends[restoration_.structures[planned.structure].ends_of(planned.reroute->arc)].push_back(planned);
  Response response{failure};
  std::vector<Copies> stocks;
  for (const Need& need : damage.needs)
    stocks.emplace_back(
        *this, response.pools.emplace_back(Response::Pool{need.units, std::move(by_ends[need.ends])}));
  for (const auto [demand, need] : damage.cuts) stocks[need].serve(demand, survey_.units_of(demand));
  for (Copies& stock : stocks) stock.move_into(response);
  for (const auto [demand, loss] : damage.lost)
    response.lost.push_back({demand, 0, 0, network_.demands()[demand].units});
  for (const std::size_t demand : damage.dropped)
    response.lost.push_back({demand, 0, 0, network_.demands()[demand].units});
  return response;
}

Response Switching::follow_backups(FailureId id) const {
  const Failure& failure = failures()[id];
  const std::vector<std::size_t> cut = survey_.demands_cut_by(id);
  std::vector<Units> served(cut.size());
  std::map<std::pair<std::size_t, Arc>, std::size_t> places;
  Response response{id};
  for (const auto [structure, reroute] : reroutes_.under(id, cut)) {
    const auto demand = std::lower_bound(cut.begin(), cut.end(), reroute->demand.value());
    bool is_whole = true;  // a group that parts a demand's ends cuts its backups too
    if (failure.listed) {
      restoration_.structures[structure].for_each_link(
          reroute->arc, [&](LinkId link) { is_whole = is_whole && !failure.takes_down(link); });
    }
    if (!is_whole || demand == cut.end() || *demand != reroute->demand) continue;
    const auto [place, fresh] = places.try_emplace({structure, reroute->arc}, response.arcs.size());
    if (fresh) response.arcs.push_back({structure, reroute->arc});
    Units& done = served[demand - cut.begin()];
    const Units units = network_.demands()[*demand].units;
    if (is_flexible(restoration_.constraints)) {
      response.arcs[place->second].rides.push_back({*demand, 0, reroute->first_copy, reroute->copies});
      done = units;
      continue;
    }
    // Only a group can cut a unit twice. Otherwise copies beyond the demand's units are idle.
    const Units riding = failure.listed ? reroute->copies : std::min(reroute->copies, units - done);
    if (riding > 0)
      response.arcs[place->second].rides.push_back({*demand, done % units, reroute->first_copy, riding});
    done += riding;
  }
  std::erase_if(response.arcs, [](const LoadedArc& loaded) { return loaded.rides.empty(); });
  for (std::size_t i = 0; i < cut.size(); ++i) {
    if (const Units units = network_.demands()[cut[i]].units; served[i] < units)
      response.lost.push_back({cut[i], served[i], 0, units - served[i]});
  }
  return response;
}

double Switching::km_of(std::size_t structure, Arc arc) const {
  double km = 0;
  if (!link_km_.empty())
    restoration_.structures[structure].for_each_link(arc, [&](LinkId link) { km += link_km_[index(link)]; });
  return km;
}

Span Switching::span_of(const LoadedArc& loaded, std::size_t demand) const {
  return span_between(network_.demands()[demand], structure_of(loaded).ends_of(loaded.arc));
}

}  // namespace pcycle
