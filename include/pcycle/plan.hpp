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

/// Some carriers of one mode.
struct Carriers {
  /// Places in `Equipment::transponders`, and in that one's modes.
  std::size_t transponder = 0;
  std::size_t mode = 0;
  Units count = 0;

  auto operator<=>(const Carriers&) const = default;
};

/// On a flexible grid: the light of a service from end to end, while nothing fails or under one failure.
struct Lightpath {
  /// From one transponder to the next.
  struct Stretch {
    std::vector<LinkId> links{};
    Carriers carriers{};
    SlotRange slots{};
  };

  std::size_t demand = 0;  ///< a place in `Network::demands()`
  /// In order from the demand's source.
  std::vector<Stretch> stretches{};
  /// As in a `Backup`.
  std::optional<std::size_t> failure{};
};

/// On a flexible grid: adjacent copies of a cycle, on the same adjacent slots all round.
struct Band {
  std::size_t cycle = 0;  ///< a place in `Design::cycles`
  Units first_copy = 0;   ///< from 0
  SlotRange slots{};
};

/// In an opaque network: a fibre pair of a link, or several that are alike, with the carriers in each.
struct LitFibres {
  LinkId link{};
  Units pairs = 0;
  std::vector<Carriers> carriers{};
};

/// A line of a bill: so many of one thing, at a node or on a link.
struct BillItem {
  enum class Kind {
    transponder,  ///< at the end of a working lightpath or, in an opaque network, of a link
    regenerator,  ///< two transponders back to back
    pool,         ///< a transponder that waits for a failure
    fibre,        ///< a pair that is to be added
    amplifier,
  };

  Kind kind = Kind::transponder;
  /// One of these two.
  std::optional<NodeId> node{};
  std::optional<LinkId> link{};
  /// The transponder's name, if it is one.
  std::string type{};
  Units quantity = 0;
  double unit_price = 0;
  /// How many of them a kept plan has already.
  Units kept = 0;
};

struct PlanSummary {
  /// Fibre pairs, summed over the links.
  Units fibres = 0;
  /// The same sum of each link's channels over the wavelengths, rounded up.
  Units fibres_bound = 0;
  Units regenerators = 0;
  /// No fewer would do for this plan's switching.
  Units regenerators_bound = 0;
  /// The channels, or the lightpaths and bands, that come from a kept plan.
  Units kept = 0;
  Stop stopped = Stop::unknown;
  /// On a flexible grid, with the regenerators' and the pools'. No fewer would do for these working
  /// lightpaths and this switching.
  Units transponders = 0;
  Units transponders_bound = 0;
  /// The bill's total, if the equipment has prices.
  std::optional<double> equipment_cost{};
};

/// A design with its wavelengths, fibres and regenerators. After a failure, units take only arcs that the
/// regenerators keep within the reach.
struct Plan {
  /// It has the equipment, if there is any.
  Design design{};
  /// In a fibre. On a flexible grid and in an opaque network, these are slots.
  int wavelengths = 0;
  std::optional<double> reach_km{};
  /// Fibre pairs, for each link.
  std::vector<Units> fibres{};
  std::vector<Channel> channels{};
  PlanSummary summary{};
  /// The places in `channels` of those that come from a kept plan, in order. Older files do not say.
  std::optional<std::vector<std::size_t>> kept_channels{};
  /// On a fixed grid. Without a spacing it is 50 GHz, or closer where the wavelengths need that.
  std::optional<double> spacing_ghz{};
  /// What a channel carries, where that decided anything.
  std::optional<double> channel_gbps{};
  /// A plan on a flexible grid has these in place of channels: a lightpath for each demand in order, and one
  /// for each failure and each demand that it switches.
  std::vector<Lightpath> lightpaths{};
  std::vector<Lightpath> restored{};
  std::vector<Band> bands{};
  /// An opaque plan has only these.
  std::optional<std::vector<LitFibres>> opaque{};
  /// The bill of the kept plan, on today's nodes and links, with what it had left over.
  std::vector<BillItem> deployed{};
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
  /// Of a fixed grid: a multiple of 12.5. It sets the default for the wavelengths.
  std::optional<double> spacing_ghz{};
  /// What a channel of a fixed grid carries. By default 100, or more if some service's units do.
  std::optional<double> channel_gbps{};
  /// In place of the design's.
  std::optional<Equipment> equipment{};
  /// End every link in transponders, and switch the channels electrically.
  bool opaque = false;
};

/// Uses the fewest regenerators or transponders, and then the fewest fibres that it can find. The result has
/// passed `verify_plan`. Throws `InputError` for a design that is not valid, or a link that the reach cannot
/// span.
[[nodiscard]] Plan assign(const Design& design, const AssignOptions& options = {});

/// Checks the design, the channels and the fibres, and replays every failure on the arcs that are within
/// reach. Returns a sentence for each fault.
[[nodiscard]] std::vector<std::string> verify_plan(const Plan& plan);

/// It does not verify it.
[[nodiscard]] Plan read_plan(const std::filesystem::path& path);
void write_plan(const Plan& plan, const std::filesystem::path& path);

// These throw `InputError` for a plan that is not valid.

/// What must be bought, node by node and then link by link. It is empty for a plan without equipment.
[[nodiscard]] std::vector<BillItem> bill_of(const Plan& plan);
/// The design's page, with the spectrum and the regenerator sites.
[[nodiscard]] std::string plan_to_html(const Plan& plan);
/// As `to_geojson`, with the bill of materials.
[[nodiscard]] std::string plan_to_geojson(const Plan& plan);
/// As `write_tables` and `overwrite_tables`, with this plan's switching, and with channels.csv,
/// lightpaths.csv, node_bill.csv, link_bill.csv and bill.csv.
void write_plan_tables(const Plan& plan, const std::filesystem::path& folder);
void overwrite_plan_tables(const Plan& plan, const std::filesystem::path& folder);

}  // namespace pcycle
