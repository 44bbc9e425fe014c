#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include "pcycle/design.hpp"

namespace pcycle {

/// Some of a demand's units, each on a copy of its own.
struct Ride {
  std::size_t demand = 0;
  Units first_unit = 0;  ///< among the demand's, from 0
  Units first_copy = 0;
  Units units = 0;
};

/// An arc of a cycle, with the traffic that a failure switches onto it.
struct Restoration {
  std::size_t cycle = 0;
  /// It runs forward from this place in `Cycle::nodes`.
  std::size_t start = 0;
  std::size_t hops = 0;
  std::optional<double> km{};
  std::vector<Ride> rides{};
};

/// What happens under one failure.
struct Response {
  std::vector<Restoration> restorations;
  /// Traffic that is cut and not restored, without that which ends at a failed node.
  std::vector<Ride> lost;
};

/// The arcs that are on offer between two nodes under one failure, and the units that need them.
struct Supply {
  struct Offer {
    Restoration arc;
    Units first_copy = 0;
    Units copies = 0;
  };
  std::vector<Offer> offers;
  Units units = 0;
};

/// The one assignment of demands to copies, which the tables, the page and the analysis share. Where the
/// design has no backups to say, demands are served in order, each from the shortest arc that has copies
/// left.
struct Switching {
  using IsUsable = std::function<bool(const Restoration& arc, Units copy)>;

  /// The design must be valid, and enough arcs must be usable for all that is protected.
  explicit Switching(const Design& design, const IsUsable& is_usable = {});

  std::vector<Response> links;
  std::vector<Response> nodes;
  /// To each of `Design::failures`.
  std::vector<Response> multiple;
  /// Of each link; empty if some link has no length.
  std::vector<double> link_km;
  /// What it chose from. Empty if backups left no choice.
  std::vector<Supply> supplies;

  /// Calls `visit(response)` for the links, the nodes and the rest.
  template <class Visit>
  void for_each_response(const Visit& visit) const {
    for (const auto* kind : {&links, &nodes, &multiple}) std::for_each(kind->begin(), kind->end(), visit);
  }

 private:
  void serve_in_order(const Design& design, const IsUsable& is_usable);
  void follow_backups(const Design& design);
};

/// `link_km` may be empty.
Restoration arc_between(const Design& design, std::size_t cycle, Bypass bypass,
                        const std::vector<double>& link_km);

/// The places in a demand's route of the two nodes that switch it onto an arc, in order.
std::pair<std::size_t, std::size_t> span_of(const Design& design, const Restoration& arc, std::size_t demand);

std::vector<NodeId> nodes_along(const Design& design, const Restoration& arc);
std::vector<LinkId> links_along(const Design& design, const Restoration& arc);

/// The links that have both ends on a cycle, and no part in it.
std::vector<LinkId> straddling_links(const Network& network, const Cycle& cycle);

/// Throws `InputError` with the first fault, if there is one.
void require_valid(const Design& design);

}  // namespace pcycle
