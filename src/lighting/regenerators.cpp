#include "lighting/regenerators.hpp"

#include <map>
#include <memory>
#include <numeric>
#include <span>

#include "base/containers.hpp"
#include "lighting/line.hpp"
#include "network/geography.hpp"

namespace pcycle {
namespace {

/// The lines of a plan, and the regenerators of its channels.
class Placement {
 public:
  explicit Placement(const Plan& plan) : design_(plan.design), none_banned_(design_.network.nodes().size()) {
    const std::vector<double> km = all_lengths_km(design_.network);
    for (const Cycle& cycle : design_.cycles) {
      lines_.emplace_back(cycle.nodes, cycle.links, km, plan.reach_km);
      copies_.emplace_back(cycle.copies);
    }
    for (const Demand& demand : design_.network.demands())
      lines_.emplace_back(demand.route, demand.route_links, km, plan.reach_km);
    for (const Channel& channel : plan.channels) {
      if (channel.copy) copies_[channel.owner][*channel.copy] = lights_.size();
      const std::size_t line = channel.owner + (channel.copy ? 0 : design_.cycles.size());
      lights_.push_back(
          {line, channel.copy.value_or(0), lines_[line].sites_of(channel.regenerators), {}, {}});
      set_sites(lights_.back(), lights_.back().fixed);
    }
  }

  [[nodiscard]] Switching switching() const {
    return Switching(design_,
                     [this](std::size_t cycle, Arc arc, Units copy) { return is_lit(cycle, arc, copy); });
  }

  [[nodiscard]] bool is_lit(std::size_t cycle, Arc arc, Units copy) const {
    return static_cast<int>(arc.hops) <= lights_[copies_[cycle][copy]].lit_hops[arc.start];
  }

  [[nodiscard]] Units count() const {
    Units sum = 0;
    for (const Light& light : lights_) sum += size_of(light.sites);
    return sum;
  }

  /// Channels that have the same line, pieces and fixed sites, and so get the same sites.
  struct Batch {
    std::size_t line;
    std::vector<bool> pieces;
    Sites fixed;
    std::vector<std::size_t> lights;
    Sites sites;
  };

  /// Each with the fewest sites for the arcs that this switching uses.
  [[nodiscard]] std::vector<Batch> batches_for(const Switching& switching) const {
    std::vector<std::vector<int>> longest;  // for each cycle, by place and then by copy
    for (std::size_t cycle = 0; cycle < copies_.size(); ++cycle)
      longest.emplace_back(lines_[cycle].size() * copies_[cycle].size());
    switching.for_each_response([&](const Response& response) {
      for (const auto& [cycle, arc, rides] : response.arcs) {
        const auto by_copy = std::span(longest[cycle]).subspan(arc.start * copies_[cycle].size());
        for (const Ride& ride : rides) {
          for (int& hops : by_copy.subspan(ride.first_copy, ride.units))
            hops = std::max(hops, static_cast<int>(arc.hops));
        }
      }
    });
    std::vector<Batch> batches;
    std::map<std::tuple<std::size_t, std::vector<bool>, Sites>, std::size_t> places;
    for (std::size_t i = 0; i < lights_.size(); ++i) {
      const Light& light = lights_[i];
      const Line& line = lines_[light.line];
      std::vector<int> hops(line.size(), line.size());
      for (std::size_t place = 0; is_copy(light) && place < hops.size(); ++place)
        hops[place] = longest[light.line][place * copies_[light.line].size() + light.copy];
      const std::vector<bool> pieces = line.pieces_in(std::move(hops));
      const auto [place, fresh] = places.try_emplace({light.line, pieces, light.fixed}, batches.size());
      if (fresh)
        batches.push_back({light.line,
                           pieces,
                           light.fixed,
                           {},
                           line.fewest_sites(pieces, light.fixed, none_banned_).value()});
      batches[place->second].lights.push_back(i);
    }
    return batches;
  }

  [[nodiscard]] Units fewest(const std::vector<Batch>& batches, bool with_fixed) const {
    Units sum = 0;
    for (const Batch& batch : batches) {
      const Sites sites =
          with_fixed ? batch.sites : lines_[batch.line].fewest_sites(batch.pieces, {}, none_banned_).value();
      sum += Units{size_of(sites)} * size_of(batch.lights);
    }
    return sum;
  }

  /// Bans one node after another, the least passed first, wherever that takes no further regenerator.
  void gather(std::vector<Batch> batches, const Deadline& deadline) {
    std::vector<std::vector<Batch*>> through(none_banned_.size());
    std::vector<bool> is_deployed(none_banned_.size());
    for (Batch& batch : batches) {
      const auto& nodes = lines_[batch.line].nodes();
      for (const int place : batch.fixed) is_deployed[index(nodes[place])] = true;
      for (std::size_t place = 0; place < nodes.size() && !batch.sites.empty(); ++place)
        through[index(nodes[place])].push_back(&batch);
    }
    std::vector<std::size_t> order(through.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](auto a, auto b) { return through[a].size() < through[b].size(); });
    std::vector<bool> banned = none_banned_;
    for (const std::size_t node : order) {
      banned[node] = !is_deployed[node] && !deadline.passed();
      for (auto batch = through[node].begin(); banned[node] && batch != through[node].end(); ++batch) {
        auto& [line, pieces, fixed, lights, sites] = **batch;
        const auto is_here = [&, &nodes = lines_[line].nodes()](int place) {
          return index(nodes[place]) == node;
        };
        if (std::none_of(sites.begin(), sites.end(), is_here)) continue;
        auto others = lines_[line].fewest_sites(pieces, fixed, banned);
        banned[node] = others && others->size() == sites.size();
        if (banned[node]) sites = std::move(*others);
      }
    }
    for (const Batch& batch : batches) {
      for (const std::size_t light : batch.lights) set_sites(lights_[light], batch.sites);
    }
  }

  /// Takes regenerators off each copy whose longest arcs other copies can stand in for.
  void thin_out(const Switching& switching, const Deadline& deadline) {
    std::vector<Units> idle;  // for each pool, the lit copies beyond its units
    std::vector<std::vector<std::pair<const Reroute*, std::size_t>>> reroutes(copies_.size());
    switching.for_each_response([&](const Response& response) {
      for (const Response::Pool& pool : response.pools) {
        idle.push_back(-pool.units);
        for (const auto [cycle, reroute] : pool.reroutes) {
          reroutes[cycle].emplace_back(reroute, idle.size() - 1);
          for (Units i = 0; i < reroute->copies; ++i)
            idle.back() += is_lit(cycle, reroute->arc, reroute->first_copy + i) ? 1 : 0;
        }
      }
    });
    for (std::size_t cycle = copies_.size(); cycle-- > 0;) {
      std::stable_sort(reroutes[cycle].begin(), reroutes[cycle].end(),
                       [](const auto& a, const auto& b) { return a.first->arc.hops > b.first->arc.hops; });
      for (Units copy = size_of(copies_[cycle]); copy-- > 0 && !deadline.passed();) {
        const auto for_each_lit = [&](const auto& visit) {
          for (const auto& [reroute, pool] : reroutes[cycle]) {
            if (copy >= reroute->first_copy && copy < reroute->first_copy + reroute->copies &&
                is_lit(cycle, reroute->arc, copy))
              visit(reroute->arc, idle[pool]);
          }
        };
        std::vector<int> longest(lines_[cycle].size());
        for_each_lit([&](Arc arc, Units& left) {
          if (--left < 0) longest[arc.start] = std::max(longest[arc.start], static_cast<int>(arc.hops));
        });
        Light& light = lights_[copies_[cycle][copy]];
        const Sites sites =
            lines_[cycle].fewest_sites(lines_[cycle].pieces_in(longest), light.fixed, none_banned_).value();
        if (sites.size() < light.sites.size()) set_sites(light, sites);
        for_each_lit([](Arc /*arc*/, Units& left) { ++left; });
      }
    }
  }

  void write_to(std::vector<Channel>& channels) const {
    for (std::size_t i = 0; i < channels.size(); ++i) {
      channels[i].regenerators.clear();
      for (const int place : lights_[i].sites)
        channels[i].regenerators.push_back(lines_[lights_[i].line].nodes()[place]);
    }
  }

 private:
  struct Light {
    std::size_t line;
    Units copy;
    Sites fixed;
    Sites sites;
    std::vector<int> lit_hops;  ///< a copy's
  };

  [[nodiscard]] bool is_copy(const Light& light) const { return light.line < copies_.size(); }
  void set_sites(Light& light, const Sites& sites) {
    light.sites = sites;
    if (is_copy(light)) light.lit_hops = lines_[light.line].lit_hops(sites);
  }

  const Design& design_;
  std::vector<bool> none_banned_;
  std::vector<Line> lines_;                       ///< the cycles, then the routes
  std::vector<Light> lights_;                     ///< of each channel
  std::vector<std::vector<std::size_t>> copies_;  ///< for each cycle, its channels
};

}  // namespace

/// New sites may bring other arcs within reach, and the switching that takes those may need fewer again.
Regeneration place_regenerators(Plan& plan, const Deadline& limit) {
  if (!plan.reach_km) return {};
  const double start = limit.elapsed();
  Placement placement(plan);
  const Switching shortest_arcs(plan.design);
  auto batches = placement.batches_for(shortest_arcs);
  // Thinning and any change each go through the failures again, which takes about three times as long as this
  // first one did.
  const Deadline deadline = limit.earlier_by(3 * (limit.elapsed() - start));
  placement.gather(batches, limit);
  if (!deadline.passed()) {
    placement.thin_out(shortest_arcs, deadline);
    for (bool is_gathered = false;; is_gathered = true) {
      batches = placement.batches_for(placement.switching());
      if (deadline.passed() || (is_gathered && placement.fewest(batches, true) == placement.count())) break;
      placement.gather(batches, deadline);
    }
  }
  placement.write_to(plan.channels);
  return {placement.fewest(batches, false), deadline.passed()};
}

Switching switching_of(const Plan& plan) {
  if (!plan.reach_km) return Switching(plan.design);
  return Switching(plan.design,
                   [placement = std::make_shared<Placement>(plan)](std::size_t cycle, Arc arc, Units copy) {
                     return placement->is_lit(cycle, arc, copy);
                   });
}

}  // namespace pcycle
