// The fields of a network file and of a design file, in the order of docs/formats.md.

#include "io/stored/design_file.hpp"

#include <cmath>
#include <map>
#include <variant>

#include "base/words.hpp"
#include "io/formats/formats.hpp"
#include "io/stored/names.hpp"
#include "io/stored/stored.hpp"
#include "io/text/files.hpp"
#include "model/rules.hpp"
#include "network/ids.hpp"
#include "network/services.hpp"

namespace pcycle {

static void transfer(Stored& io, Node& node) {
  io.required("id", node.id);
  io.optional("name", node.name);
  if (node.location) io.required("lon", node.location->lon);
  if (node.location) io.required("lat", node.location->lat);
  if (node.position) io.required("x", node.position->x);
  if (node.position) io.required("y", node.position->y);
  io.optional("srlg", node.srlg);
}

static void transfer(Stored& io, Location& point) { io.tuple("lon and lat", point.lon, point.lat); }

static void transfer(Stored& io, Link& link) {
  io.required("id", link.id);
  io.required("source", link.source);
  io.required("target", link.target);
  io.optional("length_km", link.length_km);
  io.optional("cost", link.cost);
  io.optional("capacity", link.capacity);
  io.optional("srlg", link.srlg);
  io.optional("fibres", link.plant.fibres);
  io.optional("occupied_slots", link.plant.occupied);
  io.optional("reserved_slots", link.plant.reserved);
  io.optional("shape", link.shape);
}

/// Only kept routes are read by this, and they need their routes.
static void transfer(Stored& io, Demand& demand) {
  Service& service = demand.service;
  io.optional("id", service.id);
  io.required("source", demand.source);
  io.required("target", demand.target);
  io.required("units", demand.units);
  io.optional("gbps", service.gbps);
  io.optional("class", service.service_class);
  io.optional("whole", service.whole);
  io.optional("max_latency_ms", service.max_latency_ms);
  io.optional("protected", service.is_protected);
  if (io.reading() || !demand.route.empty()) io.required("route", demand.route);
  if (io.reading() || !demand.route_links.empty()) io.required("route_links", demand.route_links);
}

/// A design's network is read as any network file is, but nothing in it is folded.
static Network read_routed_network(const Json& json) {
  Draft draft = read_node_link(json, {Role::network});
  for (const auto& link : draft.links) {
    if (link.id.empty() || !link.cost)
      fail("{}: a design's links each need an 'id' and a 'cost'", link.place);
  }
  std::ignore = json.at("demands");
  for (const auto& demand : draft.demands) {
    if (demand.route_links.empty())
      fail("{}: a design's demands each need 'route' and 'route_links'", demand.place);
  }
  return finish_verbatim(std::move(draft));
}

static void transfer(Stored& io, Network& network) {
  if (io.reading()) {
    network = read_routed_network(io.json());
    return io.refer_to(network);
  }
  io.derived("name", network.name());
  io.derived("directed", false);
  io.derived("multigraph", true);
  io.required("nodes", const_cast<std::vector<Node>&>(network.nodes()), item_per_line);
  io.required("links", const_cast<std::vector<Link>&>(network.links()), item_per_line);
  io.required("demands", const_cast<std::vector<Demand>&>(network.demands()), item_per_line);
}

static void transfer(Stored& io, Bypass& bypass) { io.tuple("two nodes", bypass.from, bypass.to); }

static void transfer(Stored& io, NodeFailure& failure) {
  io.required("node", failure.node);
  io.required("copies", failure.copies);
  io.required("bypasses", failure.bypasses);
}

/// A file gives a run of copies by its first and its last.
static auto last_copy(const Units& first, Units& copies) {
  return [&](Stored& io) {
    io.reading() ? void(copies = place_from(io.json()) + 1 - first) : io.print(first + copies);
  };
}

static void transfer(Stored& io, PlannedArc& arc) {
  io.tuple("a failure's number, two nodes, and the first and last copy", from_one(arc.failure),
           arc.bypass.from, arc.bypass.to, from_one(arc.first_copy), last_copy(arc.first_copy, arc.copies));
}

static void transfer(Stored& io, Backup& backup) {
  const auto with = [&](auto&&... failure) {
    io.tuple("a demand's number, two nodes, the first and last copy, and perhaps a failure",
             from_one(backup.demand), backup.bypass.from, backup.bypass.to, from_one(backup.first_copy),
             last_copy(backup.first_copy, backup.copies), failure...);
  };
  if (io.reading() ? io.json().items().size() == 5 : !backup.failure) return with();
  std::string kind = backup.failure ? kind_of_failure(io, *backup.failure, "srlg") : "";
  with(kind, [&](Stored& id) {
    if (!is_among(kind, "link node srlg")) io.json().items()[5].reject("expected link, node or srlg");
    transfer_failure(id, kind, present(backup.failure));
  });
}

static void transfer(Stored& io, Cycle& cycle) {
  io.required("copies", cycle.copies);
  io.optional("kept", cycle.kept);
  io.required("nodes", cycle.nodes);
  io.required("links", cycle.links);
  io.defaulted("node_failures", cycle.node_failures, {" ", "\n    ", "\n    "});
  io.optional("band_ends", cycle.band_ends);
  io.optional("arcs", cycle.arcs, {"\n    "});
  io.optional("backups", cycle.backups, {"\n    "});
}

static void transfer(Stored& io, MultipleFailure::Loss& loss) {
  io.required("units", loss.units);
  io.required("reason", loss.reason);
}

static void transfer(Stored& io, MultipleFailure& failure) {
  io.optional("srlg", failure.group);
  io.required("links", failure.links);
  io.optional("cost_share", failure.cost_share);
  io.optional("losses", failure.losses);
}

static void transfer(Stored& io, Unprotected& item) {
  if (io.reading() && !io.json().find("link")) item.where = Segment{};
  if (auto* segment = std::get_if<Segment>(&item.where)) {
    io.required("node", segment->node);
    io.required("ends", two_nodes(segment->first, segment->second));
  } else {
    io.required("link", std::get<LinkId>(item.where));
  }
  io.required("units", item.units);
  io.required("reason", item.reason);
}

/// For the file's readers.
static void describe_demand(Stored& io, std::size_t place) {
  if (io.reading()) return;
  Demand demand = io.file().network->demands().at(place);
  io.optional("service", demand.service.id);
  io.derived("ends", two_nodes(demand.source, demand.target));
  io.derived("units", demand.units);
}

static void transfer(Stored& io, UnprotectedDemand& item) {
  io.required("demand", from_one(item.demand));
  describe_demand(io, item.demand);
  io.required("reason", item.reason);
}

static void transfer(Stored& io, SlowService& item) {
  io.required("demand", from_one(item.demand));
  describe_demand(io, item.demand);
  transfer_failure_key(io, item.failure);
  io.required("least_latency_ms", item.least_latency_ms);
  if (!io.reading()) io.derived("reason", why_given_up(io.file().network->demands().at(item.demand), item));
}

/// One list holds all kinds.
static void transfer_unprotected(Stored& io, Design& design) {
  if (!io.reading()) {
    std::vector<std::variant<Unprotected, UnprotectedDemand, SlowService>> all(design.unprotected.begin(),
                                                                               design.unprotected.end());
    all.insert(all.end(), design.unprotected_demands.begin(), design.unprotected_demands.end());
    all.insert(all.end(), design.too_slow.begin(), design.too_slow.end());
    return io.list(
        all, [](Stored& inner, auto& any) { std::visit([&](auto& item) { transfer(inner, item); }, any); });
  }
  for (const Json& item : io.json().items()) {
    if (item.find("least_latency_ms")) {
      io.read(item, design.too_slow.emplace_back());
    } else {
      item.find("demand") ? io.read(item, design.unprotected_demands.emplace_back())
                          : io.read(item, design.unprotected.emplace_back());
    }
  }
}

/// An object with the groups' names as its keys.
static void transfer(Stored& io, std::vector<RiskGroup>& groups) {
  if (!io.reading()) {
    return io.write_all("{}", groups, [&](RiskGroup& group) {
      io.print(json_string(group.name) + ": ");
      io.write(group.links);
    });
  }
  for (const std::string& name : io.json().keys())
    io.read(io.json().at(name), groups.emplace_back(RiskGroup{name}).links);
}

static void transfer(Stored& io, Constraints& constraints) {
  if (io.has("grid", constraints.grid != Grid::fixed))
    io.required("grid", named(grid_names, constraints.grid));
  io.optional("max_hops", constraints.max_hops);
  io.optional("max_km", constraints.max_km);
  io.optional("detour", constraints.detour);
  io.optional("few_cycles", constraints.few_cycles);
  io.optional("dual", constraints.dual);
  io.optional("srlg", constraints.srlg, {" ", "\n  ", "\n  "});
  const auto transfer_candidate = [](Stored& inner, Cycle& cycle) {
    inner.required("nodes", cycle.nodes);
    inner.required("links", cycle.links);
  };
  if (io.has("candidates", !constraints.candidates.empty()))
    io.required(
        "candidates", [&](Stored& list) { list.list(constraints.candidates, transfer_candidate); },
        item_per_line);
  if (!io.reading()) return;
  for (const std::string& key : io.json().keys()) {
    if (io.json().find(key) && !is_among(key, "grid max_hops max_km detour few_cycles dual srlg candidates"))
      io.json().reject(fmt::format("the option {} is not known, and cannot be checked", quote(key)));
  }
}

static void transfer(Stored& io, Design::Untraded& before) {
  io.required("spare_cost", before.spare_cost);
  io.required("distinct_cycles", before.cycles);
}

static void transfer(Stored& io, Milestone& point) {
  io.tuple("an effort, a cost and a bound", point.effort, point.cost, point.lower_bound);
}

static void transfer_summary(Stored& io, Design& design) {
  io.required("working_cost", design.summary.working_cost);
  io.required("spare_cost", design.summary.spare_cost);
  io.required("redundancy", design.summary.redundancy);
  io.required("lower_bound", design.summary.lower_bound);
  io.required("gap", design.summary.gap);
  io.defaulted("stopped", design.summary.stopped);
  io.derived("distinct_cycles", design.cycles.size());
  io.derived("mean_cycle_length", mean_cycle_length(design));
  io.optional("kept_copies", design.kept_copies);
  io.optional("tied_routes", design.summary.tied_routes);
  if (!design.constraints.candidates.empty()) io.derived("bound_over", std::string("candidates"));
  io.optional("worst_restored_km", design.summary.worst_restored_km);
  if (const auto km = design.summary.worst_restored_km)
    io.derived("worst_latency_ms", latency_ms(*km * one_km));
}

/// An object has no order, so the groups take that of their failures.
static void order_groups(Design& design) {
  std::map<std::string_view, std::size_t> places;
  for (const MultipleFailure& failure : design.failures) places.emplace(failure.group, places.size());
  std::ranges::stable_sort(design.constraints.srlg, {}, [&](const RiskGroup& group) {
    return places.contains(group.name) ? places.at(group.name) : places.size();
  });
}

/// A file repeats some figures for its readers. A `Design` has no place for them, so they are checked here.
static void check_repeated_figures(Stored& io, Design& design) {
  const Json& root = io.json();
  const auto check = [&](const Json& object, std::string_view key, double actual) {
    constexpr double tolerance = 6e-4;  // a file may give a mean to three places
    if (const auto stated = object.number_at(key); stated && std::abs(*stated - actual) > tolerance)
      design.file_faults.push_back(
          fmt::format("{}: {} is given as {}, but is {}", object.place(), key, *stated, actual));
  };
  check(root.at("summary"), "distinct_cycles", static_cast<double>(design.cycles.size()));
  check(root.at("summary"), "mean_cycle_length", mean_cycle_length(design));
  check(root.at("summary"), "worst_latency_ms", design.summary.worst_restored_km.value_or(0) * ms_a_km);
  for (const Json& item : root.items_at("unprotected")) {
    const auto number = item.find("demand");
    if (!number || number->whole() > std::ssize(design.network.demands())) continue;
    const Demand& demand = design.network.demands()[place_from(*number)];
    check(item, "units", static_cast<double>(demand.units));
    const auto ends = item.find("ends");
    Bypass stated{demand.source, demand.target};
    if (ends) io.read(*ends, stated);
    if (ends && pair_key(stated.from, stated.to) != pair_key(demand.source, demand.target))
      design.file_faults.push_back(
          fmt::format("{}: these are not the ends of demand {}", ends->place(), number->whole()));
  }
}

/// A design is written in the oldest version whose readers understand it.
static int oldest_version_for(const Design& design) {
  const auto has_plant = [](const Link& link) { return link.plant != Plant(); };
  if (std::ranges::any_of(design.network.demands(), is_service) || design.constraints.equipment ||
      !design.constraints.candidates.empty() || std::ranges::any_of(design.network.links(), has_plant))
    return 4;
  const auto in_a_group = [](const Node& node) { return !node.srlg.empty(); };
  if (!design.constraints.srlg.empty() && std::ranges::any_of(design.network.nodes(), in_a_group)) return 3;
  if (design.constraints.dual && rule_for(design.protect).serves_demands()) return 3;
  return design.failures.empty() && !design.constraints.dual && !rule_for(design.protect).serves_demands()
             ? 1
             : 2;
}

void transfer(Stored& io, Design& design) {
  constexpr int newest_version = 4;
  const auto& [max_hops, max_km, detour, few_cycles, srlg, dual, grid, equipment, channel_gbps, candidates] =
      design.constraints;
  transfer_version(io, "design", oldest_version_for(design), newest_version);
  io.required("protect", named(protection_names, design.protect));
  io.optional("serves_longest_first", design.serves_longest_first);
  if (io.reading()) io.required("network", design.network);  // it stands last, but the rest refers to it
  io.required(
      "summary", [&](Stored& summary) { transfer_summary(summary, design); }, own_line);
  if (io.has("options", max_hops || max_km || detour || few_cycles || dual || !srlg.empty() ||
                            grid != Grid::fixed || !candidates.empty()))
    io.required("options", design.constraints, own_line);
  io.optional("equipment", design.constraints.equipment, own_line);
  if (equipment) io.optional("channel_gbps", design.constraints.channel_gbps);
  io.optional("before_few_cycles", design.before_few_cycles, own_line);
  io.defaulted(
      "unprotected", [&](Stored& list) { transfer_unprotected(list, design); }, item_per_line);
  io.optional("failures", design.failures, item_per_line);
  io.required("cycles", design.cycles, item_per_line);
  io.optional("kept_routes", design.kept_routes, item_per_line);
  io.optional("certificate", design.certificate, own_line);
  io.optional("history", design.history, own_line);
  if (!io.reading()) return io.required("network", design.network, own_line);
  order_groups(design);
  check_repeated_figures(io, design);
}

Design parse_design(std::string_view text) { return read_stored<Design>(Json::parse(text)); }

Design read_design(const std::filesystem::path& path) {
  return in_file(path, [&] { return read_stored<Design>(stored_json(path)); });
}

std::string to_json(const Network& network) { return stored_text(network, network); }
std::string to_json(const Design& design) { return stored_text(design, design.network); }

void write_network(const Network& network, const std::filesystem::path& path) {
  write_atomically(path, to_json(network));
}
void write_design(const Design& design, const std::filesystem::path& path) {
  write_atomically(path, to_json(design));
}

}  // namespace pcycle
