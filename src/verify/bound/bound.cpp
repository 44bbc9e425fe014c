// Why a certificate is a proof. Let each need's unit have its price, and each link's capacity its own. The
// copies of any design together earn at least all the needs. If no allowed cycle earns more than its links'
// costs and capacity prices, the design then costs at least the needs, less the price of all free capacity.
// A kept copy also pays what it falls short of earning. Lengths are prices that need no search: the arcs that
// a copy gives under one failure share no link, so they are no longer in all than the cycle.

#include <fmt/format.h>

#include <cmath>

#include "base/text.hpp"
#include "model/features.hpp"
#include "network/demands.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "network/routing.hpp"
#include "pcycle/error.hpp"
#include "pcycle/verify.hpp"
#include "verify/bound/cycle_audit.hpp"

namespace pcycle {
namespace {

/// With a detour, a unit may take any simple route within its hops that the fewest failures leave
/// unprotected.
class RouteAudit {
 public:
  RouteAudit(const Design& design, Tariff& tariff, const Deadline& deadline)
      : design_(design),
        tariff_(tariff),
        deadline_(deadline),
        hops_(adjacency(design.network)),
        passed_(hops_.size()) {}

  /// The failures that a route cannot survive, and its cost with the prices of its needs.
  using Toll = std::pair<int, Amount>;

  Amount least_price(const Demand& demand, std::size_t most_hops) {
    hops_left_.assign(hops_.size(), hops_.size());
    hops_left_[index(demand.target)] = 0;
    std::vector<NodeId> reached{demand.target};
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (const auto [to, link] : hops_[index(reached[i])]) {
        if (hops_left_[index(to)] < hops_.size()) continue;
        hops_left_[index(to)] = hops_left_[index(reached[i])] + 1;
        reached.push_back(to);
      }
    }
    best_ = {std::numeric_limits<int>::max(), 0};
    go_on(demand.source, std::nullopt, most_hops, {0, 0});
    return best_.second;
  }

 private:
  /// `back` is the node before.
  void go_on(NodeId at, std::optional<NodeId> back, std::size_t hops, Toll so_far) {
    if (hops < hops_left_[index(at)] || passed_[index(at)] || so_far >= best_ || deadline_.passed()) return;
    if (hops_left_[index(at)] == 0) {
      best_ = so_far;
      return;
    }
    passed_[index(at)] = true;
    for (const Hop out : hops_[index(at)]) {
      if (passed_[index(out.to)]) continue;
      Toll toll{so_far.first, so_far.second + tariff_.charge(out.link)};
      const auto cut = [&](FailureId failure, NodeId from) {
        const NodePair ends = std::minmax(from, out.to);
        const bool is_protected = tariff_.can_protect(failure, ends);
        toll.first += is_protected ? 0 : 1;
        toll.second += is_protected ? tariff_.unit_price(failure, ends, 0) : 0;
      };
      cut(Failures::of(out.link), at);
      if (back && rule_for(design_.protect).fails_nodes()) cut(tariff_.failures().of(at), *back);
      go_on(out.to, at, hops - 1, toll);
    }
    passed_[index(at)] = false;
  }

  const Design& design_;
  Tariff& tariff_;
  const Deadline& deadline_;
  Adjacency hops_;
  std::vector<bool> passed_;
  std::vector<std::size_t> hops_left_;
  Toll best_;
};

Amount worth_of_needs(const Design& design, Tariff& tariff, const Deadline& deadline) {
  const auto& demands = design.network.demands();
  const auto& detour = design.constraints.detour;
  std::vector<Amount> prices(demands.size());
  tariff.for_each_need(
      [&](FailureId /*failure*/, std::size_t demand, Amount price) { prices[demand] += price; });
  std::map<ShareKey, Units> kept;
  for (const Demand& route : design.kept_routes) kept[share_key(route)] += route.units;
  const Network shortest = detour ? with_cheapest_routes(design.network) : Network();
  RouteAudit routes(design, tariff, deadline);
  Amount worth = -tariff.capacity_worth();
  for (std::size_t i = 0; i < demands.size(); ++i) {
    // Without a detour the working cost is no part of the bound, but the working units still take capacity.
    for (const LinkId link : demands[i].route_links)
      prices[i] += detour ? tariff.charge(link) : tariff.capacity_price(link);
    Units fixed = demands[i].units;
    if (detour) {
      Units& left = kept[share_key(demands[i])];
      left -= fixed = std::min(fixed, left);
      worth += (demands[i].units - fixed) *
               routes.least_price(demands[i], shortest.demands()[i].route_links.size() + *detour);
    }
    worth += fixed * prices[i];
  }
  for (const Cycle& cycle : design.cycles) {
    if (cycle.kept > 0) worth -= cycle.kept * profit_of(design.network, tariff, cycle);
  }
  return worth;
}

BoundCheck check_certificate(const Design& design, const Deadline& deadline) {
  using enum BoundCheck::Verdict;
  const Network& network = design.network;
  Tariff tariff(design);
  tariff.check_sums_fit();
  const double worth = tariff.in_costs(worth_of_needs(design, tariff, deadline));
  const double claimed = design.certificate.value().bound;
  if (!deadline.passed() && claimed > std::max(worth, 0.0) * (1 + 1e-12))
    return {refuted, 0, fmt::format("its bound is {}, but its prices come to only {}", claimed, worth)};
  if (const auto cycle = cycle_that_earns_too_much(network, tariff, tariff.limits(), deadline)) {
    const Amount profit = profit_of(network, tariff, *cycle);
    if (!tariff.costs_are_exact() && profit <= std::ssize(cycle->links))
      return {unchecked, 0, "a cycle earns its cost too nearly to tell"};
    std::string way;
    for (const NodeId node : cycle->nodes) way += quote(network.node(node).id) + " > ";
    return {refuted, 0,
            fmt::format("the cycle {}{} earns {:g} more than it costs", way,
                        quote(network.node(cycle->nodes.front()).id), tariff.in_costs(profit))};
  }
  if (deadline.passed())
    return {unchecked, 0,
            deadline.interrupted() ? "the check was interrupted"
                                   : "the check did not finish within its time limit"};
  if (claimed > minimised_cost(design) * (1 + 1e-9))
    return {refuted, 0, "the design itself costs less, on routes that its options do not allow"};
  const auto is_whole = [](const Link& link) { return std::floor(link.cost.value()) == link.cost; };
  const bool whole_costs = std::all_of(network.links().begin(), network.links().end(), is_whole);
  return {proven, whole_costs ? std::ceil(claimed * (1 - 1e-11)) : claimed};
}

}  // namespace

BoundCheck verify_bound(const Design& design, double time_limit, const std::atomic<bool>* interrupt) {
  const Deadline deadline(time_limit, interrupt);
  if (const auto faults = verify(design); !faults.empty())
    return {BoundCheck::Verdict::refuted, 0, "the design is not valid: " + faults.front()};
  if (!design.certificate) {
    const std::string why =
        why_no_certificate(design.network, {.protect = design.protect, .constraints = design.constraints});
    return {BoundCheck::Verdict::unchecked, 0,
            "the design has no certificate; " + (why.empty() ? "only the method cg gives one" : why)};
  }
  try {
    return check_certificate(design, deadline);
  } catch (const MalformedCertificate& error) {
    return {BoundCheck::Verdict::refuted, 0, error.what()};
  } catch (const InputError& error) {
    return {BoundCheck::Verdict::unchecked, 0, error.what()};
  }
}

}  // namespace pcycle
