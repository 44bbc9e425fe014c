#include <gtest/gtest.h>

#include "support.hpp"

namespace pcycle::test {
namespace {

TEST(RiskGroups, ComeAsRowsOrAsJson) {
  const Network network = sketch("AB BC CA");
  for (const std::string text : {"duct L3 L1\n", "group,link\nduct,L1\nduct,L3\n", "duct: L1 L3",
                                 "duct: L1, L3", "group,links\nduct,L1;L3\n",
                                 "Risks\nlink,,group\nL1,,duct\nL3,,duct\n", R"({"duct": ["L1", "L3"]})"}) {
    const auto groups = read_risk_groups(TempFile(text).path(), network);
    ASSERT_EQ(groups.size(), 1U) << text;
    EXPECT_EQ(groups[0].name, "duct");
    EXPECT_EQ(groups[0].links, (std::vector{LinkId{0}, LinkId{2}}));
  }
  EXPECT_HAS(error_of([&] { std::ignore = read_risk_groups(TempFile("a,L1\nb,L33\n").path(), network); }),
             "line 2: unknown link 'L33'; the nearest match is 'L3'");
  EXPECT_HAS(error_of([&] { std::ignore = read_risk_groups(TempFile("L1,L2,L3\n").path(), network); }),
             "line 1: 'L1' is a link");
}

TEST(RiskGroups, MayHaveAHeaderAndRemarks) {
  const Network network = sketch("AB BC CA");
  for (const std::string text :
       {"SRLG;Link 1;Link 2;Remarks\nduct;L1;L3;next to L2\n",
        "Remark,Links,Group name\n2019,\"L1, L3\",duct\n", "name,links\nduct,L1,L3,old bridge\n",
        "duct,L1,L3,under the A7\n", "duct,river,L1 L3\n", "name,note,members\nduct,old,L1|L3\n",
        "group,link,note\nduct,L1,x\n,L3,y\n", "Trasse;Kanten\nduct;L1;L3\n"}) {
    std::vector<std::string> notices;
    const auto groups = read_risk_groups(TempFile(text).path(), network, notices);
    ASSERT_EQ(groups.size(), 1U) << text;
    EXPECT_EQ(groups[0].name, "duct") << text;
    EXPECT_EQ(groups[0].links, (std::vector{LinkId{0}, LinkId{2}})) << text;
    EXPECT_EQ(notices.size(), 1U) << text;
  }
}

TEST(RiskGroups, AMisspeltLinkIsNeverTakenForARemark) {
  const Network network = sketch("AB BC CA");
  for (const std::string text :
       {"duct,L1,L33\n", "duct,L1,l2\n", "a,L9\nb,L1\n", "a,L 1\nb,L2\n", "duct,L1,A - B\n",
        "duct L1 near L3\n", "duct,L1,L8 L9\n", "group,links,note\nduct,L1,L2,old\n"}) {
    EXPECT_HAS(error_of([&] { std::ignore = read_risk_groups(TempFile(text).path(), network); }), ": line ")
        << text;
  }
}

TEST(RiskGroups, WithoutAColumnOfNamesEachRowIsAWholeGroup) {
  for (const std::string text :
       {"link,link\nL1,L3\nL2,L3\n", "Span A;Span B;Remark\nL1;L3;old\nL2;L3;old\n",
        "links,note\nL1 L3,river\nL2 L3,\n", "links\nL1;L3\nL2;L3\n", "links\n\"L1,L3\"\n\"L2,L3\"\n"}) {
    const auto groups = read_risk_groups(TempFile(text).path(), sketch("AB BC CA"));
    ASSERT_EQ(groups.size(), 2U) << text;
    EXPECT_EQ(groups[0].name, "group-1");
    EXPECT_EQ(groups[0].links, (std::vector{LinkId{0}, LinkId{2}})) << text;
    EXPECT_EQ(groups[1].links, (std::vector{LinkId{1}, LinkId{2}})) << text;
  }
}

TEST(RiskGroups, ALinkIsNeverTakenForAName) {
  for (const std::string text :
       {"first,link\nL1,L3\n", "Main link,Link\nL1,L3\n", ",link\nL1,L3\n", "L1 L2,L3\n", "l1,L3\n",
        "link,same duct as\nL1,L3\n", "Cable name,Span\nL1,L3\n"}) {
    EXPECT_HAS(error_of([&] { std::ignore = read_risk_groups(TempFile(text).path(), sketch("AB BC CA")); }),
               "is a link")
        << text;
  }
}

TEST(RiskGroups, AGroupOfOneLinkIsPointedOut) {
  std::vector<std::string> notices;
  std::ignore = read_risk_groups(TempFile("L01,L3\n").path(), sketch("AB BC CA"), notices);
  EXPECT_EQ(notices, std::vector<std::string>{"found 1 group of only one link ('L01')"});
}

TEST(RiskGroups, OtherLayoutsAreRefusedWithTheCure) {
  const auto refusal = [](const std::string& text) {
    return error_of([&] { std::ignore = read_risk_groups(TempFile(text).path(), sketch("AB BC CA")); });
  };
  EXPECT_HAS(refusal("link,duct1,duct2\nL1,x,\nL2,,x\n"), "give each link's groups in one column");
  EXPECT_HAS(refusal(R"({"groups": [{"name": "d", "links": ["L1"]}]})"), R"({"duct": ["L1", "L2"]})");
}

TEST(RiskGroups, ALinkMayListItsGroups) {
  const auto groups =
      read_risk_groups(TempFile("link,srlgs\nL1,\"d,e\"\nL2,d\nL3,e\n").path(), sketch("AB BC CA"));
  ASSERT_EQ(groups.size(), 2U);
  EXPECT_EQ(groups[1].links, (std::vector{LinkId{0}, LinkId{2}}));
}

}  // namespace
}  // namespace pcycle::test
