#pragma once

#include <array>

// The figures that steer packing. None decides whether a design is right.

namespace pcycle::tuning {

// ---- Loading one scenario (loading.cpp)

/// An item's hardness starts at 1, and grows by this whenever it is found sticking out. Then overflow soon
/// passes to items that have many places to go.
constexpr double hardening = 4;
/// Choices by hardness are blurred by a random factor from this to 1 more.
constexpr double least_blur = 0.3;
/// An attempt clears parts of one arc for the item that sticks out, and of fewer than this many for others.
constexpr int most_arcs_cleared = 4;
/// An arc of a cycle that has just gained copies counts as this many times easier to clear.
constexpr double appeal_of_new_copies = 5;

/// On a flexible grid, the choice among arcs that have room goes so much by their widths, and else by chance.
constexpr double weight_of_width = 0.7;

// ---- Annealing the copies (walker.cpp)

/// The attempts on each scenario: for a start that is near what the services need, for each move, and on one
/// scenario between moves. A move that gets too few looks worse than it is.
constexpr int attempts_to_load = 500;
constexpr int attempts_a_move = 6;
constexpr int attempts_between_moves = 20;
/// A round cools to this share of its first temperature.
constexpr double cooled = 0.1;
/// The first price of overflow, as a multiple of the spare cost over all units that are cut.
constexpr double first_penalty = 4;
/// After so many moves, the price rises by this share for each scenario with overflow. All prices fall by the
/// second share if none has any, and else by the third, which dwindles as the round cools.
constexpr int moves_a_penalty = 20;
constexpr double penalty_rise = 0.02;
constexpr double penalty_fall = 0.05;
constexpr double steady_fall = 0.002;
/// A move adds copies, takes some, shifts them to another cycle in use, or reshapes their cycle. The rest
/// shift them to a cycle of an earlier start.
constexpr double chance_to_grow = 0.1;
constexpr double chance_to_shrink = 0.15;
constexpr double chance_to_shift = 0.25;
constexpr double chance_to_reshape = 0.4;

// ---- The rounds (packing_search.cpp)

/// The walkers' first temperatures, in costs of a typical copy. A large problem does best near its start, and
/// a small one far from it.
constexpr std::array<double, 2> first_temperatures{0.015, 0.2};
/// A round's work for each item, at first and at most, and its growth.
constexpr double first_round_work = 5e-5;
constexpr double most_round_work = 3e-3;
constexpr double round_growth = 3;
/// So many of the longest rounds in a row without a gain end the run.
constexpr int most_futile_rounds = 8;
/// The work between two reports.
constexpr double longest_packing_slice = 0.1;

}  // namespace pcycle::tuning
