#include "lighting/line.hpp"

#include "base/containers.hpp"
#include "network/channels.hpp"

namespace pcycle {

Line::Line(const std::vector<NodeId>& nodes, const std::vector<LinkId>& links,
           const std::vector<double>& link_km, std::optional<double> reach_km)
    : nodes_(&nodes), is_closed_(nodes.size() == links.size()), pieces_(links.size(), no_piece) {
  for (int start = 0; reach_km && start < size(); ++start) {
    double km = 0;
    for (int hops = 1; hops <= (is_closed_ ? size() - 1 : size() - start) && pieces_[start] == no_piece;
         ++hops) {
      km += link_km[index(links[(start + hops - 1) % size()])];
      if (is_beyond(km, *reach_km)) pieces_[start] = hops;
    }
  }
}

Sites Line::sites_of(const std::vector<NodeId>& regenerators) const {
  Sites sites;
  for (const NodeId node : regenerators)
    sites.push_back(static_cast<int>(std::find(nodes().begin(), nodes().end(), node) - nodes().begin()));
  sort_unique(sites);
  return sites;
}

std::vector<bool> Line::pieces_in(std::vector<int> longest) const {
  std::vector<bool> inside(pieces_.size());
  int left = 0;
  for (int step = 0; step < (is_closed_ ? 2 : 1) * size(); ++step) {
    const int place = step % size();
    left = std::max(left - 1, longest[place]);
    inside[place] = pieces_[place] <= left;
  }
  return inside;
}

bool Line::is_met(int start, const Sites& sites) const {
  const auto next = std::upper_bound(sites.begin(), sites.end(), start);
  if (next != sites.end()) return *next - start < pieces_[start];
  return is_closed_ && !sites.empty() && sites.front() + size() - start < pieces_[start];
}

std::vector<int> Line::lit_hops(const Sites& sites) const {
  std::vector<int> hops(pieces_.size());
  int lit = size();
  for (int step = 2 * size() - 1; step >= 0; --step) {
    const int place = step % size();
    hops[place] = lit = std::min(lit + 1, is_met(place, sites) ? size() : pieces_[place] - 1);
  }
  return hops;
}

/// Goes once along, and gives each open piece that has no site its last node. On a cycle the origin is a
/// site.
std::optional<Sites> Line::sweep(int origin, const std::vector<bool>& open,
                                 const std::vector<bool>& banned) const {
  Sites sites;
  if (is_closed_) sites.push_back(origin);
  int latest = 0;
  for (int step = 0; step < size(); ++step) {
    const int start = (origin + step) % size();
    if (!open[start] || latest > step || step + pieces_[start] > size()) continue;
    latest = step + pieces_[start] - 1;
    while (latest > step && banned[index(nodes()[(origin + latest) % size()])]) --latest;
    if (latest == step) return std::nullopt;
    sites.push_back((origin + latest) % size());
  }
  return sites;
}

/// On a cycle, each node of the shortest piece is tried as the first site.
std::optional<Sites> Line::fewest_sites(const std::vector<bool>& wanted, const Sites& fixed,
                                        const std::vector<bool>& banned) const {
  std::vector<bool> open(wanted.size());
  int shortest = -1;
  for (int start = 0; start < size(); ++start) {
    open[start] = wanted[start] && !is_met(start, fixed);
    if (open[start] && (shortest < 0 || pieces_[start] < pieces_[shortest])) shortest = start;
  }
  if (shortest < 0) return fixed;
  std::optional<Sites> best = is_closed_ ? std::nullopt : sweep(0, open, banned);
  for (int hops = 1; is_closed_ && hops < pieces_[shortest]; ++hops) {
    const int origin = (shortest + hops) % size();
    auto sites = banned[index(nodes()[origin])] ? std::nullopt : sweep(origin, open, banned);
    if (sites && (!best || sites->size() < best->size())) best = std::move(sites);
  }
  if (!best) return best;
  best->insert(best->end(), fixed.begin(), fixed.end());
  sort_unique(*best);
  return best;
}

}  // namespace pcycle
