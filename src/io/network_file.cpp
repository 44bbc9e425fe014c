#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/decode.hpp"
#include "io/files.hpp"
#include "io/node_link.hpp"
#include "io/sndlib.hpp"
#include "pcycle/io.hpp"

namespace pcycle {
namespace {

Draft read_any(std::string_view text) {
  const std::size_t start = text.find_first_not_of(" \t\n");
  if (start == std::string_view::npos) fail("the file is empty");
  if (text[start] == '{') {
    const Json root = Json::parse(text);
    if (root.find("network") && root.find("cycles")) fail("this is a design file, not a network file");
    return read_node_link(root);
  }
  if (is_sndlib_native(text)) return read_sndlib_native(text);
  fail("line {}: not a supported format; these are node-link JSON and SNDlib's native text",
       line_of(text, start));
}

}  // namespace

NetworkFile read_network(const std::filesystem::path& path) {
  return at_place([&] { return printable(path.string()); },
                  [&] {
                    std::vector<std::string> notices;
                    Draft draft = read_any(decode_text(read_bytes(path), notices));
                    draft.notices.insert(draft.notices.begin(), notices.begin(), notices.end());
                    if (draft.name.empty()) draft.name = printable(path.stem().string());
                    return finish(std::move(draft));
                  });
}

}  // namespace pcycle
