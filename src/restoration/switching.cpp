#include "restoration/switching.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "base/fail.hpp"
#include "base/invariant.hpp"
#include "base/text.hpp"
#include "model/needs.hpp"
#include "network/geography.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "pcycle/verify.hpp"

namespace pcycle {
namespace {

/// A `Supply` while it is being handed out.
class Offers {
 public:
  void add(Restoration arc, Units first_copy, Units copies) {
    offers_.push_back({std::move(arc), first_copy, copies});
  }

  void prepare(const Switching::IsUsable& is_usable) {
    for (const Offer& offer : is_usable ? std::exchange(offers_, {}) : std::vector<Offer>()) {
      Units first = offer.first_copy;
      for (Units copy = first, end = first + offer.copies; copy <= end; ++copy) {
        if (copy < end && is_usable(offer.arc, copy)) continue;
        if (first < copy) add(offer.arc, first, copy - first);
        first = copy + 1;
      }
    }
    std::stable_sort(offers_.begin(), offers_.end(), [](const Offer& a, const Offer& b) {
      return std::tie(a.arc.km, a.arc.hops, a.arc.cycle, a.arc.start) <
             std::tie(b.arc.km, b.arc.hops, b.arc.cycle, b.arc.start);
    });
    supply_.offers = offers_;
  }

  void serve(std::size_t demand, Units units, Response& response) {
    Units served = 0;
    while (served < units && next_ < offers_.size()) {
      Offer& offer = offers_[next_];
      const Units taken = std::min(units - served, offer.copies);
      offer.arc.rides.push_back({demand, served, offer.first_copy, taken});
      served += taken;
      offer.first_copy += taken;
      if ((offer.copies -= taken) == 0) ++next_;
    }
    supply_.units += served;
    if (served < units) response.lost.push_back({demand, served, 0, units - served});
  }

  /// Offers of the same arc, on different copies, become one restoration.
  void move_into(Response& response, std::vector<Supply>& supplies) {
    if (supply_.units > 0) supplies.push_back(std::move(supply_));
    auto& all = response.restorations;
    const auto same = [](const Restoration& a, const Restoration& b) {
      return a.cycle == b.cycle && a.start == b.start && a.hops == b.hops;
    };
    for (Offer& offer : offers_) {
      if (offer.arc.rides.empty()) continue;
      if (!all.empty() && same(all.back(), offer.arc)) {
        all.back().rides.insert(all.back().rides.end(), offer.arc.rides.begin(), offer.arc.rides.end());
      } else {
        all.push_back(std::move(offer.arc));
      }
    }
  }

 private:
  using Offer = Supply::Offer;

  Supply supply_;
  std::vector<Offer> offers_;
  std::size_t next_ = 0;
};

using SegmentOffers = std::map<std::pair<NodeId, NodeId>, Offers>;

void add_offers(const Design& design, std::size_t number, const std::vector<double>& link_km,
                std::vector<Offers>& for_links, std::vector<SegmentOffers>& for_nodes,
                std::vector<SegmentOffers>& for_multiple) {
  const Cycle& cycle = design.cycles[number];
  const std::size_t size = cycle.nodes.size();
  const auto arc = [&](NodeId from, NodeId to) { return arc_between(design, number, {from, to}, link_km); };
  for (std::size_t i = 0; i < size; ++i) {
    for_links[index(cycle.links[i])].add(arc(cycle.nodes[(i + 1) % size], cycle.nodes[i]), 0, cycle.copies);
  }
  for (const LinkId id : straddling_links(design.network, cycle)) {
    const Link& link = design.network.link(id);
    for_links[index(id)].add(arc(link.source, link.target), 0, cycle.copies);
    for_links[index(id)].add(arc(link.target, link.source), 0, cycle.copies);
  }
  std::map<NodeId, Units> used;
  for (const NodeFailure& failure : cycle.node_failures) {
    for (const auto [from, to] : failure.bypasses) {
      for_nodes[index(failure.node)][std::minmax(from, to)].add(arc(from, to), used[failure.node],
                                                                failure.copies);
    }
    used[failure.node] += failure.copies;
  }
  for (const auto& [failure, bypass, first_copy, copies] : cycle.arcs)
    for_multiple[failure][std::minmax(bypass.from, bypass.to)].add(arc(bypass.from, bypass.to), first_copy,
                                                                   copies);
}

Response response_to(const Damage& damage, const Network& network, SegmentOffers offers,
                     const Switching::IsUsable& is_usable, std::vector<Supply>& supplies) {
  Response response;
  for (auto& between : offers) between.second.prepare(is_usable);
  for (const auto [demand, need] : damage.cuts)
    offers[damage.needs[need].ends].serve(demand, network.demands()[demand].units, response);
  for (auto& between : offers) between.second.move_into(response, supplies);
  ensure(response.lost.empty(), "a valid design fills every gap");
  for (const Damage::LostDemand& loss : damage.lost) {
    if (const Units units = network.demands()[loss.demand].units; units > 0)
      response.lost.push_back({loss.demand, 0, 0, units});
  }
  return response;
}

template <class Item>
std::vector<Item> stretch(const std::vector<Item>& circle, std::size_t start, std::size_t count) {
  std::vector<Item> items;
  for (std::size_t i = 0; i < count; ++i) items.push_back(circle[(start + i) % circle.size()]);
  return items;
}

}  // namespace

void require_valid(const Design& design) {
  const auto faults = verify(design);
  if (faults.empty()) return;
  fail("the design is not valid: {} (pcycle verify lists its {})", faults.front(),
       counted(faults.size(), "fault"));
}

Switching::Switching(const Design& design, const IsUsable& is_usable)
    : links(design.network.links().size()),
      nodes(design.network.nodes().size()),
      link_km(all_lengths_km(design.network)) {
  has_backups(design) ? follow_backups(design) : serve_in_order(design, is_usable);
}

void Switching::serve_in_order(const Design& design, const IsUsable& is_usable) {
  std::vector<Offers> for_links(links.size());
  std::vector<SegmentOffers> for_nodes(nodes.size());
  std::vector<SegmentOffers> for_multiple(design.failures.size());
  for (std::size_t cycle = 0; cycle < design.cycles.size(); ++cycle)
    add_offers(design, cycle, link_km, for_links, for_nodes, for_multiple);
  const auto for_each_offers = [&](const auto& action) {
    for (std::size_t link = 0; link < links.size(); ++link) action(for_links[link], links[link]);
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      for (auto& segment : for_nodes[node]) action(segment.second, nodes[node]);
    }
  };
  for_each_offers([&](Offers& offers, Response&) { offers.prepare(is_usable); });
  const auto& demands = design.network.demands();
  for (std::size_t i = 0; i < demands.size(); ++i) {
    const auto& route = demands[i].route;
    for (const LinkId link : demands[i].route_links)
      for_links[index(link)].serve(i, demands[i].units, links[index(link)]);
    for (std::size_t hop = 1; hop + 1 < route.size(); ++hop) {
      const std::size_t via = index(route[hop]);
      for_nodes[via][std::minmax(route[hop - 1], route[hop + 1])].serve(i, demands[i].units, nodes[via]);
    }
  }
  for_each_offers([&](Offers& offers, Response& response) { offers.move_into(response, supplies); });
  if (design.failures.empty()) return;
  const Failures failures(design.network, design.failures);
  const DamageSurvey survey(design.network, failures, rule_for(design.protect), design.constraints);
  for (std::size_t i = 0; i < design.failures.size(); ++i)
    multiple.push_back(response_to(survey.damage_of(failures.of_listed(i)), design.network,
                                   std::move(for_multiple[i]), is_usable, supplies));
}

Restoration arc_between(const Design& design, std::size_t cycle, Bypass bypass,
                        const std::vector<double>& link_km) {
  const auto& nodes = design.cycles[cycle].nodes;
  const std::size_t start = std::find(nodes.begin(), nodes.end(), bypass.from) - nodes.begin();
  Restoration arc{cycle, start};
  double km = 0;
  for (std::size_t at = start; nodes[at] != bypass.to; at = at + 1 == nodes.size() ? 0 : at + 1, ++arc.hops)
    km += link_km.empty() ? 0 : link_km[index(design.cycles[cycle].links[at])];
  if (!link_km.empty()) arc.km = km;
  return arc;
}

std::pair<std::size_t, std::size_t> span_of(const Design& design, const Restoration& arc,
                                            std::size_t demand) {
  const auto& route = design.network.demands()[demand].route;
  const auto& nodes = design.cycles[arc.cycle].nodes;
  const auto place = [&](std::size_t at) -> std::size_t {
    return std::find(route.begin(), route.end(), nodes[at % nodes.size()]) - route.begin();
  };
  const std::size_t a = place(arc.start);
  const std::size_t b = place(arc.start + arc.hops);
  return {std::min(a, b), std::max(a, b)};
}

std::vector<NodeId> nodes_along(const Design& design, const Restoration& arc) {
  return stretch(design.cycles[arc.cycle].nodes, arc.start, arc.hops + 1);
}

std::vector<LinkId> links_along(const Design& design, const Restoration& arc) {
  return stretch(design.cycles[arc.cycle].links, arc.start, arc.hops);
}

std::vector<LinkId> straddling_links(const Network& network, const Cycle& cycle) {
  std::vector<bool> on_cycle(network.nodes().size());
  for (const NodeId node : cycle.nodes) on_cycle[index(node)] = true;
  const std::set own(cycle.links.begin(), cycle.links.end());
  std::vector<LinkId> found;
  for (std::size_t i = 0; i < network.links().size(); ++i) {
    const Link& link = network.links()[i];
    if (on_cycle[index(link.source)] && on_cycle[index(link.target)] && !own.contains(link_at(i)))
      found.push_back(link_at(i));
  }
  return found;
}

}  // namespace pcycle
