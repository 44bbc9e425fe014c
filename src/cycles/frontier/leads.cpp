#include "cycles/frontier/leads.hpp"

#include <bit>

#include "base/ablation.hpp"
#include "base/work.hpp"

namespace pcycle {
namespace {

// The cache of gains doubles whenever it has missed twice as often as it has places.
constexpr std::size_t smallest_cache = 1U << 14U;
constexpr std::size_t largest_cache = 1U << 21U;

}  // namespace

/// Adds a part with a row for each of its states. False, and no part, if all candidates share one state.
template <class StateOf>
bool Leads::add_part(const OpenTerm* term, std::size_t candidates, const StateOf& state_of) {
  std::size_t same = 1;
  while (same < candidates && state_of(same) == state_of(0)) ++same;
  if (same == candidates) return false;
  const int first_row = row_count();
  for (std::size_t i = 0; i < candidates; ++i) {
    const std::uint32_t state = state_of(i);
    if (state >= row_of_state_.size()) row_of_state_.resize(state + 1, -1);
    if (row_of_state_[state] < 0) {
      row_of_state_[state] = row_count();
      rows_.push_back({state});
    }
    rows_of_[i * stride_ + parts_.size()] = row_of_state_[state];
  }
  for (const Row& row : std::span(rows_).subspan(first_row)) row_of_state_[row.state] = -1;
  parts_.push_back({term, first_row, row_count() - first_row});
  return true;
}

void Leads::reset(std::span<const OpenTerm> terms, const LayerEdges& edges, int layer, int state,
                  const Labels& candidates) {
  edges_ = &edges;
  parts_.clear();
  rows_.clear();
  gains_.clear();
  leads_.clear();
  const std::size_t count = candidates.labels.size();
  stride_ = terms.size() + 1;
  rows_of_.resize(std::max(rows_of_.size(), count * stride_));
  add_part(nullptr, count, [&](std::size_t i) { return candidates.labels[i].present; });
  for (std::size_t column = 0; column < terms.size(); ++column) {
    const OpenTerm& term = terms[column];
    if (!add_part(&term, count, [&](std::size_t i) { return candidates.states[i * terms.size() + column]; }))
      continue;
    if (term.futures != nullptr) list_gains(parts_.back(), term.futures->after(layer, state));
    if (parts_.back().futures > 0) continue;
    for (Row& row : std::span(rows_).subspan(parts_.back().first_row))
      row.promise = term.automaton->promise(row.state);
  }
}

void Leads::list_gains(Part& part, std::span<const std::uint32_t> futures) {
  const OpenTerm& open = *part.term;
  if (misses_ >= 2 * known_gains_.size() && known_gains_.size() < largest_cache) {
    known_gains_.assign(std::max(smallest_cache, 2 * known_gains_.size()), {});
    misses_ = 0;
  }
  part.futures = size_of(futures);
  part.gains = size_of(gains_);
  if (futures.empty()) return;
  // With more futures than places, two of one state would share a place.
  if (futures.back() >= known_gains_.size()) known_gains_.assign(std::bit_ceil(futures.back() + 1), {});
  const std::span rows = std::span(rows_).subspan(part.first_row);
  const auto key_of = [&](const Row& row) {
    return std::uint64_t{open.automaton->lasting_number(row.state)} << 32U |
           static_cast<unsigned>(open.number);
  };
  // The futures of a list have numbers close together, and so one state's gains share cache lines.
  const std::size_t mask = known_gains_.size() - 1;
  for (const Row& row : rows) {
    const std::uint64_t start = Random::scramble(key_of(row));
    for (std::size_t i = 0; i < futures.size(); i += 2)
      __builtin_prefetch(&known_gains_[(start + futures[i]) & mask]);
  }
  gains_.resize(gains_.size() + rows.size() * futures.size());
  double* gain = &gains_[part.gains];
  for (Row& row : rows) {
    const std::uint64_t key = key_of(row);
    const std::uint64_t start = Random::scramble(key);
    double sum = 0;
    for (const std::uint32_t future : futures) {
      KnownGain& known = known_gains_[(start + future) & mask];
      if (known.term_and_state != key || !switched_on("cache of gains")) {
        misses_ += known.term_and_state != key ? 1 : 0;
        const PartialCycle cycle = open.futures->completed(open.automaton->partial(row.state), future);
        known = {key, open.automaton->gain(row.state, cycle)};
      }
      *gain++ = known.gain;
      sum += known.gain;
    }
    row.promise = sum / part.futures;
  }
  work_ += work::visit / 2 * part.rows * part.futures;
}

void Leads::find_leads_on(int behind, const Part& part) {
  rows_[behind].leads = size_of(leads_);
  const auto gains_of = [&](int row) {
    return gains_.data() + part.gains + static_cast<std::ptrdiff_t>(row - part.first_row) * part.futures;
  };
  for (int ahead = part.first_row; ahead < part.first_row + part.rows; ++ahead) {
    if (part.term == nullptr) {
      leads_.push_back(edges_->to_come(rows_[ahead].state & ~rows_[behind].state));
    } else if (part.futures == 0) {
      leads_.push_back(part.term->automaton->lead(rows_[ahead].state, rows_[behind].state));
    } else {
      const double* const its = gains_of(ahead);
      const double* const other = gains_of(behind);
      double lead = its[0] - other[0];
      for (int i = 1; i < part.futures; ++i) lead = std::max(lead, its[i] - other[i]);
      leads_.push_back(lead);
    }
  }
  work_ += part.rows * (work::sparse_entry + work::dense_entry * part.futures);
}

}  // namespace pcycle
