// iconv does the decoding. The encoding is never guessed from the letters: in a short list of links,
// uchardet takes "Tromsø" and "Nîmes" for Baltic text, and UTF-16 without a mark for Windows-1252.

#include "io/text/decode.hpp"

#include <iconv.h>
#include <boost/nowide/utf/convert.hpp>

#include <algorithm>
#include <cstdint>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"

namespace pcycle {
namespace {

using namespace std::string_view_literals;

/// By the byte-order mark, or else by the zero bytes of the first two characters, which are nearly
/// always ASCII.
std::string wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4) return "";
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return "";
}

/// What an XML declaration names, unless that is Unicode, which the text has proved not to be.
std::string declared_encoding(std::string_view text) {
  constexpr std::size_t longest_declaration = 200;
  if (!text.starts_with("<?xml")) return "";
  text = text.substr(0, std::min(text.find("?>"), longest_declaration));
  const std::size_t open = text.find_first_of("\"'", text.find("encoding"));
  if (open == std::string_view::npos) return "";
  const std::string_view name = text.substr(open + 1, text.find(text[open], open + 1) - open - 1);
  const bool plain = name.find('/') == std::string_view::npos;  // iconv takes options after a slash
  return !plain || keyword(name).starts_with("utf") ? "" : std::string(name);
}

void unify_line_ends(std::string& text) {
  std::size_t size = 0;
  bool after_return = false;
  for (const char c : text) {
    if (c != '\n' || !after_return) text[size++] = c == '\r' ? '\n' : c;
    after_return = c == '\r';
  }
  text.resize(size);
}

}  // namespace

std::string to_utf8(std::string_view bytes, const std::string& encoding) {
  std::string text(3 * bytes.size(), '\0');  // the most that UTF-8 takes for a byte
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1)
    fail("the text encoding {} is not known", quote(encoding));
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  char* out = text.data();
  std::size_t left = bytes.size();
  std::size_t room = text.size();
  iconv(handle, &in, &left, &out, &room);
  iconv_close(handle);
  text.resize(text.size() - room);
  if (left > 0)
    fail("line {}: this is not {} text; save the file as UTF-8", line_of(text, text.size()), encoding);
  return text;
}

std::string to_utf8(std::u16string_view units) {
  return boost::nowide::utf::convert_string<char>(units.data(), units.data() + units.size());
}

std::size_t line_of(std::string_view text, std::size_t offset) {
  return 1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, offset), '\n'));
}

std::string decode_text(std::string_view bytes, Notices& notices) {
  const std::string wide = wide_encoding(bytes);
  std::string text = wide.empty() ? std::string(bytes) : to_utf8(bytes, wide);
  if (text.find('\0') != std::string::npos) fail("this is not a text file");
  unify_line_ends(text);
  if (const std::size_t valid = valid_utf8_prefix(text); valid < text.size()) {
    if (const std::string declared = declared_encoding(text); !declared.empty())
      return to_utf8(text, declared);
    // Reading a file that is partly UTF-8 in a code page would garble the part that is sound.
    for (std::size_t at = 0; at < text.size(); ++at) {
      if ((text[at] & 0x80) == 0 || valid_utf8_prefix(std::string_view(text).substr(at, 4)) == 0) continue;
      fail("line {}: the file mixes UTF-8 with another encoding; save it as UTF-8", line_of(text, valid));
    }
    notices.add(
        "line {} is not UTF-8, so the file was read as Windows-1252; if names look wrong, save it as UTF-8",
        line_of(text, valid));
    text = to_utf8(text, "WINDOWS-1252");
  }
  constexpr std::string_view utf8_mark = "\uFEFF";
  std::size_t start = 0;
  while (std::string_view(text).substr(start).starts_with(utf8_mark)) start += utf8_mark.size();
  text.erase(0, start);
  return text;
}

}  // namespace pcycle
