#pragma once

#include <filesystem>
#include <functional>
#include <new>
#include <string>
#include <string_view>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/limits.hpp"

namespace pcycle {

/// Runs `action`, which reads a file, and puts the file's name in front of any error from it.
template <class Action>
decltype(auto) in_file(const std::filesystem::path& path, const Action& action) {
  const auto name = [&] { return printable(path.string()); };
  try {
    return at_place(name, action);
  } catch (const std::bad_alloc&) {
    fail("{}: there is not enough memory to read this file", name());
  }
}

/// Errors name the cause but not the file.
std::string read_bytes(const std::filesystem::path& path, std::size_t most_mib = limits::network_file_mib);

/// Fails now if `write_atomically` would fail for want of a folder or a permission.
void check_writable(const std::filesystem::path& path);

/// Writes beside the file, then renames. A symbolic link is followed; a device or a pipe is written to.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

/// The same for a file that may be too large for memory: `produce` puts it into the sink piece by piece.
using Sink = std::function<void(std::string_view)>;
void write_atomically(const std::filesystem::path& path, const std::function<void(const Sink&)>& produce);

}  // namespace pcycle
