#include "lighting/wavelengths.hpp"

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "network/channels.hpp"
#include "network/grid.hpp"

namespace pcycle {
namespace {

/// Calls `visit(first, hops)` for each part of a channel between two regenerators. On a cycle, the last may
/// run on past the end of its links.
template <class Visit>
void for_each_part(const Design& design, const Channel& channel, const Visit& visit) {
  const auto& nodes = nodes_of(design, channel);
  std::vector<std::size_t> ends;
  for (const NodeId node : channel.regenerators)
    ends.push_back(std::ranges::find(nodes, node) - nodes.begin());
  if (!channel.copy || ends.empty()) ends.push_back(0);
  sort_unique(ends);
  ends.push_back(ends.front() + links_of(design, channel).size());
  for (std::size_t i = 1; i < ends.size(); ++i) visit(ends[i - 1], ends[i] - ends[i - 1]);
}

void require_room(const Plan& plan, const Spectrum& spectrum, const SlotRequest& request) {
  std::vector<bool> reserved(spectrum.slots);
  std::vector<std::string> causes;
  for (const LinkId link : request.links) {
    if (plan.design.network.link(link).plant.reserved.empty()) continue;
    causes.push_back(plan.design.network.link(link).id);
    for (int slot = 0; slot < spectrum.slots; ++slot)
      reserved[slot] = reserved[slot] || spectrum.reserved[index(link) * spectrum.slots + slot];
  }
  if (causes.empty() || widest_room(reserved) >= request.width) return;
  fail(
      "the slots that are reserved on {} leave no room for light that is {} wide along all of them; reserve "
      "fewer, or the same on each link",
      quote_all(causes), counted(request.width, counts_slots(plan) ? "slot" : "wavelength"));
}

}  // namespace

void fit_into_fibres(Plan& plan, const std::vector<SlotRequest>& placed, std::vector<SlotRequest>& requests,
                     const Lighting& lighting) {
  const TakenCells taken(plan);
  Spectrum spectrum{plan.wavelengths, plan.fibres, taken.occupied, taken.reserved};
  std::vector<Units> loads(plan.fibres.size());
  for (const auto& [links, width, first] : placed) {
    for (const LinkId link : links) {
      loads[index(link)] += width;
      for (int slot = first; slot < first + width; ++slot) {
        const std::size_t cell = index(link) * spectrum.slots + slot;
        if (taken.reserved[cell])
          fail("link {} reserves spectrum that the kept plan uses", quote(plan.design.network.link(link).id));
        spectrum.fibres[index(link)] = std::max<Units>(spectrum.fibres[index(link)], ++spectrum.taken[cell]);
      }
    }
  }
  const bool any_reserved = std::ranges::count(taken.reserved, true) > 0;
  for (const SlotRequest& request : requests) {
    if (any_reserved) require_room(plan, spectrum, request);
    for (const LinkId link : request.links) loads[index(link)] += request.width;
  }
  for (std::size_t link = 0; link < loads.size(); ++link) {
    const Units least = least_fibres(plan, taken, link, loads[link]).value();
    plan.summary.fibres_bound += least;
    spectrum.fibres[link] = std::max(spectrum.fibres[link], least);
  }
  plan.fibres = choose_slots(spectrum, requests, lighting.seed, lighting.deadline, lighting.report);
}

void choose_wavelengths(Plan& plan, const Lighting& lighting) {
  std::vector<SlotRequest> placed;
  std::vector<SlotRequest> requests;
  for (const Channel& channel : plan.channels) {
    const std::vector<LinkId>& links = links_of(plan.design, channel);
    for_each_part(plan.design, channel, [&](std::size_t first, std::size_t hops) {
      SlotRequest& request = (channel.wavelengths.empty() ? requests : placed).emplace_back();
      request.links.reserve(hops);
      for (std::size_t hop = first; hop < first + hops; ++hop)
        request.links.push_back(links[hop % links.size()]);
      if (!channel.wavelengths.empty()) request.first = channel.wavelengths[first] - 1;
    });
  }
  fit_into_fibres(plan, placed, requests, lighting);
  auto next = requests.begin();
  for (Channel& channel : plan.channels) {
    if (!channel.wavelengths.empty()) continue;
    std::vector<int>& wavelengths = channel.wavelengths;
    wavelengths.resize(links_of(plan.design, channel).size());
    for_each_part(plan.design, channel, [&](std::size_t first, std::size_t hops) {
      for (std::size_t hop = first; hop < first + hops; ++hop)
        wavelengths[hop % wavelengths.size()] = next->first + 1;
      ++next;
    });
  }
}

}  // namespace pcycle
