#pragma once

#include <cstddef>

// The figures that steer the core's searches. They decide how soon it gets anywhere, and never whether a
// solution or a bound is right; numerical tolerances stand beside the code that they protect. Effort is in
// the units of base/work.hpp, and costs are on a scale where a typical link costs about 1.

namespace pcycle::tuning {

// ---- The stages (staged_search.cpp)

/// From about here on, the simplex method is too slow to find its own way to good prices.
constexpr int needs_for_warm_up = 220;
/// The LP gets this part of the gap that is asked for, but of no less than the least. Rounding gets the rest.
constexpr double lp_part_of_gap = 0.25;
constexpr double least_gap = 1e-4;
/// The share of the time limit at which dives begin, however far the LP has come.
constexpr double time_to_dive = 0.6;
/// A large warm-up that still improves gains more than a dive, and goes on until this share.
constexpr double time_to_finish = 0.85;
/// Before this many rounds, a master that stands still may only be degenerate.
constexpr std::size_t rounds_before_levelling_off = 60;
/// Generation gets this multiple of the dives' work while only the LP's proof keeps the gap open.
constexpr double share_while_proof_lacks = 10;
/// The relaxation gets little work while exact pricing may give a better bound, and more where it is all
/// there is.
constexpr double relaxation_share = 0.1;
constexpr double only_bound_share = 0.4;
/// A search that ends within this work has no use for it, nor has one whose bound is this near the master.
constexpr double work_before_relaxation = 0.1;
constexpr double beyond_relaxation = 0.97;
/// Rounding and proofs first happen after this work, and again whenever the work has grown by a factor. So a
/// short run is not held up, and a long one gives them a fixed share.
constexpr double first_rounding = 0.05;
constexpr double first_proof = 2;
constexpr double schedule_growth = 1.4;

// ---- The warm-up (warm_up.cpp)

/// Up to this many needs, the simplex method is best started after `usual_rounds`. Its time then grows so
/// steeply that the planned rounds grow with the fifth power, up to the most.
constexpr double needs_of_large_block = 600;
constexpr double usual_rounds = 80;
constexpr double most_rounds = 2000;
/// Preparing exact pricing holds things up, so one in this many of the planned rounds gives a fair design
/// first.
constexpr int rounds_to_preparation = 80;
/// Before this, the prices are too far off for their mean or their drift to say anything.
constexpr int first_rounds = 10;
/// Once the estimate is this near the value, few columns are lacking, and a quick simplex method finds them.
constexpr double nearly_priced_out = 0.01;
/// Where proofs are dear, the warm-up's smooth prices raise the bound best, until it is this near the value.
constexpr double nearly_proven = 0.005;
/// The *drift* is the value's relative change over the last third of the rounds. At the first, further rounds
/// are idle. Above the second they still pay, and may overrun those planned by a factor.
constexpr double settled_drift = 0.001;
constexpr double slow_drift = 0.005;
constexpr double longest_overrun = 8;
/// The weight of the newest prices in their mean, which is to follow them within a few rounds.
constexpr double newest_weight = 0.3;
/// Smaller leftovers in the mean would make it dense, and dense prices make pricing slow.
constexpr double least_mean_price = 0.003;

// ---- The warm-up's master (master/soft_master.cpp)

/// Missing 1% of a need raises its price by this many percent. More makes the prices swing.
constexpr double price_a_shortfall = 4;
/// This share of the mean need is added to each, so that a tiny one does not become very stiff.
constexpr double tiny_need = 0.1;
/// The factor by which a stiffness may change in a round, so that the descent can follow.
constexpr double stiffness_step = 1.1;
/// A need with less pressure has such a surplus that one pass cannot use it up.
constexpr double far_from_priced = -0.15;
/// A need with more may soon have a price, so it adds to the curvature.
constexpr float nearly_priced = -0.02F;
/// A full step would be right if the fractional solution were optimal; it is only near.
constexpr double multiplier_step = 0.3;
/// With these, a round takes about as long as the pricing that runs beside it.
constexpr int passes_a_round = 2;
constexpr int steps_a_column = 8;
constexpr int most_idle_rounds = 2;
/// Routes are offered once the prices mean something, and then not in every round, for that takes long.
constexpr int rounds_before_routes = 20;
constexpr int rounds_between_routes = 4;
/// Of needs by columns. A first solution may have a column for nearly every need, which would stall a round.
constexpr int most_first_entries = 10'000'000;

// ---- Column generation (generation.cpp, pool.cpp, master/)

/// A larger pool takes longer to look through than pricing takes to find its columns again.
constexpr int pool_size = 400;
/// The columns that the pool gives in a round: about as many as pricing does.
constexpr int columns_from_pool = 16;
/// All detours at once would overshoot, and most would only be dropped again.
constexpr std::size_t detours_a_round = 150;
/// Dearer pricing waits until cheaper pricing has gained nothing for this many rounds.
constexpr int stalls_before_thorough = 2;
constexpr int stalls_before_exact = 3;
/// Whatever the master holds slows every pivot, so it is dropped after this many solves without use.
constexpr int swap_lifetime = 4;
constexpr int detour_lifetime = 10;
constexpr int lazy_row_lifetime = 20;
/// Of unused columns it keeps so many, and so many more for each in use. The pool can give the others back.
constexpr int idle_columns = 30;
constexpr double idle_columns_per_used = 0.7;

// ---- Proofs: exact pricing at the centre (centre.cpp, proof_schedule.cpp)

/// A proof, or preparing for proofs, may take this much work beyond its share of the work so far.
constexpr double least_proof_allowance = 3;
/// How often one proof may try the markup of the columns that it finds. After that it takes the markup that
/// it has proven, which is sure to end.
constexpr int most_retries = 6;
/// The markup rises by this factor when a proof fails without naming the column that is to blame.
constexpr double blind_step = 1.005;
/// A proof may give up this share of the present gap, and so succeeds more often at the first attempt.
constexpr double slack_of_proof = 0.1;
/// A proof that takes more work is *dear*. Such proofs get only a share of all work, and wait until the
/// estimate is near the master's value.
constexpr double dear_proof = 0.7;
constexpr double proof_share = 0.3;
constexpr double nearly_converged = 0.99;
/// A dear proof may give up this share of the gap that is asked for, if the run then ends all the same.
constexpr double slack_of_dear_proof = 0.9;
/// A dear proof allows for the share of the estimate that heuristic pricing has *missed*. That starts as a
/// guess, and falls with about this power of the work.
constexpr double first_missed = 0.03;
constexpr double convergence = 0.75;
/// A proof that finds nothing says only that less was missed; one that finds very much has met a cheap
/// column.
constexpr double least_share_missed = 0.4;
constexpr double most_missed = 0.04;
/// The last proof starts with this multiple of its expected time left, for one that is cut short proves
/// nothing.
constexpr double margin_if_measured = 1.6;
constexpr double margin_if_guessed = 3;
/// Before this share of the time limit, the prices are too poor for it.
constexpr double earliest_last_proof = 0.3;
/// Relaxing it makes it about this much quicker.
constexpr double gain_by_relaxing = 1.2;

// ---- Dives (integer/dive.cpp, integer/integer_search.cpp)

/// Rounding totals takes many steps, so the first dives are of a scheme's first kind.
constexpr int plain_dives_first = 3;
/// The finest totals are the most numerous, so only some dives round them.
constexpr double chance_of_finest_totals = 0.3;
/// The copies that a dive near the best solution takes out: enough to matter, and few enough to place well.
constexpr int fewest_freed = 4;
constexpr int most_freed = 24;
/// What chance adds to a fraction in choosing what to round or branch on, so that no dive repeats another.
constexpr double dive_noise = 0.3;
constexpr double branching_noise = 0.2;
/// Many short searches do better than one long one, which stays lost if it starts out wrong.
constexpr double least_backtracking = 0.15;
constexpr double local_search_work = 0.08;
/// Backtracking ends in a plain dive at this depth, which bounds the stack.
constexpr int deepest_branch = 500;
/// A rise in cost below this, or below this share of the gap that is asked for, is not worth pricing.
constexpr double negligible_rise = 0.03;
constexpr double harmless_share_of_gap = 0.1;
/// After each step. Columns made to fit what is left are what keeps the loss small.
constexpr int pricing_rounds = 3;
/// Only the last copies decide the loss, so a step rounds up this share of those still to be placed. It takes
/// fewer while patterns are rounded too.
constexpr double batch_share = 0.3;
constexpr double batch_share_with_swaps = 0.15;
/// The dearest column goes first as if it were this much nearer to whole: cheap ones fit what is left better.
constexpr double head_start = 0.7;

// ---- Local search (integer/local_search.cpp)

/// A row that is short gains its price plus this in weight at each step, and starts with some steps' worth.
constexpr double least_raise = 0.5;
constexpr double first_weight = 30;
/// Each step looks at all that take part, so those are few, and lose no more than this at the LP's prices.
constexpr double most_regret = 1;
constexpr int most_ways = 30;

// ---- Branch and price, and branch and cut (integer/branch_and_*.cpp, integer/shortlist.cpp)

/// A branch whose generation tails off for longer is split as it is.
constexpr int rounds_a_branch = 200;
/// Branch and cut starts with a list of columns that it can soon finish, and gets nowhere beyond the longest.
constexpr int first_list = 300;
constexpr int longest_list = 3000;
/// Up to here, cuts pay for themselves. Of a longer list, most attempts take only a sample this large: it
/// proves nothing, but finds solutions sooner.
constexpr int short_list = 500;
constexpr int attempts_a_whole_list = 3;
/// An attempt that is left unfinished earns the next more work.
constexpr double first_attempt_work = 0.05;
constexpr double work_growth = 1.3;
/// With more than these, the program is too large to finish, so it takes only a few and proves nothing.
constexpr int most_routes = 5000;
constexpr int most_patterns_a_choice = 2000;
constexpr int most_patterns_without_proof = 50;

// ---- Fewer distinct columns (integer/few_columns.cpp)

/// Exchanges that fail in a row before a set of columns counts as polished.
constexpr int exchange_patience = 25;
/// Each column that is tried for leaving takes an LP, with up to so many rounds of swaps.
constexpr std::size_t rivals_tried = 4;
constexpr int rounds_a_trial = 12;
/// A need that is left short would bring another column in, so its penalty is raised by this factor.
constexpr double shortfall_deterrent = 20;

}  // namespace pcycle::tuning
