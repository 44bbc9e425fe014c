#include "lighting/kept_channels.hpp"

#include <map>
#include <numeric>
#include <utility>

#include "base/containers.hpp"
#include "network/channels.hpp"
#include "problem/deployment.hpp"

namespace pcycle {
namespace {

/// Puts the channels in the order of their numbers. New ones follow the `highest` of the kept plan, so that
/// the number of a channel that has ended names no other.
void number_channels(Plan& plan, std::size_t highest) {
  std::map<std::size_t, Channel> numbered;
  for (Channel& channel : plan.channels) {
    const std::optional<std::size_t> number = std::exchange(channel.number, std::nullopt);
    plan.summary.kept += number ? 1 : 0;
    numbered[number ? *number : ++highest] = std::move(channel);
  }
  plan.channels.clear();
  std::size_t last = 0;
  for (auto& [number, channel] : numbered) {
    if (std::exchange(last, number) + 1 != number) channel.number = number;
    plan.channels.push_back(std::move(channel));
  }
  auto& places = plan.kept_channels.emplace(plan.summary.kept);
  std::iota(places.begin(), places.end(), 0);
}

}  // namespace

void keep_channels(const Plan& kept, Plan& plan) {
  const Deployment deployment(kept.design.network, plan.design.network);
  std::vector<std::vector<Units>> fibres;
  for_each_fibre_numbers(
      kept, [&](std::size_t /*place*/, const std::vector<Units>& own) { fibres.push_back(own); });
  // The units of one service are all alike, but a copy must get the channel of the same copy.
  using RouteKey = std::pair<std::vector<LinkId>, std::optional<Units>>;
  const auto key_of = [](std::vector<LinkId> links, const Channel& channel) {
    sort_unique(links);
    return RouteKey(std::move(links), channel.copy);
  };
  std::map<RouteKey, std::map<std::string_view, std::vector<std::size_t>>> deployed;
  for (std::size_t i = kept.channels.size(); i-- > 0;) {
    const Channel& old = kept.channels[i];
    deployed[key_of(deployment.today(links_of(kept.design, old)), old)][service_of(kept.design, old).id]
        .push_back(i);
  }
  const std::vector<std::size_t> numbers = channel_numbers(kept);
  // A service has first claim on its own channels. Those of another id are not for it.
  for (const bool same_id_only : {true, false}) {
    for (Channel& channel : plan.channels) {
      const auto& links = links_of(plan.design, channel);
      const auto on_route = channel.number ? deployed.end() : deployed.find(key_of(links, channel));
      if (on_route == deployed.end() || on_route->second.empty()) continue;
      auto& by_id = on_route->second;
      const std::string_view id = service_of(plan.design, channel).id;
      const auto alike = same_id_only ? by_id.find(id) : id.empty() ? by_id.begin() : by_id.find("");
      if (alike == by_id.end()) continue;
      const std::size_t place = alike->second.back();
      alike->second.pop_back();
      if (alike->second.empty()) by_id.erase(alike);
      const Channel& old = kept.channels[place];
      channel.number = numbers[place];
      const auto old_links = deployment.today(links_of(kept.design, old));
      for (const LinkId link : links) {
        const auto hop = std::ranges::find(old_links, link) - old_links.begin();
        channel.wavelengths.push_back(old.wavelengths[hop]);
        channel.fibres.push_back(fibres[place][hop]);
      }
      channel.regenerators = deployment.today(old.regenerators);
    }
  }
  number_channels(plan, numbers.empty() ? 0 : numbers.back());
}

void leave_usual_fibres_unsaid(Plan& plan) {
  if (plan.summary.kept == 0) return;
  std::vector<std::vector<Units>> named;
  for (Channel& channel : plan.channels) named.push_back(std::exchange(channel.fibres, {}));
  bool is_usual = true;
  for_each_fibre_numbers(plan, [&](std::size_t place, const std::vector<Units>& fibres) {
    is_usual = is_usual && (named[place].empty() || named[place] == fibres);
  });
  for (std::size_t place = 0; !is_usual && place < named.size(); ++place)
    plan.channels[place].fibres = std::move(named[place]);
}

}  // namespace pcycle
