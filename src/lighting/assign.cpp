#include <numeric>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "lighting/kept_channels.hpp"
#include "lighting/regenerators.hpp"
#include "lighting/wavelengths.hpp"
#include "network/channels.hpp"
#include "network/geography.hpp"
#include "network/loads.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

constexpr int usual_wavelengths = 96;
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
      quote(link.id), quote(network.node(link.source).id), quote(network.node(link.target).id), longest.first,
      reach);
}

Plan unlit_plan(const Design& design, const AssignOptions& options) {
  const Plan* const kept = options.keep;
  Plan plan{design, options.wavelengths.value_or(kept != nullptr ? kept->wavelengths : usual_wavelengths),
            options.reach_km || kept == nullptr ? options.reach_km : kept->reach_km};
  if (plan.wavelengths < 1 || plan.wavelengths > most_wavelengths)
    fail("the number of wavelengths is {}; it must be from 1 to {}", plan.wavelengths, most_wavelengths);
  if (kept != nullptr && kept->wavelengths != plan.wavelengths)
    fail("the kept plan's fibres have {} wavelengths, so new ones must have as many", kept->wavelengths);
  std::vector<Units> loads = spare_units(design.network, design.cycles);
  const std::vector<Units> working = working_units(design.network);
  std::transform(loads.begin(), loads.end(), working.begin(), loads.begin(), std::plus());
  if (const Units all = std::accumulate(loads.begin(), loads.end(), Units{0}); all > most_channels)
    fail("{} channels, summed over the links, are more than the limit of {}; raise the channel rate", all,
         most_channels);
  check_reach(plan, loads);
  for (const Units load : loads)
    plan.summary.fibres_bound += plan.fibres.emplace_back((load + plan.wavelengths - 1) / plan.wavelengths);
  for (std::size_t demand = 0; demand < design.network.demands().size(); ++demand)
    plan.channels.insert(plan.channels.end(), design.network.demands()[demand].units, {demand});
  for (std::size_t cycle = 0; cycle < design.cycles.size(); ++cycle) {
    for (Units copy = 0; copy < design.cycles[cycle].copies; ++copy) plan.channels.push_back({cycle, copy});
  }
  plan.kept_channels.emplace();
  if (kept != nullptr) keep_channels(*kept, plan);
  return plan;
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
  PlanSummary& summary = plan.summary;
  const double reserve =
      seconds_to_verify + seconds_a_channel * static_cast<double>(summary.fibres_bound * plan.wavelengths);
  const Deadline deadline = clock.scaled(reserve < clock.limit() / 4 ? 1 - reserve / clock.limit() : 0.75);
  const auto report = [&](Units fibres) {
    const auto cost = static_cast<double>(fibres);
    const auto bound = static_cast<double>(summary.fibres_bound);
    if (options.on_progress)
      options.on_progress({cost, bound, cost > 0 ? 1 - bound / cost : 0, clock.elapsed()});
  };
  const Regeneration regeneration = place_regenerators(plan, deadline);
  summary.regenerators_bound = regeneration.bound;
  choose_wavelengths(plan, options.seed, deadline, report);
  leave_usual_fibres_unsaid(plan);
  report(summary.fibres = std::accumulate(plan.fibres.begin(), plan.fibres.end(), Units{0}));
  for (const Channel& channel : plan.channels) summary.regenerators += size_of(channel.regenerators);
  summary.stopped = summary.fibres == summary.fibres_bound ? Stop::gap : Stop::exhausted;
  if (deadline.passed() || regeneration.ran_out_of_time)
    summary.stopped = deadline.interrupted() ? Stop::interrupted : Stop::time_limit;
  ensure_sound("plan", lighting_faults(plan));
  return plan;
}

}  // namespace pcycle
