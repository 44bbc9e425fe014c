#pragma once

#include <string>
#include <string_view>

#include "io/text/notices.hpp"

namespace pcycle {

/// Any text file as UTF-8, without a byte-order mark, and with "\n" ending each line. UTF-16 and UTF-32
/// are recognised; other text that is not UTF-8 is in the encoding that its XML declaration names, or
/// else is taken as Windows-1252, with a notice.
std::string decode_text(std::string_view bytes, Notices& notices);

/// `encoding` is a name that iconv knows.
std::string to_utf8(std::string_view bytes, const std::string& encoding);
/// Half a surrogate pair becomes U+FFFD.
std::string to_utf8(std::u16string_view units);

/// The line, counted from 1, on which a byte stands.
std::size_t line_of(std::string_view text, std::size_t offset);

}  // namespace pcycle
