// The files of Net2Plan, GNPy, FlexGridSim and ONS.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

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

std::string n2p(const std::string& unit, const std::string& more = "", const std::string& more_nodes = "") {
  return "<network version='5'><node id='2' name='A'/><node id='3' name='B'/>" + more_nodes +
         "<layer id='1' demandTrafficUnitsName='" + unit +
         "'><link originNodeId='2' destinationNodeId='3'/>"
         "<demand id='7' ingressNodeId='2' egressNodeId='3' offeredTraffic='800'/>" +
         more + "</layer></network>";
}

TEST(Net2Plan, TheLayerNamesTheUnitOfTraffic) {
  EXPECT_EQ(demands_of(read_text(n2p("Gbps"))), "A-B:8");
  EXPECT_EQ(demands_of(read_text(n2p("Tbit/s"))), "A-B:8000");
  EXPECT_EQ(demands_of(read_text(n2p("Mbps"))), "A-B:1");
  EXPECT_EQ(demands_of(read_both("A,B\n", n2p("Gbps"), 400)), "A-B:2");
  EXPECT_EQ(demands_of(read_text(n2p("Erlangs"))), "A-B:800");
  EXPECT_HAS(notices_of(read_text(n2p("Erlangs"))), "as channels, though the layer counts it in 'Erlangs'");
}

TEST(Net2Plan, AWorkingLightpathIsOneChannelAndTheRestCountsGbits) {
  const auto route = [](const std::string& id, const std::string& backups) {
    return "<route id='" + id + "' demandId='7' currentCarriedTrafficIfNotFailing='400' backupRoutes='" +
           backups + "'><attribute key='seqFrequencySlots_se' value='0 1'/></route>";
  };
  const std::string text = n2p("", "<sourceRouting>" + route("8", "9") + route("9", "") + "</sourceRouting>");
  EXPECT_EQ(demands_of(read_text(text)), "A-B:5");
  EXPECT_EQ(demands_of(read_both("A,B\n", text, 50)), "A-B:16");
}

TEST(Net2Plan, NiwsVirtualNodesAreNoSites) {
  const NetworkFile file = read_text(
      n2p("",
          "<link originNodeId='0' destinationNodeId='2'/><demand ingressNodeId='0' egressNodeId='3' "
          "offeredTraffic='1'/>",
          "<node id='0' name='ANYCASTORIGIN'><tag value='$$$TAGNODE_INDICATIONVIRTUALORIGINNODE'/></node>"));
  EXPECT_EQ(file.network.nodes().size(), 2U);
  EXPECT_EQ(links_of(file) + " " + demands_of(file), "A-B A-B:8");
  EXPECT_HAS(notices_of(file), "dropped 1 service chain");
}

std::string two_requests() {
  const auto request = [](const std::string& ends) {
    return "{" + ends + ", 'path-constraints': {'te-bandwidth': {'path_bandwidth': '150e9'}}}";
  };
  return json("{'path-request': [" + request("'source': 'T', 'destination': 'B'") + ", " +
              request("'source': 'B', 'destination': 'T'") + "]}");
}

TEST(Gnpy, OppositeRequestsAreRoundedUpAndStayApart) {
  EXPECT_EQ(demands_of(read_both(gnpy(), two_requests())), "Brest-B:2 B-Brest:2");
  EXPECT_EQ(demands_of(read_both(
                gnpy(), "route id,Source,Destination,path bandwidth\n1,Brest,B,300\n2,B,Brest,200\n")),
            "Brest-B:3 B-Brest:2");
}

TEST(Gnpy, YangFormsAndWrappersHoldTheSameNetwork) {
  std::string topology = gnpy();
  const auto change = [&](const std::string& from, const std::string& to) {
    topology.replace(topology.find(json(from)), from.size(), json(to));
  };
  change("'m'", "'gnpy-network-topology:m'");
  change("'Brest'", "[null], 'latitude': [null]");
  for (const auto& [outer, network, services] :
       {std::array{"gnpy-api:api", "gnpy-network-topology:topology", "gnpy-path-computation:services"},
        {"request", "topology", "service"},
        {"gnpy-api", "topology-file", "service-file"}}) {
    const NetworkFile file = read_text(json(
        fmt::format("{{'{}': {{'{}': {}, '{}': {}}}}}", outer, network, topology, services, two_requests())));
    EXPECT_EQ(links_of(file) + " " + demands_of(file), "A-B:100 A-B:2 B-A:2") << outer;
  }
}

TEST(Simulators, OnlyOnsKeepsLengthsAsWeights) {
  const auto setup = [](const std::string& root, const std::string& figures) {
    return "<" + root +
           "><physical-topology><nodes><node id='0'/><node id='1'/></nodes><links><link source='0' "
           "destination='1' " +
           figures + "/><link source='1' destination='0' " + figures + "/></links></physical-topology></" +
           root + ">";
  };
  EXPECT_EQ(links_of(read_text(setup("flexgridsim", "weight='1' distance='70'"))), "0-1:70");
  EXPECT_EQ(links_of(read_text(setup("flexgridsim", "weight='1'"))), "0-1");
  EXPECT_EQ(links_of(read_text(setup("eonsim", "weight='90'"))), "0-1:90");
}

}  // namespace
}  // namespace pcycle::test
