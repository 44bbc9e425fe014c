#pragma once

#include <string_view>

#include "io/draft/draft.hpp"
#include "pcycle/expand.hpp"
#include "pcycle/forecast.hpp"

namespace pcycle {

/// Tells the format from the content, unless the request names one, and reads the file.
Draft read_draft(std::string_view bytes, Request request);

/// A draft that has only nodes, from a table or a map of sites.
Draft read_site_list(std::string_view bytes);

/// What `read_network` makes of a file's content.
NetworkFile fold_network(std::string_view bytes, const ReadOptions& options);

/// A network with the other files that the options name, before anything is folded. `year` is as in a
/// `Request`.
Draft draft_of_text(std::string_view bytes, const ReadOptions& options, std::optional<int> year);
Draft draft_of_file(const std::filesystem::path& path, const ReadOptions& options, std::optional<int> year);

/// What `read_years` and `read_candidates` make of a file's content.
YearsFile fold_years(std::string_view bytes, const ReadOptions& options);
CandidatesFile parse_candidates(std::string_view bytes, const Network& network);

}  // namespace pcycle
