#include "io/draft/folding.hpp"

#include <fmt/ranges.h>
#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <unordered_map>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/text/numbers.hpp"
#include "network/equipment.hpp"

namespace pcycle {
namespace {

using Ends = std::pair<std::string_view, std::string_view>;

/// What two opposite links may have in common, from the surest sign that they are one link to none.
enum class Likeness { declared_pair, groups_and_length, length, none };

/// Nothing if the link has no such sign.
std::optional<std::pair<std::string, double>> sign_of(const LinkEntry& link, Likeness likeness) {
  const double length = likeness == Likeness::none ? 0 : link.length_km.value_or(-1);
  if (likeness == Likeness::declared_pair && !link.pair.empty()) return {{link.pair, 0}};
  if (likeness == Likeness::groups_and_length && !link.srlg.empty())
    return {{fmt::format("{}", fmt::join(link.srlg, "\n")), length}};
  if (likeness >= Likeness::length) return {{"", length}};
  return std::nullopt;
}

/// Each link that runs against an earlier one, with that one. The most alike are matched first, and equals
/// in the order of the file.
std::vector<std::pair<std::size_t, std::size_t>> opposite_pairs(const std::vector<LinkEntry>& links) {
  using Key = std::pair<Ends, std::pair<std::string, double>>;
  struct Waiting {
    std::vector<std::size_t> links;
    std::size_t matched = 0;
  };
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  std::vector<bool> paired(links.size());
  for (const Likeness likeness :
       {Likeness::declared_pair, Likeness::groups_and_length, Likeness::length, Likeness::none}) {
    std::unordered_map<Key, Waiting, boost::hash<Key>> waiting(links.size());
    for (std::size_t i = 0; i < links.size(); ++i) {
      const auto sign = paired[i] ? std::nullopt : sign_of(links[i], likeness);
      if (!sign) continue;
      const auto opposite = waiting.find({{links[i].target, links[i].source}, *sign});
      if (opposite != waiting.end() && opposite->second.matched < opposite->second.links.size()) {
        pairs.emplace_back(opposite->second.links[opposite->second.matched++], i);
        paired[pairs.back().first] = paired[i] = true;
      } else {
        waiting[{{links[i].source, links[i].target}, *sign}].links.push_back(i);
      }
    }
  }
  return pairs;
}

/// Keeps the more cautious of two figures. Returns whether both were given and differed.
template <class Number, class Safer>
bool merge(std::optional<Number>& kept, const std::optional<Number>& other, Safer safer) {
  constexpr double last_digits = 1e-13;
  const bool differ = kept && other && std::abs(*kept - *other) > last_digits * *kept;
  if (!kept || (other && safer(*other, *kept))) kept = other;
  return differ;
}

void merge_link(LinkEntry& kept, const LinkEntry& twin, Notices& notices) {
  const std::string two_lengths =
      kept.length_km && twin.length_km && kept.length_km != twin.length_km
          ? fmt::format(": {} km, against {} km", *twin.length_km, *kept.length_km)
          : "";
  // The shape goes with the length that is kept.
  if (!twin.shape.empty() && (kept.shape.empty() || twin.length_km > kept.length_km))
    kept.shape.assign(twin.shape.rbegin(), twin.shape.rend());
  const bool lengths = merge(kept.length_km, twin.length_km, std::greater());
  const bool costs = merge(kept.cost, twin.cost, std::greater());
  const bool capacities = merge(kept.capacity, twin.capacity, std::less());
  if (lengths || costs || capacities) {
    notices.count(
        fmt::format("{}, {} to {}{}", twin.place, quote(twin.source), quote(twin.target), two_lengths),
        "found", "link",
        "whose two directions differ, and kept the greater length and cost and the smaller capacity; "
        "make them agree to choose otherwise");
  }
  for (const std::string& group : twin.srlg) {
    if (std::ranges::count(kept.srlg, group) == 0) kept.srlg.push_back(group);
  }
  if (kept.plant == Plant()) kept.plant = twin.plant;
  if (twin.plant != Plant() && twin.plant != kept.plant)
    fail("{}: its fibres or its taken slots differ from those of the other direction, at {}; make them agree",
         twin.place, kept.place);
  if (kept.id.empty()) kept.id = twin.id;
}

void merge_opposites(Draft& draft, const std::vector<std::pair<std::size_t, std::size_t>>& pairs) {
  draft.notices.add("folded {} listed once in each direction into {}", counted(2 * pairs.size(), "link"),
                    pairs.size());
  std::vector<bool> paired(draft.links.size());
  for (const auto& [first, second] : pairs) paired[first] = paired[second] = true;
  for (std::size_t i = 0; i < paired.size(); ++i) {
    if (!paired[i])
      draft.notices.count(draft.links[i].place, "took", "one-way link", "with no opposite as two-way");
  }
  std::map<std::string, std::string> new_id;
  for (const auto& [first, second] : pairs) {
    LinkEntry& twin = draft.links[second];
    merge_link(draft.links[first], twin, draft.notices);
    if (!twin.id.empty()) new_id[twin.id] = draft.links[first].id;
    twin.place.clear();  // marks it to be dropped
  }
  std::erase_if(draft.links, [](const LinkEntry& link) { return link.place.empty(); });
  for (DemandEntry& demand : draft.demands) {
    for (std::string& link : demand.route_links) {
      if (const auto renamed = new_id.find(link); renamed != new_id.end()) link = renamed->second;
    }
  }
}

/// A demand's route as it runs from its lower-named end, so that both directions compare equal.
using Path = std::pair<std::vector<std::string_view>, std::vector<std::string_view>>;

Path path_of(const DemandEntry& demand) {
  Path path{{demand.route.begin(), demand.route.end()},
            {demand.route_links.begin(), demand.route_links.end()}};
  if (!path.first.empty() && path.first.back() < path.first.front()) {
    std::ranges::reverse(path.first);
    std::ranges::reverse(path.second);
  }
  return path;
}

/// The demands from one node to another.
struct OneWay {
  std::vector<DemandEntry*> demands;
  double total = 0;
};

/// Opposite demands are one two-way demand, unless the file sends them along different routes.
bool routed_apart(const OneWay& there, const OneWay& back) {
  const auto paths = [](const OneWay& way) {
    std::set<Path> found;
    for (const DemandEntry* demand : way.demands) {
      if (!demand->route.empty()) found.insert(path_of(*demand));
    }
    return found;
  };
  const auto out = paths(there);
  const auto in = paths(back);
  return !out.empty() && !in.empty() && out != in;
}

/// A demand that has gone into another is left with no units, and is dropped at the end.
void add_to(DemandEntry& first, DemandEntry& demand) {
  first.amount += std::exchange(demand.amount, 0);
  std::optional<double>& gbps = first.service.gbps;
  gbps = gbps && demand.service.gbps ? std::optional(*gbps + *demand.service.gbps) : std::nullopt;
}

void add_repeats(Draft& draft, OneWay& way) {
  if (way.demands.size() == 1) return;
  std::map<Path, DemandEntry*> first_on;
  for (DemandEntry* demand : way.demands) {
    const auto [first, fresh] = first_on.try_emplace(path_of(*demand), demand);
    if (fresh) continue;
    add_to(*first->second, *demand);
    draft.notices.count(demand->place, "added", "repeated demand", "to the first between the same nodes");
  }
  std::erase_if(way.demands, [](const DemandEntry* demand) { return demand->amount == 0; });
}

void keep_larger(const OneWay& first, const OneWay& second) {
  const auto size = [](const OneWay& way) { return std::pair(way.total, way.demands.front()->service.gbps); };
  const bool second_wins = size(second) > size(first);
  DemandEntry& kept = *(second_wins ? second : first).demands.front();
  for (DemandEntry* loser : (second_wins ? first : second).demands) {
    loser->amount = 0;
    if (!kept.route.empty()) continue;
    kept.route = loser->route;  // a given route outlives the fold
    kept.route_links = loser->route_links;
  }
}

void round_up(DemandEntry& demand, Notices& notices) {
  // 0.1 + 0.2 + 0.7 is one unit, whatever its last bit says.
  constexpr double rounding_error = 1e-14;
  const double nearest = std::round(demand.amount);
  const bool whole = std::abs(demand.amount - nearest) <= rounding_error * nearest;
  if (!whole) notices.count(demand.place, "rounded", "demand", "up to whole units");
  demand.amount = whole ? nearest : std::ceil(demand.amount);
}

/// The directions that have two ids which differ only in their spelling, such as "AC" and "A-C".
std::set<Ends> namesakes_in(const Draft& draft) {
  std::map<std::pair<Ends, std::string>, std::string_view> spellings;
  std::set<Ends> found;
  for (const DemandEntry& demand : draft.demands) {
    const std::string& id = demand.service.id;
    const Ends ends{demand.source, demand.target};
    if (!id.empty() && spellings.try_emplace({ends, keyword(id)}, id).first->second != id) found.insert(ends);
  }
  return found;
}

/// Demands may be folded or added up only if this is the same.
Service service_of(const Draft& draft, const std::set<Ends>& namesakes, const DemandEntry& demand) {
  Service service = demand.service;
  service.gbps.reset();
  // "A-B" and "B-A" name two directions, and not two services. "12" is a number, whatever the ends are.
  const bool spells_ends = is_among(keyword(service.id), keyword(demand.source + demand.target) + " " +
                                                             keyword(demand.source + "to" + demand.target));
  if (spells_ends && !parse_number(service.id) && !namesakes.contains({demand.source, demand.target}))
    service.id.clear();
  // A request of GNPy has its own transceivers, whatever it is called.
  if (draft.amounts.unshared || (service.id.empty() && service.whole.value_or(false)))
    service.id = demand.place;
  return service;
}

/// Rows with one id between the same two nodes are one service, so they must agree on what it is.
void check_ids(Draft& draft, const std::set<Ends>& namesakes) {
  std::unordered_map<std::string_view, const DemandEntry*> first_with;
  for (const DemandEntry& demand : draft.demands) {
    if (demand.service.id.empty()) continue;
    const DemandEntry& first = *first_with.try_emplace(demand.service.id, &demand).first->second;
    if (&first == &demand) continue;
    if (std::minmax(first.source, first.target) != std::minmax(demand.source, demand.target) ||
        draft.amounts.unshared) {
      draft.notices.count(demand.place, "kept", "service", "apart from another with the same id");
    } else if (service_of(draft, namesakes, first) != service_of(draft, namesakes, demand)) {
      fail(
          "{}: service {} has another class, limit or protection at {}; make them agree, or give it another "
          "id",
          demand.place, quote(demand.service.id), first.place);
    } else if (demand.service.whole == true && path_of(first) != path_of(demand) && !first.route.empty() &&
               !demand.route.empty()) {
      fail("{}: service {} is whole, and has another route at {}; give it one route, or two ids",
           demand.place, quote(demand.service.id), first.place);
    }
  }
}

void merge_demands(Draft& draft) {
  const std::set<Ends> namesakes = namesakes_in(draft);
  check_ids(draft, namesakes);
  std::map<std::pair<Ends, Service>, OneWay> ways;
  for (DemandEntry& demand : draft.demands) {
    OneWay& way = ways[{{demand.source, demand.target}, service_of(draft, namesakes, demand)}];
    way.demands.push_back(&demand);
    way.total += demand.amount;
  }
  for (auto& [key, way] : ways) add_repeats(draft, way);
  for (const auto& [key, way] : ways) {
    const auto& [ends, service] = key;
    const auto back = ways.find({{ends.second, ends.first}, service});
    if (back == ways.end() || back->second.demands.front() < way.demands.front()) continue;
    const std::string& place = back->second.demands.front()->place;
    if (routed_apart(way, back->second)) {
      draft.notices.count(place, "kept", "pair",
                          "of opposite demands apart, since their given routes differ");
    } else {
      draft.notices.count(place, "folded", "pair", "of opposite demands to the larger of the two");
      keep_larger(way, back->second);
    }
  }
  std::erase_if(draft.demands, [](const DemandEntry& demand) { return demand.amount == 0; });
}

/// A conversion of units leaves 400 as 400.00000000000006.
double without_noise(double figure) { return parse_number(fmt::format("{:.13g}", figure)).value_or(figure); }

bool is_in_channels(const DemandEntry& demand) { return demand.unit && demand.unit->gbits == 0; }

/// Where only the cells name units, the file's is the one that they share, or else Gbit/s.
void settle_unit(Draft& draft) {
  auto& common = draft.amounts.unit;
  if (common) return;
  const DemandEntry* bare = nullptr;
  for (const DemandEntry& demand : draft.demands) {
    if (!demand.unit && demand.amount != 0 && bare == nullptr) bare = &demand;
    if (!demand.unit || is_in_channels(demand)) continue;
    common = !common || common->name == demand.unit->name ? *demand.unit : gigabits;
  }
  if (common && bare != nullptr) {
    fail("{}: {} has no unit, but other demands are in {}; use one unit, or give each its own", bare->place,
         bare->amount, common->name);
  }
}

}  // namespace

void fold_links(Draft& draft) {
  std::erase_if(draft.links, [&](const LinkEntry& link) {
    if (link.source == link.target)
      draft.notices.count(link.place, "dropped", "link", "from a node to itself");
    return link.source == link.target;
  });

  if (draft.direction == Draft::Links::two_way) return;
  const auto pairs = opposite_pairs(draft.links);
  if (pairs.empty()) return;
  // A list of arcs may have lost a few; a list of links has few that are doubled.
  const bool mostly_paired = 4 * (2 * pairs.size()) > 3 * draft.links.size();
  if (draft.direction == Draft::Links::one_way || mostly_paired) return merge_opposites(draft, pairs);
  for (const auto& pair : pairs)
    draft.notices.count(
        draft.links[pair.second].place, "kept", "pair",
        "of opposite links as parallel links, since many other links are listed in one direction only");
}

void turn_into_channels(Draft& draft, std::optional<double> channel_rate) {
  const auto& [unit, doubt, unshared] = draft.amounts;
  if (draft.demands.empty()) return;
  settle_unit(draft);
  if (!channel_rate && !unit) {
    if (!doubt.empty())
      draft.notices.add("took the traffic as channels, though {}; --channel-rate converts it", doubt);
    return;
  }
  const double rate = channel_rate
                          ? *channel_rate
                          : std::round(usual_channel_gbits / unit.value_or(gigabits).gbits * 1e3) / 1e3;
  for (DemandEntry& demand : draft.demands) {
    if (is_in_channels(demand)) continue;
    if (demand.unit && unit) demand.amount *= demand.unit->gbits / unit->gbits;
    // Beside a bit rate, a number of channels holds only at the rate that the file had in mind.
    if (!unit) demand.amount = demand.service.gbps.value_or(demand.amount);
    if (unit && !demand.service.gbps) demand.service.gbps = without_noise(demand.amount * unit->gbits);
    const bool by_lightpaths = demand.lightpaths > 0 && !channel_rate && demand.amount >= 0;
    if (by_lightpaths)
      draft.notices.count(demand.place, "gave", "demand",
                          "a channel for each lightpath that the file lays for it");
    demand.amount = by_lightpaths ? demand.lightpaths + std::max(0.0, demand.amount - demand.carried) / rate
                                  : demand.amount / rate;
  }
  const auto has_lightpaths = [](const DemandEntry& demand) { return demand.lightpaths > 0; };
  if (unit && (channel_rate || std::ranges::none_of(draft.demands, has_lightpaths)))
    draft.channel_gbps = without_noise(rate * unit->gbits);
  // A rate without a unit is in Gbit/s if it is a usual line rate.
  if (!unit && rate >= usual_channel_gbits && rate <= 1600 && std::fmod(rate, 50) == 0)
    draft.channel_gbps = rate;
  draft.notices.add("took a channel to carry {} {}{}", rate, unit ? unit->name : "of the traffic's units",
                    channel_rate ? "" : "; --channel-rate sets another rate");
}

void fold_demands(Draft& draft) {
  std::erase_if(draft.demands, [&](const DemandEntry& demand) {
    const bool useless = demand.amount == 0 || demand.source == demand.target;
    if (useless)
      draft.notices.count(demand.place, "dropped", "demand",
                          demand.amount == 0 ? "of 0 units" : "from a node to itself");
    return useless;
  });
  merge_demands(draft);
  for (DemandEntry& demand : draft.demands) {
    round_up(demand, draft.notices);
    demand.unit.reset();
  }
}

}  // namespace pcycle
