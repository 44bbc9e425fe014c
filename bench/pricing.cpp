// Times pricing on one thread and on two, at prices near the optimum. Prints a line for each level:
// its name, then the seconds of one thread, of two, and of two separate pricers side by side.

#include <fmt/core.h>

#include <array>
#include <thread>

#include "colgen/warm_up.hpp"
#include "pcycle/io.hpp"
#include "problem/needs.hpp"

namespace pcycle {
namespace {

constexpr int rounds = 9;
constexpr int repeats = 31;

/// A block's pricer on a number of threads.
struct Rig {
  Rig(const Block& block, int threads) : workers(threads), state(block, settings) {}

  Workers workers;
  Settings settings{workers, Deadline(), 0, 1, [] {}};
  SearchState state;
  Pool pool{state.catalogue()};
  Pricer pricer{state, pool};
};

struct Rigs {
  explicit Rigs(const Block& block) : one(block, 1), two(block, 2), beside(block, 1) {}

  Rig one;
  Rig two;
  Rig beside;  ///< runs at the same time as `one`, to show what the machine's second core is worth
};

/// The three take turns, so that a drift in the machine's speed touches all.
void compare(std::string_view level, Rigs& rigs, const std::function<void(Pricer&)>& price) {
  std::array<std::vector<double>, 3> seconds;
  const auto time = [&](int way, const std::function<void()>& task) {
    const Deadline clock;
    task();
    seconds.at(way).push_back(clock.elapsed());
  };
  for (int i = 0; i < repeats; ++i) {
    time(0, [&] { price(rigs.one.pricer); });
    time(1, [&] { price(rigs.two.pricer); });
    time(2, [&] {
      const std::jthread other([&] { price(rigs.beside.pricer); });
      price(rigs.one.pricer);
    });
  }
  for (auto& times : seconds) std::sort(times.begin(), times.end());
  fmt::print("{} {} {} {}\n", level, seconds[0][repeats / 2], seconds[1][repeats / 2],
             seconds[2][repeats / 2]);
}

void run(const char* file) {
  const auto blocks = blocks_for(problem_for(read_network(file).network, {}));
  const Block& block = *std::max_element(blocks.begin(), blocks.end(), [](const Block& a, const Block& b) {
    return a.need_count() < b.need_count();
  });
  Rig guide(block, 2);
  WarmUp warm_up(guide.state, guide.pool, guide.pricer);
  while (!warm_up.has_settled()) warm_up.round();
  const CycleObjective valuation(block, warm_up.centre());
  const Fractional fractional = warm_up.fractional();

  Rigs rigs(block);
  compare("annealing", rigs, [&](Pricer& pricer) {
    for (int i = 0; i < rounds; ++i) pricer.search(valuation, fractional, Pricer::Level::usual);
  });
  for (Rig* rig : {&rigs.one, &rigs.two, &rigs.beside}) rig->pricer.prepare_proofs();
  if (!rigs.one.pricer.can_prove()) return;
  compare("exact", rigs,
          [&](Pricer& pricer) { pricer.prove(valuation, 1, std::numeric_limits<double>::infinity()); });
}

}  // namespace
}  // namespace pcycle

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: pricing_bench NETWORK");
  pcycle::run(argv[1]);
} catch (const std::exception& error) {
  static_cast<void>(std::fputs(error.what(), stderr));
  return 2;
}
