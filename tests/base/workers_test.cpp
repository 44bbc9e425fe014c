#include "base/workers.hpp"

#include <gtest/gtest.h>

#include <stdexcept>

namespace pcycle {
namespace {

TEST(Workers, AnExceptionOnOneThreadLeavesNoLoopOfTheOtherHalfDone) {
  const Workers workers(2);
  constexpr int tasks = 1000;
  std::atomic<int> short_loops = 0;
  const auto loops = [&] {
    for (int loop = 0; loop < 100; ++loop) {
      std::atomic<int> done = 0;
      workers.run(tasks, [&](int) { ++done; });
      short_loops += done < tasks ? 1 : 0;
    }
  };
  EXPECT_THROW(workers.run_both(loops, [] { throw std::runtime_error("on purpose"); }), std::runtime_error);
  EXPECT_EQ(short_loops, 0);
}

}  // namespace
}  // namespace pcycle
