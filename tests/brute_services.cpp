#include "brute_services.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <limits>
#include <set>

#include "network/ids.hpp"

namespace pcycle::test {
namespace {

/// A set of links, or of failures.
using Bits = std::uint64_t;
constexpr Bits bit(std::size_t place) { return Bits{1} << place; }

class ServiceSearchByForce {
 public:
  ServiceSearchByForce(const Network& network, Protection rule, std::optional<int> max_hops, Width width)
      : network_(network), rule_(rule), width_(std::move(width)), links_(network.links().size()) {
    for (Bits set = 1; set < bit(links_); ++set) {
      if (std::popcount(set) <= max_hops.value_or(64) && is_line(set, {})) cycles_.push_back(set);
    }
  }

  ServiceOptimum optimum() {
    const std::size_t failures = links_ + (rule_ == Protection::link ? 0 : network_.nodes().size());
    for (std::size_t failure = 0; failure < (rule_ == Protection::path ? 1 : failures); ++failure) {
      std::vector<std::vector<Choice>> things;
      for (std::size_t number = 0; number < network_.demands().size(); ++number)
        add_things(number, failure, things);
      std::vector<Choice> chosen;
      list_copies(things, chosen, rule_ == Protection::node_single && failure >= links_,
                  ways_.emplace_back());
    }
    result_.cost = std::numeric_limits<double>::infinity();
    combine(0, Copies(cycles_.size()));
    return result_;
  }

 private:
  using Copies = std::vector<Units>;
  struct Choice {
    std::size_t cycle;
    Bits arc;
    NodePair ends;
    Bits failures;
    Units units;
  };

  [[nodiscard]] double sum(Bits set, std::optional<double> Link::*figure) const {
    double total = 0;
    for (std::size_t i = 0; i < links_; ++i)
      total += (set & bit(i)) != 0 ? (network_.links()[i].*figure).value() : 0;
    return total;
  }

  [[nodiscard]] Bits links_at_node(NodeId node) const {
    Bits set = 0;
    for (std::size_t i = 0; i < links_; ++i) set |= touches(network_.links()[i], node) ? bit(i) : 0;
    return set;
  }

  /// Whether the links make one path between the ends or, without ends, one cycle.
  [[nodiscard]] bool is_line(Bits set, std::optional<NodePair> ends) const {
    Bits joined = set & (~set + 1);
    for (std::size_t pass = 0; pass < network_.nodes().size() * links_; ++pass) {
      const NodeId node = node_at(pass % network_.nodes().size());
      const Bits here = set & links_at_node(node);
      const bool is_end = ends && (ends->first == node || ends->second == node);
      if (is_end ? std::popcount(here) != 1 : here != 0 && std::popcount(here) != 2) return false;
      if ((here & joined) != 0) joined |= here;
    }
    return joined == set;
  }

  void add_things(std::size_t number, std::size_t failure, std::vector<std::vector<Choice>>& things) {
    const Demand& demand = network_.demands()[number];
    const std::size_t hops = demand.route_links.size();
    Bits down = 0;
    Bits failures = 0;
    std::pair<std::size_t, std::size_t> cut{hops, 0};
    for (std::size_t hop = 0; hop < hops; ++hop) {
      const auto fail = [&](std::size_t which, Bits links, std::size_t first) {
        if (which != failure && rule_ != Protection::path) return;
        down |= links;
        failures |= bit(which);
        cut = {std::min(cut.first, first), hop + 1};
      };
      fail(index(demand.route_links[hop]), bit(index(demand.route_links[hop])), hop);
      if (hop > 0) fail(links_ + index(demand.route[hop]), links_at_node(demand.route[hop]), hop - 1);
    }
    if (down == 0 || !demand.service.is_protected.value_or(true)) return;
    const bool is_whole = demand.service.whole.value_or(false);
    std::vector<Choice> choices;
    double least = std::numeric_limits<double>::infinity();
    bool is_served_beside = false;
    const bool moves = rule_ == Protection::segment;
    for (std::size_t from = moves ? 0 : cut.first; from <= cut.first; ++from) {
      for (std::size_t to = cut.second; to <= (moves ? hops : cut.second); ++to) {
        Bits rest = 0;
        for (std::size_t hop = 0; hop < hops; ++hop)
          rest |= hop < from || hop >= to ? bit(index(demand.route_links[hop])) : 0;
        const NodePair ends = std::minmax(demand.route[from], demand.route[to]);
        for (std::size_t cycle = 0; cycle < cycles_.size(); ++cycle) {
          const Bits up = cycles_[cycle] & ~down;
          for (Bits arc = up; arc != 0; arc = (arc - 1) & up) {
            if (!is_line(arc, ends)) continue;
            is_served_beside = is_served_beside || std::pair(from, to) == cut;
            const double ms = 0.0049 * (sum(rest, &Link::length_km) + sum(arc, &Link::length_km));
            least = std::min(least, ms);
            if (ms <= demand.service.max_latency_ms.value_or(ms) * (1 + 1e-12))
              choices.push_back({cycle, arc, ends, failures,
                                 width_     ? width_(demand.service.gbps.value(), sum(arc, &Link::length_km))
                                 : is_whole ? demand.units
                                            : 1});
          }
        }
      }
    }
    if (!is_served_beside) return;
    if (choices.empty())
      result_.too_slow[{number, rule_ == Protection::path ? std::nullopt : std::optional(failure)}] = least;
    things.insert(things.end(), choices.empty() ? 0 : is_whole ? 1 : demand.units, choices);
  }

  /// A graph of four vertices is perfect, so the heaviest clique of rivals says how many copies they take.
  void list_copies(const std::vector<std::vector<Choice>>& things, std::vector<Choice>& chosen, bool one_pair,
                   std::set<Copies>& all) const {
    if (chosen.size() < things.size()) {
      for (const Choice& choice : things[chosen.size()]) {
        chosen.push_back(choice);
        list_copies(things, chosen, one_pair, all);
        chosen.pop_back();
      }
      return;
    }
    Copies copies(cycles_.size());
    for (Bits set = 1; set < bit(chosen.size()); ++set) {
      const Choice& first = chosen[std::countr_zero(set)];
      Units units = 0;
      bool is_clique = true;
      for (std::size_t i = 0; i < chosen.size(); ++i) {
        if ((set & bit(i)) == 0) continue;
        units += chosen[i].units;
        for (std::size_t j = 0; j < i; ++j) {
          const Choice& a = chosen[i];
          const Choice& b = chosen[j];
          const bool clash =
              ((a.arc & b.arc) != 0 && (a.failures & b.failures) != 0) || (one_pair && a.ends != b.ends);
          is_clique = is_clique && ((set & bit(j)) == 0 || (a.cycle == b.cycle && clash));
        }
      }
      if (is_clique) copies[first.cycle] = std::max(copies[first.cycle], units);
    }
    all.insert(std::move(copies));
  }

  void combine(std::size_t failure, const Copies& so_far) {
    double cost = 0;
    for (std::size_t i = 0; i < cycles_.size(); ++i)
      cost += static_cast<double>(so_far[i]) * sum(cycles_[i], &Link::cost);
    if (cost >= result_.cost || !seen_.emplace(failure, so_far).second) return;
    if (failure == ways_.size()) {
      result_.cost = cost;
      return;
    }
    for (Copies copies : ways_[failure]) {
      std::ranges::transform(copies, so_far, copies.begin(), std::ranges::max);
      combine(failure + 1, copies);
    }
  }

  const Network& network_;
  Protection rule_;
  Width width_;
  std::size_t links_;
  std::vector<Bits> cycles_;
  /// For each failure, the copies that each choice of arcs takes.
  std::vector<std::set<Copies>> ways_;
  std::set<std::pair<std::size_t, Copies>> seen_;
  ServiceOptimum result_;
};

}  // namespace

ServiceOptimum brute_force_services(const Network& network, Protection rule, std::optional<int> max_hops,
                                    const Width& width) {
  return ServiceSearchByForce(network, rule, max_hops, width).optimum();
}

}  // namespace pcycle::test
