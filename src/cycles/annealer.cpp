#include "cycles/annealer.hpp"

#include <cmath>
#include <utility>

#include "base/ablation.hpp"
#include "cycles/tuning.hpp"

namespace pcycle {

Annealer::Annealer(const CycleObjective& objective, const Guides& meshes, const Guides& mates,
                   const SimpleCycle& start, std::uint64_t seed)
    : objective_(objective),
      graph_(objective.graph()),
      meshes_(meshes),
      mates_(mates),
      random_(seed),
      keys_(objective.key_count(), Term::absent),
      next_(graph_.nodes.size()),
      previous_(next_.size()),
      edge_out_(next_.size()),
      extent_(circumference_of(graph_, start)),
      from_(start.vertices.front()),
      touched_in_(objective.terms().size()) {
  const int size = size_of(start.vertices);
  for (int i = 0; i < size; ++i) {
    const VertexId vertex = start.vertices[i];
    next_[vertex] = start.vertices[(i + 1) % size];
    previous_[next_[vertex]] = vertex;
    edge_out_[vertex] = start.edges[i];
    note_junction(vertex);
  }
  spread_keys();
  for (const Term& term : objective.terms()) term_worth_.push_back(term.worth_at(keys_, scratch_));
}

void Annealer::note_junction(VertexId vertex) {
  if (graph_.arcs[vertex].size() <= 2 || listed_[vertex]) return;
  listed_[vertex] = true;
  junctions_.push_back(vertex);
}

SimpleCycle Annealer::cycle() const {
  SimpleCycle cycle;
  for (VertexId vertex = from_; cycle.vertices.empty() || vertex != from_; vertex = next_[vertex]) {
    cycle.vertices.push_back(vertex);
    cycle.edges.push_back(edge_out_[vertex]);
  }
  return cycle;
}

/// A vertex's key is even, and that of the edge after it is one more. The room left after `from_` holds a
/// path through all vertices.
void Annealer::spread_keys() {
  const unsigned spacing = (1U << 30U) / static_cast<unsigned>(next_.size()) * 2;
  keys_[from_] = 0;
  unsigned key = 1U << 30U;
  for (VertexId vertex = next_[from_]; vertex != from_; vertex = next_[vertex])
    keys_[vertex] = key += spacing;
  for (VertexId vertex(0); objective_.has_failed_edges() && vertex < graph_.vertex_count(); ++vertex) {
    if (on_cycle(vertex)) keys_[graph_.element_of(edge_out_[vertex])] = keys_[vertex] + 1;
  }
}

/// Leaves the cycle at a junction, and goes on until it meets the cycle again.
bool Annealer::draw_detour() {
  if (junctions_.empty()) return false;
  const int place = random_.below(size_of(junctions_));
  if (!on_cycle(junctions_[place])) {
    listed_[junctions_[place]] = false;
    junctions_[place] = junctions_.back();
    junctions_.pop_back();
    return false;
  }
  from_ = junctions_[place];
  detour_.vertices.clear();
  detour_.edges.clear();
  const double kind = random_.unit();
  if (kind < tuning::chance_of_walk && switched_on("annealing by random walks")) return walk_at_random();
  if (kind < tuning::chance_of_walk + tuning::chance_of_mate && switched_on("annealing along mates"))
    return follow(mates_);
  if (switched_on("annealing along meshes")) return follow(meshes_);
  return kind < 0.8 || !switched_on("annealing along mates") ? walk_at_random() : follow(mates_);
}

bool Annealer::follow(const Guides& guides) {
  const std::span<const int> steps = guides.steps_from(from_);
  for (int draw = 0; draw < tuning::draws_of_a_guide && !steps.empty(); ++draw) {
    const Guides::Step* step = &guides.step(steps[random_.below(size_of(steps))]);
    if (step->edge == edge_out_[from_] || step->edge == edge_out_[previous_[from_]]) continue;
    for (; size_of(detour_.edges) < tuning::most_guided_edges; step = &guides.step(step->next)) {
      detour_.edges.push_back(step->edge);
      if (on_cycle(to_ = step->to)) return to_ != from_;
      detour_.vertices.push_back(to_);
    }
    break;
  }
  return false;
}

bool Annealer::walk_at_random() {
  EdgeId came_by = edge_out_[previous_[from_]];
  int junctions = 0;
  for (VertexId at = from_; junctions <= tuning::most_junctions; at = to_) {
    const auto& arcs = graph_.arcs[at];
    const int choices = size_of(arcs) - (at == from_ ? 2 : 1);
    if (choices == 0) return false;
    int skip = random_.below(choices);
    const auto arc = std::find_if(arcs.begin(), arcs.end(), [&](Graph::Arc out) {
      return out.edge != came_by && out.edge != edge_out_[from_] && skip-- == 0;
    });
    to_ = arc->to;
    detour_.edges.push_back(came_by = arc->edge);
    if (on_cycle(to_)) return to_ != from_;
    if (std::find(detour_.vertices.begin(), detour_.vertices.end(), to_) != detour_.vertices.end())
      return false;
    detour_.vertices.push_back(to_);
    junctions += graph_.arcs[to_].size() > 2 ? 1 : 0;
  }
  return false;
}

/// Finds a short arc between the detour's ends, and turns the move so that this arc runs forward.
bool Annealer::find_short_arc() {
  VertexId ahead = next_[from_];
  for (VertexId behind = previous_[from_]; ahead != to_ && behind != to_; behind = previous_[behind])
    ahead = next_[ahead];
  const bool takes_longer = random_.unit() < tuning::chance_of_longer_arc;
  if ((ahead == to_) == takes_longer) {
    std::swap(from_, to_);
    std::reverse(detour_.vertices.begin(), detour_.vertices.end());
    std::reverse(detour_.edges.begin(), detour_.edges.end());
  }
  int junctions = takes_longer ? tuning::most_junctions : tuning::most_junctions_dropped;
  arc_.vertices.clear();
  arc_.edges.assign(1, edge_out_[from_]);
  for (VertexId at = next_[from_]; at != to_; at = next_[at]) {
    if (graph_.arcs[at].size() > 2 && --junctions < 0) return false;
    arc_.vertices.push_back(at);
    arc_.edges.push_back(edge_out_[at]);
  }
  return true;
}

/// If the detour is a chord, and another chord allows it, turns the move into one that keeps the arc's
/// vertices and runs through them backwards. Dense networks have many such moves, and need them.
void Annealer::reverse_arc_if_possible() {
  if (!detour_.vertices.empty() || arc_.vertices.empty() || next_[to_] == from_) return;
  const auto& arcs = graph_.arcs[arc_.vertices.front()];
  const auto back =
      std::find_if(arcs.begin(), arcs.end(), [&](Graph::Arc arc) { return arc.to == next_[to_]; });
  if (back == arcs.end() || random_.below(4) == 0 || !switched_on("annealing by reversal")) return;
  arc_.vertices.push_back(to_);
  detour_.vertices.assign(arc_.vertices.rbegin(), arc_.vertices.rend());
  detour_.edges.insert(detour_.edges.end(), arc_.edges.rbegin(), arc_.edges.rend() - 1);
  detour_.edges.push_back(back->edge);
  arc_.edges.push_back(edge_out_[to_]);
  to_ = next_[to_];
}

Circumference Annealer::extent_after_swap() const {
  Circumference extent = extent_;
  for (const EdgeId edge : arc_.edges) extent = extent - graph_.edges[edge].extent;
  for (const EdgeId edge : detour_.edges) extent = extent + graph_.edges[edge].extent;
  return extent;
}

void Annealer::touch_terms_at(int element) {
  for (const int term : objective_.terms_at(element)) {
    if (std::exchange(touched_in_[term], move_) != move_) touched_.emplace_back(term, 0);
  }
}

/// The vertices of `on` have their keys already.
void Annealer::exchange_edge_keys(const Path& off, const Path& on) {
  if (!objective_.has_failed_edges()) return;
  const auto set = [&](EdgeId edge, unsigned key) {
    keys_[graph_.element_of(edge)] = key;
    touch_terms_at(graph_.element_of(edge));
  };
  for (const EdgeId edge : off.edges) set(edge, Term::absent);
  for (int i = 0; i < size_of(on.edges); ++i)
    set(on.edges[i], keys_[i == 0 ? from_ : on.vertices[i - 1]] + 1);
}

/// Puts a vertex on the cycle or takes it off. Returns the reward of its edges to the cycle.
double Annealer::set_key(VertexId vertex, unsigned key) {
  keys_[vertex] = key;
  touch_terms_at(vertex);
  double reward = 0;
  for (const auto [to, edge] : graph_.arcs[vertex]) reward += on_cycle(to) ? objective_.reward(edge) : 0;
  return reward;
}

/// Changes the keys alone, and returns the gain in profit.
double Annealer::try_swap() {
  const auto spacing = [&] {
    return (keys_[to_] - keys_[from_]) / static_cast<unsigned>(detour_.edges.size()) & ~1U;
  };
  if (spacing() == 0) spread_keys();
  touched_.clear();
  arc_keys_.clear();
  double gain = 0;
  for (const EdgeId edge : arc_.edges) gain += charge(edge);
  for (const EdgeId edge : detour_.edges) gain -= charge(edge);
  for (const VertexId vertex : arc_.vertices) {
    arc_keys_.push_back(keys_[vertex]);
    gain -= set_key(vertex, Term::absent);
  }
  unsigned key = keys_[from_];
  for (const VertexId vertex : detour_.vertices) gain += set_key(vertex, key += spacing());
  exchange_edge_keys(arc_, detour_);
  for (auto& [term, worth] : touched_) {
    worth = objective_.terms()[term].worth_at(keys_, scratch_);
    gain += worth - term_worth_[term];
  }
  return gain;
}

void Annealer::keep_swap() {
  for (const auto& [term, worth] : touched_) term_worth_[term] = worth;
  VertexId at = from_;
  for (int i = 0; i < size_of(detour_.edges); ++i) {
    next_[at] = i < size_of(detour_.vertices) ? detour_.vertices[i] : to_;
    edge_out_[at] = detour_.edges[i];
    previous_[next_[at]] = at;
    at = next_[at];
    note_junction(at);
  }
}

void Annealer::undo_swap() {
  for (const VertexId vertex : detour_.vertices) keys_[vertex] = Term::absent;
  for (int i = 0; i < size_of(arc_keys_); ++i) keys_[arc_.vertices[i]] = arc_keys_[i];
  exchange_edge_keys(detour_, arc_);
}

SimpleCycle Annealer::run(int moves_a_junction, double temperature) {
  moves_ = moves_a_junction * (size_of(junctions_) + tuning::junctions_to_gain);
  const int moves = moves_;
  const double cooling = std::pow(tuning::final_heat, 1.0 / moves);
  SimpleCycle best;  // empty while the current cycle is the best
  const bool limited = graph_.limit.is_limit();
  double above_best = 0;
  for (int i = 0; i < moves; ++i, temperature *= cooling) {
    ++move_;
    if (!draw_detour() || !find_short_arc()) continue;
    reverse_arc_if_possible();
    const Circumference extent = limited ? extent_after_swap() : extent_;
    if (!extent.fits(graph_.limit)) continue;
    const double gain = try_swap();
    constexpr double hopeless = -12;  // temperatures
    if (gain < 0 && (gain < hopeless * temperature || gain < temperature * std::log(random_.unit()))) {
      undo_swap();
      continue;
    }
    if (gain < 0 && best.vertices.empty()) best = cycle();
    keep_swap();
    extent_ = extent;
    above_best += gain;
    if (above_best > -1e-12) {
      above_best = 0;
      best.vertices.clear();
    }
  }
  return canonical(best.vertices.empty() ? cycle() : best);
}

}  // namespace pcycle
