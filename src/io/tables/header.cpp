// Finds the header of a list, and its columns.

#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/tables/layouts.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

/// Single letters name the ends only as a pair, and only where they are not nodes themselves.
bool name_lettered_ends(Headed& headed) {
  auto& cells = headed.header.cells;
  const std::string pair = keyword(headed.header[0]) + " " + keyword(headed.header[1]);
  if (pair != "u v" && pair != "a b" && pair != "a z" && pair != "s t" && pair != "s d" && pair != "i j")
    return false;
  if (headed.body.empty() || headed.body.front().written != cells.size()) return false;
  if (pair == "a b" && keyword(headed.header[2]) == "c") return false;  // the names of a matrix
  const bool are_nodes = std::ranges::any_of(headed.body, [&](const Row& row) {
    return row[0] == cells[0] || row[1] == cells[0] || row[0] == cells[1] || row[1] == cells[1];
  });
  if (cells.size() == 2 ? are_nodes : is_measure(cells[2]) || cells[2].find_first_of("{0123456789") == 0)
    return false;
  cells[0] = "source";
  cells[1] = "target";
  return true;
}

/// Or a formula that should have given one.
bool holds_figure(const Row& row, std::size_t column) {
  return is_measure(row[column]) || row.type(column) == CellType::error ||
         row.type(column) == CellType::unsaved_formula;
}

/// "City A" heads an end, unless it is a node: one that the rows name, or one of a series.
bool phrase_is_a_node(const Headed& headed, std::size_t column) {
  const std::string& phrase = headed.header[column];
  if (field_of(phrase) != Field::other) return false;
  const auto is_third = [&](const std::string& cell) {
    return cell == phrase.substr(0, phrase.size() - 1) + "C";
  };
  const auto names_it = [&](const Row& row) {
    return row.cells != headed.header.cells && std::ranges::count(row.cells, phrase) > 0;
  };
  return std::ranges::any_of(headed.header.cells, is_third) || std::ranges::any_of(headed.body, names_it);
}

bool names_ends(const Headed& headed) {
  const auto source = headed.column(Field::source);
  const auto target = headed.column(Field::target);
  if (!source || !target) return false;
  // No heading is a number, but for years to the right of the ends.
  for (std::size_t i = 0; i < headed.header.cells.size(); ++i) {
    const int year = parse_number<int>(headed.header[i]).value_or(0);
    if (is_numeric(headed.header[i]) && (i < std::max(*source, *target) || year < 1990 || year > 2199))
      return false;
  }
  return !phrase_is_a_node(headed, *source) && !phrase_is_a_node(headed, *target);
}

}  // namespace

std::optional<std::size_t> Headed::column(Field field, std::size_t start) const {
  const auto is_plain = [&](const std::string& heading) { return field_of(heading) == field; };
  const bool by_phrase =
      (field == Field::source || field == Field::target) && std::ranges::none_of(header.cells, is_plain);
  for (std::size_t i = start; i < header.cells.size(); ++i) {
    if (by_phrase ? end_in_phrase(header[i]) == field : is_plain(header[i])) return i;
  }
  return std::nullopt;
}

std::optional<std::size_t> Headed::column_named(std::string_view word) const {
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    if (keyword(header[i]) == word) return i;
  }
  return std::nullopt;
}

void Headed::check_width(const Table& table, const Row& row) const {
  if (row.cells.size() <= header.cells.size()) return;
  fail(
      "{}: there are {} cells, but only {} columns; put quotes round a name or number that has a separator "
      "in it",
      table.place(row), row.cells.size(), header.cells.size());
}

std::optional<std::size_t> Headed::length_column() const {
  if (const auto plain = column(Field::length)) return plain;
  std::optional<std::size_t> found;
  for (auto i = column(Field::described_length); i; i = column(Field::described_length, *i + 1)) {
    if (std::ranges::none_of(body, [&](const Row& row) { return holds_figure(row, *i); })) continue;
    if (found)
      fail("both {} and {} could be the length; call the right one 'length_km'", quote(header[*found]),
           quote(header[*i]));
    found = i;
  }
  return found;
}

std::optional<Headed> find_list_header(const Table& table) {
  constexpr std::size_t most_rows_above = 30;
  const Rows rows = table.rows();
  for (std::size_t i = 0; i < std::min(rows.size(), most_rows_above); ++i) {
    Headed headed{rows[i], rows.subspan(i + 1)};
    // A title such as "Links from Oslo to Bergen" is not as wide as the rows.
    const bool fits = table.separator() != ' ' || headed.body.empty() ||
                      rows[i].written <= rows[i + 1].written ||
                      (headed.column(Field::source) == 0 && headed.column(Field::target) == 1);
    if ((fits && names_ends(headed)) || (i == 0 && name_lettered_ends(headed))) return headed;
    if (rows[i].cells.size() > 2 && is_numeric(rows[i].cells.back())) break;  // the data has begun
  }
  for (const Row& comment : table.opening_comments()) {
    const Headed headed{comment, rows};
    if (names_ends(headed) && !rows.empty() && comment.cells.size() == rows.front().written) return headed;
  }
  return std::nullopt;
}

}  // namespace pcycle
