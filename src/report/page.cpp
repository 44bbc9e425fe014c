#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "io/text/json_text.hpp"
#include "lighting/bill.hpp"
#include "lighting/regenerators.hpp"
#include "model/design_adapter.hpp"
#include "network/equipment.hpp"
#include "network/geography.hpp"
#include "network/loads.hpp"
#include "pcycle/analyze.hpp"
#include "pcycle/report.hpp"
#include "report/compressed.hpp"
#include "report/map.hpp"
#include "report/markup.hpp"
#include "report/page_numbers.hpp"
#include "report/spectrum.hpp"
#include "report/wording.hpp"
#include "restoration/restored_paths.hpp"
#include "restoration/switching.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

template <class Id>
std::string places_of(const std::vector<Id>& ids) {
  return json_list(
      ids, [](Id id) { return std::to_string(index(id)); }, ",");
}

std::string prices_of(const Design& design) {
  const std::optional<MarginalCosts> costs = marginal_costs(design);
  if (!costs) return "null";
  const auto column = [&](double MarginalCosts::OfDemand::*figure) {
    return json_list(
        costs->demands, [&](const auto& item) { return fmt::format("{:.10g}", item.*figure); }, ",");
  };
  return fmt::format(R"({{"working":{},"protection":{},"links":{},"nodes":{}}})",
                     column(&MarginalCosts::OfDemand::working), column(&MarginalCosts::OfDemand::protection),
                     json_list(costs->link_shares, json_number, ","),
                     json_list(costs->node_shares, json_number, ","));
}

/// What each demand says of itself, with its worst latency and the failures that it is too slow for. Empty if
/// none is a service.
std::string services_of(const Design& design, const Switching& switching) {
  const std::vector<Demand>& demands = design.network.demands();
  if (std::ranges::none_of(demands, is_service)) return "[]";
  const std::vector<double>& km = switching.link_km();
  const std::vector<double> longest = km.empty() ? km : longest_paths(switching, km);
  std::vector<std::vector<std::string>> slow(demands.size());
  for (const SlowService& item : design.too_slow)
    slow[item.demand].push_back(
        fmt::format("[{},{}]", item.failure ? std::to_string(*item.failure) : "null", item.least_latency_ms));
  const std::vector<Units> lost = times_lost(switching);
  const auto service = [&](const Demand& demand) {
    const std::size_t i = &demand - demands.data();
    const auto& [id, gbps, service_class, whole, limit, is_wanted] = demand.service;
    return fmt::format(
        R"({{"id":{},"gbps":{},"class":{},"whole":{},"limit":{},"protected":{},"worst":{},"slow":{},"lost":{}}})",
        json_string(printable(id)), json_number(gbps), json_string(printable(service_class)),
        whole.value_or(false), json_number(limit), is_protected(demand),
        km.empty() ? "null" : json_number(longest[i] * ms_a_km), json_list(slow[i], std::identity(), ","),
        lost[i]);
  };
  return json_list(demands, service, ",\n");
}

/// What the scripts show. Nodes, links, cycles and demands refer to each other by their places.
/// The responses to the failures are added to `numbers`.
std::string page_data(const Design& design, const Switching& switching, PageNumbers& numbers) {
  const Network& network = design.network;
  const Failures& failures = switching.failures();
  const auto working = working_units(network);
  const auto spare = spare_units(network, design.cycles);
  const auto envelope = envelope_of(design);
  const auto headroom = headroom_of(design);
  const auto response_of = [&](const Response& response) {
    Units lost = 0;
    for (const Ride& ride : response.lost) lost += ride.units;
    return fmt::format(R"("response":{},"unitsLost":{})", numbers.add(response), lost);
  };
  const auto node = [&](const Node& item) {
    return fmt::format(R"({{"name":{},{}}})", json_string(printable(label_of(item))),
                       response_of(switching.under(failures.of(node_at(&item - network.nodes().data())))));
  };
  const auto link = [&](const Link& item) {
    const std::size_t i = &item - network.links().data();
    return fmt::format(R"({{"name":{},"ends":{},"km":{},"cost":{},"capacity":{},"working":{},"spare":{},)"
                       R"("envelope":{},"headroom":{},{}}})",
                       json_string(printable(item.id)), places_of(std::vector{item.source, item.target}),
                       json_number(length_km(network, item)), json_number(item.cost),
                       json_number(item.capacity), working[i], spare[i], envelope[i], headroom[i],
                       response_of(switching.under(Failures::of(link_at(i)))));
  };
  const auto failure = [&](const MultipleFailure& item) {
    const FailureId id = failures.of_listed(&item - design.failures.data());
    return fmt::format(R"({{"group":{},"links":{},"nodes":{},"share":{},{}}})",
                       json_string(printable(item.group)), places_of(item.links),
                       places_of(failures[id].members), item.cost_share, response_of(switching.under(id)));
  };
  const auto cycle = [&](const Cycle& item) {
    return fmt::format(R"({{"copies":{},"kept":{},"nodes":{},"links":{},"straddling":{}}})", item.copies,
                       item.kept, places_of(item.nodes), places_of(item.links),
                       places_of(straddling_links(network, item)));
  };
  const auto milestone = [](const Milestone& item) {
    return fmt::format("[{},{},{}]", item.effort, item.cost, item.lower_bound);
  };
  const auto group = [&](const RiskGroup& item) {
    return fmt::format(R"({{"group":{},"links":{},"nodes":{}}})", json_string(printable(item.name)),
                       places_of(item.links), places_of(failure_of_group(network, item).members));
  };
  std::vector<RiskGroup> not_held = risk_groups_of(network);
  std::erase_if(not_held, [&](const RiskGroup& own) {
    const auto is_same = [&](const MultipleFailure& held) {
      return held.group == own.name && held.links == own.links;
    };
    return std::any_of(design.failures.begin(), design.failures.end(), is_same);
  });
  // Named, so that every compiler adds the responses in the same order.
  const std::string nodes = json_list(network.nodes(), node, ",\n");
  const std::string links = json_list(network.links(), link, ",\n");
  return fmt::format(
      "{{\"nodes\":{},\n\"links\":{},\n\"cycles\":{},\n\"history\":{},\n\"failures\":{},"
      "\n\"otherGroups\":{},\n\"hasBackups\":{},\n\"prices\":{},\n\"services\":{},\n\"msAKm\":{},"
      "\"isFlexible\":{}}}",
      nodes, links, json_list(design.cycles, cycle, ",\n"), json_list(design.history, milestone, ","),
      json_list(design.failures, failure, ",\n"), json_list(not_held, group, ",\n"),
      switching.restoration().rule.serves_demands(), prices_of(design), services_of(design, switching),
      ms_a_km, is_flexible(design.constraints));
}

/// With commas between the thousands. A large cost loses its decimals, downwards so that a bound stays one.
std::string grouped(double cost) {
  constexpr double large = 1e4;
  std::string text = amount(cost < large ? cost : std::floor(cost));
  for (std::size_t end = std::min(text.find_first_of(".e"), text.size()); end > 3; end -= 3)
    text.insert(end - 3, ",");
  return text;
}

std::string restored_figure(const Design& design) {
  const std::optional<double> km = design.summary.worst_restored_km;
  if (km.value_or(0) == 0) return "";
  return fmt::format(
      R"(<div><dt>Worst restored path</dt><dd>{} km</dd><dd class="quiet">{:.2f} ms</dd></div>)",
      grouped(std::round(km.value_or(0))), km.value_or(0) * ms_a_km);
}

std::string price_figure(const Plan* plan) {
  if (plan == nullptr || !plan->summary.equipment_cost) return "";
  return fmt::format(R"(<div><dt>Equipment</dt><dd>{}</dd><dd class="quiet">{}</dd></div>)",
                     grouped(std::round(100 * *plan->summary.equipment_cost) / 100),
                     escaped(plan->design.constraints.equipment.value().currency));
}

std::string page_of(const Design& design, const Switching& switching, const Plan* plan) {
  const Map map(design);
  const Summary& summary = design.summary;
  std::string script;
  for (const char* name : {"traffic.js", "model.js", "outage.js", "viewport.js", "map.js", "table.js",
                           "service.js", "explorer.js", "plot.js", "main.js"})
    script += page_file(name);
  PageNumbers numbers(switching);
  const std::string data = page_data(design, switching, numbers);
  return filled(page_file("report.html"),
                {{"name", escaped(design.network.name())},
                 {"style", std::string(page_file("style.css"))},
                 {"size", size_of_network(design.network)},
                 {"rule", rule_and_constraints(design)},
                 {"survives", failures_survived(design)},
                 {"redundancy", fmt::format("{:.1f}%", 100 * summary.redundancy)},
                 {"gap", gap_percent(summary.gap)},
                 {"bound", grouped(summary.lower_bound) + (design.constraints.detour ? " on the total" : "") +
                               (design.constraints.candidates.empty() ? "" : " over the candidates")},
                 {"spare", grouped(summary.spare_cost)},
                 {"working", grouped(summary.working_cost)},
                 {"unit", cost_unit(design)},
                 {"restored", restored_figure(design) + price_figure(plan)},
                 {"cycles", std::to_string(design.cycles.size())},
                 {"length", fmt::format("{:.1f}", mean_cycle_length(design))},
                 {"stopped", std::string(why_stopped(summary))},
                 {"unprotected", warning_list("Unprotected", describe_losses(design))},
                 {"box", fmt::format("{:.1f} {:.1f} {:.1f} {:.1f}", map.corner().real(), map.corner().imag(),
                                     map.size().real(), map.size().imag())},
                 {"land", map.land(Map::room_to_pan)},
                 {"links", map.links()},
                 {"nodes", map.nodes()},
                 {"legend", map.legend()},
                 {"legend width", fmt::format("{}", Map::legend_width)},
                 {"caveat", map.caveat()},
                 {"data", compressed_text(data)},
                 {"numbers", compressed_text(numbers.bytes())},
                 {"zoom", std::string(page_file("zoom.html"))},
                 {"regenerators", plan == nullptr ? "" : regenerator_marks(*plan, map)},
                 {"equipment key", plan == nullptr ? "" : equipment_key(*plan)},
                 {"spectrum", plan == nullptr ? "" : spectrum_section(*plan)},
                 {"script", script}});
}

}  // namespace

std::string to_html(const Design& design) {
  require_valid(design);
  return page_of(design, Switching(design), nullptr);
}

std::string plan_to_html(const Plan& plan) {
  require_valid(plan);
  return page_of(plan.design, switching_of(plan), &plan);
}

}  // namespace pcycle
