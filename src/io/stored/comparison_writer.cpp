#include "io/stored/names.hpp"
#include "io/text/json_text.hpp"
#include "pcycle/compare.hpp"

namespace pcycle {

std::string to_json(const Comparison& comparison) {
  const auto scheme = [&](const SchemeResult& result) {
    const Summary& summary = result.summary;
    std::string links;
    for (std::size_t i = 0; const auto& [working, spare] : result.links)
      links += fmt::format("{}{}: [{}, {}]", links.empty() ? "" : ", ",
                           json_string(comparison.network.links().at(i++).id), working, spare);
    return fmt::format(
        R"({{"scheme": {}, "survives": "{}", "working_cost": {}, "spare_cost": {}, "total_cost": {}, "redundancy": {}, )"
        R"("lower_bound": {}, "gap": {}, "stopped": "{}", "switching_nodes": {}, "most_switching_nodes": {}, )"
        R"("like_for_like": {}, "unprotected": {}, "switching_hops": {}, "switching_km": {}, )"
        R"("restored_hops": {}, "restored_km": {}, "links": {{{}}}, "equipment_cost": {}, "worst_latency_ms": {}, )"
        R"("availability": {}, "exposed_units": {}, "unsettled": {}, "on_routes_of_node": {}}})",
        json_string(result.scheme), result.survives_nodes ? "node" : "link", summary.working_cost,
        summary.spare_cost, summary.working_cost + summary.spare_cost, summary.redundancy,
        summary.lower_bound, summary.gap, name_in(stop_names, summary.stopped), result.switching_nodes,
        result.most_switching_nodes, result.like_for_like, json_list(result.unprotected, json_string),
        result.switching_hops, json_number(result.switching_km), result.restored_hops,
        json_number(result.restored_km), links, json_number(result.equipment_cost),
        json_number(result.worst_latency_ms), json_number(result.availability), result.exposed_units,
        result.unsettled, result.on_routes_of_node);
  };
  return fmt::format("{{\"network\": {},\n\"schemes\": {},\n\"left_out\": {},\n\"why_left_out\": {}}}\n",
                     json_string(comparison.network.name()), json_list(comparison.schemes, scheme, ",\n  "),
                     json_list(comparison.left_out, json_string),
                     json_list(comparison.why_left_out, json_string));
}

}  // namespace pcycle
