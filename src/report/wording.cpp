#include "report/wording.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "io/stored/names.hpp"
#include "lighting/bill.hpp"
#include "lighting/priced_bill.hpp"
#include "model/failures.hpp"
#include "model/rules.hpp"
#include "network/equipment.hpp"
#include "network/geography.hpp"
#include "network/grid.hpp"
#include "network/services.hpp"

namespace pcycle {

std::string amount(double cost) { return fmt::format("{:.{}g}", cost, cost < 1e8 ? 10 : 15); }

Cost cost_kind_of(const Network& network) {
  const auto all_cost = [&](const auto& cost_of) {
    return std::ranges::all_of(network.links(), [&](const Link& link) { return link.cost == cost_of(link); });
  };
  if (all_cost([](const Link& /*link*/) { return 1.0; })) return Cost::hops;
  return all_cost([&](const Link& link) { return length_km(network, link); }) ? Cost::km : Cost::file;
}

std::string cost_unit(const Design& design) {
  const Cost kind = cost_kind_of(design.network);
  if (kind == Cost::file) return "cost units";
  return fmt::format("{}-{}", is_flexible(design.constraints) ? "slot" : "channel",
                     name_in(cost_names, kind));
}

std::string cost_text(const Design& design, double cost) { return amount(cost) + " " + cost_unit(design); }

std::string currency_of(const Equipment& equipment) {
  return equipment.currency.empty() ? "" : " " + printable(equipment.currency);
}

std::string worst_restored_text(double km) {
  return km == 0 ? "nothing is switched" : fmt::format("{:.0f} km, {:.2f} ms", km, km * ms_a_km);
}

std::string services_text(const Network& network) {
  const std::vector<Demand>& demands = network.demands();
  std::vector<std::string> parts;
  const auto add = [&](std::string_view what, const auto& test) {
    if (const auto count = std::ranges::count_if(demands, test); count > 0)
      parts.push_back(fmt::format("{} {}", count, what));
  };
  add("named", [](const Demand& each) { return !each.service.id.empty(); });
  add("whole", [](const Demand& each) { return each.service.whole.value_or(false); });
  add("with a latency limit", [](const Demand& each) { return each.service.max_latency_ms.has_value(); });
  add("unprotected", [](const Demand& each) { return !is_protected(each); });
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string rates_taken(const Network& network, const Constraints& constraints) {
  const auto count =
      std::ranges::count_if(network.demands(), [](const Demand& each) { return !each.service.gbps; });
  if (count == 0 || !is_flexible(constraints)) return "";
  return fmt::format(
      "took {} without a rate as one lightpath each, of {:g} Gbit/s a unit; give rates in Gbit/s to choose "
      "otherwise",
      counted(count, "demand"), usual_channel_gbits);
}

std::string gap_percent(double gap) {
  return fmt::format("{:.3f}%", std::ceil(std::max(gap * 1e5 - 1e-6, 0.0)) / 1e3);
}

std::string size_of_network(const Network& network) {
  Units units = 0;
  for (const Demand& demand : network.demands()) units += demand.units;
  return fmt::format("{}, {}, {} ({})", counted(network.nodes().size(), "node"),
                     counted(network.links().size(), "link"), counted(network.demands().size(), "demand"),
                     counted(static_cast<std::size_t>(units), "unit"));
}

std::string failures_survived(const Design& design) {
  std::string text = rule_for(design.protect).fails_nodes() ? "every single link or node failure"
                                                            : "every single link failure";
  if (const std::size_t groups = design.constraints.srlg.size(); groups > 0)
    text += fmt::format("{} {}", design.constraints.dual ? "," : " and", counted(groups, "risk group"));
  if (design.constraints.dual) text += " and every pair of links";
  std::size_t items = design.unprotected.size() + design.unprotected_demands.size() + design.too_slow.size();
  for (const MultipleFailure& failure : design.failures) items += failure.losses.size();
  if (items > 0) text += fmt::format(", except for {} listed as unprotected", counted(items, "item"));
  Units units = 0;
  for (const UnprotectedDemand& item : design.unprotected_demands)
    units += design.network.demands()[item.demand].units;
  if (units > 0) text += fmt::format(", with {} that have no backup at all", counted(units, "unit"));
  return text;
}

std::string describe(const Network& network, const Unprotected& item) {
  const auto name = [&](NodeId node) { return quoted_label(network, node); };
  const std::string units = counted(static_cast<std::size_t>(item.units), "unit");
  if (const auto* segment = std::get_if<Segment>(&item.where)) {
    return fmt::format("{} from {} through {} to {}: {}", units, name(segment->first), name(segment->node),
                       name(segment->second), printable(item.reason));
  }
  const Link& link = network.link(std::get<LinkId>(item.where));
  return fmt::format("{} on link {} from {} to {}: {}", units, quote(link.id), name(link.source),
                     name(link.target), printable(item.reason));
}

std::string describe(const Network& network, const Demand& demand, std::string_view reason) {
  // A reason is stored in the design file, so it ends with a node's id where it names one.
  std::string why = printable(reason);
  for (const NodeId node : demand.route) {
    if (const std::string id = quote(network.node(node).id); reason.ends_with("passes " + id))
      why = printable(reason.substr(0, reason.size() - id.size())) + quoted_label(network, node);
  }
  return fmt::format("{}{} from {} to {}: {}",
                     demand.service.id.empty() ? "" : name_of(network, demand) + ", ",
                     counted(demand.units, "unit"), quoted_label(network, demand.source),
                     quoted_label(network, demand.target), why);
}

std::string name_of(const Network& network, const MultipleFailure& failure) {
  if (!failure.group.empty()) return failure.group;
  std::string name;
  for (const LinkId link : failure.links)
    name.append(name.empty() ? "" : " + ").append(network.link(link).id);
  return name;
}

std::pair<std::string, std::string> kind_and_name(const Design& design, const Failure& failure) {
  if (failure.node) return {"node", design.network.node(*failure.node).id};
  if (!failure.listed) return {"link", design.network.link(failure.links.front()).id};
  return {failure.group.empty() ? "dual" : "srlg", name_of(design.network, design.failures[*failure.listed])};
}

std::string describe(const Network& network, const Failures& failures, const SlowService& item) {
  const Demand& demand = network.demands()[item.demand];
  return fmt::format(
      "{}{}: {}", name_of(network, demand),
      item.failure ? " when " + when_it_fails(network, failures[failure_at(*item.failure)]) : "",
      why_given_up(demand, item));
}

std::string describe(const Network& network, const MultipleFailure& failure,
                     const MultipleFailure::Loss& loss) {
  return fmt::format("{} when {} {} fails: {}", counted(static_cast<std::size_t>(loss.units), "unit"),
                     failure.group.empty() ? "the pair" : "group", quote(name_of(network, failure)),
                     printable(loss.reason));
}

std::vector<std::string> describe_losses(const Design& design) {
  const Network& network = design.network;
  std::vector<std::string> sentences;
  for (const Unprotected& item : design.unprotected) sentences.push_back(describe(network, item));
  for (const UnprotectedDemand& item : design.unprotected_demands)
    sentences.push_back(describe(network, network.demands()[item.demand], item.reason));
  const Failures failures(network, design.failures);
  for (const SlowService& item : design.too_slow) sentences.push_back(describe(network, failures, item));
  for (const MultipleFailure& failure : design.failures) {
    for (const MultipleFailure::Loss& loss : failure.losses)
      sentences.push_back(describe(network, failure, loss));
  }
  return sentences;
}

std::string dearest_failures(const Design& design) {
  constexpr std::size_t most_named = 5;
  constexpr double least_share = 0.001;
  std::vector<const MultipleFailure*> ranked;
  for (const MultipleFailure& failure : design.failures) {
    if (failure.cost_share >= least_share && failure.links.size() > 1) ranked.push_back(&failure);
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](auto* a, auto* b) { return a->cost_share > b->cost_share; });
  ranked.resize(std::min(ranked.size(), most_named));
  std::string text;
  for (const MultipleFailure* failure : ranked) {
    text += fmt::format("{}{} ({:.1f}%)", text.empty() ? "" : ", ",
                        printable(name_of(design.network, *failure)), 100 * failure->cost_share);
  }
  return text;
}

std::string rule_and_constraints(const Design& design) {
  return std::string(name_in(protection_names, design.protect)) + constraints_text(design.constraints, false);
}

std::string constraints_text(const Constraints& constraints, bool with_failures) {
  const auto& [max_hops, max_km, detour, few_cycles, srlg, dual, grid, equipment, channel_gbps, candidates] =
      constraints;
  std::string text;
  if (with_failures && !srlg.empty()) text += "; " + counted(srlg.size(), "risk group");
  if (with_failures && dual) text += "; every pair of links";
  if (grid == Grid::flex) text += "; flexible grid, so a unit is a slot of 12.5 GHz";
  if (max_hops) text += fmt::format("; cycles of at most {} hops", *max_hops);
  if (max_km) text += fmt::format("; cycles of at most {} km", *max_km);
  if (!candidates.empty()) text += "; only the " + counted(candidates.size(), "candidate cycle");
  if (detour) text += fmt::format("; routes chosen, with up to {}", counted(*detour, "extra hop"));
  if (few_cycles) text += fmt::format("; up to {:g}% more spare cost for fewer cycles", 100 * *few_cycles);
  return text;
}

std::string ties_text(const Design& design) {
  if (design.summary.tied_routes == 0) return "";
  const bool can_choose =
      !rule_for(rule_for(design.protect), design.network, design.constraints.grid).serves_demands() &&
      !design.constraints.dual && std::ranges::all_of(design.network.demands(), is_protected);
  return fmt::format("{} had several cheapest routes; {}", counted(design.summary.tied_routes, "demand"),
                     can_choose ? "--detour 0 chooses routes and cycles together"
                                : "--detour cannot choose among them here");
}

std::string_view why_stopped(const Summary& summary) {
  switch (summary.stopped) {
    case Stop::gap:
      return summary.gap == 0 ? "gap reached: proven optimal" : "gap reached";
    case Stop::time_limit:
      return "time limit";
    case Stop::interrupted:
      return "interrupted";
    case Stop::exhausted:
      return "the method has nothing left to try";
    case Stop::unknown:
      break;
  }
  return "unknown";
}

std::string wavelengths_and_reach(const Plan& plan) {
  if (counts_slots(plan))
    return fmt::format("{}; {} of 12.5 GHz in a fibre", plan.opaque ? "opaque" : "flexible grid",
                       counted(plan.wavelengths, "slot"));
  return counted(plan.wavelengths, "wavelength") +
         (plan.spacing_ghz ? fmt::format(" of {:g} GHz", *plan.spacing_ghz) : "") + " in a fibre; " +
         (plan.reach_km ? "reach " + amount(*plan.reach_km) + " km" : "any reach");
}

std::string fibres_text(const Plan& plan) {
  return fmt::format("{} (at least {})", plan.summary.fibres, plan.summary.fibres_bound);
}

std::string transponders_text(const Plan& plan) {
  Units pooled = 0;
  for (const auto& [place, count] : pools_of(plan)) pooled += count;
  return fmt::format("{} (at least {} for this switching plan), of which {} in pools",
                     plan.summary.transponders, plan.summary.transponders_bound, pooled);
}

std::string bill_text(const Plan& plan) {
  const Equipment& equipment = plan.design.constraints.equipment.value();
  return fmt::format("{:.2f}{}", plan.summary.equipment_cost.value(), currency_of(equipment)) +
         (plan.deployed.empty()
              ? ""
              : fmt::format(", of which {:.2f} is new", new_equipment_cost(items_of(plan))));
}

std::string regenerators_text(const Plan& plan) {
  if (plan.opaque) return fmt::format("{}, in huts along the links", plan.summary.regenerators);
  if (counts_slots(plan))
    return fmt::format("{} on working lightpaths, at {}", plan.summary.regenerators,
                       counted(regenerator_sites(plan).size(), "site"));
  return fmt::format("{} (at least {} for this switching plan), at {}", plan.summary.regenerators,
                     plan.summary.regenerators_bound, counted(regenerator_sites(plan).size(), "site"));
}

std::string ends_text(const Network& network, const Link& link) {
  return label_of(network.node(link.source)) + " – " + label_of(network.node(link.target));
}

}  // namespace pcycle
