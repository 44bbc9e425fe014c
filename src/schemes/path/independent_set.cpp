#include "schemes/path/independent_set.hpp"

#include <limits>

#include "base/containers.hpp"

namespace pcycle {
namespace {

class IndependentSetSearch {
 public:
  IndependentSetSearch(const std::vector<double>& weights, const std::vector<Items>& rivals, double enough,
                       double most_steps)
      : weights_(weights),
        rivals_(rivals),
        enough_(enough),
        most_steps_(most_steps),
        residue_(weights.size()) {}

  IndependentSet run() {
    Items all;
    for (int item = 0; item < size_of(weights_); ++item) all.add(item);
    trade(all);
    best_.most = std::max(branch({}, 0, all), best_.weight);
    return best_;
  }

 private:
  /// From the heaviest on, takes each item that outweighs its chosen rivals, until none does.
  void trade(const Items& all) {
    for (bool improved = true; improved;) {
      improved = false;
      Items others = all;
      (others -= best_.items).for_each([&](int item) {
        Items ousted = rivals_[item];
        double gain = weights_[item];
        (ousted &= best_.items).for_each([&](int rival) { gain -= weights_[rival]; });
        ++best_.steps;
        if (gain <= 1e-13) return;
        (best_.items -= ousted).add(item);
        best_.weight += gain;
        improved = true;
      });
    }
  }

  /// Covers the items' weights by cliques, of which a set has one item each. Lists the items as they are
  /// covered, each with a bound on the sets among those so far.
  void cover(Items open) {
    open.for_each([&](int item) { residue_[item] = weights_[item]; });
    for (double bound = 0; open.first() >= 0;) {
      Items clique;
      double least = std::numeric_limits<double>::infinity();
      Items fitting = open;
      for (int item = fitting.first(); item >= 0; item = (fitting &= rivals_[item]).first()) {
        clique.add(item);
        least = std::min(least, residue_[item]);
        ++best_.steps;
      }
      bound += least;
      clique.for_each([&](int item) {
        if ((residue_[item] -= least) > 0) return;
        open.remove(item);
        order_.emplace_back(item, bound);
      });
    }
  }

  /// Returns the most that a set which it has not looked at can weigh.
  double branch(const Items& chosen, double weight, Items open) {
    if (weight > best_.weight) {
      best_.items = chosen;
      best_.weight = weight;
    }
    const std::size_t start = order_.size();
    cover(open);
    double unseen = 0;
    for (; order_.size() > start; order_.pop_back()) {
      const auto [item, bound] = order_.back();
      if (weight + bound <= std::max(best_.weight + 1e-12, enough_) || best_.steps > most_steps_) {
        unseen = std::max(unseen, weight + bound);
        break;
      }
      Items with = chosen;
      with.add(item);
      open.remove(item);
      Items rest = open;
      unseen = std::max(
          unseen, std::min(weight + bound, branch(with, weight + weights_[item], rest -= rivals_[item])));
    }
    order_.resize(start);
    return unseen;
  }

  const std::vector<double>& weights_;
  const std::vector<Items>& rivals_;
  double enough_;
  double most_steps_;
  IndependentSet best_;
  std::vector<double> residue_;
  std::vector<std::pair<int, double>> order_;  ///< of all the open branches
};

}  // namespace

IndependentSet heaviest_independent_set(const std::vector<double>& weights, const std::vector<Items>& rivals,
                                        double enough, double most_steps) {
  return IndependentSetSearch(weights, rivals, enough, most_steps).run();
}

}  // namespace pcycle
