#pragma once

#include <optional>
#include <string_view>

// What the heading of a column, or the key of an attribute, means. All formats share these synonyms.

namespace pcycle {

enum class Field {
  other,
  id,
  label,
  display_name,
  source,
  target,
  length,
  /// A longer phrase with a word or a unit of length, such as "Route km". A plain `length` goes before it.
  described_length,
  /// Of each row's length or traffic.
  unit,
  cost,
  weight,
  capacity,
  price,
  fibres,
  occupied,
  reserved,
  srlg,
  amount,
  /// A link's own load.
  working,
  lon,
  lat,
  x,
  y,
};

Field field_of(std::string_view heading);

/// `source` or `target` for a phrase such as "Side A" or "To site", which a plain heading goes before.
Field end_in_phrase(std::string_view heading);

constexpr bool is_length(Field field) { return field == Field::length || field == Field::described_length; }

/// A link that is longer was measured in some other unit.
constexpr double equator_km = 40'075;

/// The kilometres in one of `unit`, such as "m" or "miles".
std::optional<double> km_in(std::string_view unit);

/// The same for a unit that is named in a heading or a title.
std::optional<double> length_unit_in(std::string_view text);

/// The kilometres in one unit of a length with this heading, such as "length_m". Fails for
/// a GIS's own column, whose unit is that of a map projection.
double km_per_unit(std::string_view heading);

/// A unit of bit rate.
struct BitRate {
  std::string_view name;
  double gbits = 1;
};
constexpr BitRate gigabits{"Gbit/s", 1};

/// The unit that a heading such as "Traffic (Mbps)" names.
std::optional<BitRate> bit_rate_in(std::string_view heading);

/// Stands for the unit of an amount that says that it counts channels.
constexpr BitRate whole_channels{"channels", 0};

/// The unit that all of `text` spells, such as "Gbit/s", "G", "GbE" or "channels".
std::optional<BitRate> traffic_unit(std::string_view text);

/// The Gbit/s of the services that text such as "Qty 400G" or "10GBASE-LR" names.
std::optional<double> service_size_in(std::string_view text);

/// Such as "Wavelengths" or "No. of channels".
bool counts_channels(std::string_view heading);

/// Such as "Bandwidth" or "Line rate", with a unit or without.
bool speaks_of_rate(std::string_view heading);

}  // namespace pcycle
