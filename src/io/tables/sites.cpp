// A table of sites: a workbook's sheet of nodes, or the file that --nodes names.

#include <algorithm>
#include <cmath>
#include <map>

#include "base/fail.hpp"
#include "io/draft/record.hpp"
#include "io/tables/layouts.hpp"

namespace pcycle {
namespace {

using Column = std::optional<std::size_t>;

/// Also under a phrase such as "Latitude (deg)".
Column coordinate_column(const Headed& headed, Field field) {
  if (const Column plain = headed.column(field)) return plain;
  for (std::size_t i = 0; i < headed.header.cells.size(); ++i) {
    if (has_word(headed.header[i], field == Field::lon ? "lon lng long longitude" : "lat latitude")) return i;
  }
  return std::nullopt;
}

/// The columns that say what a site is called. The first gives its id.
std::vector<std::size_t> naming_columns(const Headed& headed) {
  std::vector<std::size_t> columns;
  if (const Column id = headed.column(Field::id)) columns.push_back(*id);
  for (Column i = headed.column(Field::label); i; i = headed.column(Field::label, *i + 1))
    columns.push_back(*i);
  for (std::size_t i = 0; i < headed.header.cells.size(); ++i) {
    if (is_among(keyword(headed.header[i]),
                 "siteid sitecode nodecode code clli pop popid popname location nodes sites"))
      columns.push_back(i);
  }
  constexpr std::size_t most_names = 8;
  columns.resize(std::min(columns.size(), most_names));
  return columns;
}

Headed find_site_header(const Table& table) {
  const Rows rows = table.rows();
  for (std::size_t top = 0; top < rows.size(); ++top) {
    Headed headed{rows[top], rows.subspan(top + 1)};
    if (headed.column(Field::source) && headed.column(Field::target))
      fail("{}: this is a list of links or demands, not of sites", table.place(headed.header));
    const bool is_title =
        rows[top].cells.size() == 1 && !headed.body.empty() && headed.body.front().cells.size() > 1;
    if (!is_title && !naming_columns(headed).empty()) return headed;
  }
  for (const Row& comment : table.opening_comments()) {
    Headed headed{comment, rows};
    if (comment.cells.size() == rows.front().written && !naming_columns(headed).empty()) return headed;
  }
  fail(
      "{}: no row has a heading for the nodes, such as 'id' or 'city'; start with a header such as "
      "'name,lon,lat'",
      table.place(rows.front()));
}

}  // namespace

Sites read_sites(const Table& table) {
  if (table.rows().empty()) fail("there are no sites in this file");
  const Headed headed = find_site_header(table);
  const auto names = naming_columns(headed);
  const Column lon = coordinate_column(headed, Field::lon);
  const Column lat = coordinate_column(headed, Field::lat);
  const std::map<Field, Column> coordinates{{Field::lon, lon},
                                            {Field::lat, lat},
                                            {Field::x, headed.column(Field::x)},
                                            {Field::y, headed.column(Field::y)}};
  const Column type = headed.column_named("type");
  Sites sites;
  sites.draft.ids_open = field_of(headed.header[names[0]]) != Field::id;
  for (const Row& row : headed.body) {
    if (row.cells == headed.header.cells) continue;
    if (table.separator() != 0) headed.check_width(table, row);
    auto& [place, node, aliases] =
        sites.draft.add(NodeEntry{table.place(row), {table.value(row, names.front())}});
    if (names.size() > 1 && !sites.draft.ids_open) node.name = table.value(row, names[1]);
    for (const std::size_t column : names) aliases.push_back(row[column]);
    Record record(place);
    for (const auto& [field, column] : coordinates) {
      if (column) record.add({headed.header[*column], field, NamedValue::InTable{&table, &row}, *column});
    }
    record.take_coordinates(node, sites.draft.notices);
    if (node.location && has_word(headed.header[*lon], "w west"))
      node.location->lon = -std::abs(node.location->lon);
    if (node.location && has_word(headed.header[*lat], "s south"))
      node.location->lat = -std::abs(node.location->lat);
    sites.types.push_back(type ? keyword(table.value(row, *type)) : "");
  }
  if (sites.draft.nodes.empty()) fail("{}: there are no sites below this header", table.place(headed.header));
  for (std::size_t i = 0; i < headed.header.cells.size(); ++i) {
    const bool read = std::ranges::any_of(coordinates, [&](const auto& item) { return item.second == i; }) ||
                      std::ranges::count(names, i) > 0;
    if (!read && !headed.header[i].empty()) sites.draft.notices.ignore(headed.header[i], "nodes");
  }
  sites.draft.notices.list_ignored();
  return sites;
}

}  // namespace pcycle
