#include "io/tables/table.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/limits.hpp"
#include "io/words.hpp"

namespace pcycle {

const std::string& Row::operator[](std::size_t column) const {
  static const std::string empty;
  return column < cells.size() ? cells[column] : empty;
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

void Table::drop_margin() {
  std::size_t margin = limits::cells;
  for (const Row& row : rows_) {
    std::size_t empty = 0;
    while (row.cells[empty].empty()) ++empty;
    margin = std::min(margin, empty);
  }
  for (Row& row : rows_) {
    row.cells.erase(row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(margin));
    row.written -= margin;
  }
}

void CellBudget::spend(std::size_t cells) {
  spent_ += cells;
  if (spent_ > limits::cells) fail("the file has more than the limit of {} cells", limits::cells);
}

}  // namespace pcycle
