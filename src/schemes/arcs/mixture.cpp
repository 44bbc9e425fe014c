#include "schemes/arcs/mixture.hpp"

#include <cmath>
#include <numeric>

#include "colgen/master/trading.hpp"
#include "colgen/solution.hpp"
#include "colgen/tuning.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

std::vector<KeptCycle> cycles_of(const Graph& graph, const Solution& solution) {
  std::vector<KeptCycle> cycles;
  for (const auto& [column, copies] : solution.columns)
    cycles.push_back({cycle_of_edges(graph, column->key), copies});
  return cycles;
}

}  // namespace

Mixture::Mixture(const ArcScheme& scheme, const Solution& start)
    : Mixture(scheme, cycles_of(scheme.graph(), start)) {}

Mixture::Mixture(const ArcScheme& scheme, std::span<const KeptCycle> start)
    : scheme_(scheme),
      needs_(scheme.formulation().need_count),
      rows_(scheme.formulation().row_count()),
      required_(scheme.formulation().required),
      base_(Trading::padded(rows_)),
      stiffness_(base_.size()),
      pressure_(base_.size()),
      tools_(scheme.bands().widths.size(), Tools(scheme)) {
  const std::vector<Units>& widths = scheme.bands().widths;
  for (int need = 0; need < needs_; ++need) {
    const auto [row, units] = scheme.yields()[need];
    about_.push_back({scheme.recipients(need).fitting_bands, row, static_cast<float>(units), need});
    std::swap(about_[row].next, about_[need].next);
  }
  for (const auto& [cycle, copies] : scheme.block().kept) {
    for (Units left = copies; const Units& band : widths) {
      const Units part = &band == &widths.back() ? left : left - left % band;
      if (part == 0) continue;
      add({.cycle = cycle, .band = static_cast<int>(&band - widths.data())});
      members_.back().least = members_.back().copies = static_cast<double>(part);
      left -= part;
    }
  }
  recount();
  std::vector<KeptCycle> cycles(start.begin(), start.end());
  std::ranges::stable_sort(cycles, std::greater(), &KeptCycle::copies);
  cycles.resize(std::min(cycles.size(), tuning::most_first_cycles));
  for (KeptCycle& each : cycles) offer({std::move(each.cycle)});
}

double Mixture::cost_in_band(const SimpleCycle& cycle, int band) const {
  const int narrower = size_of(tools_) - 1 - band;
  return cost_of(scheme_.graph(), cycle) * (1 + scheme_.bands().premium * narrower);
}

void Mixture::refresh_planners(int scenario) {
  for (Tools& tools : tools_) tools.planner->refresh(scenario, effort_);
}

/// As in `SoftMaster`.
float Mixture::stiffness_for(int row) const {
  const double mean = std::max(1.0, static_cast<double>(units_left_) / std::max(needs_left_, 1));
  return static_cast<float>(tuning::mixture_stiffness * std::max(1.0F, base_[row]) /
                            (static_cast<double>(std::abs(required_[row])) + tuning::tiny_need * mean));
}

/// Works out the pressures afresh.
void Mixture::recount() {
  units_left_ = std::accumulate(required_.begin(), required_.begin() + needs_, Units{0});
  needs_left_ = static_cast<int>(needs_ - std::count(required_.begin(), required_.begin() + needs_, 0));
  std::vector<double> missing(required_.begin(), required_.end());
  for (const Member& member : members_) {
    for (int row = 0; row < rows_; ++row) missing[row] -= member.copies * member.gives[row];
  }
  for (int row = 0; row < rows_; ++row) {
    const bool is_met = row < needs_ && required_[row] == 0;
    if (is_met) base_[row] = 0;
    stiffness_[row] = is_met ? 0 : stiffness_for(row);
    pressure_[row] = is_met ? -1 : base_[row] + stiffness_[row] * static_cast<float>(missing[row]);
  }
  effort_.work += work::dense_entry * rows_ * size();
}

Prices Mixture::prices_at(const std::vector<float>& levels) const {
  Prices prices(rows_);
  for (int row = 0; row < rows_; ++row) prices[row] = std::max(levels[row], 0.0F);
  for (int need = 0; need < needs_; ++need)
    prices[need] = prices[about_[need].row] * scheme_.yields()[need].units;
  return prices;
}

void Mixture::note_worth(int need) {
  const auto [fitting_bands, row, yield, next] = about_[need];
  const float pressure = pressure_[row];
  constexpr float tie_break = 1e-4F;
  const float worth =
      required_[row] == 0 ? 0 : std::max(pressure, 0.0F) + tie_break / (1 - std::min(pressure, 0.0F));
  for (int band = 0; band < fitting_bands; ++band) tools_[band].worths[need] = worth * yield;
}

void Mixture::note_worths() {
  for (int need = 0; need < needs_; ++need) note_worth(need);
}

void Mixture::add(const Newcomer& newcomer) {
  const Graph& graph = scheme_.graph();
  const auto is_same = [&](const Member& member) {
    return member.band == newcomer.band && member.cycle->simple.edges == newcomer.cycle.edges;
  };
  const auto known = std::find_if(members_.begin(), members_.end(), is_same);
  if (known != members_.end()) {
    if (!newcomer.start.empty()) offer_pattern(*known, 0, newcomer.start);
    return;
  }
  Member& member = members_.emplace_back(Member{std::make_shared<PlacedCycle>(graph, newcomer.cycle),
                                                cost_in_band(newcomer.cycle, newcomer.band)});
  member.band = newcomer.band;
  member.blends.resize(scheme_.scenario_ends().size());
  member.gives.resize(base_.size());
  for (const EdgeId edge : newcomer.cycle.edges) {
    if (const int row = scheme_.block().capacities.row_of[edge]; row >= 0) member.gives[row] = -1;
  }
  for (int scenario = 0; scenario < size_of(member.blends); ++scenario)
    offer_pattern(member, scenario, newcomer.start);
}

/// A member without copies takes the new pattern at once.
void Mixture::offer_pattern(Member& member, int scenario, const Pattern& start) {
  Pattern best = tools_[member.band].planner->pattern(*member.cycle, scenario, start, effort_);
  std::vector<Share>& shares = member.blends[scenario];
  if (member.copies < next_to_nothing) {
    for (const Share& old : shares) {
      for (const int need : old.pattern) member.gives[about_[need].row] = 0;
    }
    for (const int need : best) member.gives[about_[need].row] += about_[need].yield;
    shares.resize(1);
    shares.front() = {std::move(best), 1};
    return;
  }
  std::erase_if(shares, [](const Share& each) { return each.share <= 0; });
  if (std::none_of(shares.begin(), shares.end(), [&](const Share& each) { return each.pattern == best; }))
    shares.push_back({std::move(best), 0});
}

/// Moves copies from the least valuable pattern in use to the most valuable.
void Mixture::shift_patterns(Member& member, int scenario) {
  std::vector<Share>& shares = member.blends[scenario];
  if (shares.size() < 2 || member.copies < next_to_nothing) return;
  std::pair<float, Share*> best{-1, nullptr};
  std::pair<float, Share*> worst{std::numeric_limits<float>::infinity(), nullptr};
  for (Share& each : shares) {
    float worth = 0;
    for (const int need : each.pattern) worth += tools_.front().worths[need];
    if (worth > best.first) best = {worth, &each};
    if (worth < worst.first && each.share > 0) worst = {worth, &each};
    effort_.work += work::visit / 2 + work::dense_entry * size_of(each.pattern);
  }
  if (best.first <= worst.first) return;
  Share& gaining = *best.second;
  Share& losing = *worst.second;
  float curvature = 0;
  for_each_difference(gaining.pattern, losing.pattern, [&](int need, int more, int less) {
    const float change = static_cast<float>(more - less) * about_[need].yield;
    curvature += stiffness_[about_[need].row] * change * change;
  });
  const auto copies = static_cast<float>(member.copies);
  const float moved = std::min((best.first - worst.first) / (curvature * copies + 1e-20F), losing.share);
  for_each_difference(gaining.pattern, losing.pattern, [&](int need, int more, int less) {
    const int row = about_[need].row;
    const float change = static_cast<float>(more - less) * moved * about_[need].yield;
    member.gives[row] += change;
    pressure_[row] -= stiffness_[row] * change * copies;
    note_worth(need);
    for (int other = about_[need].next; other != need; other = about_[other].next) note_worth(other);
  });
  gaining.share += moved;
  losing.share -= moved;
  effort_.work += work::visit * size_of(gaining.pattern);
}

void Mixture::shift_copies() {
  Trading trading{{}, pressure_, stiffness_};
  for (const Member& member : members_)
    trading.columns.push_back({member.gives.data(), member.cost, member.copies, member.least});
  const double damping =
      tuning::mixture_stiffness * std::max(needs_left_, 1) / static_cast<double>(units_left_ + 1);
  effort_.work += trading.run(tuning::trades_a_cycle * size(), damping, effort_.random) / 2;
  for (int i = 0; i < size(); ++i) members_[i].copies = trading.columns[i].copies;
  note_worths();
}

/// A scenario in which no need has a price is left as it is.
void Mixture::improve_patterns(bool with_new_ones, const Deadline& deadline) {
  auto first = pressure_.begin();
  for (int scenario = 0; scenario < size_of(scheme_.scenario_ends()); ++scenario) {
    const auto last = pressure_.begin() + scheme_.scenario_ends()[scenario];
    if (std::none_of(std::exchange(first, last), last, [](float pressure) { return pressure > 0; })) continue;
    const int offset = effort_.random.below(size());
    for (int i = 0; i < size(); ++i) {
      Member& member = members_[(i + offset) % size()];
      if (with_new_ones) {
        if (i % tuning::patterns_a_refresh == 0) {
          if (i % 256 == 0 && deadline.passed()) return;
          refresh_planners(scenario);
        }
        const std::vector<Share>& shares = member.blends[scenario];
        offer_pattern(member, scenario, shares[effort_.random.below(size_of(shares))].pattern);
      }
      shift_patterns(member, scenario);
    }
  }
}

void Mixture::move_prices() {
  value_ = 0;
  for (const Member& member : members_) value_ += member.copies * member.cost;
  constexpr auto step = static_cast<float>(tuning::stiffness_step);
  const auto ceiling = static_cast<float>(scheme_.formulation().overflow_price);
  for (int row = 0; row < rows_; ++row) {
    if (stiffness_[row] == 0) continue;
    const float price =
        row < needs_ ? std::max(pressure_[row], 0.0F) : std::clamp(pressure_[row], 0.0F, ceiling);
    const float shortfall = (pressure_[row] - base_[row]) / stiffness_[row];
    value_ += price * shortfall;
    base_[row] += static_cast<float>(tuning::multiplier_step) * (price - base_[row]);
    if (base_[row] < 1e-6F) base_[row] = 0;
    stiffness_[row] = std::clamp(stiffness_for(row), stiffness_[row] / step, stiffness_[row] * step);
    pressure_[row] = base_[row] + stiffness_[row] * shortfall;
  }
}

/// From cycles in use, and for the dearest need in case none of them comes near it.
void Mixture::find_newcomers(const Deadline& deadline) {
  Prices prices = prices_at(pressure_);
  offer({scheme_.cycle_for(
      static_cast<int>(std::max_element(prices.begin(), prices.begin() + needs_) - prices.begin()))});
  std::vector<double> tolls;
  for (const int row : scheme_.block().capacities.row_of) tolls.push_back(row < 0 ? 0 : prices[row]);
  for (int band = 0; band < size_of(tools_); ++band) {
    for (int need = 0; band > 0 && need < needs_; ++need)
      prices[need] = band < about_[need].fitting_bands ? prices[need] : 0;
    tools_[band].climber.set_prices(prices, tolls, 0, effort_);
  }
  for (int run = 0; run < std::min(tuning::mixture_climbs, size()) && !deadline.passed(); ++run) {
    const Member& member = members_[effort_.random.below(size())];
    const std::vector<Share>& shares = member.blends.front();
    const Pattern& start =
        size_of(member.blends) > 1 ? Pattern() : shares[effort_.random.below(size_of(shares))].pattern;
    const int band = tools_.size() > 1 ? effort_.random.below(size_of(tools_)) : 0;
    Newcomer found =
        tools_[band].climber.climb({member.cycle->simple, start}, tuning::mixture_moves, effort_);
    found.band = band;
    if (found.worth > cost_in_band(found.cycle, band)) offer(std::move(found));
  }
}

double Mixture::round(const Deadline& deadline) {
  std::erase_if(members_, [&](const Member& member) { return member.idle_rounds > 1 && !is_closed_; });
  note_worths();
  for (int scenario = 0; scenario < size_of(scheme_.scenario_ends()); ++scenario) refresh_planners(scenario);
  for (const Newcomer& newcomer : std::exchange(newcomers_, {})) {
    if (!deadline.passed()) add(newcomer);
  }
  for (int pass = 0; pass < tuning::passes_a_round && !members_.empty() && !deadline.passed(); ++pass) {
    shift_copies();
    improve_patterns(pass == 0, deadline);
  }
  move_prices();
  for (Member& member : members_)
    member.idle_rounds = member.copies > next_to_nothing ? 0 : member.idle_rounds + 1;
  if (!is_closed_) find_newcomers(deadline);
  return std::exchange(effort_.work, 0);
}

void Mixture::keep_only(int cycles) {
  is_closed_ = true;
  newcomers_.clear();
  std::stable_sort(members_.begin(), members_.end(),
                   [](const Member& a, const Member& b) { return a.copies > b.copies; });
  // What a member could serve counts, and not what it does. Else few members are each alone in something.
  std::vector<int> serving(needs_);
  std::vector<std::vector<int>> servable(members_.size());
  for (int i = 0; i < size(); ++i) {
    for (int scenario = 0; scenario < size_of(scheme_.scenario_ends()); ++scenario) {
      for (const CandidateArc& arc : scheme_.candidates(members_[i].cycle->indexed, scenario))
        arc.for_each([&](int need) { servable[i].push_back(need); });
    }
    sort_unique(servable[i]);
    for (const int need : servable[i]) ++serving[need];
  }
  for (int i = size() - 1; i >= 0 && size() > cycles; --i) {
    if (members_[i].least > 0 ||
        std::ranges::any_of(servable[i], [&](int need) { return serving[need] == 1; }))
      continue;
    for (const int need : servable[i]) --serving[need];
    members_.erase(members_.begin() + i);
  }
  recount();
}

}  // namespace pcycle
