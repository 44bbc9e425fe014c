#pragma once

#include <atomic>
#include <unordered_map>
#include <vector>

#include "base/workers.hpp"
#include "cycles/frontier/diagram.hpp"
#include "cycles/objective.hpp"

namespace pcycle {

/// Follows one term through a frontier search. Its state is a partial cycle on the term's ends and obstacles.
/// A partial cycle has already been paid what it is worth if no more of them join the cycle; its *outlook*
/// lists what it would gain in each other future. Partial cycles with the same outlook share a state.
class TermAutomaton {
 public:
  /// The most ends and obstacles that fit in a partial cycle beside all its holes.
  static constexpr int most_members = PartialCycle::capacity - Diagram::slots;

  struct Move {
    double gain = 0;
    std::uint32_t to = unknown;
  };

  TermAutomaton(const Term& term, const Graph& graph, const Diagram& diagram);

  [[nodiscard]] int first_layer() const { return members_.front().layer; }
  [[nodiscard]] int last_layer() const { return members_.back().layer; }

  // For each layer from the first to the last: `begin`, then `prepare` each move that will be made, then
  // `end`. The const methods are then safe on any thread. The state before the first layer is given
  // by the number of holes.
  /// `edges` are those that the layer's arcs take, by their `left` and `right`.
  void begin(int layer, std::span<const int> edges);
  void prepare(std::uint32_t state, Diagram::Arc arc) {
    if (move(state, arc).to == unknown) request(state, arc);
  }
  void end(const Workers& workers);

  [[nodiscard]] const Move& move(std::uint32_t state, Diagram::Arc arc) const {
    return moves_[place_of(state, arc)];
  }

  /// What a state will gain on average.
  [[nodiscard]] double promise(std::uint32_t state) const { return promises_[state]; }

  /// The most by which `state` can gain more than `other` in the same future. It is never negative.
  [[nodiscard]] double lead(std::uint32_t state, std::uint32_t other) const {
    if (state == other) return 0;
    if (leads_.empty()) return compare(state, other);
    std::atomic<double>& known = leads_[state * live_.size() + other];
    double lead = known.load(std::memory_order_relaxed);
    if (lead == 0) known.store(lead = compare(state, other) + 1, std::memory_order_relaxed);
    return lead - 1;
  }

  /// The same in every layer, and never that of another state.
  [[nodiscard]] std::uint32_t lasting_number(std::uint32_t state) const { return forgotten_ + live_[state]; }
  /// One of those that share the state.
  [[nodiscard]] const PartialCycle& partial(std::uint32_t state) const {
    return states_[live_[state]].partial;
  }
  /// What it gains by becoming a whole cycle.
  [[nodiscard]] double gain(std::uint32_t state, const PartialCycle& cycle) const {
    return worth(cycle) - states_[live_[state]].paid;
  }

  /// The size of the table that `begin` would make.
  [[nodiscard]] double table_size(int layer) const;
  [[nodiscard]] double work() const { return work_; }

 private:
  static constexpr std::uint32_t unknown = ~0U;

  struct Member {
    int layer;
    int symbol;     ///< as `Term::worth` takes it
    int edge = -1;  ///< if it is one; it comes with its later end
  };
  struct Sketch;
  struct State {
    PartialCycle partial;
    double paid = 0;
    std::uint64_t hash = 0;
    /// Empty if there are too many futures to list.
    std::vector<double> outlook{};
    double promise = 0;
    std::uint32_t live = unknown;  ///< its number in the current layer
  };
  struct Known {
    int state = 0;
    double paid = 0;
  };
  struct Request {
    std::uint32_t state = 0;
    Diagram::Arc arc{};
    PartialCycle partial{};
    const Known* target = nullptr;  ///< null if the term is then settled
  };
  struct Live {
    PartialCycle partial;
    double paid = 0;
  };

  [[nodiscard]] bool is_failed(unsigned side) const { return (failed_sides_ >> side & 1U) != 0; }
  [[nodiscard]] std::size_t place_of(std::uint32_t state, Diagram::Arc arc) const {
    const std::size_t place = state * columns_ + column_[arc.splice];
    return failed_sides_ == 0 ? place
                              : 4 * place + (is_failed(arc.left) ? 2 : 0) + (is_failed(arc.right) ? 1 : 0);
  }
  [[nodiscard]] double worth(const PartialCycle& partial) const;
  void list_futures(const Sketch& sketch, int member, std::vector<double>& worths) const;
  void request(std::uint32_t state, Diagram::Arc arc);
  [[nodiscard]] PartialCycle successor(const Request& request) const;
  void describe(State& state) const;
  int intern(State state);
  [[nodiscard]] double compare(std::uint32_t state, std::uint32_t other) const;

  const Term& term_;
  const Diagram& diagram_;
  std::vector<Member> members_;
  int passed_ = 0;  ///< members in the layers so far
  int layer_ = 0;
  int symbol_ = -1;                 ///< of the layer's vertex, if that is a member
  std::uint64_t failed_sides_ = 0;  ///< a bit for each of the layer's edges that is an obstacle
  double work_ = 0;

  // States are comparable, and are kept, for as long as the same members are yet to come.
  std::vector<State> states_;
  std::unordered_map<PartialCycle, Known, PartialCycle::Hash> by_partial_;
  std::unordered_multimap<std::size_t, int> by_outlook_;
  std::uint32_t forgotten_ = 0;  ///< states

  std::vector<Live> sources_;
  std::vector<Request> requests_;
  std::vector<int> live_;
  std::vector<double> promises_;
  std::vector<Move> moves_;
  std::vector<std::uint32_t> column_;
  std::size_t columns_ = 0;
  mutable std::vector<std::atomic<double>> leads_;  ///< plus one, so that zero is "not known yet"
};

}  // namespace pcycle
