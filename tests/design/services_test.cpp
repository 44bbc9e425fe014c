#include <gtest/gtest.h>

#include <set>
#include "brute_services.hpp"
#include "io/stored/design_file.hpp"
#include "network/demands.hpp"
#include "network/loads.hpp"
#include "network/routing.hpp"
#include "network/services.hpp"
#include "restoration/restored_paths.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

constexpr std::array every_protection{Protection::link, Protection::node, Protection::node_single,
                                      Protection::segment, Protection::path};

/// Each link is 100 km long for each unit of its cost, so it takes 0.49 ms for each.
Network with_services(const Network& network, const std::vector<Service>& services) {
  std::vector<Demand> demands = network.demands();
  for (std::size_t i = 0; i < services.size(); ++i) demands[i].service = services[i];
  return with_links(with_demands(network, demands),
                    [](Link& link) { link.length_km = 100 * link.cost.value(); });
}

Design solved(const Network& network, Options options = {}) {
  options.cost = Cost::file;
  options.gap = 0;
  return solve(network, options);
}

/// Lengths have nothing to do with costs. Most limits bind, and some cannot be met.
Network random_services(Random& random, int nodes, int links, int demands, int most_whole_units) {
  const Network network = routed(with_links(random_network(random, nodes, links, demands, 1),
                                            [&](Link& link) { link.length_km = 100 * random.between(1, 5); }),
                                 Cost::file);
  std::vector<Demand> services = network.demands();
  for (Demand& demand : services) {
    Service& service = demand.service;
    service.id = "S" + std::to_string(&demand - services.data());
    service.whole = &demand != services.data() && random.below(4) > 0;
    demand.units = random.between(1, service.whole == true ? most_whole_units : 2);
    const Length length =
        sum_along(demand.route_links, link_lengths(network)) + 100 * one_km * random.below(9);
    if (random.below(3) > 0) service.max_latency_ms = latency_ms(length);
    if (random.below(10) == 0) service.is_protected = false;
  }
  return with_demands(network, services);
}

TEST(Services, AWholeServiceTakesOneArc) {
  // Split, four units take two copies of the square. Whole, four of a triangle are the cheapest.
  const Network network = sketch("AB BC CD DA AC", "AC:4");
  EXPECT_EQ(solved(network).summary.spare_cost, 8);
  EXPECT_EQ(solved(network, {.services = {.whole = true}}).summary.spare_cost, 12);
  EXPECT_EQ(
      solved(with_services(network, {{.whole = false}}), {.services = {.whole = true}}).summary.spare_cost,
      8);
}

TEST(Services, ALatencyLimitRulesOutTheLongArcAndRaisesTheBound) {
  // The arc over B takes 0.98 ms, and that over D 1.47 ms.
  const Network network = sketch("AB BC CD DA:2 AC", "AC:4");
  EXPECT_EQ(solved(with_services(network, {{.max_latency_ms = 1.47}})).summary.spare_cost, 10);
  const Design design = solved(with_services(network, {{.max_latency_ms = 1.46}}));
  EXPECT_EQ(design.summary.spare_cost, 12);
  EXPECT_EQ(design.summary.lower_bound, 12);
  EXPECT_EQ(design.summary.worst_restored_km, 200);
}

TEST(Services, ALimitThatNoArcMeetsIsListedAndCostsNothing) {
  const Design design =
      solved(with_services(sketch("AB BC CA", "AB:3"), {{.id = "S", .max_latency_ms = 0.5}}));
  EXPECT_EQ(design.summary.spare_cost, 0);
  ASSERT_EQ(design.too_slow.size(), 1);
  EXPECT_DOUBLE_EQ(design.too_slow[0].least_latency_ms, 0.98);
  EXPECT_FALSE(protects_everything(design));
}

TEST(Services, AnUnprotectedClassTakesOnlyWorkingCapacity) {
  const Network network = with_services(sketch("AB BC CA", "AB:3 AB:1 AB:2"),
                                        {{.service_class = "Bronze"},
                                         {.service_class = "gold"},
                                         {.service_class = "bronze", .is_protected = true}});
  const Design design = solved(network, {.services = {.unprotected = {"bronze"}}});
  EXPECT_EQ(design.summary.working_cost, 6);
  EXPECT_EQ(design.summary.spare_cost, 9);
  EXPECT_TRUE(protects_everything(design));
  EXPECT_EQ(verify_bound(design).bound, 9);
  EXPECT_HAS(error_of([&] { solved(network, {.services = {.unprotected = {"tin"}}}); }),
             "no service has the class 'tin'");
}

TEST(Services, ARouteThatIsTooSlowIsAnErrorUnlessPcycleChoseItAndHasAQuickerOne) {
  const auto with_route = [](const std::string& route) {
    return with_links(
        with_services(sketch("AB BC CA", route), {{.id = "S", .max_latency_ms = 1}}),
        [](Link& link) { link.length_km = index(link.source) + index(link.target) == 1 ? 900 : 100; });
  };
  EXPECT_HAS(error_of([&] { solved(with_route("AB:1")); }), "service 'S': its working route takes 4.41 ms");
  EXPECT_EQ(solved(with_route("A-B:1")).network.demands()[0].route.size(), 3);
  EXPECT_HAS(error_of([] { solved(sketch("AB BC CA", "AB:1"), {.services = {.max_latency_ms = 1}}); }),
             "has no length");
}

TEST(Services, TheArcsOfOneGroupShareTheLimit) {
  // Each bypass adds 100 km to a route of 300.
  const Network network = sketch("AB BC CD AX XB CY YD", "ABCD:1");
  Options options{.protect = Protection::link};
  options.constraints.srlg = {{"duct", {link_at(0), link_at(2)}}};
  const Network meshed = sketch("AB BC CD AX XB CY YD BC", "ABCD:1");
  EXPECT_TRUE(solved(with_services(meshed, {{.max_latency_ms = 2.45}}), options).too_slow.empty());
  const Design design = solved(with_services(network, {{.max_latency_ms = 2.4}}), options);
  ASSERT_EQ(design.too_slow.size(), 1);
  EXPECT_DOUBLE_EQ(design.too_slow[0].least_latency_ms, 2.45);
}

TEST(Services, DesignsAndBoundsAgreeWithBruteForce) {
  Random random(26);
  int with_slow = 0;
  int with_gap = 0;
  for (int round = 0; round < (sanitized ? 10 : 150); ++round) {
    SCOPED_TRACE(round);
    const Network network = random_services(random, 5, 7 + round % 2, 3, 4);
    Options options{.protect = every_protection.at(round % every_protection.size())};
    if (round % 7 == 0) options.constraints.max_hops = 3 + random.below(2);
    const Design design = solved(network, options);
    const ServiceOptimum best =
        brute_force_services(design.network, options.protect, options.constraints.max_hops);
    EXPECT_LE(design.summary.lower_bound, best.cost);
    EXPECT_EQ(design.summary.spare_cost, best.cost);
    ASSERT_EQ(design.too_slow.size(), best.too_slow.size());
    for (const auto& [demand, failure, least] : design.too_slow)
      EXPECT_NEAR(least, best.too_slow.at({demand, failure}), 1e-9);
    EXPECT_NE(verify_bound(design).verdict, BoundCheck::Verdict::refuted);
    with_slow += design.too_slow.empty() ? 0 : 1;
    with_gap += design.summary.gap > 0 ? 1 : 0;
  }
  EXPECT_TRUE(sanitized || (with_slow > 10 && with_gap > 3)) << with_slow << ' ' << with_gap;
}

TEST(Services, WorkWithGroupsPairsLimitsAndGrowthAndThroughTheirFile) {
  Random random(27);
  for (int round = 0; round < (sanitized ? 10 : 100); ++round) {
    SCOPED_TRACE(round);
    const Network network = random_services(random, 8, 13, 8, round % 3 == 0 ? 1 : 5);
    Options options{
        .protect = every_protection.at(round % every_protection.size()), .cost = Cost::file, .gap = 0.3};
    options.constraints.srlg = random_groups(network, random, 3, round % 4 == 0);
    options.constraints.dual = round % 11 == 0 && options.protect != Protection::path;
    if (round % 7 < 2) options.constraints.max_km = 1500;
    const Design first =
        solve(with_demands(network, {network.demands().begin(), network.demands().begin() + 5}), options);
    options.keep = &first;
    const Design grown =
        solve(with_demands(network, {network.demands().begin() + 1, network.demands().end()}), options);
    EXPECT_EQ(grown.kept_routes.size(), 4);
    EXPECT_EQ(grown.network.demands().back().service.id, "S7");
    const Design stored = parse_design(to_json(grown));
    EXPECT_EQ(verify(stored), std::vector<std::string>());
    EXPECT_EQ(to_json(stored), to_json(grown));
    EXPECT_NE(verify_bound(stored).verdict, BoundCheck::Verdict::refuted);
    EXPECT_TRUE(verify_plan(assign(stored, {.wavelengths = 4, .reach_km = 700})).empty());
  }
}

TEST(Services, WholeServicesFitTheCapacities) {
  const auto capped = [](Units most) {
    return with_links(sketch("AB BC CD:2 DA AC", "AC:4"),
                      [&](Link& link) { link.capacity = index(link.target) == 1 ? most : 9; });
  };
  EXPECT_EQ(solved(capped(4), {.services = {.whole = true}}).summary.spare_cost, 12);
  EXPECT_EQ(solved(capped(3), {.services = {.whole = true}}).summary.spare_cost, 16);
}

TEST(Services, KeptServicesAreMatchedById) {
  const Network square = sketch("AB BC CD DA", "ABC:1 ADC:2");
  const Design old = solved(with_services(square, {{.id = "upper"}, {.id = "lower"}}));
  const Design grown = solved(
      with_services(sketch("AB BC CD DA", "A-C:1 C-A:3"), {{.id = "new"}, {.id = "lower"}}), {.keep = &old});
  ASSERT_EQ(grown.kept_routes.size(), 1);
  EXPECT_EQ(grown.kept_routes[0].units, 2);
  const Demand& lower = grown.network.demands().at(1);
  EXPECT_EQ(lower.service.id, "lower");
  EXPECT_EQ(lower.units, 3);
  EXPECT_EQ(lower.route[1], node(square, 'D'));
}

TEST(Services, AKeptServiceOnTwoRoutesStaysOnBoth) {
  const Design old = solved(with_services(sketch("AB BC CD DA", "ABC:1 ADC:2"), {{.id = "S"}, {.id = "S"}}));
  const Design again = solved(with_services(sketch("AB BC CD DA", "A-C:3"), {{.id = "S"}}), {.keep = &old});
  EXPECT_EQ(working_units(again.network), working_units(old.network));
  EXPECT_EQ(again.summary.spare_cost, old.summary.spare_cost);
}

TEST(Services, KeepingAnUnchangedListChangesNoBackup) {
  Random random(28);
  for (int round = 0; round < (sanitized ? 5 : 20); ++round) {
    SCOPED_TRACE(round);
    const Network network = random_services(random, 8, 13, 12, 5);
    Options options{
        .protect = every_protection.at(round % every_protection.size()), .cost = Cost::file, .gap = 0.4};
    const Design old = solve(network, options);
    options.keep = &old;
    const auto backups_of = [](const Design& design) {
      std::set<std::tuple<std::vector<LinkId>, std::size_t, std::optional<std::size_t>, NodeId, NodeId, Units,
                          Units>>
          all;
      for (const Cycle& cycle : design.cycles) {
        for (const auto& [demand, bypass, first_copy, copies, failure] : cycle.backups)
          all.emplace(cycle.links, demand, failure, bypass.from, bypass.to, first_copy, copies);
      }
      return all;
    };
    EXPECT_EQ(backups_of(solve(network, options)), backups_of(old));
  }
}

TEST(Services, AWholeServiceIsLostWithAnyOfItsUnits) {
  Random random(29);
  const Design design = solve(random_services(random, 8, 14, 20, 5), {.gap = 0.4});
  int at_risk = 0;
  for (std::size_t link = 0; link < design.network.links().size(); ++link) {
    const Analysis analysis = analyze(design, {.down = {link_at(link)}});
    for (const auto& risk : analysis.maintenance.value().at_risk) {
      const Demand& demand = design.network.demands()[risk.demand];
      EXPECT_TRUE(demand.service.whole != true || risk.units == demand.units);
      ++at_risk;
    }
  }
  EXPECT_GT(at_risk, 20);
}

TEST(Services, OptionsThatCannotFollowThemAreRefused) {
  const Network network = sketch("AB BC CA", "AB:2");
  for (Options options :
       {Options{.method = Method::enumerate}, Options{.method = Method::cg_mip},
        Options{.constraints = {.detour = 1}}, Options{.constraints = {.few_cycles = 0.1}}}) {
    options.services.whole = true;
    EXPECT_HAS(error_of([&] { solved(network, options); }),
               "cannot be used with whole services or latency limits");
  }
}

TEST(Services, VerifyFindsEachBrokenPromise) {
  const auto faults_after = [](Design design, const std::function<void(Design&, Service&)>& change) {
    std::vector<Demand> demands = design.network.demands();
    change(design, demands[0].service);
    design.network = with_demands(design.network, demands);
    const auto faults = verify(design);
    return faults.empty() ? "" : faults.front();
  };
  const Network network = sketch("AB BC CD DA:2 AC", "AC:4");
  const Design split = solved(with_services(network, {{.id = "S", .max_latency_ms = 2}}));
  EXPECT_HAS(faults_after(split, [](Design&, Service& it) { it.whole = true; }), "service 'S' is split");
  EXPECT_HAS(faults_after(split, [](Design&, Service& it) { it.max_latency_ms = 1; }),
             "takes 1.47 ms, and its limit is 1 ms");
  EXPECT_HAS(faults_after(split, [](Design&, Service& it) { it.max_latency_ms = 0.1; }),
             "its working route takes");
  EXPECT_HAS(faults_after(split, [](Design& it, Service&) { it.summary.worst_restored_km = 200; }),
             "but is 300");
  const Design slow = solved(with_services(network, {{.id = "S", .max_latency_ms = 0.9}}));
  EXPECT_HAS(faults_after(slow, [](Design&, Service& it) { it.max_latency_ms = 1; }),
             "the least that is possible is 0.98 ms");
  EXPECT_HAS(faults_after(slow, [](Design& it, Service&) { it.too_slow[0].least_latency_ms = 2; }),
             "0.98 ms");
  EXPECT_HAS(faults_after(slow, [](Design& it, Service&) { it.too_slow.clear(); }), "4 short");
  EXPECT_HAS(faults_after(slow,
                          [](Design& it, Service&) {
                            it.too_slow.push_back({0, 0, 1});
                          }),
             "it is not cut");
  EXPECT_HAS(faults_after(slow, [](Design& it, Service&) { it.too_slow[0].failure = 99; }), "must exist");
}

TEST(ShortRestoration, TheLongestRouteGetsTheShortestArcButAStoredDesignKeepsItsOrder) {
  // One copy of the square gives arcs of 200 and 300 km, and the second route has 500 km besides.
  Design design = solved(with_services(sketch("AB BC CD DA:2 AC:2 CE:5", "AC:1 ACE:1"), {}),
                         {.protect = Protection::link});
  EXPECT_EQ(design.summary.worst_restored_km, 700);
  EXPECT_EQ(analyze(design).demands[1].restored_km, 700);
  design.serves_longest_first = false;
  design.summary.worst_restored_km.reset();
  EXPECT_EQ(analyze(design).demands[1].restored_km, 800);
}

TEST(ShortRestoration, IsNeverLongerThanTheSearchsOwnPlanAndOftenShorter) {
  Random random(28);
  int shorter = 0;
  for (int round = 0; round < (sanitized ? 5 : 40); ++round) {
    const Network plain = random_network(random, 9, 16, 20, 4);
    const Options options{
        .protect = every_protection.at(round % every_protection.size()), .cost = Cost::file, .gap = 0.1};
    const Design design =
        solve(with_links(plain, [&](Link& link) { link.length_km = random.between(10, 500); }), options);
    Design unshortened = solve(plain, options);
    unshortened.network = design.network;
    const Switching switching(unshortened);
    Length longest = 0;
    for (const FailureId id : switching.failures().ids())
      longest = std::max(longest, longest_path(switching, id));
    EXPECT_EQ(design.summary.spare_cost, unshortened.summary.spare_cost);
    EXPECT_LE(design.summary.worst_restored_km, longest / one_km);
    shorter += design.summary.worst_restored_km < longest / one_km ? 1 : 0;
  }
  EXPECT_GE(shorter, sanitized ? 1 : 20);
}

}  // namespace
}  // namespace pcycle::test
