// GML, GraphML, other tools' JSON, SNDlib's XML, Net2Plan and GNPy.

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
  const Network network("<net>", {{"0", Location{1.5, 2}, {}, "Zürich & \"Co\""}, {"1", {}, Position{3, 4}}},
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

TEST(Net2Plan, TakesTheLayerThatCarriesTheOthers) {
  const NetworkFile file = read_text(
      "<network version='5'><node id='2' name='A'/><node id='3' name='B'/><node id='4' name='C'/>"
      "<layer id='1' name='top'><link id='5' originNodeId='2' destinationNodeId='4'/>"
      "<demand ingressNodeId='2' egressNodeId='4' offeredTraffic='9'/></layer><layer id='6' name='bottom'>"
      "<link id='7' originNodeId='2' destinationNodeId='3' lengthInKm='10'/>"
      "<link id='8' originNodeId='3' destinationNodeId='2' lengthInKm='10'/></layer>"
      "<layerCouplingDemand lowerLayerDemandId='9' upperLayerLinkId='5'/></network>");
  EXPECT_EQ(links_of(file), "A-B:10");
  EXPECT_EQ(demands_of(file), "A-C:9");
  EXPECT_HAS(notices_of(file), "took the links of 'bottom' and the demands of 'top'");
}

TEST(Net2Plan, ATrafficMatrixWithoutNamesFollowsTheNetworksOrder) {
  const std::string matrix =
      "<network><physicalTopology><node name='Node 0'/><node name='Node 1'/><node name='Node "
      "2'/></physicalTopology>"
      "<demandSet><demandEntry ingressNodeId='2' egressNodeId='0' "
      "offeredTrafficInErlangs='25'/></demandSet></network>";
  EXPECT_EQ(demands_of(read_both("P,Q\nQ,R\n", matrix, 10)), "R-P:3");
  EXPECT_HAS(error_of([&] { read_both("P,Q\n", matrix); }), "3 nodes without names, but the network has 2");
}

std::string gnpy(const std::string& more_connections = "") {
  std::string connections;
  for (const std::string pair : {"TA", "AT", "Af", "fe", "eg", "gB", "Bh", "hA"}) {
    connections += ", {'from_node': '" + pair.substr(0, 1) + "', 'to_node': '" + pair.substr(1) + "'}";
  }
  return json(
      "{'elements': [{'uid': 'A', 'type': 'Roadm', 'metadata': {'location': {'city': 'Brest'}}}, "
      "{'uid': 'B', 'type': 'Roadm'}, {'uid': 'T', 'type': 'Transceiver'}, {'uid': 'e', 'type': 'Edfa'}, "
      "{'uid': 'f', 'type': 'Fiber', 'params': {'length': 60, 'length_units': 'km'}}, "
      "{'uid': 'g', 'type': 'RamanFiber', 'params': {'length': 40000, 'length_units': 'm'}}, "
      "{'uid': 'h', 'type': 'Fiber', 'params': {'length': 100, 'length_units': 'km'}}], 'connections': [" +
      connections.substr(2) + more_connections + "]}");
}

TEST(Gnpy, ChainsBecomeLinksAndRequestsBecomeChannels) {
  const std::string requests = json(
      "{'path-request': [{'source': 'T', 'destination': 'B', 'path-constraints': {'te-bandwidth': "
      "{'path_bandwidth': 250e9}}}]}");
  const NetworkFile file = read_both(gnpy(), requests);
  EXPECT_EQ(links_of(file), "Brest-B:100");
  EXPECT_EQ(demands_of(file), "Brest-B:3");
  EXPECT_HAS(notices_of(file), "100 Gbit/s");
  EXPECT_EQ(demands_of(read_both(gnpy(), requests, 200)), "Brest-B:2");
  EXPECT_HAS(reading_error(requests), "give it as --demands");
}

TEST(Gnpy, ALineThatSplitsIsRefused) {
  EXPECT_HAS(reading_error(gnpy(", {'from_node': 'e', 'to_node': 'h'}")), "elements[3]: the line splits");
  EXPECT_HAS(reading_error(gnpy(", {'from_node': 'e', 'to_node': 'x'}")),
             "connections[8]: unknown element 'x'");
}

}  // namespace
}  // namespace pcycle::test
