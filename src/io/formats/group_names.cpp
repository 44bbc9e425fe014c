#include "io/formats/group_names.hpp"

#include <algorithm>

#include "io/text/words.hpp"

namespace pcycle {

std::vector<std::string> group_names_in(std::string_view text) {
  text = trim(text);
  const bool bracketed = text.starts_with('[') && text.ends_with(']');
  if (text.starts_with("[\"") && bracketed) return Json::parse(text).ids();
  if (bracketed) text = text.substr(1, text.size() - 2);
  const bool numbers = text.find_first_not_of("0123456789 ,;|") == std::string_view::npos;
  std::vector<std::string> names;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find_first_of(numbers ? ",;| " : ",;|", at), text.size());
    std::string_view name = trim(text.substr(at, end - at));
    if (bracketed && name.size() > 2 && name.starts_with('\'') && name.ends_with('\''))
      name = name.substr(1, name.size() - 2);
    if (!means_not_given(name)) names.emplace_back(name);
    at = end + 1;
  }
  return names;
}

std::vector<std::string> group_names_in(const Json& value) {
  return value.is_array() ? value.ids() : group_names_in(value.id());
}

}  // namespace pcycle
