#include "schemes/walks/scheme.hpp"

#include "colgen/completion.hpp"
#include "colgen/pool.hpp"
#include "problem/cycle_rows.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {

Pattern heaviest_pattern(int places, const std::vector<CandidateArc>& candidates,
                         const std::function<double(int)>& worth) {
  std::vector<WeightedArc> arcs;
  for (const CandidateArc& candidate : candidates) {
    if (const double offered = worth(candidate.first); offered > 0) arcs.push_back({candidate, offered});
  }
  pack(IndexedCycle(places), arcs);
  Pattern pattern;
  for (const WeightedArc& weighted : arcs) pattern.push_back(weighted.candidate.first);
  std::sort(pattern.begin(), pattern.end());
  return pattern;
}

WalkScheme::WalkScheme(Block block, bool encircling)
    : block_(std::move(block)),
      encircling_(encircling),
      needs_(graph().vertex_count() + graph().edge_count()) {
  for (int id = 0; id < block_.needs.count(); ++id) {
    formulation_.required.push_back(need(id).units);
    formulation_.may_have_traffic.push_back(need(id).units > 0);
    formulation_.most_copies += 2 * static_cast<double>(need(id).units);  // a copy may pass an edge twice
    if (need(id).units > 0)
      needs_[need(id).via == NeedRow::of_edge ? graph().element_of(EdgeId(id)) : need(id).via].push_back(id);
  }
  formulate_block(block_, {}, formulation_);
  formulation_.least_column_cost /= 2;  // so that the most copies count passes too
  formulation_.tier_ends = {1};
  // A walk may restore many units of a need, so rounding cuts help only where needs are small.
  const auto is_few = [](Units units) { return units <= 8; };
  if (std::ranges::all_of(formulation_.required, is_few)) formulation_.units_a_copy = arcs_of_a_cycle;
  formulation_.tactics = {.warm_up = true,
                          .local_search = true,
                          .last_dives = 2 * graph().edge_count(),
                          .most_swaps_rounded_last = tuning::swaps_of_a_hub};
}

bool WalkScheme::may_serve(int element, const std::vector<int>& passes) const {
  if (!encircling_ || element >= graph().vertex_count()) return true;
  const auto& around = graph().arcs[element];
  return passes[element] == 0 &&
         std::all_of(around.begin(), around.end(), [&](Graph::Arc arc) { return passes[arc.to] > 0; });
}

WalkScheme::Outlook WalkScheme::outlook_of(const Walk& walk, int element) const {
  Outlook outlook{element, {}, {}, {}};
  std::map<std::pair<int, int>, int> needs;
  std::vector<bool> is_end(graph().vertex_count());
  for (const int id : needs_[element]) {
    needs[std::minmax(need(id).a, need(id).b)] = id;
    is_end[need(id).a] = is_end[need(id).b] = true;
  }
  std::vector<bool> is_cut_after;
  bool is_cut_first = false;
  for (int place = 0; place < size_of(walk.edges); ++place) {
    const VertexId at = walk.vertices[place];
    if (is_end[at]) {
      outlook.places.push_back(place);
      is_cut_after.push_back(false);
    }
    if (at != element && graph().element_of(walk.edges[place]) != element) continue;
    is_cut_first = is_cut_first || is_cut_after.empty();
    if (!is_cut_after.empty()) is_cut_after.back() = true;
  }
  const int size = size_of(outlook.places);
  if (size > 0 && is_cut_first) is_cut_after.back() = true;
  for (int start = 0; start < size; ++start) {
    const VertexId from = walk.vertices[outlook.places[start]];
    for (int hops = 1; hops < size && !is_cut_after[(start + hops - 1) % size]; ++hops) {
      const VertexId to = walk.vertices[outlook.places[(start + hops) % size]];
      if (to == from) break;
      const auto served = needs.find(std::minmax(from, to));
      if (served == needs.end()) continue;
      outlook.candidates.push_back({{served->second}, {start, hops}});
      outlook.needs.push_back(served->second);
    }
  }
  sort_unique(outlook.needs);
  return outlook;
}

std::vector<WalkScheme::Outlook> WalkScheme::outlooks_of(const Walk& walk) const {
  std::vector<int> passes(needs_.size());
  for (const VertexId vertex : walk.vertices) ++passes[vertex];
  const auto has_ends = [&](int id) { return passes[need(id).a] > 0 && passes[need(id).b] > 0; };
  std::vector<Outlook> all;
  for (int element = 0; element < size_of(needs_); ++element) {
    if (!may_serve(element, passes) || std::none_of(needs_[element].begin(), needs_[element].end(), has_ends))
      continue;
    if (Outlook outlook = outlook_of(walk, element); !outlook.needs.empty())
      all.push_back(std::move(outlook));
  }
  return all;
}

ColumnPtr WalkScheme::column(const Key& key) {
  const Walk walk = walk_of(graph(), key);
  auto made = std::make_shared<Column>(Column{.key = key, .totals = {0}});
  for (const EdgeId edge : walk.edges) made->cost += graph().edges[edge].cost;
  for (Outlook& outlook : outlooks_of(walk)) {
    const int size = size_of(outlook.places);
    if (outlook.needs.size() == 1) {
      made->covers.push_back({outlook.needs.front(),
                              size_of(heaviest_pattern(size, outlook.candidates, [](int) { return 1; }))});
      continue;
    }
    std::vector<int> shape{size};
    for (const CandidateArc& candidate : outlook.candidates)
      shape.insert(shape.end(), {candidate.arc.start, candidate.arc.hops, candidate.first});
    const auto [known, fresh] = choice_ids_.try_emplace(std::move(shape), choice_count());
    made->choices.push_back(known->second);
    if (!fresh) continue;
    const Outlook& held = *outlooks_.push_back(std::move(outlook));
    choices_.push_back({held.element, held.needs});
  }
  return made;
}

Pattern WalkScheme::best_pattern(int choice, const std::function<double(int)>& worth) const {
  return heaviest_pattern(size_of(outlooks_[choice].places), outlooks_[choice].candidates, worth);
}

Key WalkScheme::key_for(int id) const {
  if (encircling_ && need(id).via != NeedRow::of_edge) return walk_around(graph(), need(id).via).key();
  const SimpleCycle cycle = short_cycle_for(block_, id);
  return Walk{cycle.vertices, cycle.edges}.key();
}

std::vector<double> WalkScheme::shortfall_penalties(Pool& pool) {
  std::vector<double> penalties;
  for (int id = 0; id < formulation_.need_count; ++id)
    penalties.push_back(1 + (need(id).units > 0 ? 2 * pool.add(key_for(id))->cost : 0));
  return penalties;
}

Solution WalkScheme::complete(const Fractional& fractional, const Deadline& deadline) {
  std::map<Key, ColumnPtr> made;  // all needs of a node have the same walk round it
  return complete_cover(*this, fractional, deadline, [&](int id) {
    const auto [place, fresh] = made.try_emplace(key_for(id));
    return fresh ? place->second = column(place->first) : place->second;
  });
}

}  // namespace pcycle
