#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pcycle/solve.hpp"

namespace pcycle {

/// The light of one working unit, or of one copy of a cycle.
struct Channel {
  /// A place in `Network::demands()`, or in `Design::cycles` if it has a `copy`.
  std::size_t owner = 0;
  std::optional<Units> copy{};  ///< from 0
  /// For each of its links, from 1. It changes only at a regenerator.
  std::vector<int> wavelengths{};
  std::vector<NodeId> regenerators{};
  /// What the tables call it, if that is not the number after that of the channel before it. Numbers start at
  /// 1, and skip only where channels of a kept plan have ended.
  std::optional<std::size_t> number{};
  /// For each of its links, its fibre pair, from 1. If it is empty, the channel takes the lowest pair that
  /// has its wavelength free, once the channels that name their pairs and those before it have taken theirs.
  std::vector<Units> fibres{};
};

struct PlanSummary {
  /// Fibre pairs, summed over the links.
  Units fibres = 0;
  /// The same sum of each link's channels over the wavelengths, rounded up.
  Units fibres_bound = 0;
  Units regenerators = 0;
  /// No fewer would do for this plan's switching.
  Units regenerators_bound = 0;
  /// The channels that come from a kept plan.
  Units kept = 0;
  Stop stopped = Stop::unknown;
};

/// A design with its wavelengths, fibres and regenerators. After a failure, units take only arcs that the
/// regenerators keep within the reach.
struct Plan {
  Design design{};
  int wavelengths = 0;
  std::optional<double> reach_km{};
  /// Fibre pairs, for each link.
  std::vector<Units> fibres{};
  std::vector<Channel> channels{};
  PlanSummary summary{};
  /// The places in `channels` of those that come from a kept plan, in order. Older files do not say.
  std::optional<std::vector<std::size_t>> kept_channels{};
};

struct AssignOptions {
  /// In a fibre. By default those of the kept plan, or else 96.
  std::optional<int> wavelengths{};
  /// How far light may run without a regenerator. By default that of the kept plan, or else any distance.
  std::optional<double> reach_km{};
  /// A deployed plan. Its fibres stay, and so do the number, wavelengths and regenerators of each channel
  /// that the design still has.
  const Plan* keep = nullptr;
  /// These four are as in `Options`. The cost is the number of fibres.
  double time_limit = 60;
  std::uint64_t seed = 1;
  std::function<void(const Progress&)> on_progress{};
  const std::atomic<bool>* interrupt = nullptr;
};

/// Uses the fewest regenerators, and then the fewest fibres that it can find. The result has passed
/// `verify_plan`. Throws `InputError` for a design that is not valid, or a link that the reach cannot span.
[[nodiscard]] Plan assign(const Design& design, const AssignOptions& options = {});

/// Checks the design, the channels and the fibres, and replays every failure on the arcs that are within
/// reach. Returns a sentence for each fault.
[[nodiscard]] std::vector<std::string> verify_plan(const Plan& plan);

/// It does not verify it.
[[nodiscard]] Plan read_plan(const std::filesystem::path& path);
void write_plan(const Plan& plan, const std::filesystem::path& path);

// These throw `InputError` for a plan that is not valid.

/// The design's page, with the spectrum and the regenerator sites.
[[nodiscard]] std::string plan_to_html(const Plan& plan);
/// As `to_geojson`, with the bill of materials.
[[nodiscard]] std::string plan_to_geojson(const Plan& plan);
/// As `write_tables` and `overwrite_tables`, with this plan's switching, and with channels.csv, node_bill.csv
/// and link_bill.csv.
void write_plan_tables(const Plan& plan, const std::filesystem::path& folder);
void overwrite_plan_tables(const Plan& plan, const std::filesystem::path& folder);

}  // namespace pcycle
