#include "colgen/integer/few_columns.hpp"

#include <cmath>
#include <map>

#include "colgen/generation.hpp"
#include "colgen/rounds.hpp"

namespace pcycle {
namespace {

constexpr double unused = 1e-6;
/// Exchanges that fail in a row before a set of cycles counts as polished.
constexpr int exchange_patience = 25;
/// The cycles that are tried for leaving when one comes in.
constexpr std::size_t rivals_tried = 4;

/// Works on the LP over a few cycles: takes out the one that is missed least, and when the cost no longer
/// fits, exchanges cycles for ones that pricing finds.
class Thinning {
 public:
  Thinning(SearchState& state, double allowance)
      : state_(state),
        pool_(state.catalogue()),
        pricer_(state, pool_),
        penalties_(shortfall_penalties(state.block(), pool_)),
        random_(state.settings().seed),
        most_cost_(state.cost() + allowance),
        most_spare_(state.solution().spare_cost() + allowance) {
    // A need that is left short would bring another cycle in.
    constexpr double deterrent = 20;
    for (int need = 0; need < state.block().need_count(); ++need) penalties_[need] *= deterrent;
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
    constexpr int most_rounds = 12;
    return generate_columns(
               most_rounds, [&] { return solve_master(master, state_); },
               [&] {
                 Duals appraisal(state_.catalogue(), master.prices());
                 return master.improve({}, appraisal) > 0;
               }) &&
           !state_.deadline().passed();
  }

  /// It has only the cycles that the fractional solution uses. Null if time has run out.
  Lp solved(const Fractional& fractional) {
    auto master = std::make_unique<Master>(state_.catalogue(), penalties_, fractional);
    return settle(*master) ? std::move(master) : nullptr;
  }

  static std::vector<CandidatePtr> cycles_used(const Master& master) {
    std::vector<CandidatePtr> cycles;
    for (int i = 0; i < master.column_count(); ++i) {
      if (master.candidate(i) && master.value(i) > unused) cycles.push_back(master.candidate(i));
    }
    return cycles;
  }

  static double copies_of(const Master& master, const CandidatePtr& cycle) {
    const int column = master.find_column(*cycle);
    return column < 0 ? 0 : master.value(column);
  }

  /// Null for a kept cycle.
  Lp without(const Master& master, const CandidatePtr& cycle) {
    if (master.bounds(master.find_column(*cycle)).lower > 0) return nullptr;
    auto trial = std::make_unique<Master>(master);
    for (int i = 0; i < master.column_count(); ++i) {
      const bool leaves = master.candidate(i) && (master.value(i) <= unused ||
                                                  master.candidate(i)->cycle.edges == cycle->cycle.edges);
      if (leaves) trial->bound(i, {0, 0});
    }
    return settle(*trial) ? std::move(trial) : nullptr;
  }

  /// A cycle is seldom missed less than it was before, so only the most promising are tried again.
  Lp without_least_missed(const Master& master) {
    std::vector<CandidatePtr> cycles = cycles_used(master);
    std::stable_sort(cycles.begin(), cycles.end(), [&](const auto& a, const auto& b) {
      return missed_[a->cycle.edges] < missed_[b->cycle.edges];
    });
    Lp best;
    for (const CandidatePtr& cycle : cycles) {
      double& missed = missed_[cycle->cycle.edges];
      if (state_.deadline().passed() || (best && master.objective() + missed >= best->objective())) break;
      Lp trial = without(master, cycle);
      missed = trial ? trial->objective() - master.objective() : lp::infinity;
      if (trial && (!best || trial->objective() < best->objective())) best = std::move(trial);
    }
    return best ? solved(best->fractional()) : nullptr;
  }

  /// Brings a profitable cycle in, for one of those that it displaces most. Null if that gains nothing.
  Lp exchanged(const Master& master, const CandidatePtr& newcomer) {
    auto wider = std::make_unique<Master>(master);
    Duals appraisal(state_.catalogue(), master.prices());
    wider->column_of(newcomer, appraisal);
    const double to_beat = master.objective() * (1 - 1e-6);
    if (!settle(*wider) || wider->objective() >= to_beat) return nullptr;
    std::vector<CandidatePtr> rivals = cycles_used(master);
    if (cycles_used(*wider).size() <= rivals.size()) return wider;
    const auto share_left = [&](const CandidatePtr& cycle) {
      return copies_of(*wider, cycle) / (copies_of(master, cycle) + 1);
    };
    std::erase_if(rivals, [&](const CandidatePtr& cycle) { return wider->find_column(*cycle) < 0; });
    std::stable_sort(rivals.begin(), rivals.end(),
                     [&](const auto& a, const auto& b) { return share_left(a) < share_left(b); });
    rivals.resize(std::min(rivals.size(), rivals_tried));
    for (const CandidatePtr& rival : rivals) {
      if (Lp trial = without(*wider, rival); trial && trial->objective() < to_beat) return trial;
    }
    return nullptr;
  }

  /// Exchanges cycles until the solution fits the allowance, and returns whether it came to that.
  bool polish(Lp& now) {
    std::vector<CandidatePtr> newcomers;
    for (int failures = 0; failures < exchange_patience && !state_.deadline().passed(); ++failures) {
      if (newcomers.empty()) {
        newcomers = pricer_.search({state_.block(), now->prices()}, now->fractional(), Pricer::Level::quick)
                        .candidates;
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

  /// Rounds up one cycle after another, while the others may still fall. Returns whether the solution fits.
  bool try_rounding(const Master& start) {
    Master master(start);
    const std::size_t cycles = cycles_used(start).size();
    for (std::size_t step = 0; master.objective() <= most_cost_; ++step) {
      std::pair<double, int> choice{0, -1};
      for (int i = 0; i < master.column_count(); ++i) {
        if (!master.candidate(i)) continue;
        const double whole = std::floor(master.value(i) + unused);
        if (step > 2 * cycles) master.bound(i, {whole, lp::infinity});  // so that it ends
        if (master.value(i) - whole > unused)
          choice = std::max(choice, {master.value(i) - whole + 0.2 * random_.unit(), i});
      }
      if (choice.second < 0) return adopt(complete(state_.catalogue(), master.fractional()), cycles);
      master.bound(choice.second, {std::ceil(master.value(choice.second)), lp::infinity});
      if (!settle(master)) break;
    }
    return false;
  }

  bool adopt(Solution solution, std::size_t cycles) {
    const bool fits =
        solution.overflow == 0 && solution.cost() <= most_cost_ && solution.spare_cost() <= most_spare_;
    const std::size_t count = solution.cycles.size();
    if (fits && count < state_.solution().cycles.size()) state_.settle_for(std::move(solution));
    return fits && count <= cycles;
  }

  SearchState& state_;
  Pool pool_;
  Pricer pricer_;
  std::vector<double> penalties_;
  Random random_;
  double most_cost_;
  double most_spare_;
  std::map<std::vector<int>, double> missed_;
};

}  // namespace

void use_few_columns(SearchState& state, double allowance) {
  if (state.solution().cycles.size() > 1 && !state.deadline().passed()) Thinning(state, allowance).run();
}

}  // namespace pcycle
