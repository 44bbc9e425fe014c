#pragma once

#include <condition_variable>
#include <cstdio>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "base/deadline.hpp"
#include "pcycle/solve.hpp"

namespace pcycle::cli {

constexpr std::size_t line_width = 100;

/// Folds long lines if the stream is a terminal. A script that reads it gets each message on one line.
std::string folded_for(std::FILE* stream, std::string_view text, std::size_t indent);

/// Prints "kind: text" to standard error.
void say(std::string_view kind, std::string_view text);

/// Shows a search on standard error while it lives: as the solver's log if `verbose`, and else as one line
/// that keeps itself up to date, if that is a terminal.
class ProgressLine {
 public:
  ProgressLine(Options& options, bool verbose);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

 private:
  void update(const Progress& progress);
  void keep_drawing();

  Deadline clock_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::optional<Progress> progress_;
  bool finished_ = false;
  std::thread painter_;
};

}  // namespace pcycle::cli
