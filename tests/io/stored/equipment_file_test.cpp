#include "io/stored/equipment_file.hpp"

#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

TEST(EquipmentFile, IsReadAsItWasWritten) {
  const std::string text = equipment_text(catalogue());
  EXPECT_EQ(equipment_text(read_equipment(TempFile("\xEF\xBB\xBF" + text).path()).equipment), text);
}

TEST(EquipmentFile, AMistakeNamesItsPlaceAndCause) {
  const auto error_with = [](const std::string& mode, const std::string& rest = "") {
    return error_of([&] {
      parse_equipment(json("{'transponders': [{'name': 't', 'modes': [" + mode + "]}]" + rest + "}"));
    });
  };
  const std::string good = "{'name': 'm', 'gbps': 100, 'ghz': 50, 'reach_km': 900}";
  EXPECT_EQ(error_with(good), "no error");
  EXPECT_HAS(error_with("{'name': 'm', 'gbps': 100, 'ghz': 50}"),
             "transponders[0].modes[0]: 'reach_km' is missing");
  EXPECT_HAS(error_with("{'name': 'm', 'gbps': 0, 'ghz': 50, 'reach_km': 9}"),
             "transponders[0].modes[0].gbps: expected a number from");
  EXPECT_HAS(error_with("{'name': 'm', 'gbps': 100, 'ghz': 50e9, 'reach_km': 9}"),
             "modes[0].ghz: expected a number from 1 to 4800");
  EXPECT_HAS(error_with(good + "," + good), "modes[1].name: 'm' is used twice");
  EXPECT_HAS(error_with(""), "transponders[0].modes: expected at least one");
  EXPECT_HAS(error_with(good, ", 'line': {'price_km': 1}"), "line: the key 'price_km' is not known");
  EXPECT_HAS(error_with(good, ", 'line': {'price': -1}"), "line.price: expected a number from 0");
  EXPECT_HAS(error_with(good, ", 'line': {'start_thz': 191.33}"), "off the grid");
}

TEST(Plant, IsReadFromTablesAndSurvivesEachFormatThatPcycleWrites) {
  const Network network = read_text(
                              "from,to,Fibre pairs,Occupied slots,Reserved slots\nA,B,2,\"1-8, 20\",380 to "
                              "384\nB,C,,,\nC,A,G.652,,\n")
                              .network;
  const Plant expected{2, {{1, 8}, {20, 20}}, {{380, 384}}};
  for (const Network& each :
       {network, read_text(to_json(network)).network, read_text(to_graphml(network)).network}) {
    EXPECT_EQ(each.links()[0].plant, expected);
    EXPECT_EQ(each.links()[2].plant, Plant());
  }
  EXPECT_HAS(reading_error("from,to,occupied slots\nA,B,8-1\n"), "slots 8 to 1 are no range");
  EXPECT_HAS(reading_error("from,to,occupied slots\nA,B,some\n"), "expected slots such as '1-8; 20'");
  EXPECT_HAS(reading_error("from,to,fibres\nA,B,1.5\n"), "a whole number of fibre pairs");
  EXPECT_HAS(reading_error(json("[{'source': 'A', 'target': 'B', 'reserved_slots': [1, 8]}]")),
             "as in [[1, 8], [20, 20]]");
}

}  // namespace
}  // namespace pcycle::test
