#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace pcycle {

/// Errors name the cause but not the file, which the caller knows.
std::string read_bytes(const std::filesystem::path& path);

/// Fails now if `write_atomically` would fail for want of a folder or a permission.
void check_writable(const std::filesystem::path& path);

/// Writes beside the file, then renames. A symbolic link is followed; a device or a pipe is written to.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

}  // namespace pcycle
