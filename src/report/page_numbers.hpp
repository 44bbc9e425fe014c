#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "restoration/switching.hpp"

namespace pcycle {

/// The demands and the switching plan as the page holds them. A network of 850 nodes has millions of
/// rides, so nothing is written that the page can work out. page/traffic.js reads it.
///
/// It is a row of whole numbers, each in groups of seven bits with the lowest first. One that may be negative
/// is doubled, and has its sign in the lowest bit. The demands come first:
///
/// - The routes are a tree of *steps*, each of them a link after an earlier step. Step 0 is the empty route.
///   There is the number of steps, how far back each one's parent is, and each one's link.
/// - There is the number of demands, and then a column each of their sources, targets, units and last steps,
/// and
///   one of the demands in the order in which they are served. All but the units are differences from the one
///   before.
///
/// A response follows for each failure that is added:
///
/// - It lists the links that are down, and then the arcs, each with its cycle, start and hops.
/// - Its rides are in the order of serving. The usual ride takes the whole of the next demand that those
/// links
///   cut, onto the arc's next copies. It is one number: twice its arc, counted from 1, or 0 if it is lost.
/// - Any other ride has that number plus 1. Then come how far it moves on among the cut demands, its units,
/// its
///   first unit, and how far its first copy is from the arc's next.
class PageNumbers {
 public:
  /// It refers to the switching plan.
  explicit PageNumbers(const Switching& switching);

  /// Returns where the response starts.
  std::size_t add(const Response& response);
  [[nodiscard]] const std::string& bytes() const { return bytes_; }

 private:
  void put(std::uint64_t number);
  void put_signed(std::int64_t number);
  void put_differences(const std::vector<std::uint32_t>& column);
  /// Returns each demand's last step.
  std::vector<std::uint32_t> put_routes();
  void put_rides(const Response& response, const std::vector<LinkId>& down);

  const Switching& switching_;
  /// Each demand's place in the order of serving.
  std::vector<std::uint32_t> turns_;
  /// For each link, the turns of the demands that use it, in order.
  std::vector<std::vector<std::uint32_t>> users_;
  std::string bytes_;
};

}  // namespace pcycle
