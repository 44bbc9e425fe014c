// Pricing is a shortest path for each need, and so always exact.

#include "colgen/pricer.hpp"
#include "base/ablation.hpp"
#include "base/work.hpp"
#include "colgen/master/master.hpp"
#include "schemes/shared/scheme.hpp"

namespace pcycle {
namespace {

class BackupPricer : public Pricer {
 public:
  BackupPricer(SharedScheme& scheme, SearchState& state) : scheme_(scheme), state_(state) {}

  [[nodiscard]] Reach reach() const override { return {.exact = true, .always_exact = true}; }

  Priced search(const Duals& duals, const Fractional& starts, Level /*level*/) override {
    return state_.timesheet().time(Task::exact_pricing,
                                   [&] { return price(duals, scheme_.overloads(starts)); });
  }

  std::optional<Priced> prove(const Duals& duals, double /*markup*/, double /*work_limit*/) override {
    return search(duals, {}, Level::thorough);
  }

 private:
  /// Lagrange's bound: a need's backups together earn at most its units times the best one's profit, and no
  /// link has more spare units than there are units in all.
  Priced price(const Duals& duals, const std::vector<double>& overloads) {
    const Formulation& formulation = scheme_.formulation();
    Priced found{.columns = {}, .trusted = true};
    double surplus = 0;
    double all_units = 0;
    for (int need = 0; need < formulation.need_count; ++need) {
      all_units += static_cast<double>(formulation.required[need]);
      surplus += price_backups(need, duals.prices(), overloads, found) *
                 static_cast<double>(formulation.required[need]);
      if (state_.deadline().passed()) return {};
    }
    for (int link = 0; link < scheme_.link_count(); ++link) {
      const ColumnPtr spare = scheme_.column({link});
      const double profit = duals.profit(*spare);
      surplus += std::max(profit, 0.0) * all_units;
      if (profit > Master::least_profit) found.columns.push_back(spare);
    }
    state_.charge(work::visit * scheme_.link_count() * formulation.need_count);
    found.surplus = surplus;
    found.estimate = duals.objective() - surplus;
    if (!duals.is_branch()) state_.raise_bound(found.estimate, Evidence::prices);
    return found;
  }

  /// Returns the greatest profit of a backup, or 0.
  double price_backups(int need, const Prices& prices, const std::vector<double>& overloads, Priced& found) {
    const auto weights = [&](std::span<const int> failures) {
      state_.charge(work::visit * scheme_.link_count());
      std::vector<double> sums(scheme_.link_count());
      for (const int failure : failures) {
        for (int link = 0; link < size_of(sums); ++link)
          sums[link] += prices[scheme_.lazy_row(failure, link)];
      }
      return sums;
    };
    const auto profit_of = [&](const Key& backup) {
      double profit = prices[need];
      scheme_.for_each_load(
          backup, [&](int failure, int link) { profit -= prices[scheme_.lazy_row(failure, link)]; });
      return profit;
    };
    if (prices[need] == 0) return 0;
    const Key best = scheme_.lightest_backup(need, weights, state_.deadline());
    if (profit_of(best) > Master::least_profit) {
      const Key roomy = scheme_.lightest_backup(
          need, [&](std::span<const int> failures) { return tilted(weights(failures), failures, overloads); },
          state_.deadline());
      found.columns.push_back(scheme_.column(
          profit_of(roomy) > Master::least_profit && switched_on("roomy backups") ? roomy : best));
    }
    return std::max(profit_of(best), 0.0);
  }

  /// Most links have no price. Of the paths that then tie, a short one with room to spare is the most use.
  [[nodiscard]] static std::vector<double> tilted(std::vector<double> weights, std::span<const int> failures,
                                                  const std::vector<double>& overloads) {
    constexpr double tie_break = 1e-5;
    for (int link = 0; link < size_of(weights); ++link) {
      const auto is_full = [&](int failure) { return overloads[failure * weights.size() + link] > -1; };
      weights[link] += tie_break * (std::any_of(failures.begin(), failures.end(), is_full) ? 5 : 1);
    }
    return weights;
  }

  SharedScheme& scheme_;
  SearchState& state_;
};

}  // namespace

std::unique_ptr<Pricer> SharedScheme::pricer(SearchState& state, Pool& /*pool*/) {
  return std::make_unique<BackupPricer>(*this, state);
}

}  // namespace pcycle
