#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

NetworkFile read_services(const std::string& demands) {
  return read_both("from,to\nA,B\nB,C\nC,A\n", demands);
}

std::vector<Service> services_in(const std::string& demands) {
  const NetworkFile file = read_services(demands);
  std::vector<Service> services;
  for (const Demand& demand : file.network.demands()) services.push_back(demand.service);
  return services;
}

Service first_under(const std::string& heading, const std::string& cell) {
  return services_in("id;from;to;units;" + heading + "\nS1;A;B;2;" + cell + "\n").at(0);
}

TEST(ServiceColumns, APlannersHeadingsAndJsonKeysSayTheSame) {
  const std::vector<Service> wanted{{"S1", 400, "gold", true, 30, true}, {"007", 10, "", false, {}, false}};
  EXPECT_EQ(services_in("Service ID,A End,Z End,Rate,Class,Max latency ms,Whole,Protected\n"
                        "S1,A,B,400G,gold,30,yes,Y\n007,B,A,10G,,-,No,0\n"),
            wanted);
  EXPECT_EQ(
      services_in(
          json("[{'id': 'S1', 'source': 'A', 'target': 'B', 'gbps': 400, 'class': 'gold', "
               "'whole': true, 'max_latency_ms': 30, 'protected': true}, {'Service ID': '007', 'A End': 'B', "
               "'Z End': 'A', 'Rate': '10G', 'Whole': 'no', 'Max latency ms': null, 'Protected': false}]")),
      wanted);
}

TEST(ServiceColumns, BesideChannelsARateIsKeptAndIsWhatAChannelRateDivides) {
  const std::string list = "id,from,to,units,Gbps\nS1,A,B,8,800\n";
  EXPECT_EQ(services_in(list).at(0).gbps, 800);
  EXPECT_EQ(demands_of(read_services(list)), "A-B:8");
  EXPECT_EQ(demands_of(read_both("from,to\nA,B\n", list, 400)), "A-B:2");
}

TEST(ServiceColumns, DifferentServicesAreNeverFolded) {
  EXPECT_EQ(demands_of(read_services("id,from,to,Gbps\nS1,A,B,10\nS2,A,B,10\nS3,B,A,200\n")),
            "A-B:1 A-B:1 B-A:2");
  EXPECT_EQ(demands_of(read_services("from,to,units,class\nA,B,1,gold\nA,B,2,tin\nA,B,4,gold\n")),
            "A-B:5 A-B:2");
  EXPECT_EQ(demands_of(read_services("from,to,units,whole\nA,B,4,yes\nA,B,4,yes\n")), "A-B:4 A-B:4");
}

TEST(ServiceColumns, TwoRowsOfOneServiceMustAgree) {
  EXPECT_EQ(services_in("id,from,to,Gbps\nS1,A,B,10\nS1,B,A,40\n"), (std::vector<Service>{{"S1", 40}}));
  EXPECT_HAS(error_of([] { read_services("id,from,to,units,class\nS1,A,B,1,gold\nS1,B,A,1,tin\n"); }),
             "line 3: service 'S1' has another class, limit or protection");
}

TEST(ServiceColumns, ALatencyLimitIsInMillisecondsOneWay) {
  for (const auto& [heading, cell] :
       std::vector<std::pair<std::string, std::string>>{{"max_latency_ms", "2.5"},
                                                        {"Max latency", "2,5 ms"},
                                                        {"Latency limit (µs)", "2500"},
                                                        {"Max delay", "<2500us"},
                                                        {"Max RTT (ms)", "5"},
                                                        {"Latency (ms)", "≤ 2.5"},
                                                        {"maxLatency [s]", "0.0025"}})
    EXPECT_DOUBLE_EQ(first_under(heading, cell).max_latency_ms.value_or(0), 2.5) << heading;
  EXPECT_EQ(first_under("Measured latency ms", "2.5").max_latency_ms, std::nullopt);
  EXPECT_EQ(first_under("Max latency ms", "none").max_latency_ms, std::nullopt);
}

TEST(ServiceColumns, ProtectionIsAFlagOrAClass) {
  EXPECT_EQ(first_under("Protection", "unprotected").is_protected, false);
  EXPECT_EQ(first_under("Protection", "1+1").service_class, "1+1");
}

TEST(ServiceColumns, ACellThatMakesNoSenseNamesItsPlace) {
  EXPECT_HAS(error_of([] { first_under("Max latency ms", "low"); }), "line 2, column 5: expected a latency");
  EXPECT_HAS(error_of([] { first_under("Max latency ms", "30 km"); }), "expected a latency");
  EXPECT_HAS(error_of([] { first_under("Max latency ms", "0"); }), "line 2: its latency limit in ms is 0");
  EXPECT_HAS(error_of([] { first_under("Protected", "maybe"); }), "expected yes or no under 'Protected'");
  EXPECT_HAS(error_of([] { first_under("Max latency ms;Max delay ms", "1;2"); }), "could say the same");
}

TEST(ServiceColumns, UnprotectedCountsAmongOtherKindsOfProtection) {
  const auto demands = read_both("from,to\nA,B\nB,C\n",
                                 "id,from,to,Gbps,Protection,Worst-case latency limit "
                                 "ms\nS1,A,B,100,1+1,5\nS2,A,C,100,Unprotected,\n")
                           .network.demands();
  EXPECT_EQ(demands[0].service, (Service{"S1", 100, "1+1", {}, 5}));
  EXPECT_EQ(demands[1].service.is_protected, false);
}

TEST(ServiceColumns, IdsThatOnlyLookLikeTheirEndsStayApart) {
  EXPECT_EQ(demands_of(read_both("from,to\n1,2\n", "Service ID,from,to,Gbps\n12,1,2,400\n21,2,1,400\n")),
            "1-2:4 2-1:4");
  EXPECT_EQ(demands_of(read_both("from,to\nA,C\n", "id,from,to,Gbps\nAC,A,C,400\nA-C,A,C,100\n")),
            "A-C:4 A-C:1");
}

}  // namespace
}  // namespace pcycle::test
