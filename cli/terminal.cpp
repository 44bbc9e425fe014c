#include "terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>

#include "base/fitting_text.hpp"
#include "report/wording.hpp"

namespace pcycle::cli {
namespace {

void draw(const std::string& line) {
  static_cast<void>(std::fputs(("\r" + line + "\x1b[K").c_str(), stderr));
}

}  // namespace

std::string folded_for(std::FILE* stream, std::string_view text, std::size_t indent) {
  return isatty(fileno(stream)) != 0 ? folded_lines(text, line_width, indent) : std::string(text);
}

void say(std::string_view kind, std::string_view text) {
  static_cast<void>(std::fputs(folded_for(stderr, fmt::format("{}: {}\n", kind, text), 2).c_str(), stderr));
}

ProgressLine::ProgressLine(Options& options, bool verbose) {
  if (verbose) {
    options.on_log = [](std::string_view line) {
      static_cast<void>(std::fputs(fmt::format("{}\n", line).c_str(), stderr));
    };
  } else if (isatty(STDERR_FILENO) != 0) {
    options.on_progress = [this](const Progress& progress) { update(progress); };
    painter_ = std::thread([this] { keep_drawing(); });
  }
}

ProgressLine::~ProgressLine() {
  if (!painter_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    finished_ = true;
  }
  wake_.notify_one();
  painter_.join();
}

void ProgressLine::update(const Progress& progress) {
  const std::lock_guard lock(mutex_);
  progress_ = progress;
}

void ProgressLine::keep_drawing() {
  constexpr std::chrono::milliseconds refresh{100};
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, refresh, [this] { return finished_; })) {
    if (!progress_) continue;
    draw(fmt::format("{}{}{}best {}  bound {}  gap {}  time {:.1f} s",
                     progress_->designs > 0 ? fmt::format("design {}  ", progress_->designs + 1) : "",
                     progress_->scheme, progress_->scheme.empty() ? "" : "  ", amount(progress_->cost),
                     amount(progress_->lower_bound), gap_percent(progress_->gap), clock_.elapsed()));
  }
  draw("");
}

}  // namespace pcycle::cli
