#include "io/text/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <mutex>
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

void fill(const fs::path& path, const File& file, const Producer& produce) {
  if (!file) cannot_write(path, last_error());
  produce([&](std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size())
      cannot_write(path, last_error());
  });
  if (std::fflush(file.get()) != 0) cannot_write(path, last_error());
}

fs::path temporary_beside(const fs::path& path) {
  return path.parent_path() / fmt::format(".pcycle-{:08x}.tmp", std::random_device()());
}

/// The temporary files and new folders of all unfinished replacements, oldest first. They belong to the
/// process, because a signal ends the whole process.
struct Leftovers {
  std::mutex mutex;
  std::vector<std::pair<const Replacement*, fs::path>> paths;

  /// Those of one replacement, or of all.
  void remove(const Replacement* owner) {
    std::error_code ignored;
    for (std::size_t i = paths.size(); i-- > 0;) {
      if (owner == nullptr || paths[i].first == owner) fs::remove(paths[i].second, ignored);
    }
    forget(owner);
  }
  void forget(const Replacement* owner) {
    std::erase_if(paths, [&](const auto& item) { return item.first == owner; });
  }
};

Leftovers& leftovers() {
  static auto* const all = new Leftovers;  // never destroyed, since a signal may come during exit
  return *all;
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

Replacement::~Replacement() {
  const std::lock_guard lock(leftovers().mutex);
  leftovers().remove(this);
}

void Replacement::make_folder(const fs::path& folder) {
  std::error_code error;
  if (folder.empty() || fs::is_directory(folder, error)) return;
  if (folder.has_relative_path()) make_folder(folder.parent_path());
  const std::lock_guard lock(leftovers().mutex);
  if (fs::create_directory(folder, error)) leftovers().paths.emplace_back(this, folder);
  if (error) fail("{}: cannot make this folder: {}", printable(folder.string()), error.message());
}

void Replacement::write(const fs::path& path, const Producer& produce) {
  check_writable(path);
  if (is_stream(path)) return fill(path, File(std::fopen(path.c_str(), "wb")), produce);
  const fs::path target = behind_links(path);
  const fs::path draft = temporary_beside(target);
  std::unique_lock lock(leftovers().mutex);
  const File file(std::fopen(draft.c_str(), "wbx"));
  if (!file) cannot_write(path, last_error());
  leftovers().paths.emplace_back(this, draft);
  lock.unlock();
  std::error_code ignored;
  if (const auto old = fs::status(target, ignored); fs::exists(old))
    fs::permissions(draft, old.permissions(), ignored);
  fill(path, file, produce);
  if (fsync(fileno(file.get())) != 0) cannot_write(path, last_error());
  changes_.push_back({target, draft});
}

void Replacement::remove(const fs::path& path) { changes_.push_back({path, {}}); }

/// Old files are set aside, so that they can come back if a later step fails. The last step needs no such
/// care, and so a single file is replaced by a single rename.
void Replacement::commit() {
  const std::lock_guard lock(leftovers().mutex);
  std::vector<std::pair<fs::path, fs::path>> done;
  std::error_code error;
  const auto rename = [&](const fs::path& from, const fs::path& to, const fs::path& target) {
    if (std::rename(from.c_str(), to.c_str()) == 0) return void(done.emplace_back(from, to));
    const std::string cause = last_error();
    for (; !done.empty(); done.pop_back()) fs::rename(done.back().second, done.back().first, error);
    cannot_write(target, cause);
  };
  std::vector<fs::path> old_files;
  const auto stamp = std::chrono::floor<std::chrono::milliseconds>(fs::file_time_type::clock::now());
  for (const auto& [target, draft] : changes_) {
    if (changes_.size() > 1 && !draft.empty()) fs::last_write_time(draft, stamp, error);
    if (fs::exists(target, error) && (draft.empty() || &target != &changes_.back().target))
      rename(target, old_files.emplace_back(temporary_beside(target)), target);
    if (!draft.empty()) rename(draft, target, target);
  }
  for (const fs::path& old : old_files) fs::remove(old, error);
  changes_.clear();
  leftovers().forget(this);
}

std::optional<fs::file_time_type> stamp_of(const fs::path& path) {
  std::error_code error;
  const fs::file_time_type time = fs::last_write_time(path, error);
  return !error && time == std::chrono::floor<std::chrono::milliseconds>(time) ? std::optional(time)
                                                                               : std::nullopt;
}

void write_atomically(const fs::path& path, std::string_view bytes) {
  Replacement replacement;
  replacement.write(path, [&](const Sink& put) { put(bytes); });
  replacement.commit();
}

void abandon_writing() {
  leftovers().mutex.lock();
  leftovers().remove(nullptr);
}

}  // namespace pcycle
