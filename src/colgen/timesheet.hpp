#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <utility>

namespace pcycle {

enum class Task { other, master, heuristic_pricing, exact_pricing, relaxation, rounding, branch_and_cut };
constexpr std::array task_names{"other",      "master",   "heuristic pricing", "exact pricing",
                                "relaxation", "rounding", "branch and cut"};

/// Wall time by task, for the log alone: the search never acts on it.
class Timesheet {
 public:
  /// A task inside another takes its time from the outer one.
  template <class Action>
  decltype(auto) time(Task task, const Action& action) {
    const Resume resume{*this, switch_to(task)};
    return action();
  }

  /// Of all but `Task::other`.
  [[nodiscard]] double seconds(std::size_t task) const { return seconds_.at(task); }

 private:
  using Clock = std::chrono::steady_clock;
  struct Resume {
    Timesheet& sheet;
    Task task;
    ~Resume() { sheet.switch_to(task); }
  };

  Task switch_to(Task task) {
    const auto now = Clock::now();
    seconds_[static_cast<std::size_t>(current_)] +=
        std::chrono::duration<double>(now - std::exchange(since_, now)).count();
    return std::exchange(current_, task);
  }

  std::array<double, task_names.size()> seconds_{};
  Task current_ = Task::other;
  Clock::time_point since_ = Clock::now();
};

}  // namespace pcycle
