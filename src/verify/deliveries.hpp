#pragma once

#include <map>
#include <string>
#include <vector>

#include "network/cycle_finder.hpp"
#include "verify/lit_copies.hpp"

namespace pcycle {

/// Replays the backups of a design under `segment` or `path`. Failures count as in a `Backup`.
class Deliveries {
 public:
  /// Adds a fault for each arc that is cut or shares a channel, and for each demand that is given up without
  /// cause.
  Deliveries(const Design& design, CycleFinder& limits, const LitCopies& lit,
             std::vector<std::string>& faults);

  /// The units that get from end to end over what is left of the route, and the backups.
  [[nodiscard]] double delivered(std::size_t failure, const Demand& demand) const;
  [[nodiscard]] bool is_given_up(const Demand& demand) const { return given_up_[number_of(demand)]; }

 private:
  /// Copies that carry a demand from one place in its route to a later one.
  struct Hop {
    std::size_t from;
    std::size_t to;
    double units;
  };
  struct Planned {
    std::size_t cycle;
    const Backup* backup;
  };

  [[nodiscard]] std::size_t number_of(const Demand& demand) const {
    return &demand - network_.demands().data();
  }
  [[nodiscard]] std::string name_of(std::size_t failure) const;
  [[nodiscard]] std::vector<std::size_t> failures_to_survive(const Demand& demand) const;
  [[nodiscard]] std::string replay(std::size_t failure, const std::vector<Planned>& plan,
                                   const LitCopies& lit);
  [[nodiscard]] bool could_have_backup(const Demand& demand, CycleFinder& limits) const;

  const Design& design_;
  const Network& network_;
  Adjacency adjacency_;
  std::vector<std::vector<LinkId>> down_;         ///< for each failure, sorted
  std::vector<std::vector<std::size_t>> groups_;  ///< of each link
  std::vector<std::vector<NodeId>> islands_;      ///< under each group
  std::vector<bool> given_up_;
  std::vector<std::map<std::size_t, std::vector<Hop>>> hops_;  ///< for each failure, by demand
};

}  // namespace pcycle
