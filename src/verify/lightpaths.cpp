#include <fmt/format.h>

#include <map>

#include "base/text.hpp"
#include "model/design_adapter.hpp"
#include "network/channels.hpp"
#include "network/geography.hpp"
#include "network/loads.hpp"
#include "verify/fibres.hpp"
#include "verify/runs.hpp"

namespace pcycle {
namespace {

class LightpathCheck {
 public:
  explicit LightpathCheck(const Plan& plan)
      : plan_(plan), network_(plan.design.network), equipment_(plan.design.constraints.equipment.value()) {}

  Faults faults() {
    if (plan_.lightpaths.size() != network_.demands().size()) return {"lightpaths: each demand needs one"};
    double regenerators = 0;
    for (std::size_t i = 0; i < plan_.lightpaths.size(); ++i) {
      if (const Fault fault = working_fault(plan_.lightpaths[i], i)) {
        faults_.push_back(
            fmt::format("the lightpath of {} {}", name_of(network_, network_.demands()[i]), *fault));
      } else {
        regenerators += static_cast<double>(regenerators_of(plan_.lightpaths[i]));
      }
    }
    if (const Fault fault = bands_fault()) faults_.push_back("bands: " + *fault);
    if (faults_.empty()) check_restoration();
    if (!faults_.empty()) return std::move(faults_);
    fibres_.add_faults(faults_);
    const PlanSummary& summary = plan_.summary;
    check_summary_figure("regenerators", summary.regenerators, regenerators, faults_);
    check_summary_figure("transponders", summary.transponders, static_cast<double>(all_transponders(plan_)),
                         faults_);
    if (summary.transponders_bound < 0 || summary.transponders_bound > summary.transponders ||
        summary.kept < 0 || summary.kept > std::ssize(plan_.lightpaths) + std::ssize(plan_.bands))
      faults_.emplace_back("summary: transponders_bound or kept is out of range");
    return std::move(faults_);
  }

 private:
  /// For each link, the slots that a service may use on it.
  using Room = std::multimap<LinkId, SlotRange>;

  [[nodiscard]] bool is_on_grid(SlotRange slots) const {
    return slots.first >= 1 && slots.first <= slots.last && slots.last <= plan_.wavelengths;
  }

  void occupy(const std::vector<LinkId>& links, SlotRange slots) {
    for (const LinkId link : links) {
      for (int slot = slots.first; slot <= slots.last; ++slot) fibres_.use(link, slot);
    }
  }

  /// It must lead from end to end, in modes that will do.
  [[nodiscard]] Fault light_fault(const Lightpath& path) const {
    const Demand& demand = network_.demands()[path.demand];
    NodeId at = demand.source;
    for (const auto& [links, carriers, slots] : path.stretches) {
      for (const LinkId link : links) {
        if (index(link) >= km_.size() ||
            (network_.link(link).source != at && network_.link(link).target != at))
          return "is broken";
        at = other_end(network_.link(link), at);
      }
      if (links.empty() || !is_sound(equipment_, carriers) || !is_on_grid(slots))
        return "has a stretch without links, without a mode, or off the grid";
      const Mode& mode = mode_of(equipment_, carriers);
      if (is_beyond(sum_along(links, km_), mode.reach_km))
        return fmt::format("runs {:g} km in mode {}, which reaches {:g} km", sum_along(links, km_),
                           quote(mode.name), mode.reach_km);
      if (carriers.count < carriers_for(demand.service.gbps.value(), mode))
        return "has too few carriers for its rate";
      if (width_of(slots) < slots_of(equipment_, mode, carriers.count))
        return "has too few slots for its carriers";
    }
    return at == demand.target ? Fault() : "does not reach its end";
  }

  Fault working_fault(const Lightpath& path, std::size_t demand) {
    if (path.demand != demand || path.failure) return "is not at its place in the list";
    if (Fault fault = light_fault(path)) return fault;
    std::vector<LinkId> route;
    for (const Lightpath::Stretch& stretch : path.stretches) {
      route.insert(route.end(), stretch.links.begin(), stretch.links.end());
      occupy(stretch.links, stretch.slots);
    }
    return route == network_.demands()[demand].route_links ? Fault() : "is off its route";
  }

  Fault bands_fault() {
    std::size_t wanted = 0;
    for (const Cycle& cycle : plan_.design.cycles) wanted += cycle.band_ends.size();
    for (const auto& [cycle, first_copy, slots] : plan_.bands) {
      if (cycle >= plan_.design.cycles.size() || !is_on_grid(slots))
        return "one has no cycle, or is off the grid";
      const std::vector<Units>& ends = plan_.design.cycles[cycle].band_ends;
      const auto end = std::ranges::upper_bound(ends, first_copy);
      if (end == ends.end() || first_copy != (end == ends.begin() ? 0 : *std::prev(end)) ||
          *end - first_copy != width_of(slots))
        return fmt::format("one of cycle {} is not as the design has it", cycle + 1);
      first_slots_[{cycle, first_copy}] = slots.first;
      occupy(plan_.design.cycles[cycle].links, slots);
    }
    return first_slots_.size() == wanted && plan_.bands.size() == wanted ? Fault()
                                                                         : "each of the design's needs one";
  }

  /// By failure and demand: the slots of the backups that it then takes.
  [[nodiscard]] std::map<std::pair<std::size_t, std::size_t>, Room> backups() const {
    std::map<std::pair<std::size_t, std::size_t>, Room> rooms;
    const RunFinder runs(network_);
    const RerouteIndex reroutes(restoration_, network_.demands().size());
    for (const FailureId id : restoration_.failures.ids()) {
      const Failure& failure = restoration_.failures[id];
      std::vector<std::size_t> cut;
      runs.for_each_cut(failure, [&](std::size_t demand, auto /*runs*/) { cut.push_back(demand); });
      for (const auto [cycle, reroute] : reroutes.under(id, cut)) {
        const std::vector<LinkId> links = restoration_.structures[cycle].links_along(reroute->arc);
        if (!std::ranges::binary_search(cut, reroute->demand.value()) ||
            std::ranges::any_of(links, [&](LinkId link) { return failure.takes_down(link); }))
          continue;
        const auto [band, first_slot] = *std::prev(first_slots_.upper_bound({cycle, reroute->first_copy}));
        const auto first = static_cast<int>(first_slot + reroute->first_copy - band.second);
        for (const LinkId link : links)
          rooms[{index(id), reroute->demand.value()}].emplace(
              link, SlotRange{first, first + static_cast<int>(reroute->copies) - 1});
      }
    }
    return rooms;
  }

  [[nodiscard]] Fault restored_fault(const Lightpath& path, const Failure& failure, Room room) const {
    if (Fault fault = light_fault(path)) return fault;
    for (const Lightpath::Stretch& stretch : plan_.lightpaths[path.demand].stretches) {
      for (const LinkId link : stretch.links) {
        if (!failure.takes_down(link)) room.emplace(link, stretch.slots);
      }
    }
    // A path may pass a link twice, on its route and on an arc. The use that ends last has the least choice.
    std::multimap<int, std::pair<LinkId, SlotRange>, std::greater<>> uses;
    for (const Lightpath::Stretch& stretch : path.stretches) {
      for (const LinkId link : stretch.links)
        uses.emplace(stretch.slots.last, std::pair(link, stretch.slots));
    }
    for (const auto& [last, use] : uses) {
      const auto [link, slots] = use;
      auto best = room.end();
      for (auto [own, end] = room.equal_range(link); own != end; ++own) {
        if (own->second.first <= slots.first && last <= own->second.last &&
            (best == room.end() || own->second.first > best->second.first))
          best = own;
      }
      if (best == room.end())
        return fmt::format("uses slots on link {} that are not its own, or are cut",
                           quote(network_.link(link).id));
      room.erase(best);
    }
    return std::nullopt;
  }

  void check_restoration() {
    auto rooms = backups();
    const auto complain = [&](std::size_t failure, std::size_t demand, std::string_view cause) {
      faults_.push_back(fmt::format("when {}, the lightpath of {} {}",
                                    when_it_fails(network_, restoration_.failures[failure_at(failure)]),
                                    name_of(network_, network_.demands()[demand]), cause));
    };
    for (const Lightpath& path : plan_.restored) {
      auto room = rooms.extract({path.failure.value_or(restoration_.failures.size()), path.demand});
      if (!room) {
        faults_.push_back(fmt::format(
            "restored: demand {} is listed twice for a failure, or for one that does not switch it",
            path.demand + 1));
      } else if (const Fault fault = restored_fault(path, restoration_.failures[failure_at(room.key().first)],
                                                    std::move(room.mapped()))) {
        complain(room.key().first, path.demand, *fault);
      }
    }
    for (const auto& [key, room] : rooms) complain(key.first, key.second, "is missing");
  }

  const Plan& plan_;
  const Network& network_;
  const Equipment& equipment_;
  Restoration restoration_ = restoration_of(plan_.design);
  std::vector<double> km_ = all_lengths_km(network_);
  FibreCheck fibres_{plan_};
  /// Of each band, by its cycle and its first copy.
  std::map<std::pair<std::size_t, Units>, int> first_slots_;
  Faults faults_;
};

}  // namespace

Faults lightpath_faults(const Plan& plan) { return LightpathCheck(plan).faults(); }

}  // namespace pcycle
