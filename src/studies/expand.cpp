#include "studies/expand.hpp"

#include <map>
#include <numeric>
#include <thread>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "design/driver.hpp"
#include "network/limits.hpp"
#include "network/loads.hpp"
#include "restoration/restored_paths.hpp"

namespace pcycle {
namespace {

/// After each choice, so many of the most promising are tried again at a time. Their old savings stand for
/// the rest.
constexpr std::size_t trials_a_batch = 4;
/// Of the time, for the design without any and for trying each alone.
constexpr double share_before_choosing = 0.6;

/// What a design is compared by.
struct Standing {
  explicit Standing(const Design& design)
      : cost(design.summary.working_cost + design.summary.spare_cost),
        bound(cost - minimised_cost(design) + design.summary.lower_bound) {
    const std::vector<Units> lost = times_lost(Switching(design));
    for (std::size_t i = 0; i < lost.size(); ++i) {
      const Demand& demand = design.network.demands()[i];
      Exposure& exposure = exposures[name_of(design.network, demand)];
      exposure.units += demand.units;
      exposure.failures = std::max(exposure.failures, lost[i]);
    }
  }

  struct Exposure {
    Units units = 0;
    Units failures = 0;  ///< that lose some of them
  };

  double cost;
  double bound;
  std::map<std::string, Exposure> exposures;  ///< by the demands' names
};

Expansion::Saving saving_of(const Standing& before, const Standing& after, double price) {
  Expansion::Saving saving{before.cost - after.cost - price, before.bound - after.cost - price,
                           before.cost - after.bound - price};
  for (const auto& [name, now] : after.exposures) {
    const auto then = before.exposures.find(name);
    if (then == before.exposures.end() || then->second.failures == now.failures) continue;
    if (now.failures < then->second.failures) saving.newly_protected.push_back(name);
    saving.protected_units += now.failures < then->second.failures ? now.units : -now.units;
  }
  return saving;
}

class Expander {
 public:
  Expander(const Network& network, const std::vector<CandidateLink>& candidates, const Options& options,
           const TrialRunner& run)
      : network_(network), options_(options), run_(run), result_{.candidates = candidates} {
    std::vector<std::size_t> all(candidates.size());
    std::iota(all.begin(), all.end(), 0);
    for (const auto& [link, price] : candidates) {
      if (!(price >= 0 && price <= limits::cost))
        fail("candidate {} has the price {}; it must be from 0 to {:g}", quote(link.id), price, limits::cost);
    }
    // Whatever is wrong with a candidate shows before any search.
    std::ignore = problem_for(with(all), options);
  }

  Expansion run() {
    const std::size_t count = result_.candidates.size();
    Options first = options_;
    first.time_limit = std::max(deadline_.remaining(), 0.0) * share_before_choosing *
                       std::max(0.2, 1 / static_cast<double>(count + 1));
    result_.after = result_.before = solve(network_, first);
    const Standing before(result_.before);
    std::vector<Lead> leads;
    for (std::size_t i = 0; i < count; ++i) leads.push_back({i});
    const double seconds = std::max(deadline_.scaled(share_before_choosing).remaining(), 0.0);
    try_anew(leads, seconds);
    for (const Lead& lead : leads) result_.savings.push_back(lead.saving);
    result_.stopped = Stop::exhausted;
    for (double paid = 0;;) {
      std::erase_if(leads, [](const Lead& lead) {
        return !lead.saving || lead.saving->amount <= 0 || lead.saving->protected_units < 0;
      });
      if (leads.empty()) break;
      std::ranges::stable_sort(leads, std::greater(),
                               [](const Lead& lead) { return lead.saving.value().amount; });
      if (std::optional<Design>& design = leads.front().design) {
        paid += result_.candidates[result_.chosen.emplace_back(leads.front().candidate)].price;
        result_.after = std::move(*design);
        result_.saving = saving_of(before, Standing(result_.after), paid);
        leads.erase(leads.begin());
        for (Lead& lead : leads) lead.design.reset();
      } else if (deadline_.passed()) {
        result_.stopped = Stop::time_limit;
        break;
      } else {
        const auto stale =
            std::stable_partition(leads.begin(), leads.end(), [](const Lead& lead) { return !lead.design; }) -
            leads.begin();
        const std::span batch = std::span(leads).first(std::min<std::size_t>(stale, trials_a_batch));
        try_anew(batch, std::min(deadline_.remaining(),
                                 seconds * static_cast<double>(batch.size()) / static_cast<double>(count)));
      }
    }
    if (deadline_.interrupted()) result_.stopped = Stop::interrupted;
    return result_;
  }

 private:
  /// A candidate, with what it saved when it was last tried. It has a design if that was beside all chosen so
  /// far.
  struct Lead {
    std::size_t candidate;
    std::optional<Expansion::Saving> saving{};
    std::optional<Design> design{};
  };

  [[nodiscard]] Network with(const std::vector<std::size_t>& places) const {
    std::vector<Link> links = network_.links();
    for (const std::size_t place : places) links.push_back(result_.candidates[place].link);
    return {network_.name(), network_.nodes(), std::move(links), network_.demands()};
  }

  void try_anew(std::span<Lead> leads, double seconds) {
    std::vector<Network> networks;
    for (const Lead& lead : leads) {
      std::vector<std::size_t> places = result_.chosen;
      places.push_back(lead.candidate);
      networks.push_back(with(places));
    }
    std::vector<std::optional<Design>> designs = run_(networks, result_.after, std::max(seconds, 0.0));
    designs.resize(leads.size());
    const Standing now(result_.after);
    for (std::size_t i = 0; i < leads.size(); ++i) {
      auto& [candidate, saving, design] = leads[i];
      design = std::move(designs[i]);
      saving = design ? std::optional(saving_of(now, Standing(*design), result_.candidates[candidate].price))
                      : std::nullopt;
    }
  }

  const Network& network_;
  const Options& options_;
  const TrialRunner& run_;
  Deadline deadline_{options_.time_limit, options_.interrupt};
  Expansion result_;
};

}  // namespace

std::optional<Design> try_links(const Network& network, Options options, const Design& start) {
  std::vector<RiskGroup>& groups = options.constraints.srlg = start.constraints.srlg;
  for (std::size_t link = start.network.links().size(); link < network.links().size() && !groups.empty();
       ++link) {
    for (const std::string& name : network.links()[link].srlg) {
      const auto group = std::ranges::find(groups, name, &RiskGroup::name);
      (group != groups.end() ? *group : groups.emplace_back(RiskGroup{name})).links.push_back(link_at(link));
    }
  }
  try {
    return solve_from(network, options, start.cycles);
  } catch (const NoDesignError&) {
    return std::nullopt;
  }
}

Expansion expand_with(const Network& network, const std::vector<CandidateLink>& candidates,
                      const Options& options, const TrialRunner& run) {
  return Expander(network, candidates, options, run).run();
}

/// The trials run side by side, each on one thread. Those on the caller's thread report progress.
Expansion expand(const Network& network, const std::vector<CandidateLink>& candidates,
                 const Options& options) {
  const Deadline clock(options.time_limit, options.interrupt);
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<int> made = 1;
  return expand_with(network, candidates, options,
                     [&](const std::vector<Network>& networks, const Design& start, double seconds) {
                       const Workers workers(options.threads);
                       const Deadline batch = clock.restarted(seconds);
                       std::vector<std::optional<Design>> designs(networks.size());
                       workers.run_in_lanes(size_of(networks), [&](int i, int /*lane*/) {
                         if (batch.interrupted()) return;
                         Options own = options;
                         own.threads = 1;
                         const int turns_left = 1 + (size_of(networks) - 1 - i) / workers.threads();
                         own.time_limit = std::max(batch.remaining(), 0.0) / turns_left;
                         own.on_progress = {};
                         if (std::this_thread::get_id() != caller) own.on_log = {};
                         if (std::this_thread::get_id() == caller && options.on_progress)
                           own.on_progress = [&](Progress now) {
                             now.seconds = clock.elapsed();
                             now.designs = made;
                             options.on_progress(now);
                           };
                         designs[i] = try_links(networks[i], own, start);
                         if (batch.interrupted()) designs[i].reset();
                         ++made;
                       });
                       return designs;
                     });
}

}  // namespace pcycle
