#include "network/quick_paths.hpp"

#include <algorithm>
#include <queue>

#include "base/shortest_paths.hpp"

namespace pcycle {

/// Labels leave the queue by weight, so one is of use only if it is shorter than all that left its node
/// before.
std::vector<LinkId> QuickPaths::lightest(const Demand& demand, std::span<const double> weights,
                                         std::span<const LinkId> barred) const {
  const Length longest = longest_allowed(demand);
  const auto for_each_hop = [&](std::size_t at, const auto& visit) {
    for (const auto [to, link] : hops_[at]) {
      if (!std::ranges::binary_search(barred, link))
        visit(index(to), link, longest == any_length ? 0 : lengths_[index(link)]);
    }
  };
  const ShortestPaths rest(hops_.size(), index(demand.target), [&](std::size_t at, const auto& step) {
    for_each_hop(at, [&](std::size_t to, LinkId /*link*/, Length length) { step(to, length, 0); });
  });
  struct Label {
    std::size_t at;
    std::size_t before;
    LinkId link;
  };
  std::vector<Label> labels{{index(demand.source), 0, {}}};
  using Entry = std::tuple<double, Length, std::size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  std::vector<Length> shortest(hops_.size(), any_length);
  for (open.emplace(0, 0, 0); !open.empty();) {
    const Entry next = open.top();
    open.pop();
    const std::size_t number = std::get<2>(next);
    const std::size_t at = labels[number].at;
    if (std::get<1>(next) >= shortest[at]) continue;
    shortest[at] = std::get<1>(next);
    if (at == index(demand.target)) {
      std::vector<LinkId> path;
      for (std::size_t label = number; label > 0; label = labels[label].before)
        path.push_back(labels[label].link);
      std::ranges::reverse(path);
      return path;
    }
    for_each_hop(at, [&](std::size_t to, LinkId link, Length length) {
      length += shortest[at];
      if (length >= shortest[to] || !rest.reach(to) || length + rest.distances()[to] > longest) return;
      open.emplace(std::get<0>(next) + weights[index(link)], length, labels.size());
      labels.push_back({to, number, link});
    });
  }
  return {};
}

}  // namespace pcycle
