// The search for backups, and their keys.

#include "base/shortest_paths.hpp"
#include "schemes/shared/scheme.hpp"

namespace pcycle {

/// A path's failures are its links and inner nodes by turns, and then its risk groups.
std::span<const int> SharedScheme::failures_of(int way, int from, int until) const {
  if (!segmented_) return failures_[way];
  const int first = 2 * from;
  return std::span(failures_[way]).first(std::min(2 * until, size_of(failures_[way]))).subspan(first);
}

std::vector<SharedScheme::Leg> SharedScheme::legs_of(const Key& backup) const {
  std::vector<Leg> legs;
  const auto end = backup.end() - 1;
  int from = 0;
  for (auto first = backup.begin();;) {
    const auto last = std::find_if(first, end, [](int number) { return number < 0; });
    const int hops = size_of(working_[backup.back()].route_links);
    legs.push_back({from, last == end ? hops : -last[0], last == end ? hops : -last[1], {first, last}});
    if (last == end) return legs;
    from = legs.back().until;
    first = last + 2;
  }
}

SharedScheme::Path SharedScheme::lightest(const WorkingPath& working, int from, int to,
                                          const std::vector<double>& weights) const {
  if (!working.barred.empty()) {
    Path path;
    for (const LinkId link : quick_paths_.lightest(working, weights, working.barred))
      path.push_back(static_cast<int>(link));
    return path;
  }
  std::vector<bool> barred(hops_.size());
  for (int i = from + 1; i < to; ++i) barred[index(working.route[i])] = true;
  const auto expand = [&](std::size_t at, const auto& step) {
    for (const auto [next, link] : hops_[at]) {
      // Any other link of the segment has an inner node at one end.
      if (!barred[index(next)] && link != working.route_links[from])
        step(index(next), weights[index(link)], index(link));
    }
  };
  const std::size_t end = index(working.route[to]);
  const auto steps = ShortestPaths(hops_.size(), index(working.route[from]), expand, end).steps_to(end);
  return {steps.begin(), steps.end()};
}

/// By dynamic programming from the end. Each segment starts inside the one before, and ends beyond it.
SharedScheme::Chain SharedScheme::lightest_chain(int way, const Weights& weights,
                                                 const Deadline& deadline) const {
  const int hops = size_of(working_[way].route_links);
  const Chain none{std::numeric_limits<double>::infinity(), {}};
  const Chain nothing_more;
  // From each start, with a first segment that ends at each place or later.
  std::vector<std::vector<Chain>> best(hops, std::vector(hops + 2, none));
  std::vector<double> by_link;
  for (int from = hops - 1; from >= 0; --from) {
    std::vector<bool> has_no_leg(hops + 1);
    for (int until = hops; until > from; --until) {
      const bool hurry = deadline.passed();
      if (!hurry || by_link.empty()) by_link = weights(failures_of(way, from, until));
      for (int to = until == hops ? hops : until + 1; to <= (until == hops ? hops : hops - 1); ++to) {
        const Chain& rest = to == hops ? nothing_more : best[until][to + 1];
        Chain& held = best[from][to];
        if (has_no_leg[to] || rest.first >= held.first || (hurry && !held.second.empty())) continue;
        Chain chain{rest.first, lightest(working_[way], from, to, by_link)};
        for (const int link : chain.second) chain.first += by_link[link];
        has_no_leg[to] = chain.second.empty();
        if (has_no_leg[to] || chain.first >= held.first) continue;
        if (to < hops) chain.second.insert(chain.second.end(), {-to, -until});
        chain.second.insert(chain.second.end(), rest.second.begin(), rest.second.end());
        held = std::move(chain);
      }
    }
    for (int to = hops - 1; to > from; --to) {
      if (best[from][to + 1].first <= best[from][to].first) best[from][to] = best[from][to + 1];
    }
  }
  return best[0][1];
}

/// If the need has no backup, the key holds only the need.
Key SharedScheme::lightest_backup(int need, const Weights& weights, const Deadline& deadline) const {
  const int hops = size_of(working_[need].route_links);
  int way = need;
  Chain best;
  if (!segmented_ || deadline.passed())
    best.second = lightest(working_[need], 0, hops, weights(failures_[need]));
  if (segmented_ && best.second.empty()) best = lightest_chain(need, weights, deadline);
  if (segmented_ && hops > 2 && !deadline.passed()) {
    const int backwards = need + formulation_.need_count;
    if (Chain other = lightest_chain(backwards, weights, deadline); other.first < best.first) {
      best = std::move(other);
      way = backwards;
    }
  }
  best.second.push_back(way);
  return best.second;
}

}  // namespace pcycle
