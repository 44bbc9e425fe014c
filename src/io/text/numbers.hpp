#pragma once

#include <charconv>
#include <cmath>
#include <optional>
#include <string_view>

namespace pcycle {

/// The finite number that all of `text` spells, in any locale.
template <class Number = double>
std::optional<Number> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace pcycle
