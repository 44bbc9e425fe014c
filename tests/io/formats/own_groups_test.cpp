// Risk groups in a network's own file.

#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

/// "a: A-B B-C; b: C-A; "
std::string groups_in(const std::string& text) {
  const Network network = read_text(text).network;
  std::string all;
  for (const RiskGroup& group : risk_groups_of(network)) {
    all += group.name + ":";
    for (const LinkId id : group.links)
      all += " " + network.node(network.link(id).source).id + "-" + network.node(network.link(id).target).id;
    all += "; ";
  }
  return all;
}

TEST(OwnGroups, EachFormatGivesTheSameAndTheWritersKeepThem) {
  const std::string table = "source,target,srlg\nA,B,north\nB,C,north; river\nC,A,\n";
  const std::string node_link = json(
      "{'nodes': [{'id': 'A'}, {'id': 'B'}, {'id': 'C'}], 'links': [{'source': 'A', 'target': 'B', 'srlg': "
      "'north'}, {'source': 'B', 'target': 'C', 'srlg': ['north', 'river']}, {'source': 'C', 'target': "
      "'A'}]}");
  const std::string gml =
      "graph [ node [ id 0 label \"A\" ] node [ id 1 label \"B\" ] node [ id 2 label \"C\" ] "
      "edge [ source 0 target 1 srlg \"north\" ] edge [ source 1 target 2 srlg \"north\" srlg \"river\" ] "
      "edge [ source 2 target 0 ] ]";
  const Network network = read_text(table).network;
  for (const std::string& text : {table, node_link, gml, to_json(network), to_graphml(network)})
    EXPECT_EQ(groups_in(text), "north: A-B B-C; river: B-C; ") << text;
}

TEST(OwnGroups, Net2PlanListsLinksOfEitherDirectionAndNodes) {
  const std::string text =
      "<network version='5'><node id='2' name='A'/><node id='3' name='B'/><node id='4' name='C'/><layer "
      "id='1'>"
      "<link id='10' originNodeId='2' destinationNodeId='3'/><link id='11' originNodeId='3' "
      "destinationNodeId='2'/>"
      "<link id='12' originNodeId='3' destinationNodeId='4'/><link id='13' originNodeId='4' "
      "destinationNodeId='2'/>"
      "</layer><srg id='20' nodes='' links='11 13'/><srg id='21' nodes='4' links=''/><srg id='22' "
      "links='99'/></network>";
  EXPECT_EQ(groups_in(text), "srg-1: A-B C-A; srg-2: B-C C-A; ");
  EXPECT_HAS(notices_of(read_text(text)), "left out 1 risk group with no link of the physical layer");
  EXPECT_EQ(
      groups_in("<network><physicalTopology><node name='A'/><node name='B'/><node name='C'/>"
                "<link originNodeId='0' destinationNodeId='1'/><link originNodeId='1' destinationNodeId='2'/>"
                "</physicalTopology><srgInfo><srg><linkEntry id='1'/></srg></srgInfo></network>"),
      "srg-1: B-C; ");
}

TEST(OwnGroups, Net2PlanPairsLinksAsItSaysAndKeepsTheNames) {
  const auto link = [](int id, int from, int to, int km, int opposite) {
    return "<link id='" + std::to_string(id) + "' originNodeId='" + std::to_string(from) +
           "' destinationNodeId='" + std::to_string(to) + "' lengthInKm='" + std::to_string(km) +
           "' bidirectionalPairId='" + std::to_string(opposite) + "'/>";
  };
  const std::string start =
      "<network version='6'><node id='1' name='A'/><node id='2' name='B'/><layer id='3'>";
  const std::string paired =
      link(4, 1, 2, 9, 7) + link(5, 1, 2, 9, 6) + link(6, 2, 1, 9, 5) + link(7, 2, 1, 9, 4);
  const Network network = read_text(start + paired +
                                    "</layer><srg name='road' links='4'/><srg name='rail, old' "
                                    "links='5'/><srg name='x' links='6'/><srg name='x' links='7'/></network>")
                              .network;
  EXPECT_EQ(network.links()[0].srlg, (std::vector<std::string>{"road", "x #4"}));
  EXPECT_EQ(network.links()[1].srlg, (std::vector<std::string>{"rail, old", "x #3"}));

  const std::string unpaired =
      link(4, 1, 2, 9, -1) + link(5, 1, 2, 9, -1) + link(6, 2, 1, 9, -1) + link(7, 2, 1, 9, -1);
  EXPECT_EQ(groups_in(start + unpaired +
                      "</layer><srg name='road' links='4 7'/><srg name='rail' links='5 6'/></network>"),
            "road: A-B; rail: A-B; ");
}

TEST(OwnGroups, ANodeBringsAllItsLinksAndStaysAMember) {
  const std::string text = json(
      "{'nodes': [{'id': 'A', 'srlg': 'hut'}, {'id': 'B'}, {'id': 'C'}], 'links': [{'source': 'A', 'target': "
      "'B'}, "
      "{'source': 'B', 'target': 'C'}, {'source': 'C', 'target': 'A'}]}");
  EXPECT_EQ(groups_in(text), "hut: A-B C-A; ");
  EXPECT_EQ(read_text(to_json(read_text(text).network)).network.nodes()[0].srlg,
            std::vector<std::string>{"hut"});
}

}  // namespace
}  // namespace pcycle::test
