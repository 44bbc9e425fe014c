#include "cycles/frontier/term_automaton.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "base/ablation.hpp"
#include "cycles/tuning.hpp"

namespace pcycle {
namespace {

/// About thirty microseconds of work.
constexpr int partials_a_task = 300;

/// Each member stays off the cycle or enters a hole, which that splits in two.
double futures(int holes, int members) {
  std::array<double, PartialCycle::capacity> count{};  // count[i] is for holes + i holes
  std::fill_n(count.begin(), members + 1, 1.0);
  for (int left = members; left > 0; --left) {
    for (int i = 0; i < left; ++i) count[i] += std::max(holes + i, 1) * count[i + 1];
  }
  return count[0];
}

}  // namespace

/// A partial cycle in the form in which its futures are quick to value.
struct TermAutomaton::Sketch {
  explicit Sketch(const PartialCycle& partial) {
    int place = 0;
    for (const PartialCycle::Symbol symbol : partial) {
      const bool is_hole = symbol == PartialCycle::hole;
      places[holes] = place;
      stops.set(place, is_hole ? -1 : symbol);
      holes += is_hole ? 1 : 0;
      place += is_hole ? 0 : 1;
    }
  }

  PackedStops stops;
  int holes = 0;
  /// How many stops come before each hole.
  std::array<std::uint8_t, Diagram::slots + PackedStops::capacity> places{};
};

TermAutomaton::TermAutomaton(const Term& term, const Graph& graph, const Diagram& diagram)
    : term_(term), diagram_(diagram) {
  for (const int end : term.ends()) members_.push_back({diagram.layer_of[end], size_of(members_)});
  for (const int obstacle : term.obstacles()) {
    if (const int edge = obstacle - graph.vertex_count(); edge >= 0) {
      const int layer =
          std::max(diagram.layer_of[graph.edges[edge].a], diagram.layer_of[graph.edges[edge].b]);
      members_.push_back({layer, term.obstacle(), edge});
    } else {
      members_.push_back({diagram.layer_of[obstacle], term.obstacle()});
    }
  }
  std::stable_sort(members_.begin(), members_.end(), [](Member a, Member b) { return a.layer < b.layer; });
  PartialCycle holes;
  for (int i = 0; i < Diagram::slots; ++i) {
    live_.push_back(i);
    states_.push_back({holes});
    if (term.is_ordered()) holes.push_back(PartialCycle::hole);
  }
}

double TermAutomaton::worth(const PartialCycle& partial) const {
  if (term_.can_be_packed()) return term_.worth(Sketch(partial).stops);
  std::array<int, PartialCycle::capacity> stops{};
  const auto* const end = std::remove_copy(partial.begin(), partial.end(), stops.begin(), PartialCycle::hole);
  return term_.worth(std::span(stops).first(end - stops.begin()));
}

void TermAutomaton::list_futures(const Sketch& sketch, int member, std::vector<double>& worths) const {
  const bool is_last = member + 1 == size_of(members_);
  is_last ? worths.push_back(term_.worth(sketch.stops)) : list_futures(sketch, member + 1, worths);
  for (int hole = 0; hole < std::max(sketch.holes, 1); ++hole) {
    const int place = sketch.places[hole];
    const PackedStops stops = sketch.stops.with(place, members_[member].symbol);
    if (is_last) {
      worths.push_back(term_.worth(stops));
      continue;
    }
    Sketch longer = sketch;
    longer.stops = stops;
    if (term_.is_ordered()) {
      for (int later = hole; later < sketch.holes; ++later)
        longer.places[later + 1] = sketch.places[later] + 1;
      ++longer.holes;
    }
    list_futures(longer, member + 1, worths);
  }
}

/// Fills in all that follows from the partial cycle.
void TermAutomaton::describe(State& state) const {
  state.paid = worth(state.partial);
  const int to_come = size_of(members_) - passed_;
  const double count = term_.is_ordered() ? futures(state.partial.holes(), to_come) : std::exp2(to_come);
  if (count > tuning::longest_outlook || !term_.can_be_packed() || !switched_on("outlooks")) {
    state.promise = -state.paid / 2;  // a guess: what is paid early leaves less to gain
    return;
  }
  state.outlook.reserve(static_cast<std::size_t>(count));
  list_futures(Sketch(state.partial), passed_, state.outlook);
  state.hash = state.partial.holes();
  for (double& gain : state.outlook)
    state.hash = Random::scramble(state.hash + std::bit_cast<std::uint64_t>(gain -= state.paid));
  state.promise = std::accumulate(state.outlook.begin(), state.outlook.end(), 0.0) / size_of(state.outlook);
}

int TermAutomaton::intern(State state) {
  work_ += size_of(state.outlook);
  if (!state.outlook.empty()) {
    for (auto [same, last] = by_outlook_.equal_range(state.hash); same != last; ++same) {
      const State& other = states_[same->second];
      if (other.outlook == state.outlook && other.partial.holes() == state.partial.holes())
        return same->second;
    }
    by_outlook_.emplace(state.hash, size_of(states_));
  }
  states_.push_back(std::move(state));
  return size_of(states_) - 1;
}

double TermAutomaton::table_size(int layer) const {
  const auto is_new_edge = [&](Member member) { return member.layer == layer && member.edge >= 0; };
  return static_cast<double>(live_.size()) *
         (std::any_of(members_.begin(), members_.end(), is_new_edge) ? 4 : 1) *
         (term_.is_ordered() ? size_of(diagram_.layers[layer].splices) : 2);
}

void TermAutomaton::begin(int layer, std::span<const int> edges) {
  layer_ = layer;
  sources_.clear();
  for (const int state : live_) {
    sources_.push_back({states_[state].partial, states_[state].paid});
    states_[state].live = unknown;
  }
  live_.clear();
  if (members_[passed_].layer == layer) {
    forgotten_ += size_of(states_);
    states_.clear();
    by_partial_.clear();
    by_outlook_.clear();
  }
  symbol_ = -1;
  failed_sides_ = 0;
  for (; passed_ < size_of(members_) && members_[passed_].layer == layer; ++passed_) {
    const Member& member = members_[passed_];
    if (member.edge < 0) {
      symbol_ = member.symbol;
    } else {
      failed_sides_ |= std::uint64_t{1}
                       << (std::find(edges.begin(), edges.end(), member.edge) - edges.begin());
    }
  }
  column_.clear();
  for (const Splice splice : diagram_.layers[layer].splices) {
    column_.push_back(term_.is_ordered() ? column_.size() : static_cast<std::size_t>(splice.on_cycle()));
  }
  columns_ = term_.is_ordered() ? column_.size() : 2;
  moves_.assign(sources_.size() * columns_ * (failed_sides_ == 0 ? 1 : 4), {});
}

void TermAutomaton::request(std::uint32_t state, Diagram::Arc arc) {
  moves_[place_of(state, arc)].to = 0;
  requests_.push_back({state, arc});
}

PartialCycle TermAutomaton::successor(const Request& request) const {
  const Splice how = diagram_.layers[layer_].splices[request.arc.splice];
  const int left = is_failed(request.arc.left) ? term_.obstacle() : -1;
  const int right = is_failed(request.arc.right) ? term_.obstacle() : -1;
  PartialCycle partial = sources_[request.state].partial;
  if (term_.is_ordered())
    return reread(entered(partial, how, symbol_, left, right), how.start, how.backwards);
  for (const int symbol : {left, symbol_, right}) {
    if (how.on_cycle() && symbol >= 0) partial.push_back(static_cast<PartialCycle::Symbol>(symbol));
  }
  return partial;
}

/// One term often has most of a layer's work, so its partial cycles and outlooks are shared among the threads
/// too.
void TermAutomaton::end(const Workers& workers) {
  const auto settles = [&](const Request& request) {
    const bool closes = term_.is_ordered() &&
                        diagram_.layers[layer_].splices[request.arc.splice].on_cycle() &&
                        request.partial.holes() == 0;
    return closes || layer_ == last_layer();
  };
  const auto move_of = [&](const Request& request) -> Move& {
    return moves_[place_of(request.state, request.arc)];
  };
  workers.run_in_batches(size_of(requests_), partials_a_task, [&](int i) {
    Request& request = requests_[i];
    request.partial = successor(request);
    if (settles(request)) {
      move_of(request).gain = worth(request.partial) - sources_[request.state].paid;
    } else if (const auto known = by_partial_.find(request.partial); known != by_partial_.end()) {
      request.target = &known->second;
    }
  });

  std::vector<State> fresh;
  std::vector<Known*> entries;
  for (Request& request : requests_) {
    if (request.target != nullptr || settles(request)) continue;
    const auto [known, is_new] = by_partial_.try_emplace(request.partial);
    request.target = &known->second;
    if (!is_new) continue;
    fresh.push_back({request.partial});
    entries.push_back(&known->second);
  }
  const double futures_each = std::min(tuning::longest_outlook, futures(3, size_of(members_) - passed_));
  workers.run_in_batches(size_of(fresh), 1 + static_cast<int>(partials_a_task / futures_each),
                         [&](int i) { describe(fresh[i]); });
  for (int i = 0; i < size_of(fresh); ++i) {
    entries[i]->paid = fresh[i].paid;
    entries[i]->state = intern(std::move(fresh[i]));
  }

  for (const Request& request : requests_) {
    if (request.target == nullptr) continue;
    State& target = states_[request.target->state];
    if (target.live == unknown) {
      target.live = static_cast<std::uint32_t>(live_.size());
      live_.push_back(request.target->state);
    }
    move_of(request) = {request.target->paid - sources_[request.state].paid, target.live};
  }
  work_ += 2 * size_of(requests_);
  requests_.clear();
  promises_.clear();
  for (const int state : live_) promises_.push_back(states_[state].promise);
  leads_ = std::vector<std::atomic<double>>(live_.size() <= tuning::most_tabled_states &&
                                                    switched_on("cache of leads")
                                                ? live_.size() * live_.size()
                                                : 0);
}

double TermAutomaton::compare(std::uint32_t state, std::uint32_t other) const {
  const State& ahead = states_[live_[state]];
  const State& behind = states_[live_[other]];
  // Every future is worth from nothing to the ceiling.
  if (ahead.outlook.empty()) return std::max(0.0, term_.ceiling() - ahead.paid + behind.paid);
  double lead = 0;
  for (std::size_t i = 0; i < ahead.outlook.size(); ++i)
    lead = std::max(lead, ahead.outlook[i] - behind.outlook[i]);
  return lead;
}

}  // namespace pcycle
