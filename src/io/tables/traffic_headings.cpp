#include "io/tables/traffic_headings.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "base/words.hpp"
#include "io/text/measures.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

constexpr std::string_view service_words =
    "service svc circuit ckt demand request connection order lightpath trail flow route";
constexpr std::string_view count_words = "count number num no nb n of total how many";
constexpr std::string_view counted_words = "services circuits connections requests demands port ports links";
constexpr std::string_view foreign_units =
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

}  // namespace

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

bool is_number_of_channels(std::string_view heading) {
  const auto fits = [](const std::string& word) {
    return is_among(word, count_words) || is_among(word, quantity_words) || counts_channels(word + "s") ||
           counts_channels(word);
  };
  return counts_channels(heading) && std::ranges::all_of(words_of(heading), fits);
}

bool names_other_quantity(std::string_view text) {
  return has_word(text, foreign_units) || mentions(text, "latenc latenz delay priorit dbm") ||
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

}  // namespace pcycle
