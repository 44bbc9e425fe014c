#include "verify/bound/tariff.hpp"

#include <cmath>
#include <set>

#include "base/fail.hpp"
#include "model/features.hpp"
#include "network/ids.hpp"
#include "verify/multiple_failures.hpp"

namespace pcycle {

Tariff::Tariff(const Design& design)
    : design_(design),
      network_(design.network),
      rule_(rule_for(design.protect)),
      certificate_(design.certificate.value()),
      links_(network_.links().size()),
      hops_(adjacency(network_)),
      blocks_(network_),
      limits_(network_, design.constraints),
      listed_(links_ + hops_.size() + design.failures.size()),
      distances_(listed_.size()) {
  check_figures();
  for (const Link& link : network_.links()) {
    int exponent = 0;  // the cost is a whole number of 53 bits, times a power of two
    const Amount scaled =
        Amount{std::llround(std::ldexp(std::frexp(link.cost.value(), &exponent), 53))} * certificate_.scale;
    const int shift = std::max(exponent - 53 + 24, -120);
    const Amount power = Amount{1} << static_cast<unsigned>(std::abs(shift));
    charges_.push_back(shift >= 0 ? scaled * power : scaled / power);
    costs_are_exact_ = costs_are_exact_ && (shift >= 0 || scaled % power == 0);
  }
  capacity_prices_.resize(links_);
  for (const auto& [link, price] : certificate_.capacities) {
    capacity_prices_[index(link)] += price * one_price_unit;
    charges_[index(link)] += price * one_price_unit;
  }
  budgets_ = charges_;
  for (const auto& [failure, of_cycles, by_link] : certificate_.lengths) {
    std::vector<std::int64_t> lengths(links_);
    for (const auto& [link, length] : by_link) {
      lengths[index(link)] = length;
      budgets_[index(link)] -= length * one_price_unit;
    }
    if (!of_cycles) {
      lengths_[failure] = std::move(lengths);
      continue;
    }
    // A cycle along the link comes back some other way, and pays at least this on it.
    const Link& link = network_.links()[failure];
    budgets_[failure] += distance(failure, lengths, {{&link.source, 1}, {&link.target, 1}});
  }
  for (const Certificate::Price& row : certificate_.prices) add_price(row);
}

void Tariff::check_figures() {
  const bool by_demand = rule_.serves_demands();
  if (const std::string why =
          why_no_certificate({.protect = design_.protect, .constraints = design_.constraints});
      !why.empty())
    fail("a certificate is given, but {}", why);
  if (certificate_.scale < 1 || !(certificate_.bound >= 0))
    throw MalformedCertificate("its scale must be 1 or more, and its bound 0 or more");
  double all = 0;  // more than any one unit or copy comes to
  const auto count = [&](std::int64_t price, bool exists) {
    if (price < 0 || !exists)
      throw MalformedCertificate("a price is negative, or is for something that the design lacks");
    all += 2 * static_cast<double>(price) * static_cast<double>(hops_.size());
  };
  for (const auto& [failure, a, b, demand, price] : certificate_.prices) {
    count(price, failure < listed_.size() && demand.has_value() == by_demand &&
                     (demand ? *demand < network_.demands().size() : a < b && index(b) < hops_.size()));
  }
  for (const auto& [link, price] : certificate_.capacities)
    count(price, index(link) < links_ && network_.link(link).capacity);
  for (const auto& [failure, of_cycles, by_link] : certificate_.lengths) {
    count(0, failure < (of_cycles ? links_ : listed_.size()));
    for (const auto& [link, length] : by_link) count(length, index(link) < links_);
  }
  double units = 1;
  for (const Link& link : network_.links())
    all += link.cost.value() * static_cast<double>(certificate_.scale);
  for (const auto& [link, price] : certificate_.capacities)
    units += static_cast<double>(network_.link(link).capacity.value());
  for (const Demand& demand : network_.demands()) units += static_cast<double>(demand.units);
  for (const Cycle& cycle : design_.cycles) units += static_cast<double>(cycle.kept);
  most_for_a_unit_ = all;
  units_ = units;
  check_size(1);
}

void Tariff::check_size(double units) const {
  if (most_for_a_unit_ * units > 0x1p100) fail("its figures are too large for exact arithmetic");
}

Amount Tariff::capacity_worth() const {
  Amount worth = 0;
  for (const auto& [link, price] : certificate_.capacities)
    worth += price * one_price_unit * network_.link(link).capacity.value();
  return worth;
}

std::vector<std::size_t> Tariff::down_in(std::size_t failure) const {
  if (failure < links_ + hops_.size()) return {failure};
  std::vector<std::size_t> down;
  for (const LinkId link : design_.failures[failure - links_ - hops_.size()].links)
    down.push_back(index(link));
  return down;
}

/// The nodes of a route before a failed link or node, and after it. Empty if it is not on the way.
Tariff::Sides Tariff::sides_of(std::size_t failure, std::size_t demand) const {
  const auto& nodes = network_.demands()[demand].route;
  const auto& links = network_.demands()[demand].route_links;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (index(links[i]) == failure) return {std::span(nodes).first(i + 1), std::span(nodes).subspan(i + 1)};
    if (links_ + index(nodes[i]) == failure)
      return {std::span(nodes).first(i), std::span(nodes).subspan(i + 1)};
  }
  return {};
}

void Tariff::add_price(const Certificate::Price& row) {
  const Amount price = row.price * one_price_unit;
  if (!listed_[row.failure].emplace(row.demand.value_or(pair_key(row.a, row.b)), price).second)
    throw MalformedCertificate("a need has two prices");
  const bool is_node = row.failure >= links_ && row.failure < links_ + hops_.size();
  Term& term =
      terms_.try_emplace(row.failure, Term{down_in(row.failure), {}, is_node && !rule_.mixes_segments()})
          .first->second;
  const auto [near, far] = row.demand ? sides_of(row.failure, *row.demand) : Sides{{&row.a, 1}, {&row.b, 1}};
  for (const NodeId a : near) {
    for (const NodeId b : far) term.arcs[std::minmax(a, b)] = std::max(term.arcs[std::minmax(a, b)], price);
  }
}

/// By Dijkstra's method, around what is down. 0 if there is no way.
Amount Tariff::distance(std::size_t failure, const std::vector<std::int64_t>& lengths, Sides sides) const {
  std::vector<bool> closed(links_ + hops_.size());
  for (const std::size_t element : down_in(failure)) closed[element] = true;
  std::set<std::pair<Amount, NodeId>> open;
  for (const NodeId node : sides.first) open.emplace(0, node);
  while (!open.empty()) {
    const auto [so_far, at] = open.extract(open.begin()).value();
    if (closed[links_ + index(at)]) continue;
    if (std::find(sides.second.begin(), sides.second.end(), at) != sides.second.end())
      return so_far * one_price_unit;
    closed[links_ + index(at)] = true;
    for (const auto [to, link] : hops_[index(at)]) {
      if (!closed[index(link)]) open.emplace(so_far + lengths[index(link)], to);
    }
  }
  return 0;
}

bool Tariff::can_protect(LinkId first, LinkId last, NodeId a, NodeId b) {
  return blocks_.block_of(first) == blocks_.block_of(last) && !blocks_.is_bridge(first) &&
         (!limits_.limit().is_limit() || !limits_.cycle_through({a, b}).empty());
}

Amount Tariff::unit_price(std::size_t failure, NodeId a, NodeId b, std::size_t demand) {
  const bool by_demand = rule_.serves_demands();
  const std::uint64_t key = by_demand ? demand : pair_key(a, b);
  const auto listed = listed_[failure].find(key);
  const Amount price = listed == listed_[failure].end() ? 0 : listed->second;
  const auto lengths = lengths_.find(failure);
  if (lengths == lengths_.end()) return price;
  const auto [known, fresh] = distances_[failure].try_emplace(key);
  if (fresh)
    known->second =
        distance(failure, lengths->second, by_demand ? sides_of(failure, demand) : Sides{{&a, 1}, {&b, 1}});
  return price + known->second;
}

void Tariff::for_each_need(const std::function<void(std::size_t, std::size_t, Amount)>& visit) {
  for (std::size_t demand = 0; demand < network_.demands().size(); ++demand) {
    const auto& nodes = network_.demands()[demand].route;
    const auto& links = network_.demands()[demand].route_links;
    const auto cut = [&](std::size_t failure, std::size_t first, std::size_t last) {
      if (can_protect(links[first], links[last], nodes[first], nodes[last + 1]))
        visit(failure, demand, unit_price(failure, nodes[first], nodes[last + 1], demand));
    };
    for (std::size_t i = 0; i < links.size(); ++i) {
      cut(index(links[i]), i, i);
      if (i > 0 && rule_.fails_nodes()) cut(links_ + index(nodes[i]), i - 1, i);
    }
  }
  for (std::size_t failure = links_ + hops_.size(); failure < listed_.size(); ++failure) {
    if (!terms_.contains(failure) && !lengths_.contains(failure)) continue;
    for_each_gap(design_, limits_, design_.failures[failure - links_ - hops_.size()],
                 [&](std::size_t demand, auto ends) {
                   visit(failure, demand, unit_price(failure, ends.first, ends.second, demand));
                 });
  }
}

double Tariff::in_costs(Amount amount) const {
  return static_cast<double>(amount) / static_cast<double>(one_price_unit * certificate_.scale);
}

}  // namespace pcycle
