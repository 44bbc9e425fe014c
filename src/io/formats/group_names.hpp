#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/text/json.hpp"

namespace pcycle {

/// The risk groups that a link's cell or attribute names: parted by commas, semicolons or bars, or as a list
/// in brackets. Numbers may also be parted by blanks.
std::vector<std::string> group_names_in(std::string_view text);

/// A list of names or numbers, or one such text.
std::vector<std::string> group_names_in(const Json& value);

}  // namespace pcycle
