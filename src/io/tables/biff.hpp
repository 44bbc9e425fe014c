#pragma once

#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "io/tables/table.hpp"

namespace pcycle {

/// What FreeXL does not tell of a sheet of an xls workbook.
struct BiffSheet {
  bool hidden = false;
  bool worksheet = true;  ///< and not a chart or a macro
  /// Numbers, dates, truth values, errors and the results of formulas, by row and column from 0.
  std::map<std::pair<unsigned, unsigned>, Cell> cells{};
  bool empty_formulas = false;
};

/// In the workbook's order.
std::vector<BiffSheet> read_biff_sheets(std::string_view file, CellBudget& budget);

}  // namespace pcycle
