#include "colgen/integer/local_search.hpp"

#include <map>
#include <set>

#include "base/work.hpp"

namespace pcycle {
namespace {

/// A row that is short gains its price plus this in weight at each step, and starts with some steps' worth.
constexpr double least_raise = 0.5;
constexpr double first_weight = 30;
/// The cycles and patterns that take part lose no more than about an edge at the LP's prices.
constexpr double most_regret = 1;
constexpr int most_cycles_swapped = 400;
constexpr int most_ways = 30;

class LocalSearch {
 public:
  LocalSearch(SearchState& state, Pool& pool, const Prices& prices, Random& random)
      : state_(state),
        block_(state.block()),
        random_(random),
        appraisal_(state.catalogue(), prices),
        servers_(block_.row_count()),
        orders_for_(block_.row_count()) {
    const Solution& solution = state.solution();
    for (int row = 0; row < block_.row_count(); ++row) {
      short_.push_back(block_.required(row));
      weights_.push_back(first_weight * prices[row] + least_raise);
      raises_.push_back(prices[row] + least_raise);
    }
    for (const auto& [route, units] : solution.detours) {
      for (const int row : block_.flows[route->flow].usual.rows) short_[row] -= units;
      for (const int row : route->rows) short_[row] += units;
    }
    std::set<std::vector<int>> taken;
    for (const auto& [candidate, count] : solution.cycles) {
      taken.insert(candidate->cycle.edges);
      add_cycle(candidate);
      shift_copies(cycles_.back(), count);
      for (const int order : cycles_.back().orders) shift(orders_[order].ways.front(), count);
    }
    for (const CandidatePtr& candidate : pool.best(appraisal_, most_cycles_swapped, -most_regret)) {
      if (taken.insert(candidate->cycle.edges).second) add_cycle(candidate);
    }
    for (const auto& [order, pattern, count] : solution.uses) {
      Choices& choices = orders_[order_places_.at(order)];
      shift(choices.ways.front(), -count);
      shift(choices.ways[way_for(choices, pattern)], count);
    }
  }

  void run(double work_limit) {
    const double step = std::max(block_.cost_step, 1e-6);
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
  using Covers = std::vector<Candidate::Cover>;
  /// A pattern, with the copies that give it. Every copy gives one for each of its orders.
  struct Way {
    Pattern pattern;
    Covers covers;
    Units count = 0;
  };
  struct Choices {
    int order;
    std::vector<Way> ways{};
  };
  struct Entry {
    CandidatePtr candidate;
    std::vector<int> orders{};
    Units count = 0;
    Units kept = 0;
    long moved = -1000;  ///< the step at which it last gained or lost a copy
  };

  static int way_for(Choices& choices, const Pattern& pattern) {
    for (int i = 0; i < size_of(choices.ways); ++i) {
      if (std::includes(choices.ways[i].pattern.begin(), choices.ways[i].pattern.end(), pattern.begin(),
                        pattern.end()))
        return i;
    }
    Way& way = choices.ways.emplace_back(Way{pattern, {}});
    for (const int need : pattern) {
      if (way.covers.empty() || way.covers.back().need != need) way.covers.push_back({need, 0});
      ++way.covers.back().units;
    }
    return size_of(choices.ways) - 1;
  }

  void add_cycle(const CandidatePtr& candidate) {
    Entry& entry = cycles_.emplace_back(Entry{candidate, {}, 0, kept_copies(block_, candidate->cycle)});
    for (const auto [row, units] : candidate->covers) {
      if (units > 0) servers_[row].push_back(size_of(cycles_) - 1);
    }
    for (const int order : candidate->orders) {
      const auto [place, fresh] = order_places_.try_emplace(order, size_of(orders_));
      const Order& around = state_.catalogue().order(order);
      if (fresh) {
        Choices& choices = orders_.emplace_back(Choices{order});
        way_for(choices, appraisal_.pattern(order));
        for (const Pattern& pattern :
             all_patterns(block_, around, most_ways).value_or(std::vector<Pattern>())) {
          if (appraisal_.worth(order) - appraisal_.worth(pattern) < most_regret) way_for(choices, pattern);
        }
        for (const int need : around.needs) orders_for_[need].push_back(place->second);
      }
      entry.orders.push_back(place->second);
      for (const int need : around.needs) servers_[need].push_back(size_of(cycles_) - 1);
    }
  }

  void shift(Way& way, Units count) {
    way.count += count;
    for (const auto [row, units] : way.covers) short_[row] -= units * count;
  }

  void shift_copies(Entry& entry, Units count) {
    entry.count += count;
    cost_ += entry.candidate->cost * static_cast<double>(count);
    for (const auto [row, units] : entry.candidate->covers) short_[row] -= units * count;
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

  std::pair<double, Way*> best_way(Choices& choices, int sign) {
    std::pair<double, Way*> best{-1e300, nullptr};
    for (Way& way : choices.ways) {
      if (sign < 0 && way.count == 0) continue;
      if (const double its = gain(way.covers, sign); its > best.first) best = {its, &way};
    }
    return best;
  }

  double merit(Entry& entry, int sign) {
    double sum = gain(entry.candidate->covers, sign);
    for (const int order : entry.orders) sum += best_way(orders_[order], sign).first;
    return sum / (entry.candidate->cost + 1e-9);
  }

  void move(Entry& entry, int sign) {
    for (const int order : entry.orders) shift(*best_way(orders_[order], sign).second, sign);
    shift_copies(entry, sign);
    entry.moved = now_;
  }

  /// Lets a copy that could serve the row give another pattern, if that is a gain.
  bool change_pattern(int row) {
    for (const int order : orders_for_[row]) {
      const auto [loss, from] = best_way(orders_[order], -1);
      if (from == nullptr) continue;
      shift(*from, -1);
      const auto [won, to] = best_way(orders_[order], 1);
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
      Entry& entry = cycles_[place];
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
    for (int i = 0; i < size_of(cycles_); ++i) {
      if (cycles_[i].count > cycles_[i].kept) used.push_back(i);
    }
    return move_best(used, -1, [&](const Entry& entry) { return entry.moved < now_; });
  }

  [[nodiscard]] Fractional fractional() const {
    Fractional fractional = as_fractional(state_.solution());
    fractional.cycles.clear();
    fractional.uses.clear();
    for (const Entry& entry : cycles_) {
      if (entry.count > 0) fractional.cycles.push_back({entry.candidate, static_cast<double>(entry.count)});
    }
    for (const Choices& choices : orders_) {
      for (const Way& way : choices.ways) {
        if (way.count > 0)
          fractional.uses.push_back({choices.order, way.pattern, static_cast<double>(way.count)});
      }
    }
    return fractional;
  }

  SearchState& state_;
  const Block& block_;
  Random& random_;
  Duals appraisal_;
  std::vector<Units> short_;
  std::vector<double> weights_;
  std::vector<double> raises_;
  std::vector<Entry> cycles_;
  std::vector<Choices> orders_;
  std::map<int, int> order_places_;
  std::vector<std::vector<int>> servers_;     ///< for each row, places in `cycles_`
  std::vector<std::vector<int>> orders_for_;  ///< and in `orders_`
  double cost_ = 0;
  double looks_ = 0;
  long now_ = 0;
};

}  // namespace

void search_locally(SearchState& state, Pool& pool, const Prices& prices, Random& random, double work_limit) {
  LocalSearch(state, pool, prices, random).run(work_limit);
}

}  // namespace pcycle
