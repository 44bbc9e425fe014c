#include "schemes/pcycle/pricer.hpp"

#include <cmath>

#include "base/invariant.hpp"
#include "base/work.hpp"
#include "cycles/annealer.hpp"
#include "cycles/frontier/subdiagram.hpp"
#include "cycles/listing.hpp"

namespace pcycle {
namespace {

/// Valuing this many cycles takes no longer than a frontier search.
constexpr int most_cycles_held = 1500;
/// Under a limit on their size, which slows frontier searches down.
constexpr int most_short_cycles_held = 30'000;
constexpr int most_short_cycles_counted = 500'000;
/// A walk through this many takes some seconds.
constexpr double most_cycles_walked = 1e7;
/// Exact frontier searches are then about to outgrow memory.
constexpr double most_diagram_arcs = 2e7;

/// A frontier search finds the best cycles and annealing finds varied ones; the master needs both.
constexpr double diagram_share = 0.35;
/// On a small diagram most of a frontier search's time goes into its automata, so width comes nearly free.
constexpr double small_diagram_arcs = 2e5;
/// Here recombining would save nothing.
constexpr double tiny_diagram_arcs = 1e4;
constexpr int usual_width = 16;
constexpr int narrow_width = 2;
constexpr int thorough_width = 64;
constexpr int recombining_width = 8;
// Few parents are quick to recombine, and many reach further.
constexpr int fewest_parents = 3;
constexpr int most_parents = 12;
constexpr double chance_of_another_parent = 0.7;

/// A proof at a markup gives up that much of the bound anyway, so it may be relaxed in proportion. Credit is
/// on the scale of edge costs, and beyond the most its errors mount steeply.
constexpr double credit_a_markup = 12;
constexpr double most_credit = 0.2;
constexpr int crowded_layer = 20'000;  // labels

// Many short runs give the master more than a few long ones.
constexpr int quick_runs = 12;
constexpr int fewest_usual_runs = 16;
constexpr int most_usual_runs = 64;
constexpr int starts_a_run = 8;
/// The more needs a master has, the longer it takes, and the more moves pricing beside it has time for.
constexpr int needs_a_move = 30;
constexpr int fewest_moves = 3;  // for each junction
constexpr int most_moves = 30;
// Most runs are cool, and polish their start. A few are hot, to get past edges with very high prices.
constexpr double coolest = 0.1;
constexpr double doublings_to_hottest = 5;

}  // namespace

class CyclePricer::List : public ColumnList {
 public:
  List(CyclePricer& pricer, Listing listing) : pricer_(pricer), cycles_(std::move(listing.cycles)) {
    reduced_costs = std::move(listing.reduced_costs);
    rest = listing.rest;
  }

  ColumnPtr column(int place) override { return pricer_.scheme_.column(cycles_[place].key()); }

  Priced price(const Duals& duals, int count) override {
    const Query query = pricer_.query_at(duals);
    SearchState& state = pricer_.state_;
    const Scan scan = pricer_.timed(true, [&] {
      return scan_cycles(query.objective, std::span(cycles_).first(count), state.settings().workers);
    });
    state.charge(scan.work);
    Priced found = pricer_.adopt(query, scan.cycles);
    found.surplus = scan.excess * state.most_copies();
    return found;
  }

 private:
  CyclePricer& pricer_;
  std::vector<SimpleCycle> cycles_;
};

CyclePricer::CyclePricer(CycleScheme& scheme, SearchState& state, Pool& pool)
    : scheme_(scheme), graph_(scheme.graph()), state_(state), pool_(pool), random_(state.settings().seed) {}

/// If they are few. Returns whether it holds them all.
bool CyclePricer::count_cycles() {
  // With more independent cycles than this, a block nearly always has too many cycles, but for a limit.
  constexpr int most_independent_cycles = 30;
  const bool limited = graph_.limit.is_limit();
  if (limited || graph_.edge_count() - graph_.vertex_count() < most_independent_cycles) {
    const int most_held = limited ? most_short_cycles_held : most_cycles_held;
    int count = 0;
    const bool counted = for_each_cycle(graph_, state_.deadline(), [&](const SimpleCycle& cycle) {
      if (++count <= most_held) all_cycles_.push_back(canonical(cycle));
      return count <= (limited ? most_short_cycles_counted : most_held);
    });
    if (limited) state_.charge(work::listed_vertex * count * graph_.vertex_count());
    if (counted) cycle_count_ = count;
    holds_all_cycles_ = counted && count <= most_held;
  }
  if (!holds_all_cycles_) all_cycles_.clear();
  return holds_all_cycles_;
}

bool CyclePricer::prepare_proofs(double allowance) {
  const Workers& workers = state_.settings().workers;
  if (!order_) {
    if (count_cycles()) return true;
    order_ =
        timed(true, [&] { return find_vertex_order(graph_, Diagram::widest, workers, state_.deadline()); });
    state_.charge(order_->work);
  }
  constexpr double error_of_estimate = 2;
  if (order_->width > Diagram::widest || order_->arcs > error_of_estimate * most_diagram_arcs) return true;
  if (work::diagram_arc * order_->arcs > allowance) return false;
  diagram_ = timed(
      true, [&] { return build_diagram(graph_, *order_, most_diagram_arcs, workers, state_.deadline()); });
  state_.charge(work::diagram_arc * (diagram_ ? diagram_->arc_count : most_diagram_arcs));
  if (!diagram_) return true;
  cycle_count_ = std::min(cycle_count_, diagram_->cycle_count);
  proof_work_ = work::proof_arc * diagram_->arc_count;
  return true;
}

Pricer::Reach CyclePricer::reach() const {
  const bool listing = cycle_count_ <= most_cycles_walked;
  return {.exact = diagram_ || holds_all_cycles_,
          .always_exact = holds_all_cycles_,
          .listing = listing,
          .listing_work =
              holds_all_cycles_ || !listing ? 0 : work::listed_vertex * cycle_count_ * graph_.vertex_count(),
          .proof_work = proof_work_};
}

/// Puts cycles in the pool. An `excess` is a proof, and raises the bound: no cycle at all may be worth more
/// than `markup`, which is at least 1, times its cost plus that.
Priced CyclePricer::adopt(const Query& query, const std::vector<SimpleCycle>& cycles,
                          std::optional<double> excess, double markup) {
  Priced found;
  double ratio = 1;
  CycleObjective::Scratch scratch;
  for (const SimpleCycle& cycle : cycles) {
    const double cost = found.columns.emplace_back(pool_.add(cycle.key()))->cost;
    if (cost > 0) ratio = std::max(ratio, query.objective.worth(cycle, scratch) / cost);
  }
  found.estimate = query.duals.objective() / ratio;
  if (!excess) return found;
  found.trusted = true;
  ensure(markup >= 1, "a markup is at least 1");
  found.surplus = std::max(*excess, 0.0) * state_.most_copies() + (markup - 1) * state_.cost();
  if (!query.duals.is_branch())
    state_.raise_farley_bound(query.duals.prices(), query.duals.objective(), markup, *excess);
  return found;
}

Priced CyclePricer::search_diagram(const Query& query, const FrontierOptions& options) {
  const FrontierResult result = timed(options.width == FrontierOptions().width, [&] {
    return search_frontier(diagram_.value(), query.objective, options, state_.settings().workers,
                           state_.deadline());
  });
  state_.charge(result.work);
  if (options.width != FrontierOptions().width) {
    diagram_work_ += result.work;
  } else if (result.full_work > 0) {
    proof_work_ = result.full_work;
  }
  Priced found = adopt(query, result.cycles, result.excess, options.markup);
  if (std::isfinite(result.ratio) && !query.duals.is_branch())
    state_.raise_farley_bound(query.duals.prices(), query.duals.objective(), result.ratio, 0);
  found.trusted = found.trusted || !result.cycles.empty();
  return found;
}

/// The cycles of a master have next to no profit, so any cycle that is better than them all will do, and the
/// best that can be made of the edges of a few is often one. Annealing cannot reach it: it differs from each
/// in many places at once.
Priced CyclePricer::recombine(const Query& query, const Fractional& starts) {
  int parents = fewest_parents;
  while (parents < most_parents && random_.unit() < chance_of_another_parent) ++parents;
  std::vector<bool> allowed(graph_.edges.size());
  for (; parents > 0; --parents) {
    for (const int edge : starts.columns[random_.below(size_of(starts.columns))].column->key)
      allowed[edge] = true;
  }
  const FrontierResult result = timed(false, [&] {
    const Diagram part = subdiagram(diagram_.value(), graph_, allowed);
    const int width = part.arc_count < small_diagram_arcs ? recombining_width : narrow_width;
    return search_frontier(part, query.objective, {.width = width}, state_.settings().workers,
                           state_.deadline());
  });
  const double spent = result.work + work::subdiagram_arc * diagram_.value().arc_count;
  state_.charge(spent);
  diagram_work_ += spent;
  Priced found = adopt(query, result.cycles);
  std::erase_if(found.columns, [&](const ColumnPtr& column) { return query.duals.profit(*column) <= 0; });
  found.trusted = !result.cycles.empty();
  return found;
}

Priced CyclePricer::scan_all(const Query& query) {
  const Scan scan =
      timed(true, [&] { return scan_cycles(query.objective, all_cycles_, state_.settings().workers); });
  state_.charge(scan.work);
  if (!query.duals.is_branch())
    state_.raise_farley_bound(query.duals.prices(), query.duals.objective(), scan.ratio, scan.excess_if_free);
  return adopt(query, scan.cycles, scan.excess);
}

std::optional<Priced> CyclePricer::walk_all(const Query& query) {
  constexpr int cycles_wanted = 32;
  if (!reach().listing) return std::nullopt;
  const auto listing =
      timed(true, [&] { return list_cycles(query.objective, 0, cycles_wanted, state_.deadline()); });
  if (!listing) return std::nullopt;
  state_.charge(listing->work);
  return adopt(query, listing->cycles, listing->cycles.empty() ? 0 : -listing->reduced_costs.front());
}

Priced CyclePricer::anneal(const Query& query, const std::vector<const Column*>& starts) {
  std::atomic<int> moves = 0;
  std::vector<SimpleCycle> found(starts.size());
  const std::uint64_t seed = random_.next();
  const int moves_a_junction =
      std::clamp(scheme_.formulation().need_count / needs_a_move, fewest_moves, most_moves);
  const auto one_run = [&](int run) {
    Random random(Random::scramble(seed + run));
    const double temperature = coolest * std::exp2(doublings_to_hottest * std::pow(random.unit(), 1.5));
    Annealer annealer(query.objective, cycle_of_edges(graph_, starts[run]->key), random.next());
    found[run] = annealer.run(moves_a_junction, temperature);
    moves += annealer.moves() + graph_.vertex_count();
  };
  timed(false, [&] { state_.settings().workers.run(size_of(starts), one_run); });
  state_.charge(work::annealing_move * moves);
  return adopt(query, found);
}

Priced CyclePricer::search(const Duals& duals, const Fractional& starts, Level level) {
  const Query query = query_at(duals);
  if (holds_all_cycles_ && (level != Level::quick || cycle_count_ <= most_cycles_held))
    return scan_all(query);
  Priced found{.columns = {}, .estimate = duals.objective()};
  if (diagram_ && level == Level::thorough) {
    found = search_diagram(
        query, {.width = diagram_->arc_count < small_diagram_arcs ? thorough_width : 2 * narrow_width});
  } else if (diagram_ && level == Level::usual && diagram_work_ <= diagram_share * state_.work()) {
    const bool is_tiny = diagram_->arc_count < tiny_diagram_arcs;
    found = is_tiny || starts.columns.empty()
                ? search_diagram(query, {.width = is_tiny ? usual_width : narrow_width})
                : recombine(query, starts);
  }

  const auto& incumbent = state_.solution().columns;
  if (starts.columns.empty() && incumbent.empty()) return found;
  const auto any_of = [&](const auto& items) { return &items[random_.below(size_of(items))]; };
  std::vector<const Column*> from(level == Level::quick ? quick_runs
                                                        : std::clamp(size_of(starts.columns) / starts_a_run,
                                                                     fewest_usual_runs, most_usual_runs));
  for (int run = 0; run < size_of(from); ++run) {
    if (!found.columns.empty() && run % 3 == 0) {
      from[run] = any_of(found.columns)->get();
    } else {
      from[run] = (starts.columns.empty() ? any_of(incumbent)->column : any_of(starts.columns)->column).get();
    }
  }
  const Priced annealed = anneal(query, from);
  found.columns.insert(found.columns.end(), annealed.columns.begin(), annealed.columns.end());
  found.estimate = std::min(found.estimate, annealed.estimate);
  return found;
}

std::optional<Priced> CyclePricer::prove(const Duals& duals, double markup, double work_limit) {
  const Query query = query_at(duals);
  if (holds_all_cycles_) return scan_all(query);
  if (!diagram_) return walk_all(query);
  if (reach().listing) work_limit = std::min(work_limit, 2 * reach().listing_work);
  Priced found =
      search_diagram(query, {.markup = markup,
                             .work_limit = work_limit,
                             .crowd = crowded_layer,
                             .most_credit = std::min(most_credit, credit_a_markup * (markup - 1))});
  if (found.surplus) return found;
  return walk_all(query);  // a hub of very high degree defeats the frontier search even where cycles are few
}

std::unique_ptr<ColumnList> CyclePricer::list(const Duals& duals, double limit, int most) {
  auto listing =
      timed(true, [&] { return list_cycles(scheme_.objective_at(duals), limit, most, state_.deadline()); });
  if (!listing) return nullptr;
  state_.charge(listing->work);
  return std::make_unique<List>(*this, std::move(*listing));
}

}  // namespace pcycle
