// A list of demands for a forecast has a column for each year, or one for the year of start.

#include <map>
#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/tables/demand_columns.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

/// The year in a heading such as "2027", "Gbps 2027" or "Year 2", and the rest of that heading.
std::optional<std::pair<int, std::string>> year_of_heading(const std::string& heading) {
  const std::string_view digits = "0123456789";
  for (std::size_t first = heading.find_first_of(digits); first != std::string::npos;) {
    const std::size_t last = std::min(heading.find_first_not_of(digits, first), heading.size());
    const int number = parse_number<int>(heading.substr(first, last - first)).value_or(0);
    std::string before(trim(heading.substr(0, first)));
    const std::vector<std::string> words = words_of(before);
    const bool is_named = !words.empty() && is_among(words.back(), "year yr y fy jahr");
    if (is_named) before.resize(before.find_last_not_of(" _-") + 1 - words.back().size());
    if (number >= (is_named ? 1 : 1990) && number <= 2200 &&
        (is_named || last == heading.size() || heading[last] != 'G'))
      return std::pair(number, std::string(trim(before + heading.substr(last))));
    first = heading.find_first_of(digits, last);
  }
  return std::nullopt;
}

}  // namespace

DemandColumns choose_dated_columns(std::vector<DemandColumn> columns, const TrafficHints& hints) {
  if (!hints.year) return choose_demand_columns(columns, hints);
  std::optional<std::size_t> start;
  std::map<int, DemandColumn> by_year;
  std::erase_if(columns, [&](const DemandColumn& column) {
    if (is_among(keyword(column.heading),
                 "year start startyear yearofstart startdate inservice inserviceyear rfs rfsyear rfsdate")) {
      if (std::exchange(start, column.place)) fail("two columns could have the year of start; rename one");
      return true;
    }
    const auto year = hints.named.empty() ? year_of_heading(column.heading) : std::nullopt;
    if (!year || (column.figures == 0 && column.filled > 0)) return false;
    const auto [entry, fresh] = by_year.try_emplace(year->first, column);
    if (!fresh)
      fail("two columns are for the year {}, one of them {}; keep one", year->first, quote(column.heading));
    entry->second.heading = keyword(year->second).empty() ? "" : year->second;
    return true;
  });
  if (start && !by_year.empty())
    fail("there are both columns for the years and a year of start; keep one or the other");
  const auto is_rate = [](const auto& year) {
    return year.second.rates > 0 || bit_rate_in(year.second.heading);
  };
  const auto bare = std::ranges::find_if(
      by_year, [&](const auto& year) { return !is_rate(year) && year.second.figures > 0; });
  if (const auto rated = std::ranges::find_if(by_year, is_rate);
      rated != by_year.end() && bare != by_year.end())
    fail("the year {} is in bit rates, but {} names no unit; name it in each year's heading", rated->first,
         bare->first);
  std::optional<std::size_t> wanted;
  if (!by_year.empty()) {
    const auto found = hints.year == 0 ? by_year.begin() : by_year.find(*hints.year);
    if (found == by_year.end()) fail("there is no column for the year {}", *hints.year);
    DemandColumn column = found->second;
    const bool has_rates = std::ranges::any_of(
        columns, [](const DemandColumn& other) { return other.rates > 0 || bit_rate_in(other.heading); });
    if (column.heading.empty()) column.heading = column.rates > 0 || !has_rates ? "traffic" : "quantity";
    // A year may have no traffic at all yet.
    if (column.figures == 0) column.figures = column.filled = 1;
    wanted = column.place;
    columns.push_back(std::move(column));
  }
  DemandColumns chosen = choose_demand_columns(columns, hints);
  if (wanted && chosen.traffic != wanted && chosen.quantity != wanted)
    fail("both the years' columns and another could hold the traffic; remove one or the other");
  chosen.start_year = start;
  for (const auto& [year, column] : by_year) {
    chosen.years.push_back(year);
    chosen.year_columns.push_back(column.place);
  }
  return chosen;
}

}  // namespace pcycle
