#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "pcycle/design.hpp"

namespace pcycle {

/// A set of links that are down together.
struct Failure {
  std::vector<LinkId> links;
  /// If they are those of a node, traffic that starts or ends there is lost.
  std::optional<NodeId> node{};
};

/// Whether a design under this rule must survive the failure of nodes.
bool fails_nodes(Protection rule);

/// Whether copies give their arcs to single demands under this rule.
constexpr bool serves_demands(Protection rule) {
  return rule == Protection::segment || rule == Protection::path;
}

/// The groups, then the pairs, each with its links sorted. Throws `InputError` for a group that is not sound,
/// or for more failures than can be planned.
std::vector<MultipleFailure> multiple_failures(const Network& network, const Constraints& constraints);

/// The single failures that a design is held to: each link, and then perhaps each node.
class Failures {
 public:
  Failures(const Network& network, bool of_nodes);

  [[nodiscard]] std::size_t size() const { return all_.size(); }
  [[nodiscard]] const Failure& operator[](std::size_t number) const { return all_[number]; }

  /// A *run* is a longest stretch of a route whose links are all down. Calls `visit(failure, first, last)`
  /// for each run that can be restored, with the places of its ends in the route.
  template <class Visit>
  void for_each_run(const Demand& demand, const Visit& visit) const {
    const auto& links = demand.route_links;
    for (std::size_t first = 0; first < links.size(); ++first) {
      for (const std::size_t failure : of_link_[index(links[first])]) {
        if (first > 0 && takes_down(failure, links[first - 1])) continue;
        std::size_t last = first + 1;
        while (last < links.size() && takes_down(failure, links[last])) ++last;
        if (all_[failure].node != demand.source && all_[failure].node != demand.target)
          visit(failure, first, last);
      }
    }
  }

 private:
  [[nodiscard]] bool takes_down(std::size_t failure, LinkId link) const {
    const auto& failures = of_link_[index(link)];
    return std::find(failures.begin(), failures.end(), failure) != failures.end();
  }

  std::vector<Failure> all_;
  std::vector<std::vector<std::size_t>> of_link_;
};

}  // namespace pcycle
