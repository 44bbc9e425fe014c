#include "report/markup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "base/text.hpp"

namespace pcycle {

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    if (std::string_view("<>&\"'").find(c) == std::string_view::npos) {
      safe += c;
    } else {
      safe += fmt::format("&#{};", static_cast<int>(c));
    }
    if (safe.ends_with("\xEF\xBF\xBE") || safe.ends_with("\xEF\xBF\xBF"))
      safe.back() = '\xBD';  // XML forbids both
  }
  return safe;
}

std::string filled(std::string_view pattern,
                   std::initializer_list<std::pair<std::string_view, std::string>> values) {
  std::string text;
  for (std::size_t open = pattern.find("{{"); open != std::string_view::npos; open = pattern.find("{{")) {
    const std::size_t close = pattern.find("}}", open);
    const std::string_view name = pattern.substr(open + 2, close - open - 2);
    const auto* const value =
        std::find_if(values.begin(), values.end(), [&](const auto& entry) { return entry.first == name; });
    if (value == values.end()) throw std::logic_error(fmt::format("the page has no value for {}", name));
    text.append(pattern.substr(0, open)).append(value->second);
    pattern.remove_prefix(close + 2);
  }
  return text.append(pattern);
}

std::string warning_list(std::string_view title, const std::vector<std::string>& items) {
  constexpr std::size_t most_open = 6;
  if (items.empty()) return "";
  std::string html =
      fmt::format(R"(<details class="warning"{}><summary>{}: {}</summary><ul>)",
                  items.size() <= most_open ? " open" : "", escaped(title), counted(items.size(), "item"));
  for (const std::string& item : items) html += fmt::format("<li>{}</li>\n", escaped(item));
  return html + "</ul></details>\n";
}

}  // namespace pcycle
