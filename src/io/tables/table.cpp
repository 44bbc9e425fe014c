#include "io/tables/table.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/text/limits.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {

const std::string& Row::operator[](std::size_t column) const {
  static const std::string empty;
  return column < cells.size() ? cells[column] : empty;
}

void Row::put(std::size_t column, Cell cell, CellBudget& budget) {
  budget.spend(column + 1 - std::min(column, cells.size()), cell.text);
  cells.resize(std::max(cells.size(), column + 1));
  types.resize(cells.size());
  cells[column] = std::move(cell.text);
  types[column] = cell.type;
}

void Table::add(Row row) {
  row.written = row.cells.size();
  for (std::string& cell : row.cells) {
    if (const auto trimmed = trim(cell); trimmed.size() != cell.size()) cell = std::string(trimmed);
  }
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  if (row.cells.empty()) return;
  if (!row.comment) {
    rows_.push_back(std::move(row));
  } else if (rows_.empty()) {
    opening_comments_.push_back(std::move(row));
  } else {
    later_comments_.push_back(row.number);
  }
}

std::string Table::place(std::size_t row_number) const {
  return separator_ == 0 ? fmt::format("sheet {}, row {}", quote(sheet_), row_number)
                         : fmt::format("line {}", row_number);
}

std::string Table::place(const Row& row, std::size_t column) const {
  column += margin_;
  if (separator_ != 0) return fmt::format("line {}, column {}", row.number, column + 1);
  std::string letters;
  for (++column; column > 0; column = (column - 1) / 26)
    letters += static_cast<char>('A' + (column - 1) % 26);
  std::ranges::reverse(letters);
  return fmt::format("sheet {}, cell {}{}", quote(sheet_), letters, row.number);
}

const std::string& Table::value(const Row& row, std::size_t column) const {
  switch (row.type(column)) {
    case CellType::text:
    case CellType::number:
      break;
    case CellType::truth:
      fail("{}: expected a name or a number, found the truth value {}", place(row, column), row[column]);
    case CellType::date:
      fail(
          "{}: expected a name or a number, found a date or a time; format the cell as a number or as text, "
          "and type it again",
          place(row, column));
    case CellType::error:
      fail("{}: expected a name or a number, found the error {}; mend its formula", place(row, column),
           quote(row[column]));
    case CellType::unsaved_formula:
      fail(
          "{}: expected a name or a number, found the formula {} without its value; open and save the "
          "workbook in a spreadsheet program",
          place(row, column), quote(row[column]));
  }
  return row[column];
}

void Table::refuse_non_values(Rows rows) const {
  for (const Row& row : rows) {
    for (std::size_t column = 0; column < row.types.size(); ++column) value(row, column);
  }
}

std::string Table::caption_above(const Row& row) const {
  std::string caption = sheet_ + " ";
  for (const Rows rows : {opening_comments(), this->rows()}) {
    for (std::size_t i = 0; i < rows.size() && rows[i].number < row.number; ++i) {
      for (const std::string& cell : rows[i].cells) caption += cell + " ";
    }
  }
  return caption;
}

void Table::drop_margin() {
  std::size_t margin = limits::cells;
  for (const Row& row : rows_) {
    std::size_t empty = 0;
    while (row.cells[empty].empty()) ++empty;
    margin = std::min(margin, empty);
  }
  for (Row& row : rows_) {
    row.cells.erase(row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(margin));
    if (!row.types.empty())
      row.types.erase(row.types.begin(), row.types.begin() + static_cast<std::ptrdiff_t>(margin));
    row.written -= margin;
  }
  if (!rows_.empty()) margin_ = margin;
}

void Table::finish() {
  drop_margin();
  for (const Row& row : rows_) {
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

std::optional<Measure> Table::measure(const Row& row, std::size_t column, Unit unit) const {
  std::string_view number = value(row, column);
  if (const auto stored = row.type(column) == CellType::number ? parse_number(number) : std::nullopt)
    return Measure{*stored};
  if (is_blank(number)) return std::nullopt;
  Measure measure = take_unit_off(number);
  if (!measure.fits(unit) || !is_numeric(number)) {
    fail("{}: expected a number, found {}{}", place(row, column), quote(row[column]),
         unit == Unit::traffic ? "; write a number of channels, or a rate such as 400G" : "");
  }
  measure.value *= settle(number, row, column);
  return measure;
}

std::optional<double> Table::number(const Row& row, std::optional<std::size_t> column) const {
  const auto found = column ? measure(row, *column, Unit::none) : std::nullopt;
  return found ? std::optional(found->value) : std::nullopt;
}

double Table::settle(std::string_view number, const Row& row, std::size_t column) const {
  const auto point = value_with(number, '.');
  const auto comma = value_with(number, ',');
  if (!point || !comma || point == comma) return point.value_or(comma.value_or(0));
  const bool has_comma = number.find(',') != npos;
  if (points_ != commas_) return points_ ? *point : *comma;
  const bool semicolons = separator_ == ';';
  if (!points_ && !commas_ && semicolons == has_comma) return has_comma ? *comma : *point;
  fail("{0}: {1} could be {2} or {3}; write {2:.4f} or {3}", place(row, column), quote(row[column]),
       std::min(*point, *comma), std::max(*point, *comma));
}

void CellBudget::spend(std::size_t cells, std::string_view text) {
  constexpr std::size_t bytes_in_a_cell = 32;
  spent_ += cells + text.size() / bytes_in_a_cell;
  if (spent_ > limits::cells) fail("the file has more than the limit of {} cells", limits::cells);
}

}  // namespace pcycle
