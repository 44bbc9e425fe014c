#include "colgen/integer/local_search.hpp"

#include <map>
#include <set>

#include "base/invariant.hpp"
#include "base/work.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {
namespace {

class LocalSearch {
 public:
  LocalSearch(SearchState& state, Pool& pool, const Prices& prices, Random& random)
      : state_(state),
        formulation_(state.formulation()),
        random_(random),
        duals_(state.scheme(), prices),
        servers_(formulation_.row_count()),
        choices_for_(formulation_.row_count()) {
    const Solution& solution = state.solution();
    for (int row = 0; row < formulation_.row_count(); ++row) {
      short_.push_back(formulation_.required[row]);
      weights_.push_back(tuning::first_weight * prices[row] + tuning::least_raise);
      raises_.push_back(prices[row] + tuning::least_raise);
    }
    for (const auto& [route, units] : solution.detours) {
      for (const int row : formulation_.demands[route->demand].usual.rows) short_[row] -= units;
      for (const int row : route->rows) short_[row] += units;
    }
    std::set<std::vector<int>> taken;
    for (const auto& [column, count] : solution.columns) {
      taken.insert(column->key);
      add_column(column);
      shift_copies(columns_.back(), count);
      for (const int choice : columns_.back().choices) shift(choices_[choice].ways.front(), count);
    }
    for (const ColumnPtr& column : pool.best(duals_, tuning::pool_size, -tuning::most_regret)) {
      if (taken.insert(column->key).second) add_column(column);
    }
    for (const auto& [choice, pattern, count] : solution.uses) {
      Ways& each = choices_[choice_places_.at(choice)];
      shift(each.ways.front(), -count);
      shift(each.ways[way_for(each, pattern)], count);
    }
  }

  void run(double work_limit) {
    const double step = std::max(formulation_.cost_step, 1e-6);
    const double other_cost = state_.solution().other_cost;
    std::vector<int> lacking;
    for (now_ = 1; looks_ * work::sparse_entry < work_limit; ++now_) {
      if (now_ % 256 == 0 && state_.deadline().passed()) break;
      lacking.clear();
      for (int row = 0; row < size_of(short_); ++row) {
        if (short_[row] <= 0) continue;
        lacking.push_back(row);
        weights_[row] += raises_[row];
      }
      looks_ += 0.5 * size_of(short_);
      if (lacking.empty()) {
        state_.offer(fractional());
        if (state_.within_gap()) break;
      } else if (const int row = lacking[random_.below(size_of(lacking))]; !change_pattern(row)) {
        add_copy(row);
      }
      while (cost_ + other_cost > state_.cost() - step / 2 && remove_copy()) {
      }
    }
    state_.charge(looks_ * work::sparse_entry);
  }

 private:
  using Covers = std::vector<Cover>;
  /// A pattern, with the copies that give it. Every copy gives one for each of its choices.
  struct Way {
    Pattern pattern;
    Covers covers;
    Units count = 0;
  };
  struct Ways {
    int choice;
    std::vector<Way> ways{};
  };
  struct Entry {
    ColumnPtr column;
    std::vector<int> choices{};
    Units count = 0;
    Units kept = 0;
    long moved = -1000;  ///< the step at which it last gained or lost a copy
  };

  static int way_for(Ways& each, const Pattern& pattern) {
    for (int i = 0; i < size_of(each.ways); ++i) {
      if (std::includes(each.ways[i].pattern.begin(), each.ways[i].pattern.end(), pattern.begin(),
                        pattern.end()))
        return i;
    }
    Way& way = each.ways.emplace_back(Way{pattern, {}});
    for_each_need(pattern, [&](int need, int units) { way.covers.push_back({need, units}); });
    return size_of(each.ways) - 1;
  }

  void add_column(const ColumnPtr& column) {
    Entry& entry = columns_.emplace_back(Entry{column, {}, 0, formulation_.kept_copies(*column)});
    for (const auto [row, units] : column->covers) {
      if (units > 0) servers_[row].push_back(size_of(columns_) - 1);
    }
    for (const int choice : column->choices) {
      const auto [place, fresh] = choice_places_.try_emplace(choice, size_of(choices_));
      const std::vector<int>& needs = state_.scheme().choice(choice).needs;
      if (fresh) {
        Ways& each = choices_.emplace_back(Ways{choice});
        way_for(each, duals_.pattern(choice));
        for (const Pattern& pattern :
             state_.scheme().all_patterns(choice, tuning::most_ways).value_or(std::vector<Pattern>())) {
          if (duals_.worth(choice) - duals_.worth(pattern) < tuning::most_regret) way_for(each, pattern);
        }
        for (const int need : needs) choices_for_[need].push_back(place->second);
      }
      entry.choices.push_back(place->second);
      for (const int need : needs) servers_[need].push_back(size_of(columns_) - 1);
    }
  }

  void shift(Way& way, Units count) {
    way.count += count;
    for (const auto [row, units] : way.covers) short_[row] -= units * count;
  }

  void shift_copies(Entry& entry, Units count) {
    entry.count += count;
    cost_ += entry.column->cost * static_cast<double>(count);
    for (const auto [row, units] : entry.column->covers) short_[row] -= units * count;
  }

  /// The fall in weighted shortfall from one more (`sign` 1) or one fewer (-1) of these.
  double gain(const Covers& covers, int sign) {
    double sum = 0;
    for (const auto [row, units] : covers) {
      sum += weights_[row] * static_cast<double>(std::max<Units>(short_[row], 0) -
                                                 std::max<Units>(short_[row] - sign * units, 0));
    }
    looks_ += size_of(covers) + 1;
    return sum;
  }

  std::pair<double, Way*> best_way(Ways& each, int sign) {
    std::pair<double, Way*> best{-1e300, nullptr};
    for (Way& way : each.ways) {
      if (sign < 0 && way.count == 0) continue;
      if (const double its = gain(way.covers, sign); its > best.first) best = {its, &way};
    }
    return best;
  }

  double merit(Entry& entry, int sign) {
    double sum = gain(entry.column->covers, sign);
    for (const int choice : entry.choices) sum += best_way(choices_[choice], sign).first;
    return sum / (entry.column->cost + 1e-9);
  }

  void move(Entry& entry, int sign) {
    for (const int choice : entry.choices) shift(*best_way(choices_[choice], sign).second, sign);
    shift_copies(entry, sign);
    entry.moved = now_;
  }

  /// Lets a copy that could serve the row give another pattern, if that is a gain.
  bool change_pattern(int row) {
    for (const int choice : choices_for_[row]) {
      const auto [loss, from] = best_way(choices_[choice], -1);
      if (from == nullptr) continue;
      shift(*from, -1);
      const auto [won, to] = best_way(choices_[choice], 1);
      const bool better = won + loss > 1e-9;
      shift(better ? *to : *from, 1);
      if (better) return true;
    }
    return false;
  }

  template <class Range, class Allowed>
  bool move_best(const Range& places, int sign, const Allowed& allowed) {
    std::pair<double, long> best{-1e300, 0};  // among equals, the one left alone longest
    Entry* chosen = nullptr;
    for (const int place : places) {
      Entry& entry = columns_[place];
      if (!allowed(entry)) continue;
      const std::pair<double, long> rank{merit(entry, sign), -entry.moved};
      if (rank > best) {
        best = rank;
        chosen = &entry;
      }
    }
    if (chosen != nullptr) move(*chosen, sign);
    return chosen != nullptr;
  }

  void add_copy(int row) {
    const int rest = 1 + random_.below(3);  // so that a move is not undone at once
    move_best(servers_[row], 1, [&](const Entry& entry) { return now_ - entry.moved > rest; });
  }

  bool remove_copy() {
    std::vector<int> used;
    for (int i = 0; i < size_of(columns_); ++i) {
      if (columns_[i].count > columns_[i].kept) used.push_back(i);
    }
    return move_best(used, -1, [&](const Entry& entry) { return entry.moved < now_; });
  }

  [[nodiscard]] Fractional fractional() const {
    Fractional fractional = as_fractional(state_.solution());
    fractional.columns.clear();
    fractional.uses.clear();
    for (const Entry& entry : columns_) {
      if (entry.count > 0) fractional.columns.push_back({entry.column, static_cast<double>(entry.count)});
    }
    for (const Ways& each : choices_) {
      for (const Way& way : each.ways) {
        if (way.count > 0)
          fractional.uses.push_back({each.choice, way.pattern, static_cast<double>(way.count)});
      }
    }
    return fractional;
  }

  SearchState& state_;
  const Formulation& formulation_;
  Random& random_;
  Duals duals_;
  std::vector<Units> short_;
  std::vector<double> weights_;
  std::vector<double> raises_;
  std::vector<Entry> columns_;
  std::vector<Ways> choices_;
  std::map<int, int> choice_places_;
  std::vector<std::vector<int>> servers_;      ///< for each row, places in `columns_`
  std::vector<std::vector<int>> choices_for_;  ///< and in `choices_`
  double cost_ = 0;
  double looks_ = 0;
  long now_ = 0;
};

}  // namespace

void search_locally(SearchState& state, Pool& pool, const Prices& prices, Random& random, double work_limit) {
  ensure(state.formulation().lazy_row_count == 0, "local search has all its rows from the start");
  LocalSearch(state, pool, prices, random).run(work_limit);
}

}  // namespace pcycle
