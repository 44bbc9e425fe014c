#include "io/text/words.hpp"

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
  std::string word;
  for (const char c : loose(heading)) {
    if (is_lower(c) || is_digit(c) || !is_ascii(c)) word += c;
  }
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
  std::vector<std::string> words(1);
  for (const char c : loose(spaced)) {
    if (is_lower(c) || is_digit(c) || !is_ascii(c)) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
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
  const auto words = words_of(heading);
  return std::ranges::any_of(words, [&](const std::string& word) { return is_among(word, list); });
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
  const std::string word = loose(value.substr(value.starts_with('+') ? 1 : 0));
  return word == "inf" || word == "infinity" || word == "∞" || word == "unlimited";
}

}  // namespace pcycle
