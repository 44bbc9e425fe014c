#include "schemes/path/scheme.hpp"

#include <map>

#include "problem/backup_finder.hpp"
#include "schemes/path/independent_set.hpp"

namespace pcycle {
namespace {

// For the branch and bound of one cycle.
constexpr double steps_for_pattern = 3000;
constexpr double steps_to_prove = 2e7;
constexpr double step_work = 6e-9;
constexpr double bid_work = 1e-7;
/// Lighter needs only break ties, and are left to fill a pattern up.
constexpr double negligible_worth = 1e-9;

Pattern pattern_of(const std::vector<Bid>& bids) {
  Pattern pattern;
  for (const Bid& bid : bids) pattern.push_back(bid.offer.first);
  std::sort(pattern.begin(), pattern.end());
  return pattern;
}

}  // namespace

PathScheme::PathScheme(const Problem& problem, Block given)
    : ArcScheme(std::move(given)),
      failure_count_(graph().vertex_count() + graph().edge_count() + size_of(problem.failures)) {
  BackupFinder finder(problem.network, problem.constraints);
  std::map<std::vector<LinkId>, std::size_t> places;
  std::vector<Units> needs;
  for (std::size_t number = 0; number < problem.network.demands().size(); ++number) {
    const Demand& demand = problem.network.demands()[number];
    if (demand.units == 0 || graph().edge_of(demand.route_links.front()) < 0) continue;
    const std::vector<LinkId> cycle = finder.cycle_for(demand);
    if (cycle.empty()) continue;
    std::vector<LinkId> links = demand.route_links;
    sort_unique(links);
    const std::size_t place = places.try_emplace(links, paths_.size()).first->second;
    if (place == paths_.size()) {
      WorkingPath& path = paths_.emplace_back(WorkingPath{graph().vertex_of(demand.source),
                                                          graph().vertex_of(demand.target),
                                                          {},
                                                          {},
                                                          cycle_of_links(graph(), cycle),
                                                          {}});
      for (std::size_t i = 1; i + 1 < demand.route.size(); ++i)
        path.failures.push_back(graph().vertex_of(demand.route[i]));
      path.barred = path.failures;
      for (const LinkId link : links) path.failures.push_back(graph().element_of(graph().edge_of(link)));
      if (links.size() == 1) path.barred = path.failures;
      for (const std::size_t group : finder.groups_of(demand)) {
        path.failures.push_back(graph().vertex_count() + graph().edge_count() + static_cast<int>(group));
        for (const LinkId link : problem.failures[group].links) {
          if (graph().edge_of(link) >= 0) path.barred.push_back(graph().element_of(graph().edge_of(link)));
        }
      }
      sort_unique(path.failures);
      needs.push_back(0);
    }
    paths_[place].recipients.demands.emplace_back(number, demand.units);
    needs[place] += demand.units;
  }
  paths_from_.resize(graph().vertex_count());
  for (int need = 0; need < size_of(paths_); ++need)
    paths_from_[paths_[need].source].emplace_back(paths_[need].target, need);
  formulate(needs, 1);
  formulation_.pattern_work += step_work * steps_for_pattern + bid_work * size_of(paths_);
}

void PathScheme::add_bids(const Ring& ring, int need, double worth, std::vector<Bid>& bids) const {
  const WorkingPath& path = paths_[need];
  if (!ring.has(path.source) || !ring.has(path.target)) return;
  const int a = ring.mark(path.source);
  const int b = ring.mark(path.target);
  for (const Stretch arc : {ring.between_marks(a, b), ring.between_marks(b, a)}) {
    if (ring.avoids(arc, path.barred)) bids.push_back({{arc, need}, worth});
  }
}

/// Branch and bound takes the worthiest bids, and the rest fill in. It leaves those chosen in `bids`.
Appraisal PathScheme::choose(const Ring& ring, std::vector<Bid>& bids, double enough,
                             double most_steps) const {
  std::sort(bids.begin(), bids.end(), [](const Bid& a, const Bid& b) {
    return std::tie(b.worth, a.offer.arc.hops, a.offer.first, a.offer.arc.start) <
           std::tie(a.worth, b.offer.arc.hops, b.offer.first, b.offer.arc.start);
  });
  int count = 0;
  while (count < std::min(size_of(bids), Items::most) && bids[count].worth > negligible_worth) ++count;
  std::vector<Items> cut_by(failure_count_);
  std::vector<Items> along(2UL * ring.size());
  std::vector<double> weights;
  for (int i = 0; i < count; ++i) {
    const Offer& offer = bids[i].offer;
    weights.push_back(bids[i].worth);
    for (const int failure : paths_[offer.first].failures) cut_by[failure].add(i);
    for (int hop = 0; hop < offer.arc.hops; ++hop) along[offer.arc.start + hop].add(i);
  }
  for (int place = 0; place < ring.size(); ++place)
    along[place + ring.size()] = along[place] |= along[place + ring.size()];
  std::vector<Items> rivals(count);
  for (int i = 0; i < count; ++i) {
    const Offer& offer = bids[i].offer;
    Items beside;
    for (const int failure : paths_[offer.first].failures) rivals[i] |= cut_by[failure];
    for (int hop = 0; hop < offer.arc.hops; ++hop) beside |= along[offer.arc.start + hop];
    (rivals[i] &= beside).remove(i);
  }
  const IndependentSet best = heaviest_independent_set(weights, rivals, enough, most_steps);
  Appraisal appraisal{best.weight, best.most, (step_work * best.steps + bid_work * size_of(bids)) / 2};

  std::vector<Bid> chosen;
  best.items.for_each([&](int i) { chosen.push_back(bids[i]); });
  std::vector<std::vector<Stretch>> taken(count < size_of(bids) ? failure_count_ : 0);
  std::size_t noted = 0;
  for (int i = count; i < size_of(bids); ++i) {
    for (; noted < chosen.size(); ++noted) {
      for (const int failure : paths_[chosen[noted].offer.first].failures)
        taken[failure].push_back(chosen[noted].offer.arc);
    }
    appraisal.most += bids[i].worth;
    const auto& failures = paths_[bids[i].offer.first].failures;
    const auto is_in_the_way = [&](Stretch other) { return ring.overlap(other, bids[i].offer.arc); };
    if (std::any_of(failures.begin(), failures.end(), [&](int failure) {
          return std::any_of(taken[failure].begin(), taken[failure].end(), is_in_the_way);
        }))
      continue;
    chosen.push_back(bids[i]);
    appraisal.found += bids[i].worth;
  }
  bids = std::move(chosen);
  return appraisal;
}

Pattern PathScheme::best_pattern(int id, const std::function<double(int)>& worth) const {
  std::vector<Bid> bids;
  for (const int need : choice(id).needs) {
    if (const double offered = worth(need); offered > 0) add_bids(ring_of(id), need, offered, bids);
  }
  double best = choose(ring_of(id), bids, 0, steps_for_pattern).found;
  Pattern pattern = pattern_of(bids);
  const auto known = remembered_.find(id);
  if (known == remembered_.end()) return pattern;
  for (Pattern other : known->second) {
    std::erase_if(other, [&](int need) { return worth(need) < 0; });
    double sum = 0;
    for (const int need : other) sum += worth(need);
    if (sum > best) pattern = std::move(other);
    best = std::max(best, sum);
  }
  return pattern;
}

void PathScheme::remember(const Column& column, const Pattern& pattern) {
  constexpr std::size_t most_remembered = 30;
  std::vector<Pattern>& known = remembered_[column.choices.front()];
  if (known.size() == most_remembered) known.erase(known.begin());
  known.push_back(pattern);
}

Appraiser PathScheme::appraiser(const Prices& prices) const {
  std::vector<int> priced;
  for (int need = 0; need < size_of(paths_); ++need) {
    if (prices[need] > 0) priced.push_back(need);
  }
  return [this, &prices, priced = std::move(priced)](const Ring& ring, std::optional<double> enough) {
    std::vector<Bid> bids;
    for (const int need : priced) add_bids(ring, need, prices[need], bids);
    if (!enough) return choose(ring, bids, 0, 0);
    Appraisal appraisal = choose(ring, bids, *enough, steps_to_prove);
    if (appraisal.found > *enough) appraisal.pattern = pattern_of(bids);
    return appraisal;
  };
}

std::vector<Offer> PathScheme::offers(const Ring& ring, int /*occasion*/) const {
  std::vector<int> needs;
  for (VertexId source(0); source < graph().vertex_count(); ++source) {
    if (!ring.has(source)) continue;
    for (const auto& [target, need] : paths_from_[source]) {
      if (ring.has(target)) needs.push_back(need);
    }
  }
  std::sort(needs.begin(), needs.end());
  std::vector<Bid> bids;
  for (const int need : needs) add_bids(ring, need, 0, bids);
  std::vector<Offer> all;
  for (const Bid& bid : bids) all.push_back(bid.offer);
  return all;
}

bool PathScheme::compete(int need, int other) const {
  const auto& failures = paths_[need].failures;
  return std::any_of(failures.begin(), failures.end(),
                     [&](int failure) { return place_in(paths_[other].failures, failure) >= 0; });
}

std::vector<Rerouting> PathScheme::reroutings() const {
  std::vector<Rerouting> all(failure_count_);
  for (int need = 0; need < size_of(paths_); ++need) {
    const WorkingPath& path = paths_[need];
    for (const int failure : path.failures)
      all[failure].commodities.push_back(
          {{path.source}, {path.target}, formulation_.required[need], path.barred});
  }
  return all;
}

}  // namespace pcycle
