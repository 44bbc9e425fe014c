#pragma once

#include <optional>
#include <string_view>

#include "io/text/headings.hpp"

namespace pcycle {

/// A number with the unit that is written beside it, if any. "100M" is a length or a rate, as its use
/// decides.
struct Measure {
  double value = 1;
  /// The kilometres in one of its units.
  std::optional<double> km{};
  /// A bit rate, or `whole_channels`.
  std::optional<BitRate> rate{};

  [[nodiscard]] bool has_unit() const { return km || rate; }
};

/// Takes a known unit off `text`, which leaves the number. The result's value is what that number is to be
/// multiplied by: 4 for "4 x 100G", and otherwise 1.
Measure take_unit_off(std::string_view& text);

/// Such as "100", "100 km" or "400G", with a decimal point.
std::optional<Measure> parse_measure(std::string_view text);

}  // namespace pcycle
