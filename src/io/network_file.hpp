#pragma once

#include <string_view>

#include "io/draft.hpp"

namespace pcycle {

/// Tells the format from the content, unless `format` names one, and reads the file.
Draft read_draft(std::string_view bytes, Role role, std::string_view format = "");

/// What `read_network` makes of a file's content.
NetworkFile fold_network(std::string_view bytes, const ReadOptions& options);

}  // namespace pcycle
