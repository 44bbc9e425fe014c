// The network file, and the rules that all formats share.

#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

/// A file with nodes A, B and C. Its JSON is written with single quotes.
std::string abc(const std::string& links, const std::string& demands = "", const std::string& more = "") {
  return json("{" + more + "'name': 'n', 'nodes': [{'id': 'A'}, {'id': 'B'}, {'id': 'C'}],\n'links': [" +
              links + "],\n'demands': [" + demands + "]}");
}

/// "AB", or "AB, 'cost': 2", as an object.
std::string item(const std::string& text) {
  return "{'source': '" + text.substr(0, 1) + "', 'target': '" + text.substr(1, 1) + "'" + text.substr(2) +
         "}";
}

std::string list(const std::vector<std::string>& texts) {
  std::string all;
  for (const std::string& text : texts) all += (all.empty() ? "" : ", ") + item(text);
  return all;
}

std::string triangle() { return list({"AB", "BC", "CA"}); }

std::vector<Units> units_of(const NetworkFile& file) {
  std::vector<Units> units;
  for (const Demand& demand : file.network.demands()) units.push_back(demand.units);
  return units;
}

TEST(Folding, LinksListedOnceInEachDirectionBecomeOne) {
  const NetworkFile file =
      read_text(abc(list({"AB, 'id': 'x', 'length_km': 5", "BC", "BA, 'id': 'y', 'length_km': 7", "CB"}),
                    item("BA, 'units': 1, 'route': ['B', 'A'], 'route_links': ['y']")));
  ASSERT_EQ(file.network.links().size(), 2);
  EXPECT_EQ(file.network.links()[0].length_km, 7);
  EXPECT_EQ(file.network.demands().at(0).route_links, std::vector{LinkId(0)});
  EXPECT_HAS(notices_of(file), "folded 4 links listed once in each direction into 2");
  EXPECT_HAS(notices_of(file), "1 link whose two directions differ");
}

TEST(Folding, ParallelLinksStay) {
  EXPECT_EQ(read_text(abc(list({"AB", "AB"}))).network.links().size(), 2);
  EXPECT_EQ(read_text(abc(list({"AB", "BA"}), "", "'directed': false, ")).network.links().size(), 2);
  const NetworkFile some = read_text(abc(list({"AB", "BA", "BC"})));
  EXPECT_EQ(some.network.links().size(), 3);
  EXPECT_HAS(notices_of(some), "kept 1 pair of opposite links as parallel links");
  EXPECT_EQ(read_text(abc(list({"AB", "BA", "BC"}), "", "'directed': true, ")).network.links().size(), 2);
}

TEST(Folding, RepeatedDemandsAddOppositeOnesTakeTheLargerAndThenFractionsRoundUp) {
  const NetworkFile file = read_text(
      abc(triangle(), list({"AB, 'units': 2.2", "BA, 'units': 4", "AB, 'units': 2.2", "BC, 'units': 0.1",
                            "BC, 'units': 0.2", "BC, 'units': 0.7", "CA, 'units': 1e-9"})));
  EXPECT_EQ(units_of(file), (std::vector<Units>{5, 1, 1}));
  EXPECT_HAS(notices_of(file), "added 3 repeated demands");
  EXPECT_HAS(notices_of(file), "folded 1 pair of opposite demands to the larger of the two (demands[1])");
  EXPECT_HAS(notices_of(file), "rounded 2 demands up");
}

TEST(Folding, DemandsOnDifferentGivenRoutesStayApart) {
  const std::string direct = "AB, 'units': 2, 'route': ['A', 'B']";
  EXPECT_EQ(units_of(read_text(abc(triangle(), list({direct, "AB, 'units': 3, 'route': ['A', 'C', 'B']"})))),
            (std::vector<Units>{2, 3}));
  EXPECT_EQ(units_of(read_text(abc(triangle(), list({direct, "BA, 'units': 3, 'route': ['B', 'C', 'A']"})))),
            (std::vector<Units>{2, 3}));
  EXPECT_EQ(units_of(read_text(abc(triangle(), list({direct, "BA, 'units': 3, 'route': ['B', 'A']"})))),
            std::vector<Units>{3});
}

TEST(Folding, AGivenRouteOutlivesTheFold) {
  const NetworkFile file =
      read_text(abc(triangle(), list({"AB, 'units': 2, 'route': ['A', 'C', 'B']", "BA, 'units': 3"})));
  EXPECT_EQ(file.network.demands().at(0).route, (std::vector{NodeId(1), NodeId(2), NodeId(0)}));
}

TEST(Folding, WhatIsDroppedOrIgnoredIsSaid) {
  const std::string notices =
      notices_of(read_text(abc(list({"AA", "AB, 'cots': 3"}), list({"AB, 'units': 0", "BB, 'units': 1"}))));
  for (const char* part : {"1 link from a node to itself", "1 demand of 0 units",
                           "1 demand from a node to itself", "ignored 'cots' of links"}) {
    EXPECT_HAS(notices, part);
  }
}

TEST(NetworkFile, ErrorsNameThePlaceAndTheCause) {
  EXPECT_HAS(reading_error(abc(item("AB") + ", {'source': 'A', 'target': 'bb'}")),
             "links[1]: unknown node 'bb'; the nearest match is 'B'");
  EXPECT_HAS(reading_error(abc(item("AB, 'cost': 'low'"))),
             "links[0].cost: expected a number, found the text 'low'");
  EXPECT_HAS(reading_error(abc(item("AB, 'cost': 1, 'cost': 2"))), "links[0].cost: this key is given twice");
  EXPECT_HAS(reading_error(abc(list({"AB, 'cost': 2", "BA, 'cost': -1"}))), "links[1]: the link has cost -1");
  EXPECT_HAS(reading_error(abc(list({"AB, 'id': 1", "BC, 'id': '1'"}))),
             "links[1]: link id '1' is used twice");
  EXPECT_HAS(reading_error(abc(triangle(), item("AB"))), "demands[0]: 'units' is missing");
  EXPECT_HAS(reading_error(abc(triangle(), list({"AB, 'units': 5", "BA, 'units': -1"}))),
             "demands[1]: demand 'B' to 'A' has -1 units");
  EXPECT_HAS(reading_error(abc(triangle(), item("AB, 'units': 1, 'route': ['A', 'C']"))),
             "its route runs from 'A' to 'C'");
  EXPECT_HAS(reading_error(abc(item("AB") + ",")), "line 2, column 42: not valid JSON");
  EXPECT_HAS(reading_error("{\"a\": " + std::string(100000, '[')), "nested deeper than the limit");
  EXPECT_HAS(reading_error(" \n"), "the file is empty");
  EXPECT_HAS(error_of([] { std::ignore = read_network("no/such.json"); }), "no/such.json: cannot read");
}

TEST(NetworkFile, NamesCannotReachTheTerminalAsControlCodes) {
  EXPECT_HAS(reading_error(abc("{'source': 'A', 'target': '\\u001b[2J\\u202e'}")), "'\\u001b[2J\\u202e'");
}

TEST(NetworkFile, WhatIsWrittenReadsBackTheSameWithNoNotice) {
  const Network network("a \"name\"", {{"Zürich\n\\", Location{8.5, 47.4}}, {"007", {}, Position{-1, 1e-7}}},
                        {{"x", NodeId(0), NodeId(1), 0.1, 1.0 / 3, 96}, {"y", NodeId(1), NodeId(0)}},
                        {{NodeId(0), NodeId(1), 123456789012, {NodeId(0), NodeId(1)}, {LinkId(1)}}});
  const NetworkFile file = read_text(to_json(network));
  EXPECT_EQ(to_json(file.network), to_json(network));
  EXPECT_EQ(file.network.links()[0].cost, 1.0 / 3);
  EXPECT_EQ(notices_of(file), "");
}

}  // namespace
}  // namespace pcycle::test
