#include "cycles/frontier/search.hpp"

#include <atomic>
#include <deque>
#include <memory>
#include <utility>

#include "base/work.hpp"
#include "cycles/frontier/layer_edges.hpp"
#include "cycles/frontier/term_automaton.hpp"
#include "cycles/listing.hpp"

namespace pcycle {
namespace {

constexpr std::size_t closings_kept = 64;
constexpr double most_bytes = 8e8;
/// Large enough to hide the cost of a task, small enough to keep all threads busy to a layer's end.
constexpr std::size_t candidates_a_task = 256;

/// A higher limit on hops is more than a label can count, and is left out.
constexpr double most_hops_counted = 4000;

struct Label {
  double profit;
  std::uint16_t present;  ///< a bit for each slot whose vertex is on the cycle and still has rewards to give
  std::uint16_t gaps : 4;
  std::uint16_t hops : 12;  ///< 0 without a limit on them
  std::uint32_t length;     ///< as `LayerEdges` counts it
};

/// How a label came about.
struct Origin {
  std::uint32_t arc;
  std::uint32_t label;  ///< in the layer before
};

/// Labels side by side with their origins and their states, one for each open term.
struct Labels {
  std::vector<Label> labels;
  std::vector<Origin> origins;
  std::vector<std::uint32_t> states;
  std::vector<std::uint32_t> first;  ///< the labels of diagram state `s` are `first[s]` to `first[s + 1]`
};

class FrontierSearch {
 public:
  FrontierSearch(const Diagram& diagram, const CycleObjective& objective, const FrontierOptions& options,
                 const Workers& workers, const Deadline& deadline)
      : diagram_(diagram),
        objective_(objective),
        graph_(objective.graph()),
        options_(options),
        workers_(workers),
        deadline_(deadline),
        opening_(diagram.layers.size()) {
    for (const Term& term : objective.terms()) {
      auto automaton = std::make_unique<TermAutomaton>(term, graph_, diagram);
      opening_[automaton->first_layer()].push_back(std::move(automaton));
    }
    before_ = {{{objective.constant(), 0, 0, 0, 0}}, {}, {}, {0, 1}};
  }

  FrontierResult run() {
    for (int layer = 0; layer < size_of(diagram_.layers); ++layer) {
      if (!enter(layer) || !prepare_automata(layer)) return result_;
      if (!deadline_.passed()) extend_labels(layer);
      if (deadline_.passed() || result_.work > options_.work_limit) return result_;
    }
    double excess = closings_.empty() ? -std::numeric_limits<double>::infinity() : closings_.front().profit;
    for (std::size_t i = 0; tracing_ && i < closings_.size(); ++i)
      result_.cycles.push_back(trace(closings_[i]));
    excess = std::max(excess, price_edge_pairs(objective_, options_.markup, result_.cycles));
    std::erase_if(result_.cycles, [&](const SimpleCycle& cycle) { return !is_allowed(graph_, cycle); });
    if (!overflowed_) result_.excess = excess;
    return result_;
  }

 private:
  struct Open {
    std::unique_ptr<TermAutomaton> automaton;
    int column = -1;  ///< among the states of the labels before; -1 if it opens in this layer
  };
  struct Passed {
    const Diagram::Layer* layer;
    std::array<int, LayerEdges::most_sides> edges;
  };
  struct ClosedCycle {
    double profit;
    int layer;
    Origin origin;
  };
  struct Ranked {
    double rank;
    std::uint32_t candidate;
  };
  /// One task's results and working space.
  struct Batch {
    Labels kept;
    Labels candidates;
    std::vector<Ranked> ranking;
    std::size_t comparisons = 0;
  };

  bool enter(int layer) {
    const auto edges = LayerEdges::of(diagram_, layer, objective_, options_.markup);
    if (!edges) return false;
    edges_ = *edges;
    layer_ = &diagram_.layers[layer];
    if (edges_.sides > Diagram::slots) layer_ = &wider_layers_.emplace_back(edges_.with_all_sides(*layer_));
    passed_.push_back({layer_, edges_.edge});
    return true;
  }

  [[nodiscard]] std::uint32_t state_before(const Open& open, std::uint32_t label) const {
    return open.column < 0 ? before_.labels[label].gaps
                           : before_.states[label * columns_before_ + open.column];
  }

  /// Works out every move that this layer's labels will make. Returns false if memory would not hold them.
  bool prepare_automata(int layer) {
    std::vector<Open> finished(std::make_move_iterator(open_.begin() + static_cast<std::ptrdiff_t>(columns_)),
                               std::make_move_iterator(open_.end()));
    open_.resize(columns_before_ = columns_);
    for (int i = 0; i < size_of(open_); ++i) open_[i].column = i;
    for (auto& automaton : opening_[layer]) open_.push_back({std::move(automaton), -1});
    const auto stays_open = [&](const Open& open) { return open.automaton->last_layer() > layer; };
    columns_ = std::stable_partition(open_.begin(), open_.end(), stays_open) - open_.begin();

    double bytes = 5.0 * size_of(before_.labels) * (sizeof(Label) + 4.0 * size_of(open_));
    for (const Open& open : open_) bytes += open.automaton->table_size(layer) * sizeof(TermAutomaton::Move);
    if (bytes > most_bytes) return false;

    const auto prepare = [&](int i) {
      if (i >= size_of(open_))
        return finished[i - open_.size()].automaton.reset();  // slow enough to share out
      TermAutomaton& automaton = *open_[i].automaton;
      automaton.begin(layer, edges_.edge);
      for (std::size_t at = 0; at < layer_->arcs.size(); ++at) {
        if (at % 1024 == 1023 && deadline_.passed()) return;
        const Diagram::Arc arc = layer_->arcs[at];
        for (auto label = before_.first[arc.from]; label < before_.first[arc.from + 1]; ++label) {
          automaton.prepare(state_before(open_[i], label), arc);
        }
      }
      automaton.end(workers_);
    };
    workers_.run(size_of(open_) + size_of(finished), prepare);
    for (std::size_t i = columns_; i < open_.size(); ++i)
      result_.work += open_[i].automaton->work() * work::future;
    return true;
  }

  /// Appends the labels that follow along one arc.
  void follow(std::uint32_t at, Labels& out) const {
    const Diagram::Arc arc = layer_->arcs[at];
    const Splice splice = layer_->splices[arc.splice];
    const double charges =
        (arc.left != 0 ? edges_.charge[arc.left] : 0) + (arc.right != 0 ? edges_.charge[arc.right] : 0);
    const int hops = most_hops_ < most_hops_counted
                         ? static_cast<int>(arc.left != 0) + static_cast<int>(arc.right != 0)
                         : 0;
    const std::uint32_t length = edges_.length[arc.left] + edges_.length[arc.right];
    for (auto from = before_.first[arc.from]; from < before_.first[arc.from + 1]; ++from) {
      Label label = before_.labels[from];
      if (splice.on_cycle()) {
        label.profit += edges_.reward(label.present) - charges;
        label.present |= 1U << layer_->slot;
        label.gaps += 1 - static_cast<int>(splice.joins_left) - static_cast<int>(splice.joins_right);
        label.hops += hops;
        label.length += length;
        if (label.hops + label.gaps > most_hops_ || label.length > LayerEdges::full_length) continue;
      }
      label.present &= edges_.still_rewarding;
      for (std::size_t i = 0; i < open_.size(); ++i) {
        const TermAutomaton::Move& move = open_[i].automaton->move(state_before(open_[i], from), arc);
        label.profit += move.gain;
        if (i < columns_) out.states.push_back(move.to);
      }
      out.labels.push_back(label);
      out.origins.push_back({at, from});
    }
  }

  /// Whether a kept label does at least as well as a candidate in every future.
  [[nodiscard]] bool dominates(const Batch& batch, std::size_t kept, std::uint32_t candidate) const {
    const Label& ahead = batch.kept.labels[kept];
    const Label& behind = batch.candidates.labels[candidate];
    if (ahead.hops > behind.hops || ahead.length > behind.length) return false;
    double margin = ahead.profit - behind.profit - edges_.to_come(behind.present & ~ahead.present);
    const std::uint32_t* const its = batch.kept.states.data() + kept * columns_;
    const std::uint32_t* const other = batch.candidates.states.data() + candidate * columns_;
    for (std::size_t i = 0; i < columns_ && margin >= 0; ++i)
      margin -= open_[i].automaton->lead(other[i], its[i]);
    return margin >= 0;
  }

  /// Keeps the undominated candidates of one state, the most promising first.
  void select(Batch& batch) {
    const Labels& candidates = batch.candidates;
    batch.ranking.clear();
    for (std::uint32_t i = 0; i < candidates.labels.size(); ++i) {
      constexpr double likely_on_cycle = 0.8;
      double rank =
          candidates.labels[i].profit + likely_on_cycle * edges_.to_come(candidates.labels[i].present);
      for (std::size_t t = 0; t < columns_; ++t)
        rank += open_[t].automaton->promise(candidates.states[i * columns_ + t]);
      batch.ranking.push_back({rank, i});
    }
    std::sort(batch.ranking.begin(), batch.ranking.end(), [](Ranked a, Ranked b) {
      return a.rank != b.rank ? a.rank > b.rank : a.candidate < b.candidate;
    });

    Labels& kept = batch.kept;
    const std::size_t first = kept.labels.size();
    for (const auto [rank, candidate] : batch.ranking) {
      const bool full = kept.labels.size() - first == static_cast<std::size_t>(options_.width);
      if (full && overflowed_.load(std::memory_order_relaxed)) break;
      if (candidate % candidates_a_task == candidates_a_task - 1 && deadline_.passed()) break;
      std::size_t other = first;
      while (other < kept.labels.size() && !dominates(batch, other, candidate)) ++other;
      batch.comparisons += full ? 0 : other - first;
      if (other < kept.labels.size()) continue;
      if (full) {
        overflowed_.store(true, std::memory_order_relaxed);
        break;
      }
      kept.labels.push_back(candidates.labels[candidate]);
      kept.origins.push_back(candidates.origins[candidate]);
      const auto states = candidates.states.begin() + static_cast<std::ptrdiff_t>(candidate * columns_);
      kept.states.insert(kept.states.end(), states, states + static_cast<std::ptrdiff_t>(columns_));
    }
    kept.first.push_back(static_cast<std::uint32_t>(kept.labels.size()));
  }

  /// Splits the layer's states into runs of about equal work.
  std::vector<int> task_starts() {
    std::vector<int> starts{0};
    std::size_t load = 0;
    for (int state = 0; state < layer_->states(); ++state) {
      for (auto at = layer_->first_arc[state]; at < layer_->first_arc[state + 1]; ++at) {
        load += before_.first[layer_->arcs[at].from + 1] - before_.first[layer_->arcs[at].from];
      }
      if (load < candidates_a_task && state + 1 < layer_->states()) continue;
      starts.push_back(state + 1);
      result_.work += work::label * static_cast<double>(std::exchange(load, 0));
    }
    return starts;
  }

  void extend_labels(int layer) {
    const std::vector<int> starts = task_starts();
    std::vector<Labels> parts(starts.size() - 1);
    std::atomic<std::size_t> comparisons = 0;
    workers_.run(size_of(parts) + 1, [&](int task) {
      if (task == size_of(parts)) return close_cycles(layer);
      if (deadline_.passed()) return;
      Batch batch;
      for (int state = starts[task]; state < starts[task + 1]; ++state) {
        batch.candidates.labels.clear();
        batch.candidates.origins.clear();
        batch.candidates.states.clear();
        for (auto at = layer_->first_arc[state]; at < layer_->first_arc[state + 1]; ++at)
          follow(at, batch.candidates);
        select(batch);
      }
      parts[task] = std::move(batch.kept);
      comparisons += batch.comparisons;
    });
    result_.work += work::comparison * static_cast<double>(comparisons);
    if (!deadline_.passed()) gather(parts, starts);
  }

  /// Makes the tasks' labels those of the layer before the next.
  void gather(std::vector<Labels>& parts, const std::vector<int>& starts) {
    std::vector<std::uint32_t> offsets{0};
    for (const Labels& part : parts) offsets.push_back(offsets.back() + size_of(part.labels));
    before_.labels.resize(offsets.back());
    before_.states.resize(offsets.back() * columns_);
    before_.first.resize(layer_->states() + 1);
    auto& origins = origins_.emplace_back(offsets.back());
    constexpr int parts_a_task = 8;
    workers_.run_in_batches(size_of(parts), parts_a_task, [&](int task) {
      const Labels part = std::move(parts[task]);
      const std::uint32_t offset = offsets[task];
      for (int i = 0; i < size_of(part.first); ++i)
        before_.first[starts[task] + i + 1] = offset + part.first[i];
      std::copy(part.labels.begin(), part.labels.end(), before_.labels.data() + offset);
      std::copy(part.states.begin(), part.states.end(), before_.states.data() + offset * columns_);
      std::copy(part.origins.begin(), part.origins.end(), origins.data() + offset);
    });
    origin_count_ += size_of(origins);
    tracing_ = origin_count_ * sizeof(Origin) <= most_bytes / 2;
    if (!tracing_) origins_.clear();
  }

  void close_cycles(int layer) {
    Labels closed;
    for (auto at = layer_->first_arc.back(); at < layer_->arcs.size(); ++at) follow(at, closed);
    if (closed.labels.empty()) return;
    // Cycles that close in one layer are much alike, so each layer gives only its best.
    const auto best = std::max_element(closed.labels.begin(), closed.labels.end(),
                                       [](const auto& a, const auto& b) { return a.profit < b.profit; });
    closings_.push_back({best->profit, layer, closed.origins[best - closed.labels.begin()]});
    std::stable_sort(closings_.begin(), closings_.end(),
                     [](const ClosedCycle& a, const ClosedCycle& b) { return a.profit > b.profit; });
    closings_.resize(std::min(closings_.size(), closings_kept));
  }

  [[nodiscard]] SimpleCycle trace(const ClosedCycle& closed) const {
    std::vector<int> edges;
    Origin origin = closed.origin;
    for (int layer = closed.layer; layer >= 0; --layer) {
      const Diagram::Arc arc = passed_[layer].layer->arcs[origin.arc];
      for (const int side : {arc.left, arc.right}) {
        if (side != 0) edges.push_back(passed_[layer].edges.at(side));
      }
      if (layer > 0) origin = origins_[layer - 1][origin.label];
    }
    return cycle_of_edges(graph_, edges);
  }

  const Diagram& diagram_;
  const CycleObjective& objective_;
  const Graph& graph_;
  const FrontierOptions options_;
  const Workers& workers_;
  const Deadline& deadline_;
  const int most_hops_ = static_cast<int>(std::min(graph_.limit.hops, most_hops_counted));

  const Diagram::Layer* layer_ = nullptr;
  LayerEdges edges_;
  std::vector<std::vector<std::unique_ptr<TermAutomaton>>> opening_;  ///< in each layer
  std::vector<Open> open_;  ///< the first `columns_` stay open after this layer
  std::size_t columns_ = 0;
  std::size_t columns_before_ = 0;
  Labels before_;

  std::deque<Diagram::Layer> wider_layers_;
  std::vector<Passed> passed_;
  std::vector<std::vector<Origin>> origins_;
  double origin_count_ = 0;
  bool tracing_ = true;
  std::vector<ClosedCycle> closings_;
  std::atomic<bool> overflowed_{false};
  FrontierResult result_;
};

}  // namespace

FrontierResult search_frontier(const Diagram& diagram, const CycleObjective& objective,
                               const FrontierOptions& options, const Workers& workers,
                               const Deadline& deadline) {
  for (const Term& term : objective.terms()) {
    if (size_of(term.ends()) + size_of(term.obstacles()) > TermAutomaton::most_members) return {};
  }
  return FrontierSearch(diagram, objective, options, workers, deadline).run();
}

}  // namespace pcycle
