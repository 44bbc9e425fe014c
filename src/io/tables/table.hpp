#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/measures.hpp"

namespace pcycle {

constexpr auto npos = std::string_view::npos;

/// A workbook says what each cell holds. In a text file all is text.
enum class CellType : char { text, number, truth, date, error, unsaved_formula };

struct Cell {
  std::string text;
  CellType type = CellType::text;
};

/// Refuses once a file has more cells than the limit.
class CellBudget {
 public:
  /// Long text counts as several cells, since any number of cells may share it.
  void spend(std::size_t cells, std::string_view text = "");

 private:
  std::size_t spent_ = 0;
};

struct Row {
  std::size_t number = 0;  ///< its line, or its row in a sheet
  /// Trimmed, and without the empty ones at the end.
  std::vector<std::string> cells{};
  /// How many cells were written, empty ones included.
  std::size_t written = 0;
  bool comment = false;
  std::vector<CellType> types{};  ///< empty in a text file

  /// Fills the gap before it with empty cells.
  void put(std::size_t column, Cell cell, CellBudget& budget);
  [[nodiscard]] CellType type(std::size_t column) const {
    return column < types.size() ? types[column] : CellType::text;
  }

  /// Empty past the end.
  [[nodiscard]] const std::string& operator[](std::size_t column) const;
};

using Rows = std::span<const Row>;

/// The rows of a text file or a sheet that are not empty.
class Table {
 public:
  /// `separator` is 0 for a sheet.
  Table(std::string sheet, char separator) : sheet_(std::move(sheet)), separator_(separator) {}

  void add(Row row);
  /// After the last row: drops the columns on the left that are empty throughout, and notes the decimal
  /// marks.
  void finish();

  [[nodiscard]] const std::string& sheet() const { return sheet_; }
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] Rows rows() const { return rows_; }
  /// The comments before the first row, one of which may be the header.
  [[nodiscard]] Rows opening_comments() const { return opening_comments_; }
  /// The comments after it.
  [[nodiscard]] const std::vector<std::size_t>& later_comments() const { return later_comments_; }
  [[nodiscard]] std::string place(std::size_t row_number) const;
  [[nodiscard]] std::string place(const Row& row) const { return place(row.number); }
  /// "line 3, column 2", or "sheet 'Links', cell B3".
  [[nodiscard]] std::string place(const Row& row, std::size_t column) const;

  /// The text of a cell that is to serve as a name or a number. Refuses an error, a date or a truth value.
  const std::string& value(const Row& row, std::size_t column) const;
  /// The same check for all cells of these rows.
  void refuse_non_values(Rows rows) const;

  /// Nothing for a blank cell. Whether "1,234" has a decimal comma is settled by the other cells of text.
  [[nodiscard]] std::optional<Measure> measure(const Row& row, std::size_t column, Unit unit) const;
  /// The same for a number that is part of a cell.
  [[nodiscard]] double settle(std::string_view number, const Row& row, std::size_t column) const;
  [[nodiscard]] std::optional<double> number(const Row& row, std::optional<std::size_t> column) const;

  /// The sheet's name and the titles before a row, which may name a unit.
  [[nodiscard]] std::string caption_above(const Row& row) const;

 private:
  void drop_margin();

  std::string sheet_;
  char separator_;
  std::size_t margin_ = 0;
  bool points_ = false;  ///< some cell has a sure decimal point
  bool commas_ = false;
  std::vector<Row> rows_;
  std::vector<Row> opening_comments_;
  std::vector<std::size_t> later_comments_;
};

/// CSV, TSV or text in columns. The separator is told from the content. `in_cells` are those that may
/// also part a list inside a cell.
Table split_text(std::string_view text, std::string_view in_cells = "|");

}  // namespace pcycle
