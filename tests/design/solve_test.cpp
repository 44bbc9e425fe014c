// Routing, traffic, and how a run starts and ends.

#include <gtest/gtest.h>

#include <cmath>
#include <thread>

#include "colgen/state.hpp"
#include "network/routing.hpp"
#include "schemes/pcycle/scheme.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

std::string route_of(const Network& network, Cost cost) {
  const Network result = routed(network, cost);
  std::string text;
  for (const LinkId link : result.demands().at(0).route_links) text += result.link(link).id;
  return text;
}

TEST(Routing, TakesACheapestRouteThenFewestHopsThenTheFilesOrder) {
  const Network network = sketch("AB BC AD DC AC:5", "A-C:1");
  EXPECT_EQ(route_of(network, Cost::hops), "L5");
  EXPECT_EQ(route_of(network, Cost::file), "L1L2");
  EXPECT_EQ(route_of(sketch("AB BC AC:2", "A-C:1"), Cost::file), "L3");
}

TEST(Routing, KeepsAGivenRouteOnTheCheapestOfParallelLinks) {
  EXPECT_EQ(route_of(sketch("AB:3 BA:2 BC AC", "ABC:1"), Cost::file), "L2L3");
}

TEST(Routing, MeasuresAMissingLengthOnTheGlobe) {
  const Network quarter("", {{"pole", Location{0, 90}}, {"equator", Location{30, 0}}},
                        {{"L", NodeId(0), NodeId(1)}}, {});
  EXPECT_NEAR(routed(quarter, Cost::km).links()[0].cost.value_or(0), 10007.557, 1e-9);
}

TEST(Routing, NamesTheLinkOrDemandThatItCannotHandle) {
  EXPECT_HAS(error_of([] { routed(sketch("AB"), Cost::km); }),
             "link 'L1' from 'A' to 'B' has no length_km, and node 'A' has no lon");
  EXPECT_HAS(error_of([] { routed(sketch("AB CD", "A-D:1"), Cost::hops); }), "demand 'A' to 'D': no path");
}

TEST(Traffic, ASeedMeansTheSameOnEveryPlatform) {
  // SplitMix64's first outputs for this seed are 6457827717110365317, 3203168211198807973 and
  // 9817491932198370423.
  const Network network = with_uniform_traffic(sketch("AB BC"), 1, 20, 1234567);
  std::vector<Units> units;
  for (const Demand& demand : network.demands()) units.push_back(demand.units);
  EXPECT_EQ(units, (std::vector<Units>{18, 14, 4}));
}

TEST(Traffic, StaysWithinEachComponent) {
  EXPECT_EQ(with_uniform_traffic(sketch("AB BC DE"), 2, 2, 1).demands().size(), 4);
}

TEST(Network, RefusesWhatIsNotAGraphWithSimpleRoutes) {
  EXPECT_HAS(error_of([] { sketch("AA"); }), "joins node 'A' to itself");
  EXPECT_HAS(error_of([] { sketch("AB:-1"); }), "has cost -1");
  EXPECT_HAS(error_of([] { sketch("AB:nan"); }), "has cost nan");
  EXPECT_HAS(error_of([] { sketch("AB BC", "AC:1"); }), "which no link joins");
  EXPECT_HAS(error_of([] { sketch("AB BC", "ABABC:1"); }), "passes 'A' twice");
  EXPECT_HAS(error_of([] { sketch("AB", "AB:0"); }), "needs at least 1");
  EXPECT_HAS(error_of([] { sketch("AB", "AB:999999999999 BA:2"); }), "more than the limit");
  EXPECT_HAS(error_of([] { Network("", {{"A"}}, {{"L", NodeId(0), NodeId(7)}}, {}); }), "no node number 7");
}

TEST(Solve, RefusesOptionsOutOfRange) {
  const Network network = sketch("AB AB", "AB:1");
  EXPECT_HAS(error_of([&] { std::ignore = solve(network, {.gap = NAN}); }), "the gap is nan");
  EXPECT_HAS(error_of([&] { std::ignore = solve(network, {.time_limit = -1}); }), "the time limit is -1");
  EXPECT_HAS(error_of([&] { std::ignore = solve(network, {.threads = -1}); }), "threads is -1");
}

TEST(Solve, WithNoTimeThereIsStillAValidDesign) {
  const Design design = solve(grid(5, 5), {.time_limit = 0});
  EXPECT_EQ(design.summary.stopped, Stop::time_limit);
  EXPECT_TRUE(verify(design).empty());
}

TEST(Solve, AnInterruptAtAnyMomentGivesTheBestDesignSoFar) {
  for (const Method method : {Method::cg, Method::cg_mip}) {
    for (const int calls : {1, 4, 12}) {
      std::atomic<bool> interrupt = false;
      std::vector<Progress> seen;
      Options options{.method = method, .gap = 0, .time_limit = 600, .interrupt = &interrupt};
      options.on_progress = [&](const Progress& now) {
        seen.push_back(now);
        interrupt = std::ssize(seen) >= calls;
      };
      const Summary summary = solve(grid(4, 6), options).summary;
      EXPECT_EQ(summary.stopped, Stop::interrupted);
      EXPECT_EQ(summary.spare_cost, seen.back().cost);
      EXPECT_TRUE(std::is_sorted(seen.begin(), seen.end(), [](auto a, auto b) { return a.cost > b.cost; }));
    }
  }
}

TEST(Solve, ProgressComesOnTheCallingThreadAndItsExceptionsGetOut) {
  int calls = 0;
  Options options{.gap = 0, .time_limit = 600};
  options.on_progress = [&, caller = std::this_thread::get_id()](const Progress& /*now*/) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    if (++calls == 20) throw InputError("enough");
  };
  EXPECT_EQ(error_of([&] { std::ignore = solve(grid(4, 6), options); }), "enough");
}

TEST(Solve, ARunThatEndsOnItsGapIsTheSameOnAnyNumberOfThreads) {
  const Network small = read_network(PCYCLE_ROOT "/examples/bellcore.json").network;
  for (const auto& [network, gap] :
       {std::pair(small, sanitized ? 0.001 : 0), std::pair(grid(5, sanitized ? 5 : 12), 0.01)}) {
    const Design one = solve(network, {.gap = gap, .time_limit = 600, .threads = 1});
    EXPECT_EQ(one.summary.stopped, Stop::gap);
    EXPECT_EQ(to_json(one), to_json(solve(network, {.gap = gap, .time_limit = 900, .threads = 2})));
  }
}

TEST(Solve, FinishingTakesAQuarterOfTheTimeBeforeItRunsALittlePastTheLimit) {
  EXPECT_EQ(Deadline(60).leaving(3).limit(), 57);
  EXPECT_EQ(Deadline(8).leaving(3).limit(), 6);
  EXPECT_EQ(Deadline(4).leaving(3).limit(), 2.5);
  EXPECT_EQ(Deadline(0).leaving(3).limit(), 0);
  EXPECT_FALSE(Deadline().leaving(3).passed());
}

TEST(Solve, EnumerationRefusesTooManyCycles) {
  EXPECT_HAS(error_of([] { std::ignore = solve(grid(6, 6), {.method = Method::enumerate}); }),
             "more than 300000 cycles");
}

TEST(Solve, ASolversMixIsCountedInIntegersAndItsClaimCanBeWithdrawn) {
  const Workers workers(1);
  const Settings settings{workers, Deadline(), 0, 1, [] {}};
  CycleScheme scheme(
      blocks_for(problem_for(sketch("AB BC CD DA AC", "AC:4"), {.protect = Protection::link})).at(0),
      rule_for(Protection::link));
  SearchState state(scheme, settings);
  state.take_claim(12);
  EXPECT_EQ(state.bound(), 12);
  const ColumnPtr square = scheme.column({0, 1, 2, 3});
  for (const double copies : {0.0, 1.4, 7.0, -3.0, static_cast<double>(NAN)})
    EXPECT_EQ(state.offer({{{square, copies}}, {}}), 8);
  EXPECT_EQ(state.bound(), 0);
}

}  // namespace
}  // namespace pcycle::test
