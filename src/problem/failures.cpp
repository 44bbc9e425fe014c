#include "problem/failures.hpp"

#include "network/graph.hpp"
#include "network/ids.hpp"

namespace pcycle {

bool fails_nodes(Protection rule) {
  switch (rule) {
    case Protection::link:
      return false;
    case Protection::node:
    case Protection::node_single:
      break;
  }
  return true;
}

Failures::Failures(const Network& network, bool of_nodes) : of_link_(network.links().size()) {
  for (std::size_t link = 0; link < network.links().size(); ++link) all_.push_back({{link_at(link)}});
  const Adjacency hops = of_nodes ? adjacency(network) : Adjacency();
  for (std::size_t node = 0; node < hops.size(); ++node) {
    Failure& failure = all_.emplace_back(Failure{{}, node_at(node)});
    for (const Hop& hop : hops[node]) failure.links.push_back(hop.link);
  }
  for (std::size_t failure = 0; failure < all_.size(); ++failure) {
    for (const LinkId link : all_[failure].links) of_link_[index(link)].push_back(failure);
  }
}

}  // namespace pcycle
