#include "lighting/settings.hpp"

#include <array>
#include <cmath>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "lighting/priced_bill.hpp"
#include "network/channels.hpp"
#include "network/geography.hpp"
#include "network/grid.hpp"

namespace pcycle {
namespace {

constexpr int usual_wavelengths = 96;

/// What the densest transponders of each rate need: 200 Gbit/s fit into 37.5 GHz, 400 into 75, and 800 into
/// 100.
double narrowest_ghz(double gbps) {
  constexpr std::array<std::pair<double, double>, 5> steps{
      {{25, 12.5}, {50, 25}, {200, 37.5}, {300, 50}, {600, 75}}};
  for (const auto& [most, ghz] : steps) {
    if (gbps <= most) return ghz;
  }
  return gbps / 8;
}

std::string_view kind_of(const Plan& plan) {
  return plan.opaque                            ? "opaque"
         : is_flexible(plan.design.constraints) ? "on a flexible grid"
                                                : "on a fixed grid";
}

void refuse_options_of_channels(const Plan& plan, const AssignOptions& options) {
  for (const auto& [is_given, what] : {std::pair(options.wavelengths.has_value(), "a number of wavelengths"),
                                       {options.spacing_ghz.has_value(), "a spacing"},
                                       {options.reach_km.has_value(), "a reach"}}) {
    if (is_given)
      fail(
          "{} does not apply to a plan that is {}: its equipment gives the spectrum, the widths and the "
          "reaches",
          what, kind_of(plan));
  }
  if (options.channel_gbps && !plan.opaque)
    fail("a channel rate does not apply on a flexible grid, where each service has its own");
}

/// The fewest slots in which the equipment carries a channel.
double least_spacing(const Equipment& equipment, double gbps) {
  std::optional<Units> least;
  for (const Transponder& type : equipment.transponders) {
    for (const Mode& mode : type.modes) {
      if (mode.gbps >= gbps) least = std::min(slots_of(equipment, mode, 1), least.value_or(most_slots));
    }
  }
  if (!least)
    fail("no mode carries a channel of {:g} Gbit/s on one carrier; add one, or design on a flexible grid",
         gbps);
  return static_cast<double>(*least) * slot_ghz;
}

void set_spacing(Plan& plan, std::optional<int> wavelengths) {
  const std::optional<Equipment>& equipment = plan.design.constraints.equipment;
  const LineSystem line = line_of(plan.design.constraints);
  const double gbps = plan.channel_gbps.value();
  const double least = equipment ? least_spacing(*equipment, gbps) : narrowest_ghz(gbps);
  constexpr double usual_spacing = 50;
  const double spacing = plan.spacing_ghz.value_or(std::max(least, usual_spacing));
  plan.spacing_ghz = spacing;
  if (!(spacing >= slot_ghz && spacing <= line.ghz) || std::fmod(spacing, slot_ghz) != 0)
    fail("the spacing is {} GHz; it must be a multiple of 12.5, up to the fibre's {}", spacing, line.ghz);
  if (spacing < least)
    fail("a grid of {:g} GHz is too narrow for channels of {:g} Gbit/s, which need {:g} GHz{}", spacing, gbps,
         least, equipment ? " in this equipment" : "; widen it, or give equipment with a narrower mode");
  int room = std::min(static_cast<int>(line.ghz / spacing), most_wavelengths);
  // The grid may start a little above the line's edge. Without equipment, the usual grids of the C band
  // stand.
  const double top_ghz = 1e3 * line.start_thz + line.ghz;
  if (equipment && 1e3 * frequency_thz(plan, room) + least / 2 > top_ghz + 1e-3) --room;
  plan.wavelengths = wavelengths.value_or(room);
  if (plan.wavelengths > room)
    fail("a fibre of {:g} GHz holds {} wavelengths of {:g} GHz, and not {}", line.ghz, room, spacing,
         plan.wavelengths);
}

void set_fixed_grid(Plan& plan, const AssignOptions& options) {
  const Plan none;
  const Plan& kept = options.keep != nullptr ? *options.keep : none;
  const std::optional<int> wavelengths =
      options.wavelengths || &kept == &none ? options.wavelengths : kept.wavelengths;
  const bool is_equipped = plan.design.constraints.equipment.has_value();
  plan.wavelengths = wavelengths.value_or(usual_wavelengths);
  plan.reach_km = options.reach_km ? options.reach_km : kept.reach_km;
  plan.spacing_ghz = options.spacing_ghz ? options.spacing_ghz : kept.spacing_ghz;
  if (!plan.spacing_ghz && is_equipped && &kept != &none) plan.spacing_ghz = spacing_ghz(kept);
  if (plan.spacing_ghz || is_equipped) {
    set_spacing(plan, wavelengths);
  } else if (options.channel_gbps) {
    fail("a channel rate matters only with a spacing or with equipment");
  } else {
    plan.channel_gbps.reset();
  }
  if (plan.wavelengths < 1 || plan.wavelengths > most_wavelengths)
    fail("the number of wavelengths is {}; it must be from 1 to {}", plan.wavelengths, most_wavelengths);
  if (!is_equipped) return;
  double reach = 0;
  for (const auto& [type, mode] : channel_modes(plan)) reach = std::max(reach, mode.reach_km);
  if (plan.reach_km > reach)
    fail("the reach is {:g} km, and the modes that fit this grid reach only {:g} km",
         plan.reach_km.value_or(0), reach);
  plan.reach_km = plan.reach_km.value_or(reach);
}

void check_against_kept(const Plan& plan, const Plan& kept) {
  if (kind_of(plan) != kind_of(kept))
    fail("the kept plan is {}, and this one would be {}", kind_of(kept), kind_of(plan));
  if (kept.wavelengths != plan.wavelengths)
    fail("the kept plan's fibres have {} {}, so new ones must have as many", kept.wavelengths,
         counts_slots(plan) ? "slots" : "wavelengths");
  const auto lowest = [](const Plan& each) {
    return counts_slots(each) ? std::pair(line_of(each.design.constraints).start_thz, slot_ghz)
                              : std::pair(frequency_thz(each, 1), spacing_ghz(each));
  };
  if (lowest(plan) != lowest(kept))
    fail("the kept plan's grid starts at {} THz with steps of {} GHz, so this one's must too",
         lowest(kept).first, lowest(kept).second);
}

}  // namespace

Plan unlit_plan(const Design& design, const AssignOptions& options) {
  const Plan* const kept = options.keep;
  Plan plan{design};
  std::optional<Equipment>& equipment = plan.design.constraints.equipment;
  if (options.equipment)
    at_place([] { return "the equipment"; }, [&] { check_equipment(equipment.emplace(*options.equipment)); });
  if (!equipment && kept != nullptr) equipment = kept->design.constraints.equipment;
  for (const Link& link : design.network.links()) {
    if (equipment && !length_km(design.network, link))
      fail(
          "link {} has no length, which equipment needs; give it length_km or its nodes lon and lat, and "
          "design again",
          quote(link.id));
  }
  if (options.opaque || (kept != nullptr && kept->opaque)) plan.opaque.emplace();
  if (plan.opaque && !equipment) fail("an opaque plan needs equipment; give --equipment FILE");
  if (plan.opaque && is_flexible(design.constraints))
    fail("an opaque plan switches channels, so it needs a design on a fixed grid");
  if (!is_flexible(design.constraints)) {
    plan.channel_gbps = options.channel_gbps || kept == nullptr ? options.channel_gbps : kept->channel_gbps;
    const double gbps = plan.channel_gbps.value_or(channel_gbps_of(design.network, design.constraints));
    plan.channel_gbps = gbps;
    if (!(gbps >= 1 && gbps <= 1e6)) fail("the channel rate is {} Gbit/s; it must be from 1 to 1e6", gbps);
    if (const std::string why = why_too_narrow(design.network, gbps);
        !why.empty() && (equipment || options.spacing_ghz))
      fail("{}", why);
  }
  if (counts_slots(plan)) {
    refuse_options_of_channels(plan, options);
    plan.wavelengths = slots_in_fibre(line_of(plan.design.constraints));
  } else {
    set_fixed_grid(plan, options);
  }
  plan.fibres.resize(design.network.links().size());
  if (kept != nullptr) check_against_kept(plan, *kept);
  return plan;
}

}  // namespace pcycle
