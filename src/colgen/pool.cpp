#include "colgen/pool.hpp"

#include "base/work.hpp"

namespace pcycle {
namespace {

/// A larger pool takes longer to look through than annealing takes to find its cycles again.
constexpr int room = 400;

}  // namespace

CandidatePtr Pool::add(const SimpleCycle& cycle) {
  CandidatePtr& known = by_edges_[cycle.edges];
  if (!known) candidates_.push_back(known = catalogue_.candidate(cycle));
  return known;
}

std::vector<CandidatePtr> Pool::best(Duals& appraisal, int count, double least) {
  std::vector<std::pair<double, CandidatePtr>> ranked;
  const bool overfull = size_of(candidates_) > room + room / 4;
  for (const CandidatePtr& candidate : candidates_) {
    const double profit = appraisal.profit(*candidate);
    if (overfull || profit > least) ranked.emplace_back(profit, candidate);
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  if (overfull) {
    candidates_.resize(room);
    for (int i = 0; i < room; ++i) candidates_[i] = ranked[i].second;
    for (int i = room; i < size_of(ranked); ++i) by_edges_.erase(ranked[i].second->cycle.edges);
  }
  std::vector<CandidatePtr> chosen;
  for (int i = 0; i < std::min(count, size_of(ranked)) && ranked[i].first > least; ++i)
    chosen.push_back(ranked[i].second);
  return chosen;
}

void Pool::forget_oldest() {
  const auto oldest = std::max(0, size_of(candidates_) - room);
  for (int i = 0; i < oldest; ++i) by_edges_.erase(candidates_[i]->cycle.edges);
  candidates_.erase(candidates_.begin(), candidates_.begin() + oldest);
}

double Pool::work() const {
  return work::sparse_entry * size_of(candidates_) * catalogue_.block().need_count() / 2;
}

}  // namespace pcycle
