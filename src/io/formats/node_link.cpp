#include <algorithm>
#include <map>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/nodes.hpp"
#include "io/notices.hpp"
#include "io/words.hpp"

namespace pcycle {
namespace {

/// An object whose members are asked for by the network file's own keys, or else by a synonym.
class Members {
 public:
  Members(const Json& object, std::string_view owner)
      : object_(object), left_(object.keys()), owner_(owner) {}

  std::optional<Json> find(std::string_view key, Field field = Field::other) {
    auto found = std::find(left_.begin(), left_.end(), key);
    if (found == left_.end()) {
      found = std::find_if(left_.begin(), left_.end(), [&](const std::string& other) {
        return field == Field::other ? keyword(other) == keyword(key) : field_of(other) == field;
      });
    }
    if (found == left_.end()) return std::nullopt;
    last_key_ = *found;
    left_.erase(found);
    return object_.find(last_key_);
  }

  Json at(std::string_view key, Field field = Field::other) {
    auto found = find(key, field);
    if (!found) object_.reject(fmt::format("{} is missing", quote(key)));
    return std::move(*found);
  }

  [[nodiscard]] const std::string& last_key() const { return last_key_; }

  void report_rest(Unread& unread) const {
    for (const std::string& key : left_) unread.add(key, owner_);
  }

 private:
  Json object_;
  std::vector<std::string> left_;
  std::string_view owner_;
  std::string last_key_;
};

class NodeLinkReader {
 public:
  Draft read(const Json& root, Role role) {
    if (root.is_array() && role == Role::demands) {
      demands(root);
    } else {
      network(root, role);
    }
    if (unclear_positions_) interpret_positions(draft_);
    unread_.report(draft_.notices);
    return std::move(draft_);
  }

 private:
  void network(const Json& root, Role role) {
    Members members(root, "the network");
    const auto nodes = members.find("nodes");
    auto links = members.find("links");
    const auto edges = members.find("edges");
    auto traffic = members.find("demands");
    if (!nodes && !links && !edges && !traffic) unsupported("top level", "JSON without 'nodes' or 'links'");
    if (links && edges) root.reject("both 'links' and 'edges' are given; keep one");
    if (edges) links = edges;
    if (const auto graph = members.find("graph"); graph && graph->is_object()) {
      if (const auto name = graph->find("name")) draft_.name = name->id();
      if (!traffic) traffic = graph->find("demands");
    }
    if (const auto name = members.find("name")) draft_.name = name->id();
    if (const auto directed = members.find("directed")) {
      draft_.direction = directed->flag() ? Draft::Links::one_way : Draft::Links::two_way;
    }
    members.find("multigraph");
    members.report_rest(unread_);
    if (role == Role::network && (nodes || links)) {
      if (!nodes || !links) root.reject(nodes ? "'links' is missing" : "'nodes' is missing");
      for (const Json& item : nodes->items()) node(item);
      for (const Json& item : links->items()) link(item);
    }
    if (traffic) demands(*traffic);
  }

  template <class Point>
  static std::optional<Point> point(Members& members, const Json& item, std::string_view x,
                                    std::string_view y) {
    const auto first = members.find(x, field_of(x));
    const auto second = members.find(y, field_of(y));
    if (!first && !second) return std::nullopt;
    if (!first || !second) item.reject(fmt::format("{} is missing", quote(first ? y : x)));
    return Point{first->number(), second->number()};
  }

  void node(const Json& item) {
    if (!item.is_object()) {
      draft_.add(Draft::NodeEntry{item.place(), {item.id()}});
      return;
    }
    Members members(item, "nodes");
    Node& node = draft_.add(Draft::NodeEntry{item.place(), {}}).node;
    const auto id = members.find("id");
    const auto name = members.find("name", Field::label);
    if (!id && !name) item.reject("'id' is missing");
    node.id = (id ? id : name)->id();
    if (id && name) node.name = name->id();
    node.location = point<Location>(members, item, "lon", "lat");
    node.position = point<Position>(members, item, "x", "y");
    if (const auto pos = node.position ? std::nullopt : members.find("pos")) {
      const auto pair = pos->items();
      if (pair.size() < 2) pos->reject("expected two numbers");
      node.position = Position{pair[0].number(), pair[1].number()};
      unclear_positions_ = true;
    }
    members.report_rest(unread_);
  }

  void link(const Json& item) {
    Members members(item, "links");
    auto& link = draft_.add(Draft::LinkEntry{item.place(), members.at("source", Field::source).id(),
                                             members.at("target", Field::target).id()});
    if (const auto id = members.find("id")) link.id = id->id();
    if (const auto length = members.find("length_km", Field::length)) {
      link.length_km = length->number() * km_per_unit(members.last_key());
    }
    auto cost = members.find("cost");
    if (!cost) cost = members.find("weight");
    if (cost) link.cost = cost->number();
    if (const auto capacity = members.find("capacity")) link.capacity = capacity->whole();
    members.find("key");
    members.report_rest(unread_);
  }

  /// A list, or TopoHub's {source: {target: amount}}.
  void demands(const Json& all) {
    if (all.is_object()) {
      for (const std::string& source : all.keys()) {
        const Json row = all.at(source);
        for (const std::string& target : row.keys()) {
          const Json amount = row.at(target);
          draft_.add(Draft::DemandEntry{amount.place(), source, target, amount.number()});
        }
      }
      return;
    }
    for (const Json& item : all.items()) {
      Members members(item, "demands");
      auto& demand = draft_.add(Draft::DemandEntry{item.place(), members.at("source", Field::source).id(),
                                                   members.at("target", Field::target).id(),
                                                   members.at("units", Field::amount).number()});
      if (const auto route = members.find("route")) demand.route = route->ids();
      if (const auto links = members.find("route_links")) demand.route_links = links->ids();
      members.report_rest(unread_);
    }
  }

  Draft draft_{.format = "node-link JSON"};
  Unread unread_;
  bool unclear_positions_ = false;
};

}  // namespace

Draft read_node_link(const Json& root, Role role) { return NodeLinkReader().read(root, role); }

}  // namespace pcycle
