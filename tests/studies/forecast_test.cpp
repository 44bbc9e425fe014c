#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

/// Such as "2027: 1 2; 2028: 3": each year's demands' units.
std::string units_by_year(const std::string& demands) {
  const TempFile links("source,target\nA,B\nB,C\nC,A\n");
  const TempFile traffic(demands);
  std::string text;
  for (const auto& [year, network] : read_years(links.path(), {.demands = traffic.path()}).years) {
    text += (text.empty() ? "" : "; ") + std::to_string(year) + ":";
    for (const Demand& demand : network.demands()) text += " " + std::to_string(demand.units);
  }
  return text;
}

TEST(Forecast, EachYearIsTheLastOneGrownAndRoundedUp) {
  std::vector<Units> units;
  for (const auto& [year, network] : growing_traffic(sketch("AB", "AB:10"), 4, 0.1))
    units.push_back(network.demands()[0].units);
  EXPECT_EQ(units, (std::vector<Units>{10, 11, 13, 15}));
}

TEST(Forecast, YearsComeFromColumnsOrFromAYearOfStart) {
  EXPECT_EQ(units_by_year("From,To,2027,2028\nA,B,1,3\nB,C,0,2\n"), "2027: 1; 2028: 3 2");
  EXPECT_EQ(units_by_year("From,To,Gbps 2028,Gbps 2027\nA,B,400,150\n"), "2027: 2; 2028: 4");
  EXPECT_EQ(units_by_year("From,To,Year 1,Year 2\nA,B,1,3\n"), "1: 1; 2: 3");
  EXPECT_EQ(units_by_year("From,To,Units,Start year\nA,B,1,2027\nB,C,2,2029\n"),
            "2027: 1; 2028: 1; 2029: 1 2");
  EXPECT_HAS(error_of([] { units_by_year("From,To,2027,Start year\nA,B,1,2027\n"); }),
             "both columns for the years and a year of start");
}

TEST(Forecast, ARingFillsItsFibresAndOrdersOnlyWhatIsNew) {
  const Network ring = with_links(sketch("AB BC CA", "AB:1"), [](Link& link) { link.plant.fibres = 1; });
  // 1, 2 and 4 units. Link AB carries twice that, and the other two only the copies.
  const Forecast result = forecast(growing_traffic(ring, 3, 1), {}, {.wavelengths = 3});
  EXPECT_EQ(result.full_in, (std::vector<std::optional<int>>{2, 3, 3}));
  const auto ordered = [&](std::size_t year, BillItem::Kind kind) {
    Units sum = 0;
    for (const BillItem& item : result.years.at(year).order) sum += item.kind == kind ? item.quantity : 0;
    return sum;
  };
  EXPECT_EQ(ordered(1, BillItem::Kind::transponder), 2);
  EXPECT_EQ(ordered(2, BillItem::Kind::transponder), 4);
  EXPECT_EQ(ordered(0, BillItem::Kind::fibre), 0);
  EXPECT_EQ(ordered(2, BillItem::Kind::fibre), 3);
}

TEST(Forecast, EachYearKeepsTheLastAndTheOrdersCoverItsBill) {
  for (int seed = 0; seed < (sanitized ? 1 : 6); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Options options{.gap = 0.3, .time_limit = 600, .constraints = {.equipment = catalogue()}};
    const Network network = with_links(random_network(random, 6, 10, 6, 4),
                                       [](Link& link) { link.length_km = 200 * link.cost.value(); });
    const Forecast result = forecast(growing_traffic(network, 3, 0.5), options);
    double spent = 0;
    std::vector<Cycle> deployed;
    for (const Forecast::Year& year : result.years) {
      EXPECT_EQ(verify_plan(year.plan), std::vector<std::string>());
      for (std::size_t i = 0; i < deployed.size(); ++i) {
        EXPECT_EQ(year.plan.design.cycles.at(i).links, deployed[i].links);
        EXPECT_EQ(year.plan.design.cycles.at(i).kept, deployed[i].copies);
      }
      spent += year.new_equipment_cost.value();
      EXPECT_GE(spent, year.plan.summary.equipment_cost.value() - 1e-6);
      deployed = year.plan.design.cycles;
    }
    EXPECT_EQ(result.years[0].new_equipment_cost, result.years[0].plan.summary.equipment_cost);
  }
}

TEST(Forecast, AnInterruptGivesTheYearsSoFar) {
  std::atomic<bool> stop = false;
  const Options options{.on_progress = [&](const Progress& now) { stop = stop || now.designs == 1; },
                        .interrupt = &stop};
  const Forecast result = forecast(growing_traffic(grid(2, 3), 5, 0.5), options);
  EXPECT_EQ(result.years.size(), 2U);
  EXPECT_FALSE(result.at_once);
}

}  // namespace
}  // namespace pcycle::test
