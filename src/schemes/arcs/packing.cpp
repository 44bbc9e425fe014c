#include "schemes/arcs/packing.hpp"

namespace pcycle {
namespace {

/// Drops each arc that has a worthier one inside it.
void drop_dominated(const Ring& ring, std::vector<Bid>& bids) {
  std::sort(bids.begin(), bids.end(), [](const Bid& a, const Bid& b) {
    return std::tie(b.worth, a.offer.arc.hops, a.offer.first) <
           std::tie(a.worth, b.offer.arc.hops, b.offer.first);
  });
  auto end = bids.begin();
  for (const Bid& bid : bids) {
    const Stretch outer = bid.offer.arc;
    const auto is_inside = [&](const Bid& other) {
      return ring.ahead(outer.start, other.offer.arc.start) + other.offer.arc.hops <= outer.hops;
    };
    if (std::none_of(bids.begin(), end, is_inside)) *end++ = bid;
  }
  bids.erase(end, bids.end());
}

/// The start of an arc that the fewest others pass.
int quietest_place(const Ring& ring, const std::vector<Bid>& bids) {
  std::pair<std::ptrdiff_t, int> best{std::ssize(bids), 0};
  for (auto bid = bids.begin(); bid != bids.end() && best.first > 0; ++bid) {
    const int place = bid->offer.arc.start;
    const auto passes = [&](const Bid& other) {
      const int hops = ring.ahead(other.offer.arc.start, place);
      return hops > 0 && hops < other.offer.arc.hops;
    };
    best = std::min(best, {std::count_if(bids.begin(), bids.end(), passes), place});
  }
  return best.second;
}

}  // namespace

/// The cycle is opened at a vertex. At most one chosen arc passes that, and the rest are intervals on a line.
double pack(const Ring& ring, std::vector<Bid>& bids) {
  drop_dominated(ring, bids);
  if (bids.size() < 2) return bids.empty() ? 0 : bids.front().worth;
  const int origin = quietest_place(ring, bids);
  const auto start = [&](int i) { return ring.ahead(origin, bids[i].offer.arc.start); };
  const auto end_of = [&](const Bid& bid) {
    return ring.ahead(origin, bid.offer.arc.start) + bid.offer.arc.hops;
  };
  std::sort(bids.begin(), bids.end(), [&](const Bid& a, const Bid& b) { return end_of(a) < end_of(b); });
  int line = 0;
  while (line < size_of(bids) && end_of(bids[line]) <= ring.size()) ++line;

  struct Step {
    double worth;
    int earlier;  ///< the arcs that end before this one starts, or -1 if it is not taken
  };
  thread_local std::vector<Step> steps;
  thread_local std::vector<Bid> chosen;
  steps.assign(line + 1, {0, -1});
  double best = -1;
  for (int passing = line - 1; passing < size_of(bids); ++passing) {
    const bool is_open = passing < line;
    const int low = is_open ? 0 : end_of(bids[passing]) - ring.size();
    const int high = is_open ? ring.size() : start(passing);
    int count = 0;
    for (; count < line && end_of(bids[count]) <= high; ++count) {
      int earlier = count;
      while (earlier > 0 && end_of(bids[earlier - 1]) > start(count)) --earlier;
      const double with = start(count) < low ? -1 : steps[earlier].worth + bids[count].worth;
      steps[count + 1] = with > steps[count].worth ? Step{with, earlier} : Step{steps[count].worth, -1};
    }
    const double worth = steps[count].worth + (is_open ? 0 : bids[passing].worth);
    if (worth <= best) continue;
    best = worth;
    chosen.assign(is_open ? 0 : 1, bids[std::max(passing, 0)]);
    for (; count > 0; count = steps[count].earlier < 0 ? count - 1 : steps[count].earlier) {
      if (steps[count].earlier >= 0) chosen.push_back(bids[count - 1]);
    }
  }
  bids = chosen;
  return best;
}

}  // namespace pcycle
