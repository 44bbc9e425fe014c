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
  for (std::size_t link = 0; link < kept.fibres.size(); ++link) {
    if (kept.fibres[link] == 0) continue;
    Units& fibres = plan.fibres[index(deployment.today(link_at(link)))];
    fibres = std::max(fibres, kept.fibres[link]);
  }
  // The units of one route are all alike, but a copy must get the channel of the same copy.
  const auto key_of = [](std::vector<LinkId> links, const Channel& channel) {
    sort_unique(links);
    return std::pair(std::move(links), channel.copy);
  };
  std::map<std::pair<std::vector<LinkId>, std::optional<Units>>, std::vector<std::size_t>> deployed;
  for (std::size_t i = kept.channels.size(); i-- > 0;)
    deployed[key_of(deployment.today(links_of(kept.design, kept.channels[i])), kept.channels[i])].push_back(
        i);
  const std::vector<std::size_t> numbers = channel_numbers(kept);
  for (Channel& channel : plan.channels) {
    const auto& links = links_of(plan.design, channel);
    const auto alike = deployed.find(key_of(links, channel));
    if (alike == deployed.end() || alike->second.empty()) continue;
    const Channel& old = kept.channels[alike->second.back()];
    channel.number = numbers[alike->second.back()];
    alike->second.pop_back();
    const auto old_links = deployment.today(links_of(kept.design, old));
    for (const LinkId link : links)
      channel.wavelengths.push_back(
          old.wavelengths[std::find(old_links.begin(), old_links.end(), link) - old_links.begin()]);
    channel.regenerators = deployment.today(old.regenerators);
  }
  number_channels(plan, numbers.empty() ? 0 : numbers.back());
}

}  // namespace pcycle
