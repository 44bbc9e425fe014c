// Which sheet of a workbook holds what. GNPy's are those called Nodes, Links and Service.

#include <algorithm>
#include <map>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/gnpy.hpp"
#include "io/tables/layouts.hpp"

namespace pcycle {
namespace {

/// What GNPy takes for a span without a distance.
constexpr double gnpy_default_km = 80;

/// A row gives a span from A to Z, and the way back only where that differs.
void read_gnpy_spans(const Table& table, const Headed& headed, Draft& draft) {
  const auto km_at = [&](const Row& row, std::size_t column) {
    const auto length = table.number(row, column);
    return length ? std::optional(*length * km_per_unit(headed.header[column])) : std::nullopt;
  };
  const auto east = headed.length_column();
  const auto west = east ? headed.column(Field::length, *east + 1) : std::nullopt;
  const std::size_t source = headed.column(Field::source).value_or(0);
  const std::size_t target = headed.column(Field::target).value_or(0);
  for (const Row& row : headed.body) {
    const auto given = east ? km_at(row, *east) : std::nullopt;
    if (!given)
      draft.notices.count(table.place(row), "gave", "span",
                          fmt::format("without a distance {} km, as GNPy does", gnpy_default_km));
    const double there = given.value_or(gnpy_default_km);
    const double back = west ? km_at(row, *west).value_or(there) : there;
    if (std::min(there, back) < 0) fail("{}: the distance is negative", table.place(row));
    if (back != there)
      draft.notices.count(table.place(row), "found", "span",
                          "whose two directions differ, and kept the greater length");
    draft.add(Draft::LinkEntry{table.place(row), table.value(row, source), table.value(row, target), "",
                               std::max(there, back)});
  }
}

/// As in GNPy, a site with two spans is only passed through unless it is called a ROADM.
void keep_roadms(Draft& draft, const std::vector<std::string>& types) {
  match_names(draft);
  std::map<std::string, int> degree;
  for (const auto& link : draft.links) {
    ++degree[link.source];
    ++degree[link.target];
  }
  std::vector<bool> passed;
  for (auto& [place, node, aliases] : draft.nodes) {
    passed.push_back(types[passed.size()] != "roadm" && degree[node.id] == 2);
    aliases = {"roadm " + node.id, "trx " + node.id};
    if (const auto at = std::exchange(node.location, {})) node.position = Position{at->lon, at->lat};
  }
  join_spans(draft, passed);
  settle_gnpy_coordinates(draft);
}

class Sheets {
 public:
  explicit Sheets(const Workbook& workbook) {
    for (const Table& sheet : workbook.sheets) {
      if (!sheet.rows().empty()) left_.push_back(&sheet);
    }
  }

  /// The first sheet with one of these names, apart from a remark in brackets. Without names, the first
  /// sheet.
  const Table* take(std::initializer_list<std::string_view> names) {
    const auto found = std::ranges::find_if(left_, [&](const Table* sheet) {
      const std::string name = keyword(sheet->sheet().substr(0, sheet->sheet().find('(')));
      return names.size() == 0 || std::ranges::count(names, name) > 0;
    });
    if (found == left_.end()) return nullptr;
    const Table* sheet = *found;
    left_.erase(found);
    return sheet;
  }

  /// TopologyBench puts the network's name after both, as in "Nodes_GEANT" and "Edges_GEANT".
  [[nodiscard]] std::string common_suffix() const {
    for (const Table* nodes : left_) {
      const std::string name = keyword(nodes->sheet());
      if (!name.starts_with("nodes")) continue;
      for (const Table* edges : left_) {
        if (keyword(edges->sheet()) == "edges" + name.substr(5)) return name.substr(5);
      }
    }
    return "";
  }

  void report_rest(Notices& notices) const {
    for (const Table* sheet : left_) notices.ignore(sheet->sheet(), "the workbook's sheets");
    notices.list_ignored();
  }

 private:
  std::vector<const Table*> left_;
};

Draft read_topology(const Table& links, const Table* nodes, Layout layout) {
  const auto headed = find_list_header(links);
  if (nodes == nullptr || !headed || !headed->column_named("nodez")) {
    Draft draft = read_table(links, {Role::network}, layout);
    if (nodes != nullptr) replace_nodes(draft, read_sites(*nodes).draft);
    return draft;
  }
  Draft draft{.format = "GNPy workbook", .direction = Draft::Links::two_way};
  read_gnpy_spans(links, *headed, draft);
  Sites sites = read_sites(*nodes);
  draft.nodes = std::move(sites.draft.nodes);
  keep_roadms(draft, sites.types);
  return draft;
}

}  // namespace

Sites read_sites(const Workbook& workbook) {
  Sheets sheets(workbook);
  const Table* nodes = sheets.take({"nodes", "sites", "nodes" + sheets.common_suffix()});
  if (nodes == nullptr) nodes = sheets.take({});
  if (nodes == nullptr) fail("the workbook has no sheet of sites");
  Sites sites = read_sites(*nodes);
  sheets.report_rest(sites.draft.notices);
  return sites;
}

Draft read_sheets(const Workbook& workbook, const Request& request, Layout layout) {
  const Role role = request.role;
  Sheets sheets(workbook);
  const Table* demands =
      sheets.take({"demands", "demand", "traffic", "trafficmatrix", "service", "services"});
  const Table* nodes = sheets.take({"nodes", "sites"});
  const Table* links = sheets.take({"links", "edges", "spans", "topology"});
  if (const std::string suffix = sheets.common_suffix(); links == nullptr && !suffix.empty()) {
    nodes = sheets.take({"nodes" + suffix});
    links = sheets.take({"edges" + suffix});
  }
  if (const Table*& wanted = role == Role::network ? links : demands; wanted == nullptr)
    wanted = sheets.take({});
  if (links == nullptr && demands == nullptr)
    fail("the workbook has no sheet of {}", role == Role::network ? "links" : "demands");
  Draft draft;
  if (role == Role::network && links != nullptr) draft = read_topology(*links, nodes, layout);
  // A matrix of demands without names follows the order of the sites.
  if (request.sites != nullptr && links != nullptr) replace_nodes(draft, *request.sites);
  if (demands != nullptr && links != nullptr && request.demands_replaced) {
    draft.notices.add("--demands replaces the sheet {}", quote(demands->sheet()));
  } else if (demands != nullptr) {
    Draft traffic = read_table(*demands, {Role::demands, "", request.traffic_column}, Layout::any);
    if (draft.nodes.empty()) {
      draft = std::move(traffic);
    } else if (!traffic.demands.empty()) {
      replace_demands(draft, std::move(traffic), "its demands");
    }
  }
  draft.format += " (" + workbook.format + ")";
  draft.notices.prepend(workbook.notices);
  sheets.report_rest(draft.notices);
  return draft;
}

}  // namespace pcycle
