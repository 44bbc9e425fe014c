#include "design/scheme_solver.hpp"

#include <tuple>

#include "colgen/staged_search.hpp"
#include "model/features.hpp"
#include "network/equipment.hpp"
#include "schemes/arcs/arc_search.hpp"
#include "schemes/arcs/bound_search.hpp"
#include "schemes/arcs/translation.hpp"
#include "schemes/path/scheme.hpp"
#include "schemes/pcycle/enumeration.hpp"
#include "schemes/pcycle/paper.hpp"
#include "schemes/pcycle/translation.hpp"
#include "schemes/segment/scheme.hpp"
#include "schemes/shared/translation.hpp"
#include "schemes/walks/translation.hpp"

namespace pcycle {
namespace {

std::unique_ptr<Search> search_by(Method method, CycleScheme& scheme, SearchState& state) {
  switch (method) {
    case Method::cg_mip:
      return paper_search(scheme, state);
    case Method::enumerate:
      return enumerating_search(scheme, state);
    case Method::cg:
      break;
  }
  return staged_search(state);
}

}  // namespace

SchemeSolver::SchemeSolver(const Problem& problem, const Options& options, const Workers& workers,
                           const Deadline& deadline, std::function<void()> on_change)
    : Solver({options.gap, options.seed, options.on_log}, workers, deadline, std::move(on_change)),
      problem_(problem),
      certifies_(
          problem.rule.protection == options.protect &&
          !(problem.rule.tells_units_apart && problem.rule.switches == Rule::Switches::beside_failure) &&
          why_no_certificate(problem.network, options).empty()) {
  if (problem.rule.shape != Rule::Shape::shared_paths) {
    for (Block& block : blocks_for(problem)) add_block(std::move(block), options.method);
    return;
  }
  auto scheme = std::make_unique<SharedScheme>(problem, workers);
  for (const std::size_t demand : scheme->without_backup()) given_up_.push_back({demand});
  add(std::move(scheme), staged_search);
}

template <class Made>
void SchemeSolver::add(std::unique_ptr<Made> scheme, const SearchFactory& make_search) {
  const AnyScheme any = scheme.get();
  schemes_.emplace_back(any, &add_part(std::move(scheme), make_search));
}

void SchemeSolver::add_block(Block block, Method method) {
  const Rule& rule = problem_.rule;
  if (rule.shape == Rule::Shape::walks)
    return add(std::make_unique<WalkScheme>(std::move(block), rule.bypasses == Rule::Bypasses::encircling),
               staged_search);
  const auto add_arcs = [&](auto scheme) {
    ArcScheme& made = *scheme;
    const auto search = is_flexible(problem_.constraints) ? bound_search : arc_search;
    add(std::move(scheme), [&made, search](SearchState& state) { return search(made, state); });
  };
  if (rule.is_end_to_end()) return add_arcs(std::make_unique<PathScheme>(problem_, std::move(block)));
  if (rule.serves_demands()) return add_arcs(std::make_unique<SegmentScheme>(problem_, std::move(block)));
  auto scheme = std::make_unique<CycleScheme>(std::move(block), rule);
  const auto make_search = [&made = *scheme, method](SearchState& state) {
    return search_by(method, made, state);
  };
  add(std::move(scheme), make_search);
}

void SchemeSolver::start_from(const std::vector<Structure>& structures) {
  for (const auto& [any, state] : schemes_)
    state->offer(std::visit([&](auto* scheme) { return fractional_of(*scheme, structures); }, any));
}

std::vector<Structure> SchemeSolver::structures() const {
  std::vector<Structure> all;
  for (const auto& [any, state] : schemes_) {
    const Solution& solution = state->solution();
    auto some =
        std::visit([&](const auto* scheme) { return structures_of(*scheme, problem_, solution); }, any);
    std::move(some.begin(), some.end(), std::back_inserter(all));
  }
  if (problem_.rule.shape == Rule::Shape::cycles) sort_by_copies(all);
  return all;
}

void sort_by_copies(std::vector<Structure>& cycles) {
  std::sort(cycles.begin(), cycles.end(), [](const Structure& a, const Structure& b) {
    return std::tie(b.copies, a.links) < std::tie(a.copies, b.links);
  });
}

std::vector<Demand> SchemeSolver::demands() const {
  if (!problem_.constraints.detour || schemes_.empty()) return problem_.network.demands();
  const auto& [any, state] = schemes_.front();  // free routes make the whole network one block
  return demands_of(problem_.network, *std::get<CycleScheme*>(any), state->solution());
}

std::vector<double> SchemeSolver::cost_shares() const {
  std::vector<double> shares(problem_.listed.size());
  double total = 0;
  for (const auto& [any, state] : schemes_) {
    const Block& block = std::get<CycleScheme*>(any)->block();
    const std::vector<double>& prices = state->activity().prices;
    for (int row = 0; row < std::min(block.needs.count(), size_of(prices)); ++row) {
      const NeedRow& need = block.needs[row];
      const double worth = prices[row] * static_cast<double>(need.units) * block.cost_scale;
      total += worth;
      if (const auto listed = problem_.failures[need.failure].listed) shares[*listed] += worth;
    }
  }
  for (double& share : shares) share = total > 0 ? share / total : 0;
  return shares;
}

Proof SchemeSolver::proof() const {
  Certifier certifier(problem_.failures);
  for (const auto& [any, state] : schemes_) {
    const auto add_rows = [&, &searched = *state](const auto* scheme) {
      if constexpr (requires { price_rows(*scheme, 0); })
        certifier.add(scheme->block(), searched, [scheme](int need) { return price_rows(*scheme, need); });
    };
    std::visit(add_rows, any);
  }
  return certifier.proof(certifies_);
}

}  // namespace pcycle
