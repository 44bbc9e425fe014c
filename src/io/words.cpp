#include "io/words.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <memory>

namespace pcycle {
namespace {

using namespace std::string_view_literals;

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
bool is_ascii(char c) { return (c & 0x80) == 0; }

/// Nothing unless `word` names a length.
std::optional<double> length_unit(std::string_view word) {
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

std::map<std::string_view, Field> synonyms() {
  std::map<std::string_view, Field> all;
  const auto add = [&](Field field, std::initializer_list<std::string_view> words) {
    for (const auto word : words) all.emplace(word, field);
  };
  add(Field::id,
      {"id", "linkid", "edgeid", "spanid", "nodeid", "demandid", "routeid", "link", "edge", "span"});
  add(Field::label, {"label", "name", "city", "node", "site", "nodename", "linkname"});
  add(Field::display_name, {"displayname"});
  add(Field::source,
      {"source", "src", "from", "origin", "ingress", "start", "nodea", "sitea", "aend", "node1", "sourcenode",
       "srcnode", "fromnode", "startnode", "sourceid", "srcid", "city1", "site1"});
  add(Field::target, {"target",
                      "dst",
                      "dest",
                      "destination",
                      "to",
                      "egress",
                      "end",
                      "sink",
                      "nodeb",
                      "nodez",
                      "siteb",
                      "sitez",
                      "bend",
                      "zend",
                      "node2",
                      "targetnode",
                      "dstnode",
                      "destnode",
                      "destinationnode",
                      "tonode",
                      "endnode",
                      "targetid",
                      "dstid",
                      "city2",
                      "site2",
                      "tgt"});
  add(Field::cost, {"cost", "unitcost", "linkcost"});
  add(Field::weight, {"weight"});
  add(Field::capacity, {"capacity"});
  add(Field::amount,
      {"units",       "demand",        "demands",    "traffic",     "value",         "volume",  "amount",
       "channels",    "wavelengths",   "lightpaths", "bandwidth",   "rate",          "bitrate", "gbps",
       "demandvalue", "pathbandwidth", "demandgbps", "trafficgbps", "bandwidthgbps", "rategbps"});
  add(Field::lon, {"lon", "longitude", "lng", "long"});
  add(Field::lat, {"lat", "latitude"});
  add(Field::x, {"x"});
  add(Field::y, {"y"});
  return all;
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::array blanks{" "sv, "\t"sv, "\n"sv, "\u00A0"sv, "\u202F"sv, "\u200B"sv, "\uFEFF"sv};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const auto blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string loose(std::string_view name) {
  std::string folded(name);
  if (!std::all_of(name.begin(), name.end(), is_ascii)) {
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> mapped(
        utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(folded.c_str())), std::free);
    if (mapped) folded = reinterpret_cast<const char*>(mapped.get());
  }
  std::string key;
  for (const char c : trim(folded)) {
    if (c != ' ' || !key.ends_with(' ')) key += lower(c);
  }
  return key;
}

std::string keyword(std::string_view heading) {
  std::string word;
  for (const char c : loose(heading)) {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || !is_ascii(c)) word += c;
  }
  return word;
}

std::optional<double> km_in(std::string_view unit) {
  const std::string word = keyword(unit);
  if (word == "km" || word == "kms" || word == "kilometres" || word == "kilometers") return 1;
  if (word == "m" || word == "metres" || word == "meters") return 1e-3;
  if (word == "mi" || word == "miles") return 1.609344;
  return std::nullopt;
}

Field field_of(std::string_view heading) {
  static const auto known = synonyms();
  const std::string word = keyword(heading);
  if (const auto found = known.find(word); found != known.end()) return found->second;
  return length_unit(word) ? Field::length : Field::other;
}

double km_per_unit(std::string_view heading) { return length_unit(keyword(heading)).value_or(1); }

}  // namespace pcycle
