#pragma once

#include <span>
#include <utility>
#include <vector>

#include "cycles/frontier/futures.hpp"
#include "cycles/frontier/labels.hpp"
#include "cycles/frontier/layer_edges.hpp"
#include "cycles/frontier/term_automaton.hpp"

namespace pcycle {

/// A term that stays open after a layer.
struct OpenTerm {
  int number;  ///< in the objective
  const TermAutomaton* automaton;
  const Futures* futures;  ///< null if they are not worked out
};

/// The *lead* of one candidate on another in a state of the diagram: at least what it can gain on the other
/// from there on. It is a sum of *parts*, one for the rewards to come and one for each term. The candidates
/// are many, but have few different states in any part; each such state is a *row*.
class Leads {
 public:
  void reset(std::span<const OpenTerm> terms, const LayerEdges& edges, int layer, int state,
             const Labels& candidates);

  [[nodiscard]] int row_count() const { return size_of(rows_); }
  /// One in each part where the candidates differ.
  [[nodiscard]] std::span<const int> rows_of(std::uint32_t candidate) const {
    return {rows_of_.data() + candidate * stride_, parts_.size()};
  }

  /// What its terms will gain on average, less an amount that is the same for all.
  [[nodiscard]] double promise(std::uint32_t candidate) const {
    double sum = 0;
    for (const int row : rows_of(candidate)) sum += rows_[row].promise;
    return sum;
  }

  /// Shows `visit` each row with its part of a lead on the candidate.
  template <class Visit>
  void for_each_lead_on(std::uint32_t candidate, const Visit& visit) {
    for (int i = 0; i < size_of(parts_); ++i) {
      const Part& part = parts_[i];
      const int behind = rows_of(candidate)[i];
      if (rows_[behind].leads < 0) find_leads_on(behind, part);
      const double* const leads = leads_.data() + rows_[behind].leads;
      for (int row = 0; row < part.rows; ++row) visit(part.first_row + row, leads[row]);
    }
  }

  /// The lead of `candidate` on `other`. `for_each_lead_on(other)` must have been called.
  [[nodiscard]] double lead(std::uint32_t candidate, std::uint32_t other) const {
    double sum = 0;
    for (int i = 0; i < size_of(parts_); ++i)
      sum += leads_[rows_[rows_of(other)[i]].leads + rows_of(candidate)[i] - parts_[i].first_row];
    return sum;
  }

  /// The work done since the last call.
  double take_work() { return std::exchange(work_, 0); }

 private:
  struct Part {
    const OpenTerm* term;  ///< null for the rewards
    int first_row;
    int rows;
    /// Each row's gain in each of so many futures starts here in `gains_`. None if they are not listed.
    int futures = 0;
    int gains = 0;
  };
  struct Row {
    std::uint32_t state;
    int leads = -1;  ///< where those of the part's rows on this one start, once they are known
    double promise = 0;
  };
  /// An entry's place in the cache says which future it is for.
  struct KnownGain {
    std::uint64_t term_and_state = ~std::uint64_t{0};
    double gain = 0;
  };

  template <class StateOf>
  bool add_part(const OpenTerm* term, std::size_t candidates, const StateOf& state_of);
  void list_gains(Part& part, std::span<const std::uint32_t> futures);
  void find_leads_on(int behind, const Part& part);

  const LayerEdges* edges_ = nullptr;
  std::vector<Part> parts_;
  std::vector<Row> rows_;
  std::vector<int> rows_of_;
  std::size_t stride_ = 0;
  std::vector<double> gains_;
  std::vector<double> leads_;
  std::vector<int> row_of_state_;       ///< all -1 between parts
  std::vector<KnownGain> known_gains_;  ///< a cache that forgets
  std::size_t misses_ = 0;
  double work_ = 0;
};

}  // namespace pcycle
