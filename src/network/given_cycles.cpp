#include "network/given_cycles.hpp"

#include <map>
#include <set>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/limits.hpp"

namespace pcycle {
namespace {

std::string two_names(const Network& network, NodeId a, NodeId b) {
  return quote(network.node(a).id) + " and " + quote(network.node(b).id);
}

std::vector<LinkId> links_between(const Adjacency& hops, NodeId a, NodeId b) {
  std::vector<LinkId> links;
  for (const auto [to, link] : hops[index(a)]) {
    if (to == b) links.push_back(link);
  }
  return links;
}

}  // namespace

Cycle checked_cycle(const Network& network, const Adjacency& hops, const Cycle& given) {
  Cycle cycle{given.nodes, given.links, given.copies};
  std::vector<NodeId>& nodes = cycle.nodes;
  if (std::ranges::any_of(nodes, [&](NodeId node) { return index(node) >= hops.size(); }))
    fail("the cycle has a node that the network lacks");
  if (nodes.size() > 2 && nodes.front() == nodes.back()) nodes.pop_back();
  if (nodes.size() < 2) fail("a cycle needs three nodes, or two that parallel links join");
  if (cycle.copies < 0 || cycle.copies > limits::total_units)
    fail("the cycle has {} copies; it must have from 0 to {}", cycle.copies, limits::total_units);
  std::set<NodeId> passed;
  for (const NodeId node : nodes) {
    if (!passed.insert(node).second)
      fail("the cycle is not simple: it passes {} twice", quote(network.node(node).id));
  }
  if (!given.links.empty() && given.links.size() != nodes.size())
    fail("the cycle has {} and {}", counted(nodes.size(), "node"), counted(given.links.size(), "link"));
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const NodeId next = nodes[(i + 1) % nodes.size()];
    const std::vector<LinkId> links = links_between(hops, nodes[i], next);
    if (links.empty()) fail("no link joins {}", two_names(network, nodes[i], next));
    if (given.links.empty()) {
      if (links.size() > (nodes.size() == 2 ? 2 : 1))
        fail("{} parallel links join {}; give the cycle's links too", links.size(),
             two_names(network, nodes[i], next));
      cycle.links.push_back(i == 0 ? links.front() : links.back());
    } else if (std::ranges::count(links, given.links[i]) == 0) {
      fail("link {} of the cycle does not join {}", i + 1, two_names(network, nodes[i], next));
    }
  }
  if (cycle.links[0] == cycle.links[1])
    fail("the cycle is not simple: it takes link {} twice", quote(network.link(cycle.links[0]).id));
  return cycle;
}

std::vector<Cycle> checked_cycles(const Network& network, const std::vector<Cycle>& given) {
  const Adjacency hops = adjacency(network);
  std::vector<Cycle> cycles;
  std::map<std::vector<LinkId>, std::size_t> places;
  for (std::size_t i = 0; i < given.size(); ++i) {
    Cycle cycle = at_place([&] { return fmt::format("cycle {}", i + 1); },
                           [&] { return checked_cycle(network, hops, given[i]); });
    std::vector<LinkId> links = cycle.links;
    sort_unique(links);
    if (const auto [known, fresh] = places.try_emplace(std::move(links), cycles.size()); fresh) {
      cycles.push_back(std::move(cycle));
    } else {
      cycles[known->second].copies += cycle.copies;
    }
  }
  return cycles;
}

}  // namespace pcycle
