#pragma once

#include <string>
#include <vector>

#include "pcycle/solve.hpp"

namespace pcycle {

/// One protection scheme, optimised and then checked by replaying the failures.
struct SchemeResult {
  /// link, node, node-single, ring, shared-link, shared-path, 1+1, segment, path, non-simple, node-encircling
  /// or shared-segment.
  std::string scheme{};
  /// Every scheme survives link failures.
  bool survives_nodes = false;
  /// The bound and the gap are for the spare cost, but for 1+1, which chooses its routes, for the total.
  Summary summary{};
  /// The nodes that must switch for one unit to be restored, on average.
  double switching_nodes = 0;
  /// The most nodes that must switch after one failure.
  std::size_t most_switching_nodes = 0;
  /// A sentence for each link, segment or demand that it cannot protect, with the reason.
  std::vector<std::string> unprotected{};
  /// False if it loses other traffic than the p-cycles do under the same kind of failure.
  bool like_for_like = true;
  /// For a restored unit, on average: how far along its route the further of its two switching nodes is from
  /// the nodes next to the failure, and how long its path is then. Figures in km need every link's length.
  double switching_hops = 0;
  std::optional<double> switching_km{};
  double restored_hops = 0;
  std::optional<double> restored_km{};
};

struct Comparison {
  /// With the costs used, and the working routes of all schemes but 1+1.
  Network network{};
  std::vector<SchemeResult> schemes{};
  /// The schemes that the network is too large for, or too large in the time given.
  std::vector<std::string> left_out{};
};

/// The schemes share the time limit. An interrupt leaves out those that have not begun.
/// `protect` and the links' capacities are not used.
/// Throws `InputError` as `solve` does, and for `constraints` or `keep`, which only p-cycles could follow.
[[nodiscard]] Comparison compare(const Network& network, const Options& options = {});

/// The same for those schemes only; for all, if there are none.
[[nodiscard]] Comparison compare_schemes(const Network& network, const std::vector<std::string>& schemes,
                                         const Options& options = {});

[[nodiscard]] std::string to_json(const Comparison& comparison);

/// A page with a chart and the table.
[[nodiscard]] std::string to_html(const Comparison& comparison);

}  // namespace pcycle
