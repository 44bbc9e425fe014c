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

constexpr std::string_view id_words =
    "id uid sid identifier uuid ref reference code key no nr num number name label ticket kennung";
constexpr std::string_view service_words =
    "service svc circuit ckt demand request connection order lightpath trail flow route";
constexpr std::string_view row_words = "row line index idx seq serial item pos fid oid objectid rowid";
/// These say that a column is a quantity, whatever its other words are.
constexpr std::string_view quantity_words =
    "quantity qty pcs multiplier multiplicity instances anzahl menge quantité cantidad";
constexpr std::string_view count_words = "count number num no nb n of total how many";
constexpr std::string_view counted_words = "services circuits connections requests demands port ports links";
constexpr std::string_view traffic_words = "traffic demand demands bandwidth bw throughput bitrate capacity";
constexpr std::string_view other_units =
    "ms msec us µs μs ns millisecond milliseconds db nm mhz ghz thz eur usd gbp percent pct byte bytes "
    "erlang erlangs slots fsu fsus pbps";
/// A heading with one of these measures something else, unless its main word is one for traffic.
constexpr std::string_view foreign_words =
    "rtt rtd jitter cost price revenue fee mrc budget prio class tier cos qos sla hop hops availability "
    "osnr snr gsnr ber loss vlan frequency spacing growth probability share ratio date failure error "
    "arrival blocking baud unnamed reach charge timeout holding power mtu asn spectrum regens regenerators "
    "capex opex penalty importance utilisation utilization";
/// These do unless it speaks of traffic anywhere, as "Traffic year 2" does.
constexpr std::string_view mostly_foreign_words =
    "year years jahr month months monthly week weeks day days hour hours minutes seconds sec time duration "
    "term age phase version level type status rank limit protection protected customer customers users "
    "population lifetime rfs port slot rack fibre fiber fibres fibers zip phone max min maximum minimum s h";
/// Alone, these head the number of a thing, and not how many there are.
constexpr std::string_view numbered_things = "circuit ckt order po wavelength lambda channel";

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
  aside,        ///< lengths, costs or the channels' own rate, which often stand beside the traffic
  foreign,      ///< numbers that measure something else
  unknown,      ///< numbers under a heading that says nothing
  likely,       ///< "Quantity", "Peak traffic", "weight"
  unreadable,   ///< text under a heading of traffic
  some_rate,    ///< a bit rate under any other heading
  traffic,      ///< numbers under a heading of traffic
  plain_units,  ///< the network file's own word
};

/// Such as "Qty ordered", "No. of circuits" or "400G ports".
bool is_quantity(std::string_view heading) {
  auto words = words_of(heading);
  std::erase_if(words,
                [](const auto& word) { return parse_number(word) || is_among(word, "g ge gb e gbps"); });
  const auto counts = [](const std::string& word) {
    return is_among(word, count_words) || is_among(word, counted_words) || is_among(word, service_words);
  };
  if (has_word(heading, quantity_words)) return !has_word(heading, foreign_words);
  return !words.empty() && std::ranges::all_of(words, counts) && id_rank(heading) == 0 &&
         !is_among(keyword(heading), "no of total demands route port portno portnum portnumber");
}

/// Such as "Lambdas" or "No. of channels", with no other word to narrow it.
bool is_number_of_channels(std::string_view heading) {
  const auto fits = [](const std::string& word) {
    return is_among(word, count_words) || is_among(word, quantity_words) || counts_channels(word + "s") ||
           counts_channels(word);
  };
  return counts_channels(heading) && std::ranges::all_of(words_of(heading), fits);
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

/// Row numbers and ids usually stand to the left of the ends.
bool numbers_the_rows(const DemandColumn& column, bool says_traffic) {
  const std::string word = keyword(column.heading);
  const bool says_number = is_among(word, "number num no nr") || is_among(word, row_words);
  if (!column.before_ends) return false;
  if (says_number && rises(column)) return true;
  return (says_number || word == "n" || id_rank(column.heading) > 0 || !says_traffic) && counts_up(column);
}

Holds holdings_of(const DemandColumn& column) {
  const std::string& heading = column.heading;
  const Field field = field_of(heading);
  const std::string word = keyword(heading);
  const bool headed = field == Field::amount || is_number_of_channels(heading);
  const bool may_be_id = id_rank(heading) > 0;
  if (column.rates > 0 && 2 * column.figures > column.filled && !headed) return Holds::some_rate;
  if (column.figures == 0)
    return headed && column.filled > column.units && !may_be_id ? Holds::unreadable : Holds::nothing;
  const bool says_traffic =
      headed || is_quantity(heading) || bit_rate_in(heading) || service_size_in(heading);
  const bool unnamed = word.empty() && (heading != "#" || column.before_ends || counts_up(column));
  if (unnamed || field == Field::id || id_rank(heading) > 1 || numbers_the_rows(column, says_traffic))
    return Holds::nothing;
  if (is_length(field) || field == Field::cost || (!headed && column.lengths == column.figures))
    return Holds::aside;
  const bool serial = column.before_ends
                          ? is_among(word, "number num") || (may_be_id && !headed) ||
                                ((may_be_id || !says_traffic) && rises(column))
                          : is_among(word, "number num nummer") && counts_up(column) && rises(column);
  if (serial || measures_something_else(heading)) return Holds::foreign;
  if (word == "units") return Holds::plain_units;
  if (headed) return Holds::traffic;
  if (bit_rate_in(heading)) return Holds::some_rate;
  if (may_be_id) return Holds::unknown;
  if (says_traffic || field == Field::weight || counts_channels(heading) || has_word(heading, traffic_words))
    return Holds::likely;
  // A few numbers among remarks make no column of numbers.
  return 2 * column.figures >= column.filled && field < Field::lon ? Holds::unknown : Holds::foreign;
}

/// Whether a column of rates only says what the channels of another column carry.
bool describes_channels(const DemandColumn& rates, const DemandColumn& other, Holds other_holds) {
  if (&rates == &other || other_holds < Holds::unknown || is_quantity(other.heading)) return false;
  if (other_holds == Holds::unknown && other.before_ends) return false;
  if (has_word(rates.heading, "line interface") && (rates.rates > 0 || bit_rate_in(rates.heading)))
    return true;
  return counts_channels(other.heading) && rates.rates > 0 && rates.single_channels == rates.rates;
}

/// Whether `other` leaves a doubt that `best` is the traffic. The less a heading says, the fewer columns of
/// numbers may stand beside it.
bool rivals(const DemandColumn& best, Holds holds, const DemandColumn& other, Holds other_holds) {
  if (other_holds == holds) return true;
  if (holds == Holds::unknown) return other_holds == Holds::foreign;
  if (holds == Holds::likely)
    return other_holds == Holds::unknown &&
           (field_of(best.heading) != Field::weight || has_word(other.heading, "size load"));
  // Any number beside "400G" may count such services.
  if (best.rates > 0)
    return other_holds == Holds::likely ? !is_quantity(other.heading)
                                        : other_holds == Holds::unknown && !other.before_ends;
  if (holds < Holds::traffic || bit_rate_in(best.heading)) return false;
  if (counts_channels(best.heading)) return other.rates > 0 && other_holds >= Holds::some_rate;
  // Numbers without a unit may be the demands' own numbers, or count services of another column's rate.
  const bool may_be_ids =
      id_rank(best.heading) > 0 && (best.before_ends || (best.filled > 1 && counts_up(best)));
  return other_holds >= (may_be_ids ? Holds::unknown : Holds::some_rate);
}

/// Such as "Customer circuit ID" or "Ticket", over cells that do not merely count the rows.
bool may_name_services(const DemandColumn& column) {
  const auto words = words_of(column.heading);
  const bool of_an_end = has_word(column.heading, "a b z source target src dst from to end site node port");
  return (column.heading == "#" || (!words.empty() && is_among(words.back(), id_words))) && !of_an_end &&
         !counts_up(column) && !rises(column);
}

/// Such as "400G Wave", "10GBASE-LR" or "STM-16", unless it is of one channel's size.
bool names_a_product(std::string_view cell) {
  if (cell.find_first_of("0123456789") == std::string_view::npos) return false;
  if (const auto size = service_size_in(cell)) return size != usual_channel_gbits;
  const auto words = words_of(cell);
  return words.size() == 2 && is_among(words[0], "otu otuc odu stm oc") && keyword(cell) != "otu4" &&
         keyword(cell) != "odu4";
}

class ColumnChooser {
 public:
  ColumnChooser(const std::vector<DemandColumn>& columns, const TrafficHints& hints)
      : columns_(columns), hints_(hints) {
    for (const DemandColumn& column : columns) holds_.push_back(holdings_of(column));
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (columns[i].rates == 0 && !bit_rate_in(columns[i].heading)) continue;
      if (!where([&](const auto& other, Holds holds) {
             return describes_channels(columns[i], other, holds);
           }).empty())
        holds_[i] = Holds::aside;
    }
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
      chosen.quantity = quantity_of(*traffic, hints_.is_rate || (!units.empty() && units.front()->units > 0));
      const auto size = counts_channels(traffic->heading) ? std::nullopt : service_size_in(traffic->heading);
      if (size != usual_channel_gbits) chosen.gbits_each = size;
      chosen.only_numbers = where([](const DemandColumn& column, Holds holds) {
                              return holds > Holds::nothing && column.figures > 0;
                            }).size() == 1;
    }
    int best = 0;
    for (const DemandColumn& column : columns_) {
      if (&column == traffic || column.place == chosen.quantity || column.filled == 0 || column.rates > 0)
        continue;
      const int rank = std::max(2 * id_rank(column.heading), may_name_services(column) ? 1 : 0);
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

  [[nodiscard]] std::string all_headings() const {
    std::vector<std::string> headings;
    for (const DemandColumn& column : columns_) headings.push_back(column.heading);
    return headings.empty() ? "none" : quote_all(headings);
  }

  [[noreturn]] void refuse(const DemandColumn& column, std::string_view doubt) const {
    fail(
        "cannot tell which column holds the traffic: {} {}. The columns beside the ends are {}; name the "
        "right one "
        "with --traffic-column, or keep just one column of numbers and call it 'units'",
        quote(column.heading), doubt, all_headings());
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
    const Columns products =
        where([](const DemandColumn& column, Holds) { return 2 * column.products > column.filled; });
    const Columns found = where([&](const DemandColumn&, Holds holds) { return holds == best; });
    if (!products.empty() &&
        (best < Holds::unknown || (best == Holds::likely && is_quantity(found.front()->heading)))) {
      fail(
          "{} names services whose rates are not read from such text; add a column 'rate' with cells such as "
          "400G",
          quote(products.front()->heading));
    }
    if (best == Holds::nothing) return without_numbers();
    const DemandColumn& column = *found.front();
    if (best <= Holds::foreign) refuse(column, "seems to hold something else");
    for (const DemandColumn* other : where([&](const auto&item, Holds holds) {
           return &item != &column && rivals(column, best, item, holds);
         })) {
      if (service_size_in(column.heading) && service_size_in(other->heading)) {
        fail(
            "{} and {} count services of different rates; give each rate its own rows, under 'rate' and "
            "'quantity'",
            quote(column.heading), quote(other->heading));
      }
      refuse(column,
             fmt::format(
                 "could, but so could {}{}", quote(other->heading),
                 column.rates > 0 ? ", which should be called 'quantity' if it multiplies the rate" : ""));
    }
    return &column;
  }

  /// A column that is headed as traffic must not be passed over for what its cells lack.
  [[nodiscard]] const DemandColumn* without_numbers() const {
    for (const DemandColumn& column : columns_) {
      if (field_of(column.heading) != Field::amount) continue;
      if (column.figures > 0) refuse(column, "seems to number the rows");
      if (!column.before_ends || id_rank(column.heading) == 0) return &column;
    }
    return nullptr;
  }

  [[nodiscard]] std::optional<std::size_t> quantity_of(const DemandColumn& traffic,
                                                       bool rate_elsewhere) const {
    const bool is_rate = bit_rate_in(traffic.heading) || speaks_of_rate(traffic.heading) ||
                         ((traffic.rates > 0 || rate_elsewhere) && !counts_channels(traffic.heading));
    const Columns counts = where([&](const DemandColumn& column, Holds holds) {
      if (&column == &traffic) return false;
      // Its cells must not be passed over because they are no plain numbers.
      if (has_word(column.heading, quantity_words) && column.filled > 0) return is_quantity(column.heading);
      if (is_number_of_channels(column.heading) && column.figures > 0)
        return traffic.rates > 0 && !hints_.named.empty();
      return holds == Holds::likely && is_quantity(column.heading) && !counts_channels(traffic.heading);
    });
    if (counts.empty() || has_word(traffic.heading, "total aggregate sum")) return std::nullopt;
    if (!is_rate && !hints_.named.empty()) return std::nullopt;
    if (!is_rate) {
      refuse(traffic,
             fmt::format(
                 "may have to be multiplied by {}, as it would be if its heading named a rate such as Gbps",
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

bool names_other_quantity(std::string_view text) {
  return has_word(text, other_units) || mentions(text, "latenc latenz delay priorit dbm") ||
         text.find_first_of("%$") != std::string_view::npos || mentions(text, "€ £");
}

bool measures_something_else(std::string_view heading) {
  const auto words = words_of(heading);
  if (words.empty()) return false;
  // The main word is the last before any bracket or preposition: "Traffic class", but "Gold class traffic".
  const auto main_part = words_of(heading.substr(0, heading.find_first_of("([")));
  const auto end = std::ranges::find_if(
      main_part, [](const auto& word) { return is_among(word, "of per in after before at for"); });
  const std::string main_word = end == main_part.begin() ? "" : *std::prev(end);
  if (counts_channels(main_word) && main_word != "units") return false;
  if (names_other_quantity(heading) || is_among(keyword(heading), numbered_things)) return true;
  const bool of_traffic = is_among(main_word, "traffic load circuits services") ||
                          (words[0] == "year" && words.size() == 2 && parse_number(words[1]));
  if (!of_traffic && has_word(heading, foreign_words)) return true;
  if (bit_rate_in(heading) || counts_channels(heading) || is_quantity(heading) || service_size_in(heading))
    return false;
  if (length_unit_in(heading) || has_word(heading, "mi kb mb gb tb pb") || is_among(words.back(), id_words) ||
      is_among(words.back(), row_words))
    return true;
  // What stands in brackets is a unit, unless it is a channel's size or a year.
  const std::string_view bracket = heading.substr(std::min(heading.find_first_of("(["), heading.size()));
  const bool other_unit = !bracket.empty() && bracket.find_first_of("0123456789") == std::string_view::npos;
  return !of_traffic && !has_word(heading, traffic_words) &&
         (other_unit || has_word(heading, mostly_foreign_words));
}

void DemandColumn::add(std::string_view cell, bool broken) {
  if (!broken && is_blank(cell)) return;
  ++filled;
  std::string with_point(cell);
  std::ranges::replace(with_point, ',', '.');
  if (const auto number = parse_number(with_point)) numbers.push_back(*number);
  const std::string_view whole_cell = cell;
  const Measure measure = take_unit_off(cell);
  if (!broken && !is_numeric(cell)) {
    // A single letter is as likely to be a class.
    const bool may_be_unit = cell.size() > 1 && units + 1 == filled;
    units += may_be_unit && traffic_unit(cell) ? 1 : 0;
    products += names_a_product(whole_cell) ? 1 : 0;
    return;
  }
  ++figures;
  rates += measure.rate && !measure.km ? 1 : 0;
  single_channels += measure.rate && measure.value * measure.rate->gbits * parse_number(cell).value_or(0) ==
                                         usual_channel_gbits
                         ? 1
                         : 0;
  lengths += measure.km && !measure.rate ? 1 : 0;
}

DemandColumns choose_demand_columns(const std::vector<DemandColumn>& columns, const TrafficHints& hints) {
  return ColumnChooser(columns, hints).choose();
}

}  // namespace pcycle
