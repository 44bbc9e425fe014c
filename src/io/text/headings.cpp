#include "io/text/headings.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <vector>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

using namespace std::string_view_literals;

constexpr std::array<std::pair<Field, std::string_view>, 20> synonyms{{
    {Field::id, "id linkid edgeid spanid nodeid demandid routeid link edge span"},
    {Field::label, "label name city node site nodename linkname sitename cityname locationname"},
    {Field::display_name, "displayname"},
    {Field::source,
     "source src from origin ingress start nodea sitea aend node1 sourcenode srcnode fromnode startnode "
     "sourceid srcid city1 site1"},
    {Field::target,
     "target tgt dst dest destination to egress end sink nodeb nodez siteb sitez bend zend node2 targetnode "
     "dstnode destnode destinationnode tonode endnode targetid dstid city2 site2"},
    {Field::unit, "unit uom lengthunit lengthunits distanceunit distanceunits"},
    {Field::cost, "cost unitcost linkcost"},
    {Field::weight, "weight"},
    {Field::capacity, "capacity"},
    {Field::price, "price buildprice buildcost capex"},
    {Field::fibres,
     "fibres fibers fibrepairs fiberpairs installedfibres installedfibers installedfibrepairs "
     "installedfiberpairs"},
    {Field::occupied, "occupiedslots usedslots"},
    {Field::reserved, "reservedslots"},
    {Field::srlg, "srlg srlgs srg srgs srlgid srlgids riskgroup riskgroups duct ducts"},
    {Field::amount,
     "units demand demands traffic value volume amount channels wavelengths lightpaths bandwidth rate "
     "bitrate demandvalue pathbandwidth"},
    {Field::working,
     "working workingunits workingcapacity workingchannels workingload workingwavelengths spanload linkload"},
    {Field::lon, "lon longitude lng long"},
    {Field::lat, "lat latitude"},
    {Field::x, "x"},
    {Field::y, "y"},
}};

Field synonym_of(std::string_view word) {
  for (const auto& [field, list] : synonyms) {
    if (is_among(word, list)) return field;
  }
  return Field::other;
}

/// The unit of a keyword that says length and no more, such as "spanlengthinm".
std::optional<double> plain_length_unit(std::string_view word) {
  for (const auto owner : {"link"sv, "span"sv, "fibre"sv, "fiber"sv, "edge"sv}) {
    if (word.starts_with(owner)) word.remove_prefix(owner.size());
  }
  for (const auto noun : {"length"sv, "distance"sv, "dist"sv, "len"sv}) {
    if (!word.starts_with(noun)) continue;
    word.remove_prefix(noun.size());
    if (word.starts_with("in") && word.size() > 2) word.remove_prefix(2);
    return word.empty() ? 1 : km_in(word);
  }
  return word == "m" ? std::nullopt : km_in(word);
}

constexpr std::string_view length_nouns =
    "length lengths len distance distances dist mileage länge laenge entfernung distanz longueur distancia "
    "distância distanza lunghezza comprimento lengte afstand";

/// "totalkm" and "routelength" are two words each.
std::vector<std::string> length_words(std::string_view text) {
  std::vector<std::string> words;
  for (const std::string& word : words_of(text)) {
    std::size_t cut = 0;
    for (const auto end : {"length"sv, "distance"sv, "km"sv}) {
      if (word.ends_with(end)) cut = word.size() - end.size();
    }
    if (cut > 0) words.push_back(word.substr(0, cut));
    words.push_back(word.substr(cut));
  }
  return words;
}

/// Whether a phrase has a word or a unit of length, and does not measure something else, as "dB/km" does.
bool describes_length(std::string_view heading) {
  constexpr std::string_view other_quantities =
      "contract lease cost price loss attenuation dispersion delay latency speed wave queue packet buffer "
      "prefix db eur usd max min maximum minimum limit reach spacing slack arrow radius width height "
      "altitude elevation offset";
  constexpr std::string_view other_units = "hop hops s ms us ns ps nm px pixels deg degrees";
  const auto words = length_words(heading);
  bool noun = false;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const bool per_length =
        words[i] == "per" && i + 1 < words.size() && (km_in(words[i + 1]) || parse_number(words[i + 1]));
    if (per_length || is_among(words[i], other_quantities)) return false;
    noun = noun || is_among(words[i], length_nouns);
  }
  return length_unit_in(heading) || (noun && !is_among(words.back(), other_units));
}

constexpr BitRate terabits{"Tbit/s", 1e3};
constexpr BitRate megabits{"Mbit/s", 1e-3};
constexpr std::string_view channel_words = "channels wavelengths lambdas lightpaths waves units λ";

constexpr std::string_view service_sizes = "10 40 100 200 400 800";

/// "GB/s" is eight times "Gb/s", or a slip. Neither is assumed.
bool counts_bytes(std::string_view text) { return text.find("B/s") != std::string_view::npos; }

/// Such as "gbps" or "megabitspersecond".
std::optional<BitRate> spelt_out_rate(std::string_view word) {
  constexpr std::array<std::pair<std::string_view, BitRate>, 8> prefixes{{{"t", terabits},
                                                                          {"tera", terabits},
                                                                          {"g", gigabits},
                                                                          {"giga", gigabits},
                                                                          {"m", megabits},
                                                                          {"mega", megabits},
                                                                          {"k", {"kbit/s", 1e-6}},
                                                                          {"", {"bit/s", 1e-9}}}};
  constexpr std::string_view stems =
      "bps bpers bpersec bitpers bitspers bitpersec bitspersec bitspersecond bits bit";
  for (const auto& [prefix, unit] : prefixes) {
    if (word.starts_with(prefix) && is_among(word.substr(prefix.size()), stems)) return unit;
  }
  return std::nullopt;
}

/// The trade's short forms. Letter case tells them from metres and from bytes.
std::optional<BitRate> short_rate(std::string_view text) {
  if (is_among(text, "G g Gb gb") || is_among(loose(text), "ge gbe gige gig")) return gigabits;
  if (is_among(text, "T Tb")) return terabits;
  return is_among(text, "M Mb") ? std::optional(megabits) : std::nullopt;
}

/// A letter means a rate only in brackets, or after a word for traffic, as in "Traffic (G)" and "rate_g".
std::optional<BitRate> short_rate_at_end(std::string_view heading) {
  heading = trim(heading);
  const bool bracketed = heading.ends_with(')') || heading.ends_with(']');
  if (bracketed) heading.remove_suffix(1);
  const std::size_t cut = heading.find_last_of(bracketed ? "([" : " _");
  const auto unit = cut == std::string_view::npos ? std::nullopt : short_rate(trim(heading.substr(cut + 1)));
  if (!unit) return std::nullopt;
  auto before = words_of(heading.substr(0, cut));
  if (!before.empty() && before.back() == "in") before.pop_back();
  const bool of_traffic = !before.empty() && (synonym_of(before.back()) == Field::amount ||
                                              is_among(before.back(), "capacity size speed bw"));
  const bool giga = unit->name == gigabits.name;
  return (giga ? bracketed || of_traffic : bracketed && of_traffic) ? unit : std::nullopt;
}

/// Such as "trafficgbps", as the unit and what stands before it.
std::optional<std::pair<BitRate, std::string>> split_off_bit_rate(std::string_view heading) {
  constexpr std::size_t longest_unit = 20;
  if (counts_bytes(heading)) return std::nullopt;
  const auto words = words_of(heading);
  std::string before;
  for (std::size_t first = 0; first < words.size(); before += words[first++]) {
    if (first > 0 && is_among(words[first - 1], service_sizes)) break;  // it counts such services
    std::string rest;
    for (std::size_t i = first; i < words.size() && rest.size() < longest_unit; ++i) {
      rest += words[i];
      if (rest == "bit" && i + 1 < words.size() && words[i + 1] == "rate") break;
      if (const auto unit = spelt_out_rate(rest)) return {{*unit, before}};
    }
    if (first + 1 < words.size()) continue;
    if (const auto unit = short_rate_at_end(heading)) return {{*unit, before}};
  }
  return std::nullopt;
}

Field look_up(std::string_view heading) {
  const std::string word = keyword(heading);
  if (const Field field = synonym_of(word); field != Field::other) return field;
  if (plain_length_unit(word)) return Field::length;
  if (auto rate = split_off_bit_rate(heading)) {
    std::string& noun = rate->second;
    if (noun.ends_with("in")) noun.resize(noun.size() - 2);
    return noun.empty() || synonym_of(noun) == Field::amount ? Field::amount : Field::other;
  }
  return describes_length(heading) ? Field::described_length : Field::other;
}

}  // namespace

Field field_of(std::string_view heading) {
  // A file asks about the same few keys for each of its items.
  constexpr std::size_t most_remembered = 256;
  thread_local std::map<std::string, Field, std::less<>> remembered;
  if (const auto found = remembered.find(heading); found != remembered.end()) return found->second;
  if (remembered.size() == most_remembered) remembered.clear();
  return remembered[std::string(heading)] = look_up(heading);
}

Field end_in_phrase(std::string_view heading) {
  constexpr std::string_view places = "side end endpoint point termination site node location loc city pop";
  auto words = words_of(heading);
  if (!words.empty() && is_among(words.back(), "id name code clli")) words.pop_back();
  const bool placed =
      std::erase_if(words, [&](const std::string& word) { return is_among(word, places); }) > 0;
  if (words.size() != 1) return Field::other;
  if (placed && is_among(words[0], "a near head")) return Field::source;
  if (placed && is_among(words[0], "b z far tail")) return Field::target;
  const Field field = synonym_of(words[0]);
  return field == Field::source || field == Field::target ? field : Field::other;
}

std::optional<double> km_in(std::string_view unit) {
  const std::string word = keyword(unit);
  if (is_among(word, "km kms kilometre kilometres kilometer kilometers")) return 1;
  if (is_among(word, "m metre metres meter meters")) return 1e-3;
  if (is_among(word, "mi mile miles")) return 1.609344;
  if (is_among(word, "ft feet")) return 0.3048e-3;
  if (is_among(word, "yd yard yards")) return 0.9144e-3;
  if (is_among(word, "nmi nauticalmiles")) return 1.852;
  if (word == "cm") return 1e-5;
  if (word == "mm") return 1e-6;
  if (word == "kft") return 0.3048;
  return std::nullopt;
}

std::optional<double> length_unit_in(std::string_view text) {
  const auto words = length_words(text);
  const auto is_noun = [](const std::string& word) { return is_among(word, length_nouns); };
  const bool of_length = std::ranges::any_of(words, is_noun);
  const bool bracketed = text.ends_with(')') || text.ends_with(']');
  std::optional<double> unit;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string before = i > 0 ? words[i - 1] : "";
    const auto km = km_in(before == "nautical" ? "nmi" : words[i]);
    const bool mere_letters =
        words[i].size() <= 2 && words[i] != "km" && !of_length && !(bracketed && i + 1 == words.size());
    if (!km || mere_letters) continue;
    const bool thousands = i > 1 && words[i - 2] == "10" && before == "3";
    unit = *km * (thousands ? 1000 : is_among(before, "10 100 1000") ? parse_number(before).value_or(1) : 1);
  }
  if (!unit && std::ranges::count(words, "mileage") > 0) return km_in("miles");
  return unit;
}

double km_per_unit(std::string_view heading) {
  const auto plain = plain_length_unit(keyword(heading));
  const auto km = plain ? plain : length_unit_in(heading);
  if (!km && has_word(heading, "shape st stlength geom geometry")) {
    fail(
        "a GIS gives {} in the unit of its map, which the file does not name; call it 'length_m' or "
        "'length_km'",
        quote(heading));
  }
  return km.value_or(1);
}

std::optional<BitRate> bit_rate_in(std::string_view heading) {
  const auto found = split_off_bit_rate(heading);
  return found ? std::optional(found->first) : std::nullopt;
}

std::optional<BitRate> traffic_unit(std::string_view text) {
  if (counts_bytes(text)) return std::nullopt;
  if (const auto unit = short_rate(text)) return unit;
  std::string word;
  for (const std::string& part : words_of(text)) word += part;
  if (word == "ch" || is_among(word, channel_words) || is_among(word + "s", channel_words))
    return whole_channels;
  return spelt_out_rate(word);
}

std::optional<double> service_size_in(std::string_view text) {
  const auto words = words_of(text);
  for (std::size_t i = 1; i < words.size(); ++i) {
    const bool giga = is_among(words[i], "g ge gb gbe gig gige gbase zr gbps gbit");
    if (giga && is_among(words[i - 1], service_sizes)) return parse_number(words[i - 1]);
  }
  return std::nullopt;
}

bool counts_channels(std::string_view heading) {
  const bool counted_singly =
      has_word(heading, "channel wavelength lambda") && has_word(heading, "count qty");
  return (counted_singly || has_word(heading, channel_words)) && !bit_rate_in(heading);
}

bool speaks_of_rate(std::string_view heading) { return has_word(heading, "rate bitrate bandwidth bw speed"); }

}  // namespace pcycle
