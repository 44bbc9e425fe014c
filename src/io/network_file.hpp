#pragma once

#include <string_view>

#include "io/draft.hpp"

namespace pcycle {

/// Tells the format from the content, unless `format` names one, and reads the file.
Draft read_draft(std::string_view bytes, Role role, std::string_view format = "");

/// Gives a network the demands of a file, in place of its own.
void take_demands_from(const std::filesystem::path& path, Draft& network);

}  // namespace pcycle
