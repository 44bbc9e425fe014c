#include "io/draft/draft.hpp"

#include <cmath>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/draft/folding.hpp"
#include "io/draft/name_index.hpp"
#include "io/draft/shapes.hpp"
#include "network/checks.hpp"
#include "network/limits.hpp"

namespace pcycle {
namespace {

template <class Entry, class Action>
void for_each_entry(std::vector<Entry>& entries, const Action& action) {
  for (Entry& entry : entries) at_place([&] { return entry.place; }, [&] { action(entry); });
}

/// Unnamed links are called L1, L2, ... after their place in the list.
void name_links(std::vector<LinkEntry>& links) {
  std::unordered_set<std::string> taken;
  for (const auto& link : links) taken.insert(link.id);
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (!links[i].id.empty()) continue;
    links[i].id = fmt::format("L{}", i + 1);
    for (int n = 2; taken.contains(links[i].id); ++n) links[i].id = fmt::format("L{}.{}", i + 1, n);
  }
}

void check_amount(const DemandEntry& demand) {
  if (!(demand.amount >= 0 && demand.amount <= static_cast<double>(limits::total_units))) {
    fail("demand {} to {} has {} units; it must have from 0 to {}", quote(demand.source),
         quote(demand.target), demand.amount, limits::total_units);
  }
}

/// Folding drops and merges entries, so their faults are looked for first.
void check_entries(Draft& draft) {
  NameIndex nodes("node");
  for (const auto& entry : draft.nodes) nodes.add(entry.node.id);
  const auto check_ends = [&](const auto& entry) {
    std::ignore = nodes.place_of(entry.source);
    std::ignore = nodes.place_of(entry.target);
  };
  std::unordered_map<std::string_view, const LinkEntry*> named;
  for_each_entry(draft.links, [&](const LinkEntry& link) {
    check_ends(link);
    check_link_figures(link.id, link.length_km, link.cost, link.capacity);
    check_plant(link.plant);
    const LinkEntry& first = *named.try_emplace(link.id, &link).first->second;
    const bool opposite = first.source == link.target && first.target == link.source;
    if (&first != &link && !link.id.empty() && !opposite) fail("link id {} is used twice", quote(link.id));
  });
  for_each_entry(draft.demands, [&](const DemandEntry& demand) {
    check_ends(demand);
    check_amount(demand);
    if (demand.amount > 0) check_service(demand.service);
  });
}

void note_overlong_links(Draft& draft) {
  for (const auto& link : draft.links) {
    if (link.length_km > equator_km)
      draft.notices.count(link.place, "found", "link",
                          "longer than the equator; lengths are km unless a unit is named");
  }
}

template <class Entry>
Entry& add_within(std::vector<Entry>& entries, Entry entry, std::size_t limit, std::string_view kind) {
  if (entries.size() == limit) fail("{}: more than the limit of {} {}", entry.place, limit, kind);
  return entries.emplace_back(std::move(entry));
}

}  // namespace

NodeEntry& Draft::add(NodeEntry node) { return add_within(nodes, std::move(node), limits::nodes, "nodes"); }
LinkEntry& Draft::add(LinkEntry link) { return add_within(links, std::move(link), limits::links, "links"); }
DemandEntry& Draft::add(DemandEntry demand) {
  return add_within(demands, std::move(demand), limits::demands, "demands");
}

Network finish_verbatim(Draft draft) {
  NetworkChecks checks;
  std::vector<Node> nodes;
  for_each_entry(draft.nodes,
                 [&](NodeEntry& entry) { checks.node(nodes.emplace_back(std::move(entry.node))); });
  const NameIndex node_names("node", nodes);

  name_links(draft.links);
  std::vector<Link> links;
  for_each_entry(draft.links, [&](const LinkEntry& entry) {
    links.push_back({entry.id, node_names.id<NodeId>(entry.source), node_names.id<NodeId>(entry.target),
                     entry.length_km, entry.cost, entry.capacity, entry.srlg, entry.plant, entry.shape});
    checks.link(links.back());
  });
  const NameIndex link_names("link", links);

  std::vector<Demand> demands;
  for_each_entry(draft.demands, [&](DemandEntry& entry) {
    check_amount(entry);
    if (entry.unit) fail("expected a number of units, found {}", entry.unit->name);
    if (entry.amount != std::floor(entry.amount)) fail("{} is not a whole number of units", entry.amount);
    demands.push_back({node_names.id<NodeId>(entry.source), node_names.id<NodeId>(entry.target),
                       static_cast<Units>(entry.amount), node_names.ids<NodeId>(entry.route),
                       link_names.ids<LinkId>(entry.route_links), std::move(entry.service)});
    checks.demand(demands.back());
  });
  return {std::move(draft.name), std::move(nodes), std::move(links), std::move(demands)};
}

NetworkFile finish(Draft draft, std::optional<double> channel_rate) {
  if (channel_rate && !(*channel_rate > 0 && std::isfinite(*channel_rate))) {
    fail("the channel rate is {}; it must be more than 0", *channel_rate);
  }
  NetworkChecks checks;
  for_each_entry(draft.nodes, [&](const NodeEntry& entry) { checks.node(entry.node); });
  add_span_loads(draft);
  match_names(draft);
  turn_into_channels(draft, channel_rate);
  check_entries(draft);
  fit_shapes(draft);
  fold_links(draft);
  note_overlong_links(draft);
  name_links(draft.links);
  pin_span_loads(draft);
  fold_demands(draft);
  std::vector<std::string> notices = draft.notices.sentences();
  std::string format = std::move(draft.format);
  const std::optional<double> gbps = draft.channel_gbps;
  return {finish_verbatim(std::move(draft)), std::move(notices), std::move(format), gbps};
}

}  // namespace pcycle
