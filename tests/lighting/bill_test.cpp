#include <gtest/gtest.h>

#include "io/stored/names.hpp"
#include "io/stored/plan_file.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

/// AB is 400 km long, and the other links 100 km.
Design triangle_design(int units, Units installed = 0, const Design* keep = nullptr) {
  return solve(with_links(sketch("AB BC CA", "AB:" + std::to_string(units)),
                          [&](Link& link) {
                            link.length_km = link.id == "L1" ? 400 : 100;
                            link.plant.fibres = link.id == "L1" ? installed : 0;
                          }),
               {.keep = keep});
}

/// "A: 2 near transponder; ..."
std::string bill_in_words(const Plan& plan) {
  std::string text;
  for (const BillItem& item : bill_of(plan)) {
    text += (item.node ? plan.design.network.node(*item.node).id
                       : plan.design.network.link(item.link.value()).id) +
            ": " + std::to_string(item.quantity) + " " + item.type + (item.type.empty() ? "" : " ") +
            std::string(name_in(item_names, item.kind)) + "; ";
  }
  return text;
}

// A pair on AB costs 40 + 200 + 4 * 6, and one on another link 40 + 50 + 6.
constexpr double long_pair = 264;
constexpr double short_pair = 96;

TEST(Bill, OfAnOpaqueTriangle) {
  // AB has 8 channels. Two 400G carriers of "near" need a hut each, at 2 * 40, where "far" would cost 2 * 50.
  const Plan plan =
      parse_plan(plan_text(assign(triangle_design(4), {.equipment = catalogue(), .opaque = true})));
  EXPECT_EQ(bill_in_words(plan),
            "A: 3 near transponder; B: 3 near transponder; C: 2 near transponder; L1: 2 near regenerator; "
            "L1: 1 fibre pair; "
            "L1: 4 amplifier; L2: 1 fibre pair; L2: 1 amplifier; L3: 1 fibre pair; L3: 1 amplifier; ");
  EXPECT_EQ(plan.summary.equipment_cost, 80 + 20 + 20 + long_pair + 2 * short_pair);
  EXPECT_EQ(assign(triangle_design(4, 1), {.equipment = catalogue(), .opaque = true}).summary.equipment_cost,
            120 + 2 * short_pair);
  Plan damaged = plan;
  --damaged.opaque.value()[0].carriers[0].count;
  EXPECT_HAS(verify_plan(damaged).at(0), "link 'L1' has 8 channels, and its carriers hold 4");
}

TEST(Bill, OfATransparentTriangleAndItsGrowth) {
  // A channel is switched only at its own ends, so there is no pool. A fibre has 12 wavelengths.
  const Plan plan = assign(triangle_design(4), {.equipment = catalogue()});
  EXPECT_EQ(plan.reach_km, 1500);
  EXPECT_EQ(plan.summary.equipment_cost, 8 * 10 + long_pair + 2 * short_pair);
  const Plan grown = parse_plan(plan_text(assign(triangle_design(7, 0, &plan.design), {.keep = &plan})));
  double added = 0;
  for (const BillItem& item : bill_of(grown))
    added += static_cast<double>(item.quantity - item.kept) * item.unit_price;
  EXPECT_EQ(added, 6 * 10 + long_pair);
}

TEST(Bill, HasAPoolWhereUnitsAreSwitchedInPassing) {
  const Design design =
      solve(with_links(sketch("AB BC CD DA", "ABC:3"), [](Link& link) { link.length_km = 80; }));
  EXPECT_HAS(bill_in_words(assign(design, {.equipment = catalogue()})),
             "A: 3 near transponder; B: 6 near pool transponder; C: 3 near");
}

}  // namespace
}  // namespace pcycle::test
