#include "packing/walker.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "base/invariant.hpp"
#include "base/work.hpp"
#include "cycles/neighbour.hpp"
#include "network/loads.hpp"
#include "packing/tuning.hpp"
#include "problem/cycle_rows.hpp"

namespace pcycle {
namespace {

constexpr int no_bundle = Loading::no_bundle;

std::vector<LinkId> every_link(const Network& network) {
  std::vector<LinkId> links;
  for (std::size_t i = 0; i < network.links().size(); ++i) links.push_back(link_at(i));
  return links;
}

}  // namespace

PackingModel::PackingModel(const Problem& given, LegFinder& finder)
    : problem(given),
      scenarios(scenarios_of(given, given.network, finder.legs())),
      lengths(link_lengths(given.network)),
      graph(
          graph_of(given.network, every_link(given.network), CycleLimits(given.network, given.constraints))),
      free_channels(working_units(given.network)),
      finder_(finder) {
  for (std::size_t i = 0; i < free_channels.size(); ++i) {
    const Link& link = given.network.links()[i];
    free_channels[i] = link.capacity ? *link.capacity - free_channels[i] : std::numeric_limits<Units>::max();
    overrun_price += copies_for_a_channel * link.cost.value();
  }
  if (overrun_price == 0) overrun_price = copies_for_a_channel;
}

std::shared_ptr<const MeasuredCycle> PackingModel::measured(const SimpleCycle& cycle) const {
  return std::make_shared<MeasuredCycle>(problem.network, lengths, cycle_in_network(graph, cycle));
}

std::vector<LinkId> PackingModel::links_for(const Leg& leg) const {
  const std::lock_guard lock(finding_);
  return finder_.cycle_for(leg.demand, leg.failure, leg.sure);
}

std::vector<Structure> structures_of(const Packing& packing, Units widest_band) {
  std::vector<Structure> cycles;
  for (int bundle = 0; bundle < size_of(packing.stock); ++bundle) {
    const auto& [cycle, copies, kept, band_ends] = packing.stock[bundle];
    if (copies == 0) continue;
    Structure& made = cycles.emplace_back(Structure{cycle->nodes(), cycle->links(), copies, {}, kept});
    for (Units end = 0; widest_band > 0 && end < copies;)
      made.band_ends.push_back(end = std::min(copies, packing.stock[bundle].band_end(end, widest_band)));
    for (const Loading& loading : packing.loadings)
      std::ranges::copy(loading.reroutes_on(bundle), std::back_inserter(made.reroutes));
  }
  return cycles;
}

Walker::Walker(const PackingModel& model, const std::vector<Structure>& start, int attempts,
               std::uint64_t seed, const Deadline& deadline)
    : model_(&model), random_(seed) {
  count_cost();
  const auto bundle_of = [&](const Structure& cycle) {
    return bundle_for(model.measured(cycle_of_links(model.graph, cycle.links)));
  };
  DeployedBackups deployed;
  for (const Structure& cycle : model.problem.kept_cycles) {
    const int bundle = bundle_of(cycle);
    now_.stock[bundle].kept += cycle.copies;
    now_.stock[bundle].band_ends = cycle.band_ends;
    add_copies(bundle, cycle.copies);
    const MeasuredCycle& own = *now_.stock[bundle].cycle;
    for (Reroute backup : cycle.reroutes) {
      const auto place = [&](NodeId node) {
        return std::ranges::find(own.nodes(), node) - own.nodes().begin();
      };
      const bool is_turned = own.links()[place(cycle.first_of(backup.arc))] != cycle.links[backup.arc.start];
      backup.arc.start = place(is_turned ? cycle.last_of(backup.arc) : cycle.first_of(backup.arc));
      deployed.emplace(std::pair(backup.failure, backup.demand.value()), std::pair(bundle, backup));
    }
  }
  std::map<int, Units> asked;  // these copies include the kept ones
  for (const Structure& cycle : start) {
    const int bundle = bundle_of(cycle);
    add_copies(bundle, std::max<Units>(0, (asked[bundle] += cycle.copies) - now_.stock[bundle].copies));
  }
  double units = 0;
  for (const Scenario& scenario : model.scenarios) {
    load(now_.loadings.emplace_back(scenario), deployed, attempts, deadline);
    for (const Scenario::Item& item : scenario.items) units += static_cast<double>(item.leg.units);
  }
  double copies = 0;
  double cost = 0;
  for (const Bundle& bundle : now_.stock) {
    copies += static_cast<double>(bundle.copies);
    cost += static_cast<double>(bundle.copies) * bundle.cycle->cost();
  }
  if (cost > 0) typical_cost_ = cost / copies;
  penalties_.assign(model.scenarios.size(),
                    tuning::first_penalty * typical_cost_ * copies / std::max(units, 1.0));
  dearest_first_.resize(penalties_.size());
  std::iota(dearest_first_.begin(), dearest_first_.end(), 0);
  Packing as_given = now_;
  add_missing_copies(attempts / 10, deadline);
  note_state();
  now_ = std::move(as_given);
  count_cost();
  note_state();
}

/// Deployed backups stay where they still do. Of the rest, the widest go first.
void Walker::load(Loading& loading, const DeployedBackups& deployed, int attempts, const Deadline& deadline) {
  const std::vector<Scenario::Item>& items = loading.scenario().items;
  std::vector<Units> left;
  for (const Scenario::Item& item : items) {
    const int number = size_of(left);
    Units& units = left.emplace_back(item.leg.units);
    for (auto [next, end] = deployed.equal_range({item.leg.failure, item.leg.demand});
         next != end && units > 0; ++next) {
      auto [bundle, backup] = next->second;
      if (item.ladder.empty()) backup.copies = std::min(backup.copies, units);
      if ((item.is_whole && item.ladder.empty() && backup.copies < units) ||
          !loading.is_free(context(), number, bundle, backup))
        continue;
      if (loading.put(context(), number, bundle, backup)) units = item.is_whole ? 0 : units - backup.copies;
    }
  }
  std::vector<int> order(items.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int item) {
    return std::pair(items[item].is_whole ? -items[item].leg.units : 0, items[item].leg.slack);
  });
  for (const int item : order) {
    const Leg& leg = items[item].leg;
    if (left[item] == 0 || loading.insert(context(), item, left[item])) continue;
    const std::vector<LinkId> links = model_->links_for(leg);
    add_copies(bundle_for(model_->measured(cycle_of_links(model_->graph, links))), leg.units);
    ensure(loading.insert(context(), item, left[item]), "a leg's own cycle serves it");
  }
  if (!deadline.passed()) loading.improve(context(), attempts);
  loading.commit();
}

/// The copies that one scenario gets serve the later ones too.
void Walker::add_missing_copies(int attempts, const Deadline& deadline) {
  for (Loading& loading : now_.loadings) {
    for (int bundle = 0; bundle < size_of(now_.stock); ++bundle) loading.adapt(context(), no_bundle, bundle);
    if (!deadline.passed()) loading.improve(context(), attempts);
    for (int bundle = 0; bundle < size_of(now_.stock); ++bundle) {
      if (loading.overflow_of(bundle) == 0) continue;
      add_copies(bundle, loading.height_of(bundle) - now_.stock[bundle].copies);
      loading.adapt(context(), no_bundle, bundle);
    }
    loading.commit();
  }
}

/// The one that has this canonical cycle, or else a free one.
int Walker::bundle_for(std::shared_ptr<const MeasuredCycle> cycle) {
  Stock& stock = now_.stock;
  auto found = std::ranges::find_if(
      stock, [&](const Bundle& each) { return each.copies > 0 && each.cycle->links() == cycle->links(); });
  if (found == stock.end()) {
    found = std::ranges::find(stock, 0, &Bundle::copies);
    if (found == stock.end()) found = stock.insert(found, Bundle());
    found->cycle = std::move(cycle);
  }
  return static_cast<int>(found - stock.begin());
}

void Walker::add_copies(int bundle, Units copies) {
  if (bundle == no_bundle) return;
  Bundle& changed = now_.stock[bundle];
  changed.copies += copies;
  now_.cost += static_cast<double>(copies) * changed.cycle->cost();
  for (const LinkId link : changed.cycle->links()) {
    const auto overrun = [&] {
      return std::max<Units>(0, spare_[index(link)] - model_->free_channels[index(link)]);
    };
    const Units before = overrun();
    spare_[index(link)] += copies;
    now_.cost += model_->overrun_price * static_cast<double>(overrun() - before);
  }
}

/// Afresh, so that rounding errors do not add up.
void Walker::count_cost() {
  spare_.assign(model_->free_channels.size(), 0);
  now_.cost = 0;
  for (const Units free : model_->free_channels)
    now_.cost += model_->overrun_price * static_cast<double>(std::max<Units>(0, -free));
  for (int bundle = 0; bundle < size_of(now_.stock); ++bundle)
    add_copies(bundle, std::exchange(now_.stock[bundle].copies, 0));
}

void Walker::restart_from(const Packing& packing) {
  now_ = best_ = packing;
  count_cost();
  overflowing_.clear();
}

void Walker::note_state() {
  overflowing_.clear();
  for (const int scenario : dearest_first_) {
    if (now_.loadings[scenario].overflow() > 0) overflowing_.push_back(scenario);
  }
  constexpr double surely_less = 1 - 1e-12;
  if (!overflowing_.empty() || now_.cost >= best_.cost * surely_less) return;
  count_cost();
  if (now_.cost >= best_.cost * surely_less) return;
  best_ = now_;
  work_ += work::visit * size_of(now_.loadings) * size_of(now_.stock);
}

int Walker::any_bundle() {
  for (;;) {
    if (const int bundle = random_.below(size_of(now_.stock)); now_.stock[bundle].copies > 0) return bundle;
  }
}

/// One copy, or as many as some item takes.
Units Walker::any_width() {
  if (random_.below(2) == 0) return 1;
  const Loading& loading = now_.loadings[random_.below(size_of(now_.loadings))];
  const Scenario::Item& item = loading.scenario().items[random_.below(size_of(loading.scenario().items))];
  const auto& steps = item.ladder.steps();
  const Units width = steps.empty() ? item.leg.units : steps[random_.below(size_of(steps))].slots;
  return random_.below(2) == 0 ? width : random_.between(1, width);
}

/// More copies for a bundle that overflows.
Walker::Move Walker::relief() {
  if (overflowing_.empty()) return {};
  const Loading& loading = now_.loadings[overflowing_[random_.below(size_of(overflowing_))]];
  int bundle = random_.below(size_of(now_.stock));
  while (loading.overflow_of(bundle) == 0) bundle = (bundle + 1) % size_of(now_.stock);
  return {.to = bundle, .given = random_.between(1, loading.height_of(bundle) - now_.stock[bundle].copies)};
}

Walker::Move Walker::any_move() {
  double draw = random_.unit();
  const auto is_drawn = [&](double chance) { return (draw -= chance) < 0; };
  if (is_drawn(tuning::chance_to_grow)) return relief();
  Move move{any_bundle()};
  const Units own = now_.stock[move.from].copies - now_.stock[move.from].kept;
  move.taken = std::min(own, any_width());
  if (is_drawn(tuning::chance_to_shrink)) return move;
  if (random_.below(2) == 0) move.taken = own;
  move.given = random_.below(4) == 0 || own == 0 ? any_width() : move.taken;
  if (is_drawn(tuning::chance_to_shift)) {
    move.to = any_bundle();
  } else if (is_drawn(tuning::chance_to_reshape) || model_->pool.empty()) {
    const Graph& graph = model_->graph;
    const auto other =
        neighbour_of(graph, cycle_of_links(graph, now_.stock[move.from].cycle->links()), random_);
    work_ += 2 * work::subproblem;
    if (!other) return {};
    move.to = bundle_for(model_->measured(*other));
  } else {
    move.to = bundle_for(model_->pool[random_.below(size_of(model_->pool))]);
  }
  return move.to == move.from ? Move() : move;
}

/// Only the scenarios with overflow can gain, so they go first. The others can only lose, and the dearest are
/// the likeliest to. So most moves are given up after a few scenarios.
bool Walker::is_accepted(const Move& move, double threshold, std::vector<int>& touched) {
  double change = 0;  // if all the rest went as well as it could
  for (const int scenario : overflowing_)
    change -= penalties_[scenario] * static_cast<double>(now_.loadings[scenario].overflow());
  const auto adapts = [&](int scenario) {
    Loading& loading = now_.loadings[touched.emplace_back(scenario)];
    const Units before = loading.overflow();
    if (!loading.adapt(context(), move.from, move.to)) return false;
    if (loading.overflow() > before || (before > 0 && loading.has_room_on(context(), move.to)))
      loading.improve(context(), tuning::attempts_a_move, move.to);
    change += penalties_[scenario] * static_cast<double>(loading.overflow());
    return change <= threshold;
  };
  return change <= threshold && std::ranges::all_of(overflowing_, adapts) &&
         std::ranges::all_of(dearest_first_, [&](int scenario) {
           return std::ranges::find(overflowing_, scenario) != overflowing_.end() || adapts(scenario);
         });
}

void Walker::try_move(double temperature) {
  work_ += work::move;
  const Move move = any_move();
  if (move.taken + move.given == 0) return;
  const double before = now_.cost;
  add_copies(move.from, -move.taken);
  add_copies(move.to, move.given);
  thread_local std::vector<int> touched;
  touched.clear();
  const bool accepted =
      is_accepted(move, before - now_.cost - temperature * std::log(1 - random_.unit()), touched);
  for (const int scenario : touched)
    accepted ? now_.loadings[scenario].commit() : now_.loadings[scenario].undo();
  if (accepted) return note_state();
  add_copies(move.to, -move.given);
  add_copies(move.from, move.taken);
  now_.cost = before;
}

void Walker::adjust_penalties(double cooling) {
  constexpr double least = 1e-3;
  const double most = 2 * model_->overrun_price * model_->graph.edge_count();
  for (const int scenario : overflowing_)
    penalties_[scenario] = std::min(most, penalties_[scenario] * (1 + tuning::penalty_rise));
  const double fall = overflowing_.empty() ? tuning::penalty_fall : tuning::steady_fall * (1 - cooling);
  for (double& penalty : penalties_) penalty = std::max(least * typical_cost_, penalty * (1 - fall));
  std::ranges::stable_sort(dearest_first_, std::greater(),
                           [&](int scenario) { return penalties_[scenario]; });
  work_ += work::visit * size_of(penalties_);
}

void Walker::walk(double work, double first_temperature, double cooling, const Deadline& deadline) {
  const double temperature = typical_cost_ * first_temperature * std::pow(tuning::cooled, cooling);
  for (const double until = work_ + work; work_ < until;) {
    try_move(temperature);
    if (!overflowing_.empty()) {
      Loading& loading = now_.loadings[overflowing_[random_.below(size_of(overflowing_))]];
      loading.improve(context(), tuning::attempts_between_moves);
      loading.commit();
      if (loading.overflow() == 0) note_state();
    }
    if (++moves_ < tuning::moves_a_penalty) continue;
    moves_ = 0;
    adjust_penalties(cooling);
    if (deadline.passed()) return;
  }
}

}  // namespace pcycle
