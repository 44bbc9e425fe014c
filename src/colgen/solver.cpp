#include "colgen/solver.hpp"

#include <tuple>

#include "colgen/integer/few_columns.hpp"
#include "colgen/staged_search.hpp"
#include "network/ids.hpp"
#include "problem/needs.hpp"
#include "schemes/pcycle/enumeration.hpp"
#include "schemes/pcycle/paper.hpp"

namespace pcycle {
namespace {

std::unique_ptr<Search> search_by(Method method, SearchState& state) {
  if (method == Method::cg_mip) return paper_search(state);
  return method == Method::enumerate ? enumerating_search(state) : staged_search(state);
}

}  // namespace

Solver::Solver(const Problem& problem, const Options& options, const Workers& workers,
               std::function<void()> on_change)
    : problem_(problem),
      method_(options.method),
      blocks_(blocks_for(problem)),
      settings_{workers, Deadline(), options.gap, options.seed, std::move(on_change)} {
  for (const Block& block : blocks_) parts_.emplace_back(block, settings_);
}

void Solver::start_from(const std::vector<Cycle>& cycles) {
  for (Part& part : parts_) part.state.offer(fractional_of(part.state.catalogue(), cycles));
}

Stop Solver::run(const Deadline& deadline, bool hurried, double work_limit) {
  settings_.deadline = deadline;
  for (settings_.on_change(); !deadline.passed(); settings_.on_change()) {
    const Progress now = progress();
    hurried = hurried || was_hurried();
    if (!hurried && !overflows() && SearchState::gap_is_within(now.cost, now.lower_bound, settings_.gap))
      return Stop::gap;
    if (hurried) settings_.gap = 0;
    Part* const part = next_part();
    if (part == nullptr || work() > work_limit) return hurried ? Stop::time_limit : Stop::exhausted;
    if (!part->search) part->search = search_by(method_, part->state);
    part->exhausted = !part->search->step();
  }
  return deadline.interrupted() ? Stop::interrupted : Stop::time_limit;
}

void Solver::reduce_cycles(double slack, const Deadline& deadline) {
  settings_.deadline = deadline;
  std::vector<SearchState*> smallest_first;
  for (Part& part : parts_) smallest_first.push_back(&part.state);
  std::stable_sort(smallest_first.begin(), smallest_first.end(),
                   [](const SearchState* a, const SearchState* b) {
                     return a->solution().cycles.size() < b->solution().cycles.size();
                   });
  // What one block leaves of its share goes to the next.
  double left = 0;
  for (SearchState* state : smallest_first) {
    const double scale = state->block().cost_scale;
    const double before = state->solution().spare_cost();
    left += slack * before * scale;
    use_few_columns(*state, left / scale);
    left -= std::max(0.0, state->solution().spare_cost() - before) * scale;
  }
}

Progress Solver::progress() const {
  Progress sum;
  for (const Part& part : parts_) {
    sum.cost += part.state.cost() * part.state.block().cost_scale;
    sum.lower_bound += part.state.bound() * part.state.block().cost_scale;
  }
  sum.gap = sum.cost > 0 ? (sum.cost - sum.lower_bound) / sum.cost : 0;
  return sum;
}

double Solver::work() const {
  double sum = 0;
  for (const Part& part : parts_) sum += part.state.work();
  return sum;
}

bool Solver::overflows() const {
  return std::any_of(parts_.begin(), parts_.end(),
                     [](const Part& part) { return part.state.solution().overflow > 0; });
}

bool Solver::was_hurried() const {
  return std::any_of(parts_.begin(), parts_.end(),
                     [](const Part& part) { return part.search && part.search->was_hurried(); });
}

std::vector<Cycle> Solver::cycles() {
  std::vector<Cycle> all;
  for (Part& part : parts_) {
    for (Cycle& cycle : cycles_of(part.state.catalogue(), part.state.solution()))
      all.push_back(std::move(cycle));
  }
  std::sort(all.begin(), all.end(), [](const Cycle& a, const Cycle& b) {
    return std::tie(b.copies, a.links) < std::tie(a.copies, b.links);
  });
  return all;
}

std::vector<Demand> Solver::demands() const {
  const Network& network = problem_.network;
  std::vector<std::vector<Demand>> parts(network.demands().size());
  for (const Part& part : parts_) {
    const Block& block = part.state.block();
    const auto add = [&](const Route& route, Units units) {
      const std::size_t place = block.flows[route.flow].demand;
      const Demand& given = network.demands()[place];
      Demand& demand = parts[place].emplace_back(Demand{given.source, given.target, units, {given.source}});
      for (const int edge : route.edges) {
        demand.route_links.push_back(block.links[edge]);
        demand.route.push_back(other_end(network.link(block.links[edge]), demand.route.back()));
      }
    };
    for (const FreeDemand& flow : block.flows) add(flow.usual, flow.units);
    for (const auto& [route, units] : part.state.solution().detours) {
      add(*route, units);
      parts[block.flows[route->flow].demand].front().units -= units;
    }
  }
  std::vector<Demand> all;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].empty()) all.push_back(network.demands()[i]);
    std::copy_if(parts[i].begin(), parts[i].end(), std::back_inserter(all),
                 [](const Demand& demand) { return demand.units > 0; });
  }
  return all;
}

/// The open block that has had the least work, the smallest first.
Solver::Part* Solver::next_part() {
  const auto turn = [](const Part& part) {
    return std::pair(part.state.work(), part.state.block().edge_count());
  };
  Part* next = nullptr;
  for (Part& part : parts_) {
    if (!part.exhausted && !part.state.within_gap() && (next == nullptr || turn(part) < turn(*next)))
      next = &part;
  }
  return next;
}

}  // namespace pcycle
