#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pcycle {

/// The length of the longest prefix that is well-formed UTF-8.
std::size_t valid_utf8_prefix(std::string_view text);

/// Users' text made safe for a terminal: control characters and stray bytes become escapes.
std::string printable(std::string_view text);

/// `printable`, in quotes, and cut short if it would swamp a message.
std::string quote(std::string_view text);

/// "1 link", "2 links".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace pcycle
