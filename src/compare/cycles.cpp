// The schemes of cycles and closed walks.

#include <map>
#include <stdexcept>

#include "colgen/solver.hpp"
#include "colgen/staged_search.hpp"
#include "compare/contest.hpp"
#include "compare/switches.hpp"
#include "design/design_for.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "restoration/switching.hpp"
#include "schemes/walks/translation.hpp"

namespace pcycle {
namespace {

/// Demands are served in order, each from the shortest arc that has copies left.
void count_switches(const Network& network, const std::vector<WalkCopies>& walks, SchemeResult& result) {
  using Left = std::pair<std::vector<LinkId>, Units>;
  std::map<std::pair<std::size_t, std::uint64_t>, std::multimap<int, Left>> arcs;
  for (const WalkCopies& walk : walks) {
    for (const auto& [failure, start, hops, first_copy, copies] : walk.arcs) {
      std::vector<LinkId> links;
      for (int hop = start; hop < start + hops; ++hop) links.push_back(walk.links[hop % size_of(walk.links)]);
      arcs[{failure, pair_key(walk.nodes[start], walk.nodes[(start + hops) % size_of(walk.links)])}].insert(
          {hops, {links, copies}});
    }
  }
  Switches switches(network, false);
  for (const Demand& demand : network.demands()) {
    const auto serve = [&](std::size_t failure, std::size_t from, std::size_t to) {
      auto& left = arcs[{failure, pair_key(demand.route[from], demand.route[to])}];
      const std::array ends{demand.route[from], demand.route[to]};
      for (Units units = demand.units; units > 0 && !left.empty();) {
        auto& [links, copies] = left.begin()->second;
        const Switch made{demand, {from, to}, links, ends, std::min(units, copies)};
        to == from + 1 ? switches.add_for_link(from, made) : switches.add_for_node(from + 1, made);
        units -= made.units;
        if ((copies -= made.units) == 0) left.erase(left.begin());
      }
    };
    for (std::size_t i = 0; i < demand.route_links.size(); ++i) {
      serve(index(demand.route_links[i]), i, i + 1);
      if (i > 0) serve(network.links().size() + index(demand.route[i]), i - 1, i + 1);
    }
  }
  switches.report(result);
}

/// It verifies the design first.
void count_switches(const Design& design, const Workers& workers, SchemeResult& result) {
  const Network& network = design.network;
  const Switching switching(design);
  Switches switches(network, false);
  const auto for_each_switch = [&](const Response& response, const auto& visit) {
    for (const Restoration& arc : response.restorations) {
      const auto nodes = nodes_along(design, arc);
      const std::array ends{nodes.front(), nodes.back()};
      const auto links = links_along(design, arc);
      for (const Ride& ride : arc.rides) {
        visit(Switch{network.demands()[ride.demand], span_of(design, arc, ride.demand), links, ends,
                     ride.units});
      }
    }
  };
  const auto place = [](const auto& items, auto item) {
    return std::find(items.begin(), items.end(), item) - items.begin();
  };
  workers.run(size_of(switching.links), [&](int i) {
    for_each_switch(switching.links[i], [&](const Switch& made) {
      switches.add_for_link(place(made.working.route_links, link_at(i)), made);
    });
  });
  workers.run(size_of(switching.nodes), [&](int i) {
    for_each_switch(switching.nodes[i], [&](const Switch& made) {
      switches.add_for_node(place(made.working.route, node_at(i)), made);
    });
  });
  switches.report(result);
}

}  // namespace

SchemeResult p_cycles(Contest& contest, Protection rule) {
  const Network& network = contest.network;
  Options own = contest.options;
  own.protect = rule;
  own.cost = Cost::file;
  if (rule_for(rule).serves_demands()) own.method = Method::cg;
  Problem problem = problem_for(network, own);
  if (rule == Protection::segment && contest.node_design) problem.start = contest.node_design->cycles;
  const Design design = design_for(problem, own, contest.deadline);
  if (rule == Protection::node) contest.node_design = design;
  SchemeResult result{.survives_nodes = rule != Protection::link, .summary = design.summary};
  count_switches(design, contest.workers, result);
  list_unprotected(problem, result);
  std::vector<Demand> given_up;
  for (const UnprotectedDemand& item : design.unprotected_demands)
    given_up.push_back(network.demands()[item.demand]);
  give_up(network, given_up, result);
  return result;
}

SchemeResult closed_walks(Contest& contest, bool encircling) {
  const Network& network = contest.network;
  const Options& options = contest.options;
  std::vector<std::vector<WalkCopies>> starts = contest.walks;
  if (contest.node_design && !encircling) {
    starts.emplace_back();
    for (const Cycle& cycle : contest.node_design->cycles)
      starts.back().push_back({cycle.nodes, cycle.links, cycle.copies});
  }
  Solver solver(options, contest.workers, contest.deadline, [&] {
    if (options.on_progress) options.on_progress(solver.progress());
  });
  std::vector<std::pair<WalkScheme*, SearchState*>> parts;
  const Problem problem = problem_of(contest, "node");
  for (Block& block : blocks_for(problem)) {
    auto owned = std::make_unique<WalkScheme>(std::move(block), encircling);
    WalkScheme* const scheme = owned.get();
    parts.emplace_back(scheme, &solver.add_part(std::move(owned), staged_search));
    for (const auto& start : starts) parts.back().second->offer(copies_of(*scheme, start));
  }
  const Stop stopped = solver.run(contest.deadline);

  std::vector<WalkCopies>& walks = contest.walks.emplace_back();
  for (const auto& [scheme, state] : parts) {
    for (WalkCopies& walk : walks_of(*scheme, network, state->solution())) walks.push_back(std::move(walk));
  }
  if (const auto faults = replay_walks(network, walks, encircling); !faults.empty())
    throw std::logic_error("a scheme failed its own verification: " + faults.front());
  std::vector<Units> spare(network.links().size());
  for (const WalkCopies& walk : walks) {
    for (const LinkId link : walk.links) spare[index(link)] += walk.copies;
  }
  SchemeResult result{
      .survives_nodes = true,
      .summary = summary_of(cost_of_units(network, working_units(network)), cost_of_units(network, spare),
                            solver.progress().lower_bound, false, stopped)};
  count_switches(network, walks, result);
  list_unprotected(problem, result);
  return result;
}

}  // namespace pcycle
