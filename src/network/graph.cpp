#include "network/graph.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/biconnected_components.hpp>

#include <algorithm>
#include <unordered_map>

#include "base/text.hpp"
#include "network/ids.hpp"

namespace pcycle {

Adjacency adjacency(const Network& network) {
  Adjacency hops(network.nodes().size());
  for (std::size_t i = 0; i < network.links().size(); ++i) {
    const Link& link = network.links()[i];
    hops[index(link.source)].push_back({link.target, link_at(i)});
    hops[index(link.target)].push_back({link.source, link_at(i)});
  }
  return hops;
}

std::vector<NodeId> components(const Network& network) { return components(adjacency(network), {}); }

std::vector<NodeId> components(const Adjacency& hops, const std::vector<LinkId>& down) {
  const NodeId unseen = node_at(hops.size());
  std::vector<NodeId> first(hops.size(), unseen);
  for (std::size_t root = 0; root < hops.size(); ++root) {
    for (std::vector<NodeId> open{node_at(root)}; !open.empty();) {
      const NodeId node = open.back();
      open.pop_back();
      if (first[index(node)] != unseen) continue;
      first[index(node)] = node_at(root);
      for (const Hop& hop : hops[index(node)]) {
        if (!std::binary_search(down.begin(), down.end(), hop.link)) open.push_back(hop.to);
      }
    }
  }
  return first;
}

std::vector<std::vector<LinkId>> blocks(const Network& network) {
  // Boost's search expects a simple graph, so parallel links enter as one edge.
  using BoostGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                                           boost::property<boost::edge_index_t, std::size_t>>;
  BoostGraph graph(network.nodes().size());
  std::unordered_map<std::uint64_t, std::size_t> edges;
  for (const Link& link : network.links()) {
    const auto [edge, fresh] = edges.try_emplace(pair_key(link.source, link.target), edges.size());
    if (fresh) boost::add_edge(index(link.source), index(link.target), edge->second, graph);
  }
  if (edges.empty()) return {};

  std::vector<std::size_t> block_of(edges.size());
  std::vector<std::vector<LinkId>> found(boost::biconnected_components(
      graph, boost::make_iterator_property_map(block_of.begin(), boost::get(boost::edge_index, graph))));
  for (std::size_t i = 0; i < network.links().size(); ++i) {
    const Link& link = network.links()[i];
    found[block_of[edges.at(pair_key(link.source, link.target))]].push_back(link_at(i));
  }
  std::sort(found.begin(), found.end());
  return found;
}

BlockMap::BlockMap(const Network& network)
    : blocks_(pcycle::blocks(network)), block_of_(network.links().size()) {
  for (std::size_t block = 0; block < blocks_.size(); ++block) {
    for (const LinkId link : blocks_[block]) block_of_[index(link)] = block;
  }
}

std::string bottleneck_of(const Network& network, const BlockMap& blocks, const Demand& demand) {
  const auto& links = demand.route_links;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (blocks.is_bridge(links[i])) return "every path takes link " + quote(network.link(links[i]).id);
    if (i > 0 && blocks.block_of(links[i - 1]) != blocks.block_of(links[i]))
      return "every path passes " + quote(network.node(demand.route[i]).id);
  }
  return "";
}

}  // namespace pcycle
