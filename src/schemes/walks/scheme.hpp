#pragma once

#include <map>

#include "schemes/arcs/packing.hpp"
#include "schemes/walks/walk.hpp"

namespace pcycle {

/// The needs served by the worthiest arcs that share no hop, on a circle with so many places.
Pattern heaviest_pattern(int places, const std::vector<CandidateArc>& candidates,
                         const std::function<double(int)>& worth);

/// Li, Jaumard and Fu's non-simple p-cycles: as under the rule `node`, but on closed walks. If they are
/// `encircling`, as Stamatelakis and Grover's are, only a walk that avoids a vertex and passes all its
/// neighbours restores its traffic. A choice is the order in which a walk meets one failure's ends.
class WalkScheme : public Scheme {
 public:
  /// The block is that of the rule `node`, without constraints.
  WalkScheme(Block block, bool encircling);

  [[nodiscard]] const Graph& graph() const { return block_.graph; }
  /// The needs that the failure of an element causes.
  [[nodiscard]] const std::vector<int>& needs_of(int element) const { return needs_[element]; }
  [[nodiscard]] const NeedRow& need(int id) const { return block_.needs[id]; }
  /// `passes` has the times that a walk passes each element.
  [[nodiscard]] bool may_serve(int element, const std::vector<int>& passes) const;

  ColumnPtr column(const Key& key) override;
  std::unique_ptr<Pricer> pricer(SearchState& state, Pool& pool) override;
  std::vector<double> shortfall_penalties(Pool& pool) override;
  Solution complete(const Fractional& fractional, const Deadline& deadline) override;
  std::unique_ptr<Search> relaxation(SearchState& state) override;
  [[nodiscard]] Pattern best_pattern(int choice, const std::function<double(int)>& worth) const override;

  /// The arcs of a walk under one failure, on a circle of just their ends.
  struct Outlook {
    int element;
    /// Of those ends, in the walk.
    std::vector<int> places;
    std::vector<CandidateArc> candidates;
    std::vector<int> needs;
  };

  [[nodiscard]] std::vector<Outlook> outlooks_of(const Walk& walk) const;

 private:
  [[nodiscard]] Outlook outlook_of(const Walk& walk, int element) const;
  [[nodiscard]] Key key_for(int need) const;

  Block block_;
  bool encircling_;
  std::vector<std::vector<int>> needs_;
  std::map<std::vector<int>, int> choice_ids_;
  tbb::concurrent_vector<Outlook> outlooks_;  ///< of each choice, for the first walk that had it
};

}  // namespace pcycle
