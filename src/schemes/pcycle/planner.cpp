#include "schemes/pcycle/planner.hpp"

#include <cmath>

#include "problem/cycle_rows.hpp"
#include "schemes/pcycle/order.hpp"
#include "schemes/pcycle/translation.hpp"

namespace pcycle {
namespace {

constexpr int failures_a_task = 16;

/// A design's cycle in its block.
struct Placed {
  std::size_t number;  ///< in the design
  SimpleCycle cycle;
  std::vector<int> places;
};

std::vector<Placed> placed_in(const Graph& graph, const std::vector<Structure>& cycles) {
  std::vector<Placed> placed;
  for (std::size_t number = 0; number < cycles.size(); ++number) {
    if (graph.edge_of(cycles[number].links.front()) < 0) continue;
    const SimpleCycle cycle = cycle_of_links(graph, cycles[number].links);
    placed.push_back({number, cycle, places_on(graph, cycle)});
  }
  return placed;
}

/// Shares out the copies among the needs of one failure.
class Assignment {
 public:
  Assignment(const Block& block, int multiple, const std::vector<Placed>& placed,
             const std::vector<Structure>& cycles, double factor = 1)
      : block_(block), failure_(block.needs.multiple[multiple]), weights_(failure_.needs.size(), 1) {
    for (const Placed& each : placed) {
      for (Order& order : orders_under(block, each.cycle, each.places, multiple)) {
        const int freedom = only_pattern(block, order) ? 0 : (order.is_cut ? 2 : 1);
        candidates_.push_back({&each, std::move(order), cycles[each.number].copies, freedom});
      }
    }
    std::stable_sort(candidates_.begin(), candidates_.end(),
                     [](const Candidate& a, const Candidate& b) { return a.freedom < b.freedom; });
    // A need that is left short counts for more in the next attempt.
    constexpr int most_attempts = 6;
    constexpr double more_weight = 1.7;
    for (int attempt = 0; attempt == 0 || (attempt < most_attempts && shortfall() > 0); ++attempt) {
      for (std::size_t i = 0; i < missing_.size(); ++i) weights_[i] *= missing_[i] > 0 ? more_weight : 1;
      assign(factor);
    }
  }

  [[nodiscard]] double shortfall() const {
    double most = 0;
    for (const int need : failure_.needs)
      most = std::max(most, static_cast<double>(missing_[place_of(need)]) /
                                static_cast<double>(block_.needs[need].units));
    return most;
  }

  /// The cycle that makes up most cheaply for a need that is short, and the copies that it takes.
  [[nodiscard]] std::pair<SimpleCycle, Units> remedy() const {
    const auto place = std::max_element(missing_.begin(), missing_.end()) - missing_.begin();
    std::pair best{&failure_.cycles[place], missing_[place]};
    const auto cost = [&](auto choice) {
      return cost_of(block_.graph, *choice.first) * static_cast<double>(choice.second);
    };
    for (const Candidate& candidate : candidates_) {
      const std::pair other{&candidate.on->cycle,
                            candidate.order.is_cut ? missing_[place] : (missing_[place] + 1) / 2};
      if (place_in(candidate.order.needs, failure_.needs[place]) >= 0 && cost(other) <= cost(best))
        best = other;
    }
    return {*best.first, best.second};
  }

  /// Each with its cycle's place in the design.
  [[nodiscard]] std::vector<std::pair<std::size_t, Reroute>> arcs() const {
    std::vector<std::pair<std::size_t, Reroute>> all;
    for (const auto& [on, pattern, first_copy, copies] : uses_) {
      for (const Reroute& reroute : reroutes_of(block_, on->cycle, on->places, pattern, first_copy, copies))
        all.emplace_back(on->number, reroute);
    }
    return all;
  }

 private:
  struct Candidate {
    const Placed* on;
    Order order;
    Units copies;
    int freedom;  ///< those with the least go first
  };
  struct Use {
    const Placed* on;
    Pattern pattern;
    Units first_copy;
    Units copies;
  };

  [[nodiscard]] int place_of(int need) const { return place_in(failure_.needs, need); }

  void assign(double factor) {
    uses_.clear();
    missing_.clear();
    for (const int need : failure_.needs)
      missing_.push_back(
          static_cast<Units>(std::ceil(factor * static_cast<double>(block_.needs[need].units))));
    const auto worth = [&](int need) { return missing_[place_of(need)] > 0 ? weights_[place_of(need)] : -1; };
    for (const Candidate& candidate : candidates_) {
      for (Units used = 0; used < candidate.copies;) {
        Pattern pattern = best_pattern(block_, candidate.order, worth);
        if (pattern.empty()) break;
        Units count = candidate.copies - used;
        for (const int need : pattern)
          count = std::min(count, std::max<Units>(1, missing_[place_of(need)] /
                                                         std::count(pattern.begin(), pattern.end(), need)));
        for (const int need : pattern) missing_[place_of(need)] -= count;
        uses_.push_back({candidate.on, std::move(pattern), used, count});
        used += count;
      }
    }
  }

  const Block& block_;
  const EdgesDown& failure_;
  std::vector<double> weights_;
  std::vector<Candidate> candidates_;
  std::vector<Units> missing_;
  std::vector<Use> uses_;
};

void add_copies(const Graph& graph, const SimpleCycle& cycle, Units copies, std::vector<Placed>& placed,
                std::vector<Structure>& cycles) {
  const auto is_same = [&](const Placed& each) { return each.cycle.edges == cycle.edges; };
  if (std::none_of(placed.begin(), placed.end(), is_same)) {
    placed.push_back({cycles.size(), cycle, places_on(graph, cycle)});
    cycles.push_back(cycle_in_network(graph, cycle));
  }
  cycles[std::find_if(placed.begin(), placed.end(), is_same)->number].copies += copies;
}

}  // namespace

std::vector<double> Planner::shortfalls(const std::vector<Structure>& cycles,
                                        const std::vector<bool>& planned, double factor) const {
  std::vector<double> shares(failure_count_);
  for (const Block& block : blocks_) {
    const std::vector<Placed> placed = placed_in(block.graph, cycles);
    workers_.run_in_batches(size_of(block.needs.multiple), failures_a_task, [&](int multiple) {
      const std::size_t number = block.needs.multiple[multiple].number;
      if (!planned[number])
        shares[number] =
            std::max(shares[number], Assignment(block, multiple, placed, cycles, factor).shortfall());
    });
  }
  return shares;
}

/// More copies spoil no plan, so those failures that lack some can be mended one after another.
bool Planner::complete(std::vector<Structure>& cycles, const std::vector<bool>& planned) const {
  bool lacking = false;
  for (const Block& block : blocks_) {
    std::vector<Placed> placed = placed_in(block.graph, cycles);
    std::vector<std::vector<std::pair<std::size_t, Reroute>>> arcs(block.needs.multiple.size());
    const auto is_open = [&](int multiple) {
      return arcs[multiple].empty() && !planned[block.needs.multiple[multiple].number];
    };
    workers_.run_in_batches(size_of(arcs), failures_a_task, [&](int multiple) {
      if (!is_open(multiple)) return;
      if (const Assignment assignment(block, multiple, placed, cycles); assignment.shortfall() == 0)
        arcs[multiple] = assignment.arcs();
    });
    for (int multiple = 0; multiple < size_of(arcs); ++multiple) {
      while (is_open(multiple)) {
        if (const Assignment assignment(block, multiple, placed, cycles); assignment.shortfall() == 0) {
          arcs[multiple] = assignment.arcs();
        } else {
          const auto [cycle, copies] = assignment.remedy();
          add_copies(block.graph, cycle, copies, placed, cycles);
          lacking = true;
        }
      }
      for (const auto& [cycle, arc] : arcs[multiple]) cycles[cycle].reroutes.push_back(arc);
    }
  }
  return lacking;
}

}  // namespace pcycle
