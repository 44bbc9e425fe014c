#include <fmt/format.h>

#include <cmath>

#include "base/text.hpp"
#include "design/job.hpp"
#include "network/loads.hpp"
#include "network/node_labels.hpp"
#include "pcycle/error.hpp"
#include "problem/cycle_rows.hpp"

namespace pcycle {
namespace {

/// Of the time limit, as work. A search that cannot settle the question would otherwise use it all.
constexpr double fitting_work = 0.25;

/// For each link, what an outcome takes of it.
struct Usage {
  Usage(const Network& network, const Outcome& outcome)
      : working(network.links().size()),
        spare(spare_units(network, outcome.structures)),
        beyond(spare.size()) {
    for (const Demand& demand : outcome.demands) {
      for (const LinkId link : demand.route_links) working[index(link)] += demand.units;
    }
    for (std::size_t link = 0; link < spare.size(); ++link) {
      const Units used = working[link] + spare[link];
      all_beyond += beyond[link] = std::max<Units>(0, used - network.links()[link].capacity.value_or(used));
    }
  }

  std::vector<Units> working;
  std::vector<Units> spare;
  std::vector<Units> beyond;  ///< its capacity
  Units all_beyond = 0;
};

/// With free links, all that a design costs is the price of its overrun channels.
Outcome search_for_any_fit(const Job& job) {
  Problem problem = job.problem;
  std::vector<Link> links = problem.network.links();
  for (Link& link : links) link.cost = 0;
  problem.network =
      Network(problem.network.name(), problem.network.nodes(), std::move(links), problem.network.demands());
  for (Problem::Leeway& leeway : problem.leeway) leeway.least_cost = 0;
  problem.constraints.few_cycles.reset();
  Options options = job.options;
  options.on_progress = {};
  options.gap = 0;
  if (options.on_log)
    options.on_log("that does not fit; now for the fewest channels beyond the capacities, at any cost");
  Job fitting{problem, options, job.deadline.restarted(job.deadline.remaining())};
  fitting.is_enough = [&](double work) { return work > fitting_work * job.deadline.limit(); };
  return search_for(fitting);
}

std::string lacking_channels(const Network& network, const Usage& usage) {
  std::string lines;
  for (std::size_t i = 0; i < usage.beyond.size(); ++i) {
    const Link& link = network.links()[i];
    if (usage.beyond[i] == 0) continue;
    lines +=
        fmt::format("\n  link {} from {} to {}: {} more (capacity {}; working {}, spare {})", quote(link.id),
                    quoted_label(network, link.source), quoted_label(network, link.target), usage.beyond[i],
                    link.capacity.value_or(0), usage.working[i], usage.spare[i]);
  }
  return lines;
}

}  // namespace

void insist_on_capacities(const Job& job, Outcome& found) {
  const Network& network = job.problem.network;
  const Usage first(network, found);
  if (first.all_beyond == 0) return;
  Outcome any = job.deadline.passed() ? Outcome{found.structures, found.demands} : search_for_any_fit(job);
  const Usage second(network, any);
  if (second.all_beyond == 0) {
    found.structures = std::move(any.structures);
    found.demands = std::move(any.demands);
    if (job.problem.constraints.few_cycles)
      found.before_few_cycles = {cost_of_units(network, second.spare), found.structures.size()};
    return;
  }
  constexpr double rounding = 1e-6;
  auto necessary = static_cast<Units>(std::ceil(any.bound / copies_for_a_channel - rounding));
  std::vector<LinkId> causes = any.proof.tight_links;
  // On fixed routes the working units need their channels in any case. The search sees those in blocks only.
  const BlockMap blocks(network);
  const bool is_fixed = !job.problem.constraints.detour;
  Units for_working = 0;
  for (std::size_t link = 0; is_fixed && link < first.beyond.size(); ++link) {
    const Units lacking = first.working[link] - network.links()[link].capacity.value_or(first.working[link]);
    if (lacking <= 0) continue;
    for_working += lacking;
    necessary += blocks.is_bridge(static_cast<LinkId>(link)) ? lacking : 0;
    causes.push_back(static_cast<LinkId>(link));
  }
  necessary = std::max(necessary, for_working);
  const Usage& best = second.all_beyond < first.all_beyond ? second : first;
  if (necessary <= 0) {
    throw NoDesignError(
        fmt::format("no design that fits the links' capacities was found{}; whether one exists is an open "
                    "question, which more time may settle. These further channels would be enough:{}",
                    job.deadline.passed() ? " in time" : "", lacking_channels(network, best)));
  }
  sort_unique(causes);
  std::string names;
  for (const LinkId link : causes) names += (names.empty() ? "" : ", ") + quote(network.link(link).id);
  throw NoDesignError(fmt::format(
      "no design fits the links' capacities {}; that is proven, and caused by {} {}. Further "
      "channels: at least {} are necessary, and these {} would be enough:{}",
      is_fixed ? "on these routes" : "on the allowed routes", causes.size() == 1 ? "link" : "links", names,
      std::min(necessary, best.all_beyond), best.all_beyond, lacking_channels(network, best)));
}

}  // namespace pcycle
