#include "io/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <random>
#include <system_error>

#include "base/fail.hpp"
#include "base/text.hpp"

namespace pcycle {
namespace {

namespace fs = std::filesystem;

struct Close {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, Close>;

std::string last_error() { return std::generic_category().message(errno); }

[[noreturn]] void cannot_write(const fs::path& path, std::string_view cause) {
  fail("{}: cannot write: {}", printable(path.string()), cause);
}

fs::path behind_links(fs::path path) {
  constexpr int most_links = 40;
  std::error_code error;
  for (int i = 0; i < most_links && fs::is_symlink(path, error); ++i) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

bool is_stream(const fs::path& path) {
  std::error_code error;
  return fs::is_other(fs::status(path, error));
}

void fill(const fs::path& path, const File& file, const std::function<void(const Sink&)>& produce) {
  if (!file) cannot_write(path, last_error());
  produce([&](std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size())
      cannot_write(path, last_error());
  });
  if (std::fflush(file.get()) != 0) cannot_write(path, last_error());
}

}  // namespace

std::string read_bytes(const fs::path& path, std::size_t most_mib) {
  const auto check_size = [&](std::uintmax_t size) {
    if (size > most_mib << 20U) fail("the file is larger than the limit of {} MiB", most_mib);
  };
  const File file(std::fopen(path.c_str(), "rb"));
  if (!file) fail("cannot read: {}", last_error());
  std::string bytes;
  std::error_code unknown_size;
  if (const auto size = fs::file_size(path, unknown_size); !unknown_size) {
    check_size(size);
    bytes.reserve(size);
  }
  std::array<char, 65536> chunk{};
  while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    check_size(bytes.size() + size);
    bytes.append(chunk.data(), size);
  }
  if (std::ferror(file.get()) != 0) fail("cannot read: {}", last_error());
  return bytes;
}

void check_writable(const fs::path& path) {
  std::error_code error;
  if (path.empty()) fail("cannot write to a file with no name");
  if (fs::is_directory(path, error)) cannot_write(path, "it is a folder");
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) cannot_write(path, last_error());
  if (is_stream(path)) return;
  const fs::path folder = behind_links(path).parent_path() / ".";
  if (access(folder.c_str(), W_OK | X_OK) != 0) cannot_write(path, last_error());
}

void write_atomically(const fs::path& path, std::string_view bytes) {
  write_atomically(path, [&](const Sink& put) { put(bytes); });
}

void write_atomically(const fs::path& path, const std::function<void(const Sink&)>& produce) {
  check_writable(path);
  if (is_stream(path)) return fill(path, File(std::fopen(path.c_str(), "wb")), produce);
  const fs::path target = behind_links(path);
  const fs::path draft = target.parent_path() / fmt::format(".pcycle-{:08x}.tmp", std::random_device()());
  const File file(std::fopen(draft.c_str(), "wbx"));
  if (!file) cannot_write(path, last_error());
  std::error_code ignored;
  if (const auto old = fs::status(target, ignored); fs::exists(old))
    fs::permissions(draft, old.permissions(), ignored);
  try {
    fill(path, file, produce);
    if (fsync(fileno(file.get())) != 0 || std::rename(draft.c_str(), target.c_str()) != 0)
      cannot_write(path, last_error());
  } catch (...) {
    fs::remove(draft, ignored);
    throw;
  }
}

}  // namespace pcycle
