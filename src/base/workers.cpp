#include "base/workers.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>

namespace pcycle {

struct Workers::Arena {
  tbb::task_arena threads;
};

Workers::Workers(int threads) : arena_(std::make_unique<Arena>()) {
  const int cores = tbb::info::default_concurrency();
  arena_->threads.initialize(threads == 0 ? cores : std::min(threads, cores));
}

Workers::~Workers() = default;

int Workers::threads() const { return arena_->threads.max_concurrency(); }

void Workers::run(int count, const std::function<void(int)>& task) const {
  if (count == 1) return task(0);
  if (count == 0) return;
  // Or else an exception elsewhere would cancel these tasks, and the loop would return as if they had run.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  arena_->threads.execute([&] { tbb::parallel_for(0, count, task, tbb::simple_partitioner(), context); });
}

void Workers::run_both(const std::function<void()>& foreground,
                       const std::function<void()>& background) const {
  arena_->threads.execute([&] {
    tbb::task_group group;
    group.run(background);
    // Isolated, the foreground's own loops cannot pick up the background while they wait.
    group.run_and_wait([&] { tbb::this_task_arena::isolate(foreground); });
  });
}

}  // namespace pcycle
