#pragma once

#include <set>
#include <string>
#include <vector>

#include "network/circumference.hpp"
#include "pcycle/design.hpp"

namespace pcycle {

/// The same limits on a cycle's size, and no others.
inline Constraints size_limits_of(const Constraints& constraints) {
  return {.max_hops = constraints.max_hops, .max_km = constraints.max_km};
}

/// Which cycles `max_hops`, `max_km` and the candidates allow.
class CycleLimits {
 public:
  /// Throws `InputError` if a link lacks the length that a limit needs.
  CycleLimits(const Network& network, const Constraints& constraints);

  /// With candidates, no cycle has more hops than the longest of them.
  [[nodiscard]] Circumference limit() const { return limit_; }
  /// Its length is 0 if that does not matter.
  [[nodiscard]] Circumference extent(LinkId link) const { return {1, lengths_[index(link)]}; }
  [[nodiscard]] Circumference extent(const std::vector<LinkId>& links) const;
  [[nodiscard]] bool allow(const std::vector<LinkId>& cycle) const;
  /// Those that are within the limit, the fewest hops first. Nothing if any cycle will do.
  [[nodiscard]] const std::optional<std::vector<Cycle>>& candidates() const { return candidates_; }
  [[nodiscard]] const std::vector<double>& lengths() const { return lengths_; }

 private:
  Circumference limit_ = Circumference::any();
  std::vector<double> lengths_;
  std::optional<std::vector<Cycle>> candidates_;
  std::set<std::vector<LinkId>> candidate_links_;  ///< of each, sorted
};

/// "no cycle within 6 hops and 900 km"
std::string beyond_limits(const Constraints& constraints);

}  // namespace pcycle
