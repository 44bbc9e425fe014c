#include "schemes/shared/shared_search.hpp"

#include <cmath>
#include <queue>

#include "colgen/state.hpp"
#include "problem/scaling.hpp"
#include "schemes/shared/backup_master.hpp"

namespace pcycle {
namespace {

/// Once the tree is done, a gap is left only if whole spare units do not let the backups be whole.
constexpr int last_dives = 30;
constexpr double backups_a_step = 0.1;

class SharedSearch {
 public:
  SharedSearch(const Sharing& sharing, const Options& options, const Deadline& deadline)
      : sharing_(sharing),
        deadline_(deadline),
        gap_(options.gap),
        random_(options.seed),
        best_(complete_backups(sharing, {}, {}, deadline)),
        cost_(cost_of(best_)) {
    std::vector<double> costs = sharing.costs();
    for (double& cost : costs) cost *= sharing.cost_scale();
    step_ = common_step(costs) / sharing.cost_scale();
  }

  SharedResult run() {
    if (!is_done()) search();
    const Stop cut_short = deadline_.interrupted() ? Stop::interrupted : Stop::time_limit;
    const Stop stopped = SearchState::gap_is_within(cost_, bound_, gap_) ? Stop::gap
                         : deadline_.passed()                            ? cut_short
                                                                         : Stop::exhausted;
    return {std::move(best_), std::min(bound_, cost_) * sharing_.cost_scale(), stopped};
  }

 private:
  struct Branch {
    double bound = 0;
    double objective = 0;  ///< its parent's
    std::vector<std::pair<int, lp::Row>> limits{};
    bool operator<(const Branch& other) const {
      return std::tie(bound, objective) > std::tie(other.bound, other.objective);
    }
  };

  [[nodiscard]] bool is_done() const {
    return deadline_.passed() || SearchState::gap_is_within(cost_, bound_, gap_);
  }

  [[nodiscard]] double cost_of(const BackupPlan& plan) const {
    double cost = 0;
    for (int link = 0; link < sharing_.link_count(); ++link)
      cost += sharing_.costs()[link] * static_cast<double>(plan.spare[link]);
    return cost;
  }

  void offer(const BackupMaster& master) {
    BackupPlan plan = complete_backups(sharing_, master.shares(), master.spare(), deadline_);
    if (cost_of(plan) >= cost_) return;
    best_ = std::move(plan);
    cost_ = cost_of(best_);
  }

  /// An LP that costs this much holds no better plan.
  [[nodiscard]] double cutoff() const { return cost_ - std::max(step_ * (1 - 1e-4), 1e-9 * cost_); }

  void search() {
    BackupMaster root(sharing_, best_);
    // If time runs short, what the LP has found so far still makes a plan.
    constexpr double root_deadline = 0.9;
    const bool solved = root.generate(deadline_.scaled(root_deadline), lp::infinity);
    bound_ = least_cost_from(root.bound(), step_);
    offer(root);
    if (!solved) {
      root.generate(deadline_, lp::infinity);
      bound_ = std::max(bound_, least_cost_from(root.bound(), step_));
      return;
    }
    BackupMaster tree(root);
    open_.push({bound_});
    for (int dives_left = last_dives; !is_done() && dives_left > 0;) {
      if (!open_.empty() && tree.work() < dive_work_) {
        branch(tree);
      } else {
        dive(root);
        dives_left -= open_.empty() ? 1 : 0;
      }
    }
  }

  /// The link whose spare units rank highest among those that are not whole, or -1.
  template <class Rank>
  static int fractional_link(const std::vector<double>& spare, const Rank& rank) {
    std::pair<double, int> choice{-1, -1};
    for (int link = 0; link < size_of(spare); ++link) {
      if (std::abs(spare[link] - std::round(spare[link])) > 1e-5)
        choice = std::max(choice, {rank(link, spare[link] - std::floor(spare[link])), link});
    }
    return choice.second;
  }

  /// Rounds spare units up while any is fractional, and else backups.
  void dive(BackupMaster master) {
    const double before = master.work();
    for (int link = 0; link < sharing_.link_count(); ++link)
      master.bound_spare(link, {master.spare_bounds(link).lower, lp::infinity});
    bool solved = master.generate(deadline_, cutoff());
    while (solved && master.objective() <= cutoff() && !is_done()) {
      const std::vector<double> spare = master.spare();
      const int link =
          fractional_link(spare, [&](int /*link*/, double part) { return part + 0.3 * random_.unit(); });
      if (link >= 0) {
        master.bound_spare(link, {std::ceil(spare[link]), lp::infinity});
      } else {
        offer(master);
        if (master.objective() > cutoff() || !master.round_up_backups(backups_a_step, random_)) break;
      }
      solved = master.generate(deadline_, cutoff());
    }
    dive_work_ += master.work() - before;
  }

  void branch(BackupMaster& master) {
    Branch branch = open_.top();
    open_.pop();
    std::vector<lp::Row> limits(sharing_.link_count(), {0, lp::infinity});
    for (const auto& [link, bounds] : branch.limits) limits[link] = bounds;
    for (int link = 0; link < sharing_.link_count(); ++link) master.bound_spare(link, limits[link]);
    const bool solved = master.generate(deadline_, cutoff());
    branch.bound = std::max(branch.bound, least_cost_from(master.bound(), step_));
    const std::vector<double> spare = master.spare();
    const int link = fractional_link(
        spare, [&](int each, double part) { return sharing_.costs()[each] * std::min(part, 1 - part); });
    if (solved && branch.bound < cost_ && link >= 0) {
      for (const lp::Row side : {lp::Row{limits[link].lower, std::floor(spare[link])},
                                 lp::Row{std::ceil(spare[link]), limits[link].upper}}) {
        Branch child{branch.bound, master.objective(), branch.limits};
        child.limits.emplace_back(link, side);
        open_.push(std::move(child));
      }
    } else {
      lowest_leaf_ = std::min(lowest_leaf_, branch.bound);
      if (solved && branch.bound < cost_) dive(master);
    }
    if (!open_.empty() && open_.top().bound >= cost_) open_ = {};
    bound_ = std::max(bound_, std::min(lowest_leaf_, open_.empty() ? cost_ : open_.top().bound));
  }

  const Sharing& sharing_;
  const Deadline& deadline_;
  double gap_;
  Random random_;
  BackupPlan best_;
  double cost_;
  double step_ = 0;
  double bound_ = 0;
  std::priority_queue<Branch> open_;
  double lowest_leaf_ = lp::infinity;
  double dive_work_ = 0;
};

}  // namespace

SharedResult share_spare(const Sharing& sharing, const Options& options, const Deadline& deadline) {
  return SharedSearch(sharing, options, deadline).run();
}

}  // namespace pcycle
