#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

std::string native(const std::string& from = "", const std::string& to = "") {
  std::string text = R"(?SNDlib native format; type: network; version: 1.0
META (
  origin = a survey (unfinished
)
NODES (
  Oslo ( 10.75 59.91 )  # the capital
  Bergen ( 5.32 60.39 )
  Bodo
)
LINKS (
  west ( Oslo Bergen ) 0.00 0.00 0.00 0.00 ( 40.00 100.00 160.00 300.00 )
  north ( Bergen Bodo ) 0.00 0.00 0.00 0.00 ( )
)
DEMANDS (
  d1 ( Oslo Bodo ) 1 2.50 UNLIMITED
)
ADMISSIBLE_PATHS (
  d1 ( p ( west north ) )
)
)";
  return text.replace(text.find(from), from.size(), to);
}

TEST(SndlibNative, ReadsNodesLinksAndDemands) {
  const NetworkFile file = read_text(native());
  const Network& network = file.network;
  ASSERT_EQ(network.nodes().size(), 3);
  EXPECT_EQ(network.nodes()[1].location.value_or(Location{}).lat, 60.39);
  EXPECT_EQ(network.links().at(1).id, "north");
  EXPECT_EQ(network.demands().at(0).units, 3);
  EXPECT_HAS(notices_of(file), "ignored the admissible paths");
}

TEST(SndlibNative, ALinkCostsItsRoutingCostOrElseItsFirstModulePerUnit) {
  EXPECT_EQ(read_text(native()).network.links()[0].cost, 2.5);
  EXPECT_EQ(read_text(native("0.00 0.00 ( 40", "7.00 0.00 ( 40")).network.links()[0].cost, 7);
}

TEST(SndlibNative, PixelsAreNotTakenForDegrees) {
  const Node node = read_text(native("59.91", "459.5")).network.nodes()[1];
  EXPECT_FALSE(node.location);
  EXPECT_EQ(node.position.value_or(Position{}).x, 5.32);
}

TEST(SndlibNative, ErrorsNameTheLine) {
  const auto error = [](const std::string& from, const std::string& to) {
    return error_of([&] { read_text(native(from, to)); });
  };
  EXPECT_HAS(error("2.50", "2,50"), "line 15: expected a number for the demand's value, found '2,50'");
  EXPECT_HAS(error("( Bergen Bodo", "( Bergen Bodoe"),
             "line 12: unknown node 'Bodoe'; the nearest match is 'Bodo'");
  EXPECT_HAS(error("Bodo\n", "Oslo\n"), "line 8: node id 'Oslo' is used twice");
  EXPECT_HAS(error("DEMANDS", "DEMAND"), "line 14: expected META, NODES");
  EXPECT_HAS(error_of([] { read_text(native().substr(0, native().find("UNLIMITED"))); }),
             "found the end of the file");
}

TEST(Sndlib, ADemandCountsRoutingUnits) {
  EXPECT_EQ(demands_of(read_text(native("1 2.50", "4 2.50"))), "Oslo-Bodo:10");
  EXPECT_HAS(reading_error(native("1 2.50", "0 2.50")), "line 15: the routing unit is 0");
  EXPECT_EQ(
      demands_of(read_both("A,B\n",
                           "<network><demands><demand><source>A</source><target>B</target><routingUnit>5"
                           "</routingUnit><demandValue>2</demandValue></demand></demands></network>")),
      "A-B:10");
}

TEST(Sndlib, ANamedUnitOfTrafficIsPointedOut) {
  EXPECT_HAS(notices_of(read_text(native("origin =", "unit = MBITPERSEC\norigin ="))),
             "counts it in 'MBITPERSEC'");
}

TEST(SndlibNative, AnyLineMayEndInOptionalLists) {
  for (const std::string end : {"60.39 )", "  Bodo", "300.00 )", "UNLIMITED"}) {
    const NetworkFile file = read_text(native(end, end + " ( ) ()"));
    EXPECT_EQ(links_of(file) + " " + demands_of(file), "Oslo-Bergen Bergen-Bodo Oslo-Bodo:3") << end;
  }
}

}  // namespace
}  // namespace pcycle::test
