#include "colgen/completion.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <queue>
#include <unordered_map>

#include "base/ablation.hpp"
#include "base/invariant.hpp"

namespace pcycle {
namespace {

constexpr int needs_of_a_slow_choice = 200;

Units times_in(const Pattern& pattern, int need) { return std::count(pattern.begin(), pattern.end(), need); }

/// A solution under construction, with an exact account of what it restores.
class Ledger {
 public:
  Ledger(const Scheme& scheme, const Fractional& fractional, const Deadline& deadline)
      : scheme_(scheme), formulation_(scheme.formulation()), deadline_(deadline) {
    short_ = formulation_.required;
    take_detours(fractional.detours);
    for (const auto& [column, count] : fractional.columns) add_copies(copies_of(column), rounded_down(count));
    for (const auto& [column, kept] : formulation_.kept) {
      Solution::Copies& copies = copies_of(column);
      add_copies(copies, std::max<Units>(0, kept - copies.count));
    }
    for (const auto& [choice, pattern, count] : fractional.uses) {
      assign(choice, pattern, std::min(rounded_down(count), slots_[choice].idle));
    }
    for (const auto& [choice, slots] : slots_) use_idle_copies(choice);
  }

  /// Adds one copy at a time of the column that covers most of what is short for its cost. Gains only
  /// fall, so a stale one is an upper bound.
  void cover_greedily() {
    std::priority_queue<std::pair<double, int>> ranking;
    for (int i = 0; i < size_of(columns_); ++i) ranking.emplace(merit(*columns_[i].column), i);
    for (int budget = 2 * size_of(columns_); budget > 0 && ranking.top().first > 0;) {
      const int i = ranking.top().second;
      ranking.pop();
      const double now = merit(*columns_[i].column);
      if (now > 0 && (ranking.empty() || now >= ranking.top().first)) {
        add_and_use(columns_[i], 1);
        --budget;
      }
      ranking.emplace(now, i);
    }
  }

  void cover_the_rest(const std::function<ColumnPtr(int)>& column_for) {
    for (int need = formulation_.need_count - 1; need >= 0; --need) {
      if (short_[need] <= 0) continue;
      add_and_use(copies_of(column_for(need)), short_[need], need);
    }
  }

  void drop_spare_copies() {
    std::stable_sort(columns_.begin(), columns_.end(),
                     [](const auto& a, const auto& b) { return a.column->cost > b.column->cost; });
    for (auto& copies : columns_) {
      const Units kept = formulation_.kept_copies(*copies.column);
      for (Units count = copies.count - kept; count > 0; count = std::min(count, copies.count - kept)) {
        if (!try_to_drop(copies, count)) count /= 2;
      }
    }
  }

  [[nodiscard]] Solution solution() const {
    const auto is_met = [](Units missing) { return missing <= 0; };
    ensure(std::all_of(short_.begin(), short_.begin() + formulation_.need_count, is_met),
           "a solution meets every need");
    Solution solution;
    for (const auto& copies : columns_) {
      if (copies.count > 0) solution.columns.push_back(copies);
    }
    for (const auto& [choice, slots] : slots_) {
      for (const auto& [pattern, count] : slots.uses) {
        if (count > 0) solution.uses.push_back({choice, pattern, count});
      }
    }
    solution.detours = detours_;
    for (int row = formulation_.need_count; row < formulation_.row_count(); ++row)
      solution.overflow += std::max<Units>(0, short_[row]);
    solution.other_cost =
        formulation_.working_cost + formulation_.overflow_price * static_cast<double>(solution.overflow);
    for (const auto& [route, count] : detours_) {
      solution.other_cost +=
          (route->cost - formulation_.demands[route->demand].usual.cost) * static_cast<double>(count);
    }
    return solution;
  }

 private:
  /// What the copies with one choice do.
  struct Slots {
    Units idle = 0;
    std::map<Pattern, Units> uses;
  };

  /// Rounds each demand's running sum, so that its units are never more than it has.
  void take_detours(const std::vector<Fractional::Detour>& detours) {
    std::map<int, std::pair<double, Units>> moved;  // for each demand: as asked, and as done
    for (const auto& [route, count] : detours) {
      const auto& demand = formulation_.demands[route->demand];
      auto& [asked, done] = moved[route->demand];
      const Units units = std::min(rounded_down((asked += count) + 0.5), demand.units) - done;
      if (units <= 0) continue;
      done += units;
      detours_.push_back({route, units});
      for (const int row : demand.usual.rows) short_[row] -= units;
      for (const int row : route->rows) short_[row] += units;
    }
  }

  /// Not to be called once the columns have been sorted.
  Solution::Copies& copies_of(const ColumnPtr& column) {
    const auto [place, fresh] = places_.try_emplace(column->key, columns_.size());
    return fresh ? columns_.emplace_back(Solution::Copies{column, 0}) : columns_[place->second];
  }

  void add_copies(Solution::Copies& copies, Units count) {
    copies.count += count;
    for (const auto [need, units] : copies.column->covers) short_[need] -= units * count;
    for (const int choice : copies.column->choices) slots_[choice].idle += count;
  }

  void assign(int choice, const Pattern& pattern, Units count) {
    if (count == 0) return;
    slots_[choice].idle -= count;
    slots_[choice].uses[pattern] += count;
    for (const int need : pattern) short_[need] -= count;
  }

  /// A pattern of needs that are short, with the larger shortfalls first. Empty if there is none, or no time
  /// to choose among very many needs.
  [[nodiscard]] Pattern wanted_pattern(int choice) const {
    const std::vector<int>& needs = scheme_.choice(choice).needs;
    if (size_of(needs) > needs_of_a_slow_choice && deadline_.passed()) return {};
    if (std::none_of(needs.begin(), needs.end(), [&](int need) { return short_[need] > 0; })) return {};
    return scheme_.best_pattern(choice,
                                [&](int need) { return short_[need] > 0 ? std::sqrt(short_[need]) : -1; });
  }

  void use_idle_copies(int choice) {
    while (slots_[choice].idle > 0) {
      const Pattern pattern = wanted_pattern(choice);
      if (pattern.empty()) return;
      Units count = slots_[choice].idle;
      for (const int need : pattern)
        count = std::min(count, std::max<Units>(1, short_[need] / times_in(pattern, need)));
      assign(choice, pattern, count);
    }
  }

  void add_and_use(Solution::Copies& copies, Units count, int first_need = -1) {
    add_copies(copies, count);
    for (const int choice : copies.column->choices) {
      if (times_in(scheme_.choice(choice).needs, first_need) > 0) assign(choice, {first_need}, count);
      use_idle_copies(choice);
    }
  }

  [[nodiscard]] double merit(const Column& column) const {
    double gain = 0;
    const auto count = [&](int need, Units units) {
      if (short_[need] > 0)
        gain += static_cast<double>(std::min(units, short_[need])) * std::sqrt(short_[need]);
    };
    bool has_room = true;
    for (const auto [row, units] : column.covers) {
      if (units > 0) count(row, units);
      has_room = has_room && (units > 0 || short_[row] < 0);
    }
    for (const int choice : column.choices) {
      for (const int need : wanted_pattern(choice)) count(need, 1);
    }
    return gain / (column.cost + (has_room ? 1e-9 : formulation_.overflow_price));
  }

  bool try_to_drop(Solution::Copies& copies, Units count) {
    for (const auto [need, units] : copies.column->covers) {
      if (units > 0 && short_[need] + units * count > 0) return false;
    }
    // A choice's needs are not among the covers, nor in the column's other choices.
    for (const int choice : copies.column->choices) {
      for (const auto& [pattern, used] : slots_[choice].uses) {
        Units spare = std::min(used, count - slots_[choice].idle);
        for (const int need : pattern) spare = std::min(spare, -short_[need] / times_in(pattern, need));
        if (spare > 0) assign(choice, pattern, -spare);
      }
      if (slots_[choice].idle < count) return false;
    }
    add_copies(copies, -count);
    return true;
  }

  const Scheme& scheme_;
  const Formulation& formulation_;
  const Deadline& deadline_;
  std::vector<Units> short_;  ///< for each row; negative for a surplus
  std::vector<Solution::Detour> detours_;
  std::unordered_map<std::vector<int>, std::size_t, RangeHash> places_;  ///< in `columns_`
  std::vector<Solution::Copies> columns_;
  std::map<int, Slots> slots_;
};

}  // namespace

Solution complete_cover(const Scheme& scheme, const Fractional& fractional, const Deadline& deadline,
                        const std::function<ColumnPtr(int)>& column_for) {
  Ledger ledger(scheme, fractional, deadline);
  if (switched_on("greedy completion")) ledger.cover_greedily();
  ledger.cover_the_rest(column_for);
  ledger.drop_spare_copies();
  return ledger.solution();
}

}  // namespace pcycle
