#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "colgen/state.hpp"
#include "pcycle/basics.hpp"

namespace pcycle {

/// A table of the search's progress, as MIP solvers print one.
class SolverLog {
 public:
  using States = std::span<SearchState* const>;

  SolverLog(std::function<void(std::string_view)> sink, const Deadline& clock)
      : sink_(std::move(sink)), clock_(clock) {}

  [[nodiscard]] bool is_wanted() const { return static_cast<bool>(sink_); }
  /// Writes a line for a new stage, and otherwise the more seldom the longer the run.
  void note(const Progress& now, States parts);
  /// Writes a last line, what the bound rests on, and the time in each task.
  void finish(const Progress& now, States parts);

 private:
  void write_line(const Progress& now, States parts, std::string_view stage);

  std::function<void(std::string_view)> sink_;
  Deadline clock_;
  double start_ = 0;
  Progress last_{};
  std::string_view last_stage_;
};

}  // namespace pcycle
