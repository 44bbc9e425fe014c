#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "model/needs.hpp"
#include "network/demands.hpp"

namespace pcycle {

/// Some of a demand's units, each on a copy of its own. On a flexible grid it is a whole service, and its
/// units are the slots that it takes on the arc.
struct Ride {
  std::size_t demand = 0;
  Units first_unit = 0;  ///< among the demand's, from 0
  Units first_copy = 0;
  Units units = 0;
};

/// An arc of a structure, with the traffic that a failure switches onto it.
struct LoadedArc {
  std::size_t structure = 0;
  Arc arc{};
  std::vector<Ride> rides{};
};

/// What happens under one failure.
struct Response {
  /// The units that are cut between two nodes, and the reroutes that any of them may take.
  struct Pool {
    Units units = 0;
    std::vector<Planned> reroutes{};
  };

  FailureId failure{};
  std::vector<LoadedArc> arcs{};
  /// Traffic that is cut and not restored, without that which ends at a failed node.
  std::vector<Ride> lost{};
  /// Empty if each reroute names its demand.
  std::vector<Pool> pools{};
};

/// It gives each demand its copies, for the tables, the page, lighting, analysis and comparison
/// alike. Where reroutes do not name their demands, those are served in turn, each from the shortest arc
/// that has copies left: the longest routes first or, in an older design, in their own order. That order is
/// part of a stored design's meaning, and must not change.
///
/// A response is worked out when it is asked for, on any thread, so a large design is never spelled out
/// whole.
class Switching {
 public:
  using IsLit = std::function<bool(std::size_t structure, Arc arc, Units copy)>;

  /// The restoration must be valid. It refers to the network.
  Switching(const Network& network, Restoration restoration);
  /// Where a demand has a choice, it takes only copies that are lit. Enough of them must be.
  explicit Switching(const Design& design, IsLit is_lit = {});
  Switching(const Switching&) = delete;
  Switching& operator=(const Switching&) = delete;
  ~Switching() = default;

  [[nodiscard]] Response under(FailureId failure) const;

  template <class Visit>
  void for_each_response(const Visit& visit) const {
    for (const FailureId failure : failures().ids()) visit(under(failure));
  }

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Restoration& restoration() const { return restoration_; }
  [[nodiscard]] const Failures& failures() const { return restoration_.failures; }
  [[nodiscard]] const Structure& structure_of(const LoadedArc& loaded) const {
    return restoration_.structures[loaded.structure];
  }
  /// Of each link; empty if some link has no length.
  [[nodiscard]] const std::vector<double>& link_km() const { return link_km_; }
  /// The same as latency is judged on; all 0 if some link has no length.
  [[nodiscard]] const std::vector<Length>& link_lengths() const { return link_lengths_; }
  /// Of each demand's route, from those.
  [[nodiscard]] const std::vector<Length>& route_lengths() const { return route_lengths_; }
  /// 0 if some link has no length.
  [[nodiscard]] double km_of(std::size_t structure, Arc arc) const;
  /// The places in a demand's route of the two nodes that switch it onto an arc, in order.
  [[nodiscard]] Span span_of(const LoadedArc& loaded, std::size_t demand) const;

 private:
  class Copies;

  [[nodiscard]] Response serve_in_order(FailureId failure) const;
  [[nodiscard]] Response follow_backups(FailureId failure) const;

  const Network& network_;
  Restoration restoration_;
  std::vector<double> link_km_;
  std::vector<Length> link_lengths_;
  std::vector<Length> route_lengths_;
  RerouteIndex reroutes_;
  DamageSurvey survey_;
  IsLit is_lit_;
};

}  // namespace pcycle
