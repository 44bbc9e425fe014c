#include "lighting/kept_channels.hpp"

#include <map>

#include "base/containers.hpp"
#include "network/channels.hpp"
#include "problem/deployment.hpp"

namespace pcycle {
namespace {

/// Puts the channels in the order of their numbers, and gives one to each that has none.
void number_channels(Plan& plan) {
  std::map<std::size_t, Channel> numbered;
  std::vector<Channel> fresh;
  for (Channel& channel : plan.channels) {
    const std::optional<std::size_t> number = std::exchange(channel.number, std::nullopt);
    (number ? numbered[*number] : fresh.emplace_back()) = std::move(channel);
  }
  plan.channels.clear();
  plan.kept_channels.emplace();
  std::size_t last = 0;
  auto next = fresh.begin();
  for (auto& [number, channel] : numbered) {
    for (; last + 1 < number && next != fresh.end(); ++last) plan.channels.push_back(std::move(*next++));
    if (number != last + 1) channel.number = number;
    last = number;
    plan.kept_channels->push_back(plan.channels.size());
    plan.channels.push_back(std::move(channel));
  }
  std::move(next, fresh.end(), std::back_inserter(plan.channels));
  plan.summary.kept = std::ssize(numbered);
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
  number_channels(plan);
}

}  // namespace pcycle
