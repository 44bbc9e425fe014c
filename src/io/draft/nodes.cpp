// What readers do to a draft's nodes as a whole.

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/draft/draft.hpp"
#include "io/draft/folding.hpp"
#include "io/draft/name_index.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

/// Calls `action(name, place)` for each mention of a node.
template <class Action>
void for_each_mention(Draft& draft, const Action& action) {
  for (auto& link : draft.links) {
    action(link.source, link.place);
    action(link.target, link.place);
  }
  for (auto& demand : draft.demands) {
    action(demand.source, demand.place);
    action(demand.target, demand.place);
    for (std::string& stop : demand.route) action(stop, demand.place);
  }
}

void rename_mentions(Draft& draft, const std::unordered_map<std::string, std::string>& new_names) {
  for_each_mention(draft, [&](std::string& name, const std::string& place) {
    const auto found = new_names.find(name);
    if (found == new_names.end()) fail("{}: unknown node {}", place, quote(name));
    name = found->second;
  });
}

/// Takes the nameless nodes of `draft` to be the `named` ones, in order. `owner` is whose those are.
void name_in_order(Draft& draft, const std::vector<NodeEntry>& named, std::string_view owner) {
  if (draft.nodes.size() != named.size()) {
    fail("it has {} without names, but {} has {}; name them, or make the sizes agree",
         counted(draft.nodes.size(), "node"), owner, named.size());
  }
  std::unordered_map<std::string, std::string> ids;
  for (std::size_t i = 0; i < named.size(); ++i) ids[draft.nodes[i].node.id] = named[i].node.id;
  rename_mentions(draft, ids);
  draft.notices.add(
      "its nodes have no names, so they were taken in {}'s order, from {} to {}; name them to "
      "choose otherwise",
      owner, quote(named.front().node.id), quote(named.back().node.id));
}

/// Each site has an alias for each column of names. The column that the links use most gives the ids.
void take_ids_from_links(const Draft& network, std::vector<NodeEntry>& sites) {
  std::unordered_set<std::string> used;
  for (const auto& entry : network.nodes) used.insert(loose(entry.node.id));
  std::vector<std::size_t> uses(sites.front().aliases.size());
  for (const auto& site : sites) {
    for (std::size_t i = 0; i < uses.size(); ++i) uses[i] += used.count(loose(site.aliases[i]));
  }
  const std::size_t best = std::ranges::max_element(uses) - uses.begin();
  for (auto& [place, node, aliases] : sites) {
    if (best > 0 && !aliases[best].empty()) node.name = std::exchange(node.id, aliases[best]);
  }
}

}  // namespace

void add_nodes_from_links(Draft& draft) {
  draft.nodes_implied = true;
  std::unordered_map<std::string, std::size_t> uses;
  for_each_mention(draft, [&](const std::string& name, const std::string&) { ++uses[name]; });
  std::unordered_set<std::string_view> seen;
  std::unordered_map<std::string, std::size_t> known;
  for_each_mention(draft, [&](const std::string& name, const std::string& place) {
    if (!seen.insert(name).second) return;
    const auto [found, fresh] = known.try_emplace(loose(name), draft.nodes.size());
    if (fresh) draft.add(NodeEntry{place, {name}});
    std::string& id = draft.nodes[found->second].node.id;
    if (id != name && uses[name] > uses[id]) id = name;
  });
  const auto number = [](const NodeEntry& entry) { return parse_number<Units>(entry.node.id); };
  if (std::ranges::all_of(draft.nodes, [&](const auto& entry) { return number(entry).has_value(); })) {
    std::ranges::stable_sort(draft.nodes, {}, number);
  }
}

void use_names_as_ids(Draft& draft) {
  std::unordered_map<std::string, int> uses;
  for (const auto& entry : draft.nodes) ++uses[entry.node.name.empty() ? entry.node.id : entry.node.name];
  std::unordered_map<std::string, std::string> new_ids;
  for (auto& [place, node, aliases] : draft.nodes) {
    std::string id = node.name.empty() ? node.id : node.name;
    if (uses[id] > 1 && !node.name.empty()) {
      do {
        id += " #" + node.id;
      } while (uses.contains(id));
      draft.notices.count(fmt::format("{}, now {}", place, quote(id)), "numbered", "node",
                          "whose names are not unique");
      aliases.push_back(node.name);
    }
    if (!new_ids.emplace(node.id, id).second) fail("{}: node id {} is used twice", place, quote(node.id));
    aliases.push_back(std::exchange(node.id, id));
    node.name.clear();
  }
  rename_mentions(draft, new_ids);
}

bool positions_to_locations(Draft& draft) {
  for (const auto& entry : draft.nodes) {
    const auto [x, y] = entry.node.position.value_or(Position{});
    if (entry.node.location || std::abs(x) > 180 || std::abs(y) > 90) return false;
  }
  for (auto& entry : draft.nodes) {
    if (const auto at = std::exchange(entry.node.position, {})) entry.node.location = Location{at->x, at->y};
  }
  return true;
}

void interpret_positions(Draft& draft) {
  bool all_whole = true;
  bool all_small = true;  // as NetworkX's layouts are
  for (const auto& entry : draft.nodes) {
    const auto [x, y] = entry.node.position.value_or(Position{});
    all_whole = all_whole && x == std::floor(x) && y == std::floor(y);
    all_small = all_small && std::abs(x) <= 1 && std::abs(y) <= 1;
  }
  if (all_whole || all_small || !positions_to_locations(draft)) return;
  if (std::ranges::all_of(draft.links, [](const auto& link) { return link.length_km.has_value(); })) return;
  draft.notices.add("took the coordinates as longitude and latitude");
}

void match_names(Draft& draft) {
  std::unordered_set<std::string_view> ids;
  std::unordered_map<std::string, std::set<std::string_view>> by_spelling;
  std::unordered_map<std::string, std::set<std::string_view>> by_alias;
  for (const auto& [place, node, aliases] : draft.nodes) {
    ids.insert(node.id);
    by_spelling[loose(node.id)].insert(node.id);
    if (!node.name.empty()) by_alias[loose(node.name)].insert(node.id);
    for (const std::string& alias : aliases) by_alias[loose(alias)].insert(node.id);
  }
  for_each_mention(draft, [&](std::string& name, const std::string& place) {
    if (ids.contains(name)) return;
    for (const auto* table : {&by_spelling, &by_alias}) {
      const auto found = table->find(loose(name));
      if (found == table->end()) continue;
      const auto first = found->second.begin();
      if (found->second.size() > 1) {
        fail("{}: {} could be node {} or {}; write one of those", place, quote(name), quote(*first),
             quote(*std::next(first)));
      }
      if (table == &by_spelling)
        draft.notices.count(fmt::format("{}, {} as {}", place, quote(name), quote(*first)), "matched", "name",
                            "in spite of letter case or spaces");
      name = *first;
      return;
    }
  });
}

void replace_nodes(Draft& network, const Draft& sites) {
  if (!network.nodes_implied) {
    fail(
        "--nodes gives the sites of a link list or a matrix, but this file has nodes of its own; leave it "
        "out");
  }
  if (network.anonymous) name_in_order(network, sites.nodes, "the site list");
  auto nodes = sites.nodes;
  if (sites.ids_open && !network.anonymous) take_ids_from_links(network, nodes);
  network.nodes = std::move(nodes);
  network.nodes_implied = network.anonymous = false;
  network.notices.append(sites.notices);
  match_names(network);
  NameIndex known("node");
  for (const auto& entry : network.nodes) known.add(entry.node.id);
  std::vector<bool> linked(network.nodes.size());
  for_each_mention(network, [&](const std::string& name, const std::string& place) {
    at_place([&] { return place + ": not in the list of sites"; },
             [&] { linked[known.place_of(name)] = true; });
  });
  for (std::size_t i = 0; i < linked.size(); ++i) {
    if (!linked[i]) network.notices.count(network.nodes[i].place, "kept", "site", "without a link");
  }
}

void replace_demands(Draft& network, Draft traffic, const std::string& traffic_name) {
  add_span_loads(traffic);
  traffic.links.clear();
  if (traffic.demands.empty()) fail("there are no demands in this file");
  if (traffic.anonymous) name_in_order(traffic, network.nodes, "the network");
  if (!network.demands.empty()) {
    network.notices.add("{} replaces the file's {}", traffic_name, counted(network.demands.size(), "demand"));
  }
  for (auto& demand : traffic.demands) demand.place = traffic_name + ": " + demand.place;
  network.notices.append(traffic.notices, traffic_name + ": ");
  network.demands = std::move(traffic.demands);
  network.amounts = std::move(traffic.amounts);
  network.has_columns = traffic.has_columns;
  network.are_span_loads = traffic.are_span_loads;
  network.years = std::move(traffic.years);
}

}  // namespace pcycle
