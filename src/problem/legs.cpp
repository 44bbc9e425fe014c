#include "problem/legs.hpp"

#include <cmath>

#include "base/invariant.hpp"
#include "network/demands.hpp"
#include "network/loads.hpp"
#include "problem/flexible.hpp"

namespace pcycle {

LegFinder::LegFinder(const Problem& problem)
    : problem_(problem),
      network_(problem.network),
      lengths_(link_lengths(network_)),
      survey_(network_, problem.failures, problem.rule, problem.constraints),
      backups_(network_, problem.constraints) {}

/// Calls `visit(demand, failure, cuts)` for all that is to be restored.
template <class Visit>
void LegFinder::for_each_cut(const Visit& visit) const {
  if (problem_.rule.is_end_to_end()) {
    const std::vector<bool> is_backed_up = backed_up_demands(problem_);
    for (std::size_t demand = 0; demand < is_backed_up.size(); ++demand) {
      if (is_backed_up[demand])
        visit(demand, std::nullopt, std::vector{Span(0, network_.demands()[demand].route_links.size())});
    }
    return;
  }
  for (const FailureId failure : problem_.failures.ids()) {
    const Damage damage = survey_.damage_of(failure);
    for (auto cut = damage.cuts.begin(); cut != damage.cuts.end();) {
      const std::size_t demand = cut->demand;
      std::vector<Span> cuts;
      for (; cut != damage.cuts.end() && cut->demand == demand; ++cut)
        cuts.push_back(span_between(network_.demands()[demand], damage.needs[cut->need].ends));
      std::ranges::sort(cuts);
      visit(demand, failure, cuts);
    }
  }
}

const CycleFinder::ShortArc& LegFinder::arc_for(std::size_t demand, std::optional<FailureId> failure,
                                                Span span) {
  const Demand& given = network_.demands()[demand];
  const auto [known, fresh] =
      arcs_.try_emplace({failure ? problem_.failures[*failure].links : backups_.barred_by(given),
                         std::minmax(given.route[span.first], given.route[span.second])});
  const auto& [down, ends] = known->first;
  if (fresh) {
    known->second = survey_.cycles().shortest_arc(
        ends, down, std::span(given.route_links).subspan(span.first, span.second - span.first));
  }
  return known->second;
}

const std::vector<LinkId>& LegFinder::cycle_for(std::size_t demand, std::optional<FailureId> failure,
                                                Span span) {
  const std::vector<LinkId>& cycle = arc_for(demand, failure, span).cycle;
  ensure(!cycle.empty(), "some allowed cycle serves what is to be restored");
  return cycle;
}

Length LegFinder::added_by(std::size_t demand, std::optional<FailureId> failure, Span span) {
  Length added = arc_for(demand, failure, span).length;
  for (std::size_t hop = span.first; hop < span.second; ++hop)
    added -= lengths_[index(network_.demands()[demand].route_links[hop])];
  return added;
}

Length LegFinder::slack_of(std::size_t demand) const {
  const Demand& given = network_.demands()[demand];
  return longest_allowed(given) - sum_along(given.route_links, lengths_);
}

/// A shortest path along the route, where an arc may lead past any link that is down.
LegFinder::Bridging LegFinder::shortest_bridging(std::size_t demand, FailureId failure) {
  const std::vector<LinkId>& links = network_.demands()[demand].route_links;
  const auto is_down = [&](std::size_t hop) { return problem_.failures[failure].takes_down(links[hop]); };
  std::vector<Bridging> best(links.size() + 1, {{}, any_length});
  best.front().added = 0;
  for (std::size_t to = 1; to <= links.size(); ++to) {
    if (!is_down(to - 1)) best[to] = best[to - 1];
    bool is_cut = false;
    for (std::size_t from = to; from-- > 0;) {
      is_cut = is_cut || is_down(from);
      if (!is_cut || std::isinf(best[from].added)) continue;
      const Length added = best[from].added + added_by(demand, failure, {from, to});
      if (added >= best[to].added) continue;
      best[to] = {best[from].spans, added};
      best[to].spans.emplace_back(from, to);
    }
  }
  return best.back();
}

/// Next to the failure if that is quick enough, and else the shortest that the rule allows.
LegFinder::Bridging LegFinder::bridging_for(std::size_t demand, std::optional<FailureId> failure,
                                            const std::vector<Span>& cuts) {
  Bridging beside{cuts};
  if (!must_be_quick(network_.demands()[demand])) return beside;
  for (const Span& span : cuts) beside.added += added_by(demand, failure, span);
  const bool may_move = failure && problem_.rule.switches == Rule::Switches::along_route;
  return may_move && beside.added > slack_of(demand) ? shortest_bridging(demand, *failure) : beside;
}

std::vector<SlowService> LegFinder::too_slow() {
  std::vector<SlowService> slow;
  for_each_cut([&](std::size_t demand, std::optional<FailureId> failure, const std::vector<Span>& cuts) {
    const Length added = bridging_for(demand, failure, cuts).added;
    if (added <= slack_of(demand)) return;
    slow.push_back({demand, failure ? std::optional(index(*failure)) : std::nullopt,
                    latency_ms(sum_along(network_.demands()[demand].route_links, lengths_) + added)});
  });
  std::ranges::stable_sort(slow, {}, &SlowService::demand);
  return slow;
}

std::vector<Units> LegFinder::narrowest_widths() {
  std::vector<Length> shortest(network_.demands().size(), any_length);
  const bool may_move = problem_.rule.switches == Rule::Switches::along_route;
  for_each_cut([&](std::size_t demand, std::optional<FailureId> failure, const std::vector<Span>& cuts) {
    for (const Span& span : cuts)
      shortest[demand] = std::min(shortest[demand], may_move ? 0 : arc_for(demand, failure, span).length);
  });
  std::vector<Units> widths;
  for (const Demand& demand : network_.demands())
    widths.push_back(ladder_of(problem_, demand).slots_on(shortest[widths.size()]));
  return widths;
}

bool LegFinder::has_shared_slack() const {
  bool found = false;
  if (problem_.listed.empty()) return false;
  for_each_cut([&](std::size_t demand, std::optional<FailureId> /*failure*/, const std::vector<Span>& cuts) {
    found = found || (cuts.size() > 1 && must_be_quick(network_.demands()[demand]));
  });
  return found;
}

std::vector<Leg> LegFinder::legs_of(std::size_t demand, std::optional<FailureId> failure,
                                    const std::vector<Span>& cuts) {
  const Demand& given = network_.demands()[demand];
  const auto [spans, added] = bridging_for(demand, failure, cuts);
  const Length share = std::floor((slack_of(demand) - added) / static_cast<double>(spans.size()));
  std::vector<Leg> found;
  for (std::size_t i = 0; i < spans.size(); ++i) {
    Leg& leg = found.emplace_back(Leg{demand, failure, given.units, spans[i], spans[i], spans[i]});
    if (must_be_quick(given)) leg.slack = added_by(demand, failure, spans[i]) + share;
    if (problem_.rule.switches != Rule::Switches::along_route) continue;
    leg.most = {i == 0 ? 0 : found[i - 1].most.second, i + 1 == spans.size()
                                                           ? given.route_links.size()
                                                           : (spans[i].second + spans[i + 1].first) / 2};
    const auto is_up = [&](std::size_t hop) {
      return !problem_.failures[failure.value()].takes_down(given.route_links[hop]);
    };
    while (is_up(leg.least.first)) ++leg.least.first;
    while (is_up(leg.least.second - 1)) --leg.least.second;
  }
  return found;
}

std::vector<Leg> LegFinder::legs() {
  std::vector<Leg> all;
  for_each_cut([&](std::size_t demand, std::optional<FailureId> failure, const std::vector<Span>& cuts) {
    std::ranges::copy(legs_of(demand, failure, cuts), std::back_inserter(all));
  });
  return all;
}

}  // namespace pcycle
