#include <cmath>
#include <map>
#include <numeric>
#include <queue>

#include "colgen/solution.hpp"
#include "network/limits.hpp"

namespace pcycle {
namespace {

Units rounded_down(double count) {
  constexpr double solver_tolerance = 1e-5;
  if (!(count > 0)) return 0;
  return static_cast<Units>(std::min(count + solver_tolerance, static_cast<double>(limits::total_units)));
}

Units times_in(const Pattern& pattern, int need) { return std::count(pattern.begin(), pattern.end(), need); }

/// A solution under construction, with an exact account of what it restores.
class Ledger {
 public:
  Ledger(Catalogue& catalogue, const Fractional& fractional)
      : catalogue_(catalogue), block_(catalogue.block()) {
    for (int row = 0; row < block_.row_count(); ++row) short_.push_back(block_.required(row));
    take_detours(fractional.detours);
    for (const auto& [candidate, count] : fractional.cycles)
      add_copies(copies_of(candidate), rounded_down(count));
    for (std::size_t i = 0; i < block_.kept.size(); ++i) {
      Solution::Copies& copies = copies_of(catalogue_.kept()[i]);
      add_copies(copies, std::max<Units>(0, block_.kept[i].copies - copies.count));
    }
    for (const auto& [order, pattern, count] : fractional.uses) {
      assign(order, pattern, std::min(rounded_down(count), slots_[order].idle));
    }
    for (const auto& [order, slots] : slots_) use_idle_copies(order);
  }

  /// Adds one copy at a time of the cycle that covers most of what is short for its cost. Gains only
  /// fall, so a stale one is an upper bound.
  void cover_greedily() {
    std::priority_queue<std::pair<double, int>> ranking;
    for (int i = 0; i < size_of(cycles_); ++i) ranking.emplace(merit(*cycles_[i].candidate), i);
    for (int budget = 2 * size_of(cycles_); budget > 0 && ranking.top().first > 0;) {
      const int i = ranking.top().second;
      ranking.pop();
      const double now = merit(*cycles_[i].candidate);
      if (now > 0 && (ranking.empty() || now >= ranking.top().first)) {
        add_and_use(cycles_[i], 1);
        --budget;
      }
      ranking.emplace(now, i);
    }
  }

  void cover_the_rest() {
    for (int need = block_.need_count() - 1; need >= 0; --need) {
      if (short_[need] <= 0) continue;
      add_and_use(copies_of(catalogue_.candidate(short_cycle_for(block_, need))), short_[need], need);
    }
  }

  void drop_spare_copies() {
    std::stable_sort(cycles_.begin(), cycles_.end(),
                     [](const auto& a, const auto& b) { return a.candidate->cost > b.candidate->cost; });
    for (auto& copies : cycles_) {
      const Units kept = kept_copies(block_, copies.candidate->cycle);
      for (Units count = copies.count - kept; count > 0; count = std::min(count, copies.count - kept)) {
        if (!try_to_drop(copies, count)) count /= 2;
      }
    }
  }

  [[nodiscard]] Solution solution() const {
    Solution solution;
    for (const auto& copies : cycles_) {
      if (copies.count > 0) solution.cycles.push_back(copies);
    }
    for (const auto& [order, slots] : slots_) {
      for (const auto& [pattern, count] : slots.uses) {
        if (count > 0) solution.uses.push_back({order, pattern, count});
      }
    }
    solution.detours = detours_;
    for (int row = block_.need_count(); row < block_.row_count(); ++row)
      solution.overflow += std::max<Units>(0, short_[row]);
    solution.other_cost =
        block_.working_cost + block_.overflow_price * static_cast<double>(solution.overflow);
    for (const auto& [route, count] : detours_) {
      solution.other_cost +=
          (route->cost - block_.flows[route->flow].usual.cost) * static_cast<double>(count);
    }
    return solution;
  }

 private:
  /// What the copies with one order do.
  struct Slots {
    Units idle = 0;
    std::map<Pattern, Units> uses;
  };

  /// Rounds each flow's running sum, so that its units are never more than it has.
  void take_detours(const std::vector<Fractional::Detour>& detours) {
    std::map<int, std::pair<double, Units>> moved;  // for each flow: as asked, and as done
    for (const auto& [route, count] : detours) {
      const FreeDemand& flow = block_.flows[route->flow];
      auto& [asked, done] = moved[route->flow];
      const Units units = std::min(rounded_down((asked += count) + 0.5), flow.units) - done;
      if (units <= 0) continue;
      done += units;
      detours_.push_back({route, units});
      for (const int row : flow.usual.rows) short_[row] -= units;
      for (const int row : route->rows) short_[row] += units;
    }
  }

  /// Not to be called once the cycles have been sorted.
  Solution::Copies& copies_of(const CandidatePtr& candidate) {
    const auto [place, fresh] = places_.try_emplace(candidate->cycle.edges, cycles_.size());
    return fresh ? cycles_.emplace_back(Solution::Copies{candidate, 0}) : cycles_[place->second];
  }

  void add_copies(Solution::Copies& copies, Units count) {
    copies.count += count;
    for (const auto [need, units] : copies.candidate->covers) short_[need] -= units * count;
    for (const int order : copies.candidate->orders) slots_[order].idle += count;
  }

  void assign(int order, const Pattern& pattern, Units count) {
    if (count == 0) return;
    slots_[order].idle -= count;
    slots_[order].uses[pattern] += count;
    for (const int need : pattern) short_[need] -= count;
  }

  /// A pattern of needs that are short, with the larger shortfalls first. Empty if there is none.
  [[nodiscard]] Pattern wanted_pattern(int order) const {
    const Order& around = catalogue_.order(order);
    if (std::none_of(around.needs.begin(), around.needs.end(), [&](int need) { return short_[need] > 0; }))
      return {};
    return best_pattern(block_, around,
                        [&](int need) { return short_[need] > 0 ? std::sqrt(short_[need]) : -1; });
  }

  void use_idle_copies(int order) {
    while (slots_[order].idle > 0) {
      const Pattern pattern = wanted_pattern(order);
      if (pattern.empty()) return;
      Units count = slots_[order].idle;
      for (const int need : pattern)
        count = std::min(count, std::max<Units>(1, short_[need] / times_in(pattern, need)));
      assign(order, pattern, count);
    }
  }

  void add_and_use(Solution::Copies& copies, Units count, int first_need = -1) {
    add_copies(copies, count);
    for (const int order : copies.candidate->orders) {
      if (times_in(catalogue_.order(order).needs, first_need) > 0) assign(order, {first_need}, count);
      use_idle_copies(order);
    }
  }

  [[nodiscard]] double merit(const Candidate& candidate) const {
    double gain = 0;
    const auto count = [&](int need, Units units) {
      if (short_[need] > 0)
        gain += static_cast<double>(std::min(units, short_[need])) * std::sqrt(short_[need]);
    };
    bool has_room = true;
    for (const auto [row, units] : candidate.covers) {
      if (units > 0) count(row, units);
      has_room = has_room && (units > 0 || short_[row] < 0);
    }
    for (const int order : candidate.orders) {
      for (const int need : wanted_pattern(order)) count(need, 1);
    }
    return gain / (candidate.cost + (has_room ? 1e-9 : block_.overflow_price));
  }

  bool try_to_drop(Solution::Copies& copies, Units count) {
    for (const auto [need, units] : copies.candidate->covers) {
      if (units > 0 && short_[need] + units * count > 0) return false;
    }
    // An order's needs are not among the covers, nor in the cycle's other orders.
    for (const int order : copies.candidate->orders) {
      for (const auto& [pattern, used] : slots_[order].uses) {
        Units spare = std::min(used, count - slots_[order].idle);
        for (const int need : pattern) spare = std::min(spare, -short_[need] / times_in(pattern, need));
        if (spare > 0) assign(order, pattern, -spare);
      }
      if (slots_[order].idle < count) return false;
    }
    add_copies(copies, -count);
    return true;
  }

  Catalogue& catalogue_;
  const Block& block_;
  std::vector<Units> short_;  ///< for each row; negative for a surplus
  std::vector<Solution::Detour> detours_;
  std::unordered_map<std::vector<int>, std::size_t, RangeHash> places_;  ///< in `cycles_`
  std::vector<Solution::Copies> cycles_;
  std::map<int, Slots> slots_;
};

}  // namespace

Solution complete(Catalogue& catalogue, const Fractional& fractional) {
  Ledger ledger(catalogue, fractional);
  ledger.cover_greedily();
  ledger.cover_the_rest();
  ledger.drop_spare_copies();
  return ledger.solution();
}

}  // namespace pcycle
