#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>

#include "io/text/json.hpp"

// Small pieces for writing JSON straight to text.

namespace pcycle {

inline std::string json_number(std::optional<double> number) {
  return number ? fmt::format("{}", *number) : "null";
}

inline std::string json_position(Location place) { return fmt::format("[{}, {}]", place.lon, place.lat); }

/// `text_of` gives each item's JSON.
template <class Range, class TextOf>
std::string json_list(const Range& items, const TextOf& text_of, std::string_view between = ", ") {
  std::string text = "[";
  for (const auto& item : items) text.append(text.size() == 1 ? "" : between).append(text_of(item));
  return text += ']';
}

}  // namespace pcycle
