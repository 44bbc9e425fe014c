#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <numeric>

#include "base/containers.hpp"
#include "brute_force.hpp"
#include "io/stored/design_file.hpp"
#include "network/ids.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

using enum BoundCheck::Verdict;

/// The most that arcs of a cycle earn, from the offer `first` on. Each offer is a price and a bit for each
/// link.
std::int64_t most_from(const std::vector<std::pair<std::int64_t, unsigned>>& offers, std::size_t first,
                       unsigned taken) {
  std::int64_t most = 0;
  for (std::size_t i = first; i < offers.size(); ++i) {
    if ((offers[i].second & taken) == 0)
      most = std::max(most, offers[i].first + most_from(offers, i + 1, taken | offers[i].second));
  }
  return most;
}

unsigned bits_of(const Demand& path) {
  unsigned bits = 0;
  for (const LinkId link : path.route_links) bits |= 1U << index(link);
  return bits;
}

std::int64_t earned_by(unsigned cycle, const Design& design) {
  const std::size_t links = design.network.links().size();
  std::map<std::size_t, std::vector<std::pair<std::int64_t, unsigned>>> offers;
  for (const auto& [failure, a, b, demand, price] : design.certificate.value().prices) {
    for (const Demand& arc : all_routes(design.network, a, b)) {
      const bool is_cut = failure < links
                              ? (bits_of(arc) >> failure & 1U) != 0
                              : std::count(arc.route.begin(), arc.route.end(), node_at(failure - links)) > 0;
      if (!is_cut && (bits_of(arc) & ~cycle) == 0) offers[failure].emplace_back(price, bits_of(arc));
    }
  }
  std::int64_t earned = 0;
  for (const auto& [failure, arcs] : offers) earned += most_from(arcs, 0, 0);
  return earned;
}

/// For the rule `node`, whole costs and no options.
bool holds_by_brute_force(const Design& design) {
  const Network& network = design.network;
  const Certificate& certificate = design.certificate.value();
  const std::size_t links = network.links().size();
  for (std::size_t link = 0; link < links; ++link) {
    for (const Demand& back :
         all_routes(network, network.links()[link].source, network.links()[link].target)) {
      double cost = network.links()[link].cost.value();
      for (const LinkId each : back.route_links) cost += network.link(each).cost.value();
      if (bits_of(back) != 1U << link &&
          earned_by(bits_of(back) | 1U << link, design) > std::llround(cost) * certificate.scale)
        return false;
    }
  }
  double worth = 0;
  for (const auto& [failure, a, b, demand, price] : certificate.prices) {
    for (const Demand& each : network.demands()) {
      for (std::size_t i = 0; i < each.route_links.size(); ++i) {
        const bool at_node = i > 0 && failure == links + index(each.route[i]) &&
                             pair_key(a, b) == pair_key(each.route[i - 1], each.route[i + 1]);
        worth +=
            at_node || failure == index(each.route_links[i]) ? static_cast<double>(price * each.units) : 0;
      }
    }
  }
  return certificate.bound <= worth / static_cast<double>(certificate.scale) * (1 + 1e-12);
}

TEST(Certificate, DamageIsRefusedExactlyWhenBruteForceRefusesIt) {
  int refused = 0;
  const int seeds = sanitized ? 20 : 200;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Design design = solve(random_network(random, 7, 12, 10, 9), {.cost = Cost::file, .gap = 0.05});
    Certificate certificate = design.certificate.value();
    if (certificate.prices.empty() || !certificate.lengths.empty()) continue;
    std::int64_t& price = certificate.prices[random.below(size_of(certificate.prices))].price;
    const double factor = 1 + (random.unit() - 0.3) * std::pow(10, -random.below(10));
    if (seed % 8 == 5) {
      // A link gets cheaper, or a demand smaller.
      std::vector<Link> links = design.network.links();
      std::vector<Demand> demands = design.network.demands();
      if (seed % 16 == 5) links[random.below(size_of(links))].cost.value() -= 1;
      if (seed % 16 != 5) demands.front().units = 1;
      design = solve({"", design.network.nodes(), links, demands}, {.cost = Cost::file, .time_limit = 0});
    }
    if (seed % 4 < 2 && seed % 8 != 5) price = std::llround(static_cast<double>(price) * factor);
    if (seed % 8 == 1) certificate.bound *= 0.5;
    if (seed % 4 == 2) certificate.scale = std::llround(static_cast<double>(certificate.scale) * factor);
    if (seed % 4 == 3) certificate.bound *= factor;
    design.certificate = certificate;
    const BoundCheck check = verify_bound(design);
    EXPECT_EQ(check.verdict, holds_by_brute_force(design) ? proven : refuted) << check.reason;
    refused += check.verdict == refuted ? 1 : 0;
  }
  EXPECT_GT(refused, seeds / 4);
  EXPECT_LT(refused, seeds * 9 / 10);
}

Options some_options(int kind, Network& network, Random& random, Design& deployed) {
  Options options{
      .protect = static_cast<Protection>(random.below(kind < 5 ? 4 : 3)), .cost = Cost::file, .gap = 0.02};
  if (kind == 1) options.constraints.max_hops = 4;
  if (kind == 2) network = with_links(network, [&](Link& link) { link.capacity = random.between(9, 25); });
  if (kind == 3) network = with_links(network, [&](Link& link) { link.cost = 0.1 * random.below(20); });
  if (kind == 4 || kind == 8) {
    deployed =
        solve({"", network.nodes(), network.links(), {network.demands().front()}}, {.cost = Cost::file});
    options.keep = &deployed;
  }
  if (kind == 5) options.constraints.srlg = random_groups(network, random, 3);
  if (kind == 6) options.constraints.dual = true;
  if (kind >= 7) options.constraints.detour = 1;
  if (kind == 9) options.constraints.max_hops = 4;
  return options;
}

TEST(Certificate, EveryRuleAndOptionGivesOneThatIsProven) {
  int close = 0;
  const int seeds = sanitized ? 20 : 300;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = random_network(random, 7, 11, 6, 5);
    Design deployed;
    const Options options = some_options(seed % 10, network, random, deployed);
    try {
      const Design design = parse_design(to_json(solve(network, options)));
      const BoundCheck check = verify_bound(design);
      ASSERT_EQ(check.verdict, proven) << check.reason;
      EXPECT_LE(check.bound, design.summary.lower_bound * (1 + 1e-9));
      close += check.bound >= 0.9 * design.summary.lower_bound ? 1 : 0;
    } catch (const NoDesignError&) {
      ++close;
    }
  }
  EXPECT_GT(close, seeds * 0.8);
}

TEST(Certificate, LengthsProveABoundAsWorkedOutOnPaper) {
  // Each unit's way round is 3 long. BC pays for 2 of that, with 1 that its cycles must spend on AB.
  Design design = optimum(sketch("AB BC CA", "AB:2"), Protection::link);
  design.certificate = {
      6, 1, {}, {}, {{0, false, {{link_at(1), 2}, {link_at(2), 1}}}, {1, true, {{link_at(0), 1}}}}};
  EXPECT_EQ(verify_bound(design).bound, 6);
  design.certificate->lengths.front().links.front().second = 3;
  EXPECT_HAS(verify_bound(design).reason, "earns 1 more than it costs");
}

TEST(Certificate, WhereCyclesCannotBePricedTheRelaxationGivesOneThatIsProven) {
  if (sanitized) GTEST_SKIP();
  Random random(1);
  const Network dense = random_network(random, 30, 200, 40, 9);
  for (const Protection rule : {Protection::node, Protection::segment}) {
    const Design design =
        parse_design(to_json(solve(dense, {.protect = rule, .gap = 0.7, .time_limit = 600})));
    EXPECT_FALSE(design.certificate.value().lengths.empty());
    const BoundCheck check = verify_bound(design);
    EXPECT_EQ(check.verdict, proven) << check.reason;
    EXPECT_NEAR(check.bound, design.summary.lower_bound, 1);
  }
}

TEST(Certificate, OneForOtherOptionsOrBeyondReachIsNeverProven) {
  // Only the way round by C can be protected within two hops, so a detour must take it.
  const Network network = sketch("AB AC:5 AC:5 CB:5 CB:5", "A-B:1");
  Options options{.protect = Protection::link, .cost = Cost::file, .constraints = {.max_hops = 2}};
  Design direct = solve(network, options);
  options.constraints.detour = direct.constraints.detour = 1;
  direct.summary.lower_bound += direct.summary.working_cost;
  direct.certificate = solve(network, options).certificate;
  EXPECT_HAS(verify_bound(direct).reason, "the design itself costs less");

  Design design = optimum(sketch("AB BC CA", "AB:1"), Protection::segment);
  design.constraints.detour = 0;
  design.summary.lower_bound += design.summary.working_cost;
  EXPECT_EQ(verify_bound(design).verdict, unchecked);
  design = optimum(sketch("AB:1000000 BC CA", "AB:100000000000"), Protection::link);
  design.certificate.value().scale = 1'000'000'000'000'000'000;
  EXPECT_EQ(verify_bound(design).verdict, unchecked);
}

TEST(Certificate, WithoutOneOrWithoutTimeNothingIsProven) {
  Design design = solve(grid(4, 4), {.gap = 0.05});
  EXPECT_EQ(verify_bound(design).verdict, proven);
  EXPECT_EQ(verify_bound(design, 0).verdict, unchecked);
  design.certificate.value().prices.front().price = -1;
  EXPECT_HAS(verify_bound(design).reason, "negative");
  design.certificate.reset();
  EXPECT_EQ(verify_bound(design).verdict, unchecked);
  EXPECT_FALSE(marginal_costs(design));
}

TEST(MarginalCosts, MoreTrafficCostsWhatThePricesSay) {
  int exact = 0;
  const int seeds = sanitized ? 3 : 20;
  for (int seed = 0; seed < seeds; ++seed) {
    Random random(seed);
    const Options options{.cost = Cost::file, .gap = 1e-6, .time_limit = 600};
    const Design design = solve(random_network(random, 7, 12, 12, 100'000), options);
    const auto [demands, links, nodes] = marginal_costs(design).value();
    EXPECT_NEAR(std::accumulate(links.begin(), links.end(), std::accumulate(nodes.begin(), nodes.end(), 0.0)),
                1, 1e-4);
    constexpr Units more = 1000;
    std::vector<Demand> grown = design.network.demands();
    grown.front().units += more;
    const Summary after = solve({"", design.network.nodes(), design.network.links(), grown}, options).summary;
    EXPECT_NEAR((after.working_cost - design.summary.working_cost) / more, demands.front().working, 1e-9);
    // The optimum is convex in the traffic.
    const double protection = (after.spare_cost - design.summary.spare_cost) / more;
    EXPECT_GT(protection, demands.front().protection - 0.05);
    exact += protection < demands.front().protection + 0.05 ? 1 : 0;
  }
  EXPECT_GT(exact, seeds / 2);
}

Network with_more_channels(const Network& network, std::size_t link, Units more) {
  std::vector<Link> links = network.links();
  links[link].capacity.value() += more;
  return {"", network.nodes(), links, network.demands()};
}

TEST(Fitting, WhatIsProvenNotToFitDoesNotByBruteForce) {
  int settled = 0;
  const int seeds = sanitized ? 10 : 80;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = with_links(random_network(random, 5, 7, 2, 2),
                                       [&](Link& link) { link.capacity = random.between(1, 3); });
    const Options options{
        .protect = static_cast<Protection>(seed % 3), .cost = Cost::file, .gap = 0, .time_limit = 600};
    std::string message;
    try {
      std::ignore = solve(network, options);
    } catch (const NoDesignError& error) {
      message = error.what();
    }
    EXPECT_EQ(message.empty(), std::isfinite(brute_force_optimum(network, options)));
    const std::size_t figure = message.find("at least ");
    if (figure == std::string::npos) continue;
    ++settled;
    // Neither any number of channels on the other links helps, nor one channel where more are necessary.
    const std::string causes = message.substr(0, figure);
    const Network others_free = with_links(network, [&](Link& link) {
      if (causes.find('\'' + link.id + '\'') == std::string::npos) link.capacity.reset();
    });
    EXPECT_TRUE(std::isinf(brute_force_optimum(others_free, options)));
    for (std::size_t link = 0; std::stoi(message.substr(figure + 9)) > 1 && link < network.links().size();
         ++link)
      EXPECT_TRUE(std::isinf(brute_force_optimum(with_more_channels(network, link, 1), options)));
  }
  EXPECT_GT(settled, seeds / 4);
}

TEST(Fitting, WorkingUnitsThatDoNotFitAreAProofUnderEveryRule) {
  const Network network = with_links(sketch("AB BC CD DA", "AB:3"), [](Link& link) { link.capacity = 1; });
  for (const Protection rule : {Protection::node, Protection::segment, Protection::path}) {
    try {
      ADD_FAILURE() << solve(network, {.protect = rule, .constraints = {.max_hops = 3}}).summary.spare_cost;
    } catch (const NoDesignError& error) {
      EXPECT_HAS(error.what(),
                 "on these routes; that is proven, and caused by link 'L1'. Further channels: at least 2");
    }
  }
}

TEST(Fitting, WithoutTimeTheQuestionIsOpen) {
  const Network network = with_links(sketch("AB BC CA", "AB:2"), [](Link& link) { link.capacity = 3; });
  for (const auto& [seconds, answer] :
       {std::pair(0, "is an open question"),
        {60, "link 'L1'. Further channels: at least 1 are necessary, and these 1"}}) {
    try {
      ADD_FAILURE() << solve(network, {.time_limit = static_cast<double>(seconds)}).summary.spare_cost;
    } catch (const NoDesignError& error) {
      EXPECT_HAS(error.what(), answer);
    }
  }
}

}  // namespace
}  // namespace pcycle::test
