#include "pcycle/solve.hpp"

#include <deque>
#include <stdexcept>
#include <tuple>

#include "base/fail.hpp"
#include "network/routing.hpp"
#include "pcycle/verify.hpp"
#include "solver/enumeration.hpp"
#include "solver/history.hpp"
#include "solver/paper.hpp"
#include "solver/tuned.hpp"

namespace pcycle {
namespace {

void check(const Options& options) {
  if (!(options.gap >= 0 && options.gap <= 1)) fail("the gap is {}; it must be from 0 to 1", options.gap);
  if (!(options.time_limit >= 0))
    fail("the time limit is {}; it must be 0 or more seconds", options.time_limit);
  if (options.threads < 0)
    fail("the number of threads is {}; it must be 0 (all cores) or more", options.threads);
}

std::unique_ptr<Search> search_by(Method method, Standing& standing) {
  if (method == Method::cg_mip) return paper_search(standing);
  return method == Method::enumerate ? enumerating_search(standing) : tuned_search(standing);
}

/// Blocks share no cycle, so each is searched by itself. They take turns until the gap of the whole is met.
class Solver {
 public:
  Solver(const std::vector<Block>& blocks, const Options& options, const Deadline& deadline)
      : options_(options),
        workers_(options.threads),
        setting_{workers_, deadline, options.gap, options.seed, [this] { report(); }} {
    for (const Block& block : blocks) parts_.emplace_back(block, setting_);
  }

  Stop run() {
    for (report(); !setting_.deadline.passed(); report()) {
      const Progress now = progress();
      const bool within_gap = Standing::gap_is_within(now.spare_cost, now.lower_bound, setting_.gap);
      const bool hurried = std::any_of(parts_.begin(), parts_.end(), [](const Part& part) {
        return part.search && part.search->was_hurried();
      });
      if (within_gap && !hurried) return Stop::gap;
      // A run that ends on its gap must be repeatable. A hurried one is not, and uses the rest of its time.
      if (hurried) setting_.gap = 0;
      Part* const part = next_part();
      if (part == nullptr) return hurried ? Stop::time_limit : Stop::exhausted;
      if (!part->search) part->search = search_by(options_.method, part->standing);
      part->exhausted = !part->search->step();
    }
    return setting_.deadline.interrupted() ? Stop::interrupted : Stop::time_limit;
  }

  [[nodiscard]] Progress progress() const {
    Progress sum{.seconds = setting_.deadline.elapsed()};
    for (const Part& part : parts_) {
      sum.spare_cost += part.standing.cost() * part.standing.block().cost_scale;
      sum.lower_bound += part.standing.bound() * part.standing.block().cost_scale;
    }
    sum.gap = sum.spare_cost > 0 ? (sum.spare_cost - sum.lower_bound) / sum.spare_cost : 0;
    return sum;
  }

  [[nodiscard]] std::vector<Milestone> history() const { return history_.milestones(); }

  /// The most copied first.
  std::vector<Cycle> cycles() {
    std::vector<Cycle> all;
    for (Part& part : parts_) {
      for (Cycle& cycle : cycles_of(part.standing.catalogue(), part.standing.plan()))
        all.push_back(std::move(cycle));
    }
    std::sort(all.begin(), all.end(), [](const Cycle& a, const Cycle& b) {
      return std::tie(b.copies, a.links) < std::tie(a.copies, b.links);
    });
    return all;
  }

 private:
  struct Part {
    Part(const Block& block, const Setting& setting) : standing(block, setting) {}
    Standing standing;
    std::unique_ptr<Search> search;
    bool exhausted = false;
  };

  /// The open block that has had the least work, the smallest first.
  Part* next_part() {
    const auto turn = [](const Part& part) {
      return std::pair(part.standing.work(), part.standing.block().edge_count());
    };
    Part* next = nullptr;
    for (Part& part : parts_) {
      if (!part.exhausted && !part.standing.within_gap() && (next == nullptr || turn(part) < turn(*next)))
        next = &part;
    }
    return next;
  }

  void report() {
    const Progress now = progress();
    double effort = 0;
    for (const Part& part : parts_) effort += part.standing.work();
    history_.note({effort, now.spare_cost, now.lower_bound});
    if (options_.on_progress) options_.on_progress(now);
  }

  const Options& options_;
  Workers workers_;
  Setting setting_;
  std::deque<Part> parts_;
  History history_;
};

}  // namespace

Design solve(const Network& network, const Options& options) {
  check(options);
  const Deadline deadline(options.time_limit, options.interrupt);
  Design design{routed(network, options.cost), options.protect};
  Needs needs = needs_of(design.network, options.protect);

  Solver solver(needs.blocks, options, deadline);
  const Stop stopped = solver.run();
  const Progress result = solver.progress();
  design.cycles = solver.cycles();
  design.history = solver.history();
  design.unprotected = std::move(needs.unprotected);
  design.summary = {needs.working_cost,
                    result.spare_cost,
                    needs.working_cost > 0 ? result.spare_cost / needs.working_cost : 0,
                    result.lower_bound,
                    result.gap,
                    stopped};
  if (const auto faults = verify(design); !faults.empty()) {
    throw std::logic_error("the design failed its own verification: " + faults.front());
  }
  return design;
}

}  // namespace pcycle
