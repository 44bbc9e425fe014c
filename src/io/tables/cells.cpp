#include "io/tables/cells.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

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

bool is_measure(std::string_view cell) {
  take_unit_off(cell);
  return is_numeric(cell);
}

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
      std::string_view cell = row.cells[i];
      if (row.type(i) != CellType::text || cell.find_first_of(".,") == npos) continue;
      take_unit_off(cell);
      const bool point = value_with(cell, '.').has_value();
      const bool comma = value_with(cell, ',').has_value();
      points_ = points_ || (point && !comma);
      commas_ = commas_ || (comma && !point);
    }
  }
}

std::optional<double> Numbers::at(const Row& row, std::size_t column) const {
  const auto measure = measure_at(row, column, Unit::none);
  return measure ? std::optional(measure->value) : std::nullopt;
}

std::optional<Measure> Numbers::length_at(const Row& row, std::size_t column) const {
  return measure_at(row, column, Unit::length);
}

std::optional<Measure> Numbers::traffic_at(const Row& row, std::size_t column) const {
  return measure_at(row, column, Unit::traffic);
}

std::optional<Measure> Numbers::measure_at(const Row& row, std::size_t column, Unit unit) const {
  std::string_view number = table_.value(row, column);
  if (const auto stored = row.type(column) == CellType::number ? parse_number(number) : std::nullopt)
    return Measure{*stored};
  if (is_blank(number)) return std::nullopt;
  Measure measure = take_unit_off(number);
  const bool fits =
      !measure.has_unit() || (unit == Unit::length && measure.km) || (unit == Unit::traffic && measure.rate);
  if (!fits || !is_numeric(number)) {
    fail("{}: expected a number, found {}{}", table_.place(row, column), quote(row[column]),
         unit == Unit::traffic ? "; write a number of channels, or a rate such as 400G" : "");
  }
  measure.value *= settle(number, row, column);
  return measure;
}

double Numbers::settle(std::string_view number, const Row& row, std::size_t column) const {
  const auto point = value_with(number, '.');
  const auto comma = value_with(number, ',');
  if (!point || !comma || point == comma) return point.value_or(comma.value_or(0));
  const bool has_comma = number.find(',') != npos;
  if (points_ != commas_) return points_ ? *point : *comma;
  const bool semicolons = table_.separator() == ';';
  if (!points_ && !commas_ && semicolons == has_comma) return has_comma ? *comma : *point;
  fail("{}: {} could be {} or {}; write it without a thousands separator, or with a fourth decimal",
       table_.place(row, column), quote(row[column]), std::min(*point, *comma), std::max(*point, *comma));
}

}  // namespace pcycle
