#pragma once

#include <string>
#include <string_view>

namespace pcycle {

/// In zlib's format, and then in base64 without padding. A browser can undo both by itself.
std::string compressed_text(std::string_view bytes);

}  // namespace pcycle
