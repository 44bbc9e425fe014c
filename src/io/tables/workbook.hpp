#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/tables/table.hpp"
#include "io/text/notices.hpp"

namespace pcycle {

/// The sheets that are not hidden.
struct Workbook {
  std::string format;
  std::vector<Table> sheets{};
  Notices notices{};
  CellBudget budget{};

  void note_hidden(std::string_view sheet);
};

bool is_workbook(std::string_view bytes);
Workbook open_workbook(std::string_view bytes);

Workbook read_xlsx(std::string_view bytes);
Workbook read_xls(std::string_view bytes);

/// Whether a number format shows a date or a time. `code` is empty for a built-in one.
bool is_date_format(unsigned id, std::string_view code);

/// A date counts days from the end of 1899, or in some workbooks from 1904.
Cell number_cell(double value, bool date, bool from_1904);

}  // namespace pcycle
