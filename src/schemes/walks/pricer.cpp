// Pricing is simulated annealing, and so proves nothing.

#include "colgen/pricer.hpp"

#include <array>
#include <cmath>

#include "cycles/objective.hpp"
#include "schemes/tuning.hpp"
#include "schemes/walks/scheme.hpp"

namespace pcycle {
namespace {

/// What walks are worth at some prices. One for each thread.
class WalkWorth {
 public:
  WalkWorth(const WalkScheme& scheme, const Duals& duals)
      : scheme_(scheme),
        graph_(scheme.graph()),
        watchers_(graph_.vertex_count() + graph_.edge_count()),
        bonus_(duals.of_total(0)) {
    for (int element = 0; element < size_of(watchers_); ++element) {
      std::vector<Term::Pair> pairs;
      for (const int id : scheme.needs_of(element)) {
        if (duals.prices()[id] > 0)
          pairs.push_back({scheme.need(id).a, scheme.need(id).b, duals.prices()[id]});
      }
      if (pairs.empty()) continue;
      const Term& term = terms_.emplace_back(std::vector{element}, pairs, true);
      for (int end = 0; end < size_of(term.ends()); ++end)
        watchers_[term.ends()[end]].emplace_back(size_of(terms_) - 1, end);
      watchers_[element].emplace_back(size_of(terms_) - 1, term.obstacle());
    }
    stops_.resize(terms_.size());
  }

  double profit_of(const Walk& walk) {
    passes_.assign(watchers_.size(), 0);
    double profit = bonus_;
    for (int place = 0; place < size_of(walk.edges); ++place) {
      profit -= graph_.edges[walk.edges[place]].cost;
      for (const int element : {int{walk.vertices[place]}, graph_.element_of(walk.edges[place])}) {
        ++passes_[element];
        for (const auto& [term, stop] : watchers_[element]) stops_[term].push_back(stop);
      }
    }
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (stops_[i].size() > 1 && scheme_.may_serve(terms_[i].obstacles().front(), passes_))
        profit += terms_[i].worth(stops_[i]);
      stops_[i].clear();
    }
    return profit;
  }

 private:
  const WalkScheme& scheme_;
  const Graph& graph_;
  std::vector<Term> terms_;
  std::vector<std::vector<std::pair<int, int>>> watchers_;  ///< for each element: terms, and its stop in each
  double bonus_;
  std::vector<std::vector<int>> stops_;
  std::vector<int> passes_;
};

class WalkPricer : public Pricer {
 public:
  WalkPricer(WalkScheme& scheme, SearchState& state, Pool& pool)
      : scheme_(scheme), state_(state), pool_(pool), moves_(scheme.graph()), random_(state.settings().seed) {}

  [[nodiscard]] Reach reach() const override { return {}; }
  std::optional<Priced> prove(const Duals& /*duals*/, double /*markup*/, double /*work_limit*/) override {
    return std::nullopt;
  }

  Priced search(const Duals& duals, const Fractional& starts, Level level) override {
    const auto& from = starts.columns.empty() ? as_fractional(state_.solution()).columns : starts.columns;
    const WalkWorth worth(scheme_, duals);
    const int moves = tuning::walk_moves.at(static_cast<int>(level)) *
                      std::min(scheme_.graph().edge_count(), tuning::most_edges_counted);
    const std::uint64_t seed = random_.next();
    std::vector<Walk> walks(from.empty() ? 0 : tuning::walk_runs);
    state_.timesheet().time(Task::heuristic_pricing, [&] {
      state_.settings().workers.run(size_of(walks), [&](int run) {
        Random random(Random::scramble(seed + run));
        walks[run] = anneal(worth, walk_of(scheme_.graph(), from[random.below(size_of(from))].column->key),
                            moves, random);
      });
    });
    Priced found;
    double ratio = 1;
    for (const Walk& walk : walks) {
      state_.charge(2 * work::visit * moves * size_of(walk.edges));
      const Column& column = *found.columns.emplace_back(pool_.add(walk.key()));
      if (column.cost > 0) ratio = std::max(ratio, 1 + duals.profit(column) / column.cost);
    }
    found.estimate = duals.objective() / ratio;
    return found;
  }

 private:
  Walk anneal(WalkWorth worth, Walk walk, int moves, Random& random) const {
    const double temperature = 0.1 * std::exp2(3 * random.unit());  // on the scale of the edges' costs
    double profit = worth.profit_of(walk);
    std::pair best{profit, walk};
    for (int move = 0; move < moves && !state_.deadline().passed(); ++move) {
      std::optional<Walk> next = moves_.neighbour(walk, random);
      if (!next) continue;
      const double offered = worth.profit_of(*next);
      if (offered < profit + temperature * (moves - move) / moves * std::log(1 - random.unit())) continue;
      walk = std::move(*next);
      profit = offered;
      if (profit >= best.first) best = {profit, walk};
    }
    return std::move(best.second);
  }

  WalkScheme& scheme_;
  SearchState& state_;
  Pool& pool_;
  WalkMoves moves_;
  Random random_;
};

}  // namespace

std::unique_ptr<Pricer> WalkScheme::pricer(SearchState& state, Pool& pool) {
  return std::make_unique<WalkPricer>(*this, state, pool);
}

}  // namespace pcycle
