#pragma once

#include <string_view>

#include "io/draft/draft.hpp"

namespace pcycle {

/// Tells the format from the content, unless the request names one, and reads the file.
Draft read_draft(std::string_view bytes, Request request);

/// A draft that has only nodes, from a table of sites.
Draft read_site_list(std::string_view bytes);

/// What `read_network` makes of a file's content.
NetworkFile fold_network(std::string_view bytes, const ReadOptions& options);

}  // namespace pcycle
