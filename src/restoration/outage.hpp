#pragma once

#include <map>
#include <span>
#include <vector>

#include "network/equipment.hpp"
#include "restoration/switching.hpp"

namespace pcycle {

/// What is lost when several links are down. If the design has a plan for just those, that says it. Otherwise
/// each link switches as planned for itself alone, and a unit is lost if its restoration path crosses a
/// failed link, or needs a channel that an earlier failure holds. A unit that an earlier failure has switched
/// stays on its arc: if that passes the later failure too it needs no more, and if it overlaps the later
/// arc's stretch of the route the unit is lost. A whole service is lost with any of its units.
class Outage {
 public:
  /// Units `first` up to `end` of one demand.
  struct Loss {
    std::size_t demand;
    Units first;
    Units end;
    auto operator<=>(const Loss&) const = default;
  };

  explicit Outage(const Switching& switching);

  /// `failed` is in the order of failure. The losses are in order, and do not overlap.
  [[nodiscard]] std::vector<Loss> losses(std::span<const LinkId> failed) const;

 private:
  Units borrow(const LoadedArc& loaded, std::vector<Units>& spare) const;
  [[nodiscard]] bool crosses(const LoadedArc& loaded, LinkId link) const;
  void leave_out_switched(const LoadedArc& loaded, LinkId link, LinkId before, std::vector<Ride>& rides,
                          std::vector<Loss>& losses) const;

  const Switching& switching_;
  bool is_flexible_ = is_flexible(switching_.restoration().constraints);
  /// Of each link, if backups borrow them.
  std::vector<Units> spare_;
  std::vector<Response> responses_;  ///< to each link
  /// One link's rides, and the arcs that they take, in the order of their demands.
  struct RideIndex {
    std::vector<std::pair<const LoadedArc*, Ride>> rides;
    /// For each demand, whether it has one.
    std::vector<bool> is_switched;
  };
  /// For each link. Empty without backups.
  std::vector<RideIndex> rides_;
  /// What each listed failure loses, by its sorted links.
  std::map<std::vector<LinkId>, std::vector<Ride>> planned_losses_;
  /// For each cycle, where each link is on it, or -1.
  std::vector<std::vector<int>> places_;
};

}  // namespace pcycle
