#include "io/tables/cells.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/numbers.hpp"
#include "io/words.hpp"

namespace pcycle {
namespace {

/// The value with `decimal` as the decimal mark. Other marks may only part the thousands.
std::optional<double> value_with(std::string_view cell, char decimal) {
  if (cell.empty() || cell.find_first_of("0123456789+-.,") != 0) return std::nullopt;
  std::string whole(cell.substr(0, cell.find(decimal)));
  const std::string_view rest = cell.substr(whole.size());
  for (const std::string_view mark : {decimal == '.' ? "," : ".", " ", "\u00A0", "\u202F", "'"}) {
    const std::size_t first = whole.find(mark);
    if (first == npos) continue;
    const std::size_t sign = whole.starts_with('-') ? 1 : 0;
    if (first == sign || first > sign + 3 || whole[sign] == '0') return std::nullopt;
    std::string digits = whole.substr(0, first);
    for (std::size_t at = first; at < whole.size(); at += mark.size() + 3) {
      if (whole.compare(at, mark.size(), mark) != 0 || at + mark.size() + 3 > whole.size())
        return std::nullopt;
      digits += whole.substr(at + mark.size(), 3);
    }
    whole = digits;
    if (whole.find_first_not_of("0123456789", sign) != npos) return std::nullopt;
  }
  return parse_number(rest.empty() ? whole : whole + "." + std::string(rest.substr(1)));
}

}  // namespace

bool is_numeric(std::string_view cell) { return value_with(cell, '.') || value_with(cell, ','); }

bool is_blank(std::string_view cell) {
  if (cell.empty()) return true;
  if (cell.size() > 4 || (cell[0] >= '0' && cell[0] <= '9')) return false;
  const std::string word = loose(cell);
  return word == "-" || word == "–" || word == "—" || word == "n/a" || word == "na" || word == "nan" ||
         word == "null";
}

Numbers::Numbers(const Table& table) : table_(table) {
  for (const Row& row : table.rows()) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const std::string& cell = row.cells[i];
      if (row.type(i) != CellType::text || cell.find_first_of(".,") == npos) continue;
      const bool point = value_with(cell, '.').has_value();
      const bool comma = value_with(cell, ',').has_value();
      points_ = points_ || (point && !comma);
      commas_ = commas_ || (comma && !point);
    }
  }
}

std::optional<double> Numbers::at(const Row& row, std::size_t column) const {
  const std::string& cell = table_.value(row, column);
  if (row.type(column) == CellType::number) return parse_number(cell);
  if (is_blank(cell)) return std::nullopt;
  const auto point = value_with(cell, '.');
  const auto comma = value_with(cell, ',');
  const auto place = [&] { return table_.place(row, column); };
  if (!point && !comma) fail("{}: expected a number, found {}", place(), quote(cell));
  if (!point || !comma || point == comma) return point ? point : comma;
  const bool has_comma = cell.find(',') != npos;
  if (points_ != commas_) return points_ ? point : comma;
  const bool semicolons = table_.separator() == ';';
  if (!points_ && !commas_ && semicolons == has_comma) return has_comma ? comma : point;
  fail("{}: {} could be {} or {}; write it without a thousands separator, or with a fourth decimal", place(),
       quote(cell), std::min(*point, *comma), std::max(*point, *comma));
}

}  // namespace pcycle
