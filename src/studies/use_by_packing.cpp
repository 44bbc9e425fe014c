// The packer loads the given copies, and what sticks out above them is not restored. Where that falls short,
// an integer program on the loads of each cycle's links gives a bound, and a second start for the packer.

#include <map>
#include <numeric>

#include "lp/mip.hpp"
#include "network/loads.hpp"
#include "packing/tuning.hpp"
#include "packing/walker.hpp"
#include "studies/cycle_use.hpp"

namespace pcycle {
namespace {

/// Units of an item, and the bundle to try first.
struct PlacedUnits {
  int item = 0;
  Units units = 0;
  int bundle = Loading::no_bundle;
};

/// The relaxation for some items: arcs need not lie on distinct copies, only within each link's total.
class LoadProgram {
 public:
  LoadProgram(const Scenario& scenario, const Stock& stock, const std::vector<int>& items)
      : scenario_(scenario), stock_(stock) {
    for (const int item : items) add(item);
  }

  /// Returns the most units that can be restored, and adds those of the best solution to `placements`.
  Units solve(const Deadline& deadline, std::vector<PlacedUnits>& placements) const {
    if (offered_.empty() || is_too_large() || deadline.passed()) return most_;
    const lp::MipResult result =
        lp::solve_mip(model_, {.step = 0.999, .work_limit = most_work_on_a_failure}, deadline);
    for (std::size_t i = 0; i < result.values.size(); ++i) {
      PlacedUnits placement = offered_[i];
      placement.units *= std::llround(result.values[i]);
      if (placement.units > 0) placements.push_back(placement);
    }
    return most_restored_at(result.bound, most_);
  }

 private:
  using MeasuredArc = MeasuredCycle::MeasuredArc;

  [[nodiscard]] bool is_too_large() const {
    constexpr std::size_t most_columns = 50'000;
    return offered_.size() > most_columns;
  }

  /// Without those that contain another.
  [[nodiscard]] std::vector<MeasuredArc> arcs_on(const Scenario::Item& item,
                                                 const MeasuredCycle& cycle) const {
    const auto contains = [&](const MeasuredArc& a, const MeasuredArc& b) {
      return (b.start - a.start + cycle.size()) % cycle.size() + b.hops <= a.hops;
    };
    std::vector<MeasuredArc> arcs;
    for (const Scenario::Option& option : item.options) {
      for (const MeasuredArc& arc : cycle.arcs_for(scenario_.crossings[option.crossing])) {
        const auto is_inside = [&](const MeasuredArc& other) { return contains(arc, other); };
        if (arc.length == any_length || arc.length > option.longest || std::ranges::any_of(arcs, is_inside))
          continue;
        std::erase_if(arcs, [&](const MeasuredArc& other) { return contains(other, arc); });
        arcs.push_back(arc);
      }
    }
    return arcs;
  }

  void add(int number) {
    const Scenario::Item& item = scenario_.items[number];
    const Units at_once = item.is_whole ? item.leg.units : 1;
    const Units times = item.leg.units / at_once;
    const int own_row = model_.add(lp::Row{.upper = static_cast<double>(times)});
    Units room = 0;
    for (int bundle = 0; bundle < size_of(stock_); ++bundle) {
      const MeasuredCycle& cycle = *stock_[bundle].cycle;
      for (const MeasuredArc& arc : arcs_on(item, cycle)) {
        const Units width = item.ladder.empty() ? at_once : item.ladder.slots_on(arc.length);
        room += stock_[bundle].copies / width;
        if (width > stock_[bundle].copies || is_too_large()) continue;
        lp::Column column{-static_cast<double>(at_once), {{own_row, 1}}};
        for (int hop = arc.start; hop < arc.start + arc.hops; ++hop) {
          const auto [row, fresh] =
              link_rows_.try_emplace({bundle, hop % cycle.size()}, size_of(model_.rows));
          if (fresh) model_.add(lp::Row{.upper = static_cast<double>(stock_[bundle].copies)});
          column.entries.push_back({row->second, static_cast<double>(width)});
        }
        model_.add(std::move(column));
        offered_.push_back({number, at_once, bundle});
      }
    }
    most_ += at_once * std::min(times, room);
  }

  const Scenario& scenario_;
  const Stock& stock_;
  lp::Model model_;
  std::map<std::pair<int, int>, int> link_rows_;  ///< by bundle and hop
  std::vector<PlacedUnits> offered_;              ///< for each column
  Units most_ = 0;
};

/// Restores as much of one scenario as it can.
class ScenarioPacker {
 public:
  ScenarioPacker(const Scenario& scenario, const Stock& stock, std::uint64_t seed, const Deadline& deadline)
      : scenario_(scenario), stock_(stock), deadline_(deadline), random_(seed), best_(scenario) {
    for (int item = 0; item < size_of(scenario.items); ++item)
      all_.push_back({item, scenario.items[item].leg.units});
    std::ranges::stable_sort(all_, std::greater(), &PlacedUnits::units);
    start_from(all_);
  }

  [[nodiscard]] const Loading& best() const { return best_; }

  void start_from(const std::vector<PlacedUnits>& placements) {
    constexpr int most_futile_rounds = 10;
    Loading loading(scenario_);
    for (const auto& [item, units, bundle] : placements) loading.insert(context(), item, units, bundle);
    for (int futile = 0; loading.overflow() > 0 && futile < most_futile_rounds && !deadline_.passed();) {
      const Units before = loading.overflow();
      loading.improve(context(), tuning::attempts_to_load);
      loading.commit();
      futile = loading.overflow() < before ? 0 : futile + 1;
    }
    loading = trimmed(loading);
    const std::vector<Units> placed = units_on(loading);
    for (const PlacedUnits& each : all_) {
      if (placed[each.item] == each.units) continue;
      loading.commit();
      loading.insert(context(), each.item, each.units - placed[each.item]);
      if (loading.overflow() > 0) loading = trimmed(loading);
    }
    const auto total = [&](const Loading& any) {
      const std::vector<Units> units = units_on(any);
      return std::reduce(units.begin(), units.end());
    };
    if (total(loading) >= total(best_)) best_ = std::move(loading);
  }

  /// For each item.
  [[nodiscard]] std::vector<Units> units_on(const Loading& loading) const {
    std::vector<Units> units(scenario_.items.size());
    for (int bundle = 0; bundle < size_of(stock_); ++bundle) {
      for (const Loading::Piece& piece : loading.pieces_on(bundle)) {
        const Scenario::Item& item = scenario_.items[piece.item];
        units[piece.item] += item.is_whole ? item.leg.units : piece.width;
      }
    }
    return units;
  }

 private:
  Loading::Context context() { return {stock_, random_, work_}; }

  /// Without what sticks out.
  Loading trimmed(const Loading& loading) {
    Loading rest(scenario_);
    for (int bundle = 0; bundle < size_of(stock_); ++bundle) {
      std::vector<Reroute> reroutes = loading.reroutes_on(bundle);
      for (std::size_t i = 0; const Loading::Piece& piece : loading.pieces_on(bundle)) {
        Reroute& reroute = reroutes[i++];
        reroute.copies = std::min(piece.width, stock_[bundle].copies - piece.first);
        if (reroute.copies >= (scenario_.items[piece.item].is_whole ? piece.width : 1))
          rest.put(context(), piece.item, bundle, reroute);
      }
    }
    return rest;
  }

  const Scenario& scenario_;
  const Stock& stock_;
  const Deadline& deadline_;
  Random random_;
  double work_ = 0;
  std::vector<PlacedUnits> all_;  ///< the widest first
  Loading best_;
};

bool is_cut_by(const Scenario::Item& item, FailureId failure) {
  constexpr std::size_t word = 64;
  return item.leg.failure ? item.leg.failure == failure
                          : (item.failures[index(failure) / word] >> index(failure) % word & 1U) != 0;
}

/// A demand is restored as far as all its legs are.
Evaluation::Tally tally_of(const Scenario& scenario, const std::vector<Units>& placed, FailureId failure) {
  std::map<std::size_t, std::pair<Units, Units>> demands;
  for (std::size_t i = 0; i < placed.size(); ++i) {
    const Leg& leg = scenario.items[i].leg;
    if (!is_cut_by(scenario.items[i], failure)) continue;
    Units& restored = demands.try_emplace(leg.demand, leg.units, leg.units).first->second.second;
    restored = std::min(restored, placed[i]);
  }
  Evaluation::Tally tally;
  for (const auto& [demand, units] : demands) {
    tally.units += units.first;
    tally.restored += units.second;
  }
  return tally;
}

/// The legs of a demand that is cut in several places are only one way to bridge it. So the bound takes it as
/// restored.
Units most_restored_under(const Problem& problem, const Scenario& scenario, const Stock& stock,
                          FailureId failure, const Deadline& deadline, std::vector<PlacedUnits>& placements) {
  std::map<std::size_t, std::vector<int>> items_of_demands;
  for (int i = 0; i < size_of(scenario.items); ++i) {
    if (is_cut_by(scenario.items[i], failure)) items_of_demands[scenario.items[i].leg.demand].push_back(i);
  }
  std::vector<int> bounded;
  Units others = 0;
  for (const auto& [number, items] : items_of_demands) {
    const Demand& demand = problem.network.demands()[number];
    const auto is_down = [&](LinkId link) { return problem.failures[failure].takes_down(link); };
    const bool may_be_parted = problem.failures[failure].listed &&
                               problem.rule.switches == Rule::Switches::along_route &&
                               std::ranges::count_if(demand.route_links, is_down) > 1;
    if (items.size() == 1 && !may_be_parted) {
      bounded.push_back(items.front());
      continue;
    }
    others += demand.units;
    for (const int item : items) placements.push_back({item, demand.units});
  }
  return others + LoadProgram(scenario, stock, bounded).solve(deadline, placements);
}

}  // namespace

CycleUse use_by_packing(const Problem& problem, std::uint64_t seed, const Workers& workers,
                        const Deadline& deadline) {
  LegFinder finder(problem);
  const PackingModel model(problem, finder);
  Packing packing;
  for (const Structure& cycle : problem.kept_cycles)
    packing.stock.push_back(
        {std::make_shared<MeasuredCycle>(problem.network, model.lengths, cycle), cycle.copies});
  for (const Scenario& scenario : model.scenarios) packing.loadings.emplace_back(scenario);
  std::vector<Evaluation::Tally> tallies(problem.failures.size());
  workers.run(size_of(model.scenarios), [&](int i) {
    const Scenario& scenario = model.scenarios[i];
    const int turns_left = 1 + (size_of(model.scenarios) - 1 - i) / workers.threads();
    const Deadline turn = deadline.restarted(deadline.remaining() / std::sqrt(turns_left));
    const auto own = scenario.items.front().leg.failure;
    const std::vector<FailureId> failures = own ? std::vector{*own} : problem.failures.ids();
    ScenarioPacker packer(scenario, packing.stock, Random::scramble(seed + i), turn);
    for (const FailureId failure : failures) {
      Evaluation::Tally& tally = tallies[index(failure)] =
          tally_of(scenario, packer.units_on(packer.best()), failure);
      std::vector<PlacedUnits> placements;
      tally.most_restored =
          tally.restored == tally.units
              ? tally.units
              : most_restored_under(problem, scenario, packing.stock, failure, turn, placements);
      if (!own || tally.most_restored == tally.restored) continue;
      std::ranges::stable_sort(placements, std::greater(), &PlacedUnits::units);
      packer.start_from(placements);
      tally.restored = tally_of(scenario, packer.units_on(packer.best()), failure).restored;
    }
    packing.loadings[i] = packer.best();
  });
  return {structures_of(packing, problem.widest_band), std::move(tallies)};
}

}  // namespace pcycle
