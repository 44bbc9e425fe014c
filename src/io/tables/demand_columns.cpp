#include "io/tables/demand_columns.hpp"

#include <algorithm>
#include <functional>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/text/measures.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace pcycle {
namespace {

constexpr std::string_view id_words = "id identifier uuid ref reference code key no nr num number name label";
constexpr std::string_view service_words =
    "service svc circuit ckt demand request connection order lightpath trail flow route";
constexpr std::string_view row_words = "row line index idx seq serial item pos fid oid objectid rowid";
constexpr std::string_view count_words =
    "quantity qty count number num no nb n of anzahl menge quantité cantidad";
constexpr std::string_view counted_words = "services circuits connections requests demands ports";
constexpr std::string_view traffic_words = "traffic demand demands bandwidth bw throughput bitrate capacity";
/// A heading with one of these measures something else, whatever its other words are.
constexpr std::string_view foreign_words =
    "ms msec us µs μs ns millisecond milliseconds db dbm nm ghz thz eur usd gbp percent pct byte bytes "
    "latency delay rtt jitter cost price revenue fee mrc budget priority prio class tier cos qos sla hop "
    "hops "
    "availability osnr snr gsnr ber loss vlan frequency spacing growth probability share ratio date failure "
    "error arrival blocking baud unnamed reach charge timeout holding";
/// These do unless it also speaks of traffic, as "Traffic in year 2" does.
constexpr std::string_view mostly_foreign_words =
    "year years month months day days hour hours minutes seconds sec time duration term level type status "
    "rank "
    "limit protection protected customer port slot zip phone max min maximum minimum s h";

/// How surely a heading names a service's id: "Circuit ID" more than "ID", and that more than "Circuit".
int id_rank(std::string_view heading) {
  const auto words = words_of(heading);
  if (words.empty() || words.size() > 2) return 0;
  const std::string word = keyword(heading);
  const std::string_view owner =
      std::string_view(word).substr(0, word.size() - std::min<std::size_t>(word.size(), 2));
  if (word.ends_with("id") && is_among(owner, service_words)) return 4;
  if (words.size() == 2) return is_among(words[0], service_words) && is_among(words[1], id_words) ? 3 : 0;
  if (is_among(word, "id cid identifier uuid ref reference")) return 2;
  return word != "route" && (is_among(word, service_words) || word == "name") ? 1 : 0;
}

/// What a column is, going by its heading and its cells. From `likely` on, later ones are surer traffic.
enum class Holds {
  nothing,      ///< no numbers, or only those of the rows
  aside,        ///< lengths or costs, which often stand beside the traffic
  foreign,      ///< numbers that measure something else
  unknown,      ///< numbers under a heading that says nothing
  likely,       ///< "Quantity", "Peak traffic", "weight"
  unreadable,   ///< text under a heading of traffic
  some_rate,    ///< a bit rate under any other heading
  rate_cells,   ///< "400G" under a heading of traffic
  traffic,      ///< numbers under a heading of traffic
  plain_units,  ///< the network file's own word
};

bool is_quantity(std::string_view heading) {
  const auto words = words_of(heading);
  const auto fits = [](const std::string& word) {
    return is_among(word, count_words) || is_among(word, counted_words) || is_among(word, service_words);
  };
  return !words.empty() && std::ranges::all_of(words, fits) && id_rank(heading) == 0 &&
         !is_among(keyword(heading), "no demands route");
}

/// Such as "Lambdas" or "No. of channels", with no other word to narrow it.
bool is_number_of_channels(std::string_view heading) {
  const auto words = words_of(heading);
  const auto fits = [](const std::string& word) {
    return is_among(word, count_words) || counts_channels(word + "s") || counts_channels(word);
  };
  return counts_channels(heading) && std::ranges::all_of(words, fits);
}

/// Whether the cells count up by one. A short run must start as a count does.
bool counts_up(const DemandColumn& column) {
  const auto& numbers = column.numbers;
  if (numbers.empty() || numbers.size() != column.filled || (numbers.size() < 3 && numbers.front() > 1))
    return false;
  return std::ranges::adjacent_find(numbers, [](double a, double b) { return b != a + 1; }) == numbers.end();
}

/// Once some rows have been filtered out, the numbers of the rest still rise.
bool rises(const DemandColumn& column) {
  const auto& numbers = column.numbers;
  return numbers.size() > 2 && std::ranges::adjacent_find(numbers, std::greater_equal()) == numbers.end();
}

Holds holdings_of(const DemandColumn& column) {
  const std::string& heading = column.heading;
  const Field field = field_of(heading);
  const std::string word = keyword(heading);
  const bool headed = field == Field::amount || is_number_of_channels(heading);
  if (column.rates > 0 && 2 * column.figures > column.filled && !headed) return Holds::some_rate;
  if (column.figures == 0) {
    return headed && column.filled > column.units && id_rank(heading) == 0 ? Holds::unreadable
                                                                           : Holds::nothing;
  }
  if (word.empty() || field == Field::id || id_rank(heading) > 1) return Holds::nothing;
  const bool may_count_rows = id_rank(heading) > 0 || is_among(word, "number num n") ||
                              !(headed || is_quantity(heading) || bit_rate_in(heading));
  if (may_count_rows && column.before_ends && counts_up(column)) return Holds::nothing;
  if (is_length(field) || field == Field::cost || (!headed && column.lengths == column.figures))
    return Holds::aside;
  if (measures_something_else(heading)) return Holds::foreign;
  if (word == "units") return Holds::plain_units;
  if (headed) return column.rates == column.figures ? Holds::rate_cells : Holds::traffic;
  if (bit_rate_in(heading)) return Holds::some_rate;
  if (column.before_ends && (id_rank(heading) > 0 || (may_count_rows && rises(column))))
    return Holds::foreign;
  if (id_rank(heading) > 0) return Holds::unknown;
  if (field == Field::weight || is_quantity(heading) || counts_channels(heading) ||
      has_word(heading, traffic_words))
    return Holds::likely;
  // A few numbers among remarks make no column of numbers.
  return 2 * column.figures >= column.filled && field < Field::lon ? Holds::unknown : Holds::foreign;
}

class ColumnChooser {
 public:
  ColumnChooser(const std::vector<DemandColumn>& columns, const TrafficHints& hints)
      : columns_(columns), hints_(hints) {
    for (const DemandColumn& column : columns) holds_.push_back(holdings_of(column));
  }

  DemandColumns choose() {
    DemandColumns chosen;
    const Columns units = where([](const DemandColumn& column, Holds) {
      return column.figures == 0 &&
             (field_of(column.heading) == Field::unit || 2 * column.units > column.filled);
    });
    if (!units.empty()) chosen.unit = units.front()->place;
    const DemandColumn* traffic = hints_.named.empty() ? infer() : named();
    if (traffic != nullptr) {
      chosen.traffic = traffic->place;
      chosen.quantity =
          quantity_of(*traffic, hints_.rate_in_title || (!units.empty() && units.front()->units > 0));
    }
    int best = 0;
    for (const DemandColumn& column : columns_) {
      const int rank =
          &column == traffic || column.filled == 0 || column.rates > 0 ? 0 : id_rank(column.heading);
      if (rank > best) chosen.id = column.place;
      best = std::max(best, rank);
    }
    return chosen;
  }

 private:
  using Columns = std::vector<const DemandColumn*>;

  template <class Test>
  [[nodiscard]] Columns where(const Test& test) const {
    Columns found;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (test(columns_[i], holds_[i])) found.push_back(&columns_[i]);
    }
    return found;
  }

  [[nodiscard]] Columns between(Holds least, Holds most) const {
    return where([&](const DemandColumn&, Holds holds) { return holds >= least && holds <= most; });
  }

  [[nodiscard]] std::string all_headings() const {
    std::vector<std::string> headings;
    for (const DemandColumn& column : columns_) headings.push_back(column.heading);
    return headings.empty() ? "none" : quote_all(headings);
  }

  [[noreturn]] void refuse(const DemandColumn& column, std::string_view doubt) const {
    fail(
        "cannot tell whether {} holds the traffic: {}. The columns beside the ends are {}; name the right "
        "one "
        "with --traffic-column, or add one called 'units'",
        quote(column.heading), doubt, all_headings());
  }

  [[noreturn]] void refuse_rival(const DemandColumn& column, const Columns& rivals) const {
    refuse(column, fmt::format("so could {}", quote(rivals[rivals.front() == &column ? 1 : 0]->heading)));
  }

  [[nodiscard]] const DemandColumn* named() const {
    Columns found =
        where([&](const DemandColumn& column, Holds) { return column.heading == trim(hints_.named); });
    if (found.empty()) {
      found = where([&](const DemandColumn& column, Holds) {
        return keyword(column.heading) == keyword(hints_.named);
      });
    }
    if (found.size() > 1)
      fail("--traffic-column: several columns are called {}; rename one", quote(hints_.named));
    if (found.empty()) {
      fail("--traffic-column: there is no column {}; the columns beside the ends are {}", quote(hints_.named),
           all_headings());
    }
    return found.front();
  }

  [[nodiscard]] const DemandColumn* infer() const {
    const Holds best = holds_.empty() ? Holds::nothing : *std::ranges::max_element(holds_);
    if (best < Holds::likely && !hints_.may_take_last) return nullptr;
    if (best == Holds::nothing) return without_numbers();
    const DemandColumn& column = *between(best, best).front();
    if (best <= Holds::foreign) refuse(column, "it seems to hold something else");
    // The less a heading says, the fewer other columns of numbers may stand beside it.
    const Holds least_rival = best == Holds::unknown  ? Holds::foreign
                              : best == Holds::likely ? Holds::unknown
                                                      : best;
    if (const Columns rivals = between(least_rival, best); rivals.size() > 1) refuse_rival(column, rivals);
    if (best != Holds::traffic || bit_rate_in(column.heading) || counts_channels(column.heading))
      return &column;
    // Numbers without a unit may be the demands' own numbers, or count services of another column's rate.
    const bool may_be_ids =
        id_rank(column.heading) > 0 && (column.before_ends || (column.filled > 1 && counts_up(column)));
    const Columns rivals = between(may_be_ids ? Holds::unknown : Holds::some_rate, best);
    if (rivals.size() > 1 && column.rates == 0) refuse_rival(column, rivals);
    return &column;
  }

  /// A column that is headed as traffic must not be passed over for what its cells lack.
  [[nodiscard]] const DemandColumn* without_numbers() const {
    for (const DemandColumn& column : columns_) {
      if (field_of(column.heading) != Field::amount) continue;
      if (column.figures > 0) refuse(column, "it seems to number the rows");
      if (!column.before_ends || id_rank(column.heading) == 0) return &column;
    }
    return nullptr;
  }

  [[nodiscard]] std::optional<std::size_t> quantity_of(const DemandColumn& traffic,
                                                       bool rate_elsewhere) const {
    const Columns counts = where([&](const DemandColumn& column, Holds holds) {
      return &column != &traffic && holds == Holds::likely && is_quantity(column.heading);
    });
    if (counts.empty() || has_word(traffic.heading, "total aggregate sum")) return std::nullopt;
    const bool is_rate = bit_rate_in(traffic.heading) || speaks_of_rate(traffic.heading) ||
                         ((traffic.rates > 0 || rate_elsewhere) && !counts_channels(traffic.heading));
    if (!is_rate && !hints_.named.empty()) return std::nullopt;
    if (!is_rate) {
      refuse(traffic, fmt::format("{} may multiply it, as it would if the heading named a rate such as Gbps",
                                  quote(counts.front()->heading)));
    }
    if (counts.size() > 1) {
      fail("both {} and {} could be the quantity; rename one", quote(counts[0]->heading),
           quote(counts[1]->heading));
    }
    return counts.front()->place;
  }

  const std::vector<DemandColumn>& columns_;
  const TrafficHints& hints_;
  std::vector<Holds> holds_;
};

}  // namespace

bool measures_something_else(std::string_view heading) {
  const auto words = words_of(heading);
  if (words.empty()) return false;
  const auto has_sign = [&](std::string_view sign) { return heading.find(sign) != std::string_view::npos; };
  if (has_word(heading, foreign_words) || has_sign("%") || has_sign("$") || has_sign("€") || has_sign("£"))
    return true;
  if (bit_rate_in(heading) || counts_channels(heading) || is_quantity(heading)) return false;
  if (length_unit_in(heading) || has_word(heading, "mi kb mb gb tb pb") || is_among(words.back(), id_words) ||
      is_among(words.back(), row_words))
    return true;
  // What stands in brackets is a unit, unless it is a channel's size or a year.
  const std::string_view bracket = heading.substr(std::min(heading.find_first_of("(["), heading.size()));
  const bool other_unit = !bracket.empty() && bracket.find_first_of("0123456789") == std::string_view::npos;
  return !has_word(heading, traffic_words) && (other_unit || has_word(heading, mostly_foreign_words));
}

void DemandColumn::add(std::string_view cell, bool broken) {
  if (!broken && is_blank(cell)) return;
  ++filled;
  std::string with_point(cell);
  std::ranges::replace(with_point, ',', '.');
  if (const auto number = parse_number(with_point)) numbers.push_back(*number);
  const Measure measure = take_unit_off(cell);
  if (!broken && !is_numeric(cell)) {
    // A single letter is as likely to be a class.
    const bool may_be_unit = cell.size() > 1 && units + 1 == filled;
    units += may_be_unit && traffic_unit(cell) ? 1 : 0;
    return;
  }
  ++figures;
  rates += measure.rate && !measure.km ? 1 : 0;
  lengths += measure.km && !measure.rate ? 1 : 0;
}

DemandColumns choose_demand_columns(const std::vector<DemandColumn>& columns, const TrafficHints& hints) {
  return ColumnChooser(columns, hints).choose();
}

}  // namespace pcycle
