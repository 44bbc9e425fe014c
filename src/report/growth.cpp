#include "report/growth.hpp"

#include <array>
#include <map>
#include <set>

#include "base/fitting_text.hpp"
#include "base/text.hpp"
#include "io/stored/names.hpp"
#include "network/services.hpp"
#include "problem/deployment.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

/// "--max-km 1500", or "no --max-km".
template <class Number>
std::string option_text(std::string_view flag, std::optional<Number> value) {
  return value ? fmt::format("{} {}", flag, *value) : fmt::format("no {}", flag);
}

/// On the links that both have.
bool has_same_costs(const Network& then, const Network& now) {
  const Deployment deployment(then, now);
  for (std::size_t i = 0; i < then.links().size(); ++i) {
    if (deployment.has(link_at(i)) && now.link(deployment.today(link_at(i))).cost != then.links()[i].cost)
      return false;
  }
  return true;
}

std::string some_names(std::vector<std::string> names) {
  constexpr std::size_t width = 36;  // what a warning's own words leave of a line
  for (std::string& name : names) name = quote(name);
  return as_many_as_fit(names, ", ", width);
}

std::string some_groups(const std::vector<std::string>& names) {
  return fmt::format("{} ({})", counted(names.size(), "risk group"), some_names(names));
}

void add_group_changes(const Design& kept, const Design& design, std::vector<std::string>& warnings) {
  const Deployment deployment(kept.network, design.network);
  std::map<std::string, std::set<LinkId>> now;
  for (const auto& [name, links] : design.constraints.srlg) now[name] = {links.begin(), links.end()};
  std::vector<std::string> dropped;
  std::vector<std::string> altered;
  for (const auto& [name, links] : kept.constraints.srlg) {
    std::set<LinkId> then;
    for (const LinkId link : links) {
      if (deployment.has(link)) then.insert(deployment.today(link));
    }
    const auto same = now.extract(name);
    if (!same || same.mapped() != then) (same ? altered : dropped).push_back(name);
  }
  std::vector<std::string> added;
  for (const auto& group : now) added.push_back(group.first);
  if (!dropped.empty())
    warnings.push_back(
        fmt::format("the kept design was held to {}, and this one is not", some_groups(dropped)));
  if (!altered.empty())
    warnings.push_back(fmt::format("the kept design had other links in {}", some_groups(altered)));
  if (!added.empty())
    warnings.push_back(
        fmt::format("this design is held to {}, and the kept one was not", some_groups(added)));
}

/// Services are matched by id.
void add_service_changes(const Design& kept, const Design& design, std::vector<std::string>& warnings) {
  std::set<std::string_view> ordered;
  std::set<std::string_view> in_place;
  for (const Demand& demand : design.network.demands()) ordered.insert(demand.service.id);
  for (const Demand& demand : design.kept_routes) in_place.insert(demand.service.id);
  std::vector<std::string> ended;
  std::vector<std::string> moved;
  for (const Demand& demand : kept.network.demands()) {
    if (const std::string& id = demand.service.id; !id.empty() && !in_place.contains(id))
      (ordered.contains(id) ? moved : ended).push_back(id);
  }
  if (!ended.empty())
    warnings.push_back(fmt::format("{} of the kept design ended ({}); the cycles stay",
                                   counted(ended.size(), "service"), some_names(ended)));
  if (!moved.empty())
    warnings.push_back(fmt::format("{} of the kept design moved to other ends or another route ({})",
                                   counted(moved.size(), "service"), some_names(moved)));
  for (const auto& [what, test] :
       {std::pair("whole services", &must_stay_whole), {"latency limits", &must_be_quick}}) {
    if (std::ranges::any_of(kept.network.demands(), test) &&
        std::ranges::none_of(design.network.demands(), test))
      warnings.push_back(fmt::format("the kept design had {}, and this one has none", what));
  }
}

}  // namespace

std::vector<std::string> changes_since(const Design& kept, const Design& design) {
  const auto options_of = [](const Design& each) {
    const auto& [max_hops, max_km, detour, few_cycles, srlg, dual, grid, equipment, channel_gbps,
                 candidates] = each.constraints;
    return std::array{fmt::format("--protect {}", name_in(protection_names, each.protect)),
                      fmt::format("--cost {}", name_in(cost_names, cost_kind_of(each.network))),
                      option_text("--max-hops", max_hops),
                      option_text("--max-km", max_km),
                      option_text("--detour", detour),
                      option_text("--few-cycles", few_cycles),
                      std::string(candidates.empty() ? "no --cycles" : "candidate cycles (--cycles)"),
                      std::string(dual ? "dual failures (--dual)" : "no --dual")};
  };
  const auto then = options_of(kept);
  auto now = options_of(design);
  if (has_same_costs(kept.network, design.network)) now[1] = then[1];
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < then.size(); ++i) {
    if (then[i] != now[i])
      warnings.push_back(
          fmt::format("the kept design was made with {}, and this one with {}", then[i], now[i]));
  }
  add_group_changes(kept, design, warnings);
  add_service_changes(kept, design, warnings);
  return warnings;
}

std::vector<std::string> plan_changes_since(const Plan& kept, const Plan& plan) {
  std::vector<std::string> warnings;
  if (kept.reach_km != plan.reach_km) {
    warnings.push_back(fmt::format("the kept plan was made with {}, and this one with {}",
                                   option_text("--reach", kept.reach_km),
                                   option_text("--reach", plan.reach_km)));
  }
  const std::size_t light = kept.channels.size() + kept.lightpaths.size() + kept.bands.size();
  if (const std::size_t count = light - plan.summary.kept; count > 0) {
    warnings.push_back(
        fmt::format("the design has no unit or copy for {} of the kept plan: their traffic has ended, or the "
                    "design was made without --keep",
                    kept.channels.empty() ? fmt::format("{} of the lightpaths and bands", count)
                                          : counted(count, "channel")));
  }
  return warnings;
}

}  // namespace pcycle
