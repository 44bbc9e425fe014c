#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "base/words.hpp"
#include "io/draft/record.hpp"
#include "io/formats/formats.hpp"
#include "io/text/xml.hpp"

namespace pcycle {
namespace {

using Attributes = std::vector<std::pair<std::string, std::string>>;

/// The `<key>` declarations, which give data their names and defaults.
class Keys {
 public:
  explicit Keys(const Xml& root) {
    for (const Xml& key : root.children("key")) {
      const std::string id = key.attribute("id");
      const std::string name = key.find_attribute("attr.name").value_or(id);
      names_[id] = name;
      const Xml fallback = key.find("default");
      if (!fallback || field_of(name) == Field::other) continue;
      const std::string owner = key.find_attribute("for").value_or("all");
      for (const char* kind : {"node", "edge"}) {
        if (owner == kind || owner == "all")
          defaults_[kind].emplace(field_of(name), std::pair(name, fallback.text()));
      }
    }
  }

  Attributes of(const Xml& item) {
    Attributes found;
    auto defaults = defaults_[std::string(item.name())];
    for (const Xml& data : item.children("data")) {
      const auto name = names_.find(data.attribute("key"));
      if (name == names_.end())
        data.reject(fmt::format("no <key> declares {}", quote(data.attribute("key"))));
      found.emplace_back(name->second, data.text());
      defaults.erase(field_of(name->second));
      for (const Xml& shape : data.children()) add_yed_shape(shape, found);
    }
    for (const auto& fallback : defaults) found.push_back(fallback.second);
    return found;
  }

 private:
  static void add_yed_shape(const Xml& shape, Attributes& found) {
    const auto labels = shape.children("NodeLabel");
    if (!labels.empty()) found.emplace_back("(label)", labels.front().text());
    const Xml box = shape.find("Geometry");
    if (!box) return;
    found.emplace_back("(x)", box.attribute("x"));
    found.emplace_back("(y)", box.attribute("y"));
  }

  std::map<std::string, std::string> names_;
  std::map<std::string, std::map<Field, Attributes::value_type>> defaults_;
};

/// Such as "7" or "n7".
bool is_serial(const NodeEntry& entry) {
  const std::string& id = entry.node.id;
  return id.find_first_not_of("0123456789", id.starts_with('n') ? 1 : 0) == std::string::npos;
}

}  // namespace

Draft read_graphml(const Xml& root) {
  Draft draft{.format = "GraphML"};
  Keys keys(root);
  const Xml graph = root.at("graph");
  for (const auto& [key, value] : keys.of(graph)) {
    if (key == "name" || key == "label") draft.name = value;
  }
  const bool directed = graph.find_attribute("edgedefault") == "directed";
  std::size_t directed_links = 0;
  bool labelled = false;
  for (const Xml& item : graph.children()) {
    if (item.name() == "hyperedge") item.reject("a hyperedge is not a link; replace it by edges");
    if (item.find("graph")) item.reject("a graph inside another is not supported; ungroup its nodes");
    if (!is_among(item.name(), "node edge")) continue;
    Record record(item.place());
    for (const auto& [key, value] : keys.of(item)) {
      record.add(key, value);
      labelled = labelled || (item.name() == "node" && field_of(key) == Field::label);
    }
    if (item.name() == "node") {
      add_node(draft, {item.place(), {item.attribute("id")}}, record);
    } else {
      add_link(
          draft,
          {item.place(), item.attribute("source"), item.attribute("target"), item.attribute_or_empty("id")},
          record);
      const auto own = item.find_attribute("directed");
      directed_links += (own ? own == "true" || own == "1" : directed) ? 1 : 0;
    }
  }
  if (directed_links == 0) draft.direction = Draft::Links::two_way;
  if (directed_links == draft.links.size()) draft.direction = Draft::Links::one_way;
  finish_links(draft);
  if (labelled && std::ranges::all_of(draft.nodes, is_serial)) use_names_as_ids(draft);
  return draft;
}

}  // namespace pcycle
