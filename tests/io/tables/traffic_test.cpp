// Which column of a list is the traffic, what its cells count, and which rows add.

#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

NetworkFile with_list(const std::string& demands, const std::string& column = "") {
  return read_network(TempFile("A,B\nB,C\nC,A\n").path(),
                      {.demands = TempFile(demands).path(), .traffic_column = column});
}

std::string traffic_in(const std::string& demands, const std::string& column = "") {
  return demands_of(with_list(demands, column));
}

std::string refusal_of(const std::string& demands, const std::string& column = "") {
  return error_of([&] { with_list(demands, column); });
}

TEST(Traffic, ComesFromTheColumnThatSaysSo) {
  for (const std::string text : {
           "from,to,Size\nA,B,4\nB,C,2\n",
           "from,to,Size,length_km\nA,B,4,70\nB,C,2,80\n",
           "Demand,from,to,Size\n1,A,B,4\n2,B,C,2\n",
           "Demand,from,to,Size\n1.0,A,B,4\n2.0,B,C,2\n",
           "Lfd,from,to,Size\n1,A,B,4\n2,B,C,2\n",
           "from,to,Rate,Max latency ms\nA,B,400G,30\nB,C,200G,45\n",
           "from,to,Product,Tier\nA,B,400GbE,1\nB,C,200 Gbit/s,3\n",
           "from,to,Traffic (G)\nA,B,400\nB,C,200\n",
           "from,to,Capacity [Tbps],Foo\nA,B,0.4,9\nB,C,0.2,9\n",
           "from,to,No. of wavelengths,Foo\nA,B,4,9\nB,C,2,9\n",
           "from,to,Qty,Priority\nA,B,4,1\nB,C,2,1\n",
           "from,to,weight,delay\nA,B,4,1\nB,C,2,1\n",
           "from,to,Rate,Channels\nA,B,100G,4\nB,C,100G,2\n",
           "from,to,Bandwidth,Units\nA,B,400,Gbps\nB,C,0.2,Tbps\n",
           "von,nach,Gbps\nA,B,400\nB,C,200\n",
           "from,to,Bit rate (Gbps)\nA,B,400\nB,C,200\n",
           "from,to,bit_rate_mbps\nA,B,400000\nB,C,200000\n",
           "from,to,traffic,UoM\nA,B,400,G\nB,C,200,G\n",
           "from,to,traffic,length,unit\nA,B,4,70,km\nB,C,2,80,km\n",
           "from,to,Size,Line rate\nA,B,4,400G\nB,C,2,400G\n",
           "from,to,demand,Line rate\nA,B,4,100G\nB,C,2,100G\n",
           "from,to,Lightpaths needed,Speed\nA,B,4,100G\nB,C,2,100G\n",
           "from,to,units,count\nA,B,4,7\nB,C,2,7\n",
           "from,to,weight,foo\nA,B,4,7\nB,C,2,7\n",
           "from,to,Gold class channels\nA,B,4\nB,C,2\n",
           "from,to,Wavelengths (50 GHz)\nA,B,4\nB,C,2\n",
           "from,to,Traffic after growth\nA,B,4\nB,C,2\n",
           "from,to,Peak hour load\nA,B,4\nB,C,2\n",
           "from,to,2027\nA,B,4\nB,C,2\n",
           "Number,from,to,Rate\n4711,A,B,400G\n4790,B,C,200G\n",
           "Side A,Side Z,units\nA,B,4\nSide A,Side Z,units\nB,C,2\n",
       }) {
    EXPECT_EQ(traffic_in(text), "A-B:4 B-C:2") << text;
  }
  EXPECT_EQ(traffic_in("from,to,demand\nA,B,1\nB,C,2\nC,A,3\n"), "A-B:1 B-C:2 C-A:3");
  EXPECT_EQ(traffic_in("Customer,from,to,units\n#N/A,A,B,4\nx,B,C,2\n"), "A-B:4 B-C:2");
  EXPECT_EQ(traffic_in("No,from,to\n1,A,B\n2,B,C\n"), "A-B:1 B-C:1");
  EXPECT_EQ(traffic_in("No,from,to\n1,A,B\n2,B,C\n7,C,A\n"), "A-B:1 B-C:1 C-A:1");
}

TEST(Traffic, IsNeverALeftoverColumn) {
  for (const std::string heading : {"Max latency ms",
                                    "Priority",
                                    "Price (EUR)",
                                    "Availability %",
                                    "Hold (s)",
                                    "VLAN",
                                    "Customer ID",
                                    "Year",
                                    "Traffic (GB)",
                                    "Traffic class",
                                    "Row",
                                    "Max km",
                                    "Timeout s",
                                    "Power dBm",
                                    "Traffic (Erlang)",
                                    "Bandwidth (MHz)",
                                    "Traffic (GB/s)",
                                    "maxdelay",
                                    "Latenz",
                                    "Wavelength",
                                    "Circuit",
                                    "Monthly rate",
                                    "Cost of channels"}) {
    const std::string error = refusal_of("from,to," + heading + "\nA,B,30\nB,C,45\n");
    EXPECT_HAS(error, "line 1: cannot tell which column holds the traffic: '" + heading + "'");
    EXPECT_HAS(error, "--traffic-column");
  }
  for (const std::string text : {
           "von,nach,Latency\nA,B,30\nB,C,45\n",
           "Demand,from,to\n1,A,B\n2,B,C\n",
           "Demand,from,to,Size\n17,A,B,4\n5,B,C,2\n",
           "Demand,from,to,Size\n1,A,B,4\n1,B,A,4\n",
           "Lfd,from,to\n3,A,B\n8,B,C\n9,C,A\n",
           "from,to,Size,Latency\nA,B,4,30\n",
           "from,to,Traffic 2030,Traffic 2035\nA,B,4,8\n",
           "from,to,Demand,Rate\nA,B,4,400G\n",
           "from,to,Traffic,Quantity\nA,B,100,4\n",
           "Demand,from,to\n1,A,B\n2,B,C\n4,C,A\n",
           "from,to,Number\nA,B,1\nB,C,2\nC,A,3\n",
           "from,to,Rate,Units\nA,B,10G,20\n",
           "from,to,Rate,Waves\nA,B,400G,2\n",
           "from,to,Rate,#\nA,B,400G,2\n",
           "from,to,Capacity,Port speed\nA,B,800,100G\n",
           "from,to,Rate (Gbps),Demand\nA,B,400,800G\n",
       }) {
    EXPECT_HAS(refusal_of(text), "cannot tell which column") << text;
  }
  EXPECT_HAS(refusal_of("from,to,units\n#REF!,B,7\n"), "found the error '#REF!'");
  EXPECT_HAS(refusal_of("from,to,Rate,Foo\nA,B,OTU4,7\n"),
             "line 2, column 3: expected a number, found 'OTU4'");
}

TEST(Traffic, AColumnMayBeNamed) {
  const std::string years = "from,to,Y2030,Y2035 (Gbps)\nA,B,4,800\n";
  EXPECT_EQ(traffic_in(years, "y2030"), "A-B:4");
  EXPECT_EQ(traffic_in(years, "Y2035 (Gbps)"), "A-B:8");
  EXPECT_EQ(traffic_in(json("[{'source': 'A', 'target': 'B', 'units': 1, 'peak': 3}]"), "peak"), "A-B:3");
  EXPECT_EQ(traffic_in("id,from,to,2026,2027\nx,A,B,4,5\n", "2027"), "A-B:5");
  EXPECT_HAS(refusal_of(years, "Y2040"),
             "no column 'Y2040'; the columns beside the ends are 'Y2030', 'Y2035 (Gbps)'");
  EXPECT_HAS(refusal_of(",A,B\nA,0,1\nB,1,0\n", "A"), "this file (traffic matrix) has none");
  EXPECT_HAS(error_of([] { std::ignore = read_network(TempFile("A,B\n").path(), {.traffic_column = "x"}); }),
             "give one as --demands");
}

TEST(Traffic, ACellMayCarryItsUnit) {
  for (const std::string& text : std::vector<std::string>{
           "from,to,bandwidth\nA,B,400G\nB,C,0.2 Tb/s\n",
           "from;to;Gbps\nA;B;400\nB;C;0,2T\n",
           "from,to,traffic\nA,B,4x100G\nB,C,100 Gbps × 2\n",
           "from,to,traffic\nA,B,4 channels\nB,C,200000M\n",
           "A,B,400G\nB,C,200G\n",
           ",A,B,C\nA,0,400G,0\nB,0,0,200G\nC,0,0,0\n",
           json("[{'from': 'A', 'to': 'B', 'rate': '400G', 'latency_ms': 9}, {'from': 'B', 'to': 'C', "
                "'gbps': 200}]"),
           json("{'demands': {'A': {'B': '400G'}, 'B': {'C': '200G'}}}"),
       }) {
    EXPECT_EQ(traffic_in(text), "A-B:4 B-C:2") << text;
  }
  EXPECT_EQ(demands_of(read_both("A,B\n", "from,to,rate\nA,B,1T\nA,B,200G\n", 400)), "A-B:3");
  EXPECT_HAS(refusal_of("from,to,rate\nA,B,400G\nB,C,200\n"), "line 3: 200 has no unit");
  for (const std::string cell : {"100 km", "100 GB", "10k", "100G LR4"})
    EXPECT_HAS(refusal_of("from,to,traffic\nA,B," + cell + "\n"), "expected a number, found '" + cell);
}

TEST(Traffic, AQuantityMultipliesARate) {
  for (const std::string& text : std::vector<std::string>{
           "from,to,Rate (Gbps),Quantity\nA,B,200,3\n",
           "from,to,No. of circuits,Speed\nA,B,3,200G\n",
           "from,to,Qty,Total Gbps\nA,B,3,600\n",
           "Rates in Gbit/s\nfrom,to,traffic,count\nA,B,200,3\n",
           json("[{'source': 'A', 'target': 'B', 'gbps': 200, 'quantity': 3}]"),
       }) {
    EXPECT_EQ(traffic_in(text), "A-B:6") << text;
  }
  EXPECT_HAS(refusal_of("from,to,Gbps,Qty\nA,B,100,2\nB,C,100,\n"),
             "line 3, column 4: the quantity is missing");
  EXPECT_HAS(refusal_of("from,to,Gbps,Qty\nA,B,100,2.5\n"), "expected a whole quantity");
}

TEST(Traffic, AQuantityIsNeverDropped) {
  for (const std::string heading :
       {"Qty 2027", "Quantity ordered", "Pcs", "Port count", "Total circuits", "No. of links"})
    EXPECT_EQ(traffic_in("from,to,Rate," + heading + "\nA,B,400G,2\n"), "A-B:8") << heading;
  EXPECT_HAS(refusal_of("from,to,Rate,Qty\nA,B,400G,2 pcs\n"), "expected a number, found '2 pcs'");
  EXPECT_EQ(traffic_in("from,to,Rate,Waves\nA,B,400G,2\n", "Rate"), "A-B:8");
  EXPECT_EQ(traffic_in("from,to,Rate,Waves\nA,B,400G,2\n", "Waves"), "A-B:2");
  EXPECT_EQ(demands_of(read_both("A,B\n", "from,to,Traffic,Quantity\nA,B,400,2\n", 100)), "A-B:8");
}

TEST(Traffic, ARateInAHeadingOrAProductsNameIsNeverDropped) {
  for (const std::string heading : {"400G", "Qty 400G", "400GbE ports"})
    EXPECT_EQ(traffic_in("from,to," + heading + "\nA,B,2\n"), "A-B:8") << heading;
  for (const std::string heading : {"Number of 10GE", "Traffic (10 Gbps)"})
    EXPECT_EQ(traffic_in("from,to," + heading + "\nA,B,20\n"), "A-B:2") << heading;
  EXPECT_HAS(refusal_of("from,to,10G,400G\nA,B,20,1\n"), "give each rate its own rows");
  for (const std::string product : {"400G Wave", "10GBASE-LR", "400ZR", "OTUC4", "STM-16"}) {
    EXPECT_HAS(refusal_of("from,to,Product\nA,B," + product + "\n"), "add a column 'rate'") << product;
    EXPECT_HAS(refusal_of("from,to,Product,Qty\nA,B," + product + ",2\n"), "add a column 'rate'") << product;
  }
  EXPECT_HAS(refusal_of("from,to,Product\nA,B,100G Wave\nB,C,100G Wave\nC,A,400G Wave\n"),
             "add a column 'rate'");
  EXPECT_EQ(traffic_in("from,to,Product,Qty\nA,B,100G Wave,2\n"), "A-B:2");
}

TEST(Traffic, InAnotherUnitIsRefused) {
  EXPECT_HAS(refusal_of("from,to,value,unit\nA,B,20,ms\n"), "'ms' is no unit of traffic");
  EXPECT_HAS(refusal_of("from,to,traffic,unit\nA,B,20,GB/s\n"), "'GB/s' is no unit of traffic");
  EXPECT_HAS(refusal_of("from,to,traffic\nA,B,20 GB/s\n"), "expected a number");
  EXPECT_HAS(refusal_of("A,B,30 ms\nB,C,20 ms\n"), "line 1");
  for (const std::string corner : {"Latency ms", "km"})
    EXPECT_HAS(refusal_of(corner + ",A,B\nA,0,5\nB,5,0\n"), "this matrix holds '" + corner + "'");
}

TEST(Traffic, ServicesWithTheirOwnIdsStayApartWhicheverEndComesFirst) {
  for (const std::string heading : {"id", "Circuit ID", "service_name", "Order No", "Demand",
                                    "Customer circuit ID", "LSP name", "Key", "No.", "#"})
    EXPECT_EQ(traffic_in(heading + ",from,to,units\nx,A,B,3\ny,B,A,2\n"), "A-B:3 B-A:2") << heading;
  EXPECT_EQ(traffic_in(json("[{'id': 1, 'source': 'A', 'target': 'B', 'units': 3, 'route': ['A', 'C', 'B']},"
                            " {'id': 2, 'source': 'B', 'target': 'A', 'units': 2, 'route': ['B', 'C', 'A']},"
                            " {'id': 3, 'source': 'B', 'target': 'A', 'units': 1, 'route': ['B', 'A']}]")),
            "A-B:3 B-A:2 B-A:1");
}

TEST(Traffic, TwoDirectionsOfOneDemandDoNotAdd) {
  for (const std::string text :
       {"from,to,units\nA,B,3\nB,A,2\n", ",from,to,units\n0,A,B,3\n1,B,A,2\n",
        "name,from,to,units\nA-B,A,B,3\nB-A,B,A,2\n", "No.,from,to,units\n1,A,B,3\n2,B,A,2\n",
        "ID,Circuit ID,from,to,units\n1,x,A,B,3\n2,x,B,A,2\n"}) {
    EXPECT_EQ(traffic_in(text), "A-B:3") << text;
  }
}

}  // namespace
}  // namespace pcycle::test
