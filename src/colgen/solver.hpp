#pragma once

#include <deque>
#include <limits>
#include <memory>

#include "colgen/state.hpp"
#include "pcycle/solve.hpp"
#include "problem/problem.hpp"

namespace pcycle {

/// The search for one problem. Blocks share no cycle, so each is searched by itself. They take turns until
/// the gap of the whole is met.
class Solver {
 public:
  /// `on_change` is called whenever there may be progress.
  Solver(const Problem& problem, const Options& options, const Workers& workers,
         std::function<void()> on_change);

  /// Offers the cycles of another design for the same network.
  void start_from(const std::vector<Cycle>& cycles);

  /// A run that is `hurried`, or becomes so, cannot be repeated. It uses all its time, and so does not
  /// end on its gap.
  Stop run(const Deadline& deadline, bool hurried = false,
           double work_limit = std::numeric_limits<double>::infinity());

  /// Trades up to `slack` of the spare cost for fewer distinct cycles. No search may follow.
  void reduce_cycles(double slack, const Deadline& deadline);

  /// While capacities are overrun, the cost includes the price of that.
  [[nodiscard]] Progress progress() const;
  [[nodiscard]] double work() const;
  [[nodiscard]] bool overflows() const;
  [[nodiscard]] bool was_hurried() const;

  /// The most copied first.
  std::vector<Cycle> cycles();
  /// On the routes chosen. A demand appears once for each.
  [[nodiscard]] std::vector<Demand> demands() const;

 private:
  struct Part {
    Part(const Block& block, const Settings& settings) : state(block, settings) {}
    SearchState state;
    std::unique_ptr<Search> search;
    bool exhausted = false;
  };

  Part* next_part();

  const Problem& problem_;
  Method method_;
  std::vector<Block> blocks_;
  Settings settings_;
  std::deque<Part> parts_;
};

/// The bound is on the spare cost or, if `joint`, on the total.
Summary summary_of(double working, double spare, double bound, bool joint, Stop stopped);

/// What `solve` does once it has a problem. The design is not yet verified.
Design design_for(const Problem& problem, const Options& options, const Deadline& deadline);

}  // namespace pcycle
