#include <fmt/format.h>
#include <pugixml.hpp>

#include <algorithm>
#include <sstream>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/draft/plant_values.hpp"
#include "io/text/json_text.hpp"
#include "pcycle/io.hpp"

namespace pcycle {
namespace {

const char* checked(const std::string& text) {
  const auto forbidden = [](unsigned char c) { return c < ' ' && c != '\t' && c != '\n' && c != '\r'; };
  if (std::ranges::any_of(text, forbidden)) {
    fail("{} has a control character, which GraphML cannot hold; write JSON", quote(text));
  }
  return text.c_str();
}

pugi::xml_node add_element(pugi::xml_node parent, const char* name,
                           std::initializer_list<std::pair<const char*, std::string>> attributes) {
  pugi::xml_node element = parent.append_child(name);
  for (const auto& [key, value] : attributes) element.append_attribute(key) = checked(value);
  return element;
}

void add_data(pugi::xml_node owner, const char* key, const auto& value) {
  const std::string text = fmt::format("{}", value);
  if (!text.empty()) add_element(owner, "data", {{"key", key}}).text() = checked(text);
}

}  // namespace

std::string to_graphml(const Network& network) {
  pugi::xml_document document;
  const pugi::xml_node root =
      add_element(document.root(), "graphml", {{"xmlns", "http://graphml.graphdrawing.org/xmlns"}});
  const auto declare = [&](const char* owner, const char* type, std::initializer_list<const char*> names) {
    for (const char* name : names)
      add_element(root, "key", {{"id", name}, {"for", owner}, {"attr.name", name}, {"attr.type", type}});
  };
  declare("graph", "string", {"name"});
  declare("node", "string", {"display_name"});
  declare("node", "double", {"lon", "lat", "x", "y"});
  declare("edge", "double", {"length_km", "cost"});
  declare("edge", "long", {"capacity"});
  if (std::ranges::any_of(network.links(), [](const Link& link) { return link.plant != Plant(); })) {
    declare("edge", "long", {"fibres"});
    declare("edge", "string", {"occupied_slots", "reserved_slots"});
  }
  if (std::ranges::any_of(network.links(), [](const Link& link) { return !link.shape.empty(); }))
    declare("edge", "string", {"shape"});
  if (!risk_groups_of(network).empty()) declare("edge", "string", {"srlg"});
  if (std::ranges::any_of(network.nodes(), [](const Node& node) { return !node.srlg.empty(); }))
    add_element(root, "key",
                {{"id", "node_srlg"}, {"for", "node"}, {"attr.name", "srlg"}, {"attr.type", "string"}});
  const pugi::xml_node graph = add_element(root, "graph", {{"edgedefault", "undirected"}});
  add_data(graph, "name", network.name());
  for (const Node& node : network.nodes()) {
    const pugi::xml_node item = add_element(graph, "node", {{"id", node.id}});
    add_data(item, "display_name", node.name);
    if (node.location) add_data(item, "lon", node.location->lon);
    if (node.location) add_data(item, "lat", node.location->lat);
    if (node.position) add_data(item, "x", node.position->x);
    if (node.position) add_data(item, "y", node.position->y);
    if (!node.srlg.empty()) add_data(item, "node_srlg", json_list(node.srlg, json_string));
  }
  for (const Link& link : network.links()) {
    const pugi::xml_node item = add_element(graph, "edge",
                                            {{"id", link.id},
                                             {"source", network.node(link.source).id},
                                             {"target", network.node(link.target).id}});
    if (link.length_km) add_data(item, "length_km", *link.length_km);
    if (link.cost) add_data(item, "cost", *link.cost);
    if (link.capacity) add_data(item, "capacity", *link.capacity);
    if (link.plant.fibres > 0) add_data(item, "fibres", link.plant.fibres);
    add_data(item, "occupied_slots", slots_text(link.plant.occupied));
    add_data(item, "reserved_slots", slots_text(link.plant.reserved));
    if (!link.srlg.empty()) add_data(item, "srlg", json_list(link.srlg, json_string));
    if (!link.shape.empty()) add_data(item, "shape", json_list(link.shape, json_position));
  }
  std::ostringstream text;
  document.save(text, "  ");
  return std::move(text).str();
}

}  // namespace pcycle
