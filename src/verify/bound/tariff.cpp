#include "verify/bound/tariff.hpp"

#include <cmath>
#include <set>

#include "base/fail.hpp"
#include "model/features.hpp"
#include "network/ids.hpp"
#include "verify/runs.hpp"

namespace pcycle {

Tariff::Tariff(const Design& design)
    : design_(design),
      network_(design.network),
      rule_(rule_for(design.protect)),
      certificate_(design.certificate.value()),
      links_(network_.links().size()),
      hops_(adjacency(network_)),
      failures_(network_, design.failures),
      judge_(network_, design.constraints),
      listed_(failures_.size()),
      distances_(listed_.size()) {
  check_figures();
  failures_.give_up(network_, design.too_slow);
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
      // A cut node's failure has lengths in each of its blocks.
      std::vector<std::int64_t>& all = lengths_[failure_at(failure)];
      all.resize(links_);
      for (const auto& [link, length] : by_link)  // a sum that does not fit is cut down, which is safe
        all[index(link)] =
            std::min(all[index(link)], std::numeric_limits<std::int64_t>::max() - length) + length;
      continue;
    }
    // A cycle along the link comes back some other way, and pays at least this on it.
    const Link& link = network_.links()[failure];
    budgets_[failure] += distance(failure_at(failure), lengths, {{&link.source, 1}, {&link.target, 1}});
  }
  for (const Certificate::Price& row : certificate_.prices) add_price(row);
}

void Tariff::check_figures() {
  const bool by_demand = rule_.serves_demands();
  if (const std::string why =
          why_no_certificate(network_, {.protect = design_.protect, .constraints = design_.constraints});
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

/// The nodes of a route before a failed link or node, and after it. Empty if it is not on the way.
Tariff::Sides Tariff::sides_of(FailureId failure, std::size_t demand) const {
  const auto& nodes = network_.demands()[demand].route;
  const auto& links = network_.demands()[demand].route_links;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (Failures::of(links[i]) == failure)
      return {std::span(nodes).first(i + 1), std::span(nodes).subspan(i + 1)};
    if (failures_.of(nodes[i]) == failure)
      return {std::span(nodes).first(i), std::span(nodes).subspan(i + 1)};
  }
  return {};
}

void Tariff::add_price(const Certificate::Price& row) {
  const Amount price = row.price * one_price_unit;
  if (!listed_[row.failure].emplace(row.demand.value_or(pair_key(row.a, row.b)), price).second)
    throw MalformedCertificate("a need has two prices");
  const FailureId id = failure_at(row.failure);
  const Failure& failure = failures_[id];
  Term& term = terms_[id];
  term.one_pair = failure.node && !rule_.mixes_segments();
  term.down.assign(failure.listed ? 0 : 1, index(id));
  for (const LinkId link : failure.listed ? failure.links : std::vector<LinkId>())
    term.down.push_back(index(Failures::of(link)));
  const auto [near, far] = row.demand ? sides_of(id, *row.demand) : Sides{{&row.a, 1}, {&row.b, 1}};
  for (const NodeId a : near) {
    for (const NodeId b : far) term.arcs[std::minmax(a, b)] = std::max(term.arcs[std::minmax(a, b)], price);
  }
}

/// By Dijkstra's method, around what is down. 0 if there is no way.
Amount Tariff::distance(FailureId failure, const std::vector<std::int64_t>& lengths, Sides sides) const {
  std::vector<bool> closed(hops_.size());
  std::set<std::pair<Amount, NodeId>> open;
  for (const NodeId node : sides.first) open.emplace(0, node);
  while (!open.empty()) {
    const auto [so_far, at] = open.extract(open.begin()).value();
    if (closed[index(at)]) continue;
    if (std::find(sides.second.begin(), sides.second.end(), at) != sides.second.end())
      return so_far * one_price_unit;
    closed[index(at)] = true;
    for (const auto [to, link] : hops_[index(at)]) {
      if (!failures_[failure].takes_down(link)) open.emplace(so_far + lengths[index(link)], to);
    }
  }
  return 0;
}

bool Tariff::can_protect(FailureId failure, NodePair ends) {
  const auto [known, fresh] = protectable_.try_emplace({failure, ends});
  if (fresh) known->second = judge_.can_serve(failures_[failure], ends);
  return known->second;
}

Amount Tariff::unit_price(FailureId failure, NodePair ends, std::size_t demand) {
  const bool by_demand = rule_.serves_demands();
  const std::uint64_t key = by_demand ? demand : pair_key(ends.first, ends.second);
  const auto listed = listed_[index(failure)].find(key);
  const Amount price = listed == listed_[index(failure)].end() ? 0 : listed->second;
  const auto lengths = lengths_.find(failure);
  if (lengths == lengths_.end()) return price;
  const auto [known, fresh] = distances_[index(failure)].try_emplace(key);
  if (fresh) {
    known->second =
        distance(failure, lengths->second,
                 by_demand ? sides_of(failure, demand) : Sides{{&ends.first, 1}, {&ends.second, 1}});
  }
  return price + known->second;
}

void Tariff::for_each_need(const std::function<void(FailureId, std::size_t, Amount)>& visit) {
  const RunFinder finder(network_);
  for (const FailureId id : failures_.ids()) {
    const bool has_price = terms_.contains(id) || lengths_.contains(id);
    if (!has_price || (failures_[id].node && !rule_.fails_nodes())) continue;
    RunSplitter splitter(judge_, failures_[id]);
    finder.for_each_cut(failures_[id], [&](std::size_t demand, auto runs) {
      if (!failures_[id].restores(network_, demand)) return;
      for (const NodePair& ends : splitter.pairs_for(network_.demands()[demand], runs))
        visit(id, demand, unit_price(id, ends, demand));
    });
  }
}

double Tariff::in_costs(Amount amount) const {
  return static_cast<double>(amount) / static_cast<double>(one_price_unit * certificate_.scale);
}

}  // namespace pcycle
