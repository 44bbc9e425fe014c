#include "io/draft/traffic.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {

Network with_traffic(const Network& network, std::string_view traffic, std::uint64_t seed) {
  constexpr std::string_view prefix = "uniform:";
  const std::size_t colon = traffic.find(':', prefix.size());
  if (traffic.starts_with(prefix) && colon != std::string_view::npos) {
    const auto low = parse_number<Units>(traffic.substr(prefix.size(), colon - prefix.size()));
    const auto high = parse_number<Units>(traffic.substr(colon + 1));
    if (low && high) return with_uniform_traffic(network, *low, *high, seed);
  }
  fail("expected uniform:LO:HI with whole numbers, such as uniform:1:20, found {}", quote(traffic));
}

}  // namespace pcycle
