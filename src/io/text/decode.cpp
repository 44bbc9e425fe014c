#include "io/text/decode.hpp"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/text/words.hpp"

namespace pcycle {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

std::string convert(std::string_view bytes, const std::string& encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1)
    fail("the text encoding {} is not known", quote(encoding));
  const std::unique_ptr<void, int (*)(iconv_t)> closer(handle, iconv_close);
  std::string text;
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  for (std::size_t left = bytes.size(); left > 0;) {
    std::array<char, 65536> chunk{};
    char* out = chunk.data();
    std::size_t room = chunk.size();
    const bool stuck =
        iconv(handle, &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(chunk.data(), out);
    if (stuck)
      fail("line {}: this is not {} text; save the file as UTF-8", line_of(text, text.size()), encoding);
  }
  return text;
}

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

std::string from_utf16(std::u16string_view units) {
  const auto half = [&](std::size_t at) { return at < units.size() ? units[at] >> 10U : 0; };
  constexpr int high = 0xD800 >> 10;
  constexpr int low = 0xDC00 >> 10;
  std::string text;
  for (std::size_t i = 0; i < units.size(); ++i) {
    int code = units[i] == u'\r' ? '\n' : units[i];
    if (half(i) == high && half(i + 1) == low) {
      code = 0x10000 + ((code - 0xD800) << 10) + (units[++i] - 0xDC00);
    } else if (half(i) == high || half(i) == low) {
      code = 0xFFFD;
    }
    std::array<utf8proc_uint8_t, 4> bytes{};
    text.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
  }
  return text;
}

std::size_t line_of(std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  return 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'));
}

std::string decode_text(std::string_view bytes, std::vector<std::string>& notices) {
  const std::string wide = wide_encoding(bytes);
  std::string text = wide.empty() ? std::string(bytes) : convert(bytes, wide);
  if (text.find('\0') != std::string::npos) fail("this is not a text file");
  unify_line_ends(text);
  if (const std::size_t valid = valid_utf8_prefix(text); valid < text.size()) {
    if (const std::string declared = declared_encoding(text); !declared.empty())
      return convert(text, declared);
    // Reading a file that is partly UTF-8 in a code page would garble the part that is sound.
    for (std::size_t at = 0; at < text.size(); ++at) {
      if ((text[at] & 0x80) == 0 || valid_utf8_prefix(std::string_view(text).substr(at, 4)) == 0) continue;
      fail("line {}: the file mixes UTF-8 with another encoding; save it as UTF-8", line_of(text, valid));
    }
    notices.push_back(fmt::format(
        "line {} is not UTF-8, so the file was read as Windows-1252; if names look wrong, save it as UTF-8",
        line_of(text, valid)));
    text = convert(text, "WINDOWS-1252");
  }
  std::size_t start = 0;
  while (std::string_view(text).substr(start).starts_with(utf8_mark)) start += utf8_mark.size();
  text.erase(0, start);
  return text;
}

}  // namespace pcycle
