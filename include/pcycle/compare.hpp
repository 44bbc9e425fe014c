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
  /// False if it loses traffic that another scheme could protect from the same kind of failure.
  bool like_for_like = true;
  /// For a restored unit, on average: how far along its route the further of its two switching nodes is from
  /// the nodes next to the failure, and how long its path is then. Figures in km need every link's length.
  double switching_hops = 0;
  std::optional<double> switching_km{};
  double restored_hops = 0;
  std::optional<double> restored_km{};
  /// For each link, its working and its spare units.
  std::vector<std::pair<Units, Units>> links{};
  /// If the equipment has prices. Rings and walks have one only in an opaque network.
  std::optional<double> equipment_cost{};
  /// Of the longest path that any restored unit takes, if every link has a length.
  std::optional<double> worst_latency_ms{};
  /// The share of time for which a protected unit is up, on average, as `analyze` has it by default. It needs
  /// lengths, and at most 200 links and 10,000 demands.
  std::optional<double> availability{};
  /// The units of the demands that asked for protection, and that some planned failure loses.
  Units exposed_units = 0;
  /// Its gap is above 5%, so the scheme may need much less than this.
  bool unsettled = false;
  /// Whether it has the routes that `node` chose with a detour. Its bound is then for those routes.
  bool on_routes_of_node = false;
};

struct Comparison {
  /// With the costs used, and the working routes of all schemes but 1+1.
  Network network{};
  std::vector<SchemeResult> schemes{};
  /// The schemes that cannot follow the options, or that the network is too large for, and for each why.
  std::vector<std::string> left_out{};
  std::vector<std::string> why_left_out{};
  Constraints constraints{};
};

struct CompareOptions {
  /// Empty: all.
  std::vector<std::string> schemes{};
  /// Price each scheme as an opaque network.
  bool opaque = false;
};

/// The schemes share the time limit. An interrupt leaves out those that have not begun.
/// `protect` and the links' capacities are not used.
/// Throws `InputError` as `solve` does, and for `keep`, which only p-cycles could follow.
[[nodiscard]] Comparison compare(const Network& network, const Options& options = {});

/// The same for those schemes only; for all, if there are none.
[[nodiscard]] Comparison compare_schemes(const Network& network, const std::vector<std::string>& schemes,
                                         const Options& options = {});

[[nodiscard]] Comparison compare_with(const Network& network, const Options& options,
                                      const CompareOptions& which);

/// A row for each scheme.
[[nodiscard]] std::string to_csv(const Comparison& comparison);
[[nodiscard]] std::string to_json(const Comparison& comparison);

/// A page with a chart and the table.
[[nodiscard]] std::string to_html(const Comparison& comparison);

}  // namespace pcycle
