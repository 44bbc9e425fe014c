#include "schemes/segment/planner.hpp"

#include <map>

namespace pcycle {

StopPairs::StopPairs(const Graph& graph, std::vector<int> down, const std::vector<Offer>& offers)
    : down_(std::move(down)), places_(graph.nodes.size(), -1) {
  if (down_.size() == 1 && down_.front() >= graph.vertex_count()) {
    const Graph::Edge& edge = graph.edges[down_.front() - graph.vertex_count()];
    ends_of_edge_ = {std::min(edge.a, edge.b), std::max(edge.a, edge.b)};
  }
  std::map<VertexId, int> named;
  for (const Offer& offer : offers) {
    ++named[offer.a];
    ++named[offer.b];
  }
  for (const auto& [stop, times] : named) stops_.push_back(stop);
  std::stable_sort(stops_.begin(), stops_.end(), [&](VertexId a, VertexId b) { return named[a] > named[b]; });
  const int count = size_of(stops_);
  for (int place = 0; place < count; ++place) places_[stops_[place]] = static_cast<std::int16_t>(place);

  std::map<std::pair<int, int>, std::vector<const Offer*>> by_pair;
  for (const Offer& offer : offers)
    by_pair[std::minmax(places_[offer.a], places_[offer.b])].push_back(&offer);
  const bool is_limited =
      std::ranges::any_of(offers, [](const Offer& each) { return each.longest != any_length; });
  pair_of_.resize(stops_.size() * stops_.size());
  for (auto& [ends, alike] : by_pair) {
    const auto [a, b] = ends;
    pair_of_[a * count + b] = pair_of_[b * count + a] = size_of(pairs_);
    std::ranges::stable_sort(alike, std::greater(), &Offer::longest);
    for (const Offer* offer : alike) {
      offers_.push_back(offer->needs);
      if (is_limited) longest_.push_back(offer->longest);
    }
    pairs_.push_back({a, b, size_of(offers_)});
  }
}

/// The stops that a cycle meets in turn. For each, the most that arcs up to there earn, and the first stop
/// from which an arc can reach it.
struct SegmentPlanner::Round {
  std::vector<int> places;
  std::vector<int> first;
  std::vector<Length> milestones;  ///< only under latency limits
  std::vector<float> earned;
  float total = 0;
};

SegmentPlanner::SegmentPlanner(const std::vector<StopPairs>& scenarios, std::span<const float> worths)
    : scenarios_(scenarios), worths_(worths) {
  for (const StopPairs& stops : scenarios)
    tables_.push_back(
        {std::vector<float>(stops.pair_of_.size()), std::vector<std::int16_t>(stops.places_.size(), -1)});
}

std::pair<float, const NeedSet*> SegmentPlanner::best_offer(const StopPairs& stops, int pair,
                                                            Length arc) const {
  std::pair<float, const NeedSet*> best{0, nullptr};
  for (int i = pair == 0 ? 0 : stops.pairs_[pair - 1].end; i < stops.pairs_[pair].end; ++i) {
    if (!stops.longest_.empty() && stops.longest_[i] < arc) break;
    float worth = 0;
    stops.offers_[i].for_each([&](int need) { worth += worths_[need]; });
    if (worth > best.first) best = {worth, &stops.offers_[i]};
  }
  return best;
}

void SegmentPlanner::refresh(int scenario, Effort& effort) {
  const StopPairs& stops = scenarios_[scenario];
  Table& table = tables_[scenario];
  const int count = size_of(stops.stops_);
  for (const VertexId stop : stops.stops_) table.places[stop] = -1;
  table.has_worth = false;
  table.steps.clear();
  table.first_steps.assign(1, 0);
  for (int pair = 0; pair < size_of(stops.pairs_); ++pair) {
    const auto [a, b, end] = stops.pairs_[pair];
    const float worth = table.worths[a * count + b] = table.worths[b * count + a] =
        best_offer(stops, pair, 0).first;
    if (!stops.longest_.empty()) {
      float most = 0;
      for (int i = pair == 0 ? 0 : stops.pairs_[pair - 1].end; i < end && most < worth; ++i) {
        float offered = 0;
        stops.offers_[i].for_each([&](int need) { offered += worths_[need]; });
        if (offered > most) table.steps.emplace_back(stops.longest_[i], most = offered);
      }
      table.first_steps.push_back(size_of(table.steps));
    }
    if (worth == 0) continue;
    table.has_worth = true;
    for (const int place : {a, b}) table.places[stops.stops_[place]] = static_cast<std::int16_t>(place);
  }
  effort.work += work::sparse_entry * size_of(stops.offers_);
}

/// Of the arc between two of a round's stops.
float SegmentPlanner::worth_of(int scenario, const Round& round, int from, int to) const {
  const Table& table = tables_[scenario];
  const std::size_t cell = round.places[to] * scenarios_[scenario].stops_.size() + round.places[from];
  if (round.milestones.empty() || table.worths[cell] == 0) return table.worths[cell];
  const int pair = scenarios_[scenario].pair_of_[cell];
  const Length arc = round.milestones[to] - round.milestones[from];
  float worth = 0;
  for (int i = table.first_steps[pair]; i < table.first_steps[pair + 1] && table.steps[i].first >= arc; ++i)
    worth = table.steps[i].second;
  return worth;
}

/// `cuts` are marks in order, between which the cycle is a path. The last is on a second lap.
void SegmentPlanner::go_round(const PlacedCycle& cycle, int scenario, std::span<const int> cuts, Round& round,
                              Effort& effort) const {
  const Table& table = tables_[scenario];
  const int size = cycle.indexed.size();
  round.places.clear();
  round.first.clear();
  round.milestones.clear();
  const bool is_limited = !scenarios_[scenario].longest_.empty();
  for (std::size_t piece = 1; piece < cuts.size(); ++piece) {
    const int first = size_of(round.places);
    for (int at = (cuts[piece - 1] + 2) / 2; 2 * at < cuts[piece]; ++at) {
      const int place = table.places[cycle.simple.vertices[at < size ? at : at - size]];
      if (place < 0) continue;
      round.places.push_back(place);
      if (is_limited) round.milestones.push_back(cycle.indexed.milestone(at));
    }
    round.first.resize(round.places.size(), first);
  }

  const int met = size_of(round.places);
  round.earned.resize(met);
  float best = 0;
  for (int to = 0; to < met; ++to) {
    const float* const worths = &table.worths[round.places[to] * scenarios_[scenario].stops_.size()];
    for (int from = round.first[to]; !is_limited && from < to; ++from)
      best = std::max(best, round.earned[from] + worths[round.places[from]]);
    for (int from = round.first[to]; is_limited && from < to; ++from) {
      if (round.earned[from] + worths[round.places[from]] > best)
        best = std::max(best, round.earned[from] + worth_of(scenario, round, from, to));
    }
    round.earned[to] = best;
  }
  round.total = best;
  effort.work += work::sparse_entry * size + work::dense_entry * met * met;
}

/// The worthiest arc between the stops of a whole lap, and of those the shortest.
std::array<VertexId, 2> SegmentPlanner::ends_of_best_arc(const Round& round, int scenario) const {
  const std::vector<VertexId>& stops = scenarios_[scenario].stops_;
  const int met = size_of(round.places) - 1;  // the first is met again
  std::pair<float, int> best{0, 0};
  std::array<VertexId, 2> ends{};
  for (int to = 1; to < met; ++to) {
    const float* const worths = &tables_[scenario].worths[round.places[to] * stops.size()];
    for (int from = 0; from < to; ++from) {
      if (worths[round.places[from]] < best.first) continue;
      const std::pair merit(worths[round.places[from]], -std::min(to - from, met - to + from));
      if (merit <= best) continue;
      best = merit;
      ends = {stops[round.places[from]], stops[round.places[to]]};
    }
  }
  return ends;
}

const SegmentPlanner::Round& SegmentPlanner::best_round(const PlacedCycle& cycle, int scenario,
                                                        Effort& effort) const {
  thread_local Round best;
  thread_local Round other;
  thread_local std::vector<int> cuts;
  const StopPairs& stops = scenarios_[scenario];
  const int lap = 2 * cycle.indexed.size();
  cuts.clear();
  for (const int element : stops.down_) {
    if (cycle.indexed.has(element)) cuts.push_back(cycle.indexed.mark(element));
  }
  if (!cuts.empty()) {
    std::sort(cuts.begin(), cuts.end());
    cuts.push_back(cuts.front() + lap);
    go_round(cycle, scenario, cuts, best, effort);
    return best;
  }
  go_round(cycle, scenario, {}, best, effort);
  const auto open_at = [&](VertexId stop) {
    const int mark = cycle.indexed.mark(stop);
    go_round(cycle, scenario, std::array{mark - 1, mark + lap + 1}, other, effort);
    if (other.total > best.total) std::swap(best, other);
  };
  const auto is_met = [&](VertexId stop) {
    return tables_[scenario].places[stop] >= 0 && cycle.indexed.has(stop);
  };
  const auto first = std::find_if(stops.stops_.begin(), stops.stops_.end(), is_met);
  if (first == stops.stops_.end()) return best;
  open_at(*first);
  if (best.total == 0 || place_in(stops.ends_of_edge_, *first) >= 0) return best;
  for (const VertexId stop : ends_of_best_arc(best, scenario)) {
    if (stop != *first) open_at(stop);
  }
  effort.work += work::dense_entry * size_of(best.places) * size_of(best.places);
  return best;
}

Pattern SegmentPlanner::pattern(const PlacedCycle& cycle, int scenario, const Pattern& /*start*/,
                                Effort& effort) const {
  const Round& round = best_round(cycle, scenario, effort);
  const StopPairs& stops = scenarios_[scenario];
  Pattern pattern;
  for (int to = size_of(round.places) - 1; to > 0;) {
    int from = to - 1;
    if (round.earned[to] > round.earned[from]) {
      const std::size_t row = round.places[to] * stops.stops_.size();
      while (round.earned[from] + worth_of(scenario, round, from, to) != round.earned[to]) --from;
      const Length arc = round.milestones.empty() ? 0 : round.milestones[to] - round.milestones[from];
      if (const NeedSet* needs = best_offer(stops, stops.pair_of_[row + round.places[from]], arc).second) {
        needs->for_each([&](int need) {
          if (worths_[need] > 0) pattern.push_back(need);
        });
      }
    }
    to = from;
  }
  std::sort(pattern.begin(), pattern.end());
  return pattern;
}

double SegmentPlanner::value(const PlacedCycle& cycle, Pattern& /*start*/, Effort& effort) const {
  double sum = 0;
  for (int scenario = 0; scenario < size_of(tables_); ++scenario) {
    if (tables_[scenario].has_worth) sum += best_round(cycle, scenario, effort).total;
  }
  return sum;
}

}  // namespace pcycle
