#pragma once

#include <string>
#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

/// Copies of a closed walk. `links[i]` leads on from `nodes[i]`.
struct WalkCopies {
  struct Arc {
    std::size_t failure;  ///< it counts through the links, then the nodes
    int start;
    int hops;
    Units first_copy;
    Units copies;
  };
  std::vector<NodeId> nodes;
  std::vector<LinkId> links;
  Units copies = 0;
  std::vector<Arc> arcs{};
};

/// Fails each link and each node. Returns a sentence for each walk that is not one or passes a link more than
/// twice, each arc that is cut or shares a pass, and each shortfall where a path is left. If the walks are to
/// be `encircling`, also for each arc round a node that its walk does not encircle.
std::vector<std::string> replay_walks(const Network& network, const std::vector<WalkCopies>& walks,
                                      bool encircling);

}  // namespace pcycle
