// GML, GraphML, other tools' JSON, and SNDlib's XML.

#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

TEST(Gml, KeepsParallelLinksAndTellsRepeatedLabelsApart) {
  const NetworkFile file = read_text(R"(Creator "a tool"
graph [ label "R&D &quot;net&quot;"
  # a comment
  node [ id 0 label "K&ouml;ln &#321;&#x7A;" Longitude 7 Latitude 51 graphics [ w 3 ] ]
  node [ id 1 label "None" ] node [ id 2 label "None" Longitude 3 ] node [ id 3 label "" ]
  edge [ source 0 target 1 length_m 2500 ] edge [ source 1 target 0 ]
  edge [ source 2 target 2 ] edge [ source 2 target 3 weight 4 ]
])");
  EXPECT_EQ(file.network.name(), "R&D \"net\"");
  EXPECT_EQ(links_of(file), "Köln Łz-None #1:2.5 None #1-Köln Łz None #2-3");
  EXPECT_EQ(file.network.nodes()[0].location.value_or(Location{}).lat, 51);
  EXPECT_EQ(file.network.links()[2].cost, 4);
  EXPECT_HAS(notices_of(file), "dropped 1 coordinate");
  EXPECT_HAS(notices_of(file), "dropped 1 link from a node to itself");
}

TEST(Gml, FoldsADirectedGraph) {
  EXPECT_EQ(links_of(read_text("graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] "
                               "edge [ source 2 target 1 ] ]")),
            "1-2");
}

TEST(Gml, FaultsAreNamedByLine) {
  EXPECT_HAS(reading_error("graph [\nnode [ id 1 ]\nedge [ source 1 target 9 ] ]"),
             "line 3: unknown node '9'");
  EXPECT_HAS(reading_error("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]"), "line 3: node id '1' is used twice");
  EXPECT_HAS(reading_error("graph [\nnode [ id 1 ]"), "line 2: the file ends inside a list");
  EXPECT_HAS(reading_error("graph [\nnode [ id 1 label \"x ] ]"), "never closed");
  EXPECT_HAS(reading_error("graph [ " + repeated("a [ ", 200)), "nested deeper than the limit of 100");
}

std::string graphml(const std::string& body, const std::string& direction = "undirected") {
  return "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'><key id='n' for='node' attr.name='name'/>"
         "<key id='d' for='edge' attr.name='Distance'><default>7</default></key>\n<graph edgedefault='" +
         direction + "'>" + body + "</graph></graphml>";
}

TEST(GraphMl, UsesNamesForSerialIdsAndDefaultsForMissingData) {
  const std::string body =
      "<node id='n0'><data key='n'>A &amp; B</data></node><node id='n1'><data "
      "key='n'><![CDATA[<C>]]></data></node>"
      "<edge source='n0' target='n1'/><edge source='n1' target='n0'><data key='d'>3</data></edge>";
  EXPECT_EQ(links_of(read_text(graphml(body))), "A & B-<C>:7 <C>-A & B:3");
  EXPECT_EQ(links_of(read_text(graphml(body, "directed"))), "A & B-<C>:7");
}

TEST(GraphMl, WhatIsWrittenReadsBackTheSame) {
  const Network network(
      "<net>", {{"0", Location{1.5, 2}, {}, "Zürich & \"Co\""}, {"1", {}, Position{3, 4}, "", {"hut"}}},
      {{"a'", NodeId{0}, NodeId{1}, 0.1, 2, 96}, {"b", NodeId{1}, NodeId{0}}}, {});
  EXPECT_EQ(to_json(read_text(to_graphml(network)).network), to_json(network));
}

TEST(Xml, EntitiesAndDeepNestingAreRefused) {
  EXPECT_HAS(reading_error("<!DOCTYPE g [<!ENTITY a SYSTEM 'other.txt'>]>" + graphml("<node id='&a;'/>")),
             "declares XML entities");
  EXPECT_HAS(reading_error(repeated("<a>", 5000) + repeated("</a>", 5000)), "nested deeper");
  EXPECT_HAS(reading_error(graphml("<node id='a'>")), "line 2: not valid XML");
  EXPECT_HAS(reading_error(graphml("<hyperedge/>")), "line 2: a hyperedge is not a link");
  EXPECT_HAS(reading_error("<simulation/>"), "Supported are node-link JSON, SNDlib");
}

TEST(SndlibXml, HonoursTheDeclaredEncodingAndKindOfCoordinates) {
  const auto text = [](const std::string& kind) {
    return "<?xml version='1.0' encoding='ISO-8859-2'?><network><networkStructure><nodes coordinatesType='" +
           kind +
           "'><node id='\xA3\xF3"
           "d\xBC'><coordinates><x>19</x><y>52</y></coordinates></node><node id='B'/></nodes>"
           "<links><link id='l'><source>\xA3\xF3"
           "d\xBC</source><target> B </target><routingCost>3</routingCost></link>"
           "</links></networkStructure><demands><demand id='d'><source>B</source><target>\xA3\xF3"
           "d\xBC</target>"
           "<demandValue>2.5</demandValue></demand></demands></network>";
  };
  const NetworkFile file = read_text(text("geographical"));
  EXPECT_EQ(demands_of(file), "B-Łódź:3");
  EXPECT_EQ(file.network.links()[0].cost, 3);
  EXPECT_TRUE(file.network.nodes()[0].location);
  EXPECT_FALSE(read_text(text("pixel")).network.nodes()[0].location);
}

TEST(NodeLink, ReadsOtherToolsKeys) {
  const NetworkFile file =
      read_text(json("{'graph': {'name': 'hub', 'demands': {'0': {'1': 4.0}}}, 'nodes': [{'id': 0, 'name': "
                     "'Oslo', 'pos': [10.7, "
                     "59.9]}, {'id': 1, 'pos': [5.3, 60.4]}], 'edges': [{'src': 0, 'dst': 1, 'dist': 305}, "
                     "{'src': 1, 'dst': 0, "
                     "'length': 305}]}"));
  EXPECT_EQ(links_of(file), "0-1:305");
  EXPECT_EQ(demands_of(file), "0-1:4");
  EXPECT_EQ(file.network.name(), "hub");
  EXPECT_EQ(file.network.nodes()[0].name, "Oslo");
  EXPECT_TRUE(file.network.nodes()[0].location);
}

TEST(NodeLink, ReadsWhatNetworkxPandasAndD3Write) {
  for (const auto& [text, links] : std::vector<std::pair<std::string, std::string>>{
           {"{'nodes': [{'id': [0, 1]}, {'id': [[2], 3]}], 'edges': [{'source': [0, 1], 'target': [[2], "
            "3]}]}",
            "(0, 1)-((2,), 3)"},
           {"{'nodes': [{'name': 'P'}, {'name': 'Q'}], 'links': [{'source': 1, 'target': 0}]}", "Q-P"},
           {"{'nodes': [{'name': '1'}, {'name': '2'}], 'links': [{'source': 0, 'target': 1}]}", "1-2"},
           {"{'nodes': [{'id': 'P'}, {'id': 'Q'}], 'links': [{'source': 0, 'target': 1}]}", "P-Q"},
           {"{'nodes': [{'id': 1}, {'id': 0}], 'links': [{'source': 0, 'target': 1}]}", "0-1"},
           {"{'nodes': [{'id': 1}, {'id': 2}, {'id': 3}], 'links': [{'source': 0, 'target': 1}, {'source': "
            "1, 'target': 2}]}",
            "1-2 2-3"},
           {"{'nodes': [{}, {}], 'links': [{'source': 0, 'target': 1}]}", "0-1"},
           {"{'nodes': [{'id': 'P'}, {'id': 'Q'}], 'links': [{'source': {'id': 'P', 'x': 1}, 'target': "
            "{'id': 'Q'}}]}",
            "P-Q"},
           {"{'nodes': ['NaN', 'Q'], 'links': [{'source': 'NaN', 'target': 'Q', 'km': ' 2.5', 'cost': '', "
            "'capacity': NaN}]}",
            "NaN-Q:2.5"},
           {"{'nodes': ['P', 'Q'], 'links': [{'source': 'P', 'target': 'Q', 'capacity': Infinity}]}", "P-Q"},
           {"[{'source': 'P', 'target': 'Q', 'length': 3}, {'source': 'Q', 'target': 'R', 'length': null}]",
            "P-Q:3 Q-R"},
           {"{'directed': false, 'nodes': ['P', 'Q', 'R'], 'edges': [{'source': 'P', 'target': 'Q', 'id': "
            "'0'}, {'source': 'P', "
            "'target': 'Q', 'id': '1'}, {'source': 'Q', 'target': 'R', 'id': '0'}]}",
            "P-Q P-Q Q-R"}}) {
    const NetworkFile file = read_text(json(text));
    EXPECT_EQ(links_of(file), links) << text;
    EXPECT_FALSE(file.network.links()[0].capacity) << text;
  }
}

TEST(NodeLink, AnEndThatIsNeitherIdNorIndexIsRefused) {
  EXPECT_HAS(reading_error(json("{'nodes': [{'id': 1}, {'id': 2}], 'links': [{'source': 0, 'target': 1}]}")),
             "links[0]: unknown node '0'");
  EXPECT_HAS(
      reading_error(json("{'nodes': ['P', 'Q'], 'links': [{'source': 'P', 'target': 'Q', 'km': Infinity}]}")),
      "links[0].km: expected a number");
}

TEST(Gml, AnInfiniteCapacityIsNoLimit) {
  const NetworkFile file =
      read_text("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 capacity +INF route_km 9 ] ]");
  EXPECT_EQ(links_of(file), "1-2:9");
  EXPECT_FALSE(file.network.links()[0].capacity);
}

}  // namespace
}  // namespace pcycle::test
