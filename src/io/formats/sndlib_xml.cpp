#include "io/formats/formats.hpp"
#include "io/formats/sndlib.hpp"
#include "io/text/words.hpp"
#include "io/text/xml.hpp"

namespace pcycle {
namespace {

std::string end_of(const Xml& item, std::string_view end) { return std::string(trim(item.at(end).text())); }

}  // namespace

bool is_sndlib_xml(const Xml& root) { return root.find("networkStructure") || root.find("demands"); }

Draft read_sndlib_xml(const Xml& root) {
  Draft draft{.format = "SNDlib XML"};
  SndlibExtras extras;
  extras.unit = trim(root.find("meta").find("unit").text());
  const Xml nodes = root.find("networkStructure").find("nodes");
  for (const Xml& item : nodes.children("node")) {
    Node& node = draft.add(Draft::NodeEntry{item.place(), {item.attribute("id")}}).node;
    if (const Xml at = item.find("coordinates"))
      node.position = Position{at.at("x").number(), at.at("y").number()};
  }
  for (const Xml& item : root.find("networkStructure").find("links").children("link")) {
    auto& link = draft.add(
        Draft::LinkEntry{item.place(), end_of(item, "source"), end_of(item, "target"), item.attribute("id")});
    const Xml routing_cost = item.find("routingCost");
    extras.routing_costs.push_back(routing_cost ? routing_cost.number() : 0);
    for (const Xml& module : item.find("additionalModules").children("addModule")) {
      const double capacity = module.at("capacity").number();
      if (!link.cost && capacity > 0) link.cost = module.at("cost").number() / capacity;
    }
  }
  for (const Xml& item : root.find("demands").children("demand")) {
    const Xml routing_unit = item.find("routingUnit");
    extras.add_demand(
        draft,
        {item.place(), end_of(item, "source"), end_of(item, "target"), item.at("demandValue").number()},
        routing_unit ? routing_unit.number() : 1);
    extras.hop_limits = extras.hop_limits || item.find("maxPathLength");
    extras.admissible_paths = extras.admissible_paths || !item.find("admissiblePaths").children().empty();
  }
  if (nodes.find_attribute("coordinatesType") == "geographical" && !positions_to_locations(draft)) {
    draft.notices.add("the coordinates are called geographical but are off the globe; kept as a drawing");
  }
  extras.apply(draft);
  return draft;
}

}  // namespace pcycle
