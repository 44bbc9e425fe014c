// Classic studies give no demands, only each link's working units. Those are a demand for each link, on that
// link.

#include <map>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/draft/folding.hpp"

namespace pcycle {
namespace {

template <class Entry>
std::pair<std::string, std::string> span_of(const Entry& entry) {
  return std::minmax(entry.source, entry.target);
}

}  // namespace

void add_span_loads(Draft& draft) {
  const auto is_loaded = [](const LinkEntry& link) { return link.working.has_value(); };
  if (std::ranges::none_of(draft.links, is_loaded)) return;
  if (!draft.demands.empty())
    return draft.notices.add("ignored the links' working units, since there are demands");
  for (LinkEntry& link : draft.links) {
    if (!link.working) draft.notices.count(link.place, "took", "link", "without working units as idle");
    draft.add(DemandEntry{link.place, link.source, link.target, std::exchange(link.working, {}).value_or(0)})
        .service.id = link.id;
  }
  draft.are_span_loads = true;
}

void pin_span_loads(Draft& draft) {
  std::map<std::pair<std::string, std::string>, std::vector<const LinkEntry*>> links;
  std::map<std::pair<std::string, std::string>, std::vector<DemandEntry*>> demands;
  if (draft.demands.empty() || (!draft.are_span_loads && draft.demands.size() != draft.links.size())) return;
  for (const LinkEntry& link : draft.links) links[span_of(link)].push_back(&link);
  for (DemandEntry& demand : draft.demands) {
    if (demand.source == demand.target) continue;
    if (!demand.route.empty() || !links.contains(span_of(demand))) return;
    demands[span_of(demand)].push_back(&demand);
  }
  if (!draft.are_span_loads) {
    const bool has_all_pairs = 2 * links.size() == draft.nodes.size() * (draft.nodes.size() - 1);
    if (demands.size() == links.size() && !has_all_pairs)
      draft.notices.add(
          "each demand joins the ends of a link, but takes its cheapest route; if these are the links' own "
          "loads, head their column 'working'");
    return;
  }
  for (const auto& [span, loads] : demands) {
    const std::vector<const LinkEntry*>& parallel = links.at(span);
    for (std::size_t i = 0; i < loads.size(); ++i) {
      DemandEntry& load = *loads[i];
      const auto named = std::ranges::find(parallel, load.service.id, &LinkEntry::id);
      if (named == parallel.end() && parallel.size() > 1 && parallel.size() != loads.size())
        fail("{}: {} parallel links join {} and {}; give each one row, or name it by its id", load.place,
             parallel.size(), quote(span.first), quote(span.second));
      load.route = {load.source, load.target};
      load.route_links = {(named != parallel.end() ? *named : parallel[i % parallel.size()])->id};
      load.service.id.clear();
    }
  }
  draft.notices.add("took the working units as loads, and routed each along its own link");
}

}  // namespace pcycle
