#include "schemes/arcs/packing.hpp"

namespace pcycle {
namespace {

/// Drops each arc that has a worthier one inside it.
void drop_dominated(const IndexedCycle& cycle, std::vector<WeightedArc>& arcs) {
  std::sort(arcs.begin(), arcs.end(), [](const WeightedArc& a, const WeightedArc& b) {
    return std::tie(b.worth, a.candidate.arc.hops, a.candidate.first) <
           std::tie(a.worth, b.candidate.arc.hops, b.candidate.first);
  });
  auto end = arcs.begin();
  for (const WeightedArc& weighted : arcs) {
    const Stretch outer = weighted.candidate.arc;
    const auto is_inside = [&](const WeightedArc& other) {
      return cycle.ahead(outer.start, other.candidate.arc.start) + other.candidate.arc.hops <= outer.hops;
    };
    if (std::none_of(arcs.begin(), end, is_inside)) *end++ = weighted;
  }
  arcs.erase(end, arcs.end());
}

/// The start of an arc that the fewest others pass.
int quietest_place(const IndexedCycle& cycle, const std::vector<WeightedArc>& arcs) {
  std::pair<std::ptrdiff_t, int> best{std::ssize(arcs), 0};
  for (auto weighted = arcs.begin(); weighted != arcs.end() && best.first > 0; ++weighted) {
    const int place = weighted->candidate.arc.start;
    const auto passes = [&](const WeightedArc& other) {
      const int hops = cycle.ahead(other.candidate.arc.start, place);
      return hops > 0 && hops < other.candidate.arc.hops;
    };
    best = std::min(best, {std::count_if(arcs.begin(), arcs.end(), passes), place});
  }
  return best.second;
}

}  // namespace

/// The cycle is opened at a vertex. At most one chosen arc passes that, and the rest are intervals on a line.
double pack(const IndexedCycle& cycle, std::vector<WeightedArc>& arcs) {
  drop_dominated(cycle, arcs);
  if (arcs.size() < 2) return arcs.empty() ? 0 : arcs.front().worth;
  const int origin = quietest_place(cycle, arcs);
  const auto start = [&](int i) { return cycle.ahead(origin, arcs[i].candidate.arc.start); };
  const auto end_of = [&](const WeightedArc& weighted) {
    return cycle.ahead(origin, weighted.candidate.arc.start) + weighted.candidate.arc.hops;
  };
  std::sort(arcs.begin(), arcs.end(),
            [&](const WeightedArc& a, const WeightedArc& b) { return end_of(a) < end_of(b); });
  int line = 0;
  while (line < size_of(arcs) && end_of(arcs[line]) <= cycle.size()) ++line;

  struct Step {
    double worth;
    int earlier;  ///< the arcs that end before this one starts, or -1 if it is not taken
  };
  thread_local std::vector<Step> steps;
  thread_local std::vector<WeightedArc> chosen;
  steps.assign(line + 1, {0, -1});
  double best = -1;
  for (int passing = line - 1; passing < size_of(arcs); ++passing) {
    const bool is_open = passing < line;
    const int low = is_open ? 0 : end_of(arcs[passing]) - cycle.size();
    const int high = is_open ? cycle.size() : start(passing);
    int count = 0;
    for (; count < line && end_of(arcs[count]) <= high; ++count) {
      int earlier = count;
      while (earlier > 0 && end_of(arcs[earlier - 1]) > start(count)) --earlier;
      const double with = start(count) < low ? -1 : steps[earlier].worth + arcs[count].worth;
      steps[count + 1] = with > steps[count].worth ? Step{with, earlier} : Step{steps[count].worth, -1};
    }
    const double worth = steps[count].worth + (is_open ? 0 : arcs[passing].worth);
    if (worth <= best) continue;
    best = worth;
    chosen.assign(is_open ? 0 : 1, arcs[std::max(passing, 0)]);
    for (; count > 0; count = steps[count].earlier < 0 ? count - 1 : steps[count].earlier) {
      if (steps[count].earlier >= 0) chosen.push_back(arcs[count - 1]);
    }
  }
  arcs = chosen;
  return best;
}

}  // namespace pcycle
