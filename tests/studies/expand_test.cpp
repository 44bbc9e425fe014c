#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

const Options exactly{.cost = Cost::file, .gap = 0, .time_limit = 600};

double total_with(const Network& network, const std::vector<CandidateLink>& built) {
  std::vector<Link> links = network.links();
  double price = 0;
  for (const CandidateLink& candidate : built) {
    links.push_back(candidate.link);
    price += candidate.price;
  }
  const Summary summary = solve({"", network.nodes(), links, network.demands()}, exactly).summary;
  return summary.working_cost + summary.spare_cost + price;
}

TEST(Expand, EachSavingIsThatOfDesigningWithTheLinkAlone) {
  int chosen = 0;
  for (int seed = 0; seed < (sanitized ? 2 : 25); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network whole = random_network(random, 6, 13, 8, 6);
    const std::vector<Link> links(whole.links().begin(), whole.links().end() - 4);
    std::vector<Demand> demands;
    for (const Demand& demand : whole.demands())
      demands.push_back({demand.source, demand.target, demand.units});
    const Network network("", whole.nodes(), links, demands);
    std::vector<CandidateLink> candidates;
    for (std::size_t i = links.size(); i < whole.links().size(); ++i)
      candidates.push_back({whole.links()[i], 2.0 * seed / 5});

    const Expansion expansion = expand(network, candidates, exactly);
    const double before = total_with(network, {});
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const Expansion::Saving saving = expansion.savings.at(i).value();
      EXPECT_NEAR(saving.amount, before - total_with(network, {candidates[i]}), 1e-6);
      EXPECT_NEAR(saving.least, saving.most, 1e-6);
      if (saving.protected_units >= 0) {
        EXPECT_GE(expansion.saving.amount, saving.amount - 1e-6);
      }
    }
    std::vector<CandidateLink> built;
    for (const std::size_t i : expansion.chosen) built.push_back(candidates[i]);
    EXPECT_NEAR(expansion.saving.amount, before - total_with(network, built), 1e-6);
    EXPECT_EQ(verify(expansion.after), std::vector<std::string>());
    chosen += static_cast<int>(built.size());
  }
  EXPECT_GT(chosen, sanitized ? -1 : 10);
}

TEST(Expand, ALinkThatClosesARingProtectsTrafficAtACost) {
  const Network network = sketch("AB BC", "A-B:2");
  const Link closing{.id = "new", .source = node(network, 'A'), .target = node(network, 'C'), .cost = 1};
  const Expansion expansion = expand(network, {{closing, 5}}, exactly);
  const Expansion::Saving saving = expansion.savings.at(0).value();
  EXPECT_EQ(saving.amount, -2 * 3 - 5);
  EXPECT_EQ(saving.protected_units, 2);
  EXPECT_EQ(saving.newly_protected.size(), 1U);
  EXPECT_TRUE(expansion.chosen.empty());
}

TEST(Expand, CandidatesNameTheLineThatIsAtFault) {
  const Network network = sketch("AB BC CA CD DA");
  const auto read = [&](const std::string& text) { return read_candidates(TempFile(text).path(), network); };
  const auto candidates = read("From,To,km,Price\nB,D,40,7\n").candidates;
  ASSERT_EQ(candidates.size(), 1U);
  EXPECT_EQ(candidates[0].link.id, "N1");
  EXPECT_EQ(candidates[0].link.length_km, 40);
  EXPECT_EQ(candidates[0].price, 7);
  EXPECT_HAS(error_of([&] { read("From,To\nB,D\nB,Z\n"); }), "line 3");
  EXPECT_HAS(error_of([&] { read("From,To,Price\nB,D,-1\n"); }), "line 2");
}

}  // namespace
}  // namespace pcycle::test
