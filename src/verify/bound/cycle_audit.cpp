#include "verify/bound/cycle_audit.hpp"

#include <cmath>
#include <string>
#include <unordered_map>
#include <utility>

#include "base/containers.hpp"
#include "base/workers.hpp"
#include "network/ids.hpp"

namespace pcycle {
namespace {

/// What one failure pays a cycle. It sees only the order in which the cycle meets its *stops*: the nodes that
/// have priced arcs, and then the elements that are down.
class Payer {
 public:
  Payer(const Tariff::Term& term, std::size_t links) : one_pair_(term.one_pair) {
    for (const auto& [ends, price] : term.arcs)
      stops_.insert(stops_.end(), {links + index(ends.first), links + index(ends.second)});
    sort_unique(stops_);
    std::erase_if(stops_, [&](std::size_t stop) {
      return std::find(term.down.begin(), term.down.end(), stop) != term.down.end();
    });
    ends_ = size_of(stops_);
    prices_.resize(stops_.size() * stops_.size());
    for (const auto& [ends, price] : term.arcs) {
      const int a = place_in(stops_, links + index(ends.first));
      const int b = place_in(stops_, links + index(ends.second));
      if (a >= 0 && b >= 0) prices_[a * ends_ + b] = prices_[b * ends_ + a] = price;
    }
    stops_.insert(stops_.end(), term.down.begin(), term.down.end());
  }

  [[nodiscard]] const std::vector<std::size_t>& stops() const { return stops_; }

  /// The most for arcs that share no link and pass nothing that is down.
  Amount payment() {
    const int size = size_of(met);
    const auto is_down = [&](int stop) { return stop >= ends_; };
    const int cut = static_cast<int>(std::find_if(met.begin(), met.end(), is_down) - met.begin());
    Amount most = 0;
    best_.resize(size + 1);
    // Some stop is passed by no arc: one that is down, or else the end of any arc.
    for (int first = cut < size ? cut : 0; first < std::min(cut + 1, size); ++first) {
      const auto stop = [&](int i) { return met[first + i < size ? first + i : first + i - size]; };
      for (int to = 1; to <= size; ++to) {
        best_[to] = best_[to - 1];
        for (int from = to - 1; from >= 0 && !is_down(stop(from)) && !is_down(stop(to)); --from) {
          const Amount price = prices_[stop(from) * ends_ + stop(to)];
          best_[to] = std::max(best_[to], one_pair_ ? price * (cut < size ? 1 : 2) : best_[from] + price);
        }
      }
      most = std::max(most, best_[size]);
    }
    return most;
  }

  std::vector<int> met;  ///< places in `stops()`

 private:
  bool one_pair_;
  std::vector<std::size_t> stops_;
  int ends_ = 0;
  std::vector<Amount> prices_;
  std::vector<Amount> best_;
};

/// Goes through all cycles that have a given link, and none that is closed. The path grows at one end, and a
/// failure pays as soon as none of its stops can still be met. The most that the rest can earn depends only
/// on where the path can still go and on what the unpaid failures have seen, so it is worked out once for
/// each.
class Audit {
 public:
  Audit(const Network& network, const Tariff& tariff, const CycleLimits* limits, const Deadline& deadline)
      : network_(network),
        tariff_(tariff),
        limits_(limits),
        deadline_(deadline),
        links_(network.links().size()),
        hops_(adjacency(network)),
        watchers_(links_ + hops_.size()),
        depths_(hops_.size()) {
    for (const auto& [failure, term] : tariff.terms()) {
      const auto& stops = payers_.emplace_back(term, links_).stops();
      for (int stop = 0; stop < size_of(stops); ++stop)
        watchers_[stops[stop]].emplace_back(size_of(payers_) - 1, stop);
    }
  }

  Amount profit_of(const Cycle& cycle) {
    Amount profit = 0;
    for (std::size_t i = 0; i < cycle.links.size(); ++i) {
      meet(links_ + index(cycle.nodes[i]));
      meet(index(cycle.links[i]));
      profit -= tariff_.budget(cycle.links[i]);
    }
    for (Payer& payer : payers_) profit += payer.payment();
    return profit;
  }

  std::optional<Cycle> search(LinkId first, const std::vector<bool>& is_closed) {
    for (auto& around : hops_)
      std::erase_if(around, [&](const Hop& hop) { return is_closed[index(hop.link)] || hop.link == first; });
    Prospect all{std::vector<char>(hops_.size(), 1), {}};
    for (int payer = 0; payer < size_of(payers_); ++payer) all.unpaid.push_back(payer);
    path_.nodes = {home_ = network_.link(first).source};
    meet(links_ + index(home_));
    follow({network_.link(first).target, first}, all, 0, {});
    return found_;
  }

 private:
  struct Prospect {
    /// The nodes on some way home from the end of the path, with that end and home.
    std::vector<char> usable;
    std::vector<int> unpaid;
  };
  static constexpr Amount no_way = -(Amount{1} << 125U);
  static constexpr std::size_t most_remembered_bytes = 700'000'000;

  void meet(std::size_t element) {
    for (const auto& [payer, stop] : watchers_[element]) payers_[payer].met.push_back(stop);
  }
  void forget(std::size_t element) {
    for (const auto& [payer, stop] : watchers_[element]) payers_[payer].met.pop_back();
  }

  /// Tarjan's search for the block that a link from home to the path's end would lie in. Returns the least
  /// depth that a node and those below it link to.
  int mark_block(NodeId at, int depth, const std::vector<char>& usable) {
    int low = depths_[index(at)] = depth;
    block_.push_back(at);
    for (const auto [to, link] : hops_[index(at)]) {
      if (usable[index(to)] == 0) continue;
      const std::size_t size = block_.size();
      const int reached = depths_[index(to)] > 0 ? depths_[index(to)] : mark_block(to, depth + 1, usable);
      if (reached >= depth) block_.resize(size);
      low = std::min(low, reached);
    }
    return low;
  }

  [[nodiscard]] bool can_meet(std::size_t element, NodeId at, const std::vector<char>& usable) const {
    if (element >= links_)
      return usable[element - links_] != 0 && element - links_ != index(at) &&
             element - links_ != index(home_);
    return usable[index(network_.links()[element].source)] != 0 &&
           usable[index(network_.links()[element].target)] != 0;
  }

  /// The most that a cycle earns from this hop on, having earned `so_far`.
  Amount follow(Hop hop, const Prospect& before, Amount so_far, Circumference extent) {
    extent = extent + limits_->extent(hop.link);
    if (!extent.fits(limits_->limit()) || found_) return no_way;
    std::vector<char> usable(hops_.size());
    if (hop.to != home_) {
      std::fill(depths_.begin(), depths_.end(), 0);
      block_ = {home_};
      depths_[index(home_)] = 1;
      if (path_.nodes.size() > 1) depths_[index(path_.nodes.back())] = std::numeric_limits<int>::max();
      if (mark_block(hop.to, 2, before.usable) > 1) return no_way;
      for (const NodeId node : block_) usable[index(node)] = 1;
    }
    meet(index(hop.link));
    if (hop.to != home_) meet(links_ + index(hop.to));
    path_.links.push_back(hop.link);
    Prospect now{std::move(usable), {}};
    Amount gain = -tariff_.budget(hop.link);
    for (const int payer : before.unpaid) {
      const auto& stops = payers_[payer].stops();
      if (std::any_of(stops.begin(), stops.end(),
                      [&](std::size_t stop) { return can_meet(stop, hop.to, now.usable); })) {
        now.unpaid.push_back(payer);
      } else {
        gain += payers_[payer].payment();
      }
    }
    if (hop.to == home_ && so_far + gain > 0) found_ = path_;
    if (hop.to != home_) gain += go_on(hop.to, now, so_far + gain, extent);
    path_.links.pop_back();
    if (hop.to != home_) forget(links_ + index(hop.to));
    forget(index(hop.link));
    return gain;
  }

  /// A state, in as few bytes as is simple.
  [[nodiscard]] std::string key_of(NodeId at, const Prospect& now, Circumference extent) const {
    std::string key((hops_.size() + 7) / 8, 0);
    for (std::size_t node = 0; node < hops_.size(); ++node)
      key[node / 8] = static_cast<char>(2 * key[node / 8] + now.usable[node]);
    const auto append = [&](std::uint64_t number) {
      for (; number >= 128; number /= 128) key += static_cast<char>(128 + number % 128);
      key += static_cast<char>(number);
    };
    append(index(at));
    if (std::isfinite(limits_->limit().hops)) append(static_cast<std::uint64_t>(extent.hops));
    append(static_cast<std::uint64_t>(extent.length));
    std::uint64_t skipped =
        0;  // odd numbers lead to the next payer that has met something, and even ones are its stops
    for (const int payer : now.unpaid) {
      skipped += 2;
      if (!payers_[payer].met.empty()) append(std::exchange(skipped, 0) + 1);
      for (const int stop : payers_[payer].met) append(2UL * stop);
    }
    return key;
  }

  Amount go_on(NodeId at, const Prospect& now, Amount so_far, Circumference extent) {
    const auto is_open = [&](const Hop& hop) { return now.usable[index(hop.to)] != 0; };
    const bool branches = std::count_if(hops_[index(at)].begin(), hops_[index(at)].end(), is_open) > 1;
    std::string key = branches ? key_of(at, now, extent) : "";
    // If that would be too much, the search goes on, to find the cycle.
    if (const auto known = known_.find(key); known != known_.end() && so_far + known->second <= 0)
      return known->second;
    if (branches && deadline_.passed()) return no_way;
    Amount most = no_way;
    path_.nodes.push_back(at);
    for (const Hop& hop : hops_[index(at)]) {
      if (is_open(hop)) most = std::max(most, follow(hop, now, so_far, extent));
    }
    path_.nodes.pop_back();
    if (!branches) return most;
    if ((remembered_bytes_ += key.size() + 110) > most_remembered_bytes) {
      known_.clear();
      remembered_bytes_ = 0;
    }
    return known_[std::move(key)] = most;
  }

  const Network& network_;
  const Tariff& tariff_;
  const CycleLimits* limits_;
  const Deadline& deadline_;
  std::size_t links_;
  Adjacency hops_;
  std::vector<Payer> payers_;
  std::vector<std::vector<std::pair<int, int>>>
      watchers_;  ///< for each element: payers, and its place among their stops
  NodeId home_{};
  Cycle path_;
  std::vector<int> depths_;
  std::vector<NodeId> block_;
  std::unordered_map<std::string, Amount> known_;
  std::size_t remembered_bytes_ = 0;
  std::optional<Cycle> found_;
};

/// The links of a block, from one side of it to the other, which keeps the states few.
std::vector<LinkId> from_one_side(const Network& network, const std::vector<LinkId>& block) {
  const Adjacency hops = adjacency(network);
  std::vector<LinkId> order{block.front()};
  for (int sweep = 0; sweep < 2; ++sweep) {
    order = {order.back()};
    std::vector<bool> is_listed(network.links().size());
    is_listed[index(order.front())] = true;
    for (std::size_t i = 0; i < order.size(); ++i) {
      for (const NodeId end : {network.link(order[i]).source, network.link(order[i]).target}) {
        for (const Hop& hop : hops[index(end)]) {
          if (!is_listed[index(hop.link)] && place_in(block, hop.link) >= 0) order.push_back(hop.link);
          is_listed[index(hop.link)] = true;
        }
      }
    }
  }
  return order;
}

/// If not, no cycle in it has a profit.
bool needs_search(const Network& network, const Tariff& tariff, const std::vector<LinkId>& block) {
  std::vector<bool> has(network.nodes().size());
  for (const LinkId link : block) {
    if (tariff.budget(link) < 0) return true;
    has[index(network.link(link).source)] = has[index(network.link(link).target)] = true;
  }
  for (const auto& [failure, term] : tariff.terms()) {
    for (const auto& [ends, price] : term.arcs) {
      if (has[index(ends.first)] && has[index(ends.second)]) return true;
    }
  }
  return false;
}

}  // namespace

Amount profit_of(const Network& network, const Tariff& tariff, const Cycle& cycle) {
  return Audit(network, tariff, nullptr, Deadline()).profit_of(cycle);
}

std::optional<Cycle> cycle_that_earns_too_much(const Network& network, const Tariff& tariff,
                                               const CycleLimits& limits, const Deadline& deadline) {
  if (const auto& candidates = limits.candidates()) {
    for (const Cycle& cycle : *candidates) {
      if (deadline.passed()) break;
      if (profit_of(network, tariff, cycle) > 0) return cycle;
    }
    return std::nullopt;
  }
  constexpr int most_threads = 2;  // each remembers much
  const Workers workers(most_threads);
  for (const std::vector<LinkId>& block : blocks(network)) {
    if (block.size() < 2 || !needs_search(network, tariff, block)) continue;
    const std::vector<LinkId> order = from_one_side(network, block);
    std::vector<std::optional<Cycle>> found(order.size());
    std::atomic<std::size_t> next = 0;
    workers.run(most_threads, [&](int /*thread*/) {
      for (std::size_t i = next++; i < order.size(); i = next++) {
        std::vector<bool> is_closed(network.links().size(), true);
        for (std::size_t later = i; later < order.size(); ++later) is_closed[index(order[later])] = false;
        found[i] = Audit(network, tariff, &limits, deadline).search(order[i], is_closed);
        if (found[i]) next = order.size();
      }
    });
    for (std::optional<Cycle>& cycle : found) {
      if (cycle) return cycle;
    }
  }
  return std::nullopt;
}

}  // namespace pcycle
