#include "schemes/pcycle/pricer.hpp"

#include <cmath>

#include "base/work.hpp"
#include "cycles/annealer.hpp"

namespace pcycle {
namespace {

/// Valuing this many cycles takes no longer than a frontier search.
constexpr int most_cycles_held = 1500;
/// Under a limit on their size, which slows frontier searches down.
constexpr int most_short_cycles_held = 30'000;
constexpr int most_short_cycles_counted = 500'000;
/// A walk through this many takes some seconds.
constexpr double most_cycles_walked = 1e7;
/// The diagram then takes a second or two to build, and exact frontier searches are about to outgrow memory.
constexpr double most_diagram_arcs = 8e5;
constexpr int widest_frontier = Diagram::slots - 3;

/// A frontier search finds the best cycles and annealing finds varied ones; the master needs both.
constexpr double sweep_share = 0.45;
/// On a small diagram most of a frontier search's time goes into its automata, so width comes nearly free.
constexpr double small_diagram_arcs = 2e5;
constexpr int usual_width = 16;
constexpr int narrow_width = 2;
constexpr int thorough_width = 64;

// Many short runs give the master more than a few long ones.
constexpr int quick_runs = 12;
constexpr int usual_runs = 32;
constexpr int moves_a_vertex = 10;
// Most runs are cool, and polish their start. A few are hot, to get past edges with very high prices.
constexpr double coolest = 0.1;
constexpr double doublings_to_hottest = 5;

}  // namespace

Pricer::Pricer(SearchState& state, Pool& pool) : state_(state), pool_(pool), random_(state.settings().seed) {}

void Pricer::prepare_proofs() {
  const Block& block = state_.block();
  // With more independent cycles than this, a block nearly always has too many cycles, but for a limit.
  constexpr int most_independent_cycles = 30;
  const bool limited = block.limit.is_limit();
  if (limited || block.edge_count() - block.vertex_count() < most_independent_cycles) {
    const int most_held = limited ? most_short_cycles_held : most_cycles_held;
    int count = 0;
    const bool counted = for_each_cycle(block, state_.deadline(), [&](const SimpleCycle& cycle) {
      if (++count <= most_held) all_cycles_.push_back(canonical(cycle));
      return count <= (limited ? most_short_cycles_counted : most_held);
    });
    if (limited) state_.charge(work::listed_vertex * count * block.vertex_count());
    if (counted) cycle_count_ = count;
    holds_all_cycles_ = counted && count <= most_held;
    if (holds_all_cycles_) return;
  }
  all_cycles_.clear();
  const VertexOrder order = find_vertex_order(block, widest_frontier, state_.deadline());
  if (order.vertices.empty()) return;
  diagram_ = build_diagram(block, order, most_diagram_arcs, state_.deadline());
  if (!diagram_) return;
  state_.charge(work::diagram_arc * diagram_->arc_count);
  cycle_count_ = std::min(cycle_count_, diagram_->cycle_count);
}

bool Pricer::can_list() const { return cycle_count_ <= most_cycles_walked; }

double Pricer::listing_work() const {
  return holds_all_cycles() || !can_list()
             ? 0
             : work::listed_vertex * cycle_count_ * state_.block().vertex_count();
}

/// Puts cycles in the pool. An `excess` must hold over all cycles.
Pricer::Found Pricer::adopt(const CycleObjective& valuation, const std::vector<SimpleCycle>& cycles,
                            std::optional<double> excess, double markup) {
  Found found;
  double ratio = 1;
  CycleObjective::Scratch scratch;
  for (const SimpleCycle& cycle : cycles) {
    const double cost = found.candidates.emplace_back(pool_.add(cycle))->cost;
    if (cost > 0) ratio = std::max(ratio, valuation.worth(cycle, scratch) / cost);
  }
  found.estimate = valuation.total() / ratio;
  found.trusted = excess.has_value();
  found.excess = excess.value_or(found.excess);
  // With branching duals, the excess is that of one branch of the integer search.
  if (excess && !valuation.is_branch()) state_.raise_bound(valuation.total(), markup, *excess);
  return found;
}

Pricer::Found Pricer::search_frontier(const CycleObjective& valuation, const FrontierOptions& options) {
  const FrontierResult result =
      sweep(diagram_.value(), valuation, options, state_.settings().workers, state_.deadline());
  state_.charge(result.work);
  sweep_work_ += result.work;
  Found found = adopt(valuation, result.cycles, result.excess, options.markup);
  found.trusted = found.trusted || !result.cycles.empty();
  return found;
}

Pricer::Found Pricer::scan_all(const CycleObjective& valuation) {
  const Scan scan = scan_cycles(valuation, all_cycles_, state_.settings().workers);
  state_.charge(scan.work);
  if (!valuation.is_branch()) state_.raise_bound(valuation.total(), scan.ratio, scan.excess_if_free);
  return adopt(valuation, scan.cycles, scan.excess);
}

std::optional<Pricer::Found> Pricer::walk_all(const CycleObjective& valuation) {
  constexpr int cycles_wanted = 32;
  const auto listing = list_cycles(valuation, 0, cycles_wanted, state_.deadline());
  if (!listing) return std::nullopt;
  state_.charge(listing->work);
  return adopt(valuation, listing->cycles, listing->cycles.empty() ? 0 : -listing->reduced_costs.front());
}

std::vector<SimpleCycle> Pricer::anneal(const CycleObjective& valuation,
                                        const std::vector<const SimpleCycle*>& starts) {
  const int moves = moves_a_vertex * state_.block().vertex_count();
  std::vector<SimpleCycle> found(starts.size());
  const std::uint64_t seed = random_.next();
  state_.settings().workers.run(size_of(starts), [&](int run) {
    Random random(Random::scramble(seed + run));
    const double temperature = coolest * std::exp2(doublings_to_hottest * std::pow(random.unit(), 1.5));
    found[run] = Annealer(valuation, *starts[run], random.next()).run(moves, temperature);
  });
  state_.charge(work::annealing_move * moves * size_of(starts));
  return found;
}

Pricer::Found Pricer::search(const CycleObjective& valuation, const Fractional& starts, Level level) {
  if (holds_all_cycles() && (level != Level::quick || cycle_count_ <= most_cycles_held))
    return scan_all(valuation);
  Found found{.candidates = {}, .estimate = valuation.total()};
  if (diagram_ && level == Level::thorough) {
    found = search_frontier(valuation, {.width = thorough_width});
  } else if (diagram_ && level == Level::usual && sweep_work_ <= sweep_share * state_.work()) {
    found = search_frontier(valuation,
                            {.width = diagram_->arc_count < small_diagram_arcs ? usual_width : narrow_width});
  }

  if (starts.cycles.empty() && state_.solution().cycles.empty()) return found;
  const auto any_of = [&](const auto& items) { return &items[random_.below(size_of(items))]; };
  std::vector<const SimpleCycle*> from(level == Level::quick ? quick_runs : usual_runs);
  for (int run = 0; run < size_of(from); ++run) {
    if (!found.candidates.empty() && run % 3 == 0) {
      from[run] = &(*any_of(found.candidates))->cycle;
    } else {
      from[run] = &(starts.cycles.empty() ? any_of(state_.solution().cycles)->candidate
                                          : any_of(starts.cycles)->candidate)
                       ->cycle;
    }
  }
  const Found annealed = adopt(valuation, anneal(valuation, from));
  found.candidates.insert(found.candidates.end(), annealed.candidates.begin(), annealed.candidates.end());
  found.estimate = std::min(found.estimate, annealed.estimate);
  return found;
}

std::optional<Pricer::Found> Pricer::prove(const CycleObjective& valuation, double markup,
                                           double work_limit) {
  if (holds_all_cycles()) return scan_all(valuation);
  if (!diagram_) return can_list() ? walk_all(valuation) : std::nullopt;
  if (can_list()) work_limit = std::min(work_limit, 2 * listing_work());
  Found found = search_frontier(valuation, {.markup = markup, .work_limit = work_limit});
  if (found.is_exact()) return found;
  // A hub of very high degree defeats the frontier search even where cycles are few.
  return can_list() ? walk_all(valuation) : std::nullopt;
}

std::optional<Pricer::Found> Pricer::prove_below(const CycleObjective& valuation, double cost,
                                                 double work_limit) {
  const int count = shortlist_ ? shortlist_->count_below(cost) : 0;
  if (!shortlist_ || shortlist_->least_cost_beyond(count) < cost) return prove(valuation, 1, work_limit);
  const Scan scan = scan_cycles(valuation, shortlist_->cycles().first(count), state_.settings().workers);
  state_.charge(scan.work);
  Found found = adopt(valuation, scan.cycles);
  found.excess = scan.excess;
  found.valid_below = shortlist_->least_cost_beyond(count);
  return found;
}

}  // namespace pcycle
