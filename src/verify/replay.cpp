#include <fmt/format.h>

#include <map>

#include "base/containers.hpp"
#include "base/text.hpp"
#include "network/demands.hpp"
#include "network/equipment.hpp"
#include "network/loads.hpp"
#include "verify/faults.hpp"
#include "verify/flow.hpp"
#include "verify/runs.hpp"

namespace pcycle {
namespace {

std::string structure_name(const Rule& rule, std::size_t number) {
  return fmt::format("{}[{}]", rule.shape == Rule::Shape::cycles ? "cycles" : "structures", number);
}

/// What the replays of all failures read.
struct Scene {
  const Network& network;
  const Restoration& restoration;
  const LitCopies& lit;
  RerouteIndex reroutes{restoration, network.demands().size()};
  RunFinder runs{network};
  Protectability judge{network, restoration.constraints};
  /// Of each link, for shared backups to borrow.
  std::vector<Units> spare = restoration.rule.shape == Rule::Shape::shared_paths
                                 ? spare_units(network, restoration.structures)
                                 : std::vector<Units>();
  /// Of each demand; none if it is given up, or not to be protected.
  std::vector<double> units{};
};

class FailureReplay {
 public:
  FailureReplay(const Scene& scene, FailureId id)
      : scene_(scene),
        network_(scene.network),
        restoration_(scene.restoration),
        rule_(restoration_.rule),
        id_(id),
        failure_(restoration_.failures[id]),
        is_down_(network_.links().size()),
        borrowed_(scene.spare.size()) {
    for (const LinkId link : failure_.links) is_down_[index(link)] = true;
  }

  Faults faults() {
    std::vector<std::size_t> demands;
    if (rule_.is_end_to_end())
      scene_.runs.for_each_cut(failure_,
                               [&](std::size_t demand, auto /*runs*/) { demands.push_back(demand); });
    std::vector<Planned> plan = scene_.reroutes.under(id_, demands);
    std::erase_if(plan, [&](Planned planned) { return !follow(planned); });
    check_sharing(std::move(plan));
    check_borrowing();

    RunSplitter splitter(scene_.judge, failure_, [&](NodePair ends) { return accounts_[ends].restored > 0; });
    if (!failure_.node || rule_.fails_nodes())
      scene_.runs.for_each_cut(failure_, [&](std::size_t demand, auto runs) { cut(demand, runs, splitter); });
    for (const Loss& loss : restoration_.losses) {
      if (loss.failure == id_) accounts_[loss.ends].declared += static_cast<double>(loss.units);
    }
    for (const auto& [ends, account] : accounts_) settle(ends, account);
    return std::move(faults_);
  }

 private:
  /// The units that are cut between two nodes, and what becomes of them. What is lost to several links is
  /// kept under the empty pair.
  struct Account {
    double cut = 0;
    double restored = 0;
    double declared = 0;
    bool is_hopeless = false;
  };

  template <class... Values>
  void fault(fmt::format_string<Values...> cause, Values&&... values) {
    faults_.push_back(fmt::format("when {}, {}", when_it_fails(network_, failure_),
                                  fmt::format(cause, std::forward<Values>(values)...)));
  }

  [[nodiscard]] std::string between(NodePair ends) const {
    return fmt::format("between {} and {}", quote(network_.node(ends.first).id),
                       quote(network_.node(ends.second).id));
  }

  /// Walks an arc hop by hop. If it is whole, credits its copies to those that they are for.
  bool follow(Planned planned) {
    const Structure& structure = restoration_.structures[planned.structure];
    const auto& [failure, demand, arc, first_copy, copies] = *planned.reroute;
    const NodePair ends = structure.ends_of(arc);
    bool is_whole = true;
    structure.for_each_link(arc, [&](LinkId link) { is_whole = is_whole && !is_down_[index(link)]; });
    if (structure.borrows && is_whole)
      structure.for_each_link(
          arc, [&](LinkId link) { borrowed_[index(link)] += static_cast<double>(planned.reroute->copies); });
    const double lit = scene_.lit ? scene_.lit(planned) : static_cast<double>(copies);
    const auto complain = [&](std::string_view cause) {
      fault("the arc of {} {} {}", structure_name(rule_, planned.structure), between(ends), cause);
    };
    if (!is_whole) {
      // A backup for all failures need not survive a group that parts its ends.
      if (failure || !failure_.listed || scene_.judge.joined(failure_, ends))
        complain(failure_.node ? "runs into the failed node" : "runs along a failed link");
    } else if (!demand) {
      accounts_[ends].restored += lit;
    } else {
      if (lit < static_cast<double>(copies)) complain("is out of reach");
      const Demand& served = network_.demands()[*demand];
      const auto [from, to] = span_between(served, ends);
      if (!is_flexible(restoration_.constraints)) {
        backups_.emplace(*demand, FlowEdge{from, to, lit});
        return true;
      }
      const Units slots = Ladder(restoration_.constraints.equipment.value(), served.service.gbps.value())
                              .slots_on(sum_along(structure.links_along(arc), scene_.judge.lengths()));
      if (copies < slots)
        complain(fmt::format("gives {} {}, and it needs {}", name_of(network_, served),
                             counted(copies, "slot"), slots));
      backups_.emplace(*demand, FlowEdge{from, to, static_cast<double>(served.units)});
    }
    return is_whole;
  }

  /// Compares the arcs that one copy gives together.
  void check_sharing(std::vector<Planned> plan) {
    const auto order = [](Planned each) { return std::pair(each.structure, each.reroute->first_copy); };
    std::sort(plan.begin(), plan.end(), [&](Planned a, Planned b) { return order(a) < order(b); });
    std::vector<Planned> together;
    for (const auto [number, next] : plan) {
      const Structure& structure = restoration_.structures[number];
      std::erase_if(together, [&, number = number, first = next->first_copy](Planned other) {
        return other.structure != number || other.reroute->first_copy + other.reroute->copies <= first;
      });
      for (const Planned other : together) {
        if (structure.overlap(next->arc, other.reroute->arc))
          return fault("two arcs of {} share a channel", structure_name(rule_, number));
        if (failure_.node && !rule_.mixes_segments() &&
            structure.ends_of(next->arc) != structure.ends_of(other.reroute->arc))
          return fault("a copy of {} serves a second segment, which {} forbids",
                       structure_name(rule_, number), rule_.name);
      }
      together.push_back({number, next});
    }
  }

  void check_borrowing() {
    for (std::size_t link = 0; link < scene_.spare.size(); ++link) {
      if (borrowed_[link] > static_cast<double>(scene_.spare[link]))
        fault("link {} needs {} spare units and has {}", quote(network_.links()[link].id), borrowed_[link],
              scene_.spare[link]);
    }
  }

  /// The units that get from end to end, over what is left of the route and the demand's own backups.
  [[nodiscard]] double delivered(std::size_t number, std::span<const Run> runs) const {
    const Demand& demand = network_.demands()[number];
    const auto units = static_cast<double>(demand.units);
    const auto [first, last] = backups_.equal_range(number);
    double past_all = 0;
    double all = 0;
    for (auto backup = first; backup != last; ++backup) {
      const auto& [from, to, copies, weight] = backup->second;
      all += copies;
      if (from <= runs.front().first && to >= runs.back().last) past_all += copies;
    }
    if (past_all >= std::min(units, all)) return std::min(units, all);
    const std::size_t end = demand.route_links.size();
    std::vector<FlowEdge> edges{{end, end + 1, units}};
    for (std::size_t i = 0; i < end; ++i)
      edges.push_back({i, i + 1, is_down_[index(demand.route_links[i])] ? 0 : units});
    for (auto backup = first; backup != last; ++backup) edges.push_back(backup->second);
    return greatest_flow(edges, 0, end + 1).front();
  }

  void cut(std::size_t number, std::span<const Run> runs, RunSplitter& splitter) {
    const Demand& demand = network_.demands()[number];
    const double units = std::ranges::binary_search(failure_.too_slow, number) ? 0 : scene_.units[number];
    const double through = rule_.serves_demands() ? delivered(number, runs) : 0;
    if (through >= units) return;
    const auto enter = [&](NodePair ends, bool is_hopeless) {
      Account& account = accounts_[ends];
      account = {account.cut + units, account.restored + through, 0, is_hopeless};
    };
    const NodePair whole =
        rule_.is_end_to_end() ? NodePair(std::minmax(demand.source, demand.target)) : NodePair();
    const auto pairs = rule_.is_end_to_end() ? std::span(&whole, scene_.judge.joined(failure_, whole) ? 1 : 0)
                                             : splitter.pairs_for(demand, runs);
    for (const NodePair& ends : pairs) enter(ends, false);
    if (!pairs.empty() || failure_.has_end_of(demand)) return;
    enter(failure_.listed ? NodePair()
                          : NodePair(std::minmax(demand.route[runs[0].first], demand.route[runs[0].last])),
          true);
  }

  void settle(NodePair ends, const Account& account) {
    const double lost = std::max(0.0, account.cut - account.restored);
    if (lost == account.declared && (lost == 0 || account.is_hopeless)) return;
    if (failure_.listed && ends == NodePair()) {
      fault("{} units are listed as lost, but {} are beyond any cycle's help", account.declared, lost);
    } else if (lost > account.declared) {
      fault("{}: {} of {} units restored, {} short", between(ends), account.restored, account.cut,
            lost - account.declared);
    } else if (lost < account.declared) {
      fault("{}: {} units are listed as unprotected, but {} are lost", between(ends), account.declared, lost);
    } else {
      fault("{}: {} units are listed as unprotected, but {}", between(ends), lost,
            scene_.judge.limits().limit().is_limit() ? "an allowed cycle could serve them"
                                                     : "a path remains for them");
    }
  }

  const Scene& scene_;
  const Network& network_;
  const Restoration& restoration_;
  const Rule& rule_;
  FailureId id_;
  const Failure& failure_;
  // For each link.
  std::vector<bool> is_down_;
  std::vector<double> borrowed_;
  /// By demand: the units that arcs carry from one place in its route to a later one.
  std::multimap<std::size_t, FlowEdge> backups_;
  std::map<NodePair, Account> accounts_;
  Faults faults_;
};

Fault structure_fault(const Network& network, const Restoration& restoration, const Structure& structure) {
  Fault fault = shape_fault(network, restoration.rule, structure);
  for (auto next = structure.reroutes.begin(); !fault && next != structure.reroutes.end(); ++next)
    fault = reroute_fault(network, restoration, structure, *next);
  return fault;
}

}  // namespace

Failure barred_to_backup(const Failures& failures, const Protectability& judge, const Demand& demand) {
  Failure barred;
  for (const FailureId id : failures.cutting(demand)) {
    const Failure& failure = failures[id];
    if (!failure.listed || judge.joined(failure, std::minmax(demand.source, demand.target)))
      barred.links.insert(barred.links.end(), failure.links.begin(), failure.links.end());
  }
  sort_unique(barred.links);
  return barred;
}

void check_each(std::size_t count, const Workers& workers, Faults& faults,
                const std::function<Faults(std::size_t)>& check) {
  constexpr int batch = 8;
  std::vector<Faults> found(count);
  workers.run_in_batches(size_of(found), batch, [&](int i) { found[i] = check(i); });
  for (const Faults& some : found) faults.insert(faults.end(), some.begin(), some.end());
}

Faults replay(const Network& network, const Restoration& restoration, const Workers& workers,
              const LitCopies& lit) {
  Faults faults;
  check_each(restoration.structures.size(), workers, faults, [&](std::size_t i) {
    const Fault fault = structure_fault(network, restoration, restoration.structures[i]);
    return fault ? Faults{structure_name(restoration.rule, i) + ": " + *fault} : Faults();
  });
  if (!faults.empty()) return faults;
  Scene scene{network, restoration, lit};
  for (const Demand& demand : network.demands())
    scene.units.push_back(is_protected(demand) ? static_cast<double>(demand.units) : 0);
  for (const UnprotectedDemand& item : restoration.given_up) scene.units[item.demand] = 0;
  check_each(restoration.failures.size(), workers, faults,
             [&](std::size_t i) { return FailureReplay(scene, failure_at(i)).faults(); });
  check_each(restoration.given_up.size(), workers, faults, [&](std::size_t i) {
    const std::size_t demand = restoration.given_up[i].demand;
    const Demand& given = network.demands()[demand];
    if (!scene.judge.can_serve(barred_to_backup(restoration.failures, scene.judge, given),
                               std::minmax(given.source, given.target)))
      return Faults();
    return Faults{
        fmt::format("demand {} is listed as unprotected, but an allowed cycle could serve it", demand + 1)};
  });
  return faults;
}

}  // namespace pcycle
