// The sheets Links and Nodes of GNPy's workbooks. Their Service sheet is read as any list of demands.

#include <algorithm>
#include <map>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/formats.hpp"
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
    draft.add(LinkEntry{table.place(row), table.value(row, source), table.value(row, target), "",
                        std::max(there, back)});
  }
}

/// The places in `links` of the spans at each site.
using SpansAt = std::map<std::string, std::vector<std::size_t>>;

/// Joins the two spans at each site that is `passed` into one link.
std::vector<LinkEntry> join_spans(const std::vector<LinkEntry>& spans, const SpansAt& passed) {
  std::vector<bool> used(spans.size());
  std::vector<LinkEntry> links;
  for (std::size_t first = 0; first < spans.size(); ++first) {
    if (used[first]) continue;
    used[first] = true;
    LinkEntry& link = links.emplace_back(spans[first]);
    for (std::string* end : {&link.source, &link.target}) {
      while (passed.contains(*end)) {
        const auto next = std::ranges::find_if(passed.at(*end), [&](std::size_t i) { return !used[i]; });
        if (next == passed.at(*end).end())
          fail("{}: the line through {} reaches no ROADM", link.place, quote(*end));
        used[*next] = true;
        const LinkEntry& span = spans[*next];
        link.length_km = link.length_km.value_or(0) + span.length_km.value_or(0);
        *end = span.source == *end ? span.target : span.source;
      }
    }
  }
  return links;
}

}  // namespace

Draft read_gnpy_sheets(const Table& links, const Headed& headed, const Table& nodes) {
  Draft draft{.format = "GNPy workbook", .direction = Draft::Links::two_way};
  read_gnpy_spans(links, headed, draft);
  auto [sites, types] = read_sites(nodes);
  draft.nodes = std::move(sites.nodes);
  match_names(draft);
  SpansAt spans_at;
  for (std::size_t i = 0; i < draft.links.size(); ++i) {
    spans_at[draft.links[i].source].push_back(i);
    spans_at[draft.links[i].target].push_back(i);
  }
  // As in GNPy, a site with two spans is only passed through unless it is called a ROADM.
  SpansAt passed;
  auto type = types.begin();
  for (auto& [place, node, aliases] : std::exchange(draft.nodes, {})) {
    if (*type++ != "roadm" && spans_at[node.id].size() == 2) {
      passed[node.id] = spans_at[node.id];
      continue;
    }
    if (const auto at = std::exchange(node.location, {})) node.position = Position{at->lon, at->lat};
    draft.nodes.push_back({place, node, {"roadm " + node.id, "trx " + node.id}});
  }
  draft.links = join_spans(draft.links, passed);
  if (!passed.empty()) {
    draft.notices.add("joined the spans through {} into links between ROADMs",
                      counted(passed.size(), "amplifier or splice site"));
  }
  settle_gnpy_coordinates(draft);
  return draft;
}

}  // namespace pcycle
