#include "colgen/pool.hpp"

#include "base/work.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {

ColumnPtr Pool::add(const Key& key) {
  ColumnPtr& known = by_key_[key];
  if (!known) columns_.push_back(known = scheme_.column(key));
  return known;
}

std::vector<ColumnPtr> Pool::best(const Duals& duals, int count, double least) {
  std::vector<std::pair<double, ColumnPtr>> ranked;
  const bool overfull = size_of(columns_) > tuning::pool_size + tuning::pool_size / 4;
  for (const ColumnPtr& column : columns_) {
    const double profit = duals.profit(*column);
    if (overfull || profit > least) ranked.emplace_back(profit, column);
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  if (overfull) {
    columns_.resize(tuning::pool_size);
    for (int i = 0; i < tuning::pool_size; ++i) columns_[i] = ranked[i].second;
    for (int i = tuning::pool_size; i < size_of(ranked); ++i) by_key_.erase(ranked[i].second->key);
  }
  std::vector<ColumnPtr> chosen;
  for (int i = 0; i < std::min(count, size_of(ranked)) && ranked[i].first > least; ++i)
    chosen.push_back(ranked[i].second);
  return chosen;
}

double Pool::work() const {
  return work::sparse_entry * size_of(columns_) * scheme_.formulation().column_size / 2;
}

}  // namespace pcycle
