#include <fmt/format.h>

#include <atomic>
#include <cmath>
#include <map>

#include "network/demands.hpp"
#include "network/equipment.hpp"
#include "network/geography.hpp"
#include "network/loads.hpp"
#include "verify/faults.hpp"
#include "verify/runs.hpp"

namespace pcycle {
namespace {

/// An arc between two places of a route.
struct Bridge {
  Span span;
  Length length = 0;
  /// Which structure, and which of its arcs.
  std::pair<std::size_t, Arc> arc{};
};

/// Of the paths from end to end over what is left of the route and these bridges, the first by `is_better`.
template <class IsBetter>
std::optional<Length> best_path(const Demand& demand, const Failure& failure,
                                const std::vector<Length>& lengths, std::span<const Bridge> bridges,
                                IsBetter is_better) {
  thread_local std::vector<std::optional<Length>> reached;
  reached.assign(demand.route.size(), std::nullopt);
  reached.front() = 0;
  const auto go = [&](std::size_t from, std::size_t to, Length length) {
    const std::optional<Length> start = reached[from];
    std::optional<Length>& end = reached[to];
    if (start && (!end || is_better(*start + length, *end))) end = *start + length;
  };
  for (std::size_t place = 0; place < demand.route_links.size(); ++place) {
    if (const LinkId link = demand.route_links[place]; !failure.takes_down(link))
      go(place, place + 1, lengths[index(link)]);
    for (const Bridge& bridge : bridges) {
      if (bridge.span.first == place) go(place, bridge.span.second, bridge.length);
    }
  }
  return reached.back();
}

class ServiceCheck {
 public:
  ServiceCheck(const Design& design, const Restoration& restoration)
      : network_(design.network), restoration_(restoration) {}

  /// Raises `longest`, which all failures share, to that of the restored paths.
  [[nodiscard]] Faults faults_under(FailureId id, std::atomic<Length>& longest) const {
    const Failure& failure = restoration_.failures[id];
    Faults faults;
    const auto check = [&](std::size_t number, std::span<const Bridge> bridges) {
      const Demand& demand = network_.demands()[number];
      const auto fault = [&](std::string_view cause) {
        faults.push_back(fmt::format("when {}, {} {}", when_it_fails(network_, failure),
                                     name_of(network_, demand), cause));
      };
      if ((must_stay_whole(demand) || is_flexible(restoration_.constraints)) && is_split(bridges))
        fault("is split over several arcs");
      const Length length = best_path(demand, failure, lengths_, bridges, std::greater()).value_or(0);
      for (Length known = longest; known < length && !longest.compare_exchange_weak(known, length);) {
      }
      if (length > longest_allowed(demand))
        fault(fmt::format("takes {:.6g} ms, and its limit is {} ms", latency_ms(length),
                          demand.service.max_latency_ms.value_or(0)));
    };
    restoration_.rule.serves_demands() ? follow_backups(id, check) : serve_longest_first(id, longest, check);
    return faults;
  }

  [[nodiscard]] Fault fault_of(const SlowService& item) const {
    const Demand& demand = network_.demands()[item.demand];
    const Failure failure = item.failure ? restoration_.failures[failure_at(*item.failure)]
                                         : barred_to_backup(restoration_.failures, judge_, demand);
    const auto fault = [&](std::string_view cause) {
      return fmt::format("{} is listed as too slow{}, but {}", name_of(network_, demand),
                         item.failure ? " when " + when_it_fails(network_, failure) : "", cause);
    };
    if (!must_be_quick(demand)) return fault("it has no latency limit, or asked for no protection");
    std::vector<Bridge> bridges;
    for (const auto& span : spans_allowed(item.demand, failure)) {
      const Length length =
          judge_.shortest_arc(failure, {demand.route[span.first], demand.route[span.second]});
      if (length != any_length) bridges.push_back({span, length});
    }
    const auto least =
        bridges.empty() ? std::nullopt : best_path(demand, failure, lengths_, bridges, std::less());
    if (!least) return fault("it is not cut, or no cycle could restore it at all");
    if (*least <= longest_allowed(demand) ||
        !(std::abs(latency_ms(*least) - item.least_latency_ms) <= 1e-6 * latency_ms(*least)))
      return fault(fmt::format("the least that is possible is {:.9g} ms", latency_ms(*least)));
    return std::nullopt;
  }

 private:
  /// On a flexible grid its copies must be adjacent too, so it has one backup on an arc.
  [[nodiscard]] bool is_split(std::span<const Bridge> bridges) const {
    return std::ranges::any_of(bridges, [&](const Bridge& a) {
      return std::ranges::any_of(bridges, [&](const Bridge& b) {
        return (is_flexible(restoration_.constraints) ? &a != &b : a.arc != b.arc) &&
               a.span.first < b.span.second && b.span.first < a.span.second;
      });
    });
  }

  [[nodiscard]] Length length_of(Planned planned) const {
    Length length = 0;
    restoration_.structures[planned.structure].for_each_link(
        planned.reroute->arc, [&](LinkId link) { length += lengths_[index(link)]; });
    return length;
  }

  /// Where the rule lets a demand be switched.
  [[nodiscard]] std::vector<Span> spans_allowed(std::size_t number, const Failure& failure) const {
    const Demand& demand = network_.demands()[number];
    if (restoration_.rule.is_end_to_end()) return {{0, demand.route_links.size()}};
    std::vector<Span> spans;
    if (failure.node && !restoration_.rule.fails_nodes()) return spans;
    RunSplitter splitter(judge_, failure);
    runs_.for_each_cut(failure, [&](std::size_t cut, std::span<const Run> runs) {
      if (cut != number) return;
      for (const NodePair& ends : splitter.pairs_for(demand, runs))
        spans.push_back(span_between(demand, ends));
    });
    if (spans.empty() || restoration_.rule.switches == Rule::Switches::beside_failure) return spans;
    spans.clear();
    for (std::size_t from = 0; from < demand.route_links.size(); ++from) {
      bool is_cut = false;
      for (std::size_t hop = from; hop < demand.route_links.size(); ++hop) {
        is_cut = is_cut || failure.takes_down(demand.route_links[hop]);
        if (is_cut) spans.emplace_back(from, hop + 1);
      }
    }
    return spans;
  }

  template <class Check>
  void follow_backups(FailureId id, const Check& check) const {
    const Failure& failure = restoration_.failures[id];
    std::vector<std::size_t> cut;
    runs_.for_each_cut(failure, [&](std::size_t demand, auto /*runs*/) { cut.push_back(demand); });
    std::map<std::size_t, std::vector<Bridge>> bridges;
    for (const Planned planned : reroutes_.under(id, cut)) {
      const Structure& cycle = restoration_.structures[planned.structure];
      const auto& [cause, demand, arc, first_copy, copies] = *planned.reroute;
      if (std::ranges::any_of(cycle.links_along(arc), [&](LinkId link) { return failure.takes_down(link); }))
        continue;
      bridges[demand.value()].push_back({span_between(network_.demands()[demand.value()], cycle.ends_of(arc)),
                                         length_of(planned),
                                         {planned.structure, arc}});
    }
    for (const auto& [demand, own] : bridges) check(demand, own);
  }

  /// Each demand in turn takes the shortest arcs that have copies left. No path is longer than its route and
  /// its arcs together, so it is checked only if that exceeds its limit, or the `longest` so far.
  template <class Check>
  void serve_longest_first(FailureId id, const std::atomic<Length>& longest, const Check& check) const {
    const Failure& failure = restoration_.failures[id];
    if (failure.node && !restoration_.rule.fails_nodes()) return;
    std::map<NodePair, std::map<Length, Units>> left;
    for (const Planned planned : reroutes_.under(id, {}))
      left[restoration_.structures[planned.structure].ends_of(planned.reroute->arc)][length_of(planned)] +=
          planned.reroute->copies;
    RunSplitter splitter(judge_, failure, [&](NodePair ends) { return left.contains(ends); });
    std::vector<std::pair<std::size_t, NodePair>> cuts;
    runs_.for_each_cut(failure, [&](std::size_t demand, auto runs) {
      if (!failure.restores(network_, demand)) return;
      for (const NodePair& ends : splitter.pairs_for(network_.demands()[demand], runs))
        cuts.emplace_back(demand, ends);
    });
    if (restoration_.serves_longest_first)
      std::ranges::stable_sort(cuts, std::greater(),
                               [&](const auto& cut) { return route_lengths_[cut.first]; });
    std::vector<Bridge> bridges;
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      const auto& [number, ends] = cuts[i];
      const Demand& demand = network_.demands()[number];
      std::map<Length, Units>& copies = left[ends];
      Bridge& bridge = bridges.emplace_back();
      for (Units units = demand.units; units > 0 && !copies.empty();) {
        const Units taken = std::min(units, copies.begin()->second);
        bridge.length = copies.begin()->first;
        units -= taken;
        if ((copies.begin()->second -= taken) == 0) copies.erase(copies.begin());
      }
      if (i + 1 < cuts.size() && cuts[i + 1].first == number) continue;
      Length most = route_lengths_[number];
      for (const Bridge& each : bridges) most += each.length;
      if (most > std::min(longest.load(), longest_allowed(demand))) {
        for (std::size_t cut = i + 1 - bridges.size(); Bridge & each : bridges)
          each.span = span_between(demand, cuts[cut++].second);
        check(number, bridges);
      }
      bridges.clear();
    }
  }

  const Network& network_;
  const Restoration& restoration_;
  Protectability judge_{network_, restoration_.constraints};
  const std::vector<Length>& lengths_ = judge_.lengths();
  std::vector<Length> route_lengths_ = sums_along_routes(network_, lengths_);
  RerouteIndex reroutes_{restoration_, network_.demands().size()};
  RunFinder runs_{network_};
};

}  // namespace

Faults service_faults(const Design& design, const Restoration& restoration, const Workers& workers) {
  const std::optional<double> stated = design.summary.worst_restored_km;
  if (!stated && !restoration.rule.tells_units_apart && design.too_slow.empty()) return {};
  if (stated && all_lengths_km(design.network).empty())
    return {"summary: worst_restored_km is given, but some link has no length"};
  const ServiceCheck check(design, restoration);
  Faults faults;
  std::atomic<Length> longest = 0;
  check_each(restoration.failures.size(), workers, faults,
             [&](std::size_t i) { return check.faults_under(failure_at(i), longest); });
  check_each(design.too_slow.size(), workers, faults, [&](std::size_t i) {
    const Fault fault = check.fault_of(design.too_slow[i]);
    return fault ? Faults{*fault} : Faults();
  });
  const double actual = longest / one_km;
  if (stated && !(std::abs(*stated - actual) <= 1e-6 * actual))
    faults.push_back(fmt::format("summary: worst_restored_km is given as {}, but is {}", *stated, actual));
  return faults;
}

}  // namespace pcycle
