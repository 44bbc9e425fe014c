#pragma once

#include <optional>
#include <string_view>

// The headings and cells by which a list of demands describes its services.

namespace pcycle {

enum class ServiceField {
  none,
  service_class,
  /// "Priority" or "SLA": a class, unless a column says so more plainly.
  like_a_class,
  whole,
  max_latency,
  /// With no word such as "max".
  latency,
  is_protected,
  /// "Protection" may hold yes and no, or the names of classes.
  protection,
};

ServiceField service_field_of(std::string_view heading);

/// Yes or no, in the usual words and in those for protection.
std::optional<bool> flag_in(std::string_view cell);

/// The milliseconds in one of the unit that text such as "Max latency (µs)" names.
std::optional<double> ms_in(std::string_view text);

/// Such as "Max RTT".
bool is_round_trip(std::string_view heading);

}  // namespace pcycle
