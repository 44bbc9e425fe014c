#include "schemes/pcycle/pricer.hpp"

#include <cmath>

#include "base/work.hpp"
#include "cycles/annealer.hpp"

namespace pcycle {
namespace {

/// Valuing this many rings takes no longer than a sweep.
constexpr int most_rings_held = 1500;
/// Under a limit on their size, which slows sweeps down.
constexpr int most_short_rings_held = 30'000;
constexpr int most_short_rings_counted = 500'000;
/// A walk through this many takes some seconds.
constexpr double most_rings_walked = 1e7;
/// The diagram then takes a second or two to build, and exact sweeps are about to outgrow memory.
constexpr double most_diagram_arcs = 8e5;
constexpr int widest_frontier = Diagram::slots - 3;

/// A sweep finds the best rings and annealing finds varied ones; the master needs both.
constexpr double sweep_share = 0.45;
/// On a small diagram most of a sweep's time goes into its trackers, so width comes nearly free.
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

Pricer::Pricer(Standing& standing, Pool& pool)
    : standing_(standing), pool_(pool), random_(standing.setting().seed) {}

void Pricer::prepare_sweeps() {
  const Block& block = standing_.block();
  // With more independent cycles than this, a block nearly always has too many rings, but for a limit.
  constexpr int most_independent_cycles = 30;
  const bool limited = block.limit.is_limit();
  if (limited || block.edge_count() - block.vertex_count() < most_independent_cycles) {
    const int most_held = limited ? most_short_rings_held : most_rings_held;
    int count = 0;
    const bool counted = for_each_ring(block, standing_.deadline(), [&](const Ring& ring) {
      if (++count <= most_held) all_rings_.push_back(canonical(ring));
      return count <= (limited ? most_short_rings_counted : most_held);
    });
    if (limited) standing_.charge(work::listed_vertex * count * block.vertex_count());
    if (counted) ring_count_ = count;
    holds_all_rings_ = counted && count <= most_held;
    if (holds_all_rings_) return;
  }
  all_rings_.clear();
  const SweepOrder order = find_sweep_order(block, widest_frontier, standing_.deadline());
  if (order.vertices.empty()) return;
  diagram_ = build_diagram(block, order, most_diagram_arcs, standing_.deadline());
  if (!diagram_) return;
  standing_.charge(work::diagram_arc * diagram_->arc_count);
  ring_count_ = std::min(ring_count_, diagram_->ring_count);
}

bool Pricer::can_list() const { return ring_count_ <= most_rings_walked; }

double Pricer::listing_work() const {
  return holds_all_rings() || !can_list()
             ? 0
             : work::listed_vertex * ring_count_ * standing_.block().vertex_count();
}

/// Puts rings in the pool. An `excess` must hold over all rings.
Pricer::Found Pricer::adopt(const Valuation& valuation, const std::vector<Ring>& rings,
                            std::optional<double> excess, double markup) {
  Found found;
  double ratio = 1;
  Valuation::Scratch scratch;
  for (const Ring& ring : rings) {
    const double cost = found.candidates.emplace_back(pool_.add(ring))->cost;
    if (cost > 0) ratio = std::max(ratio, valuation.worth(ring, scratch) / cost);
  }
  found.estimate = valuation.total() / ratio;
  found.swept = excess.has_value();
  found.excess = excess.value_or(found.excess);
  // With premiums, the excess is that of one branch of the integer search.
  if (excess && !valuation.has_premiums()) standing_.raise_bound(valuation.total(), markup, *excess);
  return found;
}

Pricer::Found Pricer::run_sweep(const Valuation& valuation, const SweepOptions& options) {
  const SweepResult result =
      sweep(diagram_.value(), valuation, options, standing_.setting().workers, standing_.deadline());
  standing_.charge(result.work);
  sweep_work_ += result.work;
  Found found = adopt(valuation, result.rings, result.excess, options.markup);
  found.swept = found.swept || !result.rings.empty();
  return found;
}

Pricer::Found Pricer::scan_all(const Valuation& valuation) {
  const Scan scan = scan_rings(valuation, all_rings_, standing_.setting().workers);
  standing_.charge(scan.work);
  if (!valuation.has_premiums()) standing_.raise_bound(valuation.total(), scan.ratio, scan.excess_if_free);
  return adopt(valuation, scan.rings, scan.excess);
}

std::optional<Pricer::Found> Pricer::walk_all(const Valuation& valuation) {
  constexpr int rings_wanted = 32;
  const auto listing = list_rings(valuation, 0, rings_wanted, standing_.deadline());
  if (!listing) return std::nullopt;
  standing_.charge(listing->work);
  return adopt(valuation, listing->rings, listing->rings.empty() ? 0 : -listing->reduced_costs.front());
}

std::vector<Ring> Pricer::anneal(const Valuation& valuation, const std::vector<const Ring*>& starts) {
  const int moves = moves_a_vertex * standing_.block().vertex_count();
  std::vector<Ring> found(starts.size());
  const std::uint64_t seed = random_.next();
  standing_.setting().workers.run(size_of(starts), [&](int run) {
    Random random(Random::scramble(seed + run));
    const double temperature = coolest * std::exp2(doublings_to_hottest * std::pow(random.unit(), 1.5));
    found[run] = Annealer(valuation, *starts[run], random.next()).run(moves, temperature);
  });
  standing_.charge(work::annealing_move * moves * size_of(starts));
  return found;
}

Pricer::Found Pricer::search(const Valuation& valuation, const Mix& starts, Level level) {
  if (holds_all_rings() && (level != Level::quick || ring_count_ <= most_rings_held))
    return scan_all(valuation);
  Found found{.candidates = {}, .estimate = valuation.total()};
  if (diagram_ && level == Level::thorough) {
    found = run_sweep(valuation, {.width = thorough_width});
  } else if (diagram_ && level == Level::usual && sweep_work_ <= sweep_share * standing_.work()) {
    found = run_sweep(valuation,
                      {.width = diagram_->arc_count < small_diagram_arcs ? usual_width : narrow_width});
  }

  if (starts.rings.empty() && standing_.plan().rings.empty()) return found;
  const auto any_of = [&](const auto& items) { return &items[random_.below(size_of(items))]; };
  std::vector<const Ring*> from(level == Level::quick ? quick_runs : usual_runs);
  for (int run = 0; run < size_of(from); ++run) {
    if (!found.candidates.empty() && run % 3 == 0) {
      from[run] = &(*any_of(found.candidates))->ring;
    } else {
      from[run] = &(starts.rings.empty() ? any_of(standing_.plan().rings)->candidate
                                         : any_of(starts.rings)->candidate)
                       ->ring;
    }
  }
  const Found annealed = adopt(valuation, anneal(valuation, from));
  found.candidates.insert(found.candidates.end(), annealed.candidates.begin(), annealed.candidates.end());
  found.estimate = std::min(found.estimate, annealed.estimate);
  return found;
}

std::optional<Pricer::Found> Pricer::prove(const Valuation& valuation, double markup, double work_limit) {
  if (holds_all_rings()) return scan_all(valuation);
  if (!diagram_) return can_list() ? walk_all(valuation) : std::nullopt;
  if (can_list()) work_limit = std::min(work_limit, 2 * listing_work());
  Found found = run_sweep(valuation, {.markup = markup, .work_limit = work_limit});
  if (found.is_exact()) return found;
  // A hub of very high degree defeats the sweep even where rings are few.
  return can_list() ? walk_all(valuation) : std::nullopt;
}

std::optional<Pricer::Found> Pricer::prove_below(const Valuation& valuation, double cost, double work_limit) {
  const int count = shortlist_ ? shortlist_->count_below(cost) : 0;
  if (!shortlist_ || shortlist_->least_cost_beyond(count) < cost) return prove(valuation, 1, work_limit);
  const Scan scan = scan_rings(valuation, shortlist_->rings().first(count), standing_.setting().workers);
  standing_.charge(scan.work);
  Found found = adopt(valuation, scan.rings);
  found.excess = scan.excess;
  found.valid_below = shortlist_->least_cost_beyond(count);
  return found;
}

}  // namespace pcycle
