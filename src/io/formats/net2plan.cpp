// Version 1 has a <physicalTopology> and a <demandSet>, and numbers nodes by their order. Later
// versions have nodes with ids, and a <layer> for each set of links and demands.

#include <algorithm>
#include <map>
#include <set>

#include "base/text.hpp"
#include "base/words.hpp"
#include "io/formats/formats.hpp"
#include "io/text/xml.hpp"

namespace pcycle {
namespace {

bool has_tag(const Xml& element, std::string_view part) {
  return std::ranges::any_of(element.children("tag"),
                             [&](const Xml& tag) { return mentions(tag.attribute_or_empty("value"), part); });
}

/// The NIW library adds two nodes that stand for "anywhere".
bool is_virtual(const Xml& node) { return has_tag(node, "tagnodeindicationvirtual"); }

/// Returns the ids of the virtual nodes, which are left out.
std::set<std::string> read_nodes(const Xml& parent, Draft& draft) {
  std::set<std::string> virtual_nodes;
  draft.anonymous = true;
  for (const Xml& item : parent.children("node")) {
    if (is_virtual(item)) {
      virtual_nodes.insert(item.attribute("id"));
      continue;
    }
    const std::string order = std::to_string(draft.nodes.size());
    Node& node = draft.add(NodeEntry{item.place(), {item.find_attribute("id").value_or(order)}}).node;
    node.name = trim(item.attribute_or_empty("name"));
    draft.anonymous = draft.anonymous && (node.name.empty() || keyword(node.name) == "node" + order);
    const auto x = item.number_in("xCoord");
    const auto y = item.number_in("yCoord");
    if (x && y) node.position = Position{*x, *y};
  }
  return virtual_nodes;
}

void drop_anycast(const std::set<std::string>& virtual_nodes, Draft& draft) {
  const auto is_anycast = [&](const auto& entry) {
    return virtual_nodes.contains(entry.source) || virtual_nodes.contains(entry.target);
  };
  std::erase_if(draft.links, is_anycast);
  draft.notices.add("dropped NIW's {} for anycast, which are no sites",
                    counted(virtual_nodes.size(), "virtual node"));
  std::erase_if(draft.demands, [&](const DemandEntry& demand) {
    if (is_anycast(demand))
      draft.notices.count(demand.place, "dropped", "service chain", "without fixed ends");
    return is_anycast(demand);
  });
}

void read_links(const Xml& parent, Draft& draft) {
  for (const Xml& item : parent.children("link")) {
    auto& link = draft.add(
        LinkEntry{item.place(), item.attribute("originNodeId"), item.attribute("destinationNodeId")});
    link.length_km = item.number_in("lengthInKm");
    if (!link.length_km) link.length_km = item.number_in("linkLengthInKm");
    const auto id = item.find_attribute("id");
    const auto opposite = item.find_attribute("bidirectionalPairId");
    if (id && opposite && !opposite->starts_with('-')) link.pair = std::min(*id, *opposite);
  }
}

/// The ids of a group's nodes or links: in an attribute from version 4 on, and before that in elements.
std::set<std::string> members_of(const Xml& group, const std::string& kind, const Xml& layer) {
  std::set<std::string> ids;
  for (std::string& id : split(group.attribute_or_empty(kind + "s"), " \t\n")) ids.insert(std::move(id));
  for (const std::string& element : {kind, kind + "Entry"}) {
    for (const Xml& item : group.children(element)) {
      const auto of_layer = item.find_attribute("layerId");
      if (of_layer && of_layer != layer.find_attribute("id")) continue;
      const auto id = item.find_attribute(kind + "Id");
      ids.insert(id ? *id : item.attribute("id"));
    }
  }
  return ids;
}

/// A group without a name is called after its number, and a repeated name gets that number after it.
std::vector<std::string> srg_names(const std::vector<Xml>& groups) {
  std::vector<std::string> names;
  for (const Xml& group : groups) names.emplace_back(trim(group.attribute_or_empty("name")));
  std::multiset<std::string> taken(names.begin(), names.end());
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::string& name = names[i];
    if (!name.empty() && std::next(taken.lower_bound(name)) == taken.upper_bound(name)) continue;
    name += fmt::format("{}{}", name.empty() ? "srg-" : " #", i + 1);
    while (taken.contains(name)) name += fmt::format(" #{}", i + 1);
    taken.insert(name);
  }
  return names;
}

/// A group's node fails with all its links. Links of other layers are not fibres.
void read_srgs(const std::vector<Xml>& groups, const Xml& layer, Draft& draft) {
  const std::vector<Xml> links = layer.children("link");
  const auto names = srg_names(groups);
  for (std::size_t number = 0; number < groups.size(); ++number) {
    const auto nodes = members_of(groups[number], "node", layer);
    const auto members = members_of(groups[number], "link", layer);
    if (!nodes.empty())
      draft.notices.count(groups[number].place(), "took", "risk group",
                          "with nodes to hold all links of those nodes");
    for (auto& entry : draft.nodes) {
      if (nodes.contains(entry.node.id)) entry.node.srlg.push_back(names[number]);
    }
    bool has_fibres = false;
    for (std::size_t i = 0; i < links.size(); ++i) {
      LinkEntry& link = draft.links[i];
      if (!members.contains(links[i].find_attribute("id").value_or(std::to_string(i))) &&
          !nodes.contains(link.source) && !nodes.contains(link.target))
        continue;
      link.srlg.push_back(names[number]);
      has_fibres = true;
    }
    if (has_fibres) continue;
    const bool dynamic = groups[number].find_attribute("isDynamic") == "true";
    draft.notices.count(
        fmt::format("{}, {}", groups[number].place(), quote(names[number])), "left out",
        dynamic ? "dynamic risk group" : "risk group",
        dynamic ? "whose links only Net2Plan can work out" : "with no link of the physical layer listed");
  }
}

void read_demands(const Xml& parent, std::string_view element, std::string_view amount, Draft& draft) {
  for (const Xml& item : parent.children(element)) {
    const auto traffic = item.number_in(amount);
    if (!traffic) item.reject(fmt::format("<{}> has no '{}'", element, amount));
    draft.add(
        DemandEntry{item.place(), item.attribute("ingressNodeId"), item.attribute("egressNodeId"), *traffic});
  }
}

std::vector<Xml> routes_of(const Xml& layer) {
  std::vector<Xml> routes = layer.children("route");
  for (const Xml& route : layer.find("sourceRouting").children("route")) routes.push_back(route);
  return routes;
}

/// WDMUtils and NIW give a lightpath's route its frequency slots.
bool is_lightpath(const Xml& route) {
  return std::ranges::any_of(route.children("attribute"), [](const Xml& attribute) {
    const std::string key = attribute.attribute_or_empty("key");
    return key.find("seqFrequencySlots") != std::string::npos || key.starts_with("seqWavelengths");
  });
}

/// Credits each of the layer's demands with its working lightpaths. Returns whether there are any.
bool count_lightpaths(const Xml& layer, Draft& draft) {
  std::map<std::string, DemandEntry*> demands;
  auto entry = draft.demands.begin();
  for (const Xml& item : layer.children("demand")) {
    demands[item.find_attribute("id").value_or(std::to_string(demands.size()))] = &*entry++;
  }
  const auto routes = routes_of(layer);
  std::set<std::string> backups;
  for (const Xml& route : routes) {
    for (std::string& id : words_of(route.attribute_or_empty("backupRoutes"))) backups.insert(std::move(id));
  }
  bool any = false;
  for (const Xml& route : routes) {
    if (!is_lightpath(route) || backups.contains(route.attribute_or_empty("id"))) continue;
    const auto demand = demands.find(route.attribute("demandId"));
    if (demand == demands.end()) route.reject("this route belongs to no demand of its layer");
    const auto carried = route.number_in("currentCarriedTrafficIfNotFailing");
    demand->second->lightpaths += 1;
    demand->second->carried +=
        carried ? *carried : route.number_in("carriedTraffic").value_or(demand->second->amount);
    any = true;
  }
  return any;
}

/// WDMUtils and NIW count Gbit/s, whether or not the layer says so.
Draft::Amounts amounts_of(const Xml& layer, bool wdm_design) {
  const std::string name(trim(layer.attribute_or_empty("demandTrafficUnitsName")));
  if (const auto unit = bit_rate_in(name)) return {unit};
  if (name.empty())
    return wdm_design ? Draft::Amounts{gigabits} : Draft::Amounts{{}, "the layer names no unit"};
  const std::string word = keyword(name);
  for (const char* channel : {"channel", "lightpath", "wavelength", "lambda"}) {
    if (word.starts_with(channel)) return {};
  }
  return {{}, fmt::format("the layer counts it in {}", quote(name))};
}

std::string layer_name(const Xml& layer) {
  const std::string name = layer.attribute_or_empty("name");
  return quote(name.empty() ? layer.attribute_or_empty("id") : name);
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
    const bool carried = upper_layers.contains(layer.attribute_or_empty("id")) ||
                         std::ranges::any_of(links, [&](const Xml& link) {
                           return carried_links.contains(link.attribute_or_empty("id"));
                         });
    const bool optical = mentions(layer.attribute_or_empty("name"), "wdm optical physical fiber fibre");
    merits.push_back((links.empty() ? 0 : 4) + (carried ? 0 : 2) + (optical ? 1 : 0));
  }
  return layers[std::ranges::max_element(merits) - merits.begin()];
}

void read_layers(const Xml& root, bool niw, Draft& draft) {
  const auto layers = root.children("layer");
  if (layers.empty()) unsupported(root.place(), "a <network> that is neither SNDlib's nor Net2Plan's");
  const Xml physical = physical_layer(root, layers);
  read_links(physical, draft);
  read_srgs(root.children("srg"), physical, draft);
  const auto has_demands = [](const Xml& layer) { return !layer.children("demand").empty(); };
  const auto other = std::ranges::find_if(layers, has_demands);
  const Xml traffic = has_demands(physical) || other == layers.end() ? physical : *other;
  read_demands(traffic, "demand", "offeredTraffic", draft);
  const bool lit = count_lightpaths(traffic, draft);
  draft.amounts = amounts_of(traffic, lit || niw);
  if (layers.size() > 1) {
    draft.notices.add("of {} layers, took the links of {} and the demands of {}", layers.size(),
                      layer_name(physical), layer_name(traffic));
  }
  if (!traffic.children("multicastDemand").empty()) draft.notices.add("ignored the file's multicast demands");
  if (!routes_of(traffic).empty()) draft.notices.add("ignored the paths of the file's routes");
}

}  // namespace

Draft read_net2plan(const Xml& root) {
  Draft draft{
      .format = "Net2Plan", .name = root.attribute_or_empty("name"), .direction = Draft::Links::one_way};
  if (const Xml topology = root.find("physicalTopology")) {
    read_nodes(topology, draft);
    read_links(topology, draft);
    read_srgs(root.find("srgInfo").children("srg"), topology, draft);
    read_demands(root.find("demandSet"), "demandEntry", "offeredTrafficInErlangs", draft);
    draft.amounts.doubt = "the file counts it in Erlangs";
  } else {
    const auto virtual_nodes = read_nodes(root, draft);
    read_layers(root, !virtual_nodes.empty() || has_tag(root, "isniwdesign"), draft);
    if (!virtual_nodes.empty()) drop_anycast(virtual_nodes, draft);
  }
  use_names_as_ids(draft);
  interpret_positions(draft);
  return draft;
}

}  // namespace pcycle
