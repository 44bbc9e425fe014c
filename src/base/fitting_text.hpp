#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pcycle {

/// The columns of a terminal that UTF-8 text takes, at one for each character.
std::size_t text_width(std::string_view text);

/// "A, B and 7 more": as many of the items as fit into `width` columns, and at least one.
std::string as_many_as_fit(const std::vector<std::string>& items, std::string_view between,
                           std::size_t width);

/// Breaks each line at blanks, so that it fits `width` columns unless one word is longer. What is carried
/// over is indented.
std::string folded_lines(std::string_view text, std::size_t width, std::size_t indent);

}  // namespace pcycle
