#include "io/tables/cycle_list.hpp"

#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

/// Such as "ABC:2 ACD:1". Two links join D and E.
std::string cycles_in(const std::string& text) {
  const Network network = sketch("AB BC CA CD DA DE DE EA");
  std::string found;
  for (const Cycle& cycle : parse_cycles(text, network).cycles) {
    for (const NodeId node : cycle.nodes) found += network.node(node).id;
    found += ":" + std::to_string(cycle.copies) + " ";
  }
  return found;
}

std::string routes_in(const NetworkFile& file) {
  std::string text;
  for (const Demand& demand : file.network.demands())
    text += file.network.link(demand.route_links.at(0)).id + ":" + std::to_string(demand.units) + " ";
  return text;
}

TEST(CycleList, ReadsTheWaysInWhichPeopleWriteOne) {
  for (const std::string& text : std::vector<std::string>{
           json("[{'nodes': ['A', 'B', 'C'], 'copies': 2}, {'nodes': ['A', 'C', 'D', 'A'], 'copies': 1}]"),
           "nodes,copies\nA > B > C,2\nA-C-D-A,1\n", "Copies;Cycle\n2;a b c\n1;a c d\n", "A,B,C,2\nA,C,D,1\n",
           "A B C 2\nA C D 1\n", "cycle,nodes,copies\n1,\"['A', 'B', 'C']\",2\n2,A -> C -> D,1\n",
           "copies,nodes\n2,A,B,C\n1,A,C,D\n"})
    EXPECT_EQ(cycles_in(text), "ABC:2 ACD:1 ") << text;
  EXPECT_EQ(cycles_in(json("[['A', 'B', 'C']]")), "ABC:1 ");
  EXPECT_EQ(cycles_in("D E\n"), "DE:1 ");
}

TEST(CycleList, AFaultNamesItsLine) {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"A,B,C\nA,B,D\n", "line 2: no link joins 'B' and 'D'"},
           {"A,B,C\nA,B,C,A,D\n", "line 2: the cycle is not simple: it passes 'A' twice"},
           {"A,B,C\nA,D,E\n", "line 2: 2 parallel links join 'D' and 'E'"},
           {"A,B,C\nA,B,Z\n", "line 2: unknown node 'Z'"},
           {"A,B,C,2\nA,C,D\n", "line 2: the copies are missing"},
           {"nodes,copies\nA B C,1.5\n", "line 2: 1.5 is not a whole number"},
           {json("[['A', 'B', 'C'],\n['A', 'B']]"), "line 2, cycle 2: the cycle is not simple"}})
    EXPECT_HAS(error_of([&, &text = text] { cycles_in(text); }), cause);
}

TEST(SpanLoads, StayOnTheirLinksWhereverTheyAreGiven) {
  const std::string spans = "id,source,target,km,working\nS1,A,B,1,3\nS2,B,C,1,0\nS3,C,A,9,4\nS4,A,C,8,5\n";
  const std::string loads = "S1:3 S3:4 S4:5 ";
  EXPECT_EQ(routes_in(read_text(spans)), loads);
  EXPECT_EQ(routes_in(read_both(spans, spans)), loads);
  EXPECT_EQ(routes_in(read_both(spans, "from,to,working\nA,B,3\nC,A,4\nC,A,5\n")), loads);
  EXPECT_HAS(error_of([&] { read_both(spans, "from,to,working\nC,A,4\n"); }), "line 2: 2 parallel links");
  EXPECT_EQ(demands_of(read_both(spans, "from,to,units\nA,B,7\n")), "A-B:7");
}

TEST(SpanLoads, ATopFileHasNodesAndSpans) {
  const NetworkFile file = read_text(
      "# a triangle\nNODE X Y\nA 0 0\nB 1 0\nC 0 1\n\nSPAN O D LENGTH (km) MTTF(h) WORKING\nS1 A B 10 5 "
      "2\nS2 B C 20 5 0\n"
      "S3 C A 30 5 1\n");
  EXPECT_EQ(links_of(file), "A-B:10 B-C:20 C-A:30");
  EXPECT_EQ(routes_in(file), "S1:2 S3:1 ");
  EXPECT_HAS(reading_error("NODE X Y\nA 0 0\nSPAN O D LENGTH\nS1 A\n"), "line 4: expected the 4 columns");
}

}  // namespace
}  // namespace pcycle::test
