// A switched service needs transponders where it leaves its route, where it returns, and along an arc that is
// too long. One failure happens at a time, so a node's pool is the most that any needs there.

#include <cmath>
#include <map>
#include <numeric>

#include "base/containers.hpp"
#include "lighting/lightpaths.hpp"
#include "lighting/modes.hpp"
#include "restoration/switching.hpp"

namespace pcycle {
namespace {

using Stretches = std::vector<Lightpath::Stretch>;
/// By node and then type.
using Counts = std::vector<Units>;

/// A service on an arc.
struct Diversion {
  Span span;
  /// From the end that is nearer the source.
  std::vector<LinkId> links;
  SlotRange slots;
};

/// What one failure switches.
struct Emergency {
  FailureId failure;
  /// By demand, in the order of its route.
  std::map<std::size_t, std::vector<Diversion>> services;
  std::vector<Lightpath> paths{};
  Counts needed{};
};

/// The parts of a working lightpath between two places of its route.
void add_remains(const Lightpath& working, std::size_t from, std::size_t to, Stretches& stretches) {
  for (std::size_t place = 0; const auto& [links, carriers, slots] : working.stretches) {
    Lightpath::Stretch part{{}, carriers, slots};
    for (const LinkId link : links) {
      if (place >= from && place < to) part.links.push_back(link);
      ++place;
    }
    if (!part.links.empty()) stretches.push_back(std::move(part));
  }
}

class PoolPlanner {
 public:
  explicit PoolPlanner(const Plan& plan)
      : plan_(plan),
        network_(plan.design.network),
        types_(plan.design.constraints.equipment.value().transponders.size()) {
    std::map<std::pair<std::size_t, Units>, const Band*> bands;
    for (const Band& band : plan.bands) bands[{band.cycle, band.first_copy}] = &band;
    const Switching switching(plan.design);
    switching.for_each_response([&](const Response& response) {
      if (response.arcs.empty()) return;
      Emergency& emergency = emergencies_.emplace_back(Emergency{response.failure, {}});
      for (const LoadedArc& loaded : response.arcs) {
        const Structure& cycle = switching.structure_of(loaded);
        for (const Ride& ride : loaded.rides) {
          const Band& band = *std::prev(bands.upper_bound({loaded.structure, ride.first_copy}))->second;
          const auto first = static_cast<int>(band.slots.first + ride.first_copy - band.first_copy);
          Diversion made{switching.span_of(loaded, ride.demand),
                         cycle.links_along(loaded.arc),
                         {first, first + static_cast<int>(ride.units) - 1}};
          if (network_.demands()[ride.demand].route[made.span.first] != cycle.first_of(loaded.arc))
            std::ranges::reverse(made.links);
          auto& own = emergency.services[ride.demand];
          own.insert(std::ranges::upper_bound(own, made.span, {}, &Diversion::span), std::move(made));
        }
      }
    });
    std::ranges::stable_sort(emergencies_, std::greater(),
                             [](const Emergency& each) { return each.services.size(); });
  }

  /// Plans each service anew under each failure, and returns the pools' sum. A pool is a maximum over the
  /// failures, which hides every gain but the last. So it is steered by their norm of this `power` instead.
  Units improve(double power) {
    const auto plus = [&](std::vector<double> sums, const Counts& counts) {
      for (std::size_t i = 0; i < counts.size(); ++i) sums[i] += std::pow(counts[i], power);
      return sums;
    };
    std::vector<std::vector<double>> later(emergencies_.size() + 1, std::vector<double>(at_hand_.size()));
    for (std::size_t i = emergencies_.size(); i-- > 0;) later[i] = plus(later[i + 1], emergencies_[i].needed);
    std::vector<double> earlier = plus(later.back(), at_hand_);
    Counts pools = at_hand_;
    for (std::size_t i = 0; i < emergencies_.size(); ++i) {
      std::ranges::transform(earlier, later[i + 1], later[i + 1].begin(), std::plus());
      replan(emergencies_[i], later[i + 1], power);
      earlier = plus(std::move(earlier), emergencies_[i].needed);
      pools = greater(pools, emergencies_[i].needed);
    }
    return sum_of(pools);
  }

  /// The pools need what any one failure needs in all, and at each node what the worst failure for it needs.
  /// Types are not told apart.
  [[nodiscard]] Units bound() const {
    Counts at_nodes(network_.nodes().size());
    Units in_all = 0;
    for (const Emergency& emergency : emergencies_) {
      Counts here(at_nodes.size());
      Units sum = 0;
      for (const auto& [demand, diversions] : emergency.services) {
        Counts own(at_nodes.size());
        for (const auto& [place, count] : transponders_of(network_, plan_.lightpaths[demand]))
          own[index(place.first)] += count;
        const auto lacking = [&, demand = demand, &diversions = diversions](const ModeChooser::Toll& toll) {
          double lack = 0;
          for (const auto& [place, count] : transponders_of(network_, path_for(demand, diversions, toll)))
            lack += toll(place.first, {0, 0, count});
          for (std::size_t node = 0; node < own.size(); ++node)
            lack -= toll(node_at(node), {0, 0, own[node]});
          return std::max<Units>(0, std::llround(lack));
        };
        sum += lacking(ModeChooser::by_count);
        std::vector<NodeId> nodes;
        for (const Diversion& each : diversions) {
          nodes.push_back(network_.demands()[demand].route[each.span.first]);
          for (const LinkId link : each.links) nodes.push_back(other_end(network_.link(link), nodes.back()));
        }
        sort_unique(nodes);
        for (const NodeId node : nodes) {
          here[index(node)] += lacking([&](NodeId at, const Carriers& carriers) {
            return at == node ? ModeChooser::by_count(at, carriers) : 0;
          });
        }
      }
      at_nodes = greater(at_nodes, here);
      in_all = std::max(in_all, sum);
    }
    return std::max(in_all, sum_of(at_nodes));
  }

  /// Transponders that are deployed already.
  void have(NodeId node, std::size_t type, Units count) { at_hand_[cell(node, type)] += count; }

  [[nodiscard]] std::vector<Lightpath> paths() const {
    std::vector<Lightpath> all;
    for (const Emergency& emergency : emergencies_)
      all.insert(all.end(), emergency.paths.begin(), emergency.paths.end());
    std::ranges::stable_sort(all, {}, &Lightpath::failure);
    return all;
  }

 private:
  [[nodiscard]] std::size_t cell(NodeId node, std::size_t type) const { return index(node) * types_ + type; }
  static Units sum_of(const Counts& counts) {
    return std::accumulate(counts.begin(), counts.end(), Units{0});
  }
  /// `other` may be empty.
  static Counts greater(Counts counts, const Counts& other) {
    for (std::size_t i = 0; i < other.size(); ++i) counts[i] = std::max(counts[i], other[i]);
    return counts;
  }

  [[nodiscard]] Lightpath path_for(std::size_t number, const std::vector<Diversion>& diversions,
                                   const ModeChooser::Toll& toll) const {
    const Demand& demand = network_.demands()[number];
    Lightpath path{number};
    std::size_t at = 0;
    for (const auto& [span, links, slots] : diversions) {
      add_remains(plan_.lightpaths[number], at, span.first, path.stretches);
      for (Lightpath::Stretch& stretch :
           chooser_.stretches(demand.route[span.first], links, demand, width_of(slots), toll)) {
        stretch.slots = {slots.first, slots.first + width_of(stretch.slots) - 1};
        path.stretches.push_back(std::move(stretch));
      }
      at = span.second;
    }
    add_remains(plan_.lightpaths[number], at, demand.route_links.size(), path.stretches);
    return path;
  }

  /// `others` has each pool's sum of powers over the other failures.
  void replan(Emergency& emergency, const std::vector<double>& others, double power) const {
    Counts& needed = emergency.needed;
    needed.resize(others.size());
    emergency.paths.resize(emergency.services.size());
    const auto norm = [&](std::size_t place, Units count) {
      return std::pow(others[place] + std::pow(count, power), 1 / power);
    };
    for (auto path = emergency.paths.begin(); const auto& [demand, diversions] : emergency.services) {
      TransponderCounts own = transponders_of(network_, plan_.lightpaths[demand]);
      const auto count_in = [&](Units times) {
        for (const auto& [place, count] : transponders_of(network_, *path))
          needed[cell(place.first, place.second)] += times * std::max<Units>(0, count - own[place]);
      };
      count_in(-1);
      TransponderCounts idle = idle_of(demand, diversions);
      std::map<std::pair<NodeId, Carriers>, double> tolls;
      *path = path_for(demand, diversions, [&](NodeId node, const Carriers& carriers) {
        const auto [known, fresh] = tolls.try_emplace({node, carriers});
        if (!fresh) return known->second;
        const std::size_t place = cell(node, carriers.transponder);
        const Units lacking = std::max<Units>(0, carriers.count - idle[{node, carriers.transponder}]);
        return known->second = norm(place, needed[place] + lacking) - norm(place, needed[place]);
      });
      path->failure = index(emergency.failure);
      count_in(1);
      ++path;
    }
  }

  /// A service's own transponders at the nodes where these arcs take over from its route.
  [[nodiscard]] TransponderCounts idle_of(std::size_t number,
                                          const std::vector<Diversion>& diversions) const {
    TransponderCounts idle;
    const std::vector<NodeId>& route = network_.demands()[number].route;
    for (std::size_t first = 0; const auto& [links, carriers, slots] : plan_.lightpaths[number].stretches) {
      const std::size_t last = first + links.size();
      for (const Diversion& each : diversions) {
        if (each.span.first <= first && first < each.span.second)
          idle[{route[first], carriers.transponder}] += carriers.count;
        if (each.span.first < last && last <= each.span.second)
          idle[{route[last], carriers.transponder}] += carriers.count;
      }
      first = last;
    }
    return idle;
  }

  const Plan& plan_;
  const Network& network_;
  std::size_t types_;
  ModeChooser chooser_{plan_.design};
  Counts at_hand_ = Counts(network_.nodes().size() * types_);
  std::vector<Emergency> emergencies_;
};

}  // namespace

void restore_flexibly(Plan& plan, const Deadline& deadline) {
  PoolPlanner planner(plan);
  const std::vector<Transponder>& types = plan.design.constraints.equipment.value().transponders;
  for (const BillItem& item : plan.deployed) {
    const auto type = std::ranges::find(types, item.type, &Transponder::name);
    if (item.kind == BillItem::Kind::pool && type != types.end())
      planner.have(item.node.value(), type - types.begin(), item.quantity);
  }
  plan.summary.transponders_bound = all_transponders(plan) + planner.bound();
  std::optional<Units> fewest;
  for (const double power : {2, 3, 4, 6, 8, 12, 16, 24, 32, 32}) {
    if (fewest && deadline.passed()) break;
    const Units pools = planner.improve(power);
    if (fewest && pools >= *fewest) continue;
    fewest = pools;
    plan.restored = planner.paths();
  }
  plan.summary.transponders = all_transponders(plan);
}

}  // namespace pcycle
