#include "io/text/json_text.hpp"
#include "pcycle/analyze.hpp"

namespace pcycle {

std::string to_json(const Analysis& analysis, const Network& network) {
  const auto link = [&](LinkId id) { return json_string(network.link(id).id); };
  const auto ends = [&](std::size_t place) {
    const Demand& demand = network.demands().at(place);
    return fmt::format(R"("source": {}, "target": {})", json_string(network.node(demand.source).id),
                       json_string(network.node(demand.target).id));
  };
  const auto survives = [&](Units lost) {
    return lost == 0 ? 1 : 1 - static_cast<double>(lost) / static_cast<double>(analysis.units);
  };
  const auto pair = [&](const Analysis::Pair& item) {
    return fmt::format(R"({{"links": [{}, {}], "lost": {}, "survival": {}}})", link(item.first),
                       link(item.second), item.lost, survives(item.lost));
  };
  const auto demand = [&](const Analysis::Outlook& item) {
    const std::size_t place = &item - analysis.demands.data();
    const Demand& known = network.demands().at(place);
    return fmt::format(
        R"({{{}, "units": {}, "working_hops": {}, "restored_hops": {}, "working_km": {}, "restored_km": {}, )"
        R"("added_delay_ms": {}, "availability": {}}})",
        ends(place), known.units, known.route_links.size(), item.restored_hops, json_number(item.working_km),
        json_number(item.restored_km), json_number(item.added_delay_ms), json_number(item.availability));
  };
  const auto group = [&](const Analysis::GroupLoss& item) {
    const auto loss = [&](const Analysis::Loss& part) {
      return fmt::format(R"({{{}, "lost": {}}})", ends(part.demand), part.units);
    };
    return fmt::format(R"({{"name": {}, "links": {}, "lost": {}, "survival": {}, "demands": {}}})",
                       json_string(item.group.name), json_list(item.group.links, link), item.lost,
                       survives(item.lost), json_list(item.demands, loss));
  };
  return fmt::format(
      "{{\"units\": {}, \"mean_survival\": {}, \"worst_survival\": {}, \"cut_rate\": {}, \"repair_hours\": "
      "{},\n"
      "\"groups\": {},\n\"demands\": {},\n\"pairs\": {}}}\n",
      analysis.units, analysis.mean_survival,
      survives(analysis.pairs.empty() ? 0 : analysis.pairs.front().lost), analysis.cut_rate,
      analysis.repair_hours, json_list(analysis.groups, group, ",\n  "),
      json_list(analysis.demands, demand, ",\n  "), json_list(analysis.pairs, pair, ",\n  "));
}

}  // namespace pcycle
