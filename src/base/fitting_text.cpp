#include "base/fitting_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/words.hpp"

namespace pcycle {

std::size_t text_width(std::string_view text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
}

std::string as_many_as_fit(const std::vector<std::string>& items, std::string_view between,
                           std::size_t width) {
  std::string all;
  std::string cut;
  for (std::size_t i = 0; i < items.size(); ++i) {
    all.append(i == 0 ? "" : between).append(items[i]);
    if (i > 0 && text_width(all) > width) return cut;
    std::string so_far = fmt::format("{} and {} more", all, items.size() - i - 1);
    if (i == 0 || text_width(so_far) <= width) cut = std::move(so_far);
  }
  return all;
}

std::string folded_lines(std::string_view text, std::size_t width, std::size_t indent) {
  std::string lines;
  for (std::size_t column = 0; !text.empty();) {
    std::string_view word = take(text, text.find_first_of(" \n", 1));  // with the blank or line end before it
    if (word.front() == '\n') {
      lines += take(word, 1);
      column = 0;
    } else if (column > indent && column + text_width(word) > width) {
      word = trim(word);
      lines.append("\n").append(indent, ' ');
      column = indent;
    }
    lines += word;
    column += text_width(word);
  }
  return lines;
}

}  // namespace pcycle
