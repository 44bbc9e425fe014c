#include "colgen/log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

namespace pcycle {
namespace {

constexpr std::string_view line_format = "{:>8}  {:<10} {:>14} {:>14} {:>14} {:>8} {:>8}";

std::string_view in_words(Evidence evidence) {
  switch (evidence) {
    case Evidence::sunk_cost:
      return "the cost that no design avoids";
    case Evidence::prices:
      return "exact pricing";
    case Evidence::relaxation:
      return "a relaxation";
    case Evidence::branching:
      return "branch and price";
    case Evidence::solver:
      return "Cbc's branch and cut";
  }
  return {};
}

/// The log follows the part that costs the most.
SearchState* main_part(SolverLog::States parts) {
  const auto cost = [](SearchState* part) { return part->cost() * part->formulation().cost_scale; };
  const auto found =
      std::max_element(parts.begin(), parts.end(), [&](auto* a, auto* b) { return cost(a) < cost(b); });
  return found == parts.end() ? nullptr : *found;
}

double seconds_in(std::size_t task, SolverLog::States parts) {
  double seconds = 0;
  for (SearchState* part : parts) seconds += part->timesheet().seconds(task);
  return seconds;
}

}  // namespace

void SolverLog::note(const Progress& now, States parts) {
  constexpr double longest_silence = 5;
  const double silence = clock_.elapsed() - last_.seconds;
  const bool improved = now.cost != last_.cost || now.lower_bound != last_.lower_bound;
  const std::string_view stage = parts.empty() ? "start" : main_part(parts)->activity().stage;
  if (stage != last_stage_ || silence > longest_silence ||
      (improved && silence > (last_.seconds - start_) / 4))
    write_line(now, parts, stage);
}

void SolverLog::write_line(const Progress& now, States parts, std::string_view stage) {
  if (last_stage_.empty()) {
    sink_(fmt::format(line_format, "seconds", "stage", "master", "bound", "best", "gap", "columns"));
    start_ = clock_.elapsed();  // another search may have run since this one was set up
    for (std::size_t task = 1; task < task_names.size(); ++task) start_ -= seconds_in(task, parts);
  }
  last_ = now;
  last_.seconds = clock_.elapsed();
  last_stage_ = stage;
  double master = 0;
  int columns = 0;
  for (SearchState* part : parts) {
    master += part->activity().master_value.value_or(part->cost()) * part->formulation().cost_scale;
    columns += part->activity().columns;
  }
  const auto figure = [](double value) {
    return value >= 1000 ? fmt::format("{:.1f}", value) : fmt::format("{:.5g}", value);
  };
  const bool fits = std::none_of(parts.begin(), parts.end(),
                                 [](SearchState* part) { return part->solution().overflow > 0; });
  sink_(fmt::format(line_format, fmt::format("{:.2f}", last_.seconds), stage,
                    columns > 0 ? figure(master) : "-", figure(now.lower_bound),
                    fits ? figure(now.cost) : "-", fits ? fmt::format("{:.2f}%", 100 * now.gap) : "-",
                    columns));
}

void SolverLog::finish(const Progress& now, States parts) {
  write_line(now, parts, "end");
  if (parts.empty()) return;
  sink_(fmt::format("the bound rests on {}", in_words(main_part(parts)->evidence())));
  std::string times;
  double other = last_.seconds - start_;
  for (std::size_t task = 1; task < task_names.size(); ++task) {
    const double seconds = seconds_in(task, parts);
    if (seconds > 0) times += fmt::format("{} {:.2f}, ", task_names.at(task), seconds);
    other -= seconds;
  }
  sink_(fmt::format("seconds in {}{} {:.2f}", times, task_names.front(), std::max(other, 0.0)));
}

}  // namespace pcycle
