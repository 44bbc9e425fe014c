#include "network/equipment.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/services.hpp"

namespace pcycle {
namespace {

/// So that 3 times 0.1 over 0.3 is one.
Units whole_above(double quotient) { return static_cast<Units>(std::ceil(std::min(quotient, 1e15) - 1e-9)); }

void check_figure(const std::string& owner, std::string_view key, std::optional<double> figure, double least,
                  double most) {
  if (figure && !(*figure >= least && *figure <= most))
    fail("{}{}: expected a number from {:g} to {:g}, found {}", owner, key, least, most, *figure);
}

void check_name(const std::string& owner, const std::string& name, std::set<std::string>& taken) {
  if (name.empty() || valid_utf8_prefix(name) < name.size()) fail("{}name: expected a name, in UTF-8", owner);
  if (!taken.insert(name).second) fail("{}name: {} is used twice", owner, quote(name));
}

}  // namespace

void check_equipment(const Equipment& equipment) {
  constexpr double dearest = 1e9;
  const auto& [ghz, start_thz, price, price_per_km, amplifier_price, span_km] = equipment.line;
  check_figure("line.", "ghz", ghz, slot_ghz, most_slots * slot_ghz);
  check_figure("line.", "start_thz", start_thz, 170, 240);
  if (std::abs(std::remainder(start_thz * 1e3 - anchor_ghz, slot_ghz / 2)) > 1e-6)
    fail("line.start_thz: {} is off the grid, which is 193.1 THz plus a multiple of 6.25 GHz", start_thz);
  check_figure("line.", "price", price, 0, dearest);
  check_figure("line.", "price_per_km", price_per_km, 0, dearest);
  check_figure("line.", "amplifier_price", amplifier_price, 0, dearest);
  check_figure("line.", "span_km", span_km, 1, 1e6);
  check_figure("", "guard_ghz", equipment.guard_ghz, 0, ghz);
  if (valid_utf8_prefix(equipment.currency) < equipment.currency.size())
    fail("currency: expected UTF-8 text");
  if (equipment.transponders.empty()) fail("transponders: expected at least one");
  std::set<std::string> types;
  for (const Transponder& type : equipment.transponders) {
    const std::string place = fmt::format("transponders[{}].", types.size());
    check_name(place, type.name, types);
    check_figure(place, "price", type.price, 0, dearest);
    if (type.modes.empty()) fail("{}modes: expected at least one", place);
    std::set<std::string> modes;
    for (const Mode& mode : type.modes) {
      const std::string inner = fmt::format("{}modes[{}].", place, modes.size());
      check_name(inner, mode.name, modes);
      check_figure(inner, "gbps", mode.gbps, 0.001, 1e6);
      check_figure(inner, "ghz", mode.ghz, 1,
                   slots_in_fibre(equipment.line) * slot_ghz - equipment.guard_ghz);
      check_figure(inner, "reach_km", mode.reach_km, 0.001, 1e6);
    }
  }
}

int slots_in_fibre(const LineSystem& line) { return static_cast<int>(line.ghz / slot_ghz); }

double centre_ghz(const LineSystem& line, SlotRange slots) {
  const double half_slots = std::round((line.start_thz * 1e3 - anchor_ghz) / (slot_ghz / 2));
  return anchor_ghz + (half_slots + slots.first - 1 + slots.last) * slot_ghz / 2;
}

Units carriers_for(double gbps, const Mode& mode) {
  return std::max<Units>(1, whole_above(gbps / mode.gbps));
}

Units slots_of(const Equipment& equipment, const Mode& mode, Units carriers) {
  return whole_above((static_cast<double>(carriers) * mode.ghz + equipment.guard_ghz) / slot_ghz);
}

double longest_reach_km(const Equipment& equipment) {
  double km = 0;
  for (const Transponder& type : equipment.transponders) {
    for (const Mode& mode : type.modes) km = std::max(km, mode.reach_km);
  }
  return km;
}

Ladder::Ladder(const Equipment& equipment, double gbps, Length longest) {
  std::map<Units, Length> reaches;
  for (const Transponder& type : equipment.transponders) {
    for (const Mode& mode : type.modes) {
      Length& reach = reaches[slots_of(equipment, mode, carriers_for(gbps, mode))];
      reach = std::max(reach, std::round(mode.reach_km * one_km));
    }
  }
  for (const auto& [slots, reach] : reaches) {
    if (steps_.empty() || steps_.back().longest < std::min(reach, longest)) steps_.push_back({reach, slots});
  }
  steps_.back().longest = any_length;
}

std::vector<bool> reserved_on(const Network& network, const std::vector<LinkId>& links, int slots) {
  std::vector<bool> reserved(slots);
  for (const LinkId link : links) {
    for (const auto [first, last] : network.link(link).plant.reserved) {
      for (int slot = first; slot <= std::min(last, slots); ++slot) reserved[slot - 1] = true;
    }
  }
  return reserved;
}

int widest_room(const std::vector<bool>& reserved) {
  int widest = 0;
  for (int run = 0; const bool is_reserved : reserved)
    widest = std::max(widest, run = is_reserved ? 0 : run + 1);
  return widest;
}

std::string why_too_narrow(const Network& network, double channel_gbps) {
  for (const Demand& demand : network.demands()) {
    if (demand.service.gbps > static_cast<double>(demand.units) * channel_gbps * (1 + 1e-9))
      return fmt::format("{} has {:g} Gbit/s on {}, but a channel carries only {:g}",
                         name_of(network, demand), demand.service.gbps.value_or(0),
                         counted(demand.units, "channel"), channel_gbps);
  }
  return "";
}

double channel_gbps_of(const Network& network, const Constraints& constraints) {
  double gbps = constraints.channel_gbps.value_or(usual_channel_gbits);
  for (const Demand& demand : network.demands())
    gbps = std::max(gbps, demand.service.gbps.value_or(0) / static_cast<double>(demand.units));
  return gbps;
}

bool has_prices(const Equipment& equipment) {
  const LineSystem& line = equipment.line;
  return line.price || line.price_per_km || line.amplifier_price ||
         std::ranges::any_of(equipment.transponders,
                             [](const Transponder& type) { return type.price.has_value(); });
}

Units amplifiers_on(const LineSystem& line, double km) {
  return std::max<Units>(0, static_cast<Units>(std::ceil(km / line.span_km)) - 1);
}

double pair_price(const LineSystem& line, double km) {
  return fibre_price(line, km) +
         line.amplifier_price.value_or(0) * static_cast<double>(amplifiers_on(line, km));
}

double fibre_price(const LineSystem& line, double km) {
  return line.price.value_or(0) + line.price_per_km.value_or(0) * km;
}

}  // namespace pcycle
