#include <gtest/gtest.h>

#include "io/stored/design_file.hpp"
#include "io/text/files.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

std::string sample() { return read_bytes(PCYCLE_ROOT "/tests/samples/design-v1.json"); }

std::string error_after(const std::string& from, const std::string& to) {
  std::string text = sample();
  return error_of([&] { parse_design(text.replace(text.find(from), from.size(), to)); });
}

TEST(StoredFiles, AVersion1DesignOpensWhole) {
  for (const std::string& text :
       {sample(), read_bytes(PCYCLE_ROOT "/tests/samples/design-v1-options.json")}) {
    const Design design = parse_design(text);
    EXPECT_TRUE(verify(design).empty());
    EXPECT_EQ(to_json(design), text);
  }
}

TEST(StoredFiles, ADesignWithTheLaterKeysOpensWhole) {
  for (const std::string name : {"design-v1-certificate", "design-v2", "design-v2-segment", "design-v2-path",
                                 "design-v3", "design-v4"}) {
    const std::string text = read_bytes(PCYCLE_ROOT "/tests/samples/" + name + ".json");
    const Design design = parse_design(text);
    EXPECT_TRUE(verify(design).empty());
    EXPECT_EQ(to_json(design), text);
  }
}

TEST(StoredFiles, AVersion1NetworkOpensWhole) {
  const char* const path = PCYCLE_ROOT "/tests/samples/network-v1.json";
  EXPECT_EQ(to_json(read_network(path).network), read_bytes(path));
}

TEST(DesignFile, DemandsAreTakenAsTheyStand) {
  const Design design = optimum(sketch("AB BC CA", "AB:1 AB:2 BA:4"), Protection::node);
  EXPECT_EQ(parse_design(to_json(design)).network.demands().size(), 3);
}

TEST(DesignFile, DamageGetsAnErrorThatNamesThePlace) {
  EXPECT_HAS(error_after("\"version\": 1", "\"version\": 99"), "upgrade pcycle");
  EXPECT_HAS(error_after("pcycle-design", "other"), "not a design file");
  EXPECT_HAS(error_after("\"protect\": \"node\"", "\"protect\": \"all\""),
             "protect: expected node|node-single|link|segment|path");
  EXPECT_HAS(error_after("{\"copies\": ", "{\"copies\": 0."), "cycles[0].copies: expected a whole number");
  EXPECT_HAS(error_after("\"nodes\": [\"", "\"nodes\": [\"?"), "cycles[0].nodes[0]: unknown node");
  EXPECT_HAS(error_after("\"route_links\"", "\"links\""), "network.demands[0]: a design's demands each need");
  EXPECT_HAS(error_after("\"spare_cost\"", "\"spare\""), "summary: 'spare_cost' is missing");
}

}  // namespace
}  // namespace pcycle::test
