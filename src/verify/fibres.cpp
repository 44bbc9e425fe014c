#include "verify/fibres.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "network/channels.hpp"
#include "network/geography.hpp"
#include "network/loads.hpp"

namespace pcycle {
namespace {

/// A figure in a damaged file must not overflow a sum.
constexpr Units most_of_anything = 1'000'000'000;

Fault settings_fault(const Plan& plan) {
  const Network& network = plan.design.network;
  const std::optional<Equipment>& equipment = plan.design.constraints.equipment;
  const bool has_lengths = all_lengths_km(network).size() == network.links().size();
  if (plan.fibres.size() != network.links().size() ||
      std::ranges::any_of(plan.fibres, [](Units pairs) { return pairs < 0 || pairs > most_of_anything; }))
    return "fibres: each link needs its number";
  const auto is_unsound = [&](const BillItem& item) {
    return item.quantity < 0 || item.quantity > most_of_anything ||
           item.node.has_value() == item.link.has_value() ||
           (item.kind == BillItem::Kind::pool && !item.node) ||
           (item.node ? index(*item.node) >= network.nodes().size()
                      : index(item.link.value()) >= network.links().size());
  };
  if (std::ranges::any_of(plan.deployed, is_unsound))
    return "deployed: each item needs a node or a link, and a quantity";
  if (equipment && !has_lengths) return "with equipment, every link needs a length";
  const bool is_flex = is_flexible(plan.design.constraints);
  if ((!is_flex && plan.lightpaths.size() + plan.restored.size() + plan.bands.size() > 0) ||
      (counts_slots(plan) && (!plan.channels.empty() || plan.reach_km || plan.spacing_ghz)) ||
      (is_flex && plan.opaque))
    return "its light is not of its grid's kind";
  if (equipment && !is_flex && !(plan.channel_gbps >= 1))
    return "with equipment, channel_gbps must be 1 or more";
  if (std::string why = plan.channel_gbps ? why_too_narrow(network, *plan.channel_gbps) : ""; !why.empty())
    return why;
  if (counts_slots(plan)) {
    if (!equipment || plan.wavelengths != slots_in_fibre(equipment->line))
      return "its fibres must have the slots of its equipment";
    return std::nullopt;
  }
  if (plan.wavelengths < 1 || plan.wavelengths > most_wavelengths)
    return fmt::format("wavelengths must be from 1 to {}", most_wavelengths);
  if (plan.reach_km && (!has_lengths || !(*plan.reach_km > 0)))
    return "reach_km must be above 0, and every link have a length";
  if (const auto spacing = plan.spacing_ghz;
      spacing && !(*spacing > 0 && std::fmod(*spacing, slot_ghz) == 0 &&
                   *spacing * plan.wavelengths <= line_of(plan.design.constraints).ghz))
    return "spacing_ghz must be a multiple of 12.5, at which the wavelengths fit into a fibre";
  const auto will_do = [&](const Mode& mode) {
    return mode.gbps >= plan.channel_gbps && plan.reach_km && mode.reach_km >= plan.reach_km &&
           mode.ghz + equipment.value().guard_ghz <= spacing_ghz(plan);
  };
  const auto has_mode = [&](const Transponder& type) { return std::ranges::any_of(type.modes, will_do); };
  if (equipment && std::ranges::none_of(equipment->transponders, has_mode))
    return "no mode carries a channel within the spacing and as far as the reach";
  return std::nullopt;
}

Faults opaque_faults(const Plan& plan, const std::vector<LitFibres>& lit) {
  const Network& network = plan.design.network;
  const Equipment& equipment = plan.design.constraints.equipment.value();
  const std::vector<double> km = all_lengths_km(network);
  std::vector<double> held(km.size());
  std::vector<Units> pairs(km.size());
  double regenerators = 0;
  for (const auto& [link, alike, all] : lit) {
    if (index(link) >= km.size() || alike < 1 || alike > most_of_anything)
      return {"opaque: each entry needs a link and its fibre pairs"};
    Units slots = 0;
    for (const Carriers& carriers : all) {
      if (!is_sound(equipment, carriers)) return {"opaque: each carrier needs a mode and a number"};
      const Mode& mode = mode_of(equipment, carriers);
      const auto count = static_cast<double>(alike * carriers.count);
      slots += carriers.count * slots_of(equipment, mode, 1);
      held[index(link)] += count * static_cast<double>(channels_in(mode, plan.channel_gbps.value()));
      regenerators += count * static_cast<double>(huts_on(mode, km[index(link)]));
    }
    if (slots > plan.wavelengths)
      return {fmt::format("on link {}, carriers take {} slots of a fibre's {}", quote(network.link(link).id),
                          slots, plan.wavelengths)};
    pairs[index(link)] += alike;
  }
  Faults faults;
  const std::vector<Units> working = working_units(network);
  const std::vector<Units> spare = spare_units(network, plan.design.cycles);
  for (std::size_t i = 0; i < km.size(); ++i) {
    const Link& link = network.links()[i];
    if (!link.plant.occupied.empty() || !link.plant.reserved.empty())
      faults.push_back(
          fmt::format("link {} has slots that are taken, which an opaque plan cannot heed", quote(link.id)));
    if (held[i] < static_cast<double>(working[i] + spare[i]))
      faults.push_back(fmt::format("link {} has {} channels, and its carriers hold {}", quote(link.id),
                                   working[i] + spare[i], held[i]));
    if (std::max(pairs[i], link.plant.fibres) > plan.fibres[i])
      faults.push_back(fmt::format("link {} has more fibre pairs than the {} that are listed", quote(link.id),
                                   plan.fibres[i]));
  }
  check_summary_figure("fibres", plan.summary.fibres,
                       std::accumulate(plan.fibres.begin(), plan.fibres.end(), 0.0), faults);
  check_summary_figure("regenerators", plan.summary.regenerators, regenerators, faults);
  if (plan.summary.fibres_bound > plan.summary.fibres)
    faults.emplace_back("summary: fibres_bound is above fibres");
  return faults;
}

}  // namespace

bool is_sound(const Equipment& equipment, const Carriers& carriers) {
  return carriers.transponder < equipment.transponders.size() &&
         carriers.mode < equipment.transponders[carriers.transponder].modes.size() && carriers.count >= 1 &&
         carriers.count <= static_cast<Units>(most_slots * slot_ghz);
}

void check_summary_figure(std::string_view name, Units stated, double actual, Faults& faults) {
  if (static_cast<double>(stated) != actual)
    faults.push_back(fmt::format("summary: {} is given as {}, but is {}", name, stated, actual));
}

void FibreCheck::add_faults(Faults& faults) const {
  const std::string_view noun = counts_slots(plan_) ? "slot" : "wavelength";
  double bound = 0;
  for (std::size_t link = 0; link < plan_.fibres.size(); ++link) {
    const Link& given = plan_.design.network.links()[link];
    const std::size_t first = link * plan_.wavelengths;
    std::pair<Units, int> busiest{0, 0};
    Units load = 0;
    for (int place = plan_.wavelengths; place-- > 0;) {
      const Units used = used_[first + place];
      load += used;
      if (used + taken_.occupied[first + place] >= busiest.first)
        busiest = {used + taken_.occupied[first + place], place};
      if (used > 0 && taken_.reserved[first + place])
        faults.push_back(
            fmt::format("on link {}, {} {} is used, but reserved", quote(given.id), noun, place + 1));
    }
    if (busiest.first > plan_.fibres[link]) {
      faults.push_back(fmt::format("on link {}, {} {} is used {}, but the fibre pairs are only {}",
                                   quote(given.id), noun, busiest.second + 1, counted(busiest.first, "time"),
                                   plan_.fibres[link]));
    }
    if (given.plant.fibres > plan_.fibres[link])
      faults.push_back(fmt::format("link {} has more fibre pairs than the {} that are listed",
                                   quote(given.id), plan_.fibres[link]));
    bound += static_cast<double>(least_fibres(plan_, taken_, link, load).value_or(0));
  }
  check_summary_figure("fibres", plan_.summary.fibres,
                       std::accumulate(plan_.fibres.begin(), plan_.fibres.end(), 0.0), faults);
  check_summary_figure("fibres_bound", plan_.summary.fibres_bound, bound, faults);
}

Faults lighting_faults(const Plan& plan) {
  if (const Fault fault = settings_fault(plan)) return {*fault};
  if (plan.opaque) return opaque_faults(plan, *plan.opaque);
  return is_flexible(plan.design.constraints) ? lightpath_faults(plan) : channel_faults(plan);
}

}  // namespace pcycle
