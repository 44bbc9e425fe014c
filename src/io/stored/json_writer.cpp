#include <fmt/format.h>

#include <algorithm>

#include "io/stored/certificate_file.hpp"
#include "io/stored/design_file.hpp"
#include "io/stored/names.hpp"
#include "io/text/files.hpp"
#include "io/text/json.hpp"
#include "model/failures.hpp"
#include "model/rules.hpp"
#include "pcycle/io.hpp"

namespace pcycle {
namespace {

/// A design is written in the oldest version whose readers understand it.
int oldest_version_for(const Design& design) {
  const auto& nodes = design.network.nodes();
  const auto in_a_group = [](const Node& node) { return !node.srlg.empty(); };
  if (!design.constraints.srlg.empty() && std::any_of(nodes.begin(), nodes.end(), in_a_group)) return 3;
  return design.failures.empty() && !design.constraints.dual && !rule_for(design.protect).serves_demands()
             ? 1
             : 2;
}

/// Writes one item a line, straight to text: a tree of a large design would take ten times the memory.
class Writer {
 public:
  explicit Writer(const Network& network) : network_(network), failures_(network) {
    for (const Node& node : network.nodes()) nodes_.push_back(json_string(node.id));
    for (const Link& link : network.links()) links_.push_back(json_string(link.id));
  }

  std::string network_file() {
    put(network_);
    return std::move(text_ += '\n');
  }

  std::string design_file(const Design& design) {
    const Summary& summary = design.summary;
    print("{{\"format\": \"{}\", \"version\": {}, \"protect\": \"{}\",\n", design_format,
          oldest_version_for(design), name_in(protection_names, design.protect));
    print(
        R"("summary": {{"working_cost": {}, "spare_cost": {}, "redundancy": {}, "lower_bound": {}, "gap": {}, )",
        summary.working_cost, summary.spare_cost, summary.redundancy, summary.lower_bound, summary.gap);
    print(R"("stopped": "{}", "distinct_cycles": {}, "mean_cycle_length": {})",
          name_in(stop_names, summary.stopped), design.cycles.size(), mean_cycle_length(design));
    optional("kept_copies", design.kept_copies);
    text_ += '}';
    put_options(design);
    design.unprotected_demands.empty() ? lines("unprotected", design.unprotected)
                                       : lines("unprotected", design.unprotected_demands);
    if (!design.failures.empty()) lines("failures", design.failures);
    lines("cycles", design.cycles);
    if (!design.kept_routes.empty()) lines("kept_routes", design.kept_routes);
    if (design.certificate) text_ += ",\n\"certificate\": " + certificate_json(design);
    if (!design.history.empty()) {
      text_ += ",\n\"history\": ";
      put(design.history);
    }
    text_ += ",\n\"network\": ";
    put(network_);
    return std::move(text_ += "}\n");
  }

 private:
  template <class... Arguments>
  void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_ += fmt::format(format, std::forward<Arguments>(arguments)...);
  }

  template <class Item>
  void list(const std::vector<Item>& items, std::string_view before_first, std::string_view before_next) {
    text_ += '[';
    for (const Item& item : items) {
      text_ += &item == items.data() ? before_first : before_next;
      put(item);
    }
    text_ += ']';
  }

  template <class Item>
  void lines(std::string_view key, const std::vector<Item>& items) {
    print(",\n\"{}\": ", key);
    list(items, "\n  ", ",\n  ");
  }

  template <class Item>
  void put(const std::vector<Item>& items) {
    list(items, "", ", ");
  }

  template <class Number>
  void optional(std::string_view key, const std::optional<Number>& number) {
    if (number) print(", \"{}\": {}", key, *number);
  }

  [[nodiscard]] const std::string& name(NodeId node) const { return nodes_.at(index(node)); }
  void put(NodeId node) { text_ += name(node); }
  void put(LinkId link) { text_ += links_.at(index(link)); }
  void put(const std::string& text) { text_ += json_string(text); }
  void put(Bypass bypass) { print("[{}, {}]", name(bypass.from), name(bypass.to)); }

  void put(Milestone point) { print("[{}, {}, {}]", point.effort, point.cost, point.lower_bound); }

  void put_options(const Design& design) {
    const std::size_t start = text_.size();
    optional("max_hops", design.constraints.max_hops);
    optional("max_km", design.constraints.max_km);
    optional("detour", design.constraints.detour);
    optional("few_cycles", design.constraints.few_cycles);
    if (design.constraints.dual) text_ += R"(, "dual": true)";
    for (const RiskGroup& group : design.constraints.srlg) {
      print("{}\n  {}: ", &group == design.constraints.srlg.data() ? R"(, "srlg": {)" : ",",
            json_string(group.name));
      put(group.links);
    }
    if (!design.constraints.srlg.empty()) text_ += '}';
    if (text_.size() > start) text_.replace(start, 2, ",\n\"options\": {") += '}';
    if (const auto& before = design.before_few_cycles) {
      print(",\n\"before_few_cycles\": {{\"spare_cost\": {}, \"distinct_cycles\": {}}}", before->spare_cost,
            before->cycles);
    }
  }

  void put(const Network& network) {
    print(R"({{"name": {}, "directed": false, "multigraph": true)", json_string(network.name()));
    lines("nodes", network.nodes());
    lines("links", network.links());
    lines("demands", network.demands());
    text_ += '}';
  }

  void put_groups(const std::vector<std::string>& names) {
    if (names.empty()) return;
    text_ += R"(, "srlg": )";
    put(names);
  }

  void put(const Node& node) {
    print(R"({{"id": {})", json_string(node.id));
    if (!node.name.empty()) print(R"(, "name": {})", json_string(node.name));
    if (node.location) print(R"(, "lon": {}, "lat": {})", node.location->lon, node.location->lat);
    if (node.position) print(R"(, "x": {}, "y": {})", node.position->x, node.position->y);
    put_groups(node.srlg);
    text_ += '}';
  }

  void put(const Link& link) {
    print(R"({{"id": {}, "source": {}, "target": {})", json_string(link.id), name(link.source),
          name(link.target));
    optional("length_km", link.length_km);
    optional("cost", link.cost);
    optional("capacity", link.capacity);
    put_groups(link.srlg);
    text_ += '}';
  }

  void put(const Demand& demand) {
    print(R"({{"source": {}, "target": {}, "units": {})", name(demand.source), name(demand.target),
          demand.units);
    if (!demand.route.empty()) {
      text_ += R"(, "route": )";
      put(demand.route);
    }
    if (!demand.route_links.empty()) {
      text_ += R"(, "route_links": )";
      put(demand.route_links);
    }
    text_ += '}';
  }

  void put(const Cycle& cycle) {
    print(R"({{"copies": {})", cycle.copies);
    if (cycle.kept != 0) print(R"(, "kept": {})", cycle.kept);
    text_ += R"(, "nodes": )";
    put(cycle.nodes);
    text_ += R"(, "links": )";
    put(cycle.links);
    text_ += R"(, "node_failures": )";
    list(cycle.node_failures, "\n    ", ",\n    ");
    if (!cycle.arcs.empty()) {
      text_ += ",\n    \"arcs\": ";
      put(cycle.arcs);
    }
    if (!cycle.backups.empty()) {
      text_ += ",\n    \"backups\": ";
      put(cycle.backups);
    }
    text_ += '}';
  }

  void put(const Backup& backup) {
    print("[{}, {}, {}, {}, {}", backup.demand + 1, name(backup.bypass.from), name(backup.bypass.to),
          backup.first_copy + 1, backup.first_copy + backup.copies);
    if (backup.failure) put(failure_at(*backup.failure));
    text_ += ']';
  }

  void put(FailureId id) {
    if (const auto place = failures_.listed_place(id)) return print(R"(, "srlg", {})", *place + 1);
    const Failure& failure = failures_[id];
    if (failure.node) return print(R"(, "node", {})", name(*failure.node));
    print(R"(, "link", {})", links_[index(failure.links.front())]);
  }

  void put(const UnprotectedDemand& item) {
    const Demand& demand = network_.demands().at(item.demand);
    print(R"({{"demand": {}, "ends": [{}, {}], "units": {}, "reason": {}}})", item.demand + 1,
          name(demand.source), name(demand.target), demand.units, json_string(item.reason));
  }

  void put(const PlannedArc& arc) {
    print("[{}, {}, {}, {}, {}]", arc.failure + 1, name(arc.bypass.from), name(arc.bypass.to),
          arc.first_copy + 1, arc.first_copy + arc.copies);
  }

  void put(const MultipleFailure& failure) {
    text_ += '{';
    if (!failure.group.empty()) print(R"("srlg": {}, )", json_string(failure.group));
    text_ += R"("links": )";
    put(failure.links);
    if (failure.cost_share != 0) print(R"(, "cost_share": {})", failure.cost_share);
    if (!failure.losses.empty()) {
      text_ += R"(, "losses": )";
      put(failure.losses);
    }
    text_ += '}';
  }

  void put(const MultipleFailure::Loss& loss) {
    print(R"({{"units": {}, "reason": {}}})", loss.units, json_string(loss.reason));
  }

  void put(const NodeFailure& failure) {
    print(R"({{"node": {}, "copies": {}, "bypasses": )", name(failure.node), failure.copies);
    put(failure.bypasses);
    text_ += '}';
  }

  void put(const Unprotected& item) {
    if (const auto* segment = std::get_if<Segment>(&item.where)) {
      print(R"({{"node": {}, "ends": [{}, {}])", name(segment->node), name(segment->first),
            name(segment->second));
    } else {
      text_ += R"({"link": )";
      put(std::get<LinkId>(item.where));
    }
    print(R"(, "units": {}, "reason": {}}})", item.units, json_string(item.reason));
  }

  const Network& network_;
  Failures failures_;
  std::vector<std::string> nodes_;
  std::vector<std::string> links_;
  std::string text_;
};

}  // namespace

std::string to_json(const Network& network) { return Writer(network).network_file(); }
std::string to_json(const Design& design) { return Writer(design.network).design_file(design); }

void write_network(const Network& network, const std::filesystem::path& path) {
  write_atomically(path, to_json(network));
}
void write_design(const Design& design, const std::filesystem::path& path) {
  write_atomically(path, to_json(design));
}

}  // namespace pcycle
