#include "pcycle/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "network/cycle_finder.hpp"
#include "network/graph.hpp"
#include "network/loads.hpp"
#include "verify/constraints.hpp"
#include "verify/multiple_failures.hpp"
#include "verify/structure.hpp"

// This folder uses nothing of the solver, so that one mistake cannot be made twice.

namespace pcycle {
namespace {

/// The units that one failure cuts between two nodes, and what becomes of them. Doubles cannot overflow
/// on a damaged file, and are exact far beyond any traffic that a network may hold.
struct Account {
  double cut = 0;
  double restored = 0;
  double declared = 0;
};

using Ends = std::pair<NodeId, NodeId>;

class Replay {
 public:
  Replay(const Design& design, CycleFinder& limits, const LitCopies& lit, const Deliveries* deliveries)
      : design_(design),
        deliveries_(deliveries),
        limits_(limits),
        network_(design.network),
        hops_(adjacency(network_)),
        links_(network_.links().size()),
        nodes_(network_.nodes().size()) {
    for (const Demand& demand : network_.demands()) cut(demand);
    for (std::size_t cycle = 0; cycle < design.cycles.size(); ++cycle) restore(cycle, lit);
    for (const Unprotected& item : design.unprotected) {
      const auto* segment = std::get_if<Segment>(&item.where);
      Account& account = segment != nullptr ? at(segment->node, segment->first, segment->second)
                                            : links_[index(std::get<LinkId>(item.where))];
      account.declared += static_cast<double>(item.units);
    }
  }

  std::vector<std::string> faults() {
    for (std::size_t i = 0; i < links_.size(); ++i) {
      const Link& link = network_.links()[i];
      settle(links_[i], fmt::format("link {}", quote(link.id)), {link.source, link.target},
             [&](const Hop& hop) { return index(hop.link) == i; });
    }
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      for (const auto& [ends, account] : nodes_[i]) {
        settle(account, fmt::format("node {}", quote(network_.nodes()[i].id)), ends,
               [&](const Hop& hop) { return index(hop.to) == i; });
      }
    }
    check_summary();
    return std::move(faults_);
  }

 private:
  Account& at(NodeId failed, NodeId a, NodeId b) { return nodes_[index(failed)][std::minmax(a, b)]; }

  void cut(const Demand& demand) {
    const auto units = static_cast<double>(demand.units);
    for (const LinkId link : demand.route_links) working_cost_ += units * network_.link(link).cost.value();
    if (deliveries_ != nullptr && deliveries_->is_given_up(demand)) return;
    const auto enter = [&](Account& account, std::size_t failure) {
      account.cut += units;
      if (deliveries_ != nullptr) account.restored += deliveries_->delivered(failure, demand);
    };
    for (const LinkId link : demand.route_links) enter(links_[index(link)], index(link));
    if (design_.protect == Protection::link) return;
    for (std::size_t i = 2; i < demand.route.size(); ++i) {
      const NodeId via = demand.route[i - 1];
      enter(at(via, demand.route[i - 2], demand.route[i]), links_.size() + index(via));
    }
  }

  void restore(std::size_t number, const LitCopies& lit) {
    const Cycle& cycle = design_.cycles[number];
    const auto copies = static_cast<double>(cycle.copies);
    for (const LinkId link : cycle.links) spare_cost_ += copies * network_.link(link).cost.value();
    if (deliveries_ != nullptr) return;
    // A cycle has two arcs between the ends of a failed link, and one of them may be that link.
    std::vector<std::optional<LinkId>> onward(nodes_.size());
    for (std::size_t i = 0; i < cycle.nodes.size(); ++i) onward[index(cycle.nodes[i])] = cycle.links[i];
    for (const NodeId node : cycle.nodes) {
      for (const Hop& hop : hops_[index(node)]) {
        if (onward[index(hop.to)] && onward[index(node)] != hop.link)
          links_[index(hop.link)].restored += lit(number, {node, hop.to}, 0, cycle.copies);
      }
    }
    std::map<NodeId, Units> used;
    for (const NodeFailure& failure : cycle.node_failures) {
      for (const Bypass& bypass : failure.bypasses)
        at(failure.node, bypass.from, bypass.to).restored +=
            lit(number, bypass, used[failure.node], failure.copies);
      used[failure.node] += failure.copies;
    }
  }

  template <class IsDown>
  [[nodiscard]] bool still_joined(Ends ends, const IsDown& is_down) const {
    std::vector<bool> seen(nodes_.size());
    std::vector<NodeId> reached{ends.first};
    seen[index(ends.first)] = true;
    for (std::size_t i = 0; i < reached.size() && !seen[index(ends.second)]; ++i) {
      for (const Hop& hop : hops_[index(reached[i])]) {
        if (is_down(hop) || seen[index(hop.to)]) continue;
        seen[index(hop.to)] = true;
        reached.push_back(hop.to);
      }
    }
    return seen[index(ends.second)];
  }

  template <class IsDown>
  void settle(const Account& account, const std::string& failed, Ends ends, const IsDown& is_down) {
    const auto fault = [&](const std::string& cause) {
      faults_.push_back(fmt::format("when {} fails, between {} and {}: {}", failed,
                                    quote(network_.node(ends.first).id), quote(network_.node(ends.second).id),
                                    cause));
    };
    const double lost = std::max(0.0, account.cut - account.restored);
    if (lost > account.declared) {
      fault(fmt::format("{} of {} units restored, {} short", account.restored, account.cut,
                        lost - account.declared));
    } else if (lost < account.declared) {
      fault(fmt::format("{} units are listed as unprotected, but {} are lost", account.declared, lost));
    } else if (lost > 0 && limits_.limit().is_limit()) {
      if (limits_.cycle_through(ends).empty()) return;
      fault(fmt::format("{} units are listed as unprotected, but an allowed cycle could serve them", lost));
    } else if (lost > 0 && still_joined(ends, is_down)) {
      fault(fmt::format("{} units are listed as unprotected, but a path remains for them", lost));
    }
  }

  void check_summary() {
    constexpr double cost_tolerance = 1e-6;   // relative
    constexpr double ratio_tolerance = 6e-4;  // a file may give ratios to three places
    const auto check = [&](std::string_view figure, double stated, double actual, double tolerance) {
      if (std::abs(stated - actual) <= tolerance) return;
      faults_.push_back(fmt::format("summary: {} is given as {}, but is {}", figure, stated, actual));
    };
    const Summary& summary = design_.summary;
    check("working_cost", summary.working_cost, working_cost_, cost_tolerance * working_cost_);
    check("spare_cost", summary.spare_cost, spare_cost_, cost_tolerance * spare_cost_);

    // The ratios are held against the stated costs, so that one wrong cost is one fault.
    const auto ratio = [](double part, double whole) { return whole > 0 ? part / whole : 0; };
    check("redundancy", summary.redundancy, ratio(summary.spare_cost, summary.working_cost), ratio_tolerance);
    const bool joint = design_.constraints.detour.has_value();
    const double cost = minimised_cost(design_);
    check("gap", summary.gap, ratio(cost - summary.lower_bound, cost), ratio_tolerance);
    if (!(summary.lower_bound <= cost * (1 + 1e-12))) {
      faults_.push_back(fmt::format("summary: lower_bound {} is above {} {}", summary.lower_bound,
                                    joint ? "the total cost" : "spare_cost", cost));
    }
  }

  const Design& design_;
  const Deliveries* deliveries_;  ///< null without backups
  CycleFinder& limits_;
  const Network& network_;
  Adjacency hops_;
  std::vector<Account> links_;
  std::vector<std::map<Ends, Account>> nodes_;
  double working_cost_ = 0;
  double spare_cost_ = 0;
  std::vector<std::string> faults_;
};

}  // namespace

std::vector<std::string> verify(const Design& design) {
  return design_faults(design, [](auto /*cycle*/, auto /*bypass*/, auto /*first*/, Units copies) {
    return static_cast<double>(copies);
  });
}

std::vector<std::string> design_faults(const Design& design, const LitCopies& lit) {
  std::vector<std::string> faults = structural_faults(design);
  if (!faults.empty()) return faults;
  CycleFinder limits(design.network, design.constraints);
  std::optional<Deliveries> replayed;
  const Deliveries* const deliveries =
      has_backups(design) ? &replayed.emplace(design, limits, lit, faults) : nullptr;
  for (const auto& more : {Replay(design, limits, lit, deliveries).faults(),
                           multiple_failure_faults(design, limits, lit, deliveries),
                           constraint_faults(design, limits), design.file_faults})
    faults.insert(faults.end(), more.begin(), more.end());
  return faults;
}

}  // namespace pcycle
