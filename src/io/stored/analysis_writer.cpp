#include "io/stored/service_json.hpp"
#include "io/text/json_text.hpp"
#include "pcycle/analyze.hpp"

namespace pcycle {

std::string service_members(const Service& service) {
  std::string text;
  if (!service.id.empty()) text += R"(, "service": )" + json_string(service.id);
  if (service.gbps) text += R"(, "gbps": )" + json_number(service.gbps);
  if (!service.service_class.empty()) text += R"(, "class": )" + json_string(service.service_class);
  if (service.max_latency_ms) text += R"(, "max_latency_ms": )" + json_number(service.max_latency_ms);
  if (service.is_protected) text += fmt::format(R"(, "protected": {})", *service.is_protected);
  return text;
}

std::string to_json(const Analysis& analysis, const Network& network) {
  const auto link = [&](LinkId id) { return json_string(network.link(id).id); };
  const auto ends = [&](std::size_t place) {
    const Demand& demand = network.demands().at(place);
    return fmt::format(R"("source": {}, "target": {}{})", json_string(network.node(demand.source).id),
                       json_string(network.node(demand.target).id), service_members(demand.service));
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
        R"("added_delay_ms": {}, "availability": {}, "worst_latency_ms": {}}})",
        ends(place), known.units, known.route_links.size(), item.restored_hops, json_number(item.working_km),
        json_number(item.restored_km), json_number(item.added_delay_ms), json_number(item.availability),
        json_number(item.worst_latency_ms));
  };
  const auto group = [&](const Analysis::GroupLoss& item) {
    const auto loss = [&](const Analysis::Loss& part) {
      return fmt::format(R"({{{}, "lost": {}}})", ends(part.demand), part.units);
    };
    return fmt::format(R"({{"name": {}, "links": {}, "lost": {}, "survival": {}, "demands": {}}})",
                       json_string(item.group.name), json_list(item.group.links, link), item.lost,
                       survives(item.lost), json_list(item.demands, loss));
  };
  std::string maintenance;
  if (const auto& work = analysis.maintenance) {
    const auto share = [&](const auto& item) {
      return fmt::format(R"("demand": {}, {}, "units": {})", item.demand + 1, ends(item.demand), item.units);
    };
    const auto loss = [&](const Analysis::Loss& item) { return "{" + share(item) + "}"; };
    const auto risk = [&](const Analysis::Maintenance::Risk& item) {
      return fmt::format(R"({{{}, "links": {}}})", share(item), json_list(item.links, link));
    };
    maintenance = fmt::format(",\n\"down\": {},\n\"switched\": {},\n\"lost\": {},\n\"at_risk\": {}",
                              json_list(work->down, link), json_list(work->switched, loss, ",\n  "),
                              json_list(work->lost, loss, ",\n  "), json_list(work->at_risk, risk, ",\n  "));
  }
  return fmt::format(
      "{{\"units\": {}, \"mean_survival\": {}, \"worst_survival\": {}, \"cut_rate\": {}, \"repair_hours\": "
      "{},\n"
      "\"groups\": {},\n\"demands\": {},\n\"pairs\": {}{}}}\n",
      analysis.units, analysis.mean_survival,
      survives(analysis.pairs.empty() ? 0 : analysis.pairs.front().lost), analysis.cut_rate,
      analysis.repair_hours, json_list(analysis.groups, group, ",\n  "),
      json_list(analysis.demands, demand, ",\n  "), json_list(analysis.pairs, pair, ",\n  "), maintenance);
}

}  // namespace pcycle
