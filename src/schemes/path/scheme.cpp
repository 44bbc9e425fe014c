#include "schemes/path/scheme.hpp"

#include <map>

#include "base/ablation.hpp"
#include "problem/legs.hpp"
#include "schemes/path/independent_set.hpp"
#include "schemes/path/planner.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

constexpr double step_work = 2 * work::sparse_entry;
constexpr double arc_work = work::move / 2;
/// Lighter needs only break ties, and are left to fill a pattern up.
constexpr double negligible_worth = 1e-9;

Pattern pattern_of(const std::vector<WeightedArc>& arcs) {
  Pattern pattern;
  for (const WeightedArc& weighted : arcs) pattern.push_back(weighted.candidate.first);
  std::sort(pattern.begin(), pattern.end());
  return pattern;
}

}  // namespace

PathScheme::PathScheme(const Problem& problem, Block given, Bands widths)
    : ArcScheme(std::move(given), std::move(widths)),
      failure_count_(graph().vertex_count() + graph().edge_count() + size_of(problem.listed)) {
  BackupFinder finder(problem.network, problem.constraints);
  LegFinder legs(problem);
  const std::vector<bool> is_backed_up = backed_up_demands(problem);
  std::map<std::tuple<std::vector<LinkId>, Length, int>, std::size_t> places;
  std::vector<Units> needs;
  for (std::size_t number = 0; number < problem.network.demands().size(); ++number) {
    const Demand& demand = problem.network.demands()[number];
    if (!is_backed_up[number] || graph().edge_of(demand.route_links.front()) < 0) continue;
    std::vector<LinkId> links = demand.route_links;
    sort_unique(links);
    const int fitting = bands().count_holding(width_of(demand));
    const std::size_t place =
        places.try_emplace({links, longest_allowed(demand), fitting}, paths_.size()).first->second;
    if (place == paths_.size()) {
      const std::vector<LinkId> cycle =
          must_be_quick(demand) ? legs.cycle_for(number, {}, {0, links.size()}) : finder.cycle_for(demand);
      WorkingPath& path = paths_.emplace_back(WorkingPath{graph().vertex_of(demand.source),
                                                          graph().vertex_of(demand.target),
                                                          {},
                                                          {},
                                                          cycle_of_links(graph(), cycle),
                                                          {},
                                                          longest_allowed(demand)});
      path.recipients.fitting_bands = fitting;
      for (std::size_t i = 1; i + 1 < demand.route.size(); ++i)
        path.failures.push_back(graph().vertex_of(demand.route[i]));
      path.barred = path.failures;
      for (const LinkId link : links) path.failures.push_back(graph().element_of(graph().edge_of(link)));
      if (links.size() == 1) path.barred = path.failures;
      for (const std::size_t group : finder.groups_of(demand)) {
        path.failures.push_back(graph().vertex_count() + graph().edge_count() + static_cast<int>(group));
        for (const LinkId link : problem.listed[group].links) {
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
  formulate(needs, {size_of(needs)});
  formulation_.pattern_work += step_work * tuning::steps_for_pattern + arc_work * size_of(paths_);
}

void PathScheme::add_arcs(const IndexedCycle& cycle, int need, double worth,
                          std::vector<WeightedArc>& arcs) const {
  paths_[need].for_each_arc(cycle, [&](Stretch arc) { arcs.push_back({{{need}, arc}, worth}); });
}

int PathScheme::most_cycles_priced() const { return tuning::most_cycles_searched; }

std::unique_ptr<ArcPlanner> PathScheme::planner(std::span<const float> worths) const {
  return std::make_unique<PathPlanner>(paths_, failure_count_, worths);
}

/// Branch and bound takes the worthiest arcs, and the rest fill in. It leaves those chosen in `arcs`.
CycleValue PathScheme::choose(const IndexedCycle& cycle, std::vector<WeightedArc>& arcs, double enough,
                              double most_steps) const {
  std::sort(arcs.begin(), arcs.end(), [](const WeightedArc& a, const WeightedArc& b) {
    return std::tie(b.worth, a.candidate.arc.hops, a.candidate.first, a.candidate.arc.start) <
           std::tie(a.worth, b.candidate.arc.hops, b.candidate.first, b.candidate.arc.start);
  });
  int count = 0;
  while (count < std::min(size_of(arcs), Items::most) && arcs[count].worth > negligible_worth) ++count;
  std::vector<Items> cut_by(failure_count_);
  std::vector<Items> along(2UL * cycle.size());
  std::vector<double> weights;
  for (int i = 0; i < count; ++i) {
    const CandidateArc& candidate = arcs[i].candidate;
    weights.push_back(arcs[i].worth);
    for (const int failure : paths_[candidate.first].failures) cut_by[failure].add(i);
    for (int hop = 0; hop < candidate.arc.hops; ++hop) along[candidate.arc.start + hop].add(i);
  }
  for (int place = 0; place < cycle.size(); ++place)
    along[place + cycle.size()] = along[place] |= along[place + cycle.size()];
  std::vector<Items> rivals(count);
  for (int i = 0; i < count; ++i) {
    const CandidateArc& candidate = arcs[i].candidate;
    Items beside;
    for (const int failure : paths_[candidate.first].failures) rivals[i] |= cut_by[failure];
    for (int hop = 0; hop < candidate.arc.hops; ++hop) beside |= along[candidate.arc.start + hop];
    (rivals[i] &= beside).remove(i);
  }
  const IndependentSet best = heaviest_independent_set(weights, rivals, enough, most_steps);
  CycleValue value{best.weight, best.most, (step_work * best.steps + arc_work * size_of(arcs)) / 2};

  std::vector<WeightedArc> chosen;
  best.items.for_each([&](int i) { chosen.push_back(arcs[i]); });
  std::vector<std::vector<Stretch>> taken(count < size_of(arcs) ? failure_count_ : 0);
  std::size_t noted = 0;
  for (int i = count; i < size_of(arcs); ++i) {
    for (; noted < chosen.size(); ++noted) {
      for (const int failure : paths_[chosen[noted].candidate.first].failures)
        taken[failure].push_back(chosen[noted].candidate.arc);
    }
    value.most += arcs[i].worth;
    const auto& failures = paths_[arcs[i].candidate.first].failures;
    const auto is_in_the_way = [&](Stretch other) { return cycle.overlap(other, arcs[i].candidate.arc); };
    if (std::any_of(failures.begin(), failures.end(), [&](int failure) {
          return std::any_of(taken[failure].begin(), taken[failure].end(), is_in_the_way);
        }))
      continue;
    chosen.push_back(arcs[i]);
    value.found += arcs[i].worth;
  }
  arcs = std::move(chosen);
  return value;
}

Pattern PathScheme::best_pattern(int id, const std::function<double(int)>& worth) const {
  std::vector<WeightedArc> arcs;
  for (const int need : choice(id).needs) {
    if (const double offered = worth(need); offered > 0) add_arcs(cycle_of(id), need, offered, arcs);
  }
  double best = choose(cycle_of(id), arcs, 0, tuning::steps_for_pattern).found;
  Pattern pattern = pattern_of(arcs);
  const auto known = remembered_.find(id);
  if (known == remembered_.end() || !switched_on("remembered patterns")) return pattern;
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
  std::vector<Pattern>& known = remembered_[column.choices.front()];
  if (known.size() == tuning::most_remembered) known.erase(known.begin());
  known.push_back(pattern);
}

CycleEvaluator PathScheme::evaluator(const Prices& prices) const {
  std::vector<int> priced;
  for (int need = 0; need < size_of(paths_); ++need) {
    if (prices[need] > 0) priced.push_back(need);
  }
  return
      [this, &prices, priced = std::move(priced)](const IndexedCycle& cycle, std::optional<double> enough) {
        std::vector<WeightedArc> arcs;
        for (const int need : priced) add_arcs(cycle, need, prices[need], arcs);
        if (!enough) return choose(cycle, arcs, 0, 0);
        CycleValue value = choose(cycle, arcs, *enough, tuning::steps_to_prove);
        if (value.found > *enough) value.pattern = pattern_of(arcs);
        return value;
      };
}

std::vector<CandidateArc> PathScheme::candidates(const IndexedCycle& cycle, int /*scenario*/) const {
  std::vector<int> needs;
  for (VertexId source(0); source < graph().vertex_count(); ++source) {
    if (!cycle.has(source)) continue;
    for (const auto& [target, need] : paths_from_[source]) {
      if (cycle.has(target)) needs.push_back(need);
    }
  }
  std::sort(needs.begin(), needs.end());
  std::vector<WeightedArc> arcs;
  for (const int need : needs) add_arcs(cycle, need, 0, arcs);
  std::vector<CandidateArc> all;
  for (const WeightedArc& weighted : arcs) all.push_back(weighted.candidate);
  return all;
}

bool PathScheme::compete(int need, int other) const {
  const auto& failures = paths_[need].failures;
  return std::any_of(failures.begin(), failures.end(),
                     [&](int failure) { return place_in(paths_[other].failures, failure) >= 0; });
}

std::vector<Commodity> PathScheme::commodities() const {
  std::vector<Commodity> all;
  for (int need = 0; need < size_of(paths_); ++need) {
    const WorkingPath& path = paths_[need];
    all.push_back({{{path.source}, {path.target}, path.barred}, formulation_.required[need], path.failures});
  }
  return all;
}

}  // namespace pcycle
