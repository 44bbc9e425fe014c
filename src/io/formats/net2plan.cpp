// Version 1 has a <physicalTopology> and a <demandSet>, and numbers nodes by their order. Later
// versions have nodes with ids, and a <layer> for each set of links and demands.

#include <algorithm>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/nodes.hpp"
#include "io/notices.hpp"
#include "io/words.hpp"
#include "io/xml.hpp"

namespace pcycle {
namespace {

/// The NIW library adds two nodes that stand for "anywhere".
bool is_virtual(const Xml& node) {
  const auto tags = node.children("tag");
  return std::any_of(tags.begin(), tags.end(), [](const Xml& tag) {
    return tag.find_attribute("value").value_or("").starts_with("$$$TAGNODE_INDICATIONVIRTUAL");
  });
}

void read_nodes(const Xml& parent, Draft& draft) {
  Tally virtual_nodes;
  draft.anonymous = true;
  for (const Xml& item : parent.children("node")) {
    if (is_virtual(item)) {
      virtual_nodes.add(item.place());
      continue;
    }
    const std::string order = std::to_string(draft.nodes.size());
    Node& node = draft.add(Draft::NodeEntry{item.place(), {item.find_attribute("id").value_or(order)}}).node;
    node.name = trim(item.find_attribute("name").value_or(""));
    draft.anonymous = draft.anonymous && (node.name.empty() || keyword(node.name) == "node" + order);
    const auto x = item.number_in("xCoord");
    const auto y = item.number_in("yCoord");
    if (x && y) node.position = Position{*x, *y};
  }
  virtual_nodes.report(draft.notices, "dropped", "virtual node", "for anycast");
}

void read_links(const Xml& parent, Draft& draft) {
  for (const Xml& item : parent.children("link")) {
    auto& link = draft.add(
        Draft::LinkEntry{item.place(), item.attribute("originNodeId"), item.attribute("destinationNodeId")});
    link.length_km = item.number_in("lengthInKm");
    if (!link.length_km) link.length_km = item.number_in("linkLengthInKm");
  }
}

void read_demands(const Xml& parent, std::string_view element, std::string_view amount, Draft& draft) {
  for (const Xml& item : parent.children(element)) {
    const auto traffic = item.number_in(amount);
    if (!traffic) item.reject(fmt::format("<{}> has no '{}'", element, amount));
    draft.add(Draft::DemandEntry{item.place(), item.attribute("ingressNodeId"),
                                 item.attribute("egressNodeId"), *traffic});
  }
}

std::string layer_name(const Xml& layer) {
  const std::string name = layer.find_attribute("name").value_or("");
  return quote(name.empty() ? layer.find_attribute("id").value_or("") : name);
}

/// A layer whose links no other layer carries, by choice one that is named as optical.
Xml physical_layer(const Xml& root, const std::vector<Xml>& layers) {
  std::set<std::string> carried_links;
  std::set<std::string> upper_layers;
  for (const Xml& item : root.children()) {
    if (!item.name().starts_with("layerCoupling")) continue;
    const auto link = item.find_attribute("upperLayerLinkId");
    if (const auto layer = item.find_attribute("upperLayerId")) {
      upper_layers.insert(*layer);  // link ids then count within each layer
    } else if (link) {
      carried_links.insert(*link);
    }
  }
  std::vector<int> merits;
  for (const Xml& layer : layers) {
    const auto links = layer.children("link");
    const bool carried = upper_layers.contains(layer.find_attribute("id").value_or("")) ||
                         std::any_of(links.begin(), links.end(), [&](const Xml& link) {
                           return carried_links.contains(link.find_attribute("id").value_or(""));
                         });
    const std::string name = keyword(layer.find_attribute("name").value_or(""));
    bool optical = false;
    for (const char* word : {"wdm", "optical", "physical", "fiber", "fibre"}) {
      optical = optical || name.find(word) != std::string::npos;
    }
    merits.push_back((links.empty() ? 0 : 4) + (carried ? 0 : 2) + (optical ? 1 : 0));
  }
  return layers[std::max_element(merits.begin(), merits.end()) - merits.begin()];
}

void read_layers(const Xml& root, Draft& draft) {
  const auto layers = root.children("layer");
  if (layers.empty()) unsupported(root.place(), "a <network> that is neither SNDlib's nor Net2Plan's");
  const Xml physical = physical_layer(root, layers);
  read_links(physical, draft);
  const auto has_demands = [](const Xml& layer) { return !layer.children("demand").empty(); };
  const auto other = std::find_if(layers.begin(), layers.end(), has_demands);
  const Xml traffic = has_demands(physical) || other == layers.end() ? physical : *other;
  read_demands(traffic, "demand", "offeredTraffic", draft);
  if (layers.size() > 1) {
    draft.notices.push_back(fmt::format("of {} layers, took the links of {} and the demands of {}",
                                        layers.size(), layer_name(physical), layer_name(traffic)));
  }
  for (const auto& [element, what] :
       {std::pair("multicastDemand", "multicast demands"), {"route", "routes"}}) {
    if (!traffic.children(element).empty() || !traffic.find("sourceRouting").children(element).empty()) {
      draft.notices.push_back(fmt::format("ignored the file's {}", what));
    }
  }
}

}  // namespace

Draft read_net2plan(const Xml& root) {
  Draft draft{.format = "Net2Plan",
              .name = root.find_attribute("name").value_or(""),
              .direction = Draft::Links::one_way};
  if (const Xml topology = root.find("physicalTopology")) {
    read_nodes(topology, draft);
    read_links(topology, draft);
    read_demands(root.find("demandSet"), "demandEntry", "offeredTrafficInErlangs", draft);
  } else {
    read_nodes(root, draft);
    read_layers(root, draft);
  }
  use_names_as_ids(draft);
  interpret_positions(draft);
  return draft;
}

}  // namespace pcycle
