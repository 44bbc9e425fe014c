#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace pcycle {

/// One way to run a transponder. It then sends one *carrier*.
struct Mode {
  std::string name{};
  double gbps = 0;
  /// The spectrum that the carrier takes.
  double ghz = 0;
  double reach_km = 0;
};

struct Transponder {
  std::string name{};
  std::optional<double> price{};
  std::vector<Mode> modes{};
};

/// A fibre pair with its amplifiers.
struct LineSystem {
  /// The spectrum of a fibre, and its lower edge.
  double ghz = 4800;
  double start_thz = 191.325;
  std::optional<double> price{};
  std::optional<double> price_per_km{};
  std::optional<double> amplifier_price{};
  /// The most between two amplifiers.
  double span_km = 80;
};

/// What can be bought. A price that is missing counts as 0.
struct Equipment {
  std::vector<Transponder> transponders{};
  LineSystem line{};
  /// Added once to each lightpath.
  double guard_ghz = 0;
  std::string currency{};
};

struct EquipmentFile {
  Equipment equipment{};
  /// All that was estimated or left out on the way in.
  std::vector<std::string> notices{};
};

/// Reads pcycle's equipment file, or the transceivers of GNPy's. Throws `InputError` with the place and the
/// cause.
[[nodiscard]] EquipmentFile read_equipment(const std::filesystem::path& path);

}  // namespace pcycle
