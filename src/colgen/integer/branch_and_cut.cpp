#include "colgen/integer/branch_and_cut.hpp"

#include "problem/routes.hpp"

namespace pcycle {
namespace {

/// Branch and cut gets nowhere with more.
constexpr int most_rings = 3000;
/// Up to here, cuts pay for themselves. Of a longer list, most attempts take only a sample this large: it
/// proves nothing, but finds plans sooner.
constexpr int short_list = 500;
constexpr int attempts_a_whole_list = 3;
constexpr int most_routes = 5000;
constexpr double work_growth = 1.3;
constexpr int most_patterns_an_order = 2000;

/// The solver's bound is a floating-point LP value, and is trusted to this share only.
constexpr double solver_error = 1e-7;

/// Takes the solver's plan and bound. It has pruned by that plan's cost, so a finished search proves
/// the cutoff only if the plan, counted in integers, is really that cheap.
void conclude(const Program& program, const lp::MipOptions& options, const lp::MipResult& result,
              double others, Standing& standing) {
  bool plan_holds = true;
  if (!result.values.empty()) {
    plan_holds =
        standing.offer(program.mix(result.values)) <= program.cost(result.values) * (1 + solver_error);
  }
  const double bound = result.finished && plan_holds ? std::min(standing.cost(), options.cutoff)
                                                     : result.bound * (1 - solver_error);
  standing.take_claim(std::min({bound, others, standing.cost()}));
}

}  // namespace

void branch_and_cut(const Program& program, Standing& standing, lp::MipOptions options, double others) {
  options.step = standing.block().cost_step;
  options.on_solution = [&](std::span<const double> values) { standing.offer(program.mix(values)); };
  options.on_bound = [&](double bound) {
    standing.take_claim(std::min({bound * (1 - solver_error), others, standing.cost()}));
    return !standing.within_gap();
  };
  const lp::MipResult result = lp::solve_mip(program.model(), options, standing.deadline());
  standing.charge(result.work);
  conclude(program, options, result, others, standing);
}

/// High enough to admit a plan that would end the search. Beyond that, no higher than a proof needs, and
/// never higher than the list can prove.
double Closing::cutoff() const {
  const double gap = standing_.setting().gap;
  const double just_above = 1 + 1e-6;
  const double admitting = standing_.round_up(standing_.bound() / std::max(1 - gap, 1e-9) * just_above);
  const double proving = standing_.round_up(standing_.cost() * (1 - gap) * just_above);
  // Each success so far earns twice the list.
  const int rings = std::min(most_rings, std::max(300, 2 * shortlist_.count_below(last_cutoff_)));
  const double wanted = std::max(admitting, std::min(proving, shortlist_.least_cost_beyond(rings)));
  return std::min({standing_.cost(), wanted, shortlist_.least_cost_beyond(most_rings)});
}

bool Closing::is_promising() const { return cutoff() > std::max(standing_.bound(), last_cutoff_); }

/// The first `count` rings in a new order, so that no attempt repeats another, or a sample of them that
/// leans towards the first.
std::vector<CandidatePtr> Closing::draw_rings(int count, int sample) {
  Random random(standing_.setting().seed + attempts_);
  std::vector<std::pair<double, int>> lots;
  for (int i = 0; i < count; ++i) lots.emplace_back((i + sample / 10.0) * random.unit(), i);
  std::sort(lots.begin(), lots.end());
  std::vector<CandidatePtr> rings;
  for (int i = 0; i < sample; ++i)
    rings.push_back(standing_.catalogue().candidate(shortlist_.rings()[lots[i].second]));
  return rings;
}

/// Sets `others` to the least cost of a plan that the program leaves out.
Program Closing::program_below(double cutoff, double& others) {
  const int count = shortlist_.count_below(cutoff);
  const int sample = attempts_ % attempts_a_whole_list == 0 ? count : std::min(count, short_list);
  others = sample == count ? cutoff : 0;
  std::vector<CandidatePtr> rings = draw_rings(count, sample);
  Appraisal appraisal(standing_.catalogue(), shortlist_.prices());
  Program program(standing_.catalogue(), std::move(rings), [&](int order) {
    auto patterns =
        standing_.deadline().passed()
            ? std::nullopt
            : all_patterns(standing_.block(), standing_.catalogue().order(order), most_patterns_an_order);
    if (!patterns) {
      others = 0;
      return std::vector<Pattern>{appraisal.pattern(order)};
    }
    double best = 0;
    for (const Pattern& pattern : *patterns) best = std::max(best, appraisal.worth(pattern));
    std::erase_if(*patterns, [&](const Pattern& pattern) {
      const double regret = best - appraisal.worth(pattern);
      return regret > 0 && shortlist_.least_cost_with(regret) >= cutoff;
    });
    return *patterns;
  });
  auto routes =
      routes_within(standing_.block(), shortlist_.prices(), shortlist_.margin_below(cutoff), most_routes);
  if (!routes) {
    others = 0;
    routes.emplace();
    for (const auto& detour : standing_.plan().detours) routes->push_back(detour.route);
  }
  program.add_routes(std::move(*routes));
  program.add_totals();
  return program;
}

void Closing::attempt(const std::function<void(double)>& meanwhile) {
  std::atomic<bool> needless = false;
  // Cuts are better at proving, and plain branching at finding.
  const lp::MipOptions options{.cutoff = cutoff(),
                               .step = standing_.block().cost_step,
                               .work_limit = work_limit_,
                               .cuts = attempts_++ % 2 == 0 && shortlist_.count_below(cutoff()) <= short_list,
                               .cancel = &needless};
  double others = 0;
  const Program program = program_below(options.cutoff, others);
  lp::MipResult result;
  const auto search = [&] { result = lp::solve_mip(program.model(), options, standing_.deadline()); };
  standing_.setting().workers.run_both(
      [&] {
        meanwhile(work_limit_);
        needless = standing_.within_gap();
      },
      search);
  if (needless) return;  // how far the search had come depends on the clock
  conclude(program, options, result, others, standing_);
  if (result.finished && others > 0) last_cutoff_ = options.cutoff;
  if (!result.finished) work_limit_ *= work_growth;
}

}  // namespace pcycle
