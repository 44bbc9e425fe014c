#include "colgen/master/soft_master.hpp"

#include <numeric>
#include <utility>

#include "base/ablation.hpp"
#include "base/invariant.hpp"
#include "base/work.hpp"
#include "colgen/master/trading.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {
namespace {

constexpr double no_copies = 1e-9;

/// Those that cost most in all, if there are more than `most`.
std::vector<Solution::Copies> dearest(std::vector<Solution::Copies> columns, int most) {
  if (size_of(columns) <= most) return columns;
  const auto cost = [](const auto& copies) {
    return copies.column->cost * static_cast<double>(copies.count);
  };
  std::stable_sort(columns.begin(), columns.end(),
                   [&](const auto& a, const auto& b) { return cost(a) > cost(b); });
  columns.resize(most);
  return columns;
}

}  // namespace

SoftMaster::SoftMaster(const Scheme& scheme, const Solution& start, std::vector<double> ceilings)
    : scheme_(scheme),
      formulation_(scheme.formulation()),
      routes_(scheme),
      base_(formulation_.need_count),
      ceilings_(std::move(ceilings)) {
  ensure(formulation_.lazy_row_count == 0, "the soft master has all its rows from the start");
  const auto needs = std::span(formulation_.required).first(formulation_.need_count);
  mean_need_ = std::accumulate(needs.begin(), needs.end(), 0.0) / formulation_.need_count;
  for (int need = 0; need < formulation_.need_count; ++need) {
    stiffness_.push_back(stiffness_for(need));
    pressure_.push_back(stiffness_.back() * static_cast<double>(needs[need]));
  }
  for (const auto& copies : dearest(start.columns, tuning::most_first_entries / formulation_.need_count))
    add(copies.column);
}

void SoftMaster::add(const ColumnPtr& column) {
  if (!held_.insert(column->key).second) return;
  blends_.resize(scheme_.choice_count());
  for (const int choice : column->choices) {
    if (blends_[choice].copies < no_copies) offer_best_pattern(choice);
  }
  variables_.push_back({column});
}

template <class Visit>
void SoftMaster::for_each_entry(const Column& column, const Visit& visit) const {
  for (const auto [need, units] : column.covers) {
    if (units > 0) visit(need, units);  // capacities are left to the simplex method
  }
  for (const int choice : column.choices) {
    for (const auto& [need, units] : blends_[choice].mean) visit(need, units);
  }
}

/// With the blends held fixed.
double SoftMaster::shift_copies() {
  // Needs with a large surplus are left out of the dense matrix.
  std::vector<int> place(formulation_.need_count, -1);
  std::vector<float> pressure;
  std::vector<float> stiffness;
  for (int need = 0; need < formulation_.need_count; ++need) {
    if (pressure_[need] < tuning::far_from_priced) continue;
    place[need] = size_of(pressure);
    pressure.push_back(static_cast<float>(pressure_[need]));
    stiffness.push_back(static_cast<float>(stiffness_[need]));
  }
  const int rows = Trading::padded(size_of(pressure));
  pressure.resize(rows);
  stiffness.resize(rows);
  const int count = size_of(variables_);
  std::vector<float> matrix(pressure.size() * variables_.size());
  const auto dense = [&](int k) { return matrix.data() + static_cast<std::size_t>(k) * rows; };
  Trading trading{{}, pressure, stiffness};
  for (int k = 0; k < count; ++k) {
    trading.columns.push_back({dense(k), variables_[k].column->cost, variables_[k].copies});
    for_each_entry(*variables_[k].column, [&](int need, double units) {
      if (place[need] >= 0) dense(k)[place[need]] = static_cast<float>(units);
    });
  }

  const double damping = 2 * *std::min_element(stiffness_.begin(), stiffness_.end());
  const double spent = trading.run(tuning::steps_a_column * count, damping, random_);
  for (int k = 0; k < count; ++k) {
    const double copies = trading.columns[k].copies;
    const double moved = copies - std::exchange(variables_[k].copies, copies);
    if (moved == 0) continue;
    for_each_entry(*variables_[k].column,
                   [&](int need, double units) { pressure_[need] -= stiffness_[need] * units * moved; });
  }
  return spent + work::sparse_entry * count * formulation_.need_count;
}

void SoftMaster::count_copies() {
  for (const int choice : choices_) blends_[choice].copies = 0;
  choices_.clear();
  std::vector<bool> seen(blends_.size());
  for (const Variable& variable : variables_) {
    for (const int choice : variable.column->choices) {
      if (!seen[choice]) choices_.push_back(choice);
      seen[choice] = true;
      blends_[choice].copies += variable.copies;
    }
  }
}

void SoftMaster::update_mean(int choice) {
  Blend& blend = blends_[choice];
  blend.mean.clear();
  auto& mean = blend.mean;
  for (const auto& [pattern, share] : blend.shares) {
    const auto earlier = std::ssize(mean);
    for (const int need : pattern) {
      if (share > 0) mean.emplace_back(need, share);
    }
    std::inplace_merge(mean.begin(), mean.begin() + earlier, mean.end(),
                       [](const auto& a, const auto& b) { return a.first < b.first; });
  }
  std::size_t size = 0;
  for (const auto& entry : mean) {
    if (size > 0 && mean[size - 1].first == entry.first) {
      mean[size - 1].second += entry.second;
    } else {
      mean[size++] = entry;
    }
  }
  mean.resize(size);
}

void SoftMaster::offer_best_pattern(int choice) {
  // Among needs without a price, those with the least surplus come first.
  const auto worth = [&](int need) {
    return std::max(pressure_[need], 0.0) + 1e-6 / (1 - std::min(pressure_[need], 0.0));
  };
  Pattern best = scheme_.best_pattern(choice, worth);
  auto& shares = blends_[choice].shares;
  if (blends_[choice].copies < no_copies) {
    shares = {{std::move(best), 1}};
    return update_mean(choice);
  }
  std::erase_if(shares, [](const auto& entry) { return entry.second <= 0; });
  if (std::none_of(shares.begin(), shares.end(), [&](const auto& entry) { return entry.first == best; })) {
    shares.emplace_back(std::move(best), 0);
  }
}

/// Moves copies from the least valuable pattern in use to the most valuable.
void SoftMaster::shift_patterns(int choice) {
  Blend& blend = blends_[choice];
  if (blend.shares.size() < 2 || blend.copies < no_copies) return;
  std::pair<double, int> best{-1, 0};
  std::pair<double, int> worst{std::numeric_limits<double>::infinity(), 0};
  for (int i = 0; i < size_of(blend.shares); ++i) {
    double worth = 0;
    for (const int need : blend.shares[i].first) worth += std::max(pressure_[need], 0.0);
    best = std::max(best, {worth, i});
    if (blend.shares[i].second > 0) worst = std::min(worst, {worth, i});
  }
  if (best.first <= worst.first + 1e-9) return;
  auto& [gaining, gaining_share] = blend.shares[best.second];
  auto& [losing, losing_share] = blend.shares[worst.second];
  double curvature = 0;
  for_each_difference(gaining, losing, [&](int need, int more, int less) {
    curvature += stiffness_[need] * (more - less) * (more - less);
  });
  const double moved = std::min((best.first - worst.first) / curvature / blend.copies, losing_share);
  for_each_difference(gaining, losing, [&](int need, int more, int less) {
    pressure_[need] -= stiffness_[need] * (more - less) * moved * blend.copies;
  });
  gaining_share += moved;
  losing_share -= moved;
  update_mean(choice);
}

/// Missing the same share of any need raises its price by the same share, except that neither tiny needs nor
/// tiny prices may dominate.
double SoftMaster::stiffness_for(int need) const {
  return tuning::price_a_shortfall * std::max(1.0, base_[need]) /
         (static_cast<double>(formulation_.required[need]) + tuning::tiny_need * mean_need_);
}

void SoftMaster::move_prices() {
  value_ = routes_.cost();
  for (const Variable& variable : variables_) value_ += variable.copies * variable.column->cost;
  for (int need = 0; need < formulation_.need_count; ++need) {
    const double price = std::clamp(pressure_[need], 0.0, ceilings_[need] / 2);
    value_ += price * (pressure_[need] - base_[need]) / stiffness_[need];
    const double step = tuning::multiplier_step * (price - base_[need]);
    base_[need] += step;
    pressure_[need] += step;
    const double stiffer = std::clamp(stiffness_for(need), stiffness_[need] / tuning::stiffness_step,
                                      stiffness_[need] * tuning::stiffness_step);
    pressure_[need] = base_[need] + (pressure_[need] - base_[need]) * stiffer / stiffness_[need];
    stiffness_[need] = stiffer;
  }
}

double SoftMaster::round() {
  std::erase_if(variables_, [&](const Variable& variable) {
    return variable.idle_rounds > tuning::most_idle_rounds && held_.erase(variable.column->key) > 0;
  });
  double spent = 0;
  if (++rounds_ >= tuning::rounds_before_routes && rounds_ % tuning::rounds_between_routes == 0 &&
      !formulation_.demands.empty() && switched_on("warm-up routes")) {
    routes_.offer_best(prices());
    spent += 2 * work::subproblem * size_of(formulation_.demands);
  }
  for (int pass = 0; pass < tuning::passes_a_round; ++pass) {
    spent += routes_.shift(pressure_, stiffness_);
    spent += shift_copies();
    count_copies();
    for (const int choice : choices_) {
      if (pass == 0) offer_best_pattern(choice);
      shift_patterns(choice);
    }
  }
  move_prices();
  for (Variable& variable : variables_)
    variable.idle_rounds = variable.copies > 0 ? 0 : variable.idle_rounds + 1;
  return spent + formulation_.pattern_work * size_of(choices_);
}

Prices SoftMaster::prices() const {
  Prices prices = pressure_;
  for (int need = 0; need < formulation_.need_count; ++need)
    prices[need] = std::min(prices[need], ceilings_[need] / 2);
  return tidy_prices(formulation_, std::move(prices));
}

Fractional SoftMaster::fractional() const {
  Fractional fractional{{}, {}, routes_.detours()};
  for (const Variable& variable : variables_) {
    if (variable.copies > 0) fractional.columns.push_back({variable.column, variable.copies});
  }
  for (const int choice : choices_) {
    for (const auto& [pattern, share] : blends_[choice].shares) {
      if (share * blends_[choice].copies > no_copies)
        fractional.uses.push_back({choice, pattern, share * blends_[choice].copies});
    }
  }
  return fractional;
}

}  // namespace pcycle
