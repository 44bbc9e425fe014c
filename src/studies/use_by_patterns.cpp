// Under one failure, a cycle either gives each need a fixed number of arcs, or has a choice among patterns of
// arcs. Cycles with the same choice are added up, so the size of the program hardly depends on their number.

#include <cmath>
#include <map>

#include "lp/mip.hpp"
#include "schemes/pcycle/translation.hpp"
#include "studies/cycle_use.hpp"

namespace pcycle {
namespace {

/// What the cycles offer under one failure.
struct FailureSupply {
  std::map<NodePair, Units> fixed;
  std::map<std::pair<std::size_t, int>, Units> choices;  ///< copies, by block and choice
};

using CycleSchemes = std::vector<std::unique_ptr<CycleScheme>>;

NodePair ends_of_row(const Block& block, int row) {
  return std::minmax(block.graph.nodes[block.needs[row].a], block.graph.nodes[block.needs[row].b]);
}

/// The best patterns for one failure.
class PatternChoice {
 public:
  using Use = std::pair<std::size_t, Solution::Use>;  ///< with its block

  PatternChoice(const CycleSchemes& schemes, const FailureSupply& supply, const DamageSurvey& survey,
                const Damage& damage)
      : schemes_(schemes), supply_(supply) {
    for (const Need& need : damage.needs) {
      places_.emplace(need.ends, size_of(fixed_));
      fixed_.push_back(supply.fixed.contains(need.ends) ? supply.fixed.at(need.ends) : 0);
      wanted_.push_back(need.units);
    }
    std::map<std::size_t, std::vector<std::size_t>> needs_of_demands;
    for (const auto [demand, need] : damage.cuts) needs_of_demands[demand].push_back(need);
    for (const auto& [demand, needs] : needs_of_demands) {
      traffic_[needs] += survey.units_of(demand);
      tally.units += survey.units_of(demand);
    }
    tally.most_restored = tally.units;
    take(greedy_uses(), {});
  }

  void optimise(const Deadline& deadline) {
    constexpr int most_patterns = 20'000;
    if (tally.restored == tally.units) return;
    if (supply_.choices.empty() &&
        std::ranges::all_of(traffic_, [](const auto& kind) { return kind.first.size() == 1; })) {
      tally.most_restored = tally.restored;
      return;
    }
    lp::Model model;
    for (const Units units : fixed_) model.add(lp::Row{.upper = static_cast<double>(units)});
    for (const auto& [needs, units] : traffic_) {
      lp::Column restored{.cost = -1, .upper = static_cast<double>(units)};
      for (const std::size_t need : needs) restored.entries.push_back({static_cast<int>(need), 1});
      model.add(std::move(restored));
    }
    std::vector<Use> offered;
    for (const auto& [chooser, copies] : supply_.choices) {
      const auto [block, choice] = chooser;
      const auto patterns = schemes_[block]->all_patterns(choice, most_patterns);
      if (!patterns) return;
      const int row = model.add(lp::Row{.upper = static_cast<double>(copies)});
      for (const Pattern& pattern : *patterns) {
        std::map<int, double> entries{{row, 1}};
        for (const int need : pattern) entries[place_of(block, need)] -= 1;
        lp::Column column;
        for (const auto& [at, value] : entries) column.entries.push_back({at, value});
        model.add(std::move(column));
        offered.push_back({block, {choice, pattern}});
      }
    }
    const lp::MipResult result =
        lp::solve_mip(model, {.step = 0.999, .work_limit = most_work_on_a_failure}, deadline);
    if (result.values.empty()) return;
    for (std::size_t i = 0; i < offered.size(); ++i)
      offered[i].second.count = rounded_down(result.values[traffic_.size() + i]);
    take(std::move(offered), result.values);
    tally.most_restored = std::max(tally.restored, most_restored_at(result.bound, tally.units));
  }

  std::vector<Use> uses;
  Evaluation::Tally tally;

 private:
  [[nodiscard]] int place_of(std::size_t block, int row) const {
    return places_.at(ends_of_row(schemes_[block]->block(), row));
  }

  [[nodiscard]] std::vector<Use> greedy_uses() const {
    std::vector<Units> left;
    for (std::size_t i = 0; i < wanted_.size(); ++i) left.push_back(wanted_[i] - fixed_[i]);
    std::vector<Use> found;
    for (const auto& [chooser, given] : supply_.choices) {
      const std::size_t block = chooser.first;
      for (Units copies = given; copies > 0;) {
        const auto worth = [&](int need) { return static_cast<double>(left[place_of(block, need)]) - 0.5; };
        const Pattern pattern = schemes_[block]->best_pattern(chooser.second, worth);
        if (pattern.empty()) break;
        Units count = copies;
        for (const int need : pattern) count = std::clamp<Units>(left[place_of(block, need)] / 2, 1, count);
        for (const int need : pattern) left[place_of(block, need)] -= count;
        found.push_back({block, {chooser.second, pattern, count}});
        copies -= count;
      }
    }
    return found;
  }

  /// Counts for itself what the uses restore, and keeps them if that is the most so far. `advice` says how
  /// many units of each kind to serve first.
  void take(std::vector<Use> tried, const std::vector<double>& advice) {
    std::erase_if(tried, [](const Use& use) { return use.second.count == 0; });
    auto copies = supply_.choices;
    std::vector<Units> arcs = fixed_;
    for (auto& [block, use] : tried) {
      Units& left = copies.at({block, use.choice});
      left -= use.count = std::min(use.count, left);
      for (const int need : use.pattern) arcs[place_of(block, need)] += use.count;
    }
    Units restored = 0;
    for (std::size_t kind = 0; const auto& [needs, units] : traffic_) {
      Units served = advice.empty() ? units : std::min(units, rounded_down(advice[kind++]));
      for (const std::size_t need : needs) served = std::min(served, arcs[need]);
      for (const std::size_t need : needs) arcs[need] -= served;
      restored += served;
    }
    if (restored < tally.restored) return;
    tally.restored = restored;
    uses = std::move(tried);
  }

  const CycleSchemes& schemes_;
  const FailureSupply& supply_;
  /// Of the failure's needs: their places, and for each its units and the arcs that it gets in any case.
  std::map<NodePair, int> places_;
  std::vector<Units> wanted_;
  std::vector<Units> fixed_;
  /// Units, by the needs that must all be met for them to be whole again.
  std::map<std::vector<std::size_t>, Units> traffic_;
};

}  // namespace

CycleUse use_by_patterns(const Problem& problem, const Workers& workers, const Deadline& deadline) {
  CycleSchemes schemes;
  std::vector<Solution> solutions;
  std::vector<FailureSupply> supplies(problem.failures.size());
  for (Block& made : blocks_for(problem)) {
    const CycleScheme& scheme =
        *schemes.emplace_back(std::make_unique<CycleScheme>(std::move(made), problem.rule));
    const Needs& needs = scheme.block().needs;
    Solution& solution = solutions.emplace_back();
    for (const auto& [column, copies] : scheme.formulation().kept) {
      solution.columns.push_back({column, copies});
      for (const auto [row, units] : column->covers) {
        if (row < needs.count())
          supplies[index(needs[row].failure)].fixed[ends_of_row(scheme.block(), row)] += units * copies;
      }
      for (const int choice : column->choices)
        supplies[index(needs[scheme.choice(choice).needs.front()].failure)]
            .choices[{schemes.size() - 1, choice}] += copies;
    }
  }
  const DamageSurvey survey(problem.network, problem.failures, problem.rule, problem.constraints);
  CycleUse found{{}, std::vector<Evaluation::Tally>(supplies.size())};
  std::vector<std::vector<PatternChoice::Use>> uses(supplies.size());
  workers.run(size_of(supplies), [&](int i) {
    if (problem.needs[i].empty()) return;
    PatternChoice choice(schemes, supplies[i], survey, survey.damage_of(failure_at(i)));
    choice.optimise(deadline);
    found.tallies[i] = choice.tally;
    uses[i] = std::move(choice.uses);
  });
  for (const auto& some : uses) {
    for (const auto& [block, use] : some) solutions[block].uses.push_back(use);
  }
  for (std::size_t block = 0; block < schemes.size(); ++block)
    std::ranges::move(structures_of(*schemes[block], problem, solutions[block]),
                      std::back_inserter(found.cycles));
  return found;
}

}  // namespace pcycle
