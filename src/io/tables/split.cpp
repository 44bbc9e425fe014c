// Quoting follows RFC 4180, for any separator.

#include <algorithm>
#include <array>
#include <set>

#include "base/fail.hpp"
#include "base/words.hpp"
#include "io/tables/table.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

/// As a separator: any run of spaces and tabs.
constexpr char any_blanks = ' ';

class Splitter {
 public:
  Splitter(std::string_view text, char separator, std::size_t line)
      : rest_(text), separator_(separator), line_(line) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }

  Row row() {
    Row row{line_};
    skip_padding();
    // "#" alone before a separator heads a column of row numbers.
    const bool heading =
        rest_.size() > 1 && rest_[1] == separator_ && separator_ != any_blanks && separator_ != '\t';
    // A spreadsheet saves a formula's error so, and the rest of that row is data.
    constexpr std::array errors{"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!"};
    const bool error = std::ranges::any_of(errors, [&](const char* text) { return rest_.starts_with(text); });
    row.comment =
        (rest_.starts_with('#') && !heading && !error) || rest_.starts_with("//") || rest_.starts_with('%');
    if (row.comment) take(rest_.find_first_not_of("#/% \t"));
    while (true) {
      budget_.spend(1);
      row.cells.push_back(cell(row.comment));
      if (error && row.cells.size() == 1) row.types = {CellType::error};
      if (separator_ == any_blanks) skip_padding();
      if (separator_ == any_blanks && rest_.starts_with("# ")) take(rest_.find('\n'));
      if (done() || rest_.front() == '\n') break;
      if (separator_ != any_blanks) take(1);
    }
    take(1);
    ++line_;
    return row;
  }

 private:
  std::string_view take(std::size_t size) { return pcycle::take(rest_, size); }

  void skip_padding() { take(rest_.find_first_not_of(separator_ == '\t' ? " " : " \t")); }

  std::string_view plain() {
    const std::string stops{separator_, '\n', separator_ == any_blanks ? '\t' : '\n'};
    return take(rest_.find_first_of(stops));
  }

  std::string cell(bool in_comment) {
    skip_padding();
    if (separator_ == any_blanks && rest_.starts_with('{')) return std::string(take(rest_.find('\n')));
    if (in_comment || !rest_.starts_with('"')) return std::string(plain());
    std::string text;
    while (rest_.starts_with('"')) {
      take(1);
      const std::size_t close = rest_.find('"');
      if (close == npos) fail("line {}: a quotation mark is never closed", line_);
      text += take(close);
      take(1);
      if (rest_.starts_with('"')) text += '"';
    }
    if (!trim(plain()).empty()) fail("line {}: text follows a closing quotation mark", line_);
    line_ += static_cast<std::size_t>(std::ranges::count(text, '\n'));
    return text;
  }

  std::string_view rest_;
  char separator_;
  std::size_t line_;
  CellBudget budget_;
};

/// The first lines that hold data, with quoted text and NetworkX's attributes blanked out.
std::vector<std::string> sample_lines(std::string_view text) {
  constexpr std::size_t enough = 200;
  constexpr std::size_t longest = 4096;
  std::vector<std::string> lines;
  while (!text.empty() && lines.size() < enough) {
    const std::string_view line = trim(take_line(text).substr(0, longest));
    if (line.empty() || line.find_first_of("#%") == 0 || line.starts_with("//") || parse_number(line))
      continue;
    std::string& plain = lines.emplace_back(line.substr(0, line.find(" {")));
    bool quoted = false;
    for (char& c : plain) {
      if (c == '"') quoted = !quoted;
      if (quoted) c = '"';
    }
  }
  return lines;
}

/// Such as "A B 10,5" or "0 1,5 2,5".
bool has_only_decimal_commas(const std::string& line) {
  const auto is_digit = [&](std::size_t at) {
    return at < line.size() && line[at] >= '0' && line[at] <= '9';
  };
  for (std::size_t at = line.find(','); at != npos; at = line.find(',', at + 1)) {
    const std::size_t next = line.find_first_not_of("0123456789", at + 1);
    if (!is_digit(at - 1) || !is_digit(at + 1) || (next != npos && line[next] != ' ')) return false;
  }
  return std::ranges::count(line, ' ') >= 2;
}

/// Such as "1 2<tab>100".
bool has_only_numbers_between_blanks(const std::string& line) {
  return line.find_first_not_of("0123456789.-+ \t") == npos && line.find("\t\t") == npos;
}

/// Whether some name stands in both of the first two columns, as the nodes of a list of links do.
bool ends_recur(const std::vector<std::string>& lines, std::string_view separators) {
  std::array<std::set<std::string_view>, 2> ends;
  for (std::string_view line : lines) {
    for (auto& column : ends) {
      take(line, line.find_first_not_of(separators));
      const std::string_view cell = take(line, line.find_first_of(separators));
      if (!cell.empty() && cell.find('"') == npos) column.insert(trim(cell));
    }
  }
  return std::ranges::any_of(ends[0], [&](auto name) { return ends[1].contains(name); });
}

/// Such as "Perth,+Australia Sydney,+Australia 3".
bool has_commas_in_names(const std::vector<std::string>& lines) {
  const auto fits = [](const std::string& line) {
    const auto blanks = std::ranges::count_if(line, [](char c) { return c == ' ' || c == '\t'; });
    return (blanks == 1 || blanks == 2) && line.find(", ") == npos;
  };
  if (!std::ranges::all_of(lines, fits) || ends_recur(lines, ",")) return false;
  return ends_recur(lines, " \t") || lines.front().find(",+") != npos;
}

char choose_separator(std::string_view text, std::string_view in_cells) {
  const auto lines = sample_lines(text);
  const auto all = [&](auto test) { return std::ranges::all_of(lines, test); };
  const auto spaced = [](const std::string& line) {
    const std::size_t space = line.find(' ');
    return space > 0 && space < line.find('\t');
  };
  for (const char separator : {'\t', ';', '|', ','}) {
    const auto has_it = [&](const std::string& line) { return line.find(separator) != npos; };
    const auto count = static_cast<std::size_t>(std::ranges::count_if(lines, has_it));
    if (2 * count < lines.size() || count == 0) continue;
    // Where it parts a list inside a cell, the header has none.
    const auto has_comma = [](const std::string& line) { return line.find(',') != npos; };
    if (in_cells.find(separator) != npos && !has_it(lines.front()) && all(has_comma)) continue;
    if (separator == ',' && (all(has_only_decimal_commas) || has_commas_in_names(lines))) break;
    if (separator == '\t' && all(has_only_numbers_between_blanks) && std::ranges::any_of(lines, spaced))
      break;
    return separator;
  }
  return any_blanks;
}

}  // namespace

Table split_text(std::string_view text, std::string_view in_cells) {
  constexpr std::size_t hint_size = 6;  // Excel's "sep=;" and its line end
  const bool hinted = text.size() >= hint_size && text.starts_with("sep=") && text[hint_size - 1] == '\n';
  Table table("", hinted ? text[4] : choose_separator(text, in_cells));
  Splitter splitter(text.substr(hinted ? hint_size : 0), table.separator(), hinted ? 2 : 1);
  while (!splitter.done()) table.add(splitter.row());
  table.finish();
  return table;
}

}  // namespace pcycle
