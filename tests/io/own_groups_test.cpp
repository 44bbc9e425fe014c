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

}  // namespace
}  // namespace pcycle::test
