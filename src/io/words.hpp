#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace pcycle {

/// Without blanks at either end, no-break and zero-width spaces included.
std::string_view trim(std::string_view text);

/// The same for all spellings of a name that differ only in case, spacing or Unicode form.
std::string loose(std::string_view name);

/// Only the letters and digits, in lower case: "Length (km)" is "lengthkm".
std::string keyword(std::string_view heading);

/// What a key or a column holds.
enum class Field {
  other,
  id,
  label,
  display_name,
  source,
  target,
  length,
  cost,
  weight,
  capacity,
  amount,
  lon,
  lat,
  x,
  y,
};

/// The one list of synonyms, for all formats.
Field field_of(std::string_view heading);

/// The kilometres in one of `unit`, such as "m" or "miles".
std::optional<double> km_in(std::string_view unit);

/// The kilometres in one unit of a `Field::length`, such as "length_m".
double km_per_unit(std::string_view heading);

}  // namespace pcycle
