#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "base/random.hpp"
#include "pcycle/pcycle.hpp"

namespace pcycle::test {

/// The sanitizers slow brute force some thirty times, and a few cases reach the same code.
#ifdef PCYCLE_SANITIZE
constexpr bool sanitized = true;
#else
constexpr bool sanitized = false;
#endif

/// Nodes are single letters. `links` is like "AB BC CA:5", with an optional cost; `routes` is like
/// "ABC:2 CA:1", with units. A route with a dash, such as "A-C:1", gives only the ends.
Network sketch(const std::string& links, const std::string& routes = "");

NodeId node(const Network& network, char letter);

/// Connected, with parallel links and bridges by chance. Costs are whole, from `least_cost` to 4.
Network random_network(Random& random, int nodes, int links, int demands, int most_units, int least_cost = 1);

/// Of up to four links. With `all_of_a_node`, the first is all the links of a node.
std::vector<RiskGroup> random_groups(const Network& network, Random& random, int count,
                                     bool all_of_a_node = false);

Network with_links(const Network& network, const std::function<void(Link&)>& change);

/// Rows of nodes, each linked to its right and lower neighbours, with uniform traffic.
Network grid(int rows, int columns);

/// A transponder "near" at 10, with 400G in 75 GHz to 300 km and 100G in 50 GHz to 1500 km; and "far" at 25,
/// with 400G in 112.5 GHz to 700 km. A fibre has 48 slots, and costs 40, 0.5 a km, and 6 for each amplifier.
Equipment catalogue();

/// Services of 100 to 400 Gbit/s, on links of 100 to 500 km. A few have a latency limit.
Network random_lightpaths(Random& random, int nodes, int links, int services);

/// Solved to proven optimality, with the links' own costs.
Design optimum(const Network& network, Protection rule, Method method = Method::cg);

/// The message of the `InputError` that `action` throws, or "no error".
std::string error_of(const std::function<void()>& action);

/// Whether `text` has `part`, as a message that shows both if it has not.
std::string missing_from(const std::string& text, const std::string& part);

/// A file that lives as long as this object.
class TempFile {
 public:
  explicit TempFile(const std::string& bytes);
  TempFile(const TempFile&) = delete;
  TempFile& operator=(const TempFile&) = delete;
  ~TempFile();
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

NetworkFile read_text(const std::string& bytes);

NetworkFile read_both(const std::string& network, const std::string& demands,
                      std::optional<double> channel_rate = {});
std::string reading_error(const std::string& bytes);

/// "A-B:10 B-C", with lengths, or with units.
std::string links_of(const NetworkFile& file);
std::string demands_of(const NetworkFile& file);

/// JSON from the same with single quotes.
std::string json(std::string text);
std::string repeated(const std::string& text, int times);

/// The notices, one a line.
std::string notices_of(const NetworkFile& file);

}  // namespace pcycle::test

#define EXPECT_HAS(text, part) EXPECT_EQ(pcycle::test::missing_from(text, part), "")
