#include "io/node_link.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.hpp"

namespace pcycle {
namespace {

/// Gathers the keys that nothing read, since a misspelt "route" or "cost" must not vanish unseen.
class UnreadKeys {
 public:
  void look(const Json& object, std::string_view owner, std::initializer_list<std::string_view> known) {
    for (const std::string& key : object.keys()) {
      if (std::find(known.begin(), known.end(), key) == known.end() && keys_.size() < most_shown) {
        keys_.insert(fmt::format("{} of {}", quote(key), owner));
      }
    }
  }
  void report(std::vector<std::string>& notices) const {
    if (!keys_.empty()) notices.push_back(fmt::format("ignored {}", fmt::join(keys_, ", ")));
  }

 private:
  static constexpr std::size_t most_shown = 12;
  std::set<std::string> keys_;
};

template <class Point>
std::optional<Point> point(const Json& node, std::string_view first, std::string_view second) {
  if (!node.find(first) && !node.find(second)) return std::nullopt;
  return Point{node.at(first).number(), node.at(second).number()};
}

Draft::LinkEntry read_link(const Json& item) {
  Draft::LinkEntry link{item.place(), item.at("source").id(), item.at("target").id()};
  if (const auto id = item.find("id")) link.id = id->id();
  link.length_km = item.number_at("length_km");
  link.cost = item.number_at("cost");
  if (const auto capacity = item.find("capacity")) link.capacity = capacity->whole();
  return link;
}

Draft::DemandEntry read_demand(const Json& item) {
  Draft::DemandEntry demand{item.place(), item.at("source").id(), item.at("target").id(),
                            item.at("units").number()};
  if (const auto route = item.find("route")) demand.route = route->ids();
  if (const auto links = item.find("route_links")) demand.route_links = links->ids();
  return demand;
}

}  // namespace

Draft read_node_link(const Json& root) {
  Draft draft;
  UnreadKeys unread;
  unread.look(root, "the network",
              {"name", "directed", "multigraph", "graph", "nodes", "links", "edges", "demands"});
  if (const auto name = root.find("name")) draft.name = name->id();
  if (const auto directed = root.find("directed")) {
    draft.direction = directed->flag() ? Draft::Links::one_way : Draft::Links::two_way;
  }
  for (const Json& item : root.at("nodes").items()) {
    draft.nodes.push_back(
        {item.place(),
         {item.at("id").id(), point<Location>(item, "lon", "lat"), point<Position>(item, "x", "y")}});
    unread.look(item, "nodes", {"id", "lon", "lat", "x", "y"});
  }
  if (root.find("links") && root.find("edges")) root.reject("both 'links' and 'edges' are given; keep one");
  for (const Json& item : root.at(root.find("edges") ? "edges" : "links").items()) {
    draft.links.push_back(read_link(item));
    unread.look(item, "links", {"id", "key", "source", "target", "length_km", "cost", "capacity"});
  }
  if (const auto demands = root.find("demands")) {
    for (const Json& item : demands->items()) {
      draft.demands.push_back(read_demand(item));
      unread.look(item, "demands", {"source", "target", "units", "route", "route_links"});
    }
  }
  unread.report(draft.notices);
  return draft;
}

}  // namespace pcycle
