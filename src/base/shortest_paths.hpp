#pragma once

#include <algorithm>
#include <limits>
#include <queue>
#include <vector>

namespace pcycle {

/// Dijkstra's method, on a graph that exists only as a function. A `Distance` can be added and compared.
template <class Distance = double>
class ShortestPaths {
 public:
  static constexpr std::size_t nowhere = std::numeric_limits<std::size_t>::max();

  /// `expand(at, step)` calls `step(to, weight, name)` for each way on. It stops on coming to `end`.
  template <class Expand>
  ShortestPaths(std::size_t size, std::size_t start, const Expand& expand, std::size_t end = nowhere)
      : distances_(size, unreached), back_(size, {nowhere, 0}) {
    using Entry = std::pair<Distance, std::size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    for (open.emplace(distances_[start] = {}, start); !open.empty() && open.top().second != end;) {
      const Entry nearest = open.top();
      open.pop();
      if (nearest.first > distances_[nearest.second]) continue;
      expand(nearest.second, [&](std::size_t to, Distance weight, std::size_t name) {
        if (nearest.first + weight >= distances_[to]) return;
        back_[to] = {nearest.second, name};
        open.emplace(distances_[to] = nearest.first + weight, to);
      });
    }
  }

  [[nodiscard]] const std::vector<Distance>& distances() const { return distances_; }
  [[nodiscard]] bool reach(std::size_t end) const { return distances_[end] < unreached; }

  /// The name of the step into a place that is reached, and is not the start.
  [[nodiscard]] std::size_t last_step_to(std::size_t end) const { return back_[end].second; }

  /// The names of the steps from the start.
  [[nodiscard]] std::vector<std::size_t> steps_to(std::size_t end) const {
    std::vector<std::size_t> steps;
    for (; back_[end].first != nowhere; end = back_[end].first) steps.push_back(back_[end].second);
    std::reverse(steps.begin(), steps.end());
    return steps;
  }

 private:
  static constexpr Distance unreached{std::numeric_limits<double>::infinity()};

  std::vector<Distance> distances_;
  std::vector<std::pair<std::size_t, std::size_t>> back_;
};

}  // namespace pcycle
