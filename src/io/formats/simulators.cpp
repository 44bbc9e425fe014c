// The set-up files of FlexGridSim and ONS, which both descend from WDMSim. Their traffic is a random
// process, and gives no demands.

#include "io/formats/formats.hpp"
#include "io/text/xml.hpp"

namespace pcycle {

bool is_simulator_setup(const Xml& root) { return static_cast<bool>(root.find("physical-topology")); }

Draft read_simulator_setup(const Xml& root) {
  const bool flexgridsim = root.name() == "flexgridsim";
  const Xml topology = root.at("physical-topology");
  Draft draft{.format = flexgridsim ? "FlexGridSim" : "ONS",
              .name = topology.attribute_or_empty("name"),
              .direction = Draft::Links::one_way};
  for (const Xml& item : topology.at("nodes").children("node")) {
    draft.add(NodeEntry{item.place(), {item.attribute("id")}});
  }
  for (const Xml& item : topology.at("links").children("link")) {
    auto& link = draft.add(LinkEntry{item.place(), item.attribute("source"), item.attribute("destination")});
    link.length_km = item.number_in("distance");
    link.cost = item.number_in("weight");
    if (link.length_km || !link.cost || flexgridsim) continue;
    link.length_km = link.cost;
    draft.notices.count(item.place(), "took the weight of", "link", "as the length in km, as ONS does");
  }
  if (root.find("traffic"))
    draft.notices.add("ignored the random calls under <traffic>, which are no demands");
  return draft;
}

}  // namespace pcycle
