#include "io/tables/demand_columns.hpp"

#include <algorithm>
#include <functional>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/tables/traffic_headings.hpp"
#include "io/text/measures.hpp"
#include "io/text/numbers.hpp"
#include "io/text/service_headings.hpp"
#include "network/equipment.hpp"

namespace pcycle {
namespace {

/// For text such as "400G Wave", "10GBASE-LR" or "STM-16": whether that service is of one channel's size.
std::optional<bool> product_is_one_channel(std::string_view cell) {
  if (const auto size = service_size_in(cell)) return size == usual_channel_gbits;
  const auto words = words_of(cell);
  if (words.size() != 2 || !is_among(words[0], "otu otuc odu stm oc")) return std::nullopt;
  return is_among(keyword(cell), "otu4 odu4");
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

/// A column, with all that its heading and its cells say.
struct Candidate : DemandColumn {
  Field field = field_of(heading);
  std::string word = keyword(heading);
  int id = id_rank(heading);
  ServiceField service = service_field_of(heading);
  bool quantity = is_quantity(heading);
  bool channels = counts_channels(heading);
  std::optional<BitRate> rate = bit_rate_in(heading);
  std::optional<double> size = service_size_in(heading);
  bool headed_as_traffic = field == Field::amount || is_number_of_channels(heading);
  /// The cells count up by one. A short run must start as a count does.
  bool counts_up =
      !numbers.empty() && numbers.size() == filled && (numbers.size() > 2 || numbers.front() <= 1) &&
      std::ranges::adjacent_find(numbers, [](double a, double b) { return b != a + 1; }) == numbers.end();
  /// Once some rows have been filtered out, the numbers of the rest still rise.
  bool rises = numbers.size() > 2 &&
               std::ranges::adjacent_find(numbers, std::greater_equal()) == numbers.end();
  Holds holds = Holds::nothing;

  [[nodiscard]] bool says_traffic() const { return headed_as_traffic || quantity || rate || size; }
};

bool numbers_the_rows(const Candidate& column) {
  if (column.word.empty()) return column.heading != "#" || column.before_ends || column.counts_up;
  if (!column.before_ends) return false;
  if (is_among(column.word, "number num no nr") || is_among(column.word, row_words))
    return column.counts_up || column.rises;
  return column.counts_up && (column.word == "n" || column.id > 0 || !column.says_traffic());
}

/// Less surely than that, they may be serial numbers.
bool may_be_serial(const Candidate& column) {
  if (!column.before_ends)
    return is_among(column.word, "number num nummer") && column.counts_up && column.rises;
  if (column.id > 0) return !column.headed_as_traffic || column.rises;
  return is_among(column.word, "number num") || (column.rises && !column.says_traffic());
}

Holds holdings_of(const Candidate& column) {
  const bool headed = column.headed_as_traffic;
  if (column.service == ServiceField::whole || column.service == ServiceField::is_protected)
    return Holds::nothing;
  if (column.rates > 0 && 2 * column.figures > column.filled && !headed) return Holds::some_rate;
  if (column.figures == 0)
    return headed && column.filled > column.units && column.id == 0 ? Holds::unreadable : Holds::nothing;
  if (column.field == Field::id || column.id > 1 || numbers_the_rows(column)) return Holds::nothing;
  if (is_length(column.field) || column.field == Field::cost || (!headed && column.lengths == column.figures))
    return Holds::aside;
  if (column.field != Field::working && (may_be_serial(column) || measures_something_else(column.heading)))
    return Holds::foreign;
  if (headed) return column.word == "units" ? Holds::plain_units : Holds::traffic;
  if (column.rate) return Holds::some_rate;
  if (column.field == Field::working) return Holds::likely;
  if (column.id > 0) return Holds::unknown;
  if (column.says_traffic() || column.field == Field::weight || column.channels ||
      has_word(column.heading, traffic_words))
    return Holds::likely;
  // A few numbers among remarks make no column of numbers.
  return 2 * column.figures >= column.filled && column.field < Field::lon ? Holds::unknown : Holds::foreign;
}

/// Whether it could count services of another column's rate, and does not say so.
bool may_be_a_count(const Candidate& column) {
  return !column.quantity &&
         (column.holds > Holds::unknown || (column.holds == Holds::unknown && !column.before_ends));
}

/// Whether `other` leaves a doubt that `best` is the traffic. The less a heading says, the fewer columns of
/// numbers may stand beside it.
bool rivals(const Candidate& best, const Candidate& other) {
  if (other.holds == best.holds) return &other != &best;
  if (best.holds == Holds::unknown) return other.holds == Holds::foreign;
  if (best.holds == Holds::likely)
    return other.holds == Holds::unknown &&
           (best.field != Field::weight || has_word(other.heading, "size load"));
  if (best.rates > 0) return other.holds <= Holds::likely && may_be_a_count(other);
  if (best.holds < Holds::traffic || best.rate) return false;
  if (best.channels) return other.rates > 0 && other.holds >= Holds::some_rate;
  // Numbers without a unit may be the demands' own numbers, or count services of another column's rate.
  const bool may_be_ids = best.id > 0 && (best.before_ends || (best.filled > 1 && best.counts_up));
  return other.holds >= (may_be_ids ? Holds::unknown : Holds::some_rate);
}

/// Below any `id_rank` comes a heading such as "Ticket", over cells that do not merely count the rows.
int rank_as_id(const Candidate& column) {
  if (column.filled == 0 || column.rates > 0) return 0;
  if (column.id > 0) return 1 + column.id;
  const auto words = words_of(column.heading);
  const bool names = words.empty() ? column.heading == "#" : is_among(words.back(), id_words);
  const bool of_an_end = has_word(column.heading, "a b z source target src dst from to end site node port");
  return names && !of_an_end && !column.counts_up && !column.rises ? 1 : 0;
}

Draft::Amounts amounts_under(const Candidate& traffic) {
  if (traffic.heading == "path_bandwidth") return {bit_rate_in("bit/s"), "", true};  // GNPy's JSON
  if (traffic.word.starts_with("pathbandwidth"))
    return {traffic.rate.value_or(gigabits), "", true};  // GNPy's Service sheet
  return {traffic.rate, speaks_of_rate(traffic.heading) ? "it is headed " + quote(traffic.heading) : ""};
}

class ColumnChooser {
 public:
  ColumnChooser(const std::vector<DemandColumn>& columns, const TrafficHints& hints) : hints_(hints) {
    for (const DemandColumn& column : columns) columns_.push_back({column});
    for (Candidate& column : columns_) column.holds = holdings_of(column);
    // Beside a count, a line rate or a rate of just one channel only says what the channels carry.
    const auto is_line_rate = [](const Candidate& item) {
      return (item.rates > 0 || item.rate) && has_word(item.heading, "line interface");
    };
    const Columns counts =
        where([&](const Candidate& item) { return may_be_a_count(item) && !is_line_rate(item); });
    const bool of_channels =
        std::ranges::any_of(counts, [](auto* item) { return item->channels && item->rates == 0; });
    for (Candidate& column : columns_) {
      const bool single = column.rates > 0 && column.single_channels == column.rates;
      if ((!counts.empty() && is_line_rate(column)) || (of_channels && single)) column.holds = Holds::aside;
    }
  }

  DemandColumns choose() {
    DemandColumns chosen;
    const Columns units = where([](const Candidate& item) {
      return item.figures == 0 && (item.field == Field::unit || 2 * item.units > item.filled);
    });
    if (!units.empty()) chosen.unit = units.front()->place;
    if (const Candidate* traffic = hints_.named.empty() ? infer() : named()) {
      const Candidate* quantity = quantity_of(*traffic, !units.empty() && units.front()->units > 0);
      chosen.traffic = traffic->place;
      if (quantity != nullptr) chosen.quantity = quantity->place;
      if (!traffic->channels && traffic->size != usual_channel_gbits) chosen.gbits_each = traffic->size;
      chosen.amounts = amounts_under(*traffic);
      if (!chosen.amounts.unit && !chosen.gbits_each && (!traffic->channels || traffic->word == "units"))
        chosen.amounts.unit = hints_.unit_in_title;
      chosen.only_numbers = where([](const Candidate& item) {
                              return item.holds > Holds::nothing && item.figures > 0;
                            }).size() == 1;
      if (quantity != nullptr || (traffic->field != Field::amount && hints_.named.empty())) {
        chosen.notice = fmt::format("took column {}{} as the traffic", quote(traffic->heading),
                                    quantity != nullptr ? " times " + quote(quantity->heading) : "");
      }
    }
    int best = 0;
    for (const Candidate& column : columns_) {
      const int rank =
          column.place == chosen.traffic || column.place == chosen.quantity ? 0 : rank_as_id(column);
      if (rank > best) chosen.id = column.place;
      best = std::max(best, rank);
    }
    choose_service_columns(chosen);
    return chosen;
  }

 private:
  using Columns = std::vector<const Candidate*>;

  /// Of each kind, the first is taken only if no column is of an earlier kind.
  void choose_service_columns(DemandColumns& chosen) const {
    using enum ServiceField;
    const auto is_free = [&](const Candidate& column) {
      return std::ranges::count(chosen.all(), column.place) == 0;
    };
    const auto take = [&](std::optional<std::size_t>& place, ServiceField field, bool only_flags = false) {
      const Columns found = where([&](const Candidate& item) {
        const bool is_plain = field != latency || item.figures > 0 || item.filled == 0 || ms_in(item.heading);
        return item.service == field && is_free(item) && is_plain &&
               (!only_flags || item.flags == item.filled);
      });
      if (place || found.empty()) return;
      if (found.size() > 1 && field != like_a_class)
        fail("both {} and {} could say the same of a service; rename one", quote(found[0]->heading),
             quote(found[1]->heading));
      place = found.front()->place;
    };
    take(chosen.whole, whole);
    take(chosen.max_latency, max_latency);
    take(chosen.max_latency, latency);
    take(chosen.is_protected, is_protected);
    take(chosen.is_protected, protection, true);
    for (const ServiceField field : {service_class, like_a_class}) take(chosen.service_class, field);
    take(chosen.protection, protection);
    const Columns rates = where(
        [&](const Candidate& item) { return is_free(item) && item.field == Field::amount && item.rate; });
    const Columns counts =
        where([&](const Candidate& item) { return item.place == chosen.traffic && item.channels; });
    if (rates.size() == 1 && !counts.empty()) chosen.rate = rates.front()->place;
  }

  [[nodiscard]] Columns where(const std::function<bool(const Candidate&)>& test) const {
    Columns found;
    for (const Candidate& column : columns_) {
      if (test(column)) found.push_back(&column);
    }
    return found;
  }

  [[nodiscard]] std::string all_headings() const {
    std::vector<std::string> headings;
    for (const Candidate& column : columns_) headings.push_back(column.heading);
    return headings.empty() ? "none" : quote_all(headings);
  }

  [[noreturn]] void refuse(const Candidate& column, std::string_view doubt) const {
    fail(
        "cannot tell which column holds the traffic: {} {}. The columns beside the ends are {}; name the "
        "right one with --traffic-column, or keep just one column of numbers and call it 'units'",
        quote(column.heading), doubt, all_headings());
  }

  [[nodiscard]] const Candidate* named() const {
    Columns found = where([&](const Candidate& item) { return item.heading == trim(hints_.named); });
    if (found.empty())
      found = where([&](const Candidate& item) { return item.word == keyword(hints_.named); });
    if (found.size() > 1)
      fail("--traffic-column: several columns are called {}; rename one", quote(hints_.named));
    if (found.empty()) {
      fail("--traffic-column: there is no column {}; the columns beside the ends are {}", quote(hints_.named),
           all_headings());
    }
    return found.front();
  }

  [[nodiscard]] const Candidate* infer() const {
    if (columns_.empty()) return nullptr;
    const Candidate& best = *std::ranges::max_element(columns_, {}, &Candidate::holds);
    if (best.holds < Holds::likely && !hints_.may_take_last) {
      const auto headed = std::ranges::find(columns_, Field::amount, &Candidate::field);
      return headed == columns_.end() ? nullptr : &*headed;
    }
    const Columns products =
        where([](const Candidate& item) { return item.other_products && 2 * item.products > item.filled; });
    if (!products.empty() &&
        (best.holds < Holds::unknown || (best.holds == Holds::likely && best.quantity))) {
      fail("the rates inside the names under {} are not read; add a column 'rate' with cells such as 400G",
           quote(products.front()->heading));
    }
    if (best.holds == Holds::nothing) return without_numbers();
    if (best.holds <= Holds::foreign) refuse(best, "seems to hold something else");
    const Columns others = where([&](const Candidate& item) { return rivals(best, item); });
    if (others.empty()) return &best;
    const std::string other = quote(others.front()->heading);
    if (best.size && others.front()->size) {
      fail("{} and {} count services of two rates; give each rate its own rows, under 'rate' and 'quantity'",
           quote(best.heading), other);
    }
    const char* cure = best.rates > 0 ? ", which should be called 'quantity' if it multiplies the rate" : "";
    refuse(best, "could, but so could " + other + cure);
  }

  /// A column that is headed as traffic must not be passed over for what its cells lack.
  [[nodiscard]] const Candidate* without_numbers() const {
    for (const Candidate& column : columns_) {
      if (column.field != Field::amount) continue;
      if (column.figures > 0) refuse(column, "seems to number the rows");
      if (!column.before_ends || column.id == 0) return &column;
    }
    return nullptr;
  }

  [[nodiscard]] const Candidate* quantity_of(const Candidate& traffic, bool rate_in_unit_column) const {
    const Columns counts = where([&](const Candidate& item) {
      if (&item == &traffic) return false;
      // Its cells must not be passed over because they are no plain numbers.
      if (has_word(item.heading, quantity_words) && item.filled > 0) return item.quantity;
      if (is_number_of_channels(item.heading) && item.figures > 0)
        return traffic.rates > 0 && !hints_.named.empty();
      return item.holds == Holds::likely && item.quantity && !traffic.channels;
    });
    if (counts.empty() || has_word(traffic.heading, "total aggregate sum")) return nullptr;
    const bool rate_elsewhere =
        traffic.rates > 0 || rate_in_unit_column || hints_.unit_in_title || hints_.rate_given;
    if (!traffic.rate && !speaks_of_rate(traffic.heading) && (!rate_elsewhere || traffic.channels)) {
      if (!hints_.named.empty()) return nullptr;
      refuse(traffic, "may have to be multiplied by " + quote(counts.front()->heading) +
                          ", as it would be if its heading named a rate such as Gbps");
    }
    if (counts.size() > 1) {
      fail("both {} and {} could be the quantity; rename one", quote(counts[0]->heading),
           quote(counts[1]->heading));
    }
    return counts.front();
  }

  const TrafficHints& hints_;
  std::vector<Candidate> columns_;
};

}  // namespace

void DemandColumn::add(std::string_view cell, bool broken) {
  if (!broken && is_blank(cell)) return;
  ++filled;
  if (flags + 1 == filled && flag_in(cell)) ++flags;
  if (!broken && !is_measure(cell)) {
    // A single letter is as likely to be a class.
    if (cell.size() > 1 && units + 1 == filled && traffic_unit(cell)) ++units;
    // A column that starts with this many other cells is not one of products.
    constexpr std::size_t most_others = 100;
    const auto single = filled < 2 * products + most_others ? product_is_one_channel(cell) : std::nullopt;
    if (single) ++products;
    if (single == false) other_products = true;
    return;
  }
  ++figures;
  std::string with_point(cell);
  std::ranges::replace(with_point, ',', '.');
  if (const auto number = parse_number(with_point)) numbers.push_back(*number);
  const auto [times, km, rate] = take_unit_off(cell);
  if (km && !rate) ++lengths;
  if (rate && !km) ++rates;
  if (rate && times * rate->gbits * parse_number(cell).value_or(0) == usual_channel_gbits) ++single_channels;
}

DemandColumns choose_demand_columns(const std::vector<DemandColumn>& columns, const TrafficHints& hints) {
  return ColumnChooser(columns, hints).choose();
}

}  // namespace pcycle
