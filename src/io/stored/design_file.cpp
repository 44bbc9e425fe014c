#include "io/stored/design_file.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <tuple>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/stored/certificate_file.hpp"
#include "io/stored/names.hpp"
#include "io/stored/stored.hpp"
#include "io/text/files.hpp"
#include "network/ids.hpp"

namespace pcycle {
namespace {

Network read_routed_network(const Json& json) {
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

Backup read_backup(const Json& json, const References& known) {
  const auto parts = json.items();
  if (parts.size() != 5 && parts.size() != 7)
    json.reject("expected a demand's number, two nodes, the first and last copy, and perhaps a failure");
  Backup backup{static_cast<std::size_t>(from_one(parts[0])),
                {known.node(parts[1]), known.node(parts[2])},
                from_one(parts[3]),
                from_one(parts[4]) + 1 - from_one(parts[3])};
  if (parts.size() == 5) return backup;
  if (parts[5].text() == "link") {
    backup.failure = index(Failures::of(known.link(parts[6])));
  } else if (parts[5].text() == "node") {
    backup.failure = index(known.failures().of(known.node(parts[6])));
  } else if (parts[5].text() == "srlg") {
    backup.failure = index(known.failures().of_listed(from_one(parts[6])));
  } else {
    parts[5].reject("expected link, node or srlg");
  }
  return backup;
}

PlannedArc read_planned_arc(const Json& json, const References& known) {
  const auto parts = json.items();
  if (parts.size() != 5) json.reject("expected a failure's number, two nodes, and the first and last copy");
  return {static_cast<std::size_t>(from_one(parts[0])),
          {known.node(parts[1]), known.node(parts[2])},
          from_one(parts[3]),
          from_one(parts[4]) + 1 - from_one(parts[3])};
}

MultipleFailure read_failure(const Json& json, const References& known) {
  const auto group = json.find("srlg");
  MultipleFailure failure{group ? group->text() : "",
                          known.links(json.at("links")),
                          {},
                          json.number_at("cost_share").value_or(0)};
  for (const Json& loss : optional_list(json, "losses"))
    failure.losses.push_back({loss.at("units").whole(), loss.at("reason").text()});
  return failure;
}

Cycle read_cycle(const Json& json, const References& known) {
  Cycle cycle;
  for (const Json& name : json.at("nodes").items()) cycle.nodes.push_back(known.node(name));
  cycle.links = known.links(json.at("links"));
  cycle.copies = json.at("copies").whole();
  if (const auto kept = json.find("kept")) cycle.kept = kept->whole();
  for (const Json& entry : optional_list(json, "node_failures")) {
    NodeFailure failure{known.node(entry.at("node")), entry.at("copies").whole()};
    for (const Json& ends : entry.at("bypasses").items()) {
      const auto [from, to] = known.two_nodes(ends);
      failure.bypasses.push_back({from, to});
    }
    cycle.node_failures.push_back(std::move(failure));
  }
  for (const Json& arc : optional_list(json, "arcs")) cycle.arcs.push_back(read_planned_arc(arc, known));
  for (const Json& backup : optional_list(json, "backups"))
    cycle.backups.push_back(read_backup(backup, known));
  return cycle;
}

Unprotected read_unprotected(const Json& json, const References& known) {
  Unprotected item{{}, json.at("units").whole(), json.at("reason").text()};
  if (const auto link = json.find("link")) {
    item.where = known.link(*link);
  } else {
    const auto [first, second] = known.two_nodes(json.at("ends"));
    item.where = Segment{known.node(json.at("node")), first, second};
  }
  return item;
}

Demand read_kept_route(const Json& json, const References& known) {
  Demand demand{known.node(json.at("source")), known.node(json.at("target")), json.at("units").whole()};
  for (const Json& name : json.at("route").items()) demand.route.push_back(known.node(name));
  demand.route_links = known.links(json.at("route_links"));
  return demand;
}

Units count_in(const Json& json) {
  if (json.whole() < 0 || json.whole() > std::numeric_limits<int>::max())
    json.reject("the number is out of range");
  return json.whole();
}

/// An object has no order, so the groups take that of their failures.
std::vector<RiskGroup> read_groups(const Json& json, const Design& design, const References& known) {
  std::map<std::string_view, std::size_t> places;
  for (const MultipleFailure& failure : design.failures) places.emplace(failure.group, places.size());
  std::vector<RiskGroup> groups;
  for (const std::string& name : json.keys()) groups.push_back({name, known.links(json.at(name))});
  const auto place = [&](const RiskGroup& group) {
    return places.contains(group.name) ? places.at(group.name) : places.size();
  };
  std::stable_sort(groups.begin(), groups.end(),
                   [&](const auto& a, const auto& b) { return place(a) < place(b); });
  return groups;
}

Constraints read_constraints(const Json& json, const Design& design, const References& known) {
  Constraints constraints;
  for (const std::string& key : json.keys()) {
    const auto value = json.find(key);
    if (!value) continue;
    if (key == "max_km" || key == "few_cycles") {
      (key == "max_km" ? constraints.max_km : constraints.few_cycles) = value->number();
    } else if (key == "max_hops" || key == "detour") {
      (key == "detour" ? constraints.detour : constraints.max_hops) = static_cast<int>(count_in(*value));
    } else if (key == "dual") {
      constraints.dual = value->flag();
    } else if (key == "srlg") {
      constraints.srlg = read_groups(*value, design, known);
    } else {
      json.reject(fmt::format("the option {} is not known, and cannot be checked", quote(key)));
    }
  }
  return constraints;
}

Summary read_summary(const Json& json) {
  Summary summary{json.at("working_cost").number(), json.at("spare_cost").number(),
                  json.at("redundancy").number(), json.at("lower_bound").number(), json.at("gap").number()};
  if (const auto stopped = json.find("stopped")) {
    summary.stopped = choice_in(stop_names, stopped->text()).value_or(Stop::unknown);
  }
  return summary;
}

/// A file repeats some figures for its readers. A `Design` has no place for them, so they are checked here.
void check_repeated_figures(const Json& root, const References& known, Design& design) {
  const auto check = [&](const Json& object, std::string_view key, double actual) {
    constexpr double tolerance = 6e-4;  // a file may give a mean to three places
    if (const auto stated = object.number_at(key); stated && std::abs(*stated - actual) > tolerance)
      design.file_faults.push_back(
          fmt::format("{}: {} is given as {}, but is {}", object.place(), key, *stated, actual));
  };
  check(root.at("summary"), "distinct_cycles", static_cast<double>(design.cycles.size()));
  check(root.at("summary"), "mean_cycle_length", mean_cycle_length(design));
  for (const Json& item : optional_list(root, "unprotected")) {
    const auto number = item.find("demand");
    if (!number || number->whole() > std::ssize(design.network.demands())) continue;
    const Demand& demand = design.network.demands()[from_one(*number)];
    check(item, "units", static_cast<double>(demand.units));
    const auto ends = item.find("ends");
    if (ends && std::apply(pair_key, known.two_nodes(*ends)) != pair_key(demand.source, demand.target))
      design.file_faults.push_back(
          fmt::format("{}: these are not the ends of demand {}", ends->place(), number->whole()));
  }
}

}  // namespace

Design parse_design(std::string_view text) { return design_in(Json::parse(text)); }

Design design_in(const Json& root) {
  check_version(root, "design", design_version);
  Design design;
  const Json protect = root.at("protect");
  const auto rule = choice_in(protection_names, protect.text());
  if (!rule)
    protect.reject(fmt::format("expected {}, found {}", all_names(protection_names), quote(protect.text())));
  design.protect = *rule;
  design.network = read_routed_network(root.at("network"));
  const References known(design.network);
  for (const Json& json : root.at("cycles").items()) design.cycles.push_back(read_cycle(json, known));
  for (const Json& json : optional_list(root, "unprotected")) {
    if (const auto demand = json.find("demand")) {
      design.unprotected_demands.push_back(
          {static_cast<std::size_t>(from_one(*demand)), json.at("reason").text()});
    } else {
      design.unprotected.push_back(read_unprotected(json, known));
    }
  }
  design.summary = read_summary(root.at("summary"));
  for (const Json& json : optional_list(root, "failures"))
    design.failures.push_back(read_failure(json, known));
  if (const auto options = root.find("options"))
    design.constraints = read_constraints(*options, design, known);
  if (const auto before = root.find("before_few_cycles")) {
    design.before_few_cycles = {before->at("spare_cost").number(),
                                static_cast<std::size_t>(count_in(before->at("distinct_cycles")))};
  }
  for (const Json& json : optional_list(root, "kept_routes"))
    design.kept_routes.push_back(read_kept_route(json, known));
  for (const Json& json : optional_list(root, "history")) {
    const auto figures = json.items();
    if (figures.size() != 3) json.reject("expected an effort, a cost and a bound");
    design.history.push_back({figures[0].number(), figures[1].number(), figures[2].number()});
  }
  if (const auto certificate = root.find("certificate"))
    design.certificate = read_certificate(*certificate, design.network, known);
  if (const auto kept = root.at("summary").find("kept_copies")) design.kept_copies = kept->whole();
  check_repeated_figures(root, known, design);
  return design;
}

Design read_design(const std::filesystem::path& path) {
  return in_file(path, [&] { return design_in(stored_json(path)); });
}

}  // namespace pcycle
