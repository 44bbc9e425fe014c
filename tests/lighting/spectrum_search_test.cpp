#include "lighting/spectrum_search.hpp"

#include <gtest/gtest.h>

#include "base/containers.hpp"

namespace pcycle::test {
namespace {

struct SlotProblem {
  Spectrum spectrum;
  std::vector<SlotRequest> requests;
};

struct SlotShape {
  int links = 0;
  int slots = 0;
  int fibres = 0;
  int widest = 0;
  int draws = 0;       ///< of requests, of which those that fit are kept
  double blocked = 0;  ///< the chance that a cell is reserved, and that it is taken
};

Spectrum empty_spectrum(int links, int slots, Units fibres) {
  return {slots, std::vector<Units>(links, fibres), std::vector<int>(links * slots),
          std::vector<bool>(links * slots)};
}

std::vector<std::size_t> cells_of_request(const SlotRequest& request, int slots) {
  std::vector<std::size_t> cells;
  for (const LinkId link : request.links)
    for (int slot = 0; slot < request.width; ++slot)
      cells.push_back(index(link) * slots + request.first + slot);
  return cells;
}

/// Requests of up to five links, which are known to fit the fibres.
SlotProblem planted_slot_problem(const SlotShape& shape, std::uint64_t seed) {
  Random random(seed);
  SlotProblem problem{empty_spectrum(shape.links, shape.slots, shape.fibres), {}};
  Spectrum& spectrum = problem.spectrum;
  for (std::size_t cell = 0; cell < spectrum.taken.size(); ++cell) {
    if (random.unit() < shape.blocked)
      spectrum.reserved[cell] = true;
    else if (random.unit() < shape.blocked)
      spectrum.taken[cell] = 1 + random.below(shape.fibres);
  }
  std::vector<int> used = spectrum.taken;
  for (int draw = 0; draw < shape.draws; ++draw) {
    SlotRequest request{{}, 1 + random.below(shape.widest)};
    for (int hops = 1 + random.below(5); hops > 0; --hops)
      request.links.push_back(static_cast<LinkId>(random.below(shape.links)));
    sort_unique(request.links);
    request.first = random.below(shape.slots - request.width + 1);
    const auto cells = cells_of_request(request, shape.slots);
    if (std::ranges::any_of(cells,
                            [&](auto cell) { return spectrum.reserved[cell] || used[cell] == shape.fibres; }))
      continue;
    for (const std::size_t cell : cells) ++used[cell];
    request.first = 0;
    problem.requests.push_back(request);
  }
  return problem;
}

/// Solves, checks the answer cell by cell, and gives the fibres that were added.
Units fibres_added_to(SlotProblem& problem, std::uint64_t seed, const Deadline& deadline = Deadline()) {
  const Spectrum& spectrum = problem.spectrum;
  std::vector<Units> reports;
  const auto fibres =
      choose_slots(spectrum, problem.requests, seed, deadline, [&](Units sum) { reports.push_back(sum); });
  EXPECT_TRUE(std::is_sorted(reports.rbegin(), reports.rend()));
  std::vector<int> used = spectrum.taken;
  for (const SlotRequest& request : problem.requests) {
    EXPECT_TRUE(request.first >= 0 && request.first + request.width <= spectrum.slots);
    for (const std::size_t cell : cells_of_request(request, spectrum.slots)) {
      EXPECT_FALSE(spectrum.reserved.at(cell));
      ++used.at(cell);
    }
  }
  Units added = 0;
  for (std::size_t link = 0; link < spectrum.fibres.size(); ++link) {
    const auto row = used.begin() + link * spectrum.slots;
    EXPECT_EQ(fibres.at(link),
              std::max<Units>(spectrum.fibres[link], *std::max_element(row, row + spectrum.slots)));
    added += fibres[link] - spectrum.fibres[link];
  }
  return added;
}

TEST(SpectrumSearch, PlantedAnswersAreFoundAmongTakenAndReservedCells) {
  for (const SlotShape& shape : {SlotShape{30, 12, 1, 1, 300, 0}, SlotShape{12, 9, 3, 1, 300, 0.1},
                                 SlotShape{12, 40, 1, 8, 100, 0.02}, SlotShape{10, 48, 3, 20, 80, 0.02}})
    for (int seed = 0; seed < 10; ++seed) {
      SlotProblem problem = planted_slot_problem(shape, seed);
      EXPECT_EQ(fibres_added_to(problem, seed), 0) << shape.slots << " slots, seed " << seed;
    }
}

TEST(SpectrumSearch, TheSearchFitsWhatTheFirstPassCannot) {
  for (const SlotShape& shape : {SlotShape{100, 10, 1, 1, 2000, 0}, SlotShape{60, 24, 1, 3, 1500, 0}}) {
    Units added_at_first = 0;
    for (int seed = 0; seed < 5; ++seed) {
      SlotProblem problem = planted_slot_problem(shape, seed);
      added_at_first += fibres_added_to(problem, seed, Deadline(0));
      EXPECT_EQ(fibres_added_to(problem, seed), 0) << shape.slots << " slots, seed " << seed;
    }
    EXPECT_GT(added_at_first, 0) << shape.slots << " slots";
  }
}

TEST(SpectrumSearch, AnswersAreValidWheneverTheDeadlineFalls) {
  Random random(1);
  for (int seed = 0; seed < 60; ++seed) {
    const int slots = 1 + random.below(20);
    const SlotShape shape{2 + random.below(12),      slots, 1 + random.below(3),
                          seed % 2 == 0 ? 1 : slots, 200,   0.1};
    SlotProblem problem = planted_slot_problem(shape, seed);
    // With a fibre too few, links must gain them, and no search ends early.
    for (Units& fibres : problem.spectrum.fibres) fibres -= random.below(2);
    for (const int looks : {0, 3, 60}) {
      int now = 0;
      fibres_added_to(problem, seed, Deadline(looks, nullptr, [&] { return now++; }));
    }
  }
}

TEST(SpectrumSearch, AnUnreachableBoundCostsOneFibreForEachOddRingAndTheSearchEnds) {
  constexpr int triangles = 4;
  for (const int width : {1, 5}) {
    SlotProblem problem{empty_spectrum(3 * triangles, 2 * width, 1), {}};
    for (int link = 0; link < 3 * triangles; ++link)
      problem.requests.push_back(
          {{static_cast<LinkId>(link), static_cast<LinkId>(link / 3 * 3 + (link + 1) % 3)}, width});
    EXPECT_EQ(fibres_added_to(problem, 1), triangles);
  }
}

TEST(SpectrumSearch, TheSeedDecidesTheAnswer) {
  for (const int widest : {1, 6}) {
    SlotProblem one = planted_slot_problem({20, 16, 1, widest, 200, 0.02}, 1);
    SlotProblem other = one;
    EXPECT_EQ(fibres_added_to(one, 7), fibres_added_to(other, 7));
    EXPECT_TRUE(
        std::ranges::equal(one.requests, other.requests, {}, &SlotRequest::first, &SlotRequest::first));
  }
}

TEST(SpectrumSearch, NoRequestsNeedNoFibres) {
  SlotProblem problem{empty_spectrum(3, 8, 0), {}};
  EXPECT_EQ(fibres_added_to(problem, 1), 0);
}

}  // namespace
}  // namespace pcycle::test
