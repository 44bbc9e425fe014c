#include "colgen/integer/few_columns.hpp"

#include <cmath>
#include <map>

#include "colgen/generation.hpp"
#include "colgen/rounds.hpp"

namespace pcycle {
namespace {

constexpr double unused = 1e-6;
/// Exchanges that fail in a row before a set of rings counts as polished.
constexpr int exchange_patience = 25;
/// The rings that are tried for leaving when one comes in.
constexpr std::size_t rivals_tried = 4;

/// Works on the LP over a few rings: takes out the one that is missed least, and when the cost no longer
/// fits, exchanges rings for ones that pricing finds.
class Thinning {
 public:
  Thinning(Standing& standing, double allowance)
      : standing_(standing),
        pool_(standing.catalogue()),
        pricer_(standing, pool_),
        penalties_(shortfall_penalties(standing.block(), pool_)),
        random_(standing.setting().seed),
        most_cost_(standing.cost() + allowance),
        most_spare_(standing.plan().spare_cost() + allowance) {
    // A need that is left short would bring another ring in.
    constexpr double deterrent = 20;
    for (int need = 0; need < standing.block().need_count(); ++need) penalties_[need] *= deterrent;
  }

  void run() {
    for (auto now = solved(as_mix(standing_.plan())); now;) {
      now = without_least_missed(*now);
      if (now && !try_rounding(*now) && !polish(now)) return;
    }
  }

 private:
  using Lp = std::unique_ptr<Master>;

  bool settle(Master& master) {
    constexpr int most_rounds = 12;
    return generate_columns(
               most_rounds, [&] { return solve_master(master, standing_); },
               [&] {
                 Appraisal appraisal(standing_.catalogue(), master.prices());
                 return master.improve({}, appraisal) > 0;
               }) &&
           !standing_.deadline().passed();
  }

  /// It has only the rings that the mix uses. Null if time has run out.
  Lp solved(const Mix& mix) {
    auto master = std::make_unique<Master>(standing_.catalogue(), penalties_, mix);
    return settle(*master) ? std::move(master) : nullptr;
  }

  static std::vector<CandidatePtr> rings_used(const Master& master) {
    std::vector<CandidatePtr> rings;
    for (int i = 0; i < master.column_count(); ++i) {
      if (master.candidate(i) && master.value(i) > unused) rings.push_back(master.candidate(i));
    }
    return rings;
  }

  static double copies_of(const Master& master, const CandidatePtr& ring) {
    const int column = master.find_column(*ring);
    return column < 0 ? 0 : master.value(column);
  }

  /// Null for a kept ring.
  Lp without(const Master& master, const CandidatePtr& ring) {
    if (master.bounds(master.find_column(*ring)).lower > 0) return nullptr;
    auto trial = std::make_unique<Master>(master);
    for (int i = 0; i < master.column_count(); ++i) {
      const bool leaves = master.candidate(i) &&
                          (master.value(i) <= unused || master.candidate(i)->ring.edges == ring->ring.edges);
      if (leaves) trial->bound(i, {0, 0});
    }
    return settle(*trial) ? std::move(trial) : nullptr;
  }

  /// A ring is seldom missed less than it was before, so only the most promising are tried again.
  Lp without_least_missed(const Master& master) {
    std::vector<CandidatePtr> rings = rings_used(master);
    std::stable_sort(rings.begin(), rings.end(), [&](const auto& a, const auto& b) {
      return missed_[a->ring.edges] < missed_[b->ring.edges];
    });
    Lp best;
    for (const CandidatePtr& ring : rings) {
      double& missed = missed_[ring->ring.edges];
      if (standing_.deadline().passed() || (best && master.objective() + missed >= best->objective())) break;
      Lp trial = without(master, ring);
      missed = trial ? trial->objective() - master.objective() : lp::infinity;
      if (trial && (!best || trial->objective() < best->objective())) best = std::move(trial);
    }
    return best ? solved(best->mix()) : nullptr;
  }

  /// Brings a profitable ring in, for one of those that it displaces most. Null if that gains nothing.
  Lp exchanged(const Master& master, const CandidatePtr& newcomer) {
    auto wider = std::make_unique<Master>(master);
    Appraisal appraisal(standing_.catalogue(), master.prices());
    wider->column_of(newcomer, appraisal);
    const double to_beat = master.objective() * (1 - 1e-6);
    if (!settle(*wider) || wider->objective() >= to_beat) return nullptr;
    std::vector<CandidatePtr> rivals = rings_used(master);
    if (rings_used(*wider).size() <= rivals.size()) return wider;
    const auto share_left = [&](const CandidatePtr& ring) {
      return copies_of(*wider, ring) / (copies_of(master, ring) + 1);
    };
    std::erase_if(rivals, [&](const CandidatePtr& ring) { return wider->find_column(*ring) < 0; });
    std::stable_sort(rivals.begin(), rivals.end(),
                     [&](const auto& a, const auto& b) { return share_left(a) < share_left(b); });
    rivals.resize(std::min(rivals.size(), rivals_tried));
    for (const CandidatePtr& rival : rivals) {
      if (Lp trial = without(*wider, rival); trial && trial->objective() < to_beat) return trial;
    }
    return nullptr;
  }

  /// Exchanges rings until the plan fits the allowance, and returns whether it came to that.
  bool polish(Lp& now) {
    std::vector<CandidatePtr> newcomers;
    for (int failures = 0; failures < exchange_patience && !standing_.deadline().passed(); ++failures) {
      if (newcomers.empty()) {
        newcomers =
            pricer_.search({standing_.block(), now->prices()}, now->mix(), Pricer::Level::quick).candidates;
        if (newcomers.empty()) return false;
      }
      const Lp better = exchanged(*now, newcomers.back());
      newcomers.pop_back();
      if (!better) continue;
      now = solved(better->mix());
      if (!now) return false;
      if (try_rounding(*now)) return true;
      newcomers.clear();
      failures = 0;
    }
    return false;
  }

  /// Rounds up one ring after another, while the others may still fall. Returns whether the plan fits.
  bool try_rounding(const Master& start) {
    Master master(start);
    const std::size_t rings = rings_used(start).size();
    for (std::size_t step = 0; master.objective() <= most_cost_; ++step) {
      std::pair<double, int> choice{0, -1};
      for (int i = 0; i < master.column_count(); ++i) {
        if (!master.candidate(i)) continue;
        const double whole = std::floor(master.value(i) + unused);
        if (step > 2 * rings) master.bound(i, {whole, lp::infinity});  // so that it ends
        if (master.value(i) - whole > unused)
          choice = std::max(choice, {master.value(i) - whole + 0.2 * random_.unit(), i});
      }
      if (choice.second < 0) return adopt(complete(standing_.catalogue(), master.mix()), rings);
      master.bound(choice.second, {std::ceil(master.value(choice.second)), lp::infinity});
      if (!settle(master)) break;
    }
    return false;
  }

  bool adopt(Plan plan, std::size_t rings) {
    const bool fits = plan.overflow == 0 && plan.cost() <= most_cost_ && plan.spare_cost() <= most_spare_;
    const std::size_t count = plan.rings.size();
    if (fits && count < standing_.plan().rings.size()) standing_.settle_for(std::move(plan));
    return fits && count <= rings;
  }

  Standing& standing_;
  Pool pool_;
  Pricer pricer_;
  std::vector<double> penalties_;
  Random random_;
  double most_cost_;
  double most_spare_;
  std::map<std::vector<int>, double> missed_;
};

}  // namespace

void use_few_rings(Standing& standing, double allowance) {
  if (standing.plan().rings.size() > 1 && !standing.deadline().passed()) Thinning(standing, allowance).run();
}

}  // namespace pcycle
