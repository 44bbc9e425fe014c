#include <cmath>
#include <queue>

#include "colgen/solution.hpp"
#include "schemes/arcs/mixture.hpp"
#include "schemes/tuning.hpp"

// The steps by which dives make a mixture's copies whole.

namespace pcycle {
namespace {

template <class Shares>
auto& commonest(Shares& shares) {
  return *std::max_element(shares.begin(), shares.end(),
                           [](const auto& a, const auto& b) { return a.share < b.share; });
}

}  // namespace

/// 0 if they are too few for a band.
double Mixture::open_copies(const Member& member) const {
  const double open = member.copies - member.least;
  return open < tuning::least_open * std::sqrt(scheme_.bands().widths[member.band]) ? 0 : open;
}

int Mixture::open_members() const {
  return static_cast<int>(
      std::ranges::count_if(members_, [&](const Member& member) { return open_copies(member) > 0; }));
}

bool Mixture::settle_band() {
  if (open_members() == 0) return false;
  Member& most = *std::ranges::max_element(members_, {}, [&](const Member& member) {
    return std::tuple(open_copies(member) > 0, -member.band, open_copies(member));
  });
  const auto width = static_cast<double>(scheme_.bands().widths[most.band]);
  most.least += width * std::max(1.0, std::round(open_copies(most) / width));
  const double added = std::max(0.0, most.least - most.copies);
  most.copies += added;
  for (int row = 0; row < rows_; ++row)
    pressure_[row] -= stiffness_[row] * most.gives[row] * static_cast<float>(added);
  return true;
}

std::vector<KeptCycle> Mixture::settled() const {
  std::vector<KeptCycle> cycles;
  for (const Member& member : members_) {
    if (member.least > 0) cycles.push_back({member.cycle->simple, std::llround(member.least)});
  }
  return cycles;
}

double Mixture::copies() const {
  double sum = 0;
  for (const Member& member : members_) sum += member.copies;
  return sum;
}

/// Takes one copy, or several if there are very many alike. In each scenario it gives a pattern that is
/// common, and that serves few needs which are met already.
void Mixture::take(Member& member, std::vector<PlannedCopies>& taken) {
  float least_share = 1;
  for (const std::vector<Share>& shares : member.blends)
    least_share = std::min(least_share, commonest(shares).share);
  const Units count = std::max<Units>(1, rounded_down(member.copies * least_share / 8));
  const double left = std::max(0.0, member.copies - static_cast<double>(count));
  PlannedCopies& copies = taken.emplace_back(PlannedCopies{member.cycle, {}, count});
  std::fill(member.gives.begin(), member.gives.begin() + needs_, 0);
  for (std::vector<Share>& shares : member.blends) {
    const auto merit = [&](const Share& each) {
      const auto wasted = std::count_if(each.pattern.begin(), each.pattern.end(),
                                        [&](int need) { return required_[need] == 0; });
      return each.share * member.copies -
             tuning::weight_of_waste * static_cast<double>(wasted) / std::max(1, size_of(each.pattern));
    };
    Share& most = *std::max_element(shares.begin(), shares.end(),
                                    [&](const Share& a, const Share& b) { return merit(a) < merit(b); });
    copies.patterns.push_back(most.pattern);
    for (const int need : most.pattern) required_[need] = std::max<Units>(0, required_[need] - count);
    if (left > next_to_nothing)
      most.share =
          std::max(0.0F, most.share - static_cast<float>(static_cast<double>(count) / member.copies));
    float sum = 0;
    for (const Share& each : shares) sum += each.share;
    if (sum <= 0) sum = most.share = 1;
    for (Share& each : shares) {
      each.share /= sum;
      for (const int need : each.pattern) member.gives[need] += each.share;
    }
  }
  for (int row = needs_; row < rows_; ++row) required_[row] += member.gives[row] < 0 ? count : 0;
  member.copies = left;
  member.least = std::max(0.0, member.least - static_cast<double>(count));
  effort_.work += work::move * size_of(member.blends);
}

void Mixture::take_whole_copies(double share, std::vector<PlannedCopies>& taken) {
  const auto wholeness = [&](const Member& member) {
    double sum = 0;
    for (const std::vector<Share>& shares : member.blends) sum += commonest(shares).share;
    // A copy that overruns a capacity is the last resort.
    for (int row = needs_; row < rows_; ++row) {
      if (member.gives[row] < 0 && required_[row] >= 0) return -1 / (1 + member.copies);
    }
    return member.copies * sum;
  };
  const std::size_t earlier = taken.size();
  std::priority_queue<std::pair<double, int>> ranking;
  for (int i = 0; i < size(); ++i) ranking.emplace(wholeness(members_[i]), i);
  for (double wanted = std::max(1.0, std::floor(share * copies())); wanted > 0 && !ranking.empty();) {
    const int next = ranking.top().second;
    const double ranked = ranking.top().first;
    ranking.pop();
    if (const double now = wholeness(members_[next]); now < ranked) {
      ranking.emplace(now, next);
      continue;
    }
    // Where the cycles in use have no room, the next round must first find others.
    if (taken.size() > earlier && members_[next].copies < next_to_nothing) break;
    take(members_[next], taken);
    wanted -= static_cast<double>(taken.back().count);
    ranking.emplace(wholeness(members_[next]), next);
  }
  recount();
}

}  // namespace pcycle
