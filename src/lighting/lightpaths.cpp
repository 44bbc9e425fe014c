#include "lighting/lightpaths.hpp"

#include <map>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "lighting/modes.hpp"
#include "problem/deployment.hpp"

namespace pcycle {
namespace {

std::vector<LinkId> sorted(std::vector<LinkId> links) {
  sort_unique(links);
  return links;
}

/// The light of a kept plan, on today's links and equipment.
class KeptLight {
 public:
  KeptLight(const Plan* kept, const Design& design) : design_(design) {
    if (kept == nullptr) return;
    const Network& then = kept->design.network;
    const Deployment deployment(then, design.network);
    const auto is_there = [&](LinkId link) { return deployment.has(link); };
    for (Lightpath path : kept->lightpaths) {
      const Demand& demand = then.demands()[path.demand];
      if (!std::ranges::all_of(demand.route_links, is_there)) continue;
      for (auto& [links, carriers, slots] : path.stretches) {
        links = deployment.today(links);
        carriers = today(kept->design.constraints.equipment.value(), carriers);
      }
      paths_.emplace(
          ServiceKey(demand.service.id, demand.service.gbps, sorted(deployment.today(demand.route_links))),
          std::pair(deployment.today(demand.source), std::move(path.stretches)));
    }
    for (const Band& band : kept->bands) {
      bands_[{sorted(deployment.today(kept->design.cycles[band.cycle].links)), band.first_copy,
              width_of(band.slots)}] = band.slots;
    }
  }

  /// Those of a service with its id, rate and route. None if it is new.
  std::vector<Lightpath::Stretch> take(const Demand& demand) {
    auto found = paths_.extract({demand.service.id, demand.service.gbps, sorted(demand.route_links)});
    if (!found) return {};
    auto& [source, stretches] = found.mapped();
    if (source == demand.source) return std::move(stretches);
    std::ranges::reverse(stretches);
    for (Lightpath::Stretch& stretch : stretches) std::ranges::reverse(stretch.links);
    return std::move(stretches);
  }

  [[nodiscard]] std::optional<SlotRange> slots_of(const Band& band) const {
    const auto found =
        bands_.find({sorted(design_.cycles[band.cycle].links), band.first_copy, width_of(band.slots)});
    return found == bands_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  using ServiceKey = std::tuple<std::string, std::optional<double>, std::vector<LinkId>>;

  /// By their names.
  [[nodiscard]] Carriers today(const Equipment& then, const Carriers& carriers) const {
    const std::vector<Transponder>& types = design_.constraints.equipment.value().transponders;
    const std::string& name = then.transponders[carriers.transponder].name;
    const Mode& old = mode_of(then, carriers);
    if (const auto type = std::ranges::find(types, name, &Transponder::name); type != types.end()) {
      const auto mode = std::ranges::find(type->modes, old.name, &Mode::name);
      if (mode != type->modes.end() && mode->gbps >= old.gbps && mode->ghz <= old.ghz &&
          mode->reach_km >= old.reach_km)
        return {static_cast<std::size_t>(type - types.begin()),
                static_cast<std::size_t>(mode - type->modes.begin()), carriers.count};
    }
    fail(
        "the kept plan uses mode {} of {}, which today's equipment lacks, or has with less rate or reach or "
        "more width",
        quote(old.name), quote(name));
  }

  const Design& design_;
  std::multimap<ServiceKey, std::pair<NodeId, std::vector<Lightpath::Stretch>>> paths_;
  std::map<std::tuple<std::vector<LinkId>, Units, int>, SlotRange> bands_;
};

/// Fewer transponders may take more slots than the design counts, unless a capacity or reserved slots forbid
/// it.
Units widest_for(const Plan& plan, const Demand& demand) {
  const Network& network = plan.design.network;
  const auto is_tight = [&](LinkId link) {
    return network.link(link).capacity || !network.link(link).plant.reserved.empty();
  };
  return std::ranges::any_of(demand.route_links, is_tight) ? demand.units : plan.wavelengths;
}

}  // namespace

void light_flexibly(Plan& plan, const Lighting& lighting) {
  const Design& design = plan.design;
  const ModeChooser chooser(design);
  KeptLight kept(lighting.kept, design);
  std::vector<SlotRequest> placed;
  std::vector<SlotRequest> requests;
  std::vector<SlotRange*> answers;
  const auto enter = [&](const std::vector<LinkId>& links, SlotRange& slots, bool is_kept) {
    (is_kept ? placed : requests).push_back({links, width_of(slots), slots.first - 1});
    if (!is_kept) answers.push_back(&slots);
  };
  plan.lightpaths.resize(design.network.demands().size());
  for (std::size_t i = 0; i < plan.lightpaths.size(); ++i) {
    const Demand& demand = design.network.demands()[i];
    Lightpath& path = plan.lightpaths[i] = {i, kept.take(demand)};
    const bool is_kept = !path.stretches.empty();
    if (!is_kept)
      path.stretches = chooser.stretches(demand.source, demand.route_links, demand, widest_for(plan, demand),
                                         ModeChooser::by_count);
    for (Lightpath::Stretch& stretch : path.stretches) enter(stretch.links, stretch.slots, is_kept);
    plan.summary.kept += is_kept ? 1 : 0;
    plan.summary.regenerators += regenerators_of(path);
  }
  for (std::size_t cycle = 0; cycle < design.cycles.size(); ++cycle) {
    for (Units first = 0; const Units end : design.cycles[cycle].band_ends) {
      plan.bands.push_back({cycle, first, {1, static_cast<int>(end - first)}});
      first = end;
    }
  }
  for (Band& band : plan.bands) {
    const std::optional<SlotRange> old = kept.slots_of(band);
    enter(design.cycles[band.cycle].links, band.slots = old.value_or(band.slots), old.has_value());
    plan.summary.kept += old ? 1 : 0;
  }
  fit_into_fibres(plan, placed, requests, lighting);
  for (std::size_t i = 0; i < requests.size(); ++i)
    *answers[i] = {requests[i].first + 1, requests[i].first + requests[i].width};
}

}  // namespace pcycle
