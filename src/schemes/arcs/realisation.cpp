#include <map>

#include "base/invariant.hpp"
#include "schemes/arcs/packing.hpp"

namespace pcycle {
namespace {

/// Finds arcs that make up a pattern, by backtracking. It settles the need with the fewest open arcs first,
/// so where each has at most two it never goes back far.
class Realisation {
 public:
  Realisation(const Compete& compete, const IndexedCycle& cycle, const std::vector<CandidateArc>& candidates,
              const Pattern& pattern)
      : compete_(compete), cycle_(cycle) {
    for (const int need : pattern) ++wanted_[need].units;
    for (const CandidateArc& candidate : candidates) {
      bool useful = false;
      candidate.for_each([&](int need) {
        const auto wanted = wanted_.find(need);
        if (wanted != wanted_.end()) wanted->second.candidates.push_back(size_of(candidates_));
        useful = useful || wanted != wanted_.end();
      });
      if (useful) candidates_.push_back(candidate);
    }
    blocked_.resize(candidates_.size());
    ensure(extend(), "a pattern can be made of arcs");
  }

  [[nodiscard]] const std::vector<CandidateArc>& arcs() const { return taken_; }

 private:
  struct Wanted {
    int units = 0;
    std::vector<int> candidates;
  };

  void take(const CandidateArc& candidate, int times) {
    candidate.for_each([&](int need) {
      if (const auto wanted = wanted_.find(need); wanted != wanted_.end()) wanted->second.units -= times;
    });
    for (std::size_t i = 0; i < candidates_.size(); ++i) {
      if (cycle_.overlap(candidate.arc, candidates_[i].arc) &&
          compete_(candidate.first, candidates_[i].first))
        blocked_[i] += times;
    }
    times > 0 ? taken_.push_back(candidate) : taken_.pop_back();
  }

  bool extend() {
    const Wanted* tightest = nullptr;
    auto least_room = std::ssize(candidates_);
    for (const auto& [need, wanted] : wanted_) {
      if (wanted.units <= 0) continue;
      const auto is_open = [&](int candidate) { return blocked_[candidate] == 0; };
      const auto room =
          std::count_if(wanted.candidates.begin(), wanted.candidates.end(), is_open) - wanted.units;
      if (room < 0) return false;
      if (room < least_room) tightest = &wanted;
      least_room = std::min(least_room, room);
    }
    return tightest == nullptr ||
           std::any_of(tightest->candidates.begin(), tightest->candidates.end(), [&](int candidate) {
             if (blocked_[candidate] > 0) return false;
             take(candidates_[candidate], 1);
             if (extend()) return true;
             take(candidates_[candidate], -1);
             return false;
           });
  }

  const Compete& compete_;
  const IndexedCycle& cycle_;
  std::map<int, Wanted> wanted_;
  std::vector<CandidateArc> candidates_;
  std::vector<int> blocked_;  ///< by how many of those taken
  std::vector<CandidateArc> taken_;
};

}  // namespace

std::vector<CandidateArc> arcs_for(const Pattern& pattern, const IndexedCycle& cycle,
                                   const std::vector<CandidateArc>& candidates, const Compete& compete) {
  return Realisation(compete, cycle, candidates, pattern).arcs();
}

}  // namespace pcycle
