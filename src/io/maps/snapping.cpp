#include "io/maps/snapping.hpp"

#include <algorithm>
#include <limits>
#include <numbers>
#include <unordered_map>
#include <unordered_set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/geography.hpp"

namespace pcycle {
namespace {

/// Distances that differ by less are the same.
constexpr double snap_precision_km = 1e-6;

class SiteFinder {
 public:
  struct Match {
    std::string_view id{};
    double km = std::numeric_limits<double>::infinity();
  };

  explicit SiteFinder(const std::vector<NodeEntry>& nodes) {
    for (const NodeEntry& entry : nodes) {
      if (entry.node.location) sites_.push_back({entry.node.id, *entry.node.location});
    }
    std::ranges::stable_sort(sites_, {}, latitude);
  }

  /// The nearest site and the next. Only those within `km` are sure to be found.
  [[nodiscard]] std::pair<Match, Match> nearest(Location point, double km) const {
    const double degrees = (km + snap_precision_km) / earth_radius_km * 180 / std::numbers::pi;
    Match best;
    Match next;
    for (auto site = std::ranges::lower_bound(sites_, point.lat - degrees, {}, latitude);
         site != sites_.end() && site->location.lat <= point.lat + degrees; ++site) {
      const Match match{site->id, km_between(point, site->location)};
      if (match.km < next.km) next = match;
      if (next.km < best.km) std::swap(best, next);
    }
    return {best, next};
  }

 private:
  struct Located {
    std::string_view id;
    Location location;
  };

  static double latitude(const Located& site) { return site.location.lat; }

  std::vector<Located> sites_;
};

SiteFinder::Match site_at_end(const SiteFinder& sites, const LinkEntry& link, Location end, double snap_km) {
  const auto where = [&] {
    return fmt::format("{}: {} ends at lon {}, lat {}", link.place,
                       link.id.empty() ? "this line" : "line " + quote(link.id), end.lon, end.lat);
  };
  const auto [best, next] = sites.nearest(end, snap_km);
  if (best.km > snap_km + snap_precision_km) {
    const SiteFinder::Match far = sites.nearest(end, equator_km).first;
    if (far.id.empty()) fail("{}, and no site has lon and lat; give it a source and a target", where());
    fail(
        "{}, with no site within {} km; the nearest is {}, {:.3f} km away. Add a site there, join the line "
        "with its continuation, or raise --snap",
        where(), snap_km, quote(far.id), far.km);
  }
  if (next.km - best.km < snap_precision_km)
    fail("{}, as near to {} as to {}; give it a source and a target", where(), quote(best.id),
         quote(next.id));
  return best;
}

void note_strays(Draft& draft, double snap_km) {
  std::unordered_map<std::string_view, Location> places;
  for (const NodeEntry& entry : draft.nodes) {
    if (entry.node.location) places.emplace(entry.node.id, *entry.node.location);
  }
  std::unordered_set<std::string_view> linked;
  for (const LinkEntry& link : draft.links) {
    linked.insert({link.source, link.target});
    if (link.shape.empty() || !places.contains(link.source) || !places.contains(link.target)) continue;
    const auto miss = [&](Location start, Location end) {
      return std::max(km_between(places.at(link.source), start), km_between(places.at(link.target), end));
    };
    const double km =
        std::min(miss(link.shape.front(), link.shape.back()), miss(link.shape.back(), link.shape.front()));
    if (km > snap_km + snap_precision_km) {
      draft.notices.count(
          fmt::format("{}, by {:.3f} km", link.place, km), "extended", "line",
          fmt::format("by more than {} km, to reach the sites named as source and target", snap_km));
    }
  }
  for (const NodeEntry& entry : draft.nodes) {
    if (!linked.contains(entry.node.id))
      draft.notices.count(fmt::format("{}, {}", entry.place, quote(entry.node.id)), "kept", "site",
                          "without a link");
  }
}

}  // namespace

void join_lines_to_sites(Draft& draft, double snap_km) {
  const SiteFinder sites(draft.nodes);
  std::size_t joined = 0;
  double furthest_km = 0;
  std::string_view furthest_place;
  for (LinkEntry& link : draft.links) {
    if (!link.source.empty()) continue;
    if (link.shape.empty()) fail("{}: this link has neither a line nor two named ends", link.place);
    for (const auto& [name, end] :
         {std::pair(&link.source, link.shape.front()), std::pair(&link.target, link.shape.back())}) {
      const SiteFinder::Match site = site_at_end(sites, link, end, snap_km);
      *name = site.id;
      ++joined;
      if (site.km <= furthest_km) continue;
      furthest_km = site.km;
      furthest_place = link.place;
    }
  }
  if (joined > 0) {
    constexpr double half_a_metre = 5e-4;
    draft.notices.add("joined {} to the nearest sites; {}", counted(joined, "line end"),
                      furthest_km < half_a_metre ? "each lies on its site"
                                                 : fmt::format("the furthest is {:.0f} m away ({})",
                                                               1000 * furthest_km, furthest_place));
  }
  note_strays(draft, snap_km);
}

}  // namespace pcycle
