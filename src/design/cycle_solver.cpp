#include "design/cycle_solver.hpp"

#include <tuple>

#include "colgen/staged_search.hpp"
#include "schemes/pcycle/enumeration.hpp"
#include "schemes/pcycle/paper.hpp"
#include "schemes/pcycle/translation.hpp"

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

CycleSolver::CycleSolver(const Problem& problem, const Options& options, const Workers& workers,
                         const Deadline& deadline, std::function<void()> on_change)
    : Solver(options, workers, deadline, std::move(on_change)),
      network_(problem.network),
      failures_(problem.failures),
      certifies_(options.method == Method::cg) {
  for (Block& block : blocks_for(problem)) {
    auto owned = std::make_unique<CycleScheme>(std::move(block), problem.rule);
    CycleScheme* const scheme = owned.get();
    const auto make_search = [scheme, method = options.method](SearchState& state) {
      return search_by(method, *scheme, state);
    };
    blocks_.emplace_back(scheme, &add_part(std::move(owned), make_search));
  }
}

void CycleSolver::start_from(const std::vector<Cycle>& cycles) {
  for (const auto& [scheme, state] : blocks_) state->offer(fractional_of(*scheme, cycles));
}

std::vector<Cycle> CycleSolver::cycles() const {
  std::vector<Cycle> all;
  for (const auto& [scheme, state] : blocks_) {
    for (Cycle& cycle : cycles_of(*scheme, state->solution())) all.push_back(std::move(cycle));
  }
  sort_by_copies(all);
  return all;
}

void sort_by_copies(std::vector<Cycle>& cycles) {
  std::sort(cycles.begin(), cycles.end(), [](const Cycle& a, const Cycle& b) {
    return std::tie(b.copies, a.links) < std::tie(a.copies, b.links);
  });
}

std::vector<double> CycleSolver::cost_shares(std::size_t failures) const {
  std::vector<double> shares(failures);
  double total = 0;
  for (const auto& [scheme, state] : blocks_) {
    const Block& block = scheme->block();
    const std::vector<double>& prices = state->activity().prices;
    for (int row = 0; row < std::min(block.needs.count(), size_of(prices)); ++row) {
      const NeedRow& need = block.needs[row];
      const double worth = prices[row] * static_cast<double>(need.units) * block.cost_scale;
      total += worth;
      if (need.multiple >= 0) shares[block.needs.multiple[need.multiple].number] += worth;
    }
  }
  for (double& share : shares) share = total > 0 ? share / total : 0;
  return shares;
}

Proof CycleSolver::proof() const {
  Certifier certifier(failures_);
  for (const auto& [scheme, state] : blocks_) {
    certifier.add(scheme->block(), *state, [&, &block = scheme->block()](int row) {
      const NeedRow& need = block.needs[row];
      const Graph& graph = block.graph;
      const auto [a, b] = std::minmax(graph.nodes[need.a], graph.nodes[need.b]);
      return std::vector<Certificate::Price>{{index(need.failure), a, b}};
    });
  }
  return certifier.proof(certifies_);
}

std::vector<Demand> CycleSolver::demands() const {
  // Only a block that is the whole network has free demands.
  if (blocks_.size() != 1) return network_.demands();
  return demands_of(network_, *blocks_.front().first, blocks_.front().second->solution());
}

}  // namespace pcycle
