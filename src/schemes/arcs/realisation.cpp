#include <map>

#include "base/invariant.hpp"
#include "schemes/arcs/packing.hpp"

namespace pcycle {
namespace {

/// It always settles the need with the fewest ways first, so where each
/// has at most two it never goes back far.
class Realisation {
 public:
  Realisation(const Compete& compete, const Ring& ring, const std::vector<Offer>& offers,
              const Pattern& pattern)
      : compete_(compete), ring_(ring) {
    for (const int need : pattern) ++wanted_[need].units;
    for (const Offer& offer : offers) {
      bool useful = false;
      offer.for_each_need([&](int need) {
        const auto wanted = wanted_.find(need);
        if (wanted != wanted_.end()) wanted->second.offers.push_back(size_of(offers_));
        useful = useful || wanted != wanted_.end();
      });
      if (useful) offers_.push_back(offer);
    }
    blocked_.resize(offers_.size());
    ensure(extend(), "a pattern can be made of arcs");
  }

  [[nodiscard]] const std::vector<Offer>& arcs() const { return taken_; }

 private:
  struct Wanted {
    int units = 0;
    std::vector<int> offers;
  };

  void take(const Offer& offer, int times) {
    offer.for_each_need([&](int need) {
      if (const auto wanted = wanted_.find(need); wanted != wanted_.end()) wanted->second.units -= times;
    });
    for (std::size_t i = 0; i < offers_.size(); ++i) {
      if (ring_.overlap(offer.arc, offers_[i].arc) && compete_(offer.first, offers_[i].first))
        blocked_[i] += times;
    }
    times > 0 ? taken_.push_back(offer) : taken_.pop_back();
  }

  bool extend() {
    const Wanted* tightest = nullptr;
    auto least_room = std::ssize(offers_);
    for (const auto& [need, wanted] : wanted_) {
      if (wanted.units <= 0) continue;
      const auto is_open = [&](int offer) { return blocked_[offer] == 0; };
      const auto room = std::count_if(wanted.offers.begin(), wanted.offers.end(), is_open) - wanted.units;
      if (room < 0) return false;
      if (room < least_room) tightest = &wanted;
      least_room = std::min(least_room, room);
    }
    return tightest == nullptr ||
           std::any_of(tightest->offers.begin(), tightest->offers.end(), [&](int offer) {
             if (blocked_[offer] > 0) return false;
             take(offers_[offer], 1);
             if (extend()) return true;
             take(offers_[offer], -1);
             return false;
           });
  }

  const Compete& compete_;
  const Ring& ring_;
  std::map<int, Wanted> wanted_;
  std::vector<Offer> offers_;
  std::vector<int> blocked_;  ///< by how many of those taken
  std::vector<Offer> taken_;
};

}  // namespace

std::vector<Offer> arcs_for(const Pattern& pattern, const Ring& ring, const std::vector<Offer>& offers,
                            const Compete& compete) {
  return Realisation(compete, ring, offers, pattern).arcs();
}

}  // namespace pcycle
