#include "problem/failures.hpp"

#include <set>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"

namespace pcycle {

bool fails_nodes(Protection rule) { return rule != Protection::link; }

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

Failures::Failures(const Network& network, bool of_nodes) : of_link_(network.links().size()) {
  for (std::size_t link = 0; link < network.links().size(); ++link) all_.push_back({{link_at(link)}});
  const Adjacency hops = of_nodes ? adjacency(network) : Adjacency();
  for (std::size_t node = 0; node < hops.size(); ++node) {
    Failure& failure = all_.emplace_back(Failure{{}, node_at(node)});
    for (const Hop& hop : hops[node]) failure.links.push_back(hop.link);
  }
  for (std::size_t failure = 0; failure < all_.size(); ++failure) {
    for (const LinkId link : all_[failure].links) of_link_[index(link)].push_back(failure);
  }
}

}  // namespace pcycle
