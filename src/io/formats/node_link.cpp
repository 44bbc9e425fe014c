// Node-link JSON: our own network file, and what NetworkX, TopoHub, d3, pandas and some simulators write.

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/draft/record.hpp"
#include "io/formats/formats.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

/// NetworkX writes a tuple as a list. Its id here is the tuple as Python prints it.
std::string json_node_id(const Json& value) {
  if (!value.is_array() || value.items().empty()) return value.id();
  std::string parts;
  for (const Json& part : value.items()) {
    parts += (parts.empty() ? "" : ", ") + (part.is_text() ? "'" + part.text() + "'" : json_node_id(part));
  }
  return "(" + parts + (value.items().size() == 1 ? ",)" : ")");
}

const Json& json_end(Record& record, Field end) {
  return *record.require(record.take(end), end == Field::source ? "source" : "target").json();
}

/// Once a d3 simulation has run, a link holds its nodes themselves.
Json link_end(const Json& value) {
  if (!value.is_object()) return value;
  for (const char* key : {"id", "index", "name"}) {
    if (auto found = value.find(key)) return std::move(*found);
  }
  return value.at("id");
}

/// The demands that have the same keys, which are read as the rows of one table.
struct RecordTable {
  std::vector<DemandColumn> columns{};
  /// The network file's own key needs no look at the values, which keeps large files quick.
  bool own_key = false;
  DemandColumns chosen{};
};

/// A multigraph's keys count from 0 for each pair of nodes, and GraphML turns them into ids.
bool ids_are_keys(const std::vector<LinkEntry>& links) {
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
  explicit NodeLinkReader(const Request& request) : request_(request) {
    draft_.takes_prices = request.takes_prices;
  }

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
    Record members(root);
    const Json* nodes = members.take_json("nodes");
    const Json* links = members.take_json("links");
    const Json* edges = members.take_json("edges");
    std::optional<Json> traffic;
    if (const Json* list = members.take_json("demands")) traffic = *list;
    if (const auto inner = nodes || links || edges ? std::nullopt : inner_network(root)) {
      members.take_json(inner->place());
      members.ignore_rest(draft_.notices, "the network");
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
    if (const Json* graph = members.take_json("graph"); graph && graph->is_object()) {
      if (const auto name = graph->find("name")) draft_.name = name->id();
      if (!traffic) traffic = graph->find("demands");
      for (const std::string& key : graph->keys()) {
        const auto unit = field_of(key) == Field::unit && key != "unit" ? graph->find(key) : std::nullopt;
        if (unit) length_unit_.named = NamedValue{key, Field::unit, *unit};
      }
    }
    if (const Json* name = members.take_json("name")) draft_.name = name->id();
    if (const Json* directed = members.take_json("directed"))
      draft_.direction = directed->flag() ? Draft::Links::one_way : Draft::Links::two_way;
    members.take_json("multigraph");
    members.ignore_rest(draft_.notices, "the network");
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

  void node(const Json& item) {
    if (!item.is_object()) {
      draft_.add(NodeEntry{item.place(), {json_node_id(item)}});
      return;
    }
    Record record(item);
    Node& node = draft_.add(NodeEntry{item.place(), {}}).node;
    const NamedValue* id = record.take(Field::id);
    const NamedValue* name = record.take(Field::label);
    if (!id && !name && any_id_) item.reject("'id' is missing");
    any_id_ = any_id_ || id;
    if (id || name) node.id = json_node_id(*(id ? id : name)->json());
    if (id && name) node.name = json_node_id(*name->json());
    record.take_coordinates(node, draft_.notices);
    if (const Json* pos = node.position ? nullptr : record.take_json("pos")) {
      const auto pair = pos->items();
      if (pair.size() < 2) pos->reject("expected two numbers");
      node.position = Position{pair[0].number_or_text(), pair[1].number_or_text()};
      unclear_positions_ = true;
    }
    node.srlg = record.take_groups();
    record.ignore_rest(draft_.notices, "nodes");
  }

  void link(const Json& item) {
    Record record(item);
    const Json source = link_end(json_end(record, Field::source));
    const Json target = link_end(json_end(record, Field::target));
    numeric_ends_ = numeric_ends_ && source.is_number() && target.is_number();
    // SNetS calls a link's distance its size.
    if (const Json* size = item.find("slots") && item.find("spectrum") ? record.take_json("size") : nullptr)
      record.add({"size", Field::described_length, *size});
    record.take_json("key");
    add_link(draft_, {item.place(), json_node_id(source), json_node_id(target)}, record, length_unit_);
  }

  /// TopoHub's {source: {target: amount}}.
  void demand_map(const Json& all) {
    for (const std::string& source : all.keys()) {
      const Json row = all.at(source);
      for (const std::string& target : row.keys()) {
        Record record(row.at(target).place());
        record.add({target, Field::amount, row.at(target)});
        add_demand(draft_, {record.place(), source, target}, record, {.traffic = 0});
      }
    }
  }

  void choose_columns(const Json& item, RecordTable& table) {
    // A misspelt key must be an error, so none is taken only for being the last.
    const TrafficHints hints{
        table.own_key ? "units" : request_.traffic_column, request_.rate_given, {}, false, request_.year};
    DemandColumns& chosen = table.chosen;
    chosen =
        at_place([&] { return item.place(); }, [&] { return choose_dated_columns(table.columns, hints); });
    if (!chosen.traffic) {
      item.reject(fmt::format(
          "'units' is missing; the keys are {}, and --traffic-column names another for the traffic",
          quote_all(item.keys())));
    }
    if (field_of(item.keys()[*chosen.traffic]) == Field::working) draft_.are_span_loads = true;
    draft_.years.insert(draft_.years.end(), chosen.years.begin(), chosen.years.end());
    // Other demands may have a key with another unit, so each demand gets its own.
    if (draft_.demands.empty()) draft_.amounts = {{}, chosen.amounts.doubt, chosen.amounts.unshared};
    if (!chosen.notice.empty() && !std::exchange(choice_noted_, true))
      draft_.notices.add("{}", chosen.notice);
  }

  void demand(const Json& item, RecordTable& table) {
    Record record(item);
    DemandEntry demand{item.place(), json_node_id(json_end(record, Field::source)),
                       json_node_id(json_end(record, Field::target))};
    if (!table.chosen.traffic) choose_columns(item, table);
    demand.unit = table.chosen.amounts.unit;
    if (const Json* route = record.take_json("route")) {
      for (const Json& stop : route->items()) demand.route.push_back(json_node_id(stop));
    }
    if (const Json* links = record.take_json("route_links")) demand.route_links = links->ids();
    add_demand(draft_, std::move(demand), record, table.chosen);
    for (const std::size_t column : table.chosen.year_columns) record.take_column(column);
    record.ignore_rest(draft_.notices, "demands");
  }

  void demands(const Json& all) {
    if (all.is_object()) return demand_map(all);
    const std::vector<Json> items = all.items();
    std::map<std::vector<std::string>, RecordTable> tables;
    std::vector<RecordTable*> table_of;
    for (const Json& item : items) {
      const auto [found, fresh] = tables.try_emplace(item.keys());
      auto& [keys, table] = *found;
      for (std::size_t i = 0; fresh && i < keys.size(); ++i) {
        const Field field = field_of(keys[i]);
        if (field != Field::source && field != Field::target) table.columns.push_back({keys[i], i});
        if (keys[i] == "units" && request_.traffic_column.empty()) table.own_key = true;
      }
      for (DemandColumn& column : table.columns) {
        const auto value = table.own_key && column.filled > 0 ? std::nullopt : item.find(column.heading);
        if (value && (value->is_text() || value->is_number())) column.add(trim(value->id()));
      }
      table_of.push_back(&table);
    }
    for (std::size_t i = 0; i < items.size(); ++i) demand(items[i], *table_of[i]);
    draft_.has_columns = !items.empty();
  }

  const Request& request_;
  Draft draft_{.format = "node-link JSON"};
  LengthUnit length_unit_;
  bool unclear_positions_ = false;
  bool choice_noted_ = false;
  bool any_id_ = false;
  bool numeric_ends_ = true;
};

}  // namespace

Draft read_node_link(const Json& root, const Request& request) { return NodeLinkReader(request).read(root); }

}  // namespace pcycle
