#include <fmt/core.h>
#include <pugixml.hpp>

#include <algorithm>
#include <sstream>

#include "base/fail.hpp"
#include "base/text.hpp"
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

void add_data(pugi::xml_node owner, const char* key, const std::string& value) {
  if (value.empty()) return;
  pugi::xml_node data = owner.append_child("data");
  data.append_attribute("key") = key;
  data.text() = checked(value);
}

template <class Number>
void add_data(pugi::xml_node owner, const char* key, const std::optional<Number>& value) {
  if (value) add_data(owner, key, fmt::format("{}", *value));
}

void declare(pugi::xml_node root, const char* owner, const char* type,
             std::initializer_list<const char*> names) {
  for (const char* name : names) {
    pugi::xml_node key = root.append_child("key");
    key.append_attribute("id") = name;
    key.append_attribute("for") = owner;
    key.append_attribute("attr.name") = name;
    key.append_attribute("attr.type") = type;
  }
}

}  // namespace

std::string to_graphml(const Network& network) {
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("graphml");
  root.append_attribute("xmlns") = "http://graphml.graphdrawing.org/xmlns";
  declare(root, "graph", "string", {"name"});
  declare(root, "node", "string", {"display_name"});
  declare(root, "node", "double", {"lon", "lat", "x", "y"});
  declare(root, "edge", "double", {"length_km", "cost"});
  declare(root, "edge", "long", {"capacity"});
  if (!risk_groups_of(network).empty()) declare(root, "edge", "string", {"srlg"});
  pugi::xml_node graph = root.append_child("graph");
  graph.append_attribute("edgedefault") = "undirected";
  add_data(graph, "name", network.name());
  for (const Node& node : network.nodes()) {
    pugi::xml_node item = graph.append_child("node");
    item.append_attribute("id") = checked(node.id);
    add_data(item, "display_name", node.name);
    if (node.location) {
      add_data(item, "lon", std::optional(node.location->lon));
      add_data(item, "lat", std::optional(node.location->lat));
    }
    if (node.position) {
      add_data(item, "x", std::optional(node.position->x));
      add_data(item, "y", std::optional(node.position->y));
    }
  }
  for (const Link& link : network.links()) {
    pugi::xml_node item = graph.append_child("edge");
    item.append_attribute("id") = checked(link.id);
    item.append_attribute("source") = network.node(link.source).id.c_str();
    item.append_attribute("target") = network.node(link.target).id.c_str();
    add_data(item, "length_km", link.length_km);
    add_data(item, "cost", link.cost);
    add_data(item, "capacity", link.capacity);
    if (!link.srlg.empty()) add_data(item, "srlg", json_list(link.srlg, json_string));
  }
  std::ostringstream text;
  document.save(text, "  ");
  return std::move(text).str();
}

}  // namespace pcycle
