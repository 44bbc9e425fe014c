#include "schemes/arcs/replanning.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

class Replanning {
 public:
  Replanning(SearchState& state, const Solution& start, const Fractional& guide, Random& random)
      : state_(state),
        scheme_(state.scheme()),
        random_(random),
        short_(state.formulation().required),
        weights_(short_.size(), 1) {
    for (const auto& [column, count] : guide.columns) members_[member_of(column)].guided = count;
    for (const auto& [column, count] : start.columns) {
      count_copies(member_of(column), count);
      for (const int choice : column->choices) give(choice, {}, count);
    }
    for (const auto& [choice, pattern, count] : start.uses) {
      give(choice, {}, -count);
      give(choice, pattern, count);
    }
  }

  /// Those furthest above the guide go first.
  void drop_all_spare() {
    for (bool dropped = true; dropped;) {
      dropped = false;
      for (const int member : ranked()) {
        if (state_.deadline().passed()) return;
        members_[member].needed = members_[member].needed || !try_to_drop(member);
        dropped = dropped || !members_[member].needed;
      }
    }
  }

  [[nodiscard]] Fractional solution() const {
    Fractional made;
    for (const Member& member : members_) {
      if (member.count > 0) made.columns.push_back({member.column, static_cast<double>(member.count)});
    }
    for (const auto& [choice, uses] : uses_) {
      for (const auto& [pattern, count] : uses)
        made.uses.push_back({choice, pattern, static_cast<double>(count)});
    }
    return made;
  }

 private:
  struct Member {
    ColumnPtr column;
    Units kept = 0;
    Units count = 0;
    double guided = 0;
    bool needed = false;
  };
  struct Failure {
    std::vector<int> choices;
    /// The last attempt that could not be repaired here. Those that failed lately are tried first.
    int failed = 0;
  };
  /// Of the copies that give a pattern.
  struct Change {
    int choice = 0;
    Pattern pattern;
    Units count = 0;
  };

  int member_of(const ColumnPtr& column) {
    const auto [known, fresh] = places_.try_emplace(column->key, size_of(members_));
    if (!fresh) return known->second;
    members_.push_back({column, scheme_.formulation().kept_copies(*column)});
    for (const int choice : column->choices) failure_of(choice).choices.push_back(choice);
    return known->second;
  }

  Failure& failure_of(int choice) { return failures_[scheme_.choice(choice).failure]; }

  [[nodiscard]] std::vector<int> ranked() const {
    const auto surplus = [&](int i) { return static_cast<double>(members_[i].count) - members_[i].guided; };
    std::vector<int> order(members_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return surplus(a) > surplus(b); });
    return order;
  }

  void count_copies(int member, Units count) {
    const Column& column = *members_[member].column;
    members_[member].count += count;
    for (const auto [row, units] : column.covers) short_[row] -= units * count;
  }

  void give(int choice, Pattern pattern, Units count) {
    for (const int need : pattern) short_[need] -= count;
    auto& uses = uses_[choice];
    if ((uses[pattern] += count) == 0) uses.erase(pattern);
    journal_.push_back({choice, std::move(pattern), count});
  }

  void undo() {
    std::vector<Change> changes = std::exchange(journal_, {});
    std::reverse(changes.begin(), changes.end());
    for (const auto& [choice, pattern, count] : changes) give(choice, pattern, -count);
  }

  /// Takes a pattern off one copy, an idle one first, and notes the needs that it leaves short.
  void free_a_copy(int choice) {
    const auto& uses = uses_[choice];
    const Pattern pattern =
        std::next(uses.begin(), uses.begin()->first.empty() ? 0 : random_.below(size_of(uses)))->first;
    give(choice, pattern, -1);
    std::copy_if(pattern.begin(), pattern.end(), std::back_inserter(wanting_),
                 [&](int need) { return short_[need] > 0; });
  }

  /// A need that stays short gains weight, until some copy would rather serve it.
  bool repair(const Failure& failure) {
    const auto worth = [&](int need) {
      return short_[need] > 0 ? weights_[need] : short_[need] == 0 ? 1e-10 : -1;
    };
    for (int changes = 0;; ++changes) {
      std::erase_if(wanting_, [&](int need) { return short_[need] <= 0; });
      if (wanting_.empty() || changes == tuning::most_changes) return wanting_.empty();
      const int need = wanting_[random_.below(size_of(wanting_))];
      const int first = random_.below(size_of(failure.choices));
      int chosen = -1;
      for (int i = 0; i < size_of(failure.choices); ++i) {
        const int choice = failure.choices[(first + i) % failure.choices.size()];
        const auto& uses = uses_[choice];
        if (uses.empty() || place_in(scheme_.choice(choice).needs, need) < 0) continue;
        if (chosen < 0 || uses.begin()->first.empty()) chosen = choice;
        if (changes > 0 || uses.begin()->first.empty()) break;
      }
      if (chosen < 0) return false;
      free_a_copy(chosen);
      give(chosen, scheme_.best_pattern(chosen, worth), 1);
      if (short_[need] > 0) weights_[need] *= tuning::weight_growth;
      touched_.push_back(need);
      state_.charge(scheme_.formulation().pattern_work);
    }
  }

  bool try_to_drop(int member) {
    if (members_[member].count <= members_[member].kept) return false;
    journal_.clear();
    std::vector<int> choices = members_[member].column->choices;
    std::stable_sort(choices.begin(), choices.end(),
                     [&](int a, int b) { return failure_of(a).failed > failure_of(b).failed; });
    count_copies(member, -1);
    for (const int choice : choices) {
      wanting_.clear();
      free_a_copy(choice);
      const bool repaired = repair(failure_of(choice));
      for (const int need : std::exchange(touched_, {})) weights_[need] = 1;
      if (repaired) continue;
      failure_of(choice).failed = ++attempts_;
      undo();
      count_copies(member, 1);
      return false;
    }
    return true;
  }

  SearchState& state_;
  const Scheme& scheme_;
  Random& random_;
  std::vector<Member> members_;
  std::map<Key, int> places_;
  std::map<int, Failure> failures_;
  std::unordered_map<int, std::map<Pattern, Units>> uses_;  ///< by choice; an idle copy has no pattern
  std::vector<Units> short_;
  std::vector<double> weights_;
  std::vector<int> wanting_;
  std::vector<int> touched_;
  std::vector<Change> journal_;  ///< of the present attempt
  int attempts_ = 0;
};

}  // namespace

void replan(SearchState& state, const Fractional& guide, Random& random) {
  Fractional rounded = guide;
  for (auto& copies : rounded.columns) copies.count = std::ceil(copies.count - tuning::least_copy);
  for (auto& use : rounded.uses) use.count = std::round(use.count);
  Replanning search(state, state.scheme().complete(rounded, state.deadline()), guide, random);
  search.drop_all_spare();
  state.offer(search.solution());
}

}  // namespace pcycle
