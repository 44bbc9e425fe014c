// The sites and lengths of a link list, and refusals that must name their cause.

#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

NetworkFile with_sites(const std::string& links, const std::string& sites) {
  return read_network(TempFile(links).path(), {.nodes = TempFile(sites).path()});
}

TEST(Sites, GiveALinkListItsNodes) {
  for (const std::string sites :
       {"name,lon,lat\nAlta,23.5,70\nOslo,10.5,60\n",
        "Sites\nSite code;Latitude (deg);Longitude (deg)\nAlta;70;23,5\nOslo;60;10,5\n",
        "# node lon lat\nAlta 23.5 70\nOslo 10.5 60\n"}) {
    for (const std::string& links :
         {std::string("oslo,Alta\n"), json("[{'source': 'Oslo', 'target': 'Alta'}]")}) {
      const NetworkFile file = with_sites(links, sites);
      EXPECT_EQ(links_of(file), "Oslo-Alta") << sites;
      EXPECT_EQ(file.network.nodes()[0].location.value_or(Location{}).lon, 23.5) << sites;
    }
  }
  EXPECT_EQ(links_of(with_sites("Oslo,2\n2,Bodø\nBodø,Oslo\n", "id,name\n1,Oslo\n2,Alta\n3,Bodø\n")),
            "1-2 2-3 3-1");
  EXPECT_EQ(links_of(with_sites("0 1 1\n1 0 0\n1 0 0\n", "name\nP\nQ\nR\n")), "P-Q P-R");
  EXPECT_HAS(notices_of(with_sites("P,Q\n", "name\nP\nQ\nR\n")), "kept 1 site without a link");
}

TEST(Sites, KeepTheIdsThatTheLinksUse) {
  const std::string sites = "Site code,City\nOS1,Oslo\nAL1,Alta\n";
  EXPECT_EQ(links_of(with_sites("OS1,AL1\n", sites)), "OS1-AL1");
  EXPECT_EQ(links_of(with_sites("Oslo,Alta\n", sites)), "Oslo-Alta");
  EXPECT_EQ(links_of(with_sites("OS1,OS2\n", "Site ID,City\nOS1,Oslo\nOS2,Oslo\n")), "OS1-OS2");
}

TEST(Sites, AHeadingMayNameTheHemisphere) {
  const NetworkFile file = with_sites("P,Q\n", "name,GPS Lat S,GPS Long W\nP,12,77\nQ,33,70\n");
  EXPECT_EQ(file.network.nodes()[0].location.value_or(Location{}).lon, -77);
  EXPECT_EQ(file.network.nodes()[0].location.value_or(Location{}).lat, -12);
}

TEST(Sites, ThatDoNotFitAreRefused) {
  const auto refusal = [](const std::string& links, const std::string& sites) {
    return error_of([&] { with_sites(links, sites); });
  };
  EXPECT_HAS(refusal("Oslo,Atla\n", "name\nOslo\nAlta\n"),
             "line 1: not in the list of sites: unknown node 'Atla'");
  EXPECT_HAS(refusal("P,Q\n", "P,1.5,2.5\nQ,3.5,4.5\n"), "start with a header such as 'name,lon,lat'");
  EXPECT_HAS(refusal("P,Q\n", "name\nP\nQ\nP\n"), "line 4");
  EXPECT_HAS(refusal("P,Q\n", "id,source,target\n1,P,Q\n"), "not of sites");
  EXPECT_HAS(refusal("1 P\n2 Q\n#\n1 2\n", "name\nP\nQ\n"), "has nodes of its own");
}

TEST(Lengths, ACellMayCarryItsUnit) {
  for (const std::string& text : std::vector<std::string>{
           "from,to,distance\nA,B,1.5 km\nB,C,500m\n",
           "from;to;Route length (m)\nA;B;1,5 km\nB;C;500\n",
           "A,B,1.5 km\nB,C,500 m\n",
           ",A,B,C\nA,0,1.5 km,0\nB,0,0,500 m\nC,0,0,0\n",
           json(
               "[{'from': 'A', 'to': 'B', 'length': '1.5 km'}, {'from': 'B', 'to': 'C', 'length': '500 m'}]"),
           json("graph [ node [ id 0 label 'A' ] node [ id 1 label 'B' ] node [ id 2 label 'C' ] "
                "edge [ source 0 target 1 length '1.5 km' ] edge [ source 1 target 2 length '500 m' ] ]"),
       }) {
    EXPECT_EQ(links_of(read_text(text)), "A-B:1.5 B-C:0.5") << text;
  }
  EXPECT_EQ(links_of(read_text("von,nach,length_m\nA,B,500\nB,C,250\n")), "A-B:0.5 B-C:0.25");
  EXPECT_EQ(links_of(read_text("von,nach,delay_ms\nA,B,5\nB,C,7\n")), "A-B B-C");
}

TEST(Lengths, InADoubtfulUnitAreRefused) {
  EXPECT_HAS(reading_error("from,to,length\nA,B,500 m\nB,C,700\n"), "line 3, column 3: '700' has no unit");
  EXPECT_HAS(reading_error("from,to,length\nA,B,90000\n"), "longer than the equator");
  EXPECT_HAS(reading_error("from,to,SHAPE__Length\nA,B,0.9\n"),
             "a GIS gives 'SHAPE__Length' in the unit of its map");
  EXPECT_EQ(links_of(read_text("from,to,Shape_Length (m)\nA,B,900\n")), "A-B:0.9");
}

TEST(Simulators, KeepTheirNetworkUnderAKey) {
  EXPECT_EQ(links_of(read_text(
                json("{'seed': 1, 'net': {'nodes': [{'name': 'A'}, {'name': 'B'}], 'links': [{'source': "
                     "'A', 'destination': 'B', 'slots': 320, 'spectrum': 1, 'size': 70}]}}"))),
            "A-B:70");
}

TEST(Refusals, NameTheirCause) {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"Ref,Here,There,km\nx,A,B,5\n", "the headings 'Ref', 'Here', 'There', 'km' do not say"},
           {"id,Here,There\n7,1,2\n8,2,3\n", "call those 'source' and 'target'"},
           {"Ring,P,Q\n1,A,B\n1,B,C\n", "the headings 'Ring', 'P', 'Q' do not say"},
           {"id,name,lon,lat\n1,A,2.5,3.5\n", "give it as --nodes"},
           {"/* old */\n{}", "line 1, column 1: not valid JSON: it allows no comments"},
           {json("{'nodes': [], // none\n'links': []}"), "allows no comments"},
           {json("{'type': 'Topology', 'objects': {}}"), "TopoJSON"},
           {"DEMANDS 1\nlabel src dest bw\nd 0 1 5\n", "REPETITA"},
           {"INTERFACES_TABLE\nname\tcost\n", "pyNTM"},
           {"@nodes\nlabel\n0\n", "LEMON"},
           {"*Vertices 2\n*Edges\n1 2\n", "Pajek"},
           {"graph G {\n a -- b\n}\n", "DOT"},
       }) {
    EXPECT_HAS(reading_error(text), cause) << text;
  }
}

TEST(LinkList, APhraseHeadsAnEndUnlessItIsANode) {
  EXPECT_EQ(links_of(read_text("Ref,To site,From site\nx,B,A\n")), "A-B");
  EXPECT_EQ(links_of(read_text("City A,City B\nCity B,Port\nPort,City A\n")),
            "City A-City B City B-Port Port-City A");
}

}  // namespace
}  // namespace pcycle::test
