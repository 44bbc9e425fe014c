#include <fmt/format.h>

#include <cmath>

#include "design/job.hpp"
#include "design/scheme_solver.hpp"
#include "network/loads.hpp"
#include "schemes/pcycle/planner.hpp"

namespace pcycle {
namespace {

/// With at most this many failures for each link, all are held from the start.
constexpr std::size_t few_failures_a_link = 1;
/// The first rounds only show which failures matter, so they need no close proof.
constexpr double first_gap = 0.2;
/// Of the whole design's gap, what a later round's may be.
constexpr double round_share_of_gap = 0.25;
/// The work after which a round's design is first looked at. It doubles whenever it has been used up.
constexpr double first_slice = 2;
/// Along with failures that the design falls short of, those are added that it would with this much more
/// traffic.
constexpr double nearly_short = 1.03;
constexpr int most_trades = 8;

class Rounds {
 public:
  explicit Rounds(Job& job)
      : job_(job),
        problem_(job.problem),
        planner_(problem_, job.workers),
        relaxed_(problem_),
        held_(problem_.listed.size(),
              problem_.listed.size() <= few_failures_a_link * problem_.network.links().size()) {}

  Outcome run() {
    Outcome outcome{.demands = problem_.network.demands(), .stopped = search()};
    if (problem_.constraints.few_cycles && best_.overflow == 0) {
      outcome.before_few_cycles = {best_.cost, best_.cycles.size()};
      trade(best_.cost * (1 + *problem_.constraints.few_cycles));
      if (job_.deadline.passed()) outcome.stopped = why_late();
    }
    constexpr double ticks = 1e4;
    for (const double share : shares_) outcome.cost_shares.push_back(std::round(share * ticks) / ticks);
    outcome.structures = std::move(best_.cycles);
    sort_by_copies(outcome.structures);
    outcome.bound = bound_;
    outcome.proof = std::move(proof_);
    return outcome;
  }

 private:
  /// A design that survives all failures.
  struct Whole {
    std::vector<Structure> cycles{};
    Units overflow = std::numeric_limits<Units>::max();
    double cost = 0;
    /// Whether the relaxation's design lacked copies.
    bool mended = false;
  };

  [[nodiscard]] bool holds_all() const { return std::find(held_.begin(), held_.end(), false) == held_.end(); }
  [[nodiscard]] Stop why_late() const {
    return job_.deadline.interrupted() ? Stop::interrupted : Stop::time_limit;
  }

  /// Starts the solver afresh on the failures held, from the best design.
  SchemeSolver& restart(double gap) {
    if (solver_) earlier_work_ += solver_->work();
    solver_.reset();
    for (std::size_t i = 0; i < held_.size(); ++i) {
      const std::size_t failure = index(problem_.failures.of_listed(i));
      relaxed_.needs[failure] = held_[i] ? problem_.needs[failure] : std::vector<Need>();
    }
    Options options = job_.options;
    options.gap = gap;
    if (options.on_log) {
      options.on_log(fmt::format("with {} of the {} failures of several links",
                                 std::count(held_.begin(), held_.end(), true), held_.size()));
    }
    solver_ =
        std::make_unique<SchemeSolver>(relaxed_, options, job_.workers, job_.deadline, [this] { report(); });
    solver_->start_from(best_.cycles);
    return *solver_;
  }

  void report() {
    Progress now = solver_->progress();
    bound_ = std::max(bound_, now.lower_bound);
    if (!holds_all()) {
      if (best_.overflow > 0) return;
      now.cost = best_.cost;
    }
    now.lower_bound = std::min(bound_, now.cost);
    job_.report(now, earlier_work_ + solver_->work());
  }

  [[nodiscard]] Whole completed(std::vector<Structure> cycles) const {
    const bool mended = planner_.complete(cycles, held_);
    const Network& network = problem_.network;
    const auto spare = spare_units(network, cycles);
    return {std::move(cycles), overflow_of(network, spare), cost_of_units(network, spare), mended};
  }

  /// For each link, holds the failure of it that the relaxation's design falls furthest short of.
  void hold_more() {
    const std::vector<double> shortfalls = planner_.shortfalls(solver_->structures(), held_, nearly_short);
    std::vector<std::size_t> worst_first;
    for (std::size_t i = 0; i < shortfalls.size(); ++i) {
      if (shortfalls[i] > 0) worst_first.push_back(i);
    }
    std::stable_sort(worst_first.begin(), worst_first.end(),
                     [&](auto a, auto b) { return shortfalls[a] > shortfalls[b]; });
    std::vector<int> taken(problem_.network.links().size());
    for (const std::size_t failure : worst_first) {
      const auto& links = problem_.listed[failure].links;
      const auto free = std::min_element(
          links.begin(), links.end(), [&](LinkId a, LinkId b) { return taken[index(a)] < taken[index(b)]; });
      if (taken[index(*free)]++ == 0) held_[failure] = true;
    }
  }

  /// Takes the relaxation's design if, once completed, it is the best. Returns whether it lacked copies.
  bool review() {
    Whole found = completed(solver_->structures());
    const bool mended = found.mended;
    if (job_.options.on_log && mended)
      job_.options.on_log(fmt::format("with copies for the other failures it costs {}", found.cost));
    if (std::pair(found.overflow, found.cost) <= std::pair(best_.overflow, best_.cost))
      best_ = std::move(found);
    const auto certified = [](const Proof& proof) {
      return proof.certificate ? proof.certificate->bound : 0;
    };
    if (Proof proof = solver_->proof(); certified(proof) >= certified(proof_))
      proof_.certificate = std::move(proof.certificate);
    if (solver_->progress().lower_bound >= bound_) proof_.tight_links = solver_->proof().tight_links;
    auto shares = solver_->cost_shares();
    if (std::any_of(shares.begin(), shares.end(), [](double share) { return share > 0; }))
      shares_ = std::move(shares);
    report();
    return mended;
  }

  Stop search() {
    const Deadline deadline = job_.search_deadline();
    const double wanted = job_.options.gap;
    double gap = holds_all() ? wanted : std::max(wanted, first_gap);
    double slice = first_slice;
    bool hurried = false;
    for (restart(gap);;) {
      // A round paces itself by the time that is left to it.
      const Deadline left = deadline.restarted(deadline.remaining());
      const double limit = holds_all() ? std::numeric_limits<double>::infinity() : solver_->work() + slice;
      const Stop stopped = solver_->run(left, hurried && gap == wanted, [&](double work) {
        return work > limit || job_.is_enough(earlier_work_ + work);
      });
      const bool paused = solver_->work() > limit && stopped != Stop::gap;
      hurried = hurried || stopped == Stop::time_limit;
      const bool mended = review();
      if (deadline.passed() && best_.cost > 0) return why_late();
      if (!hurried && best_.overflow == 0 && SearchState::gap_is_within(best_.cost, bound_, wanted))
        return Stop::gap;
      if (job_.is_enough(earlier_work_ + solver_->work()))
        return hurried ? Stop::time_limit : Stop::exhausted;
      if (paused) slice *= 2;
      if (!mended && paused) continue;
      if (!mended && gap == wanted) return stopped;
      if (mended) hold_more();
      gap = std::max(wanted, std::min(gap, round_share_of_gap * (mended ? 1 - bound_ / best_.cost : gap)));
      if (gap < 1e-4 || holds_all()) gap = wanted;
      restart(gap);
    }
  }

  /// Trades cost for fewer distinct cycles. The new design may not survive a failure that the master has
  /// left out. That failure then joins the master, and the trade is tried again.
  void trade(double most_cost) {
    for (int attempt = 0; attempt < most_trades && !job_.deadline.passed(); ++attempt) {
      const double cost = restart(job_.options.gap).progress().cost;
      if (cost <= 0 || cost > most_cost || solver_->overflows()) return;
      solver_->use_few_columns(most_cost / cost - 1, job_.deadline);
      Whole found = completed(solver_->structures());
      const bool mended = found.mended;
      if (found.overflow == 0 && found.cost <= most_cost && found.cycles.size() < best_.cycles.size())
        best_ = std::move(found);
      if (!mended) return;
      hold_more();
    }
  }

  Job& job_;
  const Problem& problem_;
  Planner planner_;
  Problem relaxed_;
  std::vector<bool> held_;  ///< for each failure, whether the relaxation has it
  std::unique_ptr<SchemeSolver> solver_;
  Whole best_;
  double bound_ = 0;
  Proof proof_;
  std::vector<double> shares_;
  double earlier_work_ = 0;
};

}  // namespace

Outcome search_in_rounds(Job& job) { return Rounds(job).run(); }

}  // namespace pcycle
