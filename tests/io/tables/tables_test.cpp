// Link lists, demand lists and matrices in text.

#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

TEST(LinkList, IsTheSameHoweverItWasSaved) {
  for (const std::string text : {
           "source,target,length_km\nOslo,Bodø,10.5\nBodø,Alta,1200\nAlta,Oslo,7\n",
           "Oslo Bodø 10.5\nBodø\tAlta  1200\n\nAlta Oslo 7 # by sea",
           "# made by hand\n3\n3\nOslo Bodø 10.5\nBodø Alta 1200\nAlta Oslo 7\n",
           "3 3\nOslo Bodø 10,5\nBodø Alta 1200\nAlta Oslo 7\n",
           "North;;\r\n;;\r\n FROM ; To ;Length (km)\r\nOslo;Bodø;10,5\r\nBodø;Alta;1.200\r\nAlta;Oslo;7",
           "sep=|\nto|from|dist\nBodø|Oslo|10.5\nAlta|Bodø|1200\nOslo|Alta|7\n",
           ",source,target,length_m\n0,Oslo,Bodø,10500\n1,\"Bodø\",Alta,\"1,200,000\"\n2,Alta,OSLO ,7000\n",
           "# id src dst km\n1 Oslo Bodø 10.5\n2 BODØ Alta 1200\n3 Alta Oslo 7\n",
           "von;nach;Strecke\nOslo;Bodø;10,5\nBodø;Alta;1200\nAlta;Oslo;7\n",
           "Oslo Bodø {'length': 10.5, 'a': 1}\nBodø Alta {'length': 1200}\nAlta Oslo {'length': 7}\n",
           "source,target,km\nOslo,Bod\xF8,10.5\nBod\xF8,Alta,1200\nAlta,Oslo,7\n",
       }) {
    EXPECT_EQ(links_of(read_text(text)), "Oslo-Bodø:10.5 Bodø-Alta:1200 Alta-Oslo:7") << text;
  }
}

TEST(LinkList, QuotesKeepANameWhole) {
  EXPECT_EQ(links_of(read_text("\"Washington, DC\",\"The \"\"Hub\"\"\"\nNew York,\"Washington, DC\"\n")),
            "Washington, DC-The \"Hub\" New York-Washington, DC");
}

TEST(LinkList, ATriangleOfNumbersIsNotAMatrix) {
  EXPECT_EQ(links_of(read_text("1 2 3\n2 3 9\n3 1 7\n")), "1-2:3 2-3:9 3-1:7");
}

TEST(LinkList, ArcsFoldEvenIfOneLacksItsOppositeAndTwoLengthsAreNamed) {
  const NetworkFile file = read_text("a b 50\nb a 60\nb c 70\nc b 70\nc a 80\n");
  EXPECT_EQ(links_of(file), "a-b:60 b-c:70 c-a:80");
  EXPECT_HAS(notices_of(file), "line 2, 'b' to 'a': 60 km, against 50 km");
}

TEST(LinkList, WhatIsAmbiguousIsRefusedWithTheCure) {
  const std::string rows = "0,0,1\n1,0,2\n2,1,3\n3,2,3\n";
  EXPECT_HAS(reading_error(rows), "could be 'id,source,target' or 'source,target,length'");
  EXPECT_EQ(links_of(read_text("id,source,target\n" + rows)), "0-1 0-2 1-3 2-3");
  EXPECT_HAS(reading_error("a\tb\t1,200\nb\tc\t7\n"), "line 1, column 3: '1,200' could be 1.2 or 1200");
  EXPECT_HAS(reading_error("source,target,km\na,b,10,5\n"), "line 2: there are 4 cells");
  EXPECT_HAS(reading_error("3\n4\na b 1\nb c 1\nc a 1\n"), "counts 4 links but lists 3");
  EXPECT_HAS(reading_error("source,target,km\na,b,far\n"),
             "line 2, column 3: expected a number, found 'far'");
  EXPECT_HAS(reading_error("source,target\na,\"b\nb,c\n"), "line 2: a quotation mark is never closed");
}

TEST(LinkList, APrivateFormatIsRefusedWithTheSupportedOnes) {
  EXPECT_HAS(reading_error("NODE a\nNODE b\nEDGE e ( a b )\n"), "Supported are node-link JSON, SNDlib");
  EXPECT_HAS(reading_error("link 1 source 0 dest 1\nlink 2 source 1 dest 2\n"), "Supported are");
  EXPECT_HAS(reading_error("node,lon,lat\na,1.5,2.5\nb,3.5,4.5\n"), "line 1: this is a list of nodes");
}

TEST(Matrix, IsTheSameWithAnyMarkForNoLink) {
  for (const std::string text : {
           "0 5 0 8\n5 0 6 0\n0 6 0 7\n8 0 7 0\n",
           "4\n0 5 -1 8\n5 0 6 -1\n-1 6 0 7\n8 -1 7 0\n",
           "Distances\n-,5,,8\n5,-,6,\n,6,-,7\n8,,7,-\n",
           "0 5 inf 8\n0 0 6 inf\n0 0 0 7\n0 0 0 0\n",
           "0 5 999 8\n5 0 6 999\n999 6 0 7\n8 999 7 0\n",
           ",0,1,2,3\n0,0,5,0,8\n1,5,0,6,0\n2,0,6,0,7\n3,8,0,7,0\n",
           "0,1,2,3\n0,5,0,8\n5,0,6,0\n0,6,0,7\n8,0,7,0\n",
       }) {
    EXPECT_EQ(links_of(read_text(text)), "0-1:5 0-3:8 1-2:6 2-3:7") << text;
  }
  EXPECT_HAS(notices_of(read_text("0 5 999 8\n5 0 6 999\n999 6 0 7\n8 999 7 0\n")),
             "took 999 to mean no link");
}

TEST(Matrix, TakesNamesFromEitherSide) {
  for (const std::string text :
       {"km,A,B,C\nA,0,1,1\nB,1,0,0\nC,1,0,0\n", "A B C\nA 0 1 1\nB 1 0 0\nC 1 0 0\n",
        "A,B,C\n0,1,1\n1,0,0\n1,0,0\n", "A,0,1,1\nB,1,0,0\nC,1,0,0\n"}) {
    EXPECT_EQ(links_of(read_text(text)), "A-B A-C") << text;
  }
}

TEST(Matrix, ARowOfValuesIsNeverTakenForNames) {
  for (const std::string text : {"0,2,3,4,5\n2,0,6,7,8\n3,6,0,9,10\n4,7,9,0,11\n5,8,10,11,0\n",
                                 ",2,3,4,5\n2,,6,7,8\n3,6,,9,10\n4,7,9,,11\n5,8,10,11,\n"}) {
    EXPECT_EQ(read_text(text).network.links().size(), 10U) << text;
  }
  EXPECT_HAS(reading_error(",A,B,C,D\nX,0,5,6,7\nB,5,0,1,0\nC,6,1,0,1\nD,7,0,1,0\n"),
             "line 2: unknown node 'X'");
}

TEST(Matrix, AShortRowIsAnError) {
  EXPECT_HAS(reading_error("0 1 1 1\n1 0 1\n1 1 0 1\n1 1 1 0\n"), "line 2: the row has 3 values");
}

TEST(Demands, ComeFromAListOrAMatrix) {
  const std::string network = "Oslo,Bergen\nBergen,Alta\n";
  for (const std::string text :
       {"Oslo Alta 3\n", "Src,Dst,Gbps\noslo,ALTA,125\nOslo,Alta,125\n", "0 0 3\n0 0 0\n2 0 0\n",
        ",Alta,Oslo\nOslo,3,\nAlta,,1\n", "DEMANDS ( d ( Oslo Alta ) 1 3 UNLIMITED )"}) {
    EXPECT_EQ(demands_of(read_both(network, text)), "Oslo-Alta:3") << text;
  }
  EXPECT_EQ(demands_of(read_both(network, "Oslo Alta 0.3\nBergen Alta 0.31\n", 0.1)),
            "Oslo-Alta:3 Bergen-Alta:4");
}

TEST(Demands, AnUnknownNodeIsNamedWithTheNearest) {
  EXPECT_HAS(error_of([] { read_both("Oslo,Bergen\n", "source,target,units\nOslo,Bregen,1\n"); }),
             "line 2: unknown node 'Bregen'; the nearest match is 'Bergen'");
}

TEST(Demands, LengthsAreNotTakenForTraffic) {
  const std::string links = "source,target,length_km\nOslo,Bergen,400\n";
  EXPECT_HAS(error_of([&] { read_both(links, links); }), "'length_km' seems to hold something else");
}

TEST(Limits, TooManyNodesAreRefused) {
  std::string text = "source,target\n";
  for (int i = 0; i <= 50'000; ++i) text += "a" + std::to_string(i) + ",b" + std::to_string(i) + "\n";
  EXPECT_HAS(reading_error(text), "line 50002: more than the limit of 100000 nodes");
}

TEST(Headings, AWordOrAUnitOfLengthGivesTheLength) {
  for (const auto& [heading, km] :
       std::vector<std::pair<std::string, double>>{{"Fibre route km", 2},
                                                   {"Measured Length [km]", 2},
                                                   {"geoDistance", 2},
                                                   {"Cable length in m", 0.002},
                                                   {"Duct (m)", 0.002},
                                                   {"Route miles", 3.218688},
                                                   {"Länge", 2},
                                                   {"totalkm", 2},
                                                   {"Route [m]", 0.002},
                                                   {"Distance A/Z (km)", 2},
                                                   {"Length (nautical miles)", 3.704},
                                                   {"Length (100 km)", 200}}) {
    EXPECT_EQ(read_text("from,to," + heading + "\nA,B,2\n").network.links()[0].length_km, km) << heading;
    const std::string text =
        json("{'nodes': ['A', 'B'], 'links': [{'source': 'A', 'target': 'B', '" + heading + "': 2}]}");
    EXPECT_EQ(read_text(text).network.links()[0].length_km, km) << heading;
  }
  EXPECT_EQ(links_of(read_text("from,to,length,length unit\nA,B,2,km\nB,C,500,m\n")), "A-B:2 B-C:0.5");
}

TEST(Headings, UomNamesEachRowsUnit) {
  EXPECT_EQ(links_of(read_text("from,to,length,UoM\nA,B,500,m\n")), "A-B:0.5");
}

TEST(Headings, OtherQuantitiesAreNoLengths) {
  for (const std::string heading : {"Loss (dB/km)", "cost per km", "wavelength", "Queue length",
                                    "amp_spacing_km", "Distance (hops)", "Contract length"}) {
    const NetworkFile file = read_text("from,to," + heading + "\nA,B,2\n");
    EXPECT_EQ(links_of(file), "A-B") << heading;
    EXPECT_HAS(notices_of(file), "ignored '" + heading + "'");
  }
  EXPECT_EQ(links_of(read_text("from,to,Air distance,km\nA,B,2,3\n")), "A-B:3");
  EXPECT_EQ(links_of(read_text("from,to,Distance class,Route km\nA,B,long,3\n")), "A-B:3");
}

TEST(Demands, ABitRateBecomesChannelsOf100Gbits) {
  EXPECT_EQ(demands_of(read_both("A,B\n", "from,to,Traffic (Gb/s)\nA,B,250\n")), "A-B:3");
  EXPECT_EQ(demands_of(read_both("A,B\n", "from,to,demand_mbps\nA,B,200000\n")), "A-B:2");
  EXPECT_EQ(demands_of(read_both("A,B\n", "from,to,Mbps\nA,B,200000\n", 10'000)), "A-B:20");
  EXPECT_EQ(demands_of(read_both("A,B\n", json("[{'source': 'A', 'target': 'B', 'Tbps': 1}]"))), "A-B:10");
  EXPECT_HAS(notices_of(read_both("A,B\n", "from,to,bandwidth\nA,B,250\n")), "took the traffic as channels");
}

TEST(LinkList, TextThatIsPartedOtherwiseInventsNoNodes) {
  for (const std::string text :
       {"P,Q 1 0\nQ,R 2 0\nR,P 3 0\n", "P,Q 10\nP,R 20\n", "from,to\nP,Q 1\nQ,R 2\nR,P 3\n",
        "P,Q 10\nQ,R 20\nR,P\n", "1,2\t10\n2,3\t20\n3,1\t30\n3,4\t10\n",
        "0,1 1 0\n1,2 1 0\n2,0 1 0\n2,3 1 0\n", "P Q,10\nQ R,20\nR P,30\n", "P-Q 10\nQ-R 20\n",
        "1 -> 2\n2 -> 3\n3 -> 1\n", "(1, 2)\n(2, 3)\n(3, 1)\n", "1: 2 3\n2: 3 4\n3: 4 1\n4: 1 2\n",
        "1 Oslo\n2 Alta\n"}) {
    EXPECT_HAS(reading_error(text), ": line ") << text;
  }
  EXPECT_EQ(links_of(read_text("Hub,New York\nHub,San Jose\n")), "Hub-New York Hub-San Jose");
  EXPECT_EQ(links_of(read_text("Hut 1,Hut 2\nHut 1,Hut 3\n")), "Hut 1-Hut 2 Hut 1-Hut 3");
}

TEST(LinkList, RocketfuelsNamesKeepTheirCommasAndItsWeightsAreCosts) {
  const NetworkFile file = read_text("Oslo,+NO1 Alta,+NO2 2.5\nAlta,+NO2 Oslo,+NO1 2.5\n");
  EXPECT_EQ(links_of(file), "Oslo,+NO1-Alta,+NO2");
  EXPECT_EQ(file.network.links()[0].cost, 2.5);
}

TEST(Tgf, HasNodesAboveTheMarkAndEdgesBelow) {
  EXPECT_EQ(links_of(read_text("7 New York\n8 Boston\n9\n#\n7 8 300\n8 9 20\n")),
            "New York-Boston:300 Boston-9:20");
  EXPECT_EQ(links_of(read_text("1 0\n2 1\n3 2\n# edges\n1 2\n2 3\n")), "0-1 1-2");
  EXPECT_EQ(links_of(read_text("1 1\n2 2\n#\n1 2 west\n")), "1-2");
  EXPECT_HAS(reading_error("1 a\n2 b\n#\n1 2\n2 3\n"), "line 5: unknown node '3'");
  EXPECT_EQ(links_of(read_text("1 2\n2 3\n3 1\n#\n1 3\n")), "1-2 2-3 3-1 1-3");
}

TEST(Headings, AGuessIsPointedOutAndTwoAreRefused) {
  EXPECT_HAS(notices_of(read_text("from,to,Route km\nA,B,2\n")), "took the lengths from 'Route km'");
  EXPECT_HAS(reading_error("from,to,Air km,Route km\nA,B,2,3\n"),
             "both 'Air km' and 'Route km' could be the length");
}

TEST(Tables, ATitleACornerOrAColumnMayNameTheUnit) {
  for (const std::string text :
       {"Gbps,A,B\nA,0,400\nB,400,0\n", "Traffic in Gbit/s\nfrom,to,traffic\nA,B,400\n",
        "from,to,traffic,unit\nA,B,100,Gbps\nA,B,0.3,Tbps\n"}) {
    EXPECT_EQ(demands_of(read_both("A,B\n", text)), "A-B:4") << text;
  }
  for (const std::string text :
       {"metres,A,B\nA,0,500\nB,500,0\n", "Distances in metres\nfrom,to,length\nA,B,500\n",
        "from,to,length,unit\nA,B,500,m\n"}) {
    EXPECT_EQ(links_of(read_text(text)), "A-B:0.5") << text;
  }
}

TEST(LinkList, AColumnOfFloatsNamesTheSameNodes) {
  EXPECT_EQ(links_of(read_text("source,target\n1.0,2\n2.0,3\n3.0,1\n")), "1-2 2-3 3-1");
}

}  // namespace
}  // namespace pcycle::test
