#include "model/features.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "io/text/files.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

TEST(Features, TheManualsTableIsTheProgramsOwn) {
  std::string table;
  for (const Feature& feature : all_features()) {
    table += fmt::format("| `{}` |", feature.flag);
    for (const Support support : feature.support)
      table += std::array{" no |", " yes |", " certified |"}.at(static_cast<std::size_t>(support));
    std::string barred;
    for (const Clash& clash : all_clashes()) {
      if (clash.flag == feature.flag)
        barred += fmt::format("{} `{}`", barred.empty() ? "" : ",", clash.other_flag);
    }
    if (!feature.why_plain_traffic.empty())
      barred += (barred.empty() ? "" : ",") + std::string(" `--whole`, `--max-latency`, `--grid flex`");
    table += barred + " |\n";
  }
  EXPECT_HAS(read_bytes(PCYCLE_ROOT "/docs/command-line.md"), "| --- |\n" + table + "\n");
}

}  // namespace
}  // namespace pcycle::test
