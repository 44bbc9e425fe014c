#include "colgen/solver.hpp"

namespace pcycle {

Solver::Solver(const Controls& controls, const Workers& workers, const Deadline& deadline,
               std::function<void()> on_change)
    : settings_{workers, deadline, controls.gap, controls.seed, {}}, log_(controls.on_log, deadline) {
  settings_.on_change = [this, on_change = std::move(on_change)] {
    on_change();
    if (log_.is_wanted()) log_.note(progress(), states());
  };
}

SearchState& Solver::add_part(std::unique_ptr<Scheme> scheme, SearchFactory make_search) {
  Part& part = parts_.emplace_back(std::move(scheme), settings_, std::move(make_search));
  part.exhausted = part.state.formulation().need_count == 0;
  return part.state;
}

Stop Solver::run(const Deadline& deadline, bool hurried, const IsEnough& is_enough) {
  settings_.deadline = deadline;
  const Stop stopped = take_turns(hurried, is_enough);
  if (log_.is_wanted()) log_.finish(progress(), states());
  return stopped;
}

Stop Solver::take_turns(bool hurried, const IsEnough& is_enough) {
  const Deadline& deadline = settings_.deadline;
  for (settings_.on_change(); !deadline.passed(); settings_.on_change()) {
    const Progress now = progress();
    hurried = hurried || was_hurried();
    if (!hurried && !overflows() && SearchState::gap_is_within(now.cost, now.lower_bound, settings_.gap))
      return Stop::gap;
    if (hurried) settings_.gap = 0;
    Part* const part = next_part();
    if (part == nullptr || (is_enough && is_enough(work())))
      return hurried ? Stop::time_limit : Stop::exhausted;
    if (!part->search) part->search = part->make_search(part->state);
    part->exhausted = !part->search->step();
  }
  if (progress().cost == 0) return Stop::gap;
  return deadline.interrupted() ? Stop::interrupted : Stop::time_limit;
}

std::vector<SearchState*> Solver::states() {
  std::vector<SearchState*> all;
  for (Part& part : parts_) all.push_back(&part.state);
  return all;
}

void Solver::use_few_columns(double slack, const Deadline& deadline) {
  settings_.deadline = deadline;
  std::vector<SearchState*> smallest_first = states();
  std::stable_sort(smallest_first.begin(), smallest_first.end(),
                   [](const SearchState* a, const SearchState* b) {
                     return a->solution().columns.size() < b->solution().columns.size();
                   });
  // What one part leaves of its share goes to the next.
  double left = 0;
  for (SearchState* state : smallest_first) {
    const double scale = state->formulation().cost_scale;
    const double before = state->solution().spare_cost();
    state->activity().stage = "fewer";
    left += slack * before * scale;
    state->scheme().thin_out(*state, left / scale);
    left -= std::max(0.0, state->solution().spare_cost() - before) * scale;
  }
  if (log_.is_wanted()) log_.finish(progress(), states());
}

Progress Solver::progress() const {
  Progress sum;
  for (const Part& part : parts_) {
    sum.cost += part.state.cost() * part.state.formulation().cost_scale;
    sum.lower_bound += part.state.bound() * part.state.formulation().cost_scale;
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

/// The open part that has had the least work, the smallest first.
Solver::Part* Solver::next_part() {
  const auto turn = [](const Part& part) {
    return std::pair(part.state.work(), part.state.formulation().total_count());
  };
  Part* next = nullptr;
  for (Part& part : parts_) {
    if (!part.exhausted && !part.state.within_gap() && (next == nullptr || turn(part) < turn(*next)))
      next = &part;
  }
  return next;
}

}  // namespace pcycle
