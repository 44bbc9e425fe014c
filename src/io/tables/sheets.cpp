// Which sheet of a workbook holds what. GNPy's are those called Nodes, Links and Service.

#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/tables/layouts.hpp"

namespace pcycle {
namespace {

class Sheets {
 public:
  explicit Sheets(const Workbook& workbook) {
    for (const Table& sheet : workbook.sheets) {
      if (!sheet.rows().empty()) left_.push_back(&sheet);
    }
  }

  /// The first sheet with one of these names, apart from a remark in brackets. Without names, the first
  /// sheet.
  const Table* take(std::string_view names) {
    const auto found = std::ranges::find_if(left_, [&](const Table* sheet) {
      return names.empty() || is_among(keyword(sheet->sheet().substr(0, sheet->sheet().find('('))), names);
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

Draft read_topology(const Table& links, const Table* nodes, const Request& request) {
  const auto headed = find_list_header(links);
  if (nodes != nullptr && headed && headed->column_named("nodez"))
    return read_gnpy_sheets(links, *headed, *nodes);
  Draft draft = read_table(
      links, {.role = Role::network, .format = request.format, .takes_prices = request.takes_prices});
  if (nodes != nullptr) replace_nodes(draft, read_sites(*nodes).draft);
  return draft;
}

}  // namespace

Sites read_sites(const Workbook& workbook) {
  Sheets sheets(workbook);
  const Table* nodes = sheets.take("nodes sites nodes" + sheets.common_suffix());
  if (nodes == nullptr) nodes = sheets.take("");
  if (nodes == nullptr) fail("the workbook has no sheet of sites");
  Sites sites = read_sites(*nodes);
  sheets.report_rest(sites.draft.notices);
  return sites;
}

Draft read_sheets(const Workbook& workbook, const Request& request) {
  const Role role = request.role;
  Sheets sheets(workbook);
  if (const Table* candidates =
          request.takes_prices ? sheets.take("candidates candidatelinks newlinks") : nullptr)
    return read_topology(*candidates, nullptr, request);
  const Table* demands = sheets.take("demands demand traffic trafficmatrix service services");
  const Table* nodes = sheets.take("nodes sites");
  const Table* links = sheets.take("links edges spans topology");
  if (const std::string suffix = sheets.common_suffix(); links == nullptr && !suffix.empty()) {
    nodes = sheets.take("nodes" + suffix);
    links = sheets.take("edges" + suffix);
  }
  if (const Table*& wanted = role == Role::network ? links : demands; wanted == nullptr)
    wanted = sheets.take("");
  if (links == nullptr && demands == nullptr)
    fail("the workbook has no sheet of {}", role == Role::network ? "links" : "demands");
  Draft draft;
  if (role == Role::network && links != nullptr) draft = read_topology(*links, nodes, request);
  // A matrix of demands without names follows the order of the sites.
  if (request.sites != nullptr && links != nullptr) replace_nodes(draft, *request.sites);
  if (demands != nullptr && links != nullptr && request.demands_replaced) {
    draft.notices.add("--demands replaces the sheet {}", quote(demands->sheet()));
  } else if (demands != nullptr) {
    Draft traffic = read_table(*demands, {.role = Role::demands,
                                          .traffic_column = request.traffic_column,
                                          .rate_given = request.rate_given,
                                          .year = request.year});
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
