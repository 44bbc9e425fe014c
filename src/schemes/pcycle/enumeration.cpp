#include "schemes/pcycle/enumeration.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "colgen/integer/branch_and_cut.hpp"
#include "model/features.hpp"
#include "problem/cycle_rows.hpp"

namespace pcycle {
namespace {

// The program then takes a few gigabytes in a solver.
constexpr int most_enumerated = 300'000;
constexpr int most_patterns = 2'000'000;
constexpr int most_patterns_listed = 5000;
/// Cuts are as dense as the program is wide.
constexpr int most_cycles_for_cuts = 4000;

[[noreturn]] void refuse(int limit, std::string_view what) {
  fail("the network has more than {} {}, which is too many for one integer program; use --method cg", limit,
       what);
}

std::optional<IntegerProgram> all_cycles_program(CycleScheme& scheme, const Deadline& deadline) {
  int count = 0;
  for_each_cycle(scheme.graph(), deadline,
                 [&](const SimpleCycle& /*cycle*/) { return ++count <= most_enumerated; });
  if (count > most_enumerated) refuse(most_enumerated, "cycles in one block");

  std::vector<ColumnPtr> cycles;
  const auto keep = [&](const SimpleCycle& cycle) {
    return cycles.emplace_back(scheme.column(cycle.key())) != nullptr;
  };
  if (!for_each_cycle(scheme.graph(), deadline, keep)) return std::nullopt;

  std::vector<std::vector<Pattern>> patterns;
  for (int order = 0, total = 0; order < scheme.choice_count(); ++order) {
    auto all = scheme.all_patterns(order, most_patterns_listed);
    if (!all) refuse(most_patterns_listed, "ways for a cycle to bypass one node");
    if ((total += size_of(*all)) > most_patterns) refuse(most_patterns, "bypass patterns in one block");
    if (deadline.passed()) return std::nullopt;
    patterns.push_back(std::move(*all));
  }
  auto routes = scheme.routes_within(Prices(scheme.formulation().row_count()), lp::infinity, most_enumerated);
  if (!routes) refuse(most_enumerated, "routes");
  IntegerProgram program(scheme, std::move(cycles), [&](int order) { return std::move(patterns[order]); });
  program.add_routes(std::move(*routes));
  return program;
}

/// A comment of the LP format, in short lines, since some solvers refuse long ones.
std::string legend_of(const Network& network, const std::string& variable, const Structure& cycle) {
  constexpr std::size_t width = 200;
  std::string text;
  std::string line = "\\ " + variable + ":";
  for (std::size_t i = 0; i < cycle.links.size(); ++i) {
    if (line.size() > width) text += std::exchange(line, "\\  ") + "\n";
    line += fmt::format(" {} [{}]", printable(network.node(cycle.nodes[i]).id),
                        printable(network.link(cycle.links[i]).id));
  }
  return text + line + "\n";
}

class EnumeratingSearch : public Search {
 public:
  EnumeratingSearch(CycleScheme& scheme, SearchState& state) : scheme_(scheme), state_(state) {}

  bool step() override {
    state_.activity().stage = "integer";
    state_.settings().on_change();
    if (auto program = all_cycles_program(scheme_, state_.deadline())) {
      if (!state_.deadline().passed()) program->add_totals();
      const bool cuts = size_of(program->columns()) <= most_cycles_for_cuts;
      branch_and_cut(*program, state_, {.cutoff = state_.cost(), .cuts = cuts}, lp::infinity);
    }
    return false;
  }

 private:
  CycleScheme& scheme_;
  SearchState& state_;
};

}  // namespace

std::unique_ptr<Search> enumerating_search(CycleScheme& scheme, SearchState& state) {
  return std::make_unique<EnumeratingSearch>(scheme, state);
}

std::optional<std::string> all_cycles_lp_file(const Network& network, const Options& options) {
  const Deadline deadline(lp::infinity, options.interrupt);
  require_support(rule_for(options.protect), "--write-lp");
  const Problem problem = problem_for(network, options);
  require_support(problem.network, "--write-lp");
  lp::Model whole;
  std::vector<std::string> names;
  std::string legend =
      "\\ Each variable cycleN counts the copies of the cycle through these nodes and links.\n";
  for (Block& block : blocks_for(problem)) {
    CycleScheme scheme(std::move(block), rule_for(options.protect));
    const auto program = all_cycles_program(scheme, deadline);
    if (!program) return std::nullopt;
    for (int i = 0; i < size_of(program->model().columns); ++i) {
      lp::Column column = program->model().columns[i];
      if (column.entries.empty() && column.cost == 0) continue;
      column.cost *= scheme.formulation().cost_scale;
      for (lp::Entry& entry : column.entries) entry.row += size_of(whole.rows);
      names.push_back(fmt::format("{}{}", program->kind_of(i, "cycle"), whole.add(std::move(column))));
      if (i >= size_of(program->columns())) continue;
      const std::vector<int>& edges = program->columns()[i]->key;
      legend += legend_of(problem.network, names.back(),
                          cycle_in_network(scheme.graph(), cycle_of_edges(scheme.graph(), edges)));
    }
    whole.rows.insert(whole.rows.end(), program->model().rows.begin(), program->model().rows.end());
  }
  if (names.empty())
    fail("no cycle can protect any of this traffic, so there is no integer program to write");
  return legend + lp::to_lp_format(whole, names);
}

}  // namespace pcycle
