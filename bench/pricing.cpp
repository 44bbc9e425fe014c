// Times pricing on one thread and on two, at prices near the optimum. Prints a line for each level:
// its name, then the seconds of each.

#include <fmt/core.h>

#include <array>

#include "pcycle/io.hpp"
#include "protection/needs.hpp"
#include "solver/warm_up.hpp"

namespace pcycle {
namespace {

constexpr int repeats = 9;

/// A block's pricer on a number of threads.
struct Rig {
  Rig(const Block& block, int threads) : workers(threads), standing(block, setting) {}

  Workers workers;
  Setting setting{workers, Deadline(), 0, 1, [] {}};
  Standing standing;
  Pool pool{standing.catalogue()};
  Pricer pricer{standing, pool};
};

/// The two take turns, so that a drift in the machine's speed touches both.
void compare(std::string_view level, Rig& one, Rig& two, const std::function<void(Pricer&)>& price) {
  std::array<std::vector<double>, 2> seconds;
  for (int i = 0; i < 2 * repeats; ++i) {
    const Deadline clock;
    price(i % 2 == 0 ? one.pricer : two.pricer);
    seconds.at(i % 2).push_back(clock.elapsed());
  }
  for (auto& times : seconds) std::sort(times.begin(), times.end());
  fmt::print("{} {} {}\n", level, seconds[0][repeats / 2], seconds[1][repeats / 2]);
}

void run(const char* file) {
  const auto blocks = blocks_for(brief_for(read_network(file).network, {}));
  const Block& block = *std::max_element(blocks.begin(), blocks.end(), [](const Block& a, const Block& b) {
    return a.need_count() < b.need_count();
  });
  Rig guide(block, 2);
  WarmUp warm_up(guide.standing, guide.pool, guide.pricer);
  while (!warm_up.has_settled()) warm_up.round();
  const Valuation valuation(block, warm_up.centre());
  const Mix mix = warm_up.mix();

  Rig one(block, 1);
  Rig two(block, 2);
  compare("annealing", one, two, [&](Pricer& pricer) {
    for (int i = 0; i < repeats; ++i) pricer.search(valuation, mix, Pricer::Level::usual);
  });
  one.pricer.prepare_sweeps();
  two.pricer.prepare_sweeps();
  if (!one.pricer.can_sweep()) return;
  compare("exact", one, two,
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
