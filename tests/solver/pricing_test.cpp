// Every way to price is held against valuing all rings one by one.

#include <gtest/gtest.h>

#include <set>

#include "cycles/annealer.hpp"
#include "cycles/frontier/search.hpp"
#include "cycles/listing.hpp"
#include "network/routing.hpp"
#include "problem/needs.hpp"
#include "schemes/pcycle/mip_pricer.hpp"
#include "schemes/pcycle/scheme.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

constexpr double tolerance = 1e-7;

struct Case {
  const Block& block;
  const Valuation& valuation;
  const Premiums& premiums;
  std::vector<Ring> rings;

  [[nodiscard]] double profit(const Ring& ring, double markup = 1) const {
    Valuation::Scratch scratch;
    return valuation.worth(ring, scratch) - markup * cost_of(block, ring);
  }
  [[nodiscard]] double best_profit(const std::vector<Ring>& among, double markup = 1) const {
    double best = -std::numeric_limits<double>::infinity();
    for (const Ring& ring : among) best = std::max(best, profit(ring, markup));
    return best;
  }
  [[nodiscard]] bool has(const Ring& ring) const {
    return std::any_of(rings.begin(), rings.end(), [&](const Ring& known) {
      return known.edges == ring.edges && known.vertices == ring.vertices;
    });
  }
};

/// Random blocks with a price on most segments, and for some seeds a premium on each total.
void for_each_case(int seeds, int most_nodes, bool premiums, const std::function<void(const Case&)>& check) {
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    const int nodes = 3 + random.below(most_nodes - 2);
    const Network network =
        random_network(random, nodes, nodes + 1 + random.below(std::min(nodes + 3, 11)), 0, 1);
    // Routes by the file's uneven costs turn at more nodes than routes by hops.
    const auto rule = seed % 4 == 0 ? Protection::node_single : Protection::node;
    for (const Block& block :
         blocks_for({routed(with_uniform_traffic(network, 1, 1, 1), Cost::file), rule})) {
      Prices prices(block.needs.size());
      for (double& price : prices) price = random.below(4) == 0 ? 0 : random.unit();
      Premiums bonus(premiums && seed % 3 == 0 ? block.total_count() : 0);
      for (double& premium : bonus) premium = random.unit() - 0.5;
      const Valuation valuation(block, tidy_prices(block, prices), bonus);
      Case each{block, valuation, bonus, {}};
      for_each_ring(block, Deadline(), [&](const Ring& ring) {
        return !each.rings.emplace_back(canonical(ring)).edges.empty();
      });
      check(each);
    }
  }
}

TEST(Pricing, TheWalkMeetsEachRingOnce) {
  const auto count = [](const Network& network) {
    std::multiset<std::vector<int>> rings;
    for_each_ring(blocks_for({routed(network, Cost::hops), Protection::link}).at(0), Deadline(),
                  [&](const Ring& ring) { return rings.count(*rings.insert(canonical(ring).edges)) == 1; });
    return rings.size();
  };
  EXPECT_EQ(count(sketch("AB AC AD AE BC BD BE CD CE DE", "AB:1")), 37);
  EXPECT_EQ(count(sketch("AB AB AB BC CA", "AB:1")), 6);
  EXPECT_EQ(count(grid(4, 4)), 213);
}

TEST(Pricing, TermsBestPatternsAndAllPatternsGiveTheSameWorth) {
  for_each_case(60, 9, true, [](const Case& each) {
    Catalogue catalogue(each.block);
    Appraisal appraisal(catalogue, each.valuation.prices(), each.premiums);
    for (const Ring& ring : each.rings)
      ASSERT_NEAR(appraisal.profit(*catalogue.candidate(ring)), each.profit(ring), tolerance);
    for (int order = 0; order < catalogue.order_count(); ++order) {
      double best = 0;
      const auto patterns =
          all_patterns(each.block, catalogue.order(order), 10000).value_or(std::vector<Pattern>{});
      for (const Pattern& pattern : patterns) best = std::max(best, appraisal.worth(pattern));
      ASSERT_NEAR(best, appraisal.worth(order), tolerance);
    }
  });
}

TEST(Pricing, TheSweepFindsTheBestOfAllRingsOrClaimsNothing) {
  const Workers workers(2);
  int inexact = 0;
  for_each_case(400, 14, true, [&](const Case& each) {
    const auto diagram =
        build_diagram(each.block, find_sweep_order(each.block, 13, Deadline()), 1e7, Deadline());
    if (!diagram) FAIL() << "no diagram";
    for (const SweepOptions options : {SweepOptions{}, {.markup = 1.7}, {.width = 1}}) {
      const SweepResult result = sweep(*diagram, each.valuation, options, workers, Deadline());
      for (const Ring& ring : result.rings) ASSERT_TRUE(each.has(ring));
      if (options.width == 1 && !result.excess) {
        ++inexact;
        continue;
      }
      const double best = each.best_profit(each.rings, options.markup);
      ASSERT_NEAR(result.excess.value_or(1e9), best, tolerance);
      ASSERT_NEAR(std::max(each.best_profit(result.rings, options.markup), 0.0), std::max(best, 0.0),
                  tolerance);
    }
  });
  EXPECT_GT(inexact, 50);
}

TEST(Pricing, AnnealingReturnsARingNoWorseThanItsStartAndMostlyTheBest) {
  int runs = 0;
  int best = 0;
  for_each_case(100, 12, true, [&](const Case& each) {
    const Ring found = Annealer(each.valuation, each.rings.front(), 1).run(2000, 1.5);
    ASSERT_TRUE(each.has(found));
    ASSERT_GE(each.profit(found), each.profit(each.rings.front()) - tolerance);
    ++runs;
    best += each.profit(found) > each.best_profit(each.rings) - tolerance ? 1 : 0;
  });
  EXPECT_GT(best, 0.8 * runs);
}

TEST(Pricing, ThePapersIntegerProgramFindsTheBestOfAllRings) {
  for_each_case(40, 8, false, [](const Case& each) {
    const auto result = MipPricer(each.block).price(each.valuation, true, Deadline());
    const double best = std::max(each.best_profit(each.rings), 0.0);
    ASSERT_NEAR(result.excess.value_or(1e9), best, 1e-5);
    ASSERT_NEAR(std::max(each.best_profit(result.rings), 0.0), best, 1e-5);
  });
}

TEST(Pricing, AListingLeavesOutNoRingThatIsBetterThanItsRest) {
  for_each_case(40, 10, false, [](const Case& each) {
    const Listing listing = list_rings(each.valuation, 1, 5, Deadline()).value_or(Listing{});
    const auto better = std::count_if(each.rings.begin(), each.rings.end(), [&](const Ring& ring) {
      return -each.profit(ring) < listing.rest - tolerance;
    });
    ASSERT_LE(better, size_of(listing.rings));
    ASSERT_LE(size_of(listing.rings), 5);
  });
}

}  // namespace
}  // namespace pcycle::test
