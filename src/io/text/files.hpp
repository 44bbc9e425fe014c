#pragma once

#include <filesystem>
#include <functional>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/text/limits.hpp"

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

/// Puts a file's bytes into the sink piece by piece, so that the file need not fit in memory.
using Sink = std::function<void(std::string_view)>;
using Producer = std::function<void(const Sink&)>;

/// Changes several files as a whole or not at all. Nothing changes before `commit`.
class Replacement {
 public:
  Replacement() = default;
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement();

  /// With any folders above it that are missing.
  void make_folder(const std::filesystem::path& folder);
  /// Writes a temporary file beside it. A symbolic link is followed; a device or a pipe is written at once.
  void write(const std::filesystem::path& path, const Producer& produce);
  void remove(const std::filesystem::path& path);
  void commit();

 private:
  struct Change {
    std::filesystem::path target;
    std::filesystem::path draft;  ///< empty: the target is to go
  };
  std::vector<Change> changes_;
};

/// Files that are replaced together get the same time, in whole milliseconds, which a later edit spoils.
/// Nothing if the file's time is no such stamp, as after copying.
std::optional<std::filesystem::file_time_type> stamp_of(const std::filesystem::path& path);

/// A `Replacement` of one file.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

/// For a process that is about to end: waits for any commit, removes all temporary files, and blocks every
/// later write for good.
void abandon_writing();

}  // namespace pcycle
