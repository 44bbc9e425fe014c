#include "studies/scheme_row.hpp"

#include <cmath>

#include "base/containers.hpp"
#include "model/design_adapter.hpp"
#include "network/cycle_limits.hpp"
#include "network/loads.hpp"
#include "pcycle/error.hpp"
#include "report/wording.hpp"
#include "restoration/analysis.hpp"
#include "restoration/restored_paths.hpp"
#include "studies/switches.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

/// Availability takes every pair of links, and must stay a small part of the time.
constexpr std::size_t most_links_for_availability = 200;
constexpr std::size_t most_demands_for_availability = 10'000;

void list_unprotected(const Problem& problem, const Network& network, const Restoration& restoration,
                      SchemeResult& row) {
  for (const Loss& loss : restoration.losses) {
    const Failure& failure = restoration.failures[loss.failure];
    row.unprotected.push_back(
        failure.listed ? describe(network, problem.listed[*failure.listed], {loss.units, loss.reason})
                       : describe(network, unprotected_of(restoration.failures, loss)));
    row.like_for_like = row.like_for_like && loss.reason != beyond_limits(problem.constraints);
  }
  for (const SlowService& item : restoration.too_slow)
    row.unprotected.push_back(describe(network, restoration.failures, item));
  row.like_for_like = row.like_for_like && restoration.too_slow.empty();
  const BlockMap blocks(network);
  for (const UnprotectedDemand& item : restoration.given_up) {
    const Demand& demand = network.demands()[item.demand];
    // The row then protects less than p-cycles would, unless all the demand's links are bridges.
    row.like_for_like = row.like_for_like && std::ranges::all_of(demand.route_links, [&](LinkId link) {
                          return blocks.is_bridge(link);
                        });
    std::string reason = bottleneck_of(network, blocks, demand);
    if (reason.empty())
      reason = item.reason.empty() || item.reason.starts_with("trapped")
                   ? "every other path meets its working route"
                   : item.reason;
    row.unprotected.push_back(describe(network, demand, reason));
  }
}

std::optional<double> mean_availability(const Switching& switching) {
  const Network& network = switching.network();
  if (network.links().size() > most_links_for_availability ||
      network.demands().size() > most_demands_for_availability)
    return std::nullopt;
  const Analysis analysis = analysis_of(switching, {});
  double up = 0;
  double units = 0;
  for (std::size_t i = 0; i < network.demands().size(); ++i) {
    const Demand& demand = network.demands()[i];
    if (!is_protected(demand)) continue;
    up += analysis.demands[i].availability.value() * static_cast<double>(demand.units);
    units += static_cast<double>(demand.units);
  }
  return units > 0 ? std::optional(up / units) : std::nullopt;
}

}  // namespace

SchemeResult row_for(const Problem& problem, Result result, const SchemePrices* prices, bool opaque,
                     const Options& options, const Deadline& deadline) {
  const Rule& rule = problem.rule;
  const Workers workers(options.threads);
  ensure_sound("scheme", replay(result.network, result.restoration, workers));
  if (rule.tells_units_apart)
    ensure_sound("scheme",
                 service_faults({.network = result.network, .too_slow = result.restoration.too_slow},
                                result.restoration, workers));
  SchemeResult row{.survives_nodes = rule.fails_nodes(), .summary = result.summary};
  list_unprotected(problem, result.network, result.restoration, row);
  const std::vector<Units> spare = spare_units(result.network, result.restoration.structures);
  for (const Units working : working_units(result.network))
    row.links.emplace_back(working, spare[row.links.size()]);
  if (prices != nullptr && opaque) row.equipment_cost = prices->of_loads(row.links);
  if (prices != nullptr && !opaque && rule.protection) {
    AssignOptions lighting{.time_limit = std::max(deadline.remaining(), 0.0)};
    lighting.seed = options.seed;
    lighting.interrupt = options.interrupt;
    try {
      row.equipment_cost = assign(design_of(problem, result), lighting).summary.equipment_cost;
    } catch (const InputError&) {
      row.equipment_cost.reset();  // it uses a link that cannot be lit
    }
  }
  const Switching switching(result.network, std::move(result.restoration));
  if (prices != nullptr && !opaque &&
      (rule.shape == Rule::Shape::shared_paths || rule.shape == Rule::Shape::dedicated_paths)) {
    // It is infinite if a link is beyond the reach.
    if (const double price = prices->of_backups(switching, row.links); std::isfinite(price))
      row.equipment_cost = price;
  }
  count_switches(switching, workers, row);
  row.exposed_units = exposed_units(switching);
  if (switching.link_km().empty()) return row;
  std::vector<Length> longest(switching.failures().size());
  workers.run(size_of(longest), [&](int i) { longest[i] = longest_path(switching, failure_at(i)); });
  row.worst_latency_ms = latency_ms(std::ranges::max(longest));
  row.availability = mean_availability(switching);
  return row;
}

}  // namespace pcycle
