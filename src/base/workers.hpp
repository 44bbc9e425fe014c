#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <memory>

namespace pcycle {

/// The threads of one solve.
class Workers {
 public:
  /// 0 threads means one for each core.
  explicit Workers(int threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  /// Runs `task(0)` to `task(count - 1)` in any order and waits for them. A task writes only to its own
  /// slot and draws from its own seed, so that results do not depend on the schedule.
  void run(int count, const std::function<void(int)>& task) const;

  /// The same for tasks that are too small to hand out singly.
  template <class Task>
  void run_in_batches(int count, int batch, const Task& task) const {
    run((count + batch - 1) / batch, [&](int part) {
      for (int i = part * batch; i < std::min(count, (part + 1) * batch); ++i) task(i);
    });
  }

  /// The same, where `task(i, lane)` may use working space for its `lane`, which is below `threads()`.
  template <class Task>
  void run_in_lanes(int count, const Task& task) const {
    std::atomic<int> next = 0;
    run(std::min(count, threads()), [&](int lane) {
      for (int i = next++; i < count; i = next++) task(i, lane);
    });
  }
  [[nodiscard]] int threads() const;

  /// Runs `foreground` on the calling thread and `background` on another; with none to spare, afterwards.
  void run_both(const std::function<void()>& foreground, const std::function<void()>& background) const;

 private:
  struct Arena;
  std::unique_ptr<Arena> arena_;
};

}  // namespace pcycle
