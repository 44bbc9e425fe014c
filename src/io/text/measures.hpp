#pragma once

#include <optional>
#include <string_view>

#include "io/text/headings.hpp"

namespace pcycle {

/// What a number may measure, beside nothing in particular.
enum class Unit { none, length, traffic };

/// A number with the unit that is written beside it, if any. "100M" is a length or a rate, as its use
/// decides.
struct Measure {
  double value = 1;
  /// The kilometres in one of its units.
  std::optional<double> km{};
  /// A bit rate, or `whole_channels`.
  std::optional<BitRate> rate{};

  [[nodiscard]] bool has_unit() const { return km || rate; }
  [[nodiscard]] bool fits(Unit unit) const {
    return !has_unit() || (unit == Unit::length && km) || (unit == Unit::traffic && rate);
  }
};

/// Takes a known unit off `text`, which leaves the number. The result's value is what that number is to be
/// multiplied by: 4 for "4 x 100G", and otherwise 1.
Measure take_unit_off(std::string_view& text);

/// Such as "100", "100 km" or "400G", with a decimal point.
std::optional<Measure> parse_measure(std::string_view text);

/// The value with `decimal` as the decimal mark. Other marks may only part the thousands.
std::optional<double> value_with(std::string_view cell, char decimal);

/// Whether a cell is a number, in any of the ways that people write one.
bool is_numeric(std::string_view cell);

/// The same, with a unit or without.
bool is_measure(std::string_view cell);

/// Empty, or a mark such as "-" or "n/a".
bool is_blank(std::string_view cell);

}  // namespace pcycle
