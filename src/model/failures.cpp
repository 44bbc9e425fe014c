#include "model/failures.hpp"

#include <set>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"
#include "network/node_labels.hpp"

namespace pcycle {

std::vector<MultipleFailure> multiple_failures(const Network& network, const Constraints& constraints) {
  constexpr std::size_t most_failures = 10'000;
  const std::size_t links = network.links().size();
  const std::size_t pairs = constraints.dual ? links * (links - 1) / 2 : 0;
  if (pairs + constraints.srlg.size() > most_failures) {
    fail("{} of links and {} are more than the limit of {} failures to plan{}", counted(pairs, "pair"),
         counted(constraints.srlg.size(), "risk group"), most_failures,
         constraints.dual ? "; name the pairs that matter as risk groups" : "");
  }
  std::vector<MultipleFailure> failures;
  std::set<std::string_view> names;
  for (const auto& [name, members] : constraints.srlg) {
    if (name.empty() || valid_utf8_prefix(name) < name.size()) fail("a risk group needs a name, in UTF-8");
    if (!names.insert(name).second) fail("two risk groups are named {}", quote(name));
    sort_unique(failures.emplace_back(MultipleFailure{name, members}).links);
    if (members.empty()) fail("group {} has no links", quote(name));
    if (index(failures.back().links.back()) >= links)
      fail("group {} has a link that does not exist", quote(name));
  }
  for (std::size_t first = 0; constraints.dual && first < links; ++first) {
    for (std::size_t second = first + 1; second < links; ++second)
      failures.push_back({"", {link_at(first), link_at(second)}});
  }
  return failures;
}

Failure failure_of_group(const Network& network, const RiskGroup& group) {
  Failure failure{.links = group.links, .group = group.name};
  sort_unique(failure.links);
  for (std::size_t node = 0; !group.name.empty() && node < network.nodes().size(); ++node) {
    bool is_down = std::ranges::count(network.nodes()[node].srlg, group.name) > 0;
    for (std::size_t link = 0; is_down && link < network.links().size(); ++link)
      is_down = failure.takes_down(link_at(link)) || !touches(network.links()[link], node_at(node));
    if (is_down) failure.members.push_back(node_at(node));
  }
  return failure;
}

Failures::Failures(const Network& network, std::span<const MultipleFailure> listed)
    : links_(network.links().size()), singles_(links_ + network.nodes().size()), of_link_(links_) {
  for (std::size_t link = 0; link < links_; ++link) all_.push_back({{link_at(link)}});
  for (const std::vector<Hop>& around : adjacency(network)) {
    Failure& failure = all_.emplace_back(Failure{{}, node_at(all_.size() - links_)});
    for (const Hop& hop : around) failure.links.push_back(hop.link);
  }
  for (std::size_t place = 0; place < listed.size(); ++place)
    all_.emplace_back(failure_of_group(network, {listed[place].group, listed[place].links})).listed = place;
  for (const FailureId id : ids()) {
    for (const LinkId link : (*this)[id].links) of_link_.at(index(link)).push_back(id);
  }
}

void Failures::give_up(const Network& network, std::span<const SlowService> too_slow) {
  for (const auto& [demand, failure, least] : too_slow) {
    for (const FailureId id :
         failure ? std::vector{failure_at(*failure)} : cutting(network.demands()[demand]))
      all_[index(id)].too_slow.push_back(demand);
  }
  for (Failure& failure : all_) sort_unique(failure.too_slow);
}

std::vector<FailureId> Failures::ids() const {
  std::vector<FailureId> all;
  for (std::size_t place = 0; place < size(); ++place) all.push_back(failure_at(place));
  return all;
}

std::vector<FailureId> Failures::cutting(const Demand& demand) const {
  std::vector<FailureId> found;
  for (const LinkId link : demand.route_links) {
    std::copy_if(of_link_[index(link)].begin(), of_link_[index(link)].end(), std::back_inserter(found),
                 [&](FailureId id) { return id != of(demand.source) && id != of(demand.target); });
  }
  sort_unique(found);
  return found;
}

std::string when_it_fails(const Network& network, const Failure& failure) {
  const auto link = [&](std::size_t i) { return quote(network.link(failure.links.at(i)).id); };
  if (failure.node) return fmt::format("node {} fails", quoted_label(network, *failure.node));
  if (!failure.group.empty()) return fmt::format("group {} fails", quote(failure.group));
  return failure.listed ? fmt::format("links {} and {} fail", link(0), link(1))
                        : fmt::format("link {} fails", link(0));
}

}  // namespace pcycle
