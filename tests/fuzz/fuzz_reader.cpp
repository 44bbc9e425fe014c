// Whatever the bytes, a reader gives a network or an InputError, and nothing else.

#include <cstddef>
#include <cstdint>
#include <tuple>

#include "io/formats/network_file.hpp"
#include "io/stored/equipment_file.hpp"
#include "io/tables/cycle_list.hpp"
#include "io/tables/risk_groups.hpp"
#include "pcycle/error.hpp"

#ifndef PCYCLE_FUZZED_FORMAT
#define PCYCLE_FUZZED_FORMAT "any"
#endif

namespace {

template <class Read>
bool succeeds(const Read& read) {
  try {
    read();
    return true;
  } catch (const pcycle::InputError&) {
    return false;
  }
}

constexpr std::string_view triangle = "source,target\nA,B\nB,C\nC,A\n";

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view format = PCYCLE_FUZZED_FORMAT;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  for (const auto role : {pcycle::Role::network, pcycle::Role::demands}) {
    succeeds([&] { pcycle::finish(pcycle::read_draft(bytes, {role, format == "any" ? "" : format})); });
  }
  if (format == "geojson" || format == "kml" || format == "ofds") {
    succeeds([&] { pcycle::read_site_list(bytes); });
    succeeds([&] { std::ignore = pcycle::shared_ducts(pcycle::fold_network(bytes, {}).network); });
  }
  if (format == "any") succeeds([&] { pcycle::parse_equipment(bytes); });
  if (format != "any" && format != "table") return 0;
  succeeds([&] { pcycle::finish(pcycle::read_draft(bytes, {pcycle::Role::demands, "", "size"})); });
  succeeds([&] { pcycle::parse_cycles(bytes, pcycle::fold_network(triangle, {}).network); });
  succeeds([&] { pcycle::parse_candidates(bytes, pcycle::fold_network(triangle, {}).network); });
  succeeds([&] { pcycle::finish(pcycle::read_draft(bytes, {.role = pcycle::Role::demands, .year = 0})); });
  succeeds([&] {
    const pcycle::Draft sites = pcycle::read_site_list(bytes);
    pcycle::finish(pcycle::read_draft(triangle, {.sites = &sites}));
  });
  succeeds([&] {
    std::vector<std::string> notices;
    pcycle::parse_risk_groups(bytes, pcycle::fold_network(triangle, {}).network, notices);
  });
  return 0;
}
