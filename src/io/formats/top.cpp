// The .top files of span-restoration studies: a NODE table and a SPAN table, each under a line of headings,
// with blanks between the columns. O and D are a span's ends. A DEMAND table may follow, or be a file of its
// own.

#include "base/fail.hpp"
#include "base/words.hpp"
#include "io/draft/record.hpp"
#include "io/formats/formats.hpp"

namespace pcycle {
namespace {

/// Without its comment.
std::vector<std::string> top_words(std::string_view line) {
  return split(line.substr(0, line.find('#')), " \t");
}

/// "node", "span" or "demand" if the words are the headings of that table.
std::string top_table_of(const std::vector<std::string>& words) {
  if (words.size() < 3) return "";
  const std::string start = loose(words[0] + ' ' + words[1] + ' ' + words[2]);
  return start == "node x y" || start == "span o d" || start == "demand o d" ? loose(words[0]) : "";
}

void add_top_row(Draft& draft, const std::string& table, const std::vector<std::string>& headings,
                 const std::vector<std::string>& words, Record record) {
  const std::size_t named = table == "node" ? 1 : 3;
  if (words.size() < named + (table == "demand" ? 1 : 0) || words.size() > headings.size())
    fail("{}: expected the {} columns of the {} table, found {}", record.place(), headings.size(),
         headings[0], words.size());
  for (std::size_t i = named; i < words.size(); ++i) record.add(headings[i], words[i]);
  if (table == "node") return add_node(draft, {record.place(), {words[0]}}, record);
  if (table == "span") return add_link(draft, {record.place(), words[1], words[2], words[0]}, record);
  add_demand(draft, {record.place(), words[1], words[2]}, record, {.traffic = 0});
}

}  // namespace

bool is_top(std::string_view text) {
  constexpr int most_opening_lines = 30;
  bool has_nodes = false;
  for (int number = 0; !text.empty() && (has_nodes || number < most_opening_lines); ++number) {
    const std::string table = top_table_of(top_words(take_line(text)));
    if (table == "span" || table == "demand") return has_nodes || table == "demand";
    has_nodes = has_nodes || table == "node";
  }
  return false;
}

Draft read_top(std::string_view text) {
  Draft draft{.format = "NODE and SPAN tables", .direction = Draft::Links::two_way};
  std::string table;
  std::vector<std::string> headings;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string place = fmt::format("line {}", number);
    std::vector<std::string> words = top_words(take_line(text));
    if (const std::string next = top_table_of(words); !next.empty()) {
      table = next;
      headings.clear();
      // "LENGTH (km)" is one heading.
      for (const std::string& word : words)
        (word.starts_with('(') ? headings.back() : headings.emplace_back()) += word;
    } else if (!words.empty() && table.empty()) {
      draft.notices.count(place, "skipped", "line", "above the tables");
    } else if (!words.empty()) {
      add_top_row(draft, table, headings, words, Record(place));
    }
  }
  if (table.empty()) fail("there is no line of headings such as 'NODE X Y' or 'SPAN O D LENGTH'");
  draft.notices.list_ignored();
  return draft;
}

}  // namespace pcycle
