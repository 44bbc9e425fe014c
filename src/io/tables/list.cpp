#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/attributes.hpp"
#include "io/nodes.hpp"
#include "io/tables/cells.hpp"
#include "io/tables/layouts.hpp"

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
  const bool are_nodes = std::any_of(headed.body.begin(), headed.body.end(), [&](const Row& row) {
    return row[0] == cells[0] || row[1] == cells[0] || row[0] == cells[1] || row[1] == cells[1];
  });
  if (cells.size() == 2 ? are_nodes : is_numeric(cells[2]) || cells[2].starts_with('{')) return false;
  cells[0] = "source";
  cells[1] = "target";
  return true;
}

/// NetworkX's edge lists end in "{'weight': 3, 'cost': 2}".
void add_python_dict(std::string_view text, Attributes& attributes) {
  text = text.substr(1, text.rfind('}') - 1);
  while (text.find(':') != std::string_view::npos) {
    const std::string_view entry = text.substr(0, text.find(", '"));
    const std::size_t colon = std::min(entry.find(':'), entry.size());
    const auto unquoted = [](std::string_view word) {
      word = trim(word);
      return std::string(word.size() >= 2 && word.starts_with('\'') ? word.substr(1, word.size() - 2) : word);
    };
    attributes.emplace_back(unquoted(entry.substr(0, colon)),
                            unquoted(entry.substr(std::min(colon + 1, entry.size()))));
    text.remove_prefix(std::min(entry.size() + 1, text.size()));
  }
}

/// Or a formula that should have given one.
bool holds_figure(const Row& row, std::size_t column) {
  return is_numeric(row[column]) || row.type(column) == CellType::error ||
         row.type(column) == CellType::unsaved_formula;
}

bool is_figure(Field field) {
  return is_length(field) || field == Field::cost || field == Field::weight || field == Field::capacity;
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
    AttributeReader reader(draft_);
    Unread& unread = reader.unread();
    const auto length = headed_.length_column();
    const double km = length ? unit_of_caption(headed_.header[*length]) : 1;
    for_each_row([&](const Row& row) {
      Attributes attributes;
      for (std::size_t i = 0; i < row.cells.size(); ++i) {
        if (i == source_ || i == target_) continue;
        const Field field = fields_[i];
        if (row[i].starts_with('{') && (is_length(field) || field == Field::weight)) {
          add_python_dict(row[i], attributes);
        } else if (field == Field::capacity && means_unlimited(row[i])) {
          continue;
        } else if (is_length(field) ? i == length : is_figure(field) && headed_.column(field) == i) {
          const auto number = numbers_.at(row, i);
          if (number)
            attributes.emplace_back(headed_.header[i], fmt::format("{}", *number * (i == length ? km : 1)));
        } else if (is_figure(field)) {
          if (!row[i].empty()) unread.add(headed_.header[i], "links");
        } else {
          attributes.emplace_back(headed_.header[i],
                                  field == Field::id || field == Field::srlg ? table_.value(row, i) : row[i]);
        }
      }
      reader.link({table_.place(row), end(row, source_), end(row, target_)}, attributes);
    });
    reader.finish();
  }

  void demands() {
    const auto amount = amount_column();
    if (!amount) draft_.notices.emplace_back("the list has no amounts, so each row is one unit");
    if (amount) draft_.amounts = Draft::Amounts::under(headed_.header[*amount]);
    if (amount && !draft_.amounts.unit && keyword(headed_.header[*amount]) != "channels")
      draft_.amounts.unit = bit_rate_in(table_.caption_above(headed_.header));
    const auto unit_column = headed_.column(Field::unit);
    Unread unread;
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      if (i != source_ && i != target_ && i != amount && i != unit_column && fields_[i] != Field::id)
        unread.add(headed_.header[i], "demands");
    }
    for_each_row([&](const Row& row) {
      const auto units = amount ? numbers_.at(row, *amount) : 1;
      if (!units) fail("{}: the amount is missing", table_.place(row));
      draft_.add(Draft::DemandEntry{table_.place(row), end(row, source_), end(row, target_), *units});
      if (unit_column) take_unit(row, *unit_column);
    });
    unread.report(draft_.notices);
  }

 private:
  /// For lengths whose heading names no unit.
  double unit_of_caption(const std::string& heading) {
    const auto km = length_unit_in(table_.caption_above(headed_.header));
    if (!km || *km == 1 || length_unit_in(heading) || headed_.column(Field::unit)) return 1;
    draft_.notices.push_back(fmt::format("took the lengths in units of {} km, as the title says", *km));
    return *km;
  }

  /// Brings the last demand's amount to the unit of the first.
  void take_unit(const Row& row, std::size_t column) {
    const auto unit = bit_rate_in(row[column]);
    auto& common = draft_.amounts.unit;
    if (draft_.demands.size() == 1 && unit) common = unit;
    if (unit.has_value() != common.has_value() && !row[column].empty())
      fail("{}: {} cannot be compared with the unit of the first row", table_.place(row, column),
           quote(row[column]));
    if (unit && common) draft_.demands.back().amount *= unit->gbits / common->gbits;
  }

  /// pandas writes 1 as "1.0" in a column that has had an empty cell.
  [[nodiscard]] bool has_float_ids(std::size_t column) const {
    return std::all_of(headed_.body.begin(), headed_.body.end(), [&](const Row& row) {
      return row[column].ends_with(".0") && is_numeric(row[column]);
    });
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

  std::optional<std::size_t> amount_column() {
    const Row& header = headed_.header;
    std::vector<std::size_t> candidates;
    for (const Field wanted : {Field::amount, Field::weight, Field::capacity, Field::other, Field::length,
                               Field::described_length, Field::cost}) {
      for (std::size_t i = 0; i < fields_.size(); ++i) {
        const auto numeric = [&](const Row& row) { return holds_figure(row, i); };
        if (fields_[i] != wanted || keyword(header[i]).empty()) continue;
        if (std::any_of(headed_.body.begin(), headed_.body.end(), numeric)) candidates.push_back(i);
      }
      if (candidates.empty()) continue;
      for (const std::size_t i : candidates) {
        if (keyword(header[i]) == "units") return i;
      }
      if (candidates.size() > 1 || is_length(wanted) || wanted == Field::cost) {
        fail("{}: cannot tell whether {} holds the traffic; call the column that does 'units'",
             table_.place(header), quote(header[candidates.back()]));
      }
      if (wanted != Field::amount) {
        draft_.notices.push_back(fmt::format("took column {} as the traffic", quote(header[candidates[0]])));
      }
      return candidates[0];
    }
    return headed_.column(Field::amount);
  }

  template <class Action>
  void for_each_row(const Action& action) {
    Tally repeated_headers;
    for (const Row& row : headed_.body) {
      if (row.cells == headed_.header.cells && row.number != headed_.header.number &&
          headed_.header.written > 0) {
        repeated_headers.add(table_.place(row));
        continue;
      }
      if (row.cells.size() > fields_.size()) {
        fail(
            "{}: there are {} cells, but only {} columns; put quotes round a name or number that has a "
            "separator in it",
            table_.place(row), row.cells.size(), fields_.size());
      }
      if (table_.value(row, source_).empty() || table_.value(row, target_).empty()) {
        fail("{}: the {} is missing", table_.place(row), row[source_].empty() ? "source" : "target");
      }
      action(row);
    }
    repeated_headers.report(draft_.notices, "skipped", "row", "repeating the header");
  }

  const Table& table_;
  const Headed& headed_;
  Draft& draft_;
  std::size_t source_;
  std::size_t target_;
  std::optional<std::size_t> float_end_;
  std::vector<Field> fields_;
  Numbers numbers_{table_};
};

}  // namespace

std::optional<std::size_t> Headed::column(Field field, std::size_t start) const {
  for (std::size_t i = start; i < header.cells.size(); ++i) {
    if (field_of(header[i]) == field) return i;
  }
  return std::nullopt;
}

std::optional<std::size_t> Headed::length_column() const {
  if (const auto plain = column(Field::length)) return plain;
  std::optional<std::size_t> found;
  for (auto i = column(Field::described_length); i; i = column(Field::described_length, *i + 1)) {
    if (std::none_of(body.begin(), body.end(), [&](const Row& row) { return holds_figure(row, *i); }))
      continue;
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
  const auto names_ends = [](const Headed& headed) {
    const auto& cells = headed.header.cells;
    return headed.column(Field::source) && headed.column(Field::target) &&
           std::none_of(cells.begin(), cells.end(), is_numeric);
  };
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

Draft read_list(const Table& table, const std::optional<Headed>& found, Role role) {
  Draft draft{.format = role == Role::network ? "link list" : "demand list"};
  const Headed headed = found ? *found : infer_list_header(table, role, draft.notices);
  if (const std::size_t above = table.rows().size() - headed.body.size(); found && above > 1) {
    draft.notices.push_back(fmt::format("skipped {} above the header at {}", counted(above - 1, "row"),
                                        table.place(headed.header)));
  }
  if (table.separator() != 0) refuse_misparted(table, headed, role);
  ListReader reader(table, headed, draft);
  if (role == Role::demands) {
    reader.demands();
  } else {
    reader.links();
    add_nodes_from_links(draft);
  }
  return draft;
}

Draft read_table(const Table& table, Role role, Layout layout) {
  if (table.rows().empty()) fail("there are no rows of data in this file");
  const auto headed = layout == Layout::matrix ? std::nullopt : find_list_header(table);
  auto matrix =
      headed || layout == Layout::list ? std::nullopt : read_matrix(table, role, layout == Layout::matrix);
  if (!matrix && layout == Layout::matrix) {
    fail("{}: this is not a matrix, with as many rows as columns", table.place(table.rows().front()));
  }
  Draft draft = matrix ? std::move(*matrix) : read_list(table, headed, role);
  Tally comments;
  for (const std::size_t line : table.later_comments()) comments.add(table.place(line));
  comments.report(draft.notices, "skipped", "comment", "among the rows");
  return draft;
}

}  // namespace pcycle
