#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pcycle {

constexpr auto npos = std::string_view::npos;

struct Row {
  std::size_t number = 0;  ///< its line, or its row in a sheet
  /// Trimmed, and without the empty ones at the end.
  std::vector<std::string> cells{};
  /// How many cells were written, empty ones included.
  std::size_t written = 0;
  bool comment = false;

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

  [[nodiscard]] const std::string& sheet() const { return sheet_; }
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] Rows rows() const { return rows_; }
  /// The comments before the first row, one of which may be the header.
  [[nodiscard]] Rows opening_comments() const { return opening_comments_; }
  /// The comments after it.
  [[nodiscard]] const std::vector<std::size_t>& later_comments() const { return later_comments_; }
  [[nodiscard]] std::string place(std::size_t row_number) const;
  [[nodiscard]] std::string place(const Row& row) const { return place(row.number); }

  /// Drops the columns on the left that are empty throughout.
  void drop_margin();

 private:
  std::string sheet_;
  char separator_;
  std::vector<Row> rows_;
  std::vector<Row> opening_comments_;
  std::vector<std::size_t> later_comments_;
};

/// Refuses once a file has more cells than the limit.
class CellBudget {
 public:
  void spend(std::size_t cells);

 private:
  std::size_t spent_ = 0;
};

struct Workbook {
  std::string format;
  std::vector<Table> sheets{};
  std::vector<std::string> notices{};
};

/// CSV, TSV or text in columns. The separator is told from the content.
Table split_text(std::string_view text);

bool is_zip(std::string_view bytes);
Workbook read_xlsx(std::string_view bytes);

bool is_xls(std::string_view bytes);
Workbook read_xls(std::string_view bytes);

}  // namespace pcycle
