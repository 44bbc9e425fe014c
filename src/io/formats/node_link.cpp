#include "io/formats/node_link.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/draft/nodes.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/group_names.hpp"
#include "io/text/headings.hpp"
#include "io/text/measures.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace pcycle {

std::string json_node_id(const Json& value) {
  if (!value.is_array() || value.items().empty()) return value.id();
  std::string parts;
  for (const Json& part : value.items()) {
    parts += (parts.empty() ? "" : ", ") + (part.is_text() ? "'" + part.text() + "'" : json_node_id(part));
  }
  return "(" + parts + (value.items().size() == 1 ? ",)" : ")");
}

namespace {

/// Once a d3 simulation has run, a link holds its nodes themselves.
Json link_end(const Json& value) {
  if (!value.is_object()) return value;
  for (const char* key : {"id", "index", "name"}) {
    if (auto found = value.find(key)) return std::move(*found);
  }
  return value.at("id");
}

/// JSON that was made from CSV keeps numbers as text, and an empty cell as "".
std::optional<double> figure(const std::optional<Json>& value) {
  if (!value || (value->is_text() && means_not_given(value->text()))) return std::nullopt;
  return value->number_or_text();
}

std::vector<std::string> groups_of(Members& members) {
  std::vector<std::string> names;
  while (const auto groups = members.find("srlg", Field::srlg)) {
    for (std::string& name : group_names_in(*groups)) names.push_back(std::move(name));
  }
  return names;
}

/// A multigraph's keys count from 0 for each pair of nodes, and GraphML turns them into ids.
bool ids_are_keys(const std::vector<Draft::LinkEntry>& links) {
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  std::size_t zeros = 0;
  for (const auto& link : links) {
    if (!parse_number<unsigned>(link.id)) return false;
    pairs.insert(std::minmax<std::string_view>({link.source, link.target}));
    zeros += link.id == "0" ? 1 : 0;
  }
  return pairs.size() > 1 && zeros > 1 && 2 * zeros > pairs.size();
}

class NodeLinkReader {
 public:
  explicit NodeLinkReader(const Request& request) : request_(request) {}

  Draft read(const Json& root) {
    const Role role = request_.role;
    if (root.is_array() && role == Role::demands) {
      demands(root);
    } else if (root.is_array()) {  // pandas' records
      for (const Json& item : root.items()) link(item);
      add_nodes_from_links(draft_);
    } else {
      network(root);
    }
    if (unclear_positions_) interpret_positions(draft_);
    draft_.notices.list_ignored();
    return std::move(draft_);
  }

 private:
  /// Simulators keep the network under one key of their set-up.
  static std::optional<Json> inner_network(const Json& root) {
    std::optional<Json> found;
    for (const std::string& key : root.keys()) {
      const auto inner = root.find(key);
      if (!inner || !inner->is_object() || !inner->find("nodes") ||
          !(inner->find("links") || inner->find("edges")))
        continue;
      if (found)
        root.reject(
            fmt::format("both {} and {} hold a network; keep one", quote(found->place()), quote(key)));
      found = inner;
    }
    return found;
  }

  void network(const Json& root) {
    Members members(root, "the network");
    const auto nodes = members.find("nodes");
    auto links = members.find("links");
    const auto edges = members.find("edges");
    auto traffic = members.find("demands");
    if (const auto inner = nodes || links || edges ? std::nullopt : inner_network(root)) {
      members.find(inner->place());
      members.report_rest(draft_.notices);
      draft_.notices.add("took the network from {}", quote(inner->place()));
      network(*inner);
      if (traffic && !draft_.demands.empty()) traffic->reject("the network has demands too; keep one list");
      if (traffic) demands(*traffic);
      return;
    }
    if (!nodes && !links && !edges && !traffic)
      unsupported("top level",
                  "JSON without 'nodes' or 'links' (write a pandas table with orient='records')");
    if (links && edges) root.reject("both 'links' and 'edges' are given; keep one");
    if (edges) links = edges;
    if (const auto graph = members.find("graph"); graph && graph->is_object()) {
      if (const auto name = graph->find("name")) draft_.name = name->id();
      if (!traffic) traffic = graph->find("demands");
      for (const std::string& key : graph->keys()) {
        if (field_of(key) == Field::unit && key != "unit") graph_unit_ = graph->find(key);
      }
    }
    if (const auto name = members.find("name")) draft_.name = name->id();
    if (const auto directed = members.find("directed")) {
      draft_.direction = directed->flag() ? Draft::Links::one_way : Draft::Links::two_way;
    }
    members.find("multigraph");
    members.report_rest(draft_.notices);
    if (request_.role == Role::network && (nodes || links)) {
      if (!nodes || !links) root.reject(nodes ? "'links' is missing" : "'nodes' is missing");
      for (const Json& item : nodes->items()) node(item);
      for (const Json& item : links->items()) link(item);
      if (ends_are_indices()) resolve_indices();
      if (ids_are_keys(draft_.links)) {
        for (auto& link : draft_.links) link.id.clear();
        draft_.notices.add("the links' ids are a multigraph's keys, so they were named L1, L2, ...");
      }
    }
    if (traffic) demands(*traffic);
  }

  /// d3, and NetworkX before 2.0, give a link's ends as places in the list of nodes.
  [[nodiscard]] bool ends_are_indices() const {
    if (!numeric_ends_ || draft_.links.empty()) return false;
    std::set<std::string_view> ids;
    for (const auto& entry : draft_.nodes) ids.insert({entry.node.id, entry.node.name});
    std::size_t known = 0;
    std::set<std::string> used;
    for (const auto& link : draft_.links) {
      for (const std::string& end : {link.source, link.target}) {
        if (parse_number<std::size_t>(end).value_or(draft_.nodes.size()) >= draft_.nodes.size()) return false;
        known += ids.count(end);
        used.insert(end);
      }
    }
    // Where some ends are ids too, a wrong id must not pass for a place.
    const bool every_place = used.size() == draft_.nodes.size() && used.size() > 2;
    return known == 0 || (known < 2 * draft_.links.size() && (!any_id_ || every_place));
  }

  void resolve_indices() {
    draft_.notices.add("took the links' ends as places in the list of nodes, from 0");
    if (any_id_) {
      for (auto& link : draft_.links) {
        for (std::string* end : {&link.source, &link.target})
          *end = draft_.nodes[parse_number<std::size_t>(*end).value_or(0)].node.id;
      }
      return;
    }
    for (std::size_t i = 0; i < draft_.nodes.size(); ++i) {
      Node& node = draft_.nodes[i].node;
      node.name = std::exchange(node.id, std::to_string(i));
    }
    use_names_as_ids(draft_);
  }

  template <class Point>
  static std::optional<Point> point(Members& members, const Json& item, std::string_view x,
                                    std::string_view y) {
    const auto first = figure(members.find(x, field_of(x)));
    const auto second = figure(members.find(y, field_of(y)));
    if (!first && !second) return std::nullopt;
    if (!first || !second) item.reject(fmt::format("{} is missing", quote(first ? y : x)));
    return Point{*first, *second};
  }

  void node(const Json& item) {
    if (!item.is_object()) {
      draft_.add(Draft::NodeEntry{item.place(), {json_node_id(item)}});
      return;
    }
    Members members(item, "nodes");
    Node& node = draft_.add(Draft::NodeEntry{item.place(), {}}).node;
    const auto id = members.find("id");
    const auto name = members.find("name", Field::label);
    if (!id && !name && any_id_) item.reject("'id' is missing");
    any_id_ = any_id_ || id;
    if (id || name) node.id = json_node_id(id ? *id : *name);
    if (id && name) node.name = json_node_id(*name);
    node.location = point<Location>(members, item, "lon", "lat");
    node.position = point<Position>(members, item, "x", "y");
    if (const auto pos = node.position ? std::nullopt : members.find("pos")) {
      const auto pair = pos->items();
      if (pair.size() < 2) pos->reject("expected two numbers");
      node.position = Position{pair[0].number_or_text(), pair[1].number_or_text()};
      unclear_positions_ = true;
    }
    node.srlg = groups_of(members);
    members.report_rest(draft_.notices);
  }

  std::optional<double> length(Members& members, const Json& item) {
    auto value = members.find("length_km", Field::length);
    if (!value) value = members.find_number(Field::described_length);
    // SNetS calls a link's distance its size.
    if (!value && item.find("slots") && item.find("spectrum")) value = members.find("size");
    const auto spelt = value && value->is_text() ? parse_measure(value->text()) : std::nullopt;
    if (spelt && spelt->km) return spelt->value * *spelt->km;
    const auto length = figure(value);
    if (!length) return std::nullopt;
    const std::string key = members.last_key();
    if (field_of(key) != Field::length) draft_.note_length_heading(key);
    auto unit = members.find("length_units", Field::unit);
    if (!unit && !length_unit_in(key)) unit = graph_unit_;
    if (!unit || bit_rate_in(unit->text()))
      return *length * at_place([&] { return item.place(); }, [&] { return km_per_unit(key); });
    const auto km = km_in(unit->text());
    if (!km) unit->reject(fmt::format("expected km, m or miles, found {}", quote(unit->text())));
    return *length * *km;
  }

  static std::optional<Units> capacity(const std::optional<Json>& value) {
    if (!value || (value->is_text() && means_unlimited(value->text())) || !figure(value)) return std::nullopt;
    return value->whole_or_text();
  }

  void link(const Json& item) {
    Members members(item, "links");
    const Json source = link_end(members.at("source", Field::source));
    const Json target = link_end(members.at("target", Field::target));
    numeric_ends_ = numeric_ends_ && source.is_number() && target.is_number();
    auto& link = draft_.add(Draft::LinkEntry{item.place(), json_node_id(source), json_node_id(target)});
    if (const auto id = members.find("id")) link.id = id->id();
    link.length_km = length(members, item);
    link.cost = figure(members.find("cost"));
    if (!link.cost) link.cost = figure(members.find("weight"));
    link.capacity = capacity(members.find("capacity"));
    link.srlg = groups_of(members);
    members.find("key");
    members.report_rest(draft_.notices);
  }

  void demands(const Json& all) { read_json_demands(all, request_.traffic_column, draft_); }

  const Request& request_;
  Draft draft_{.format = "node-link JSON"};
  std::optional<Json> graph_unit_;
  bool unclear_positions_ = false;
  bool any_id_ = false;
  bool numeric_ends_ = true;
};

}  // namespace

Draft read_node_link(const Json& root, const Request& request) { return NodeLinkReader(request).read(root); }

}  // namespace pcycle
