#include <algorithm>
#include <unordered_map>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/gnpy.hpp"

namespace pcycle {

void settle_gnpy_coordinates(Draft& draft) {
  const bool all_zero = std::ranges::all_of(draft.nodes, [](const auto& entry) {
    const auto [x, y] = entry.node.position.value_or(Position{});
    return x == 0 && y == 0;
  });
  for (auto& entry : draft.nodes) {
    if (all_zero) entry.node.position.reset();
  }
  interpret_positions(draft);
}

void join_spans(Draft& draft, const std::vector<bool>& passed) {
  std::unordered_map<std::string, std::vector<std::size_t>> spans_at;
  std::vector<Draft::NodeEntry> sites;
  for (std::size_t i = 0; i < passed.size(); ++i) {
    if (passed[i]) {
      spans_at.try_emplace(draft.nodes[i].node.id);
    } else {
      sites.push_back(std::move(draft.nodes[i]));
    }
  }
  for (std::size_t i = 0; i < draft.links.size(); ++i) {
    for (const std::string& end : {draft.links[i].source, draft.links[i].target}) {
      if (spans_at.contains(end)) spans_at[end].push_back(i);
    }
  }
  std::vector<bool> used(draft.links.size());
  std::vector<Draft::LinkEntry> joined;
  for (std::size_t first = 0; first < draft.links.size(); ++first) {
    if (used[first]) continue;
    used[first] = true;
    Draft::LinkEntry link = draft.links[first];
    for (std::string* end : {&link.source, &link.target}) {
      while (spans_at.contains(*end)) {
        const auto& spans = spans_at[*end];
        const auto next = std::ranges::find_if(spans, [&](std::size_t i) { return !used[i]; });
        if (next == spans.end()) fail("{}: the line through {} reaches no ROADM", link.place, quote(*end));
        used[*next] = true;
        const Draft::LinkEntry& span = draft.links[*next];
        link.length_km = link.length_km.value_or(0) + span.length_km.value_or(0);
        *end = span.source == *end ? span.target : span.source;
      }
    }
    joined.push_back(std::move(link));
  }
  if (!spans_at.empty()) {
    draft.notices.add("joined the spans through {} into links between ROADMs",
                      counted(spans_at.size(), "amplifier or splice site"));
  }
  draft.nodes = std::move(sites);
  draft.links = std::move(joined);
}

}  // namespace pcycle
