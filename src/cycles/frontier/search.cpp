#include "cycles/frontier/search.hpp"

#include <atomic>
#include <cmath>
#include <deque>
#include <memory>
#include <numeric>
#include <utility>

#include "base/ablation.hpp"
#include "base/work.hpp"
#include "cycles/frontier/closings.hpp"
#include "cycles/frontier/sieve.hpp"
#include "cycles/listing.hpp"
#include "cycles/tuning.hpp"

namespace pcycle {
namespace {

/// Large enough to hide the cost of a task, small enough to keep all threads busy to a layer's end.
constexpr std::size_t candidates_a_task = 256;

/// A higher limit on hops is more than a label can count, and is left out.
constexpr double most_hops_counted = 4000;

/// Sums that differ only by rounding count as equal.
constexpr double least_credit = 1e-12;
/// Working out the futures of several terms at once keeps the threads busy.
constexpr int futures_at_once = 8;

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
        sieves_(workers.threads()),
        candidates_(workers.threads()) {
    for (int term = 0; term < size_of(objective.terms()); ++term)
      waiting_.push_back({term, std::make_unique<TermAutomaton>(objective.terms()[term], graph_, diagram)});
    std::stable_sort(waiting_.begin(), waiting_.end(), [](const Open& a, const Open& b) {
      return a.automaton->first_layer() < b.automaton->first_layer();
    });
    before_ = {{{objective.constant(), objective.constant(), 0, 0, 0, 0}}, {}, {}, {0, 1}};
  }

  FrontierResult run() {
    for (int layer = 0; layer < size_of(diagram_.layers); ++layer) {
      if (!enter(layer) || !prepare_automata(layer)) return result_;
      if (is_crowded() && switched_on("futures")) work_out_futures();
      const double work_before = result_.work;
      if (!deadline_.passed()) extend_labels(layer);
      arcs_passed_ += size_of(diagram_.layers[layer].arcs);
      result_.full_work = result_.work * diagram_.arc_count / arcs_passed_;
      if (deadline_.passed() || is_hopeless()) return result_;
      adjust_credit(result_.work - work_before, size_of(diagram_.layers[layer].arcs));
    }
    result_.cycles = closings_.best_cycles(graph_);
    const double of_pairs = price_edge_pairs(objective_, options_.markup, result_.cycles);
    std::erase_if(result_.cycles, [&](const SimpleCycle& cycle) { return !is_allowed(graph_, cycle); });
    if (overflowed_) return result_;
    result_.excess = std::max(of_pairs, closings_.excess());
    if (of_pairs <= 0) result_.ratio = closings_.ratio();
    return result_;
  }

 private:
  struct Open {
    int term = 0;
    std::unique_ptr<TermAutomaton> automaton;
    std::unique_ptr<Futures> futures{};
    int column = -1;  ///< among the states of the labels before; -1 if it opens in this layer
  };

  bool enter(int layer) {
    const auto edges = LayerEdges::of(diagram_, layer, objective_, options_.markup);
    if (!edges) return false;
    edges_ = *edges;
    layer_ = &diagram_.layers[layer];
    if (edges_.sides > Diagram::slots) layer_ = &wider_layers_.emplace_back(edges_.with_all_sides(*layer_));
    return true;
  }

  [[nodiscard]] std::uint32_t state_before(const Open& open, std::uint32_t label) const {
    return open.column < 0 ? before_.labels[label].holes
                           : before_.states[label * columns_before_ + open.column];
  }

  /// Works out every move that this layer's labels will make. Returns false if memory would not hold them.
  bool prepare_automata(int layer) {
    std::vector<Open> finished(std::make_move_iterator(open_.begin() + static_cast<std::ptrdiff_t>(columns_)),
                               std::make_move_iterator(open_.end()));
    open_.resize(columns_before_ = columns_);
    for (int i = 0; i < size_of(open_); ++i) open_[i].column = i;
    for (; !waiting_.empty() && waiting_.front().automaton->first_layer() == layer; waiting_.pop_front())
      open_.push_back(std::move(waiting_.front()));
    const auto stays_open = [&](const Open& open) { return open.automaton->last_layer() > layer; };
    columns_ = std::stable_partition(open_.begin(), open_.end(), stays_open) - open_.begin();

    double bytes = bytes_of_labels();
    for (const Open& open : open_) bytes += open.automaton->table_size(layer) * sizeof(TermAutomaton::Move);
    if (bytes + bytes_of_futures() > tuning::most_bytes) return false;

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
      result_.work += open_[i].automaton->work() * work::move / 2;
    return true;
  }

  /// While a layer's labels are made from those before.
  [[nodiscard]] double bytes_of_labels() const {
    return 4.0 * size_of(before_.labels) * (sizeof(Label) + 4.0 * size_of(open_));
  }

  [[nodiscard]] double bytes_of_futures() const {
    const auto add = [](double sum, const Open& open) {
      return sum + (open.futures ? open.futures->bytes() : 0);
    };
    return std::accumulate(open_.begin(), open_.end(),
                           std::accumulate(waiting_.begin(), waiting_.end(), 0.0, add), add);
  }

  /// For the terms that stay open, and some that will open next.
  void work_out_futures() {
    std::vector<Open*> lacking;
    const auto consider = [&](Open& open) {
      const std::vector<int>& obstacles = objective_.terms()[open.term].obstacles();
      if (!open.futures && obstacles.size() == 1 && obstacles.front() < graph_.vertex_count())
        lacking.push_back(&open);
    };
    for (Open& open : std::span(open_).first(columns_)) consider(open);
    if (lacking.empty() || bytes_of_futures() > tuning::most_bytes / 2) return;
    for (std::size_t i = 0; i < waiting_.size() && size_of(lacking) < futures_at_once; ++i)
      consider(waiting_[i]);
    workers_.run(size_of(lacking), [&](int i) {
      lacking[i]->futures =
          std::make_unique<Futures>(objective_.terms()[lacking[i]->term], diagram_, deadline_);
    });
    for (const Open* open : lacking) result_.work += open->futures->work();
  }

  /// Without a limit on work, what there is time for at the pace so far.
  [[nodiscard]] double work_limit() const {
    if (std::isfinite(options_.work_limit)) return options_.work_limit;
    return result_.work * (deadline_.limit() - started_) / (deadline_.elapsed() - started_);
  }

  /// Raises the credit while the layers to come would take too long at the pace of the last, or memory is
  /// short, and else lowers it.
  void adjust_credit(double last_work, double last_arcs) {
    const double layers_to_come = std::min((diagram_.arc_count - arcs_passed_) / last_arcs,
                                           tuning::share_of_layers * size_of(diagram_.layers));
    const bool is_slow = last_work * layers_to_come > tuning::share_of_limit * (work_limit() - result_.work);
    const bool is_large = bytes_of_labels() > (tuning::most_bytes - bytes_of_futures()) / 2;
    const double most = is_crowded() && switched_on("relaxed proofs") ? options_.most_credit : 0;
    credit_ = std::clamp(is_slow || is_large ? credit_ * tuning::credit_step : credit_ / tuning::credit_step,
                         tuning::least_credit_share * most, most);
  }

  /// Whether the limit on work will be passed by far, even with all the credit. A search that is nearer than
  /// that to its end is cheaper to finish than to begin again.
  [[nodiscard]] bool is_hopeless() const {
    const bool has_all_credit = credit_ > 0 && credit_ == options_.most_credit;
    return result_.work > (has_all_credit ? tuning::share_spent * work_limit() : options_.work_limit) &&
           result_.full_work > tuning::far_beyond_limit * work_limit();
  }

  [[nodiscard]] bool is_crowded() const { return size_of(before_.labels) >= options_.crowd; }

  /// Appends the labels that follow along one arc.
  void follow(std::uint32_t at, Labels& out) const {
    const Diagram::Arc arc = layer_->arcs[at];
    const Splice splice = layer_->splices[arc.splice];
    const double charges = edges_.charge[arc.left] + edges_.charge[arc.right];
    const double high_charges = edges_.high_charge[arc.left] + edges_.high_charge[arc.right];
    const int hops = most_hops_ < most_hops_counted
                         ? static_cast<int>(arc.left != 0) + static_cast<int>(arc.right != 0)
                         : 0;
    const std::uint32_t length = edges_.length[arc.left] + edges_.length[arc.right];
    for (auto from = before_.first[arc.from]; from < before_.first[arc.from + 1]; ++from) {
      Label label = before_.labels[from];
      double gain = 0;
      if (splice.on_cycle()) {
        gain = edges_.reward(label.present);
        label.present |= 1U << layer_->slot;
        label.holes += 1 - static_cast<int>(splice.joins_left) - static_cast<int>(splice.joins_right);
        label.hops += hops;
        label.length += length;
        if (label.hops + label.holes > most_hops_ || label.length > LayerEdges::full_length) continue;
      }
      label.present &= edges_.still_rewarding;
      for (std::size_t i = 0; i < open_.size(); ++i) {
        const TermAutomaton::Move& move = open_[i].automaton->move(state_before(open_[i], from), arc);
        gain += move.gain;
        if (i < columns_) out.states.push_back(move.to);
      }
      label.profit += gain - charges;
      label.low_profit += gain - high_charges;
      out.labels.push_back(label);
      out.origins.push_back({at, from});
    }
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
      result_.work += work::move * static_cast<double>(std::exchange(load, 0));
    }
    return starts;
  }

  void extend_labels(int layer) {
    const std::vector<int> starts = task_starts();
    std::vector<Labels> parts(starts.size() - 1);
    std::vector<OpenTerm> terms;
    for (const Open& open : std::span(open_).first(columns_))
      terms.push_back({open.term, open.automaton.get(), open.futures.get()});
    const Sieve::Setting setting{
        layer, edges_, terms, options_.width, std::max(credit_, least_credit), overflowed_, deadline_};
    std::vector<double> works(parts.size());
    workers_.run_in_lanes(size_of(parts), [&](int task, int lane) {
      if (deadline_.passed()) return;
      Labels& candidates = candidates_[lane];
      Labels kept;
      for (int state = starts[task]; state < starts[task + 1]; ++state) {
        candidates.clear();
        for (auto at = layer_->first_arc[state]; at < layer_->first_arc[state + 1]; ++at)
          follow(at, candidates);
        if (!sieves_[lane].sift(setting, state, candidates, kept))
          overflowed_.store(true, std::memory_order_relaxed);
        kept.first.push_back(size_of(kept.labels));
      }
      parts[task] = std::move(kept);
      works[task] = sieves_[lane].take_work();
    });
    result_.work = std::accumulate(works.begin(), works.end(), result_.work);
    close_cycles();
    if (!deadline_.passed()) gather(parts, starts);
  }

  /// Makes the tasks' labels those of the layer before the next.
  void gather(std::vector<Labels>& parts, const std::vector<int>& starts) {
    std::vector<std::uint32_t> offsets{0};
    for (const Labels& part : parts) offsets.push_back(offsets.back() + size_of(part.labels));
    before_.labels.resize(offsets.back());
    before_.states.resize(offsets.back() * columns_);
    before_.first.resize(layer_->states() + 1);
    std::vector<Origin> origins(offsets.back());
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
    closings_.add_origins(std::move(origins));
  }

  void close_cycles() {
    Labels closed;
    for (auto at = layer_->first_arc.back(); at < layer_->arcs.size(); ++at) follow(at, closed);
    closings_.add_layer(*layer_, edges_, closed);
  }

  const Diagram& diagram_;
  const CycleObjective& objective_;
  const Graph& graph_;
  const FrontierOptions options_;
  const Workers& workers_;
  const Deadline& deadline_;
  const double started_ = deadline_.elapsed();
  const int most_hops_ = static_cast<int>(std::min(graph_.limit.hops, most_hops_counted));

  const Diagram::Layer* layer_ = nullptr;
  LayerEdges edges_;
  std::deque<Open> waiting_;  ///< in the order in which they open
  std::vector<Open> open_;    ///< the first `columns_` stay open after this layer
  std::size_t columns_ = 0;
  std::size_t columns_before_ = 0;
  Labels before_;
  std::vector<Sieve> sieves_;  ///< for each thread
  std::vector<Labels> candidates_;
  double credit_ = 0;
  double arcs_passed_ = 0;

  std::deque<Diagram::Layer> wider_layers_;
  Closings closings_{options_.markup};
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
