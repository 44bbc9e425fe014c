#include "verify/flow.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/successive_shortest_path_nonnegative_weights.hpp>

namespace pcycle {

std::vector<double> greatest_flow(const std::vector<FlowEdge>& edges, std::size_t source, std::size_t sink) {
  using Handle = boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>::edge_descriptor;
  struct Label {
    double capacity;
    double weight;
    double room = 0;
    Handle reverse{};
  };
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Label> graph(
      std::max(source, sink) + 1);
  std::vector<Handle> handles;
  for (const auto& [from, to, capacity, weight] : edges) {
    const Handle forth = handles.emplace_back(boost::add_edge(from, to, {capacity, weight}, graph).first);
    graph[forth].reverse = boost::add_edge(to, from, {0, -weight, 0, forth}, graph).first;
  }
  boost::successive_shortest_path_nonnegative_weights(graph, source, sink,
                                                      boost::capacity_map(get(&Label::capacity, graph))
                                                          .residual_capacity_map(get(&Label::room, graph))
                                                          .weight_map(get(&Label::weight, graph))
                                                          .reverse_edge_map(get(&Label::reverse, graph)));
  std::vector<double> flows;
  for (const Handle edge : handles) flows.push_back(graph[edge].capacity - graph[edge].room);
  return flows;
}

}  // namespace pcycle
