// Finds the links that probably share a duct, from their routes alone.

#include <algorithm>
#include <numeric>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/fibre_route.hpp"
#include "pcycle/network.hpp"

namespace pcycle {
namespace {

/// Links that leave a site at an angle stay close for a while: at 15 degrees, for four times the distance
/// that counts as close. A shorter stretch from their site shows only that they meet.
constexpr double parting_distances = 4;

using DuctLinks = std::vector<LinkId>;

/// Another link, and a part of this link's route that it runs beside.
struct DuctMate {
  LinkId link;
  FibreRoute::Part part;
};

class DuctFinder {
 public:
  DuctFinder(const Network& network, const DuctOptions& options)
      : links_(network.links()), within_km_(options.within_m / 1000), along_km_(options.along_km) {
    for (const Link& link : links_) {
      const std::vector<Location> course = course_of(network, link);
      at_place([&] { return "link " + quote(link.id); }, [&] { routes_.emplace_back(course); });
    }
  }

  /// Each is a link with all that run beside one stretch of it.
  [[nodiscard]] std::set<DuctLinks> groups() const {
    std::vector<std::vector<DuctMate>> mates(links_.size());
    std::vector<std::size_t> order(links_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t link) { return routes_[link].bounds().low.z; });
    // From south to north, each link is compared with those that start before it ends.
    for (auto a = order.begin(); a != order.end(); ++a) {
      const double north = routes_[*a].bounds().high.z + within_km_;
      for (auto b = a + 1; b != order.end() && routes_[*b].bounds().low.z <= north; ++b) {
        add_mates(*a, *b, mates[*a]);
        add_mates(*b, *a, mates[*b]);
      }
    }
    std::set<DuctLinks> found;
    for (std::size_t link = 0; link < links_.size(); ++link) {
      // Any stretch can slide back to where one of the parts that cover it starts.
      for (const DuctMate& start : mates[link]) {
        DuctLinks group{static_cast<LinkId>(link)};
        for (const auto& [mate, part] : mates[link]) {
          if (part.from <= start.part.from && part.to - start.part.from >= along_km_) group.push_back(mate);
        }
        std::ranges::sort(group);
        found.insert(std::move(group));
      }
    }
    return found;
  }

 private:
  void add_mates(std::size_t link, std::size_t other, std::vector<DuctMate>& mates) const {
    const auto is_shared = [&](NodeId end) {
      return end == links_[other].source || end == links_[other].target;
    };
    for (const FibreRoute::Part part : routes_[link].parts_near(routes_[other], within_km_)) {
      const bool from_site = (part.from == 0 && is_shared(links_[link].source)) ||
                             (part.to == routes_[link].km() && is_shared(links_[link].target));
      if (part.to - part.from >= std::max(along_km_, from_site ? parting_distances * within_km_ : 0))
        mates.push_back({static_cast<LinkId>(other), part});
    }
  }

  const std::vector<Link>& links_;
  double within_km_;
  double along_km_;
  std::vector<FibreRoute> routes_;
};

}  // namespace

std::vector<RiskGroup> shared_ducts(const Network& network, const DuctOptions& options) {
  if (!(options.within_m >= 1 && options.within_m <= 1e5))
    fail("within_m is {}; it must be from 1 to 100000", options.within_m);
  if (!(options.along_km > 0)) fail("along_km is {}; it must be above 0", options.along_km);
  const std::set<DuctLinks> groups = DuctFinder(network, options).groups();
  std::vector<std::vector<const DuctLinks*>> groups_with(network.links().size());
  for (const DuctLinks& group : groups) {
    for (const LinkId link : group) groups_with[index(link)].push_back(&group);
  }
  std::vector<RiskGroup> ducts;
  for (const DuctLinks& group : groups) {
    const auto holds_it = [&](const DuctLinks* other) {
      return other->size() > group.size() && std::ranges::includes(*other, group);
    };
    if (std::ranges::none_of(groups_with[index(group.front())], holds_it))
      ducts.push_back({fmt::format("duct-{}", ducts.size() + 1), group});
  }
  return ducts;
}

}  // namespace pcycle
