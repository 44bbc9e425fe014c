#pragma once

#include <string_view>

#include "io/draft.hpp"

namespace pcycle {

/// Tells the format from the content, unless `format` names one, and reads the file.
Draft read_draft(std::string_view bytes, Role role, std::string_view format = "");

}  // namespace pcycle
