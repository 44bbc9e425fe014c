#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "pcycle/equipment.hpp"
#include "pcycle/network.hpp"

namespace pcycle {

/// Who switches a unit onto a cycle. Under the first three rules the nodes next to the failure do, and the
/// rule says what one copy may do when a node fails. Links are protected under every rule.
enum class Protection {
  link,         ///< nothing
  node,         ///< give any bypasses that share no link (CG-M)
  node_single,  ///< give bypasses to one segment only (CG-U)
  segment,      ///< any node of its route before the failure, and any after it
  path,         ///< the ends of its route, onto the same arc whatever failed (FIPP)
};

/// The arc of a cycle that runs forward along `Cycle::nodes`. It carries one unit.
struct Bypass {
  NodeId from{};
  NodeId to{};
};

/// When `node` fails, each of `copies` copies gives all of `bypasses`.
struct NodeFailure {
  NodeId node{};
  Units copies = 0;
  std::vector<Bypass> bypasses{};
};

/// Under one of `Design::failures`, each of some copies of a cycle gives this bypass.
struct PlannedArc {
  std::size_t failure = 0;
  Bypass bypass{};
  Units first_copy = 0;  ///< from 0
  Units copies = 0;
};

/// Each of some copies of a cycle carries a unit of one demand on this bypass. A design is planned so under
/// `segment` and `path`, and under any rule if a service is whole or has a latency limit.
struct Backup {
  std::size_t demand = 0;  ///< a place in `Network::demands()`
  Bypass bypass{};
  Units first_copy = 0;  ///< from 0
  Units copies = 0;
  /// It counts through the links, then the nodes, then `Design::failures`. Under `path` there is none.
  std::optional<std::size_t> failure{};
};

struct Cycle {
  std::vector<NodeId> nodes{};
  /// `links[i]` joins `nodes[i]` to the next node; the last closes the cycle.
  std::vector<LinkId> links{};
  Units copies = 0;
  std::vector<NodeFailure> node_failures{};
  /// How many of the copies were already deployed.
  Units kept = 0;
  std::vector<PlannedArc> arcs{};
  std::vector<Backup> backups{};
  /// On a flexible grid, the copies come in *bands* that take adjacent slots, and each backup lies within
  /// one. These are the bands' last copies, from 1.
  std::vector<Units> band_ends{};
};

/// Two hops of a working route: `first`, `node`, `second`, in either direction.
struct Segment {
  NodeId node{};
  NodeId first{};
  NodeId second{};
};

/// Traffic that is lost when a link, or the middle node of a segment, fails.
struct Unprotected {
  std::variant<LinkId, Segment> where{};
  Units units = 0;
  std::string reason{};
};

/// Under `path`: a demand whose route no allowed cycle has a backup for.
struct UnprotectedDemand {
  std::size_t demand = 0;  ///< a place in `Network::demands()`
  std::string reason{};
};

/// A service that a failure cuts, and that no allowed arc restores within its latency limit.
struct SlowService {
  std::size_t demand = 0;  ///< a place in `Network::demands()`
  /// As in a `Backup`. Under `path` there is none.
  std::optional<std::size_t> failure{};
  /// Of the whole restored path, on the best arcs that the rule allows.
  double least_latency_ms = 0;
};

/// A failure of several links that a design is held to: a risk group's, or a pair's.
struct MultipleFailure {
  /// Traffic that no allowed cycle could restore.
  struct Loss {
    Units units = 0;
    std::string reason{};
  };

  std::string group{};  ///< empty for a pair
  std::vector<LinkId> links{};
  std::vector<Loss> losses{};
  /// The part of the spare cost that the linear program's prices lay on it.
  double cost_share = 0;
};

enum class Grid {
  fixed,  ///< a unit is a channel
  flex,   ///< a unit is a slot of 12.5 GHz, and a service's slots follow from its rate and its path's length
};

/// What a design is held to, beside its rule and its links' capacities.
struct Constraints {
  /// Limits on a cycle's circumference.
  std::optional<int> max_hops{};
  std::optional<double> max_km{};
  /// Choose the working routes too, with at most this many more hops than a demand's cheapest route.
  /// The cost that is minimised is then working plus spare.
  std::optional<int> detour{};
  /// Spend up to this share more spare cost on having fewer distinct cycles.
  std::optional<double> few_cycles{};
  /// Also survive the failure of each of these groups,
  std::vector<RiskGroup> srlg{};
  /// and of every pair of links.
  bool dual = false;
  Grid grid = Grid::fixed;
  /// A flexible grid needs it. A design keeps it for its plan.
  std::optional<Equipment> equipment{};
  /// What a channel of a fixed grid carries, in Gbit/s, for the prices and the plan. By default it is 100, or
  /// the most
  /// that a service has for each unit. It counts only with equipment.
  std::optional<double> channel_gbps{};
  /// If there are any, only these cycles are allowed, and the bound is over these alone. Their nodes and
  /// links count.
  std::vector<Cycle> candidates{};
};

struct Summary {
  double working_cost = 0;
  double spare_cost = 0;
  /// Spare over working cost; 0 when the working cost is 0.
  double redundancy = 0;
  /// No design over any allowed cycles has a lower cost: spare, or working plus spare with a detour.
  double lower_bound = 0;
  /// (cost - `lower_bound`) / cost; 0 when that cost is 0.
  double gap = 0;
  Stop stopped = Stop::unknown;
  /// The longest path, from end to end, of any unit that a planned failure switches; 0 if none is switched.
  /// It is missing if some link has no length, and in older files.
  std::optional<double> worst_restored_km{};
  /// The demands that had several cheapest routes, of which the first was taken. A detour chooses among them
  /// instead.
  std::size_t tied_routes = 0;
};

/// A moment at which the search's best cost or bound improved.
struct Milestone {
  /// Counted steps, scaled to come near to seconds on two cores. Unlike the clock, it is the same on every
  /// run.
  double effort = 0;
  double cost = 0;
  double lower_bound = 0;
};

/// Whole-number prices at which no allowed cycle earns more than it costs, so that the needs at those prices
/// are a lower bound. All are in units of 1 / `scale`, and failures count as in a `Backup`.
struct Certificate {
  /// For a unit that a failure cuts between two nodes or, under `segment`, for one of a demand.
  struct Price {
    std::size_t failure = 0;
    NodeId a{};  ///< the lower
    NodeId b{};
    std::optional<std::size_t> demand{};
    std::int64_t price = 0;
  };
  using ByLink = std::vector<std::pair<LinkId, std::int64_t>>;
  /// Part of the links' costs, set aside for one failure: a unit that it cuts pays for its shortest way
  /// round. If it is `of_cycles`, each copy along the failed link pays instead.
  struct Lengths {
    std::size_t failure = 0;
    bool of_cycles = false;
    ByLink links{};
  };

  double bound = 0;
  std::int64_t scale = 1;
  std::vector<Price> prices{};
  /// What a channel costs beyond its link's cost.
  ByLink capacities{};
  std::vector<Lengths> lengths{};
};

struct Design {
  struct Untraded {
    double spare_cost = 0;
    std::size_t cycles = 0;
  };

  /// Every link has the cost used, and every demand its route and route links.
  Network network{};
  Protection protect = Protection::node;
  std::vector<Cycle> cycles{};
  std::vector<Unprotected> unprotected{};
  Summary summary{};
  std::vector<Milestone> history{};
  Constraints constraints{};
  /// The units that stayed on the routes of an earlier design.
  std::vector<Demand> kept_routes{};
  /// The cheapest design found, if `few_cycles` then gave it up.
  std::optional<Untraded> before_few_cycles{};
  /// Those that `constraints` ask for: the groups, then the pairs.
  std::vector<MultipleFailure> failures{};
  std::vector<UnprotectedDemand> unprotected_demands{};
  std::optional<Certificate> certificate{};
  /// The sum of the cycles' `kept`, for `verify` to check them by. Older files do not say.
  std::optional<Units> kept_copies{};
  /// A sentence for each figure of its file that the rest of that file contradicts. `verify` reports them.
  std::vector<std::string> file_faults{};
  std::vector<SlowService> too_slow{};
  /// Where no backups say which demand takes which arc, the longest routes get the shortest arcs. If it is
  /// false, as in older files, the demands are served in their own order.
  bool serves_longest_first = false;
};

/// Whether all traffic survives every failure that the design is held to, but for that which ends at a failed
/// node, and the services that asked for no protection.
[[nodiscard]] bool protects_everything(const Design& design);

/// The mean number of links in the distinct cycles; 0 when there are none.
[[nodiscard]] double mean_cycle_length(const Design& design);

}  // namespace pcycle
