#include "network/demands.hpp"

#include <map>

#include "network/ids.hpp"

namespace pcycle {

Demand with_units(Demand demand, Units units) {
  demand.units = units;
  return demand;
}

Demand without_route(Demand demand) {
  demand.route.clear();
  demand.route_links.clear();
  return demand;
}

Demand on_links(const Network& network, Demand demand, std::vector<LinkId> links) {
  demand.route.reserve(links.size() + 1);
  demand.route.assign(1, demand.source);
  for (const LinkId link : links) demand.route.push_back(other_end(network.link(link), demand.route.back()));
  demand.route_links = std::move(links);
  return demand;
}

std::vector<Demand> merged(std::vector<Demand> demands) {
  std::map<ShareKey, std::size_t> places;
  std::vector<Demand> all;
  for (Demand& demand : demands) {
    const auto [place, fresh] = places.try_emplace(share_key(demand), all.size());
    fresh ? all.push_back(std::move(demand)) : void(all[place->second].units += demand.units);
  }
  return all;
}

Network with_demands(const Network& network, std::vector<Demand> demands) {
  return {network.name(), network.nodes(), network.links(), std::move(demands)};
}

}  // namespace pcycle
