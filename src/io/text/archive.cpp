#include "io/text/archive.hpp"

#include <zip.h>

#include <array>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/text/decode.hpp"
#include "io/text/limits.hpp"

namespace pcycle {

Archive::Archive(std::string_view bytes) : zip_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source != nullptr) zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (zip_) return;
  zip_source_free(source);
  fail("the workbook or KMZ file is damaged or cut short: it cannot be unpacked");
}

bool Archive::has(const std::string& name) const {
  return zip_name_locate(zip_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::vector<std::string> Archive::names() const {
  std::vector<std::string> all;
  for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
    if (const char* name = zip_get_name(zip_.get(), static_cast<zip_uint64_t>(i), 0)) all.emplace_back(name);
  }
  return all;
}

void Archive::read(const std::string& name, const std::function<void(const Xml&)>& action) {
  at_place([&] { return printable(name); },
           [&] {
             Notices notices;
             const XmlDocument document(decode_text(unpack(name), notices));
             action(document.root());
           });
}

std::string Archive::unpack(const std::string& name) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(zip_.get(), name.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file) fail("cannot unpack this part of the file: {}", zip_strerror(zip_.get()));
  std::string text;
  std::array<char, 65536> chunk{};
  // The size that the archive states may lie, so the limit is held against what comes out.
  while (const zip_int64_t size = zip_fread(file.get(), chunk.data(), chunk.size())) {
    if (size < 0) fail("the file is damaged: {}", zip_file_strerror(file.get()));
    unpacked_ += static_cast<std::uint64_t>(size);
    if (unpacked_ > limits::unpacked_workbook_mib << 20U)
      fail("the file unpacks to more than the limit of {} MiB", limits::unpacked_workbook_mib);
    text.append(chunk.data(), static_cast<std::size_t>(size));
  }
  return text;
}

}  // namespace pcycle
