#pragma once

#include <optional>

#include "base/words.hpp"
#include "io/draft/draft.hpp"
#include "io/tables/workbook.hpp"
#include "io/text/headings.hpp"

// What the cells of a table mean.

namespace pcycle {

/// As a list or a matrix: whichever the request names, or else whichever fits.
Draft read_table(const Table& table, const Request& request);

/// Picks the sheets by name, and reads GNPy's workbooks too.
Draft read_sheets(const Workbook& workbook, const Request& request);

struct Sites {
  /// It has only nodes and notices.
  Draft draft{};
  /// Each node's cell under "type", which GNPy uses.
  std::vector<std::string> types{};
};

Sites read_sites(const Table& table);

/// The sheet that is named for them, or else the first.
Sites read_sites(const Workbook& workbook);

/// A row that names the columns, and the rows below it.
struct Headed {
  Row header;
  Rows body;

  /// The first column from `start` on that holds `field`. An end may be headed by a phrase such as "Side A".
  [[nodiscard]] std::optional<std::size_t> column(Field field, std::size_t start = 0) const;
  /// A plain heading such as "km" goes before a phrase such as "Route km", which needs a number below it.
  [[nodiscard]] std::optional<std::size_t> length_column() const;
  [[nodiscard]] std::optional<std::size_t> column_named(std::string_view word) const;
  /// Refuses a row with more cells than there are columns.
  void check_width(const Table& table, const Row& row) const;
};

/// `headed` is the header of `links`.
Draft read_gnpy_sheets(const Table& links, const Headed& headed, const Table& nodes);

/// Looks near the top for a row that names a source and a target.
std::optional<Headed> find_list_header(const Table& table);

/// Makes up the header of a list that has none, or fails if more than one would fit.
Headed infer_list_header(const Table& table, Role role, Notices& notices);

/// Refuses text whose columns were not parted as its author meant, and so would name nodes that do not exist.
void refuse_misparted(const Table& table, const Headed& headed, Role role);

/// Nothing if the table does not have the shape of a matrix. If `asked`, any square will do.
std::optional<Draft> read_matrix(const Table& table, Role role, bool asked);

}  // namespace pcycle
