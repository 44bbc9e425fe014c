#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "network/ids.hpp"
#include "restoration/outage.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

/// With 100 km for each unit of a link's cost.
Design measured_design(const Network& network, Protection rule = Protection::node) {
  std::vector<Link> links = network.links();
  for (Link& link : links) link.length_km = 100 * link.cost.value_or(1);
  return solve({"", network.nodes(), links, network.demands()},
               {.protect = rule, .cost = Cost::file, .gap = 0.1});
}

Design random_design(int seed, Protection rule) {
  Random random(seed);
  return measured_design(random_network(random, 8, 13, 14, 6), rule);
}

using Hold = std::tuple<std::size_t, Units, LinkId>;  // cycle, copy, link

/// Walks every unit that a failure cuts along its restoration path.
void walk(const Switching& switching, FailureId id) {
  const Network& network = switching.network();
  const Response response = switching.under(id);
  const std::optional<NodeId> failed = switching.failures()[id].node;
  const auto is_down = [&](LinkId link) { return switching.failures()[id].takes_down(link); };
  std::set<Hold> taken;
  std::set<std::pair<std::size_t, Units>> units;
  for (const LoadedArc& arc : response.arcs) {
    const auto nodes = switching.structure_of(arc).nodes_along(arc.arc);
    const auto links = switching.structure_of(arc).links_along(arc.arc);
    for (const Ride& ride : arc.rides) {
      const Demand& demand = network.demands()[ride.demand];
      const auto first = std::find_if(demand.route_links.begin(), demand.route_links.end(), is_down) -
                         demand.route_links.begin();
      EXPECT_EQ(pair_key(nodes.front(), nodes.back()),
                pair_key(demand.route.at(first), demand.route.at(first + (failed ? 2 : 1))));
      EXPECT_LE(ride.first_copy + ride.units, switching.structure_of(arc).copies);
      for (Units i = 0; i < ride.units; ++i) {
        EXPECT_TRUE(units.emplace(ride.demand, ride.first_unit + i).second);
        for (const LinkId link : links)
          EXPECT_TRUE(!is_down(link) && taken.emplace(arc.structure, ride.first_copy + i, link).second);
      }
    }
  }
  Units cut = 0;
  for (const Demand& demand : network.demands()) {
    const bool hit = std::any_of(demand.route_links.begin(), demand.route_links.end(), is_down);
    if (hit && failed != demand.source && failed != demand.target) cut += demand.units;
  }
  for (const Ride& ride : response.lost) cut -= ride.units;
  EXPECT_EQ(std::ssize(units), cut);
}

TEST(Switching, EveryCutUnitHasAPathAndNoChannelIsUsedTwice) {
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const Design design = random_design(seed, seed % 2 == 0 ? Protection::node : Protection::node_single);
    const Switching switching(design);
    Units lost = 0;
    for (const FailureId id : switching.failures().ids()) {
      walk(switching, id);
      for (const Ride& ride : switching.under(id).lost) lost += ride.units;
    }
    for (const Unprotected& item : design.unprotected) lost -= item.units;
    EXPECT_EQ(lost, 0);
  }
}

/// Each demand's lost units, found channel by channel.
std::vector<Units> lost_by_hand(const Design& design, const Switching& switching,
                                const std::vector<LinkId>& failed) {
  std::set<Hold> held;
  std::set<std::pair<std::size_t, Units>> lost;
  for (const LinkId link : failed) {
    const Response response = switching.under(Failures::of(link));
    for (const LoadedArc& arc : response.arcs) {
      const auto path = switching.structure_of(arc).links_along(arc.arc);
      for (const Ride& ride : arc.rides) {
        for (Units i = 0; i < ride.units; ++i) {
          const auto barred = [&](LinkId hop) {
            return std::count(failed.begin(), failed.end(), hop) > 0 ||
                   held.contains({arc.structure, ride.first_copy + i, hop});
          };
          if (std::any_of(path.begin(), path.end(), barred)) {
            lost.emplace(ride.demand, ride.first_unit + i);
          } else {
            for (const LinkId hop : path) held.emplace(arc.structure, ride.first_copy + i, hop);
          }
        }
      }
    }
    for (const Ride& ride : response.lost) {
      for (Units i = 0; i < ride.units; ++i) lost.emplace(ride.demand, ride.first_unit + i);
    }
  }
  std::vector<Units> units(design.network.demands().size());
  for (const auto& unit : lost) ++units[unit.first];
  return units;
}

TEST(Outage, LossesAreThoseFoundChannelByChannel) {
  for (int seed = 0; seed < 20; ++seed) {
    const Design design = random_design(seed, Protection::link);
    const Switching switching(design);
    Random random(seed);
    for (int trial = 0; trial < 40; ++trial) {
      std::vector<LinkId> failed;
      for (int i = 0; i < 2 + trial % 3; ++i) {
        const LinkId link = link_at(random.below(13));
        if (std::count(failed.begin(), failed.end(), link) == 0) failed.push_back(link);
      }
      std::vector<Units> lost(design.network.demands().size());
      for (const auto& loss : Outage(switching).losses(failed)) lost[loss.demand] += loss.end - loss.first;
      EXPECT_EQ(lost, lost_by_hand(design, switching, failed)) << "seed " << seed;
    }
  }
}

TEST(Analysis, ATriangleWorkedOutOnPaper) {
  // A unit from A to B, over 100 km, goes round by C, over 200 + 300 km.
  const Design design = measured_design(sketch("AB:1 BC:2 CA:3", "AB:4"));
  const Analysis analysis =
      analyze(design, {.cut_rate = 10,
                       .repair_hours = 8.766,
                       .groups = {{"duct", {LinkId{0}, LinkId{2}}}, {"spare", {LinkId{1}, LinkId{2}}}}});
  const Analysis::Outlook& outlook = analysis.demands.at(0);
  EXPECT_EQ(outlook.restored_hops, 2U);
  EXPECT_EQ(outlook.restored_km, 500);
  EXPECT_DOUBLE_EQ(outlook.added_delay_ms.value_or(0), 400 * 0.0049);
  // The links are down for 1, 2 and 3 hours in 1000 that they are up. It is lost with the first and another.
  EXPECT_NEAR(1 - outlook.availability.value_or(0), 1 / 1001.0 * (2 / 1002.0 + 3 / 1003.0), 1e-15);
  EXPECT_DOUBLE_EQ(analysis.mean_survival, 1 / 3.0);
  EXPECT_EQ(analysis.pairs.front().lost, 4);
  EXPECT_EQ(analysis.groups.at(0).lost, 4);
  EXPECT_EQ(analysis.groups.at(1).lost, 0);
}

TEST(Analysis, AvailabilityAgreesWithASimulationOfCutsAndRepairs) {
  const Design design = random_design(3, Protection::node);
  const Switching switching(design);
  const AnalysisOptions options{.cut_rate = 8, .repair_hours = 12};
  Random random(1);
  const auto wait = [&](double mean) { return -mean * std::log(1 - random.unit()); };
  const auto mean_hours_up = [&](LinkId link) {
    return 8766 / (options.cut_rate * switching.link_km()[index(link)] / 1000);
  };
  std::multimap<double, LinkId> events;
  for (std::size_t i = 0; i < design.network.links().size(); ++i)
    events.emplace(wait(mean_hours_up(link_at(i))), link_at(i));
  std::vector<LinkId> down;
  std::map<std::vector<LinkId>, double> hours_in;
  double now = 0;
  for (int step = 0; step < 400'000; ++step) {
    const auto [time, link] = *events.begin();
    events.erase(events.begin());
    hours_in[down] += time - std::exchange(now, time);
    const bool repaired = std::erase(down, link) > 0;
    if (!repaired) down.push_back(link);
    events.emplace(now + wait(repaired ? mean_hours_up(link) : options.repair_hours), link);
  }
  std::vector<double> simulated(design.network.demands().size());
  for (const auto& [failed, hours] : hours_in) {
    const auto lost = lost_by_hand(design, switching, failed);
    for (std::size_t i = 0; i < lost.size(); ++i)
      simulated[i] +=
          hours / now * static_cast<double>(lost[i]) / static_cast<double>(design.network.demands()[i].units);
  }
  const Analysis analysis = analyze(design, options);
  for (std::size_t i = 0; i < simulated.size(); ++i) {
    EXPECT_NEAR((1 - analysis.demands[i].availability.value_or(0)) / simulated[i], 1, 0.2) << "demand " << i;
  }
}

TEST(Analysis, WithoutLengthsThereIsNoAvailability) {
  const Analysis analysis = analyze(solve(sketch("AB BC CA", "AB:1")));
  EXPECT_FALSE(analysis.demands.at(0).availability);
  EXPECT_EQ(analysis.demands.at(0).restored_hops, 2U);
}

}  // namespace
}  // namespace pcycle::test
