#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pcycle {

/// Without blanks at either end, no-break and zero-width spaces included.
std::string_view trim(std::string_view text);

/// Takes that many bytes off `text`, or all of it, and returns them.
std::string_view take(std::string_view& text, std::size_t size);

/// Takes the first line off `text`, and returns it without its end.
std::string_view take_line(std::string_view& text);

/// The parts between any of the separators, trimmed. Empty ones are left out.
std::vector<std::string> split(std::string_view text, std::string_view separators);

/// The same for all spellings of a name that differ only in case, spacing or Unicode form.
std::string loose(std::string_view name);

/// Only the letters and digits, in lower case: "Length (km)" is "lengthkm".
std::string keyword(std::string_view heading);

/// The same, word by word: "routeLength (km)" is "route", "length", "km". A slash is the word "per".
std::vector<std::string> words_of(std::string_view heading);

/// `list` has its words between blanks.
bool is_among(std::string_view word, std::string_view list);

/// Whether any of a heading's words is among those.
bool has_word(std::string_view heading, std::string_view list);

/// Whether its keyword holds one of those, even inside a longer word.
bool mentions(std::string_view name, std::string_view list);

/// "'a', 'b', 'c'", cut short if they would swamp a message.
std::string quote_all(const std::vector<std::string>& names);

/// Empty, or NaN, which is how pandas and igraph write a missing number.
bool means_not_given(std::string_view value);

/// Infinity, in the spellings of Python, Java, GML and XML Schema.
bool means_unlimited(std::string_view value);

}  // namespace pcycle
