#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <limits>
#include <utility>

namespace pcycle {

/// Gives the seconds since some fixed moment, on any thread.
using Clock = std::function<double()>;

/// The clock of a real run.
double wall_seconds();

/// A time limit and an interrupt flag, which any thread may poll. Time counts from its construction.
class Deadline {
 public:
  explicit Deadline(double seconds = std::numeric_limits<double>::infinity(),
                    const std::atomic<bool>* interrupt = nullptr, Clock clock = wall_seconds)
      : clock_(std::move(clock)), start_(clock_()), seconds_(seconds), interrupt_(interrupt) {}

  [[nodiscard]] double elapsed() const { return clock_() - start_; }
  [[nodiscard]] double limit() const { return seconds_; }
  [[nodiscard]] double remaining() const { return seconds_ - elapsed(); }
  [[nodiscard]] bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(); }
  [[nodiscard]] bool passed() const { return interrupted() || remaining() <= 0; }

  /// The same clock and flag, with `seconds` from now.
  [[nodiscard]] Deadline restarted(double seconds) const { return Deadline(seconds, interrupt_, clock_); }

  /// The same clock and flag, with only `share` of the time.
  [[nodiscard]] Deadline scaled(double share) const {
    Deadline earlier = *this;
    earlier.seconds_ *= share;
    return earlier;
  }

  [[nodiscard]] Deadline earlier_by(double seconds) const {
    Deadline earlier = *this;
    earlier.seconds_ = std::max(0.0, seconds_ - seconds);
    return earlier;
  }

  /// Earlier by the `seconds` that are needed afterwards. Rather than take over a quarter of the time, they
  /// may run a little past the limit.
  [[nodiscard]] Deadline leaving(double seconds) const {
    constexpr double overrun = 1.5;
    return earlier_by(std::clamp(seconds_ / 4, seconds - overrun, seconds));
  }

 private:
  Clock clock_;
  double start_;
  double seconds_;
  const std::atomic<bool>* interrupt_;
};

}  // namespace pcycle
