#pragma once

#include <filesystem>
#include <string>

#include "pcycle/design.hpp"

// Every function here throws `InputError` for a design that fails `verify`.

namespace pcycle {

/// One page that needs no other file: the map, a failure explorer, tables, and the search's progress.
[[nodiscard]] std::string to_html(const Design& design);

/// A figure: the map with each link's load, and the most copied cycles.
[[nodiscard]] std::string to_svg(const Design& design);

/// The nodes, links, cycles and services with their figures, to RFC 7946. Each node needs its longitude and
/// latitude.
[[nodiscard]] std::string to_geojson(const Design& design);

/// Writes cycles.csv, links.csv, nodes.csv, demands.csv, switching.csv, unprotected.csv and operations.csv,
/// and makes the folder if need be. The folder changes as a whole or not at all, and loses the tables of an
/// earlier plan. Throws `InputError` if it holds a file of one of those names that pcycle did not write.
void write_tables(const Design& design, const std::filesystem::path& folder);
/// The same, but replaces such files.
void overwrite_tables(const Design& design, const std::filesystem::path& folder);

}  // namespace pcycle
