#pragma once

#include <string>
#include <vector>

#include "network/circumference.hpp"
#include "pcycle/design.hpp"

namespace pcycle {

/// Which cycles `max_hops` and `max_km` allow.
class CycleLimits {
 public:
  /// Throws `InputError` if a link lacks the length that a limit needs.
  CycleLimits(const Network& network, const Constraints& constraints);

  [[nodiscard]] Circumference limit() const { return limit_; }
  /// Its length is 0 if that does not matter.
  [[nodiscard]] Circumference extent(LinkId link) const { return {1, lengths_[index(link)]}; }
  [[nodiscard]] Circumference extent(const std::vector<LinkId>& links) const;
  [[nodiscard]] bool allow(const std::vector<LinkId>& cycle) const { return extent(cycle).fits(limit_); }
  [[nodiscard]] const std::vector<double>& lengths() const { return lengths_; }

 private:
  Circumference limit_ = Circumference::any();
  std::vector<double> lengths_;
};

/// "no cycle within 6 hops and 900 km"
std::string beyond_limits(const Constraints& constraints);

}  // namespace pcycle
