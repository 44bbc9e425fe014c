#pragma once

#include <array>
#include <cstddef>

// The figures that steer the schemes' pricing and rounding. None decides whether a design or a bound is
// right.

namespace pcycle::tuning {

// ---- All schemes of cycles

/// A failure with more fractional swaps is that of a hub. Its patterns cannot be made whole once the cycles
/// are, and each would then cost a further copy.
constexpr int swaps_of_a_hub = 15;
/// With more independent cycles than this, a block nearly always has too many to list, but for a limit.
constexpr int most_independent_cycles = 30;

// ---- `link`, `node`, `node-single` and `ring` (pcycle/)

/// The work of branch and price, over that of the dives. The LP's bound is seldom what keeps a gap open.
constexpr double branching_share = 0.2;
/// Valuing this many cycles takes no longer than a frontier search.
constexpr int most_cycles_held = 1500;
/// More are held under a limit on their size, which slows frontier searches, or with a hub, which defeats
/// them.
constexpr int most_cycles_held_at_need = 30'000;
/// Cycles that are not held may still be walked through, for a proof or a shortlist. Under a limit the
/// diagram does not count them, so a walk must, and gives up sooner.
constexpr double most_cycles_walked = 1e7;
constexpr int most_short_cycles_counted = 500'000;
/// Exact frontier searches are then about to outgrow memory.
constexpr double most_diagram_arcs = 2e7;
/// The surveys' share of the work. They find the best cycles and annealing finds varied ones; the master
/// needs both.
constexpr double survey_share = 0.35;
/// A proof at a markup gives up that much of the bound anyway, so it may be relaxed in proportion. Credit is
/// on the scale of edge costs, and beyond the most its errors mount steeply.
constexpr double credit_a_markup = 12;
constexpr double most_credit = 0.125;
/// With fewer labels in a layer, neither credit nor futures repay their cost.
constexpr int crowded_layer = 20'000;
/// Many short runs of annealing give the master more than a few long ones. A larger master gets more.
constexpr int fewest_quick_runs = 8;
constexpr int most_quick_runs = 24;
constexpr int needs_a_quick_run = 20;
constexpr int fewest_usual_runs = 16;
constexpr int most_usual_runs = 64;
constexpr int starts_a_run = 8;
/// The more needs a master has, the longer it takes, and the more moves a junction pricing has time for.
constexpr int needs_a_move = 45;
constexpr int fewest_moves = 3;
constexpr int most_moves = 20;

// ---- `segment` and `path` (arcs/, segment/, path/)

/// Beyond this many needs, Clp does not solve the master within a minute.
constexpr int most_arc_needs_for_simplex = 1500;
/// Beyond this many, the mixture does not either, so `segment` lets units switch only near the failure.
constexpr int most_broken_routes = 8000;
/// Branching cannot make patterns whole, so it gets little work, and dives go on for a while after it.
constexpr double arc_branching_share = 0.1;
constexpr int dives_after_branching = 200;
/// Cycles are valued one by one. The first is the most for every round, and the others for a proof: where
/// units switch next to the failure, under `segment`, and where each cycle takes a branch and bound.
constexpr int most_cycles_scanned_often = 600;
constexpr int most_cycles_streamed = 3'000'000;
constexpr int most_cycles_listed = 200'000;
constexpr int most_cycles_searched = 6000;
/// Each column brings a choice for every failure, so the master takes only the best few.
constexpr std::size_t columns_a_search = 12;
/// Each move values a whole cycle, so annealing has few runs. Their moves are by the pricer's level.
constexpr int climbs = 8;
constexpr std::array<int, 3> climbing_moves{12, 60, 250};
constexpr double climbing_temperature = 0.3;
/// Under `path`, the steps of branch and bound for a good pattern, and for a proof that none is better.
constexpr double steps_for_pattern = 3000;
constexpr double steps_to_prove = 2e7;
/// The short search might not find a proof's patterns again, so a column remembers some.
constexpr std::size_t most_remembered = 30;
/// Under `path`, the planner forces in so many arcs for a pattern, each the best of so many draws.
constexpr int kicks_a_pattern = 4;
constexpr int draws_a_kick = 12;

// ---- Their mixture (arcs/mixture.cpp, arcs/mixture_dive.cpp)

/// A first solution may have a cycle for nearly every need, which would stall a round.
constexpr std::size_t most_first_cycles = 300;
/// As `price_a_shortfall`. Lower values reach the LP's optimum sooner, and higher ones lose less in a dive.
constexpr double mixture_stiffness = 1.5;
/// With these, trading, new patterns and pricing take about equal parts of a round.
constexpr int trades_a_cycle = 4;
constexpr int mixture_climbs = 16;
constexpr int mixture_moves = 30;
/// Planning more from one table of worths would send all copies after the same needs.
constexpr int patterns_a_refresh = 8;
/// Many small steps lose less than a few large ones with more rounds each.
constexpr int rounds_a_dive_step = 2;
/// A pattern that served only needs which are met would count as this many copies less common.
constexpr double weight_of_waste = 2;

// ---- The bound on a flexible grid (arcs/bound_search.cpp)

/// Proofs take at most this share of the work, and lie at least so many rounds apart.
constexpr double bound_proof_share = 0.4;
constexpr int rounds_between_proofs = 10;
/// It ends once the bound is within this share of the LP's value.
constexpr double near_enough_bound = 5e-4;

// ---- Bands for whole services (arcs/band_dive.cpp)

/// Each width has members and a planner of its own.
constexpr std::size_t most_wide_bands = 3;
/// With a lower premium, more copies are rounded to wide bands than need be.
constexpr double band_premium = 0.08;
constexpr int rounds_before_bands = 60;
/// A member's open copies are worth a band if they come to this share of the root of its width.
constexpr double least_open = 0.3;

// ---- Their search (arcs/arc_search.cpp, arcs/thinning.cpp)

/// Before this, the root is too far off to dive from. After the most, it only wavers.
constexpr int rounds_before_diving = 20;
constexpr int most_root_rounds = 3000;
/// The root's relative change over the last third of its rounds, at which further rounds are idle, and at
/// which its prices are worth a proof.
constexpr double settled_mixture = 0.0003;
constexpr double nearly_settled_mixture = 0.002;
/// A dive loses less the longer it takes, so each takes twice the rounds of the last, up to the most.
constexpr double first_dive_rounds = 20;
constexpr double most_dive_rounds = 1000;
/// From this share of the time limit on there is always a dive, however far the root has come.
constexpr double time_for_last_dive = 0.5;
/// Without a staged search, so many dives in a row that gain nothing end the run.
constexpr int most_futile_dives = 20;
/// Completing a dive saves a copy or two, so one that is dearer than this multiple of the best is dropped.
constexpr double worth_completing = 1.002;
/// The work between two meetings of the threads: enough that neither waits long for the other.
constexpr double longest_slice = 0.1;
/// A solution within this multiple of the root is a good start for wide windows and for the staged search.
constexpr double near_the_root = 1.05;
/// Where costs are far apart the mixture may never get there, so after these rounds any solution will do.
constexpr int rounds_before_proofs = 100;
/// The staged search gets this multiple of all other work, since only it can close the last of the gap.
constexpr double staged_share = 2;
/// Proofs get this share of the work. Each aims to come this many times nearer to the root.
constexpr double arc_proof_share = 0.25;
constexpr double gain_of_a_proof = 5;
/// Towards fewer cycles, each step keeps this share of them, and lets the others settle for so many rounds.
constexpr double share_kept_in_thinning = 0.85;
constexpr int rounds_a_thinning = 8;
/// It dives from the last few steps, the thinnest first, in so many rounds and this share of the time left.
constexpr std::size_t thinnings_held = 8;
constexpr double thinning_dive_rounds = 120;
constexpr double time_for_thinning = 0.9;

// ---- The flow bound (bounds/flow_*.cpp)

/// A window that is overrun by its typical spare units gets about this length. Each cycle lies in the layers
/// of all its vertices, so the rows of loops are softer by these factors, or the spare units could hardly
/// move.
constexpr double flow_stiffness = 0.4;
constexpr double loop_stiffness = 0.2;
constexpr double match_stiffness = 0.3;
/// A full step makes the lengths swing ever wider.
constexpr float length_step = 0.5F;
/// With these, the search for paths and the passes over the rows take about equal time, and a round is short.
constexpr int rounds_a_sweep = 16;
constexpr int most_paths_a_round = 3000;
constexpr int rounds_for_all_loops = 4;
constexpr int flow_passes = 2;
/// Wide windows stay as the start has them until the flows fit. Else they swell, and shrink only slowly.
constexpr int sweeps_to_fit_start = 3;
/// A proof takes as long as a sweep, so one follows at least this many.
constexpr int sweeps_a_proof = 3;
/// After so many repairs, scaling the loops' lengths loses next to nothing.
constexpr int loop_repairs = 4;
/// It ends once the bound is this near the program's cost, or after the most sweeps.
constexpr double settled_flows = 1e-3;
constexpr int most_sweeps = 500;
/// More rows of wide windows would not settle within minutes, and more of narrow ones would outgrow memory.
constexpr double most_wide_rows = 3e6;
constexpr double most_narrow_rows = 5e7;

// ---- `non-simple` and `node-encircling` (walks/)

/// Runs of annealing, and their moves by the pricer's level, for each edge of a block up to the most.
constexpr int walk_runs = 16;
constexpr std::array<int, 3> walk_moves{8, 32, 200};
constexpr int most_edges_counted = 30;
/// The bound on encircling walks solves an LP for each set of encircled vertices. With more, flows give it.
constexpr std::size_t most_circles = 3000;

}  // namespace pcycle::tuning
