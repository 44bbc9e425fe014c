// How a scheme trades cost for fewer distinct columns, unless it has a way of its own.

#include <cmath>
#include <map>

#include "colgen/generation.hpp"
#include "colgen/tuning.hpp"

namespace pcycle {
namespace {

constexpr double unused = 1e-6;

/// Works on the LP over a few columns: takes out the one that is missed least, and when the cost no longer
/// fits, exchanges columns for ones that pricing finds.
class Thinning {
 public:
  Thinning(SearchState& state, double allowance)
      : state_(state),
        pool_(state.scheme()),
        pricer_(state.scheme().pricer(state, pool_)),
        penalties_(state.scheme().shortfall_penalties(pool_)),
        random_(state.settings().seed),
        most_cost_(state.cost() + allowance),
        most_spare_(state.solution().spare_cost() + allowance) {
    for (int need = 0; need < state.formulation().need_count; ++need)
      penalties_[need] *= tuning::shortfall_deterrent;
  }

  void run() {
    for (auto now = solved(as_fractional(state_.solution())); now;) {
      now = without_least_missed(*now);
      if (now && !try_rounding(*now) && !polish(now)) return;
    }
  }

 private:
  using Lp = std::unique_ptr<Master>;

  bool settle(Master& master) {
    return generate_columns(
               tuning::rounds_a_trial, [&] { return solve_master(master, state_); },
               [&] {
                 const Duals duals(state_.scheme(), master.prices());
                 return master.improve({}, duals) > 0;
               }) &&
           !state_.deadline().passed();
  }

  /// A master with only the columns that the fractional solution uses. Null if time has run out.
  Lp solved(const Fractional& fractional) {
    auto master = std::make_unique<Master>(state_.scheme(), penalties_, fractional);
    return settle(*master) ? std::move(master) : nullptr;
  }

  static std::vector<ColumnPtr> columns_used(const Master& master) {
    std::vector<ColumnPtr> columns;
    for (int i = 0; i < master.variable_count(); ++i) {
      if (master.column(i) && master.value(i) > unused) columns.push_back(master.column(i));
    }
    return columns;
  }

  static double copies_of(const Master& master, const ColumnPtr& column) {
    const int variable = master.find_variable(*column);
    return variable < 0 ? 0 : master.value(variable);
  }

  /// Null for a kept column.
  Lp without(const Master& master, const ColumnPtr& column) {
    if (master.bounds(master.find_variable(*column)).lower > 0) return nullptr;
    auto trial = std::make_unique<Master>(master);
    for (int i = 0; i < master.variable_count(); ++i) {
      const bool leaves =
          master.column(i) && (master.value(i) <= unused || master.column(i)->key == column->key);
      if (leaves) trial->bound(i, {0, 0});
    }
    return settle(*trial) ? std::move(trial) : nullptr;
  }

  /// A column is seldom missed less than it was before, so only the most promising are tried again.
  Lp without_least_missed(const Master& master) {
    std::vector<ColumnPtr> columns = columns_used(master);
    std::stable_sort(columns.begin(), columns.end(),
                     [&](const auto& a, const auto& b) { return missed_[a->key] < missed_[b->key]; });
    Lp best;
    for (const ColumnPtr& column : columns) {
      double& missed = missed_[column->key];
      if (state_.deadline().passed() || (best && master.objective() + missed >= best->objective())) break;
      Lp trial = without(master, column);
      missed = trial ? trial->objective() - master.objective() : lp::infinity;
      if (trial && (!best || trial->objective() < best->objective())) best = std::move(trial);
    }
    return best ? solved(best->fractional()) : nullptr;
  }

  /// Brings a profitable column in, for one of those that it displaces most. Null if that gains nothing.
  Lp exchanged(const Master& master, const ColumnPtr& newcomer) {
    auto wider = std::make_unique<Master>(master);
    const Duals duals(state_.scheme(), master.prices());
    wider->variable_of(newcomer, duals);
    const double to_beat = master.objective() * (1 - 1e-6);
    if (!settle(*wider) || wider->objective() >= to_beat) return nullptr;
    std::vector<ColumnPtr> rivals = columns_used(master);
    if (columns_used(*wider).size() <= rivals.size()) return wider;
    const auto share_left = [&](const ColumnPtr& column) {
      return copies_of(*wider, column) / (copies_of(master, column) + 1);
    };
    std::erase_if(rivals, [&](const ColumnPtr& column) { return wider->find_variable(*column) < 0; });
    std::stable_sort(rivals.begin(), rivals.end(),
                     [&](const auto& a, const auto& b) { return share_left(a) < share_left(b); });
    rivals.resize(std::min(rivals.size(), tuning::rivals_tried));
    for (const ColumnPtr& rival : rivals) {
      if (Lp trial = without(*wider, rival); trial && trial->objective() < to_beat) return trial;
    }
    return nullptr;
  }

  /// Exchanges columns until the solution fits the allowance, and returns whether it came to that.
  bool polish(Lp& now) {
    std::vector<ColumnPtr> newcomers;
    for (int failures = 0; failures < tuning::exchange_patience && !state_.deadline().passed(); ++failures) {
      if (newcomers.empty()) {
        newcomers = pricer_->search({state_.scheme(), now->prices()}, now->fractional(), Pricer::Level::quick)
                        .columns;
        if (newcomers.empty()) return false;
      }
      const Lp better = exchanged(*now, newcomers.back());
      newcomers.pop_back();
      if (!better) continue;
      now = solved(better->fractional());
      if (!now) return false;
      if (try_rounding(*now)) return true;
      newcomers.clear();
      failures = 0;
    }
    return false;
  }

  /// Rounds up one column after another, while the others may still fall. Returns whether the solution fits.
  bool try_rounding(const Master& start) {
    Master master(start);
    const std::size_t columns = columns_used(start).size();
    for (std::size_t step = 0; master.objective() <= most_cost_; ++step) {
      std::pair<double, int> choice{0, -1};
      for (int i = 0; i < master.variable_count(); ++i) {
        if (!master.column(i)) continue;
        const double floor = std::floor(master.value(i) + unused);
        if (step > 2 * columns) master.bound(i, {floor, lp::infinity});  // so that it ends
        if (master.value(i) - floor > unused)
          choice = std::max(choice, {master.value(i) - floor + tuning::branching_noise * random_.unit(), i});
      }
      if (choice.second < 0)
        return adopt(state_.scheme().complete(master.fractional(), state_.deadline()), columns);
      master.bound(choice.second, {std::ceil(master.value(choice.second)), lp::infinity});
      if (!settle(master)) break;
    }
    return false;
  }

  bool adopt(Solution solution, std::size_t columns) {
    const bool fits =
        solution.overflow == 0 && solution.cost() <= most_cost_ && solution.spare_cost() <= most_spare_;
    const std::size_t count = solution.columns.size();
    if (fits && count < state_.solution().columns.size()) state_.settle_for(std::move(solution));
    return fits && count <= columns;
  }

  SearchState& state_;
  Pool pool_;
  std::unique_ptr<Pricer> pricer_;
  std::vector<double> penalties_;
  Random random_;
  double most_cost_;
  double most_spare_;
  std::map<std::vector<int>, double> missed_;
};

}  // namespace

void Scheme::thin_out(SearchState& state, double allowance) {
  if (state.solution().columns.size() > 1 && !state.deadline().passed()) Thinning(state, allowance).run();
}

}  // namespace pcycle
