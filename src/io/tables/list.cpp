#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/draft/record.hpp"
#include "io/tables/layouts.hpp"

namespace pcycle {
namespace {

/// NetworkX's edge lists end in "{'weight': 3, 'cost': 2}".
void add_python_dict(std::string_view text, Record& record) {
  text = text.substr(1, text.rfind('}') - 1);
  while (text.find(':') != std::string_view::npos) {
    std::string_view entry = take(text, text.find(", '"));
    const std::string_view key = take(entry, entry.find(':'));
    const auto unquoted = [](std::string_view word) {
      word = trim(word);
      return std::string(word.size() >= 2 && word.starts_with('\'') ? word.substr(1, word.size() - 2) : word);
    };
    record.add(unquoted(key), unquoted(entry.substr(entry.empty() ? 0 : 1)));
    take(text, 1);
  }
}

class ListReader {
 public:
  ListReader(const Table& table, const Headed& headed, Draft& draft)
      : table_(table),
        headed_(headed),
        draft_(draft),
        source_(end_column(Field::source)),
        target_(end_column(Field::target)) {
    for (const std::string& heading : headed.header.cells) fields_.push_back(field_of(heading));
    if (has_float_ids(source_) != has_float_ids(target_))
      float_end_ = has_float_ids(source_) ? source_ : target_;
  }

  void links() {
    const auto length = headed_.length_column();
    const auto title_km = length ? unit_of_caption(headed_.header[*length]) : std::nullopt;
    if (length && !title_km && !headed_.column(Field::unit)) check_bare_lengths(*length);
    std::vector<Field> fields = fields_;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      // Of several columns that could give a figure, one does so for all rows.
      const Field field = fields[i];
      const bool figure = field == Field::cost || field == Field::weight || field == Field::capacity;
      if (is_length(field) ? i != length : figure && i != headed_.column(field)) fields[i] = Field::other;
    }
    for_each_row([&](const Row& row) {
      Record record(table_.place(row));
      for (std::size_t i = 0; i < row.cells.size(); ++i) {
        if (row[i].starts_with('{') && (is_length(fields_[i]) || fields_[i] == Field::weight)) {
          add_python_dict(row[i], record);
        } else if (i != source_ && i != target_ && !row[i].empty()) {
          record.add({headed_.header[i], fields[i], NamedValue::InTable{&table_, &row}, i});
        }
      }
      add_link(draft_, {record.place(), end(row, source_), end(row, target_)}, record, {title_km});
    });
    finish_links(draft_);
  }

  void demands(const Request& request) {
    const Row& header = headed_.header;
    const TrafficHints hints{request.traffic_column, request.rate_given,
                             bit_rate_in(table_.caption_above(header)), true, request.year};
    const DemandColumns chosen = at_place([&] { return table_.place(header); },
                                          [&] { return choose_dated_columns(survey_columns(), hints); });
    draft_.amounts = chosen.amounts;
    draft_.years = chosen.years;
    if (!chosen.notice.empty()) draft_.notices.add("{}", chosen.notice);
    if (!chosen.traffic) draft_.notices.add("the list has no amounts, so each row is one unit");
    draft_.has_columns = true;
    draft_.are_span_loads = chosen.traffic && fields_[*chosen.traffic] == Field::working;
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      if (i != source_ && i != target_ && std::ranges::count(chosen.all(), i) == 0 &&
          std::ranges::count(chosen.year_columns, i) == 0 && fields_[i] != Field::id)
        draft_.notices.ignore(header[i].empty() ? fmt::format("column {}", i + 1) : header[i], "demands");
    }
    for_each_row([&](const Row& row) { demand(row, chosen); });
    draft_.notices.list_ignored();
  }

 private:
  void demand(const Row& row, const DemandColumns& chosen) {
    Record record(table_.place(row));
    for (const auto column : chosen.all()) {
      if (!column || ((column == chosen.id || column == chosen.service_class) && is_blank(row[*column])))
        continue;
      record.add({headed_.header[*column], fields_[*column], NamedValue::InTable{&table_, &row}, *column});
    }
    add_demand(draft_, {record.place(), end(row, source_), end(row, target_)}, record, chosen);
  }

  /// For lengths whose heading names no unit.
  std::optional<double> unit_of_caption(const std::string& heading) {
    const auto km = length_unit_in(table_.caption_above(headed_.header));
    if (!km || length_unit_in(heading) || headed_.column(Field::unit)) return std::nullopt;
    if (*km != 1) draft_.notices.add("took the lengths in units of {} km, as the title says", *km);
    return km;
  }

  /// A length whose unit nothing names is in km, unless the column shows that it may not be.
  void check_bare_lengths(std::size_t column) const {
    const std::string& heading = headed_.header[column];
    if (length_unit_in(heading)) return;
    const Row* bare = nullptr;
    const Row* not_km = nullptr;
    for (const Row& row : headed_.body) {
      const auto length = is_measure(row[column]) ? table_.measure(row, column, Unit::length) : std::nullopt;
      if (!length) continue;
      if (length->km.value_or(1) != 1) not_km = &row;
      if (length->km) continue;
      if (bare == nullptr &&
          at_place([&] { return table_.place(headed_.header); }, [&] { return km_per_unit(heading); }) != 1)
        return;
      bare = &row;
      if (length->value > equator_km && headed_.header.written > 0) {
        fail("{}: {} km is longer than the equator; name the unit of {}, as in 'length_m' or 'length_km'",
             table_.place(row, column), length->value, quote(heading));
      }
    }
    if (bare != nullptr && not_km != nullptr) {
      fail("{}: {} has no unit, but {} has; give each length its unit, or name one in the heading",
           table_.place(*bare, column), quote((*bare)[column]), quote((*not_km)[column]));
    }
  }

  /// pandas writes 1 as "1.0" in a column that has had an empty cell.
  [[nodiscard]] bool has_float_ids(std::size_t column) const {
    return std::ranges::all_of(
        headed_.body, [&](const Row& row) { return row[column].ends_with(".0") && is_numeric(row[column]); });
  }

  [[nodiscard]] std::string end(const Row& row, std::size_t column) const {
    return row[column].substr(0, row[column].size() - (column == float_end_ ? 2 : 0));
  }

  [[nodiscard]] std::size_t end_column(Field end) const {
    const std::size_t column = headed_.column(end).value_or(0);
    if (const auto again = headed_.column(end, column + 1)) {
      fail("{}: both {} and {} could be the same end; rename one", table_.place(headed_.header),
           quote(headed_.header[column]), quote(headed_.header[*again]));
    }
    return column;
  }

  [[nodiscard]] std::vector<DemandColumn> survey_columns() const {
    std::vector<DemandColumn> columns;
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      if (i != source_ && i != target_)
        columns.push_back({headed_.header[i], i, i < std::min(source_, target_)});
    }
    for (const Row& row : headed_.body) {
      if (repeats_header(row)) continue;
      for (DemandColumn& column : columns) {
        if (column.place >= row.cells.size()) break;
        const CellType type = row.type(column.place);
        // A workbook keeps a date as a number of days.
        column.add(type == CellType::date ? "date" : std::string_view(row[column.place]),
                   type == CellType::error || type == CellType::unsaved_formula);
      }
    }
    return columns;
  }

  [[nodiscard]] bool repeats_header(const Row& row) const {
    return row.cells == headed_.header.cells && row.number != headed_.header.number &&
           headed_.header.written > 0;
  }

  template <class Action>
  void for_each_row(const Action& action) {
    for (const Row& row : headed_.body) {
      if (repeats_header(row)) {
        draft_.notices.count(table_.place(row), "skipped", "row", "repeating the header");
        continue;
      }
      headed_.check_width(table_, row);
      if (table_.value(row, source_).empty() || table_.value(row, target_).empty()) {
        fail("{}: the {} is missing; each row needs both ends, so remove any row of totals or units",
             table_.place(row), row[source_].empty() ? "source" : "target");
      }
      action(row);
    }
  }

  const Table& table_;
  const Headed& headed_;
  Draft& draft_;
  std::size_t source_;
  std::size_t target_;
  std::optional<std::size_t> float_end_;
  std::vector<Field> fields_;
};

Draft read_list(const Table& table, const std::optional<Headed>& found, const Request& request) {
  const Role role = request.role;
  Draft draft{.format = role == Role::network ? "link list" : "demand list"};
  const Headed headed = found ? *found : infer_list_header(table, role, draft.notices);
  if (const std::size_t above = table.rows().size() - headed.body.size(); found && above > 1) {
    draft.notices.add("skipped {} above the header at {}", counted(above - 1, "row"),
                      table.place(headed.header));
  }
  if (table.separator() != 0) refuse_misparted(table, headed, role);
  ListReader reader(table, headed, draft);
  if (role == Role::demands) {
    reader.demands(request);
  } else {
    draft.takes_prices = request.takes_prices;
    reader.links();
    add_nodes_from_links(draft);
  }
  return draft;
}

}  // namespace

Draft read_table(const Table& table, const Request& request) {
  if (table.rows().empty()) fail("there are no rows of data in this file");
  const bool asked_matrix = request.format == "matrix";
  const auto headed = asked_matrix ? std::nullopt : find_list_header(table);
  auto matrix =
      headed || request.format == "list" ? std::nullopt : read_matrix(table, request.role, asked_matrix);
  if (!matrix && asked_matrix) {
    fail("{}: this is not a matrix, with as many rows as columns", table.place(table.rows().front()));
  }
  Draft draft = matrix ? std::move(*matrix) : read_list(table, headed, request);
  for (const std::size_t line : table.later_comments())
    draft.notices.count(table.place(line), "skipped", "comment", "among the rows");
  return draft;
}

}  // namespace pcycle
