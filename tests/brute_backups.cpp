#include "brute_backups.hpp"

#include <bit>
#include <limits>
#include <map>
#include <queue>
#include <set>

#include "brute_force.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "restoration/switching.hpp"

namespace pcycle::test {
namespace {

/// A bit for each link.
using LinkSet = unsigned;

LinkSet set_of(const std::vector<LinkId>& links) {
  LinkSet set = 0;
  for (const LinkId link : links) set |= 1U << index(link);
  return set;
}

/// Tries every way to give arcs of some copies to the units.
class BackupTrial {
 public:
  BackupTrial(const Network& network, const Design& given)
      : network_(network), is_path_(given.protect == Protection::path) {
    const Switching switching(given);
    for (const FailureId id : switching.failures().ids()) {
      const std::size_t failure = index(id);
      down_.push_back(set_of(switching.failures()[id].links));
      std::set<std::size_t> demands;
      for (const LoadedArc& loaded : switching.under(id).arcs) {
        for (const Ride& ride : loaded.rides) demands.insert(ride.demand);
      }
      for (const std::size_t demand : demands)
        cuts_[is_path_ ? demand : failure].push_back(is_path_ ? failure : demand);
    }
  }

  bool is_enough(const std::vector<LinkSet>& copies) {
    copies_ = copies;
    used_.assign(down_.size(), std::vector<LinkSet>(copies.size()));
    units_.clear();
    for (const auto& [one, others] : cuts_) {
      if (is_path_) {
        units_.insert(units_.end(), network_.demands()[one].units, {one, others});
        continue;
      }
      units_.clear();
      for (const std::size_t demand : others)
        units_.insert(units_.end(), network_.demands()[demand].units, {demand, {one}});
      if (!carry(0, 0)) return false;
    }
    return !is_path_ || carry(0, 0);
  }

 private:
  struct Unit {
    std::size_t demand;
    std::vector<std::size_t> failures;
  };

  const std::vector<LinkSet>& paths(NodeId from, NodeId to) {
    const auto [known, fresh] = paths_.try_emplace({from, to});
    for (const Demand& path : fresh ? all_routes(network_, from, to) : std::vector<Demand>())
      known->second.push_back(set_of(path.route_links));
    return known->second;
  }

  /// Takes a unit on from a place in its route, and then all later units.
  bool carry(std::size_t number, std::size_t at) {
    if (number == units_.size()) return true;
    const auto& failures = units_[number].failures;
    const Demand& demand = network_.demands()[units_[number].demand];
    const std::size_t hops = demand.route_links.size();
    if (at == hops) return carry(number + 1, 0);
    const auto is_cut = [&](std::size_t to) {
      return (set_of({demand.route_links.begin() + std::ptrdiff_t(at),
                      demand.route_links.begin() + std::ptrdiff_t(to)}) &
              down_[failures[0]]) != 0;
    };
    if (!is_path_ && !is_cut(at + 1) && carry(number, at + 1)) return true;
    for (std::size_t to = is_path_ ? hops : at + 1; to <= hops; ++to) {
      for (const LinkSet arc :
           is_cut(to) ? paths(demand.route[at], demand.route[to]) : std::vector<LinkSet>()) {
        for (std::size_t copy = 0; copy < copies_.size(); ++copy) {
          const auto is_blocked = [&](std::size_t failure) {
            return (arc & (down_[failure] | used_[failure][copy])) != 0;
          };
          if ((arc & ~copies_[copy]) != 0 || std::any_of(failures.begin(), failures.end(), is_blocked))
            continue;
          for (const std::size_t failure : failures) used_[failure][copy] ^= arc;
          const bool carried = carry(number, to);
          for (const std::size_t failure : failures) used_[failure][copy] ^= arc;
          if (carried) return true;
        }
      }
    }
    return false;
  }

  const Network& network_;
  bool is_path_;
  std::vector<LinkSet> down_;
  std::map<std::size_t, std::vector<std::size_t>> cuts_;  ///< failures by demand under path, else the reverse
  std::map<std::pair<NodeId, NodeId>, std::vector<LinkSet>> paths_;
  std::vector<LinkSet> copies_;
  std::vector<std::vector<LinkSet>> used_;
  std::vector<Unit> units_;
};

std::vector<LinkSet> cycles_within(const Network& network, std::optional<int> most_hops) {
  std::set<LinkSet> cycles;
  for (std::size_t link = 0; link < network.links().size(); ++link) {
    for (const Demand& path :
         all_routes(network, network.links()[link].source, network.links()[link].target)) {
      const LinkSet cycle = set_of(path.route_links) | 1U << link;
      if (std::popcount(cycle) > 1 && std::popcount(cycle) <= most_hops.value_or(99)) cycles.insert(cycle);
    }
  }
  return {cycles.begin(), cycles.end()};
}

}  // namespace

double brute_force_with_backups(const Network& network, const Options& options, const Design& given) {
  const std::vector<LinkSet> cycles = cycles_within(network, options.constraints.max_hops);
  BackupTrial trial(network, given);
  using Candidate =
      std::tuple<double, std::size_t, std::vector<LinkSet>>;  // a cost, the next cycle, the copies
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> open;
  const auto offer = [&](std::size_t next, const std::vector<LinkSet>& copies) {
    std::vector<Units> spare(network.links().size());
    for (const LinkSet copy : copies) {
      for (std::size_t link = 0; link < spare.size(); ++link) spare[link] += copy >> link & 1U;
    }
    if (overflow_of(network, spare) == 0) open.emplace(cost_of_units(network, spare), next, copies);
  };
  std::vector<LinkSet> kept;
  for (const Cycle& cycle : options.keep == nullptr ? std::vector<Cycle>() : options.keep->cycles)
    kept.insert(kept.end(), cycle.copies, set_of(cycle.links));
  for (offer(0, kept); !open.empty();) {
    auto [cost, next, copies] = open.top();
    open.pop();
    if (trial.is_enough(copies)) return cost;
    for (copies.push_back(0); next < cycles.size(); ++next) {
      copies.back() = cycles[next];
      offer(next, copies);
    }
  }
  return std::numeric_limits<double>::infinity();
}

}  // namespace pcycle::test
