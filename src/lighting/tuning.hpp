#pragma once

/// Of the search for slots. *Work* is counted in about the time to add one price to a sum, a fifth of a
/// nanosecond, so that the clock decides nothing but when to give up.
namespace pcycle::slot_tuning {

constexpr double work_a_cell = 30;  ///< to enter or leave it
constexpr double work_between_looks_at_clock = 1e7;

/// Added to the number of requests to give a problem's *size*, so that the smallest get a few moves too.
constexpr double least_size = 20;
/// The search ends after this much work without a gain, times the square of the size: seconds for 250
/// requests, and a minute or two at most.
constexpr double patience_a_squared_size = 1e5;
constexpr double most_patience = 3e11;

/// The work of the first attempt, which meets the bound on ordinary plans.
constexpr double first_effort_a_size = 1e5;
constexpr double most_first_effort = 1e9;
/// From round to round. One long cooling gets further than several short ones.
constexpr double effort_growth = 4;
/// Of a round's effort, for each attempt after the fibres have changed.
constexpr double short_attempt_share = 1.0 / 128;
constexpr int futile_swaps_a_round = 32;

constexpr int candidates_a_move = 3;

/// Temperatures, in mean worths of a request. Tight colourings melt at the first and freeze at the last.
/// Short attempts start at the second, which keeps what the long one has found.
constexpr double hot = 0.26;
constexpr double warm = 0.22;
constexpr double cold = 0.18;
/// In mean worths, for each turn that a request waits. Otherwise the longest would never get in.
constexpr float worth_of_waiting = 1e-5F;
/// Random numbers are drawn once, since a logarithm for each slot would take most of the time.
constexpr int noise_samples = 4096;

}  // namespace pcycle::slot_tuning
