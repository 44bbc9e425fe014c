#include <numeric>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "lighting/kept_channels.hpp"
#include "lighting/lightpaths.hpp"
#include "lighting/priced_bill.hpp"
#include "lighting/regenerators.hpp"
#include "lighting/settings.hpp"
#include "lighting/wavelengths.hpp"
#include "network/channels.hpp"
#include "network/geography.hpp"
#include "network/loads.hpp"
#include "network/node_labels.hpp"
#include "network/opaque.hpp"
#include "problem/deployment.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

/// Summed over the links. They take some gigabytes.
constexpr Units most_channels = 50'000'000;
/// For each channel on a link: verifying and writing the plan follow the search.
constexpr double seconds_a_channel = 1e-6;

void check_reach(const Plan& plan, const std::vector<Units>& loads) {
  if (!plan.reach_km) return;
  const double reach = *plan.reach_km;
  if (!(reach > 0 && reach <= 1e12)) fail("the reach is {}; it must be above 0 km", reach);
  const Network& network = plan.design.network;
  std::pair<double, std::size_t> longest{0, 0};
  for (std::size_t i = 0; i < loads.size(); ++i) {
    const Link& link = network.links()[i];
    const auto km = length_km(network, link);
    if (!km)
      fail(
          "link {} has no length, which a reach needs; give it length_km or its nodes lon and lat, and "
          "design again",
          quote(link.id));
    if (loads[i] > 0) longest = std::max(longest, {*km, i});
  }
  if (!is_beyond(longest.first, reach)) return;
  const Link& link = network.links()[longest.second];
  fail(
      "link {} from {} to {} is {:g} km long, and the reach is {:g} km; raise the reach, or split the link "
      "at a node that can regenerate",
      quote(link.id), quoted_label(network, link.source), quoted_label(network, link.target), longest.first,
      reach);
}

std::vector<Units> loads_of(const Design& design) {
  std::vector<Units> loads = spare_units(design.network, design.cycles);
  const std::vector<Units> working = working_units(design.network);
  std::transform(loads.begin(), loads.end(), working.begin(), loads.begin(), std::plus());
  if (const Units all = std::accumulate(loads.begin(), loads.end(), Units{0}); all > most_channels)
    fail("{} channels, summed over the links, are more than the limit of {}; raise the channel rate", all,
         most_channels);
  return loads;
}

void keep_fibres(const Plan& kept, Plan& plan) {
  const Deployment deployment(kept.design.network, plan.design.network);
  for (std::size_t link = 0; link < kept.fibres.size(); ++link) {
    if (kept.fibres[link] > 0) plan.fibres[index(deployment.today(link_at(link)))] = kept.fibres[link];
  }
  plan.deployed = deployed_items(kept, plan.design.network);
}

/// Returns whether time ran out for the regenerators.
bool light_channels(Plan& plan, const Lighting& lighting) {
  const Design& design = plan.design;
  for (std::size_t demand = 0; demand < design.network.demands().size(); ++demand)
    plan.channels.insert(plan.channels.end(), design.network.demands()[demand].units, {demand});
  for (std::size_t cycle = 0; cycle < design.cycles.size(); ++cycle) {
    for (Units copy = 0; copy < design.cycles[cycle].copies; ++copy) plan.channels.push_back({cycle, copy});
  }
  plan.kept_channels.emplace();
  if (lighting.kept != nullptr) keep_channels(*lighting.kept, plan);
  const Regeneration regeneration = place_regenerators(plan, lighting.deadline);
  plan.summary.regenerators_bound = regeneration.bound;
  choose_wavelengths(plan, lighting);
  leave_usual_fibres_unsaid(plan);
  for (const Channel& channel : plan.channels) plan.summary.regenerators += size_of(channel.regenerators);
  return regeneration.ran_out_of_time;
}

/// Each link's outfit is optimal, so its fibres are their own bound. Deployed pairs are as free as installed
/// ones.
void light_opaquely(Plan& plan, const std::vector<Units>& loads) {
  const Equipment& equipment = plan.design.constraints.equipment.value();
  const std::vector<double> km = all_lengths_km(plan.design.network);
  for (std::size_t i = 0; i < loads.size(); ++i) {
    const Link& link = plan.design.network.links()[i];
    if (!link.plant.occupied.empty() || !link.plant.reserved.empty())
      fail(
          "link {} has slots that are taken, which an opaque plan cannot heed, since it gives carriers no "
          "slots",
          quote(link.id));
    Units& fibres = plan.fibres[i] = std::max(plan.fibres[i], link.plant.fibres);
    Units lit = 0;
    const LinkOutfitter outfitter(equipment, plan.channel_gbps.value(), km[i], plan.wavelengths);
    for (LitFibres& alike : outfitter.outfit(loads[i], fibres)) {
      alike.link = link_at(i);
      lit += alike.pairs;
      for (const Carriers& carriers : alike.carriers)
        plan.summary.regenerators +=
            alike.pairs * carriers.count * huts_on(mode_of(equipment, carriers), km[i]);
      plan.opaque.value().push_back(std::move(alike));
    }
    // The outfit is the cheapest, and a denser one may need fewer pairs.
    double densest = 1;
    for (const Transponder& type : equipment.transponders) {
      for (const Mode& mode : type.modes)
        densest = std::max(
            densest, static_cast<double>(channels_in(mode, plan.channel_gbps.value()) * plan.wavelengths) /
                         static_cast<double>(slots_of(equipment, mode, 1)));
    }
    plan.summary.fibres_bound +=
        std::max(fibres, static_cast<Units>(std::ceil(static_cast<double>(loads[i]) / std::floor(densest))));
    fibres = std::max(fibres, lit);
  }
}

}  // namespace

Plan assign(const Design& design, const AssignOptions& options) {
  if (!(options.time_limit >= 0))
    fail("the time limit is {}; it must be 0 or more seconds", options.time_limit);
  const Deadline clock(options.time_limit, options.interrupt);
  require_valid(design);
  const double seconds_to_verify = clock.elapsed();
  if (options.keep != nullptr) {
    if (const auto faults = verify_plan(*options.keep); !faults.empty())
      fail("the kept plan is not valid: {}", faults.front());
  }
  Plan plan = unlit_plan(design, options);
  if (options.equipment && is_flexible(design.constraints))
    at_place([] { return "with this equipment"; }, [&] { require_valid(plan.design); });
  const std::vector<Units> loads = loads_of(design);
  check_reach(plan, loads);
  if (options.keep != nullptr) keep_fibres(*options.keep, plan);
  PlanSummary& summary = plan.summary;
  const double reserve =
      seconds_to_verify + seconds_a_channel * std::accumulate(loads.begin(), loads.end(), 0.0);
  const Deadline deadline = clock.scaled(reserve < clock.limit() / 4 ? 1 - reserve / clock.limit() : 0.75);
  const auto report = [&](Units fibres) {
    const auto cost = static_cast<double>(fibres);
    const auto bound = static_cast<double>(summary.fibres_bound);
    if (options.on_progress)
      options.on_progress({cost, bound, cost > 0 ? 1 - bound / cost : 0, clock.elapsed()});
  };
  const Lighting lighting{options.keep, options.seed, deadline, report};
  bool ran_out_of_time = false;
  if (plan.opaque) {
    light_opaquely(plan, loads);
  } else if (is_flexible(design.constraints)) {
    constexpr double share_for_slots = 0.9;
    light_flexibly(plan, {options.keep, options.seed, deadline.scaled(share_for_slots), report});
    ran_out_of_time = deadline.scaled(share_for_slots).passed();
    restore_flexibly(plan, deadline);
  } else {
    ran_out_of_time = light_channels(plan, lighting);
  }
  report(summary.fibres = std::accumulate(plan.fibres.begin(), plan.fibres.end(), Units{0}));
  summary.equipment_cost = equipment_cost(plan);
  summary.stopped = summary.fibres == summary.fibres_bound ? Stop::gap : Stop::exhausted;
  if (!plan.opaque && (deadline.passed() || ran_out_of_time))
    summary.stopped = deadline.interrupted() ? Stop::interrupted : Stop::time_limit;
  ensure_sound("plan", lighting_faults(plan));
  return plan;
}

}  // namespace pcycle
