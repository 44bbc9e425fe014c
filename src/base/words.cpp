#include "base/words.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

#include "base/text.hpp"

namespace pcycle {
namespace {

using namespace std::string_view_literals;

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
bool is_ascii(char c) { return (c & 0x80) == 0; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
bool parts_words(char c) { return is_ascii(c) && !is_lower(c) && !is_digit(c); }

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::array blanks{" "sv, "\t"sv, "\n"sv, "\r"sv, "\u00A0"sv, "\u202F"sv, "\u200B"sv, "\uFEFF"sv};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const auto blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string_view take(std::string_view& text, std::size_t size) {
  const std::string_view taken = text.substr(0, size);
  text.remove_prefix(taken.size());
  return taken;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = take(text, text.find('\n'));
  take(text, 1);
  return line;
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, at), text.size());
    if (const auto part = trim(text.substr(at, end - at)); !part.empty()) parts.emplace_back(part);
    at = end + 1;
  }
  return parts;
}

std::string loose(std::string_view name) {
  std::string folded(name);
  if (!std::ranges::all_of(name, is_ascii)) {
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> mapped(
        utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(folded.c_str())), std::free);
    if (mapped) folded = reinterpret_cast<const char*>(mapped.get());
  }
  std::string key;
  for (const char c : trim(folded)) {
    if (c != ' ' || !key.ends_with(' ')) key += lower(c);
  }
  return key;
}

std::string keyword(std::string_view heading) {
  std::string word = loose(heading);
  std::erase_if(word, parts_words);
  return word;
}

std::vector<std::string> words_of(std::string_view heading) {
  std::string spaced;
  char last = ' ';
  for (const char c : heading) {
    if ((is_lower(last) && c != lower(c)) || is_digit(last) != is_digit(c)) spaced += ' ';
    spaced += c == '/' ? std::string(" per ") : std::string(1, c);
    last = c;
  }
  spaced = loose(spaced);
  std::ranges::replace_if(spaced, parts_words, ' ');
  return split(spaced, " ");
}

bool is_among(std::string_view word, std::string_view list) {
  for (std::size_t at = 0; at < list.size();) {
    const std::size_t end = std::min(list.find(' ', at), list.size());
    if (list.substr(at, end - at) == word) return true;
    at = end + 1;
  }
  return false;
}

bool has_word(std::string_view heading, std::string_view list) {
  return std::ranges::any_of(words_of(heading),
                             [&](const std::string& word) { return is_among(word, list); });
}

bool mentions(std::string_view name, std::string_view list) {
  const std::string word = keyword(name);
  return std::ranges::any_of(split(list, " "),
                             [&](const auto& part) { return word.find(part) != std::string::npos; });
}

std::string quote_all(const std::vector<std::string>& names) {
  constexpr std::size_t most_shown = 30;
  std::string text;
  for (std::size_t i = 0; i < std::min(names.size(), most_shown); ++i)
    text += (i == 0 ? "" : ", ") + quote(names[i]);
  return names.size() > most_shown ? text + ", ..." : text;
}

bool means_not_given(std::string_view value) { return trim(value).empty() || loose(value) == "nan"; }

bool means_unlimited(std::string_view value) {
  return is_among(loose(value.substr(value.starts_with('+') ? 1 : 0)), "inf infinity ∞ unlimited");
}

}  // namespace pcycle
