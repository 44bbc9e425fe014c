#include "io/headings.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <vector>

#include "io/numbers.hpp"
#include "io/words.hpp"

namespace pcycle {
namespace {

using namespace std::string_view_literals;

/// `list` has its words between blanks.
bool is_among(std::string_view word, std::string_view list) {
  for (std::size_t at = 0; at < list.size();) {
    const std::size_t end = std::min(list.find(' ', at), list.size());
    if (list.substr(at, end - at) == word) return true;
    at = end + 1;
  }
  return false;
}

constexpr std::array<std::pair<Field, std::string_view>, 14> synonyms{{
    {Field::id, "id linkid edgeid spanid nodeid demandid routeid link edge span"},
    {Field::label, "label name city node site nodename linkname sitename cityname locationname"},
    {Field::display_name, "displayname"},
    {Field::source,
     "source src from origin ingress start nodea sitea aend node1 sourcenode srcnode fromnode startnode "
     "sourceid srcid city1 site1"},
    {Field::target,
     "target tgt dst dest destination to egress end sink nodeb nodez siteb sitez bend zend node2 targetnode "
     "dstnode destnode destinationnode tonode endnode targetid dstid city2 site2"},
    {Field::length_unit, "lengthunit lengthunits distanceunit distanceunits"},
    {Field::cost, "cost unitcost linkcost"},
    {Field::weight, "weight"},
    {Field::capacity, "capacity"},
    {Field::amount,
     "units demand demands traffic value volume amount channels wavelengths lightpaths bandwidth rate "
     "bitrate "
     "demandvalue pathbandwidth"},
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

/// The unit of a phrase with a word or a unit of length, unless it measures something else, as "dB/km" does.
std::optional<double> described_length_unit(std::string_view heading) {
  constexpr std::string_view nouns =
      "length lengths len distance distances dist mileage länge laenge entfernung distanz longueur distancia "
      "distância distanza lunghezza comprimento lengte afstand";
  constexpr std::string_view other_quantities =
      "per cost price loss attenuation dispersion delay latency speed wave queue packet buffer prefix hop "
      "hops "
      "db ms us s ns ps nm px pixels deg degrees eur usd max min maximum minimum limit reach";
  const auto words = words_of(heading);
  const auto has = [&](std::string_view list) {
    return std::any_of(words.begin(), words.end(), [&](const auto& word) { return is_among(word, list); });
  };
  if (has(other_quantities)) return std::nullopt;
  std::optional<double> unit;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const auto km = km_in(words[i]) ? km_in(words[i]) : plain_length_unit(words[i]);
    if (!km || is_among(words[i], nouns)) continue;
    const bool bare_letter = words[i] == "m" && !has(nouns) && !(i > 0 && heading.ends_with("m)"));
    if (bare_letter) continue;
    const bool scaled = i > 0 && is_among(words[i - 1], "10 100 1000");  // "Length (100 km)"
    unit = *km * (scaled ? parse_number(words[i - 1]).value_or(1) : 1);
  }
  if (!unit && has("mileage")) return km_in("miles");
  return unit || !has(nouns) ? unit : 1;
}

/// Such as "trafficgbps", as the unit and what stands before it.
std::optional<std::pair<BitRate, std::string>> split_off_bit_rate(std::string_view heading) {
  constexpr std::array<std::pair<std::string_view, BitRate>, 8> prefixes{{{"t", {"Tbit/s", 1e3}},
                                                                          {"tera", {"Tbit/s", 1e3}},
                                                                          {"g", gigabits},
                                                                          {"giga", gigabits},
                                                                          {"m", {"Mbit/s", 1e-3}},
                                                                          {"mega", {"Mbit/s", 1e-3}},
                                                                          {"k", {"kbit/s", 1e-6}},
                                                                          {"", {"bit/s", 1e-9}}}};
  constexpr std::string_view stems = "bps bpers bitpers bitspers bitpersec bitspersec bitspersecond bits bit";
  const auto words = words_of(heading);
  std::string before;
  for (std::size_t first = 0; first < words.size(); before += words[first++]) {
    std::string rest;
    for (std::size_t i = first; i < words.size(); ++i) rest += words[i];
    for (const auto& [prefix, unit] : prefixes) {
      if (rest.starts_with(prefix) && is_among(rest.substr(prefix.size()), stems)) return {{unit, before}};
    }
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
  return described_length_unit(heading) ? Field::described_length : Field::other;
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

std::optional<double> km_in(std::string_view unit) {
  const std::string word = keyword(unit);
  if (is_among(word, "km kms kilometre kilometres kilometer kilometers")) return 1;
  if (is_among(word, "m metre metres meter meters")) return 1e-3;
  if (is_among(word, "mi mile miles")) return 1.609344;
  if (is_among(word, "ft feet")) return 0.3048e-3;
  if (word == "kft") return 0.3048;
  return std::nullopt;
}

double km_per_unit(std::string_view heading) {
  const auto plain = plain_length_unit(keyword(heading));
  return plain ? *plain : described_length_unit(heading).value_or(1);
}

std::optional<BitRate> bit_rate_in(std::string_view heading) {
  const auto found = split_off_bit_rate(heading);
  return found ? std::optional(found->first) : std::nullopt;
}

}  // namespace pcycle
