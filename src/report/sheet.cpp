#include "report/sheet.hpp"

#include <fmt/ranges.h>

#include "io/text/json_text.hpp"
#include "report/wording.hpp"

namespace pcycle {

std::string csv_cell(std::string_view text) {
  const std::size_t start = text.find_first_not_of(" \n");
  const bool formula = start != std::string_view::npos && text.find_first_of("=+-@\t\r", start) == start;
  if (!formula && text.find_first_of(",;\"\n\r\t") == std::string_view::npos) return std::string(text);
  std::string quoted = formula ? "\"'" : "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

void put_csv_rows(const Sheet& sheet, const Sink& put) {
  sheet.rows([&](const Data& row) {
    std::string line;
    for (const Datum& datum : row) {
      if (const auto* number = std::get_if<0>(&datum); number != nullptr && *number) line += amount(**number);
      if (const auto* text = std::get_if<1>(&datum)) line += csv_cell(*text);
      if (const auto* list = std::get_if<2>(&datum))
        line += csv_cell(fmt::format("{}", fmt::join(*list, " > ")));
      line += &datum == &row.back() ? '\n' : ',';
    }
    put(line);
  });
}

std::string csv_text(const Sheet& sheet) {
  std::string text = fmt::format("{}\n", fmt::join(sheet.columns, ","));
  put_csv_rows(sheet, [&](std::string_view line) { text += line; });
  return text;
}

std::string json_members(const Sheet& sheet, const Data& row) {
  std::string text;
  for (std::size_t i = 0; i < row.size(); ++i) {
    text += fmt::format(R"({}"{}": )", i == 0 ? "" : ", ", sheet.columns[i]);
    if (const auto* number = std::get_if<0>(&row[i])) text += json_number(*number);
    if (const auto* words = std::get_if<1>(&row[i])) text += json_string(*words);
    if (const auto* list = std::get_if<2>(&row[i])) text += json_list(*list, json_string);
  }
  return text;
}

std::string to_json(const Sheet& sheet) {
  std::string text;
  sheet.rows(
      [&](const Data& row) { text += (text.empty() ? "{" : ",\n{") + json_members(sheet, row) + '}'; });
  return '[' + text + ']';
}

}  // namespace pcycle
