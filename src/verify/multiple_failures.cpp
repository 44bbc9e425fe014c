#include "verify/multiple_failures.hpp"

#include <fmt/core.h>

#include <map>
#include <span>

#include "base/containers.hpp"
#include "base/text.hpp"
#include "network/ids.hpp"

namespace pcycle {
namespace {

/// One failure of several links.
class MultipleReplay {
 public:
  MultipleReplay(const Design& design, const Adjacency& hops, CycleFinder& limits,
                 const MultipleFailure& failure, std::vector<std::string>& faults)
      : design_(design),
        network_(design.network),
        hops_(hops),
        limits_(limits),
        failure_(failure),
        faults_(faults) {}

  /// Walks each arc hop by hop, taking its copies' channels on each link.
  void restore(std::size_t number, std::span<const PlannedArc* const> arcs, const LitCopies& lit) {
    const Cycle& cycle = design_.cycles[number];
    std::vector<std::tuple<std::size_t, Units, Units>> taken;  // a place on the cycle, and a range of copies
    for (const PlannedArc* arc : arcs) {
      const auto [from, to] = arc->bypass;
      std::size_t at = std::find(cycle.nodes.begin(), cycle.nodes.end(), from) - cycle.nodes.begin();
      for (; cycle.nodes[at] != to; at = at + 1 == cycle.nodes.size() ? 0 : at + 1) {
        if (is_down(cycle.links[at]))
          return fault(fmt::format("an arc of cycles[{}] runs along a failed link", number));
        if (arcs.size() > 1) taken.emplace_back(at, arc->first_copy, arc->first_copy + arc->copies);
      }
      restored_[std::minmax(from, to)] += lit(number, arc->bypass, arc->first_copy, arc->copies);
    }
    std::sort(taken.begin(), taken.end());
    const auto overlap = [](const auto& a, const auto& b) {
      return get<0>(a) == get<0>(b) && get<1>(b) < get<2>(a);
    };
    if (std::adjacent_find(taken.begin(), taken.end(), overlap) != taken.end())
      fault(fmt::format("two arcs of cycles[{}] share a channel", number));
  }

  /// `delivered` units get through on backups. Returns the pairs of nodes that switch.
  std::span<const NodePair> cut(const Demand& demand, double delivered) {
    switches_.clear();
    const auto& links = demand.route_links;
    for (std::size_t first = 0; first < links.size(); ++first) {
      if (!is_down(links[first])) continue;
      run_.assign(1, demand.route[first]);
      for (; first < links.size() && is_down(links[first]); ++first) run_.push_back(demand.route[first + 1]);
      if (run_.back() < run_.front()) std::reverse(run_.begin(), run_.end());
      const auto [known, fresh] = pieces_.try_emplace(run_);
      if (fresh && !split(run_, known->second)) known->second.clear();
      if (known->second.empty()) {
        lose(demand, static_cast<double>(demand.units));
        return {};
      }
      switches_.insert(switches_.end(), known->second.begin(), known->second.end());
    }
    for (const NodePair& ends : switches_) cut_[ends] += static_cast<double>(demand.units) - delivered;
    return switches_;
  }

  void cut_from_end_to_end(const Demand& demand, double delivered) {
    const double units = static_cast<double>(demand.units) - delivered;
    if (delivered <= 0 && !joined(demand.source, demand.target, {})) return lose(demand, units);
    cut_[std::minmax(demand.source, demand.target)] += units;
  }

  void settle() {
    for (const auto& [ends, units] : cut_) {
      if (restored_[ends] >= units) continue;
      fault(fmt::format("between {} and {}: {} of {} units restored, {} short",
                        quote(network_.node(ends.first).id), quote(network_.node(ends.second).id),
                        restored_[ends], units, units - restored_[ends]));
    }
    double declared = 0;
    for (const MultipleFailure::Loss& loss : failure_.losses) declared += static_cast<double>(loss.units);
    if (declared != lost_)
      fault(fmt::format("{} units are listed as lost, but {} are beyond any cycle's help", declared, lost_));
  }

 private:
  [[nodiscard]] bool is_down(LinkId link) const { return place_in(failure_.links, link) >= 0; }

  void lose(const Demand& demand, double units) {
    if (!ends_in_group(network_, demand, failure_.group)) lost_ += units;
  }

  void fault(const std::string& cause) {
    const auto link = [&](std::size_t i) { return quote(network_.link(failure_.links[i]).id); };
    faults_.push_back(failure_.group.empty()
                          ? fmt::format("when links {} and {} fail, {}", link(0), link(1), cause)
                          : fmt::format("when group {} fails, {}", quote(failure_.group), cause));
  }

  [[nodiscard]] bool joined(NodeId from, NodeId to, std::span<const NodeId> avoided) const {
    std::vector<bool> seen(hops_.size());
    for (const NodeId node : avoided) seen[index(node)] = true;
    for (std::vector<NodeId> open{from}; !open.empty() && !seen[index(to)];) {
      const NodeId at = open.back();
      open.pop_back();
      if (seen[index(at)]) continue;
      seen[index(at)] = true;
      for (const Hop& hop : hops_[index(at)]) {
        if (!is_down(hop.link)) open.push_back(hop.to);
      }
    }
    return seen[index(to)];
  }

  /// Adds the pairs of nodes that switch for a run, by the rule in docs/model.md. Returns whether cycles
  /// could serve all.
  bool split(std::span<const NodeId> run, std::vector<NodePair>& pieces) {
    const NodeId from = run.front();
    const NodeId to = run.back();
    std::size_t at = run.size() - 1;
    if (joined(from, to, run.subspan(1, run.size() - 2))) {
      const NodePair ends = std::minmax(from, to);
      if (!limits_.limit().is_limit() || restored_.contains(ends) ||
          !limits_.cycle_around(ends, failure_.links).empty()) {
        pieces.push_back(ends);
        return true;
      }
    } else {
      if (!joined(from, to, {})) return false;
      for (at = 1; at + 1 < run.size() && joined(from, to, run.subspan(at, 1));) ++at;
    }
    if (at + 1 == run.size()) {
      for (at = 1; !joined(from, run[at], {});) ++at;
    }
    return at + 1 < run.size() && split(run.first(at + 1), pieces) && split(run.subspan(at), pieces);
  }

  const Design& design_;
  const Network& network_;
  const Adjacency& hops_;
  CycleFinder& limits_;
  const MultipleFailure& failure_;
  std::vector<std::string>& faults_;
  std::map<std::vector<NodeId>, std::vector<NodePair>> pieces_;  ///< of each run; none if it is lost
  std::map<NodePair, double> cut_;
  std::map<NodePair, double> restored_;
  double lost_ = 0;
  std::vector<NodeId> run_;
  std::vector<NodePair> switches_;
};

}  // namespace

std::vector<std::string> multiple_failure_faults(const Design& design, CycleFinder& limits,
                                                 const LitCopies& lit, const Deliveries* deliveries) {
  if (design.failures.empty()) return {};
  const Network& network = design.network;
  std::vector<std::vector<const Demand*>> along(network.links().size());
  for (const Demand& demand : network.demands()) {
    for (const LinkId link : demand.route_links) along[index(link)].push_back(&demand);
  }
  std::vector<std::map<std::size_t, std::vector<const PlannedArc*>>> arcs(design.failures.size());
  for (std::size_t cycle = 0; cycle < design.cycles.size(); ++cycle) {
    for (const PlannedArc& arc : design.cycles[cycle].arcs) arcs[arc.failure][cycle].push_back(&arc);
  }
  const Adjacency hops = adjacency(network);
  std::vector<std::string> faults;
  for (std::size_t number = 0; number < design.failures.size(); ++number) {
    MultipleReplay replay(design, hops, limits, design.failures[number], faults);
    for (const auto& [cycle, planned] : arcs[number]) replay.restore(cycle, planned, lit);
    std::vector<const Demand*> hit;
    for (const LinkId link : design.failures[number].links)
      hit.insert(hit.end(), along[index(link)].begin(), along[index(link)].end());
    sort_unique(hit);
    const std::size_t failure = network.links().size() + network.nodes().size() + number;
    for (const Demand* demand : hit) {
      if (design.protect != Protection::path) {
        replay.cut(*demand, deliveries != nullptr ? deliveries->delivered(failure, *demand) : 0);
      } else if (!deliveries->is_given_up(*demand)) {
        replay.cut_from_end_to_end(*demand, deliveries->delivered(failure, *demand));
      }
    }
    replay.settle();
  }
  return faults;
}

void for_each_gap(const Design& design, CycleFinder& limits, const MultipleFailure& failure,
                  const std::function<void(std::size_t, std::pair<NodeId, NodeId>)>& visit) {
  const Adjacency hops = adjacency(design.network);
  std::vector<std::string> no_faults;
  MultipleReplay replay(design, hops, limits, failure, no_faults);
  for (std::size_t demand = 0; demand < design.network.demands().size(); ++demand) {
    for (const NodePair& ends : replay.cut(design.network.demands()[demand], 0)) visit(demand, ends);
  }
}

}  // namespace pcycle
