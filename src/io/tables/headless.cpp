// A list without a header: what stands above the rows, and what the columns are.

#include <algorithm>
#include <map>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/tables/layouts.hpp"
#include "io/tables/traffic_headings.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

template <class Test>
bool all(Rows rows, const Test& test) {
  return std::ranges::all_of(rows, test);
}

std::size_t usual_width(Rows rows) {
  std::map<std::size_t, std::size_t> counts;
  for (const Row& row : rows) ++counts[row.cells.size()];
  std::pair<std::size_t, std::size_t> best;  // the count, then the width
  for (const auto& [width, count] : counts) {
    if (width > 1) best = std::max(best, std::pair(count, width));
  }
  return best.second;
}

std::set<std::string> ends_in(Rows rows) {
  std::set<std::string> ends;
  for (const Row& row : rows) ends.insert({loose(row[0]), loose(row[1])});
  return ends;
}

bool is_count(const std::string& cell) { return parse_number<std::size_t>(cell).has_value(); }

/// Whether the first row gives the numbers of nodes and links, and is not itself a link.
bool starts_with_counts(Rows rows, std::size_t width) {
  const Row& row = rows.front();
  if (!std::ranges::all_of(row.cells, is_count)) return false;
  if (row.cells.size() != 2) return row.cells.size() == 1;
  if (width > 2) return row.written < width || parse_number<std::size_t>(row[1]) == rows.size() - 1;
  return parse_number<std::size_t>(row[1]) == rows.size() - 1 &&
         parse_number<std::size_t>(row[0]) == ends_in(rows.subspan(1)).size();
}

void check_counts(const Table& table, const std::vector<std::size_t>& counts, Rows body, Notices& notices) {
  const std::size_t nodes = ends_in(body).size();
  const auto counts_rows = [&](std::size_t count) {
    return count == body.size() || 2 * count == body.size();
  };
  const std::string place = table.place(table.rows().front());
  if (counts.size() > 2)
    unsupported(place, "there are more numbers at the top than counts of nodes and links");
  if (counts.size() == 2 && !counts_rows(counts[1]) && !(counts_rows(counts[0]) && counts[1] == nodes)) {
    fail("{}: the file counts {} but lists {}; mend the count, or the list", place,
         counted(counts[1], "link"), body.size());
  }
  if (!counts.empty() && std::ranges::count(counts, nodes) == 0 &&
      (counts.size() == 2 || !counts_rows(counts[0]))) {
    notices.add("{}: the file counts {}, but its rows name {}", place, counted(counts[0], "node"), nodes);
  }
}

/// The rows below any title and count lines.
Rows find_body(const Table& table, std::size_t width, Notices& notices) {
  constexpr std::size_t most_title_rows = 3;
  Rows body = table.rows();
  std::vector<std::size_t> counts;
  std::size_t titles = 0;
  for (; body.size() > 1; body = body.subspan(1)) {
    const Row& row = body.front();
    const bool prose = table.separator() == ' ' && row.cells.size() != width && !is_measure(row.cells.back());
    if (counts.size() < 3 && starts_with_counts(body, width)) {
      for (const std::string& cell : row.cells) counts.push_back(parse_number<std::size_t>(cell).value_or(0));
    } else if ((row.cells.size() == 1 || (prose && row.cells.size() > 2)) && ++titles <= most_title_rows) {
      notices.add("{}: skipped {} as a title", table.place(row), quote(row[0]));
    } else {
      break;
    }
  }
  check_counts(table, counts, body, notices);
  return body;
}

/// Whether the first row is a header in words that are not known here.
bool starts_with_unknown_header(const Table& table, Rows body) {
  if (body.size() < 2) return false;
  const Row& first = body.front();
  const Rows rest = body.subspan(1);
  if (!is_blank(first[2]) && !first[2].starts_with('{')) {
    return !is_measure(first[2]) &&
           all(rest, [](const Row& row) { return is_blank(row[2]) || is_measure(row[2]); });
  }
  const auto ends = ends_in(rest);
  if (ends.contains(loose(first[0])) || ends.contains(loose(first[1])) || is_numeric(first[0])) return false;
  if (all(rest, [](const Row& row) { return is_numeric(row[0]); })) return true;
  if (rest.size() < 3) return false;
  fail(
      "{}: {} and {} appear nowhere else, so this could be a header or a row; put the header "
      "'source{}target' in its place or above it",
      table.place(first), quote(first[0]), quote(first[1]), table.separator() == 0 ? ',' : table.separator());
}

bool has_named_thirds(Rows rows) {
  return all(rows,
             [](const Row& row) { return !is_blank(row[2]) && !is_measure(row[2]) && row[2][0] != '{'; });
}

/// Refuses a row that is plainly a header, where nothing shows which of its columns are the ends.
void refuse_unknown_ends(const Table& table, Rows body) {
  const auto& cells = body.front().cells;
  if (body.size() < 2 || cells.size() < 3 || std::ranges::any_of(cells, is_measure)) return;
  const auto known = [](const std::string& cell) {
    return cell.size() > 1 && field_of(cell) != Field::other;
  };
  const auto has = [&](Field field) { return Headed{body.front(), {}}.column(field).has_value(); };
  if ((has(Field::lon) && has(Field::lat)) ||
      (has(Field::x) && has(Field::y) && is_numeric(body[1].cells.back()))) {
    fail("{}: this is a list of nodes, not of links or demands; give it as --nodes, beside a list of links",
         table.place(body.front()));
  }
  // Three columns are the ends and a value, unless one of the first two is headed as something else.
  const auto no_end = [&](const std::string& cell) {
    const Field field = field_of(cell);
    if (is_among(keyword(cell), "nr row index serviceid circuitid")) return true;
    return known(cell) && field != Field::source && field != Field::target && field != Field::label;
  };
  const bool like_matrix = std::all_of(body[1].cells.begin() + 1, body[1].cells.end(), is_numeric);
  const bool is_header =
      cells.size() == 3
          ? no_end(cells[0]) || no_end(cells[1]) || (table.separator() != ' ' && has_named_thirds(body))
          : std::ranges::any_of(cells, known) || (table.separator() != ' ' && !like_matrix);
  const std::set<std::string> headings(cells.begin(), cells.end());
  const auto shares_no_cell = [&](const Row& row) {
    return row.cells == cells || std::ranges::none_of(row.cells, [&](const std::string& cell) {
             return !cell.empty() && headings.contains(cell);
           });
  };
  if (!is_header || !all(body, shares_no_cell)) return;
  fail("{}: the headings {} do not say which columns hold the two ends; call those 'source' and 'target'",
       table.place(body.front()), quote_all(cells));
}

/// Whether the first column counts the rows, and the other two could be the ends.
bool could_start_with_ids(Rows body) {
  const auto start = parse_number<std::size_t>(body.front()[0]);
  if (!start || *start > 1 || body.size() < 4) return false;
  std::set<std::size_t> thirds;
  for (std::size_t i = 0; i < body.size(); ++i) {
    const auto third = parse_number<std::size_t>(body[i][2]);
    if (parse_number<std::size_t>(body[i][0]) != *start + i || !third || *third > body.size() + 1)
      return false;
    if (body[i][1] == body[i][2]) return false;
    thirds.insert(*third);
  }
  return thirds.size() > 2;
}

/// Its routers have names such as "Perth,+Australia4160".
bool is_rocketfuel(Rows body) {
  const auto named = [](const Row& row) { return row.cells.size() == 3 && row[0].find(",+") != npos; };
  return 2 * std::ranges::count_if(body, named) > std::ssize(body);
}

}  // namespace

Headed infer_list_header(const Table& table, Role role, Notices& notices) {
  const std::size_t width = usual_width(table.rows());
  if (width == 0) unsupported(table.place(table.rows().front()), "no row has two cells");
  Rows body = find_body(table, width, notices);
  const std::string place = table.place(body.front());
  table.refuse_non_values(body);
  const bool rocketfuel = role == Role::network && is_rocketfuel(body);
  refuse_unknown_ends(table, body);
  std::string value = rocketfuel ? "weight" : role == Role::network ? "length" : "units";
  const auto header = [&](std::string words) {
    if (table.separator() == '\t') return "'" + words + "' with tabs";
    if (table.separator() != 0) std::ranges::replace(words, ',', table.separator());
    return "'" + words + "'";
  };
  for (const Row& row : body) {
    if (row.cells.size() == 2 || row.cells.size() == 3) continue;
    unsupported(
        table.place(row),
        fmt::format(
            "a row of {}, where a list without a header has 2 or 3 and a matrix as many as it has rows "
            "({}). If it is a list, add a header such as {}",
            counted(row.cells.size(), "cell"), body.size(), header("id,source,target," + value)));
  }
  if (starts_with_unknown_header(table, body)) {
    // The third heading may say what its numbers are, though the first two are not known.
    const std::string& third = body.front()[2];
    if (!third.empty() &&
        (role == Role::demands || field_of(third) != Field::other || measures_something_else(third)))
      value = third;
    notices.add("{}: took the row that starts with {} as a header", place, quote(body.front()[0]));
    body = body.subspan(1);
  }
  const bool named_thirds = has_named_thirds(body);
  if (named_thirds || could_start_with_ids(body)) {
    const std::string cause = fmt::format(
        "the columns could be {} or {}; add the right one as a header above this row",
        header("id,source,target"), header(named_thirds ? "source,target,name" : "source,target," + value));
    if (named_thirds) unsupported(place, cause);
    fail("{}: the first column counts the rows, so {}", place, cause);
  }
  if (rocketfuel) {
    notices.add("took Rocketfuel's weights or latencies as costs; they are no lengths");
  } else if (!all(body, [](const Row& row) { return row.cells.size() == 2 || row[2].starts_with('{'); })) {
    notices.add("the columns have no known names, and were taken as {}; add a header to choose otherwise",
                header("source,target," + (value == "length" ? "length_km" : value)));
  }
  Row made{body.front().number, {"source", "target", value}};
  if (all(body, [](const Row& row) { return row.cells.size() == 2; })) made.cells.pop_back();
  return {made, body};
}

}  // namespace pcycle
