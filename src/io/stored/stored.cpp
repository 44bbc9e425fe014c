#include "io/stored/stored.hpp"

#include "io/text/decode.hpp"
#include "io/text/files.hpp"

namespace pcycle {

Json stored_json(const std::filesystem::path& path) {
  std::vector<std::string> notices;
  return Json::parse(decode_text(read_bytes(path, limits::design_file_mib), notices));
}

bool is_stored(const Json& root, std::string_view kind) {
  const auto format = root.find("format");
  return format && format->is_text() && format->text() == fmt::format("pcycle-{}", kind);
}

void check_version(const Json& root, std::string_view kind, int newest) {
  if (kind == "design" && is_stored(root, "plan"))
    fail("not a design file, but a plan; give the design that it was made from");
  if (!is_stored(root, kind)) fail("not a {0} file: its 'format' is not 'pcycle-{0}'", kind);
  const Json version = root.at("version");
  if (version.whole() > newest) {
    version.reject(
        fmt::format("the file has version {}, and this pcycle reads up to version {}; upgrade pcycle",
                    version.whole(), newest));
  }
  if (version.whole() < 1) version.reject("versions start at 1");
}

std::vector<Json> optional_list(const Json& object, std::string_view key) {
  const auto list = object.find(key);
  return list ? list->items() : std::vector<Json>{};
}

Units from_one(const Json& number) {
  if (number.whole() < 1) number.reject("numbers start at 1");
  return number.whole() - 1;
}

}  // namespace pcycle
