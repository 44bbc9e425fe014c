#include "colgen/integer/branch_and_cut.hpp"

#include "base/ablation.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {
namespace {

/// The solver's bound is a floating-point LP value, and is trusted to this share only.
constexpr double solver_error = 1e-7;

/// Takes the solver's solution and bound. It has pruned by that solution's cost, so a finished search proves
/// the cutoff only if the solution, counted in integers, is really that cheap.
void conclude(const IntegerProgram& program, const lp::MipOptions& options, const lp::MipResult& result,
              double others, SearchState& state) {
  bool solution_holds = true;
  if (!result.values.empty()) {
    solution_holds =
        state.offer(program.fractional(result.values)) <= program.cost(result.values) * (1 + solver_error);
  }
  const double bound = result.finished && solution_holds ? std::min(state.cost(), options.cutoff)
                                                         : result.bound * (1 - solver_error);
  state.take_claim(std::min({bound, others, state.cost()}));
}

}  // namespace

void branch_and_cut(const IntegerProgram& program, SearchState& state, lp::MipOptions options,
                    double others) {
  options.step = state.formulation().cost_step;
  options.on_solution = [&](std::span<const double> values) { state.offer(program.fractional(values)); };
  options.on_bound = [&](double bound) {
    state.take_claim(std::min({bound * (1 - solver_error), others, state.cost()}));
    return !state.within_gap();
  };
  const lp::MipResult result = state.timesheet().time(
      Task::branch_and_cut, [&] { return lp::solve_mip(program.model(), options, state.deadline()); });
  state.charge(result.work);
  conclude(program, options, result, others, state);
}

/// High enough to admit a solution that would end the search. Beyond that, no higher than a proof needs, and
/// never higher than the list can prove.
double BranchAndCut::cutoff() const {
  const double gap = state_.settings().gap;
  const double just_above = 1 + 1e-6;
  const double admitting = state_.round_up(state_.bound() / std::max(1 - gap, 1e-9) * just_above);
  const double proving = state_.round_up(state_.cost() * (1 - gap) * just_above);
  // Each success so far earns twice the list.
  const int columns = std::max(tuning::first_list, 2 * shortlist_.count_below(last_cutoff_));
  const double wanted = std::max(admitting, std::min(proving, shortlist_.least_cost_beyond(columns)));
  return std::min({state_.cost(), wanted, shortlist_.least_cost_beyond(std::numeric_limits<int>::max())});
}

bool BranchAndCut::is_promising() const { return cutoff() > std::max(state_.bound(), last_cutoff_); }

/// The first `count` columns in a new order, so that no attempt repeats another, or a sample of them that
/// leans towards the first.
std::vector<ColumnPtr> BranchAndCut::draw_columns(int count, int sample) {
  Random random(state_.settings().seed + attempts_);
  std::vector<std::pair<double, int>> lots;
  for (int i = 0; i < count; ++i) lots.emplace_back((i + sample / 10.0) * random.unit(), i);
  std::sort(lots.begin(), lots.end());
  std::vector<ColumnPtr> columns;
  for (int i = 0; i < sample; ++i) columns.push_back(state_.scheme().column(shortlist_.key(lots[i].second)));
  return columns;
}

/// Sets `others` to the least cost of a solution that the program leaves out.
IntegerProgram BranchAndCut::program_below(double cutoff, double& others) {
  const int count = shortlist_.count_below(cutoff);
  const int sample = count <= tuning::short_list || attempts_ % tuning::attempts_a_whole_list == 0 ||
                             !switched_on("sampled shortlists")
                         ? count
                         : std::min(count, tuning::short_list);
  others = sample == count ? cutoff : 0;
  std::vector<ColumnPtr> columns = draw_columns(count, sample);
  const Duals duals(state_.scheme(), shortlist_.prices());
  int most_patterns = tuning::most_patterns_a_choice;
  IntegerProgram program(state_.scheme(), std::move(columns), [&](int choice) {
    auto patterns =
        state_.deadline().passed() ? std::nullopt : state_.scheme().all_patterns(choice, most_patterns);
    if (!patterns) {
      others = 0;
      most_patterns = tuning::most_patterns_without_proof;
      return std::vector<Pattern>{duals.pattern(choice)};
    }
    double best = 0;
    for (const Pattern& pattern : *patterns) best = std::max(best, duals.worth(pattern));
    std::erase_if(*patterns, [&](const Pattern& pattern) {
      const double regret = best - duals.worth(pattern);
      return regret > 0 && shortlist_.least_cost_with(regret) >= cutoff;
    });
    return *patterns;
  });
  auto routes = state_.scheme().routes_within(shortlist_.prices(), shortlist_.margin_below(cutoff),
                                              tuning::most_routes);
  if (!routes) {
    others = 0;
    routes.emplace();
    for (const auto& detour : state_.solution().detours) routes->push_back(detour.route);
  }
  program.add_routes(std::move(*routes));
  program.add_totals();
  return program;
}

void BranchAndCut::attempt(const std::function<void(double)>& meanwhile) {
  std::atomic<bool> needless = false;
  // Cuts are better at proving, and plain branching at finding.
  const lp::MipOptions options{
      .cutoff = cutoff(),
      .step = state_.formulation().cost_step,
      .work_limit = work_limit_,
      .cuts = attempts_++ % 2 == 0 && shortlist_.count_below(cutoff()) <= tuning::short_list,
      .cancel = &needless};
  double others = 0;
  const IntegerProgram program = program_below(options.cutoff, others);
  lp::MipResult result;
  const auto search = [&] { result = lp::solve_mip(program.model(), options, state_.deadline()); };
  state_.run_beside(Task::branch_and_cut, search, [&] {
    meanwhile(work_limit_);
    needless = state_.within_gap();
  });
  if (needless) return;  // how far the search had come depends on the clock
  conclude(program, options, result, others, state_);
  if (result.finished && others > 0) last_cutoff_ = options.cutoff;
  if (!result.finished) work_limit_ *= tuning::work_growth;
}

}  // namespace pcycle
