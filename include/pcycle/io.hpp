#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "pcycle/design.hpp"
#include "pcycle/network.hpp"

// Every function here throws `InputError` for a file that cannot be read, understood or written.

namespace pcycle {

struct NetworkFile {
  Network network{};
  /// All that was folded, rounded or dropped on the way in.
  std::vector<std::string> notices{};
};

/// Reads a network in any supported format, told apart by content.
[[nodiscard]] NetworkFile read_network(const std::filesystem::path& path);

/// Reads a design file of this or any earlier release. It does not verify it.
[[nodiscard]] Design read_design(const std::filesystem::path& path);

/// The text of a network file or a design file.
[[nodiscard]] std::string to_json(const Network& network);
[[nodiscard]] std::string to_json(const Design& design);

/// Replaces the file in one step, so that it is never seen half written.
void write_network(const Network& network, const std::filesystem::path& path);
void write_design(const Design& design, const std::filesystem::path& path);

}  // namespace pcycle
