// Text that only looks like a list. In a real network most nodes start one link and end another. Where
// few names stand in both columns, the cells are looked at more closely.

#include <algorithm>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/tables/layouts.hpp"

namespace pcycle {
namespace {

constexpr std::string_view punctuation = "()[]{}<>:;,'\"=-|";

std::string without_punctuation(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of(punctuation);
  return first == npos ? "" : loose(cell.substr(first, cell.find_last_not_of(punctuation) + 1 - first));
}

std::string_view first_word(std::string_view cell) { return cell.substr(0, cell.find_first_of(" \t,;")); }

bool ends_in_a_number(std::string_view cell) {
  const std::size_t gap = cell.find_last_of(" \t");
  return gap != npos && is_numeric(cell.substr(gap + 1));
}

}  // namespace

void refuse_misparted(const Table& table, const Headed& headed, Role role) {
  const std::size_t source = headed.column(Field::source).value_or(0);
  const std::size_t target = headed.column(Field::target).value_or(0);
  const bool guessed = headed.header.written == 0;
  std::set<std::string> sources;
  std::set<std::string> bare_sources;
  for (const Row& row : headed.body) {
    sources.insert(loose(row[source]));
    bare_sources.insert(without_punctuation(row[source]));
  }
  const auto rows = headed.body;
  const auto refuse_if_most = [&](const auto& test, std::string_view cause) {
    if (2 * std::ranges::count_if(rows, test) <= std::ssize(rows)) return;
    const Row& row = *std::ranges::find_if(rows, test);
    fail(
        "{}: the ends would be {} and {}, but {}. Part all columns with the same separator, under a header "
        "such as 'source,target,{}'",
        table.place(row), quote(row[source]), quote(row[target]), cause,
        role == Role::network ? "length_km" : "units");
  };
  const auto recurs = [&](const Row& row) { return sources.contains(loose(row[target])); };
  std::set<std::string> first_halves;
  for (const Row& row : rows) first_halves.insert(row[source].substr(0, row[source].find(',')));
  refuse_if_most(
      [&](const Row& row) {
        const std::size_t comma = row[source].find(',');
        return comma != npos && !recurs(row) && first_halves.contains(row[source].substr(comma + 1));
      },
      "the first seems to hold both");
  if (2 * std::ranges::count_if(rows, recurs) >= std::ssize(rows)) return;
  refuse_if_most(
      [&](const Row& row) { return !row[target].empty() && without_punctuation(row[target]).empty(); },
      "that is no name");
  refuse_if_most(
      [&](const Row& row) { return !recurs(row) && bare_sources.contains(without_punctuation(row[target])); },
      "the names seem to hold punctuation of the file's own");
  refuse_if_most(
      [&](const Row& row) {
        const std::string word = loose(first_word(row[target]));
        if (recurs(row) || word == loose(row[target])) return false;
        const bool then_numbers = ends_in_a_number(row[target]) && !ends_in_a_number(row[source]);
        const bool starts_with_a_node = sources.contains(word) && word != loose(row[source]);
        return guessed ? starts_with_a_node || (role == Role::network && then_numbers)
                       : starts_with_a_node && then_numbers;
      },
      "the second seems to hold further columns");
  if (!guessed || role != Role::network || std::ranges::any_of(rows, recurs)) return;
  refuse_if_most([&](const Row& row) { return is_numeric(row[source]) != is_numeric(row[target]); },
                 "one column has only numbers and the other has none");
}

}  // namespace pcycle
