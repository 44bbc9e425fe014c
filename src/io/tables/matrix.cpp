#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/tables/layouts.hpp"
#include "io/tables/traffic_headings.hpp"

namespace pcycle {
namespace {

/// A list has up to three columns, so a smaller square needs more evidence to be a matrix.
constexpr std::size_t sure_size = 4;

struct Shape {
  Rows body;
  std::size_t first_column = 0;
  std::vector<std::string> column_names{};  ///< empty if there are none
  bool row_names = false;                   ///< they stand just left of the first column

  [[nodiscard]] std::size_t size() const { return column_names.empty() ? body.size() : column_names.size(); }
};

bool is_nothing(const std::string& cell) {
  if (is_blank(cell)) return true;
  if (cell[0] >= '0' && cell[0] <= '9') return false;
  return is_among(loose(cell), "inf infinity ∞ x");
}

bool is_value(const std::string& cell) { return is_nothing(cell) || is_measure(cell); }

bool has_even_diagonal(const Shape& shape) {
  const std::string& corner = shape.body[0][shape.first_column];
  for (std::size_t i = 0; i < shape.body.size(); ++i) {
    if (shape.body[i][shape.first_column + i] != corner) return false;
  }
  return is_value(corner);
}

std::set<std::string> loose_set(const std::vector<std::string>& names) {
  std::set<std::string> set;
  for (const std::string& name : names) set.insert(loose(name));
  return set;
}

bool is_numbering(const std::vector<std::string>& names) {
  std::size_t next = names.front() == "0" ? 0 : 1;
  return std::ranges::all_of(names, [&](const std::string& name) { return name == std::to_string(next++); });
}

/// Names above and to the left. Numbers may stand beside them, and the corner may be missing.
std::optional<Shape> named_both_ways(const Row& top, Rows body) {
  const std::size_t size = body.size();
  if (size < 2 || top.cells.size() < size || top.cells.size() > size + 2) return std::nullopt;
  if (top.cells.size() == size + 2 && is_numeric(top[1])) return std::nullopt;
  if (size < sure_size && top.cells.size() > size && is_numeric(top[0])) return std::nullopt;
  const std::vector<std::string> names(top.cells.end() - static_cast<std::ptrdiff_t>(size), top.cells.end());
  const auto wanted = loose_set(names);
  if (wanted.size() < size || wanted.contains("")) return std::nullopt;
  const std::size_t column = std::max<std::size_t>(top.cells.size() - size, 1) - 1;
  // The first row and column of a symmetric matrix are also alike. Its corner is then part of its diagonal.
  const bool all_values = std::ranges::all_of(top.cells, is_value);
  if (all_values && top[column] == body[0][column + 1] && !is_numbering(names)) return std::nullopt;
  std::vector<std::string> beside;
  for (const Row& row : body) beside.push_back(row[column]);
  const bool has_values =
      std::ranges::any_of(body, [&](const Row& row) { return row.cells.size() > column + 2; });
  if (loose_set(beside) != wanted || !has_values) return std::nullopt;
  return Shape{body, column + 1, names, true};
}

std::optional<Shape> shape_at(const Row* top, Rows body, bool asked) {
  const std::size_t size = body.size();
  std::size_t width = 0;
  for (const Row& row : body) width = std::max(width, row.cells.size());
  const auto values_from = [&](std::size_t column) {
    const auto& cells = body[0].cells;
    const auto others = std::count_if(cells.begin() + static_cast<std::ptrdiff_t>(column), cells.end(),
                                      std::not_fn(is_value));
    return others <= (cells.size() > sure_size + 1 ? 1 : 0);  // one bad cell gets an error of its own
  };
  if (size < 2 || (body[0].cells.size() == 1 && body[0].written < size && body[1].cells.size() > 2))
    return std::nullopt;
  const bool ends_a_list_of_pairs =
      size == 2 && top != nullptr && top->cells.size() == 2 && is_numeric((*top)[0]) && body[0][0] != "0";
  if (ends_a_list_of_pairs && !asked) return std::nullopt;
  // A last column may be empty, but only in a table too wide for a list.
  const auto square = [&](std::size_t margin) {
    return width == size + margin ||
           (width + 1 == size + margin && (asked || body[0].written == size + margin));
  };
  const bool sure = asked || size >= sure_size;
  if (square(0) && values_from(0) && (sure || has_even_diagonal({body}))) {
    const bool named = top != nullptr && top->cells.size() == size && loose_set(top->cells).size() == size;
    if (!named) return Shape{body};
    if (has_even_diagonal({body}) || !is_numeric(top->cells[0])) return Shape{body, 0, top->cells};
  }
  if (top != nullptr && top->cells.size() > 2 && !is_numeric(top->cells[0]) && values_from(1) &&
      !is_value(top->cells[1]) &&
      (top->cells[0].empty() || (top->cells.size() > sure_size && width == top->cells.size()))) {
    return Shape{body, 1, {top->cells.begin() + 1, top->cells.end()}, true};  // the names differ
  }
  const Shape beside{body, 1, {}, true};
  if (size > 2 && square(1) && values_from(1) && !is_value(body[0][0]) && has_even_diagonal(beside))
    return beside;
  return std::nullopt;
}

std::optional<Shape> find_shape(const Table& table, bool asked) {
  constexpr std::size_t most_rows_above = 12;
  const Rows rows = table.rows();
  const std::size_t tries = std::min(rows.size(), most_rows_above);
  for (std::size_t i = 0; i < tries; ++i) {
    if (auto shape = named_both_ways(rows[i], rows.subspan(i + 1))) return shape;
    if (rows[i].cells.size() > 1 && !is_value(rows[i][0]) && is_numeric(rows[i].cells.back()) && i > 0) break;
  }
  for (std::size_t i = 0; i < tries; ++i) {
    if (auto shape = shape_at(i == 0 ? nullptr : &rows[i - 1], rows.subspan(i), asked)) {
      // Only titles, counts and names may be passed over: never a row of data.
      const bool passes_data = i > 0 && shape->column_names.empty() && rows[i - 1].cells.size() > 2 &&
                               is_value(rows[i - 1].cells.back());
      return passes_data ? std::nullopt : shape;
    }
    const Row& above = rows[std::max<std::size_t>(i, 1) - 1];
    if (i > 0 && above.cells.size() > 1 && is_numeric(above.cells.back()) &&
        (i > 1 || above.cells.size() > 2))
      break;
  }
  return std::nullopt;
}

struct Entry {
  const Row* row;
  std::string source;
  std::size_t column;
  Measure cell;
};

/// The value that stands for "no link" in a matrix that has one between all nodes, such as 999.
std::optional<double> stand_in_for_nothing(const std::vector<Entry>& entries, std::size_t size) {
  std::map<double, std::size_t> counts;
  for (const Entry& entry : entries) ++counts[entry.cell.value];
  if (counts.size() < 2 || (entries.size() != size * (size - 1) && 2 * entries.size() != size * (size - 1))) {
    return std::nullopt;
  }
  const auto [largest, count] = *counts.rbegin();
  const bool nines = largest >= 99 && fmt::format("{}", largest).find_first_not_of('9') == std::string::npos;
  const bool far_above = largest >= 10 * std::next(counts.rbegin())->first;
  const bool common = 3 * count >= entries.size() && size >= sure_size;
  return (nines && (common || far_above)) || (common && (far_above || size > 5)) ? std::optional(largest)
                                                                                 : std::nullopt;
}

void add_links(const Table& table, std::vector<Entry> entries, double km, Draft& draft) {
  const std::size_t negative =
      std::erase_if(entries, [](const Entry& entry) { return entry.cell.value == -1; });
  if (negative > 0) draft.notices.add("took -1 to mean no link");
  if (const auto nothing = stand_in_for_nothing(entries, draft.nodes.size())) {
    const std::size_t cells =
        std::erase_if(entries, [&](const Entry& entry) { return entry.cell.value == *nothing; });
    draft.notices.add(
        "took {} to mean no link, as it fills {} and all nodes would else be linked; if it is a length, "
        "give the links as a list, and if not, write 0 in its place",
        *nothing, counted(cells, "cell"));
  }
  const bool lengths =
      std::ranges::any_of(entries, [](const Entry& entry) { return entry.cell.value != 1 || entry.cell.km; });
  if (lengths && std::ranges::any_of(entries, [](const Entry& entry) { return !entry.cell.km; }))
    draft.notices.add("took the matrix's values as lengths in {}",
                      km == 1 ? "km" : fmt::format("units of {} km", km));
  for (const Entry& entry : entries) {
    const std::string& target = draft.nodes[entry.column].node.id;
    auto& link = draft.add(LinkEntry{table.place(*entry.row), entry.source, target});
    if (lengths) link.length_km = entry.cell.value * entry.cell.km.value_or(km);
  }
}

}  // namespace

std::optional<Draft> read_matrix(const Table& table, Role role, bool asked) {
  const auto shape = find_shape(table, asked);
  if (!shape) return std::nullopt;
  Draft draft{.format = role == Role::network ? "adjacency matrix" : "traffic matrix",
              .direction = Draft::Links::one_way};
  // A row of names stands just above the body.
  const Row* top = shape->body.data() - (shape->column_names.empty() ? 0 : 1);
  table.refuse_non_values({top, shape->body.data() + shape->body.size()});
  const bool has_corner = top->cells.size() > shape->column_names.size() && !shape->column_names.empty();
  const std::string caption = table.caption_above(*top) + (has_corner ? (*top)[0] : "");
  draft.anonymous = !shape->row_names && shape->column_names.empty();
  draft.nodes_implied = true;
  const std::size_t size = shape->size();
  const std::size_t first = shape->first_column;
  for (std::size_t i = 0; i < size; ++i) {
    const Row& row = shape->body[std::min(i, shape->body.size() - 1)];
    const std::string name = shape->column_names.empty()
                                 ? (shape->row_names ? row[first - 1] : std::to_string(i))
                                 : shape->column_names[i];
    draft.add(NodeEntry{table.place(row), {name}});
  }
  if (const std::size_t above =
          table.rows().size() - shape->body.size() - (shape->column_names.empty() ? 0 : 1);
      above > 0) {
    draft.notices.add("skipped {} above the matrix", counted(above, "row"));
  }
  const bool triangle = shape->body.front().written <= first + 1;
  std::vector<Entry> entries;
  for (std::size_t i = 0; i < shape->body.size(); ++i) {
    const Row& row = shape->body[i];
    const bool cut_short =
        table.separator() != 0 && row.written < first + size && !(triangle && row.written >= first + i);
    if (cut_short || row.cells.size() > first + size) {
      fail("{}: the row has {}, but the matrix has {}", table.place(row),
           counted((cut_short ? row.written : row.cells.size()) - std::min(first, row.written), "value"),
           counted(size, "column"));
    }
    const std::string source = shape->row_names ? row[first - 1] : draft.nodes[i].node.id;
    const std::string self = loose(source);
    for (std::size_t column = 0; first + column < row.cells.size(); ++column) {
      if (is_nothing(row[first + column])) continue;
      const auto cell =
          table.measure(row, first + column, role == Role::network ? Unit::length : Unit::traffic);
      if (!cell || cell->value == 0 || (role == Role::network && loose(draft.nodes[column].node.id) == self))
        continue;
      entries.push_back({&row, source, column, *cell});
    }
  }
  if (role == Role::network) {
    if (shape->body.size() != size) {
      fail("{}: the matrix has {} but {}", table.place(shape->body.back()), counted(size, "column"),
           counted(shape->body.size(), "row"));
    }
    add_links(table, std::move(entries), length_unit_in(caption).value_or(1), draft);
    return draft;
  }
  if (has_corner && (names_other_quantity((*top)[0]) || length_unit_in((*top)[0]) ||
                     has_word((*top)[0], "cost costs distance distances")))
    fail("{}: the corner says that this matrix holds {}, and not traffic", table.place(*top),
         quote((*top)[0]));
  draft.amounts.unit = bit_rate_in(caption);
  for (const Entry& entry : entries) {
    draft
        .add(DemandEntry{table.place(*entry.row, first + entry.column), entry.source,
                         draft.nodes[entry.column].node.id, entry.cell.value})
        .unit = entry.cell.rate;
  }
  return draft;
}

}  // namespace pcycle
