#pragma once

#include <algorithm>
#include <unordered_map>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"

namespace pcycle {

/// Finds the nodes and links of a kept design in today's network.
class Deployment {
 public:
  Deployment(const Network& then, const Network& now) : then_(then), now_(now), hops_(adjacency(now)) {
    for (std::size_t i = 0; i < now.nodes().size(); ++i) nodes_.emplace(now.nodes()[i].id, node_at(i));
  }

  [[nodiscard]] bool has(NodeId node) const { return nodes_.contains(then_.node(node).id); }

  [[nodiscard]] bool has(LinkId link) const {
    try {
      std::ignore = today(link);
      return true;
    } catch (const InputError&) {
      return false;
    }
  }

  [[nodiscard]] NodeId today(NodeId node) const {
    if (!has(node))
      fail("the kept design uses node {}, which this network lacks", quote(then_.node(node).id));
    return nodes_.at(then_.node(node).id);
  }

  /// By its ends, since made-up ids shift when a link is added. Parallel links need their ids.
  [[nodiscard]] LinkId today(LinkId id) const {
    const Link& link = then_.link(id);
    std::vector<LinkId> between;
    for (const Hop& hop : hops_[index(today(link.source))]) {
      if (hop.to != today(link.target)) continue;
      if (now_.link(hop.link).id == link.id) return hop.link;
      between.push_back(hop.link);
    }
    const auto parallel = [&](const Link& other) {
      return &other != &link && joins(other, link.source, link.target);
    };
    if (between.size() == 1 && std::none_of(then_.links().begin(), then_.links().end(), parallel))
      return between.front();
    fail("the kept design uses link {} from {} to {}, which this network lacks{}", quote(link.id),
         quote(then_.node(link.source).id), quote(then_.node(link.target).id),
         between.empty() ? "" : " under that id; parallel links must keep their ids");
  }

  template <class Id>
  [[nodiscard]] std::vector<Id> today(std::vector<Id> ids) const {
    for (Id& id : ids) id = today(id);
    return ids;
  }

 private:
  const Network& then_;
  const Network& now_;
  Adjacency hops_;
  std::unordered_map<std::string, NodeId> nodes_;
};

}  // namespace pcycle
