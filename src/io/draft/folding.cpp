#include "io/draft/folding.hpp"

#include <fmt/format.h>
#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>
#include <unordered_map>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/draft/notices.hpp"

namespace pcycle {
namespace {

using LinkEntry = Draft::LinkEntry;
using DemandEntry = Draft::DemandEntry;
using Ends = std::pair<std::string_view, std::string_view>;

template <class Entry>
void erase_marked(std::vector<Entry>& entries, const std::vector<bool>& marked) {
  std::vector<Entry> kept;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!marked[i]) kept.push_back(std::move(entries[i]));
  }
  entries = std::move(kept);
}

/// What two opposite links may have in common, from the surest sign that they are one link to none.
enum class Likeness { declared_pair, groups_and_length, length, none };

/// Nothing if the link has no such sign.
std::optional<std::pair<std::string, double>> sign_of(const LinkEntry& link, Likeness likeness) {
  const double length = link.length_km.value_or(-1);
  switch (likeness) {
    case Likeness::declared_pair:
      if (link.pair.empty()) return std::nullopt;
      return {{link.pair, 0}};
    case Likeness::groups_and_length:
      if (link.srlg.empty()) return std::nullopt;
      return {{fmt::format("{}", fmt::join(link.srlg, "\n")), length}};
    case Likeness::length:
      return {{"", length}};
    case Likeness::none:
      break;
  }
  return {{"", 0}};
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

void merge_opposites(Draft& draft, const std::vector<std::pair<std::size_t, std::size_t>>& pairs) {
  std::vector<bool> folded(draft.links.size());
  std::vector<bool> paired(draft.links.size());
  std::map<std::string, std::string> new_id;
  Tally uneven;
  for (const auto& [first, second] : pairs) {
    LinkEntry& kept = draft.links[first];
    const LinkEntry& twin = draft.links[second];
    const std::string two_lengths =
        kept.length_km && twin.length_km && kept.length_km != twin.length_km
            ? fmt::format(": {} km, against {} km", *twin.length_km, *kept.length_km)
            : "";
    const bool lengths = merge(kept.length_km, twin.length_km, std::greater());
    const bool costs = merge(kept.cost, twin.cost, std::greater());
    const bool capacities = merge(kept.capacity, twin.capacity, std::less());
    if (lengths || costs || capacities) {
      uneven.add(
          fmt::format("{}, {} to {}{}", twin.place, quote(twin.source), quote(twin.target), two_lengths));
    }
    for (const std::string& group : twin.srlg) {
      if (std::find(kept.srlg.begin(), kept.srlg.end(), group) == kept.srlg.end()) kept.srlg.push_back(group);
    }
    if (kept.id.empty()) kept.id = twin.id;
    if (!twin.id.empty()) new_id[twin.id] = kept.id;
    folded[second] = paired[first] = paired[second] = true;
  }
  Tally lone;
  for (std::size_t i = 0; i < paired.size(); ++i) {
    if (!paired[i]) lone.add(draft.links[i].place);
  }
  erase_marked(draft.links, folded);
  for (DemandEntry& demand : draft.demands) {
    for (std::string& link : demand.route_links) {
      if (const auto renamed = new_id.find(link); renamed != new_id.end()) link = renamed->second;
    }
  }
  draft.notices.push_back(fmt::format("folded {} listed once in each direction into {}",
                                      counted(2 * pairs.size(), "link"), pairs.size()));
  lone.report(draft.notices, "took", "one-way link", "with no opposite as two-way");
  uneven.report(draft.notices, "found", "link",
                "whose two directions differ, and kept the greater length and cost and the smaller capacity; "
                "make them agree to choose otherwise");
}

/// A demand's route as it runs from its lower-named end, so that both directions compare equal.
using Path = std::pair<std::vector<std::string_view>, std::vector<std::string_view>>;

Path path_of(const DemandEntry& demand) {
  Path path{{demand.route.begin(), demand.route.end()},
            {demand.route_links.begin(), demand.route_links.end()}};
  if (!path.first.empty() && path.first.back() < path.first.front()) {
    std::reverse(path.first.begin(), path.first.end());
    std::reverse(path.second.begin(), path.second.end());
  }
  return path;
}

/// The demands from one node to another.
struct OneWay {
  std::vector<std::size_t> demands;
  double total = 0;
};

/// Opposite demands are one two-way demand, unless the file sends them along different routes.
bool routed_apart(const Draft& draft, const OneWay& there, const OneWay& back) {
  const auto paths = [&](const OneWay& way) {
    std::set<Path> found;
    for (const std::size_t i : way.demands) {
      if (!draft.demands[i].route.empty()) found.insert(path_of(draft.demands[i]));
    }
    return found;
  };
  const auto out = paths(there);
  const auto in = paths(back);
  return !out.empty() && !in.empty() && out != in;
}

void add_repeats(Draft& draft, OneWay& way, std::vector<bool>& gone, Tally& repeats) {
  if (way.demands.size() == 1) return;
  std::map<Path, std::size_t> first_on;
  for (const std::size_t i : way.demands) {
    const auto [first, fresh] = first_on.try_emplace(path_of(draft.demands[i]), i);
    if (fresh) continue;
    draft.demands[first->second].amount += draft.demands[i].amount;
    gone[i] = true;
    repeats.add(draft.demands[i].place);
  }
  std::erase_if(way.demands, [&](std::size_t i) { return gone[i]; });
}

void keep_larger(Draft& draft, const OneWay& first, const OneWay& second, std::vector<bool>& gone) {
  const bool second_wins = second.total > first.total;
  const OneWay& loser = second_wins ? first : second;
  DemandEntry& kept = draft.demands[(second_wins ? second : first).demands.front()];
  for (const std::size_t i : loser.demands) {
    gone[i] = true;
    if (!kept.route.empty()) continue;
    kept.route = draft.demands[i].route;  // a given route outlives the fold
    kept.route_links = draft.demands[i].route_links;
  }
}

void round_up(DemandEntry& demand, Tally& fractions) {
  // 0.1 + 0.2 + 0.7 is one unit, whatever its last bit says.
  constexpr double rounding_error = 1e-14;
  const double nearest = std::round(demand.amount);
  const bool whole = std::abs(demand.amount - nearest) <= rounding_error * nearest;
  if (!whole) fractions.add(demand.place);
  demand.amount = whole ? nearest : std::ceil(demand.amount);
}

/// Empty if the demand is no service of its own.
std::string_view service_of(const Draft& draft, const DemandEntry& demand) {
  return draft.amounts.unshared ? demand.place : demand.id;
}

/// Services are two-way, so those between two nodes on one route add, whichever end comes first.
void add_services(Draft& draft, std::vector<bool>& gone, Tally& repeats) {
  std::map<std::pair<Ends, Path>, DemandEntry*> first_on;
  Tally opposites;
  for (std::size_t i = 0; i < draft.demands.size(); ++i) {
    DemandEntry& demand = draft.demands[i];
    if (gone[i] || service_of(draft, demand).empty()) continue;
    const Ends ends = std::minmax<std::string_view>({demand.source, demand.target});
    DemandEntry& first = *first_on.try_emplace({ends, path_of(demand)}, &demand).first->second;
    if (&first == &demand) continue;
    first.amount += demand.amount;
    gone[i] = true;
    (first.source == demand.source ? repeats : opposites).add(demand.place);
  }
  opposites.report(draft.notices, "added", draft.amounts.unshared ? "request" : "service",
                   draft.amounts.unshared
                       ? "to one in the opposite direction, since each takes spectrum in both"
                       : "to one in the opposite direction, since their ids differ; two directions of one "
                         "service share an id");
}

void merge_demands(Draft& draft) {
  std::map<std::pair<Ends, std::string_view>, OneWay> ways;
  for (std::size_t i = 0; i < draft.demands.size(); ++i) {
    const DemandEntry& demand = draft.demands[i];
    OneWay& way = ways[{{demand.source, demand.target}, service_of(draft, demand)}];
    way.demands.push_back(i);
    way.total += demand.amount;
  }
  std::vector<bool> gone(draft.demands.size());
  Tally repeats;
  Tally opposites;
  Tally apart;
  for (auto& [key, way] : ways) add_repeats(draft, way, gone, repeats);
  for (const auto& [key, way] : ways) {
    const auto& [ends, service] = key;
    const auto back = ways.find({{ends.second, ends.first}, service});
    if (back == ways.end() || back->second.demands.front() < way.demands.front()) continue;
    const bool keep_both = routed_apart(draft, way, back->second);
    (keep_both ? apart : opposites).add(draft.demands[back->second.demands.front()].place);
    if (!keep_both) keep_larger(draft, way, back->second, gone);
  }
  add_services(draft, gone, repeats);
  erase_marked(draft.demands, gone);
  repeats.report(draft.notices, "added", "repeated demand", "to the first between the same nodes");
  opposites.report(draft.notices, "folded", "pair", "of opposite demands to the larger of the two");
  apart.report(draft.notices, "kept", "pair", "of opposite demands apart, since their given routes differ");
}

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
  Tally loops;
  std::erase_if(draft.links, [&](const LinkEntry& link) {
    if (link.source == link.target) loops.add(link.place);
    return link.source == link.target;
  });
  loops.report(draft.notices, "dropped", "link", "from a node to itself");

  if (draft.direction == Draft::Links::two_way) return;
  const auto pairs = opposite_pairs(draft.links);
  if (pairs.empty()) return;
  // A list of arcs may have lost a few; a list of links has few that are doubled.
  const bool mostly_paired = 4 * (2 * pairs.size()) > 3 * draft.links.size();
  if (draft.direction == Draft::Links::one_way || mostly_paired) {
    return merge_opposites(draft, pairs);
  }
  Tally parallel;
  for (const auto& pair : pairs) parallel.add(draft.links[pair.second].place);
  parallel.report(
      draft.notices, "kept", "pair",
      "of opposite links as parallel links, since many other links are listed in one direction only");
}

void turn_into_channels(Draft& draft, std::optional<double> channel_rate) {
  constexpr double usual_gbits = 100;
  const auto& [unit, doubt, unshared] = draft.amounts;
  if (draft.demands.empty()) return;
  settle_unit(draft);
  if (!channel_rate && !unit) {
    if (!doubt.empty())
      draft.notices.push_back(
          fmt::format("took the traffic as channels, though {}; --channel-rate converts it", doubt));
    return;
  }
  const double rate =
      channel_rate ? *channel_rate : std::round(usual_gbits / unit.value_or(gigabits).gbits * 1e3) / 1e3;
  Tally lit;
  for (DemandEntry& demand : draft.demands) {
    if (is_in_channels(demand)) continue;
    if (demand.unit && unit) demand.amount *= demand.unit->gbits / unit->gbits;
    const bool by_lightpaths = demand.lightpaths > 0 && !channel_rate && demand.amount >= 0;
    if (by_lightpaths) lit.add(demand.place);
    demand.amount = by_lightpaths ? demand.lightpaths + std::max(0.0, demand.amount - demand.carried) / rate
                                  : demand.amount / rate;
  }
  lit.report(draft.notices, "gave", "demand", "a channel for each lightpath that the file lays for it");
  draft.notices.push_back(fmt::format("took a channel to carry {} {}{}", rate,
                                      unit ? unit->name : "of the traffic's units",
                                      channel_rate ? "" : "; --channel-rate sets another rate"));
}

void fold_demands(Draft& draft) {
  Tally empty;
  Tally loops;
  std::erase_if(draft.demands, [&](const DemandEntry& demand) {
    const bool useless = demand.amount == 0 || demand.source == demand.target;
    if (useless) (demand.amount == 0 ? empty : loops).add(demand.place);
    return useless;
  });
  empty.report(draft.notices, "dropped", "demand", "of 0 units");
  loops.report(draft.notices, "dropped", "demand", "from a node to itself");

  Tally fractions;
  if (draft.amounts.unshared) {  // each request has its own transceivers
    for (DemandEntry& demand : draft.demands) round_up(demand, fractions);
  }
  merge_demands(draft);
  for (DemandEntry& demand : draft.demands) {
    round_up(demand, fractions);
    demand.unit.reset();
  }
  fractions.report(draft.notices, "rounded", "demand", "up to whole units");
}

}  // namespace pcycle
