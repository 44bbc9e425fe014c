#include "cycles/frontier/sieve.hpp"

#include <limits>

#include "base/work.hpp"
#include "cycles/tuning.hpp"

namespace pcycle {
namespace {

/// Single precision only picks the labels to compare exactly, so an error beyond this does no harm.
constexpr double single_error = 1e-4;
constexpr std::size_t candidates_between_looks = 256;  // at the clock
/// Once the table has this many `Lanes`, further labels are kept without standing for others.
constexpr std::size_t largest_table = 500'000;

}  // namespace

void Sieve::rank(const Setting& setting, const Labels& candidates) {
  ranking_.clear();
  for (std::uint32_t i = 0; i < candidates.labels.size(); ++i) {
    const Label& label = candidates.labels[i];
    const double rewards = tuning::likely_on_cycle * setting.edges.to_come(label.present);
    ranking_.push_back({label.profit + rewards + leads_.promise(i), i});
  }
  std::sort(ranking_.begin(), ranking_.end(), [](Ranked a, Ranked b) {
    return a.rank != b.rank ? a.rank > b.rank : a.candidate < b.candidate;
  });
}

void Sieve::keep(std::uint32_t candidate, const Label& label) {
  const std::size_t lane = keepers_.size() % lanes;
  const std::size_t height = 1 + leads_.row_count();
  if (lane == 0) {
    table_.resize(table_.size() + height);
    table_[table_.size() - height].fill(-std::numeric_limits<float>::infinity());
  }
  Lanes* const block = &table_[table_.size() - height];
  block[0][lane] = static_cast<float>(label.profit);
  leads_.for_each_lead_on(candidate,
                          [&](int row, double lead) { block[1 + row][lane] = static_cast<float>(lead); });
  keepers_.push_back(candidate);
  work_ += work::dense_entry * static_cast<double>(height);
}

/// Finds a kept label that does at least as well in every future, with no more than the credit.
bool Sieve::absorb(const Setting& setting, std::uint32_t candidate, const Label& label,
                   std::span<Label> kept) {
  const std::span<const int> rows = leads_.rows_of(candidate);
  const std::size_t height = 1 + leads_.row_count();
  Label* best = nullptr;
  double best_lead = 0;
  double margin = -setting.credit;
  std::size_t first = 0;
  for (; first < kept.size() && (best == nullptr || margin < 0); first += lanes) {
    const Lanes* const block = &table_[first / lanes * height];
    Lanes worst = block[0];
    for (const int row : rows) {
#pragma omp simd
      for (int lane = 0; lane < lanes; ++lane) worst[lane] -= block[1 + row][lane];
    }
    const auto least = static_cast<float>(label.profit + margin - single_error);
    int passed = 0;
#pragma omp simd reduction(+ : passed)
    for (int lane = 0; lane < lanes; ++lane) passed += worst[lane] >= least ? 1 : 0;
    for (std::size_t i = first; passed > 0 && i < std::min(first + lanes, kept.size()); ++i) {
      if (worst[i - first] < least || kept[i].hops > label.hops || kept[i].length > label.length) continue;
      const double lead = leads_.lead(candidate, keepers_[i]);
      if (kept[i].profit - label.profit - lead < margin) continue;
      margin = kept[i].profit - label.profit - lead;
      best = &kept[i];
      best_lead = lead;
    }
  }
  work_ += work::dense_entry * static_cast<double>(first * rows.size()) / 2;
  if (best == nullptr) return false;
  best->profit = std::max(best->profit, label.profit + best_lead);
  best->low_profit = std::max(best->low_profit, label.low_profit + best_lead);
  return true;
}

bool Sieve::sift(const Setting& setting, int state, const Labels& candidates, Labels& kept) {
  const std::size_t terms = setting.terms.size();
  if (candidates.labels.size() < 2) {
    if (!candidates.labels.empty()) kept.append(candidates, 0, terms);
    return true;
  }
  leads_.reset(setting.terms, setting.edges, setting.layer, state, candidates);
  rank(setting, candidates);
  keepers_.clear();
  table_.clear();
  const std::size_t first = kept.labels.size();
  int room = setting.width;
  for (const auto [rank, candidate] : ranking_) {
    if (candidate % candidates_between_looks == candidates_between_looks - 1 && setting.deadline.passed())
      return false;
    const Label& label = candidates.labels[candidate];
    if (absorb(setting, candidate, label, std::span(kept.labels).subspan(first, keepers_.size()))) continue;
    if (room-- == 0) return false;
    kept.append(candidates, candidate, terms);
    if (room == 0 && setting.has_overflowed) return false;
    if (candidate != ranking_.back().candidate && table_.size() < largest_table) keep(candidate, label);
  }
  return true;
}

}  // namespace pcycle
