#include "schemes/path/planner.hpp"

#include "base/ablation.hpp"
#include "base/wide_vectors.hpp"
#include "base/work.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

constexpr int bits_a_word = 32;
/// Worths become whole numbers up to about this, so that gains stay exact however often they change.
constexpr float heaviest = 1 << 18;
/// Keeps an arc from entering. It is more than all worths together.
constexpr int barrier = 1 << 29;

PCYCLE_WIDE_VECTORS void mark_shared(const std::uint32_t* words, std::uint32_t word, std::uint32_t* shared,
                                     int count) {
#pragma omp simd
  for (int i = 0; i < count; ++i) shared[i] |= words[i] & word;
}

/// Adds `change` to the gain of each marked arc that overlaps `arc`, and clears the marks.
PCYCLE_WIDE_VECTORS void change_gains(const int* starts, const int* hops, std::uint32_t* shared, Stretch arc,
                                      int size, int change, int* gains, int count) {
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    const int ahead = starts[i] - arc.start + (starts[i] < arc.start ? size : 0);
    const int overlaps = static_cast<int>(ahead < arc.hops) | static_cast<int>(ahead + hops[i] > size);
    gains[i] += (overlaps & static_cast<int>(shared[i] != 0)) * change;
    shared[i] = 0;
  }
}

PCYCLE_WIDE_VECTORS int greatest(const int* values, int count) {
  int most = std::numeric_limits<int>::min();
#pragma omp simd reduction(max : most)
  for (int i = 0; i < count; ++i) most = values[i] > most ? values[i] : most;
  return most;
}

}  // namespace

/// The arcs that one cycle could give, and those chosen. An arc's *gain* is its weight less its chosen
/// rivals'.
class PathPlanner::Choice {
 public:
  void list(const PathPlanner& planner, const IndexedCycle& cycle) {
    planner_ = &planner;
    cycle_ = &cycle;
    for (auto* values : {&needs_, &starts_, &hops_, &weights_, &chosen_}) values->clear();
    for (const int need : planner.wanted_) {
      const float share = planner.worths_[need] / planner.greatest_worth_;
      if (share <= 0) continue;
      planner.paths_[need].for_each_arc(cycle, [&](Stretch arc) {
        needs_.push_back(need);
        starts_.push_back(arc.start);
        hops_.push_back(arc.hops);
        weights_.push_back(1 + static_cast<int>(heaviest * std::min(share, 2.0F)));
      });
    }
    count_ = size_of(needs_);
    failures_.resize(needs_.size() * planner.words_);
    for (int arc = 0; arc < count_; ++arc) {
      for (int word = 0; word < planner.words_; ++word)
        failures_[word * count_ + arc] = planner.failures_[needs_[arc] * planner.words_ + word];
    }
    shared_.assign(count_, 0);
    gains_ = weights_;
    weight_ = 0;
    passes_ = 0;
  }

  /// Chooses an arc for each of the needs, where one is free.
  void start_from(const Pattern& pattern) {
    for (const int need : pattern) {
      for (auto arc = std::lower_bound(needs_.begin(), needs_.end(), need) - needs_.begin();
           arc < count_ && needs_[arc] == need; ++arc) {
        if (gains_[arc] != weights_[arc]) continue;
        enter(static_cast<int>(arc));
        break;
      }
    }
  }

  void descend() {
    for (int gain = 0; count_ > 0 && (gain = greatest(gains_.data(), count_)) > 0;)
      enter(static_cast<int>(std::find(gains_.begin(), gains_.end(), gain) - gains_.begin()));
  }

  /// Forces in the most promising of a few arcs.
  void kick(Random& random) {
    int forced = -1;
    for (int draw = 0; count_ > 0 && draw < tuning::draws_a_kick; ++draw) {
      const int arc = random.below(count_);
      const auto promise = [&](int of) { return gains_[of] + weights_[of]; };
      if (gains_[arc] > -barrier / 2 && (forced < 0 || promise(arc) > promise(forced))) forced = arc;
    }
    if (forced < 0) return;
    earlier_gains_ = gains_;
    earlier_chosen_ = chosen_;
    const int earlier_weight = weight_;
    enter(forced);
    // While its rivals count it as immensely heavy, none of them puts it out again.
    change_rivals(forced, -barrier);
    descend();
    change_rivals(forced, barrier);
    descend();
    if (weight_ >= earlier_weight) return;
    gains_.swap(earlier_gains_);
    chosen_.swap(earlier_chosen_);
    weight_ = earlier_weight;
  }

  [[nodiscard]] Pattern pattern() const {
    Pattern pattern;
    for (const int arc : chosen_) pattern.push_back(needs_[arc]);
    std::sort(pattern.begin(), pattern.end());
    return pattern;
  }

  [[nodiscard]] double work() const {
    return 3 * work::sparse_entry * size_of(planner_->wanted_) + work::dense_entry * passes_ * count_;
  }

 private:
  [[nodiscard]] Stretch stretch(int arc) const { return {starts_[arc], hops_[arc]}; }

  [[nodiscard]] bool are_rivals(int a, int b) const {
    std::uint32_t shared = 0;
    for (int word = 0; word < planner_->words_; ++word)
      shared |= failures_[word * count_ + a] & failures_[word * count_ + b];
    return shared != 0 && cycle_->overlap(stretch(a), stretch(b));
  }

  /// An arc is among its own rivals.
  void change_rivals(int arc, int change) {
    for (int word = 0; word < planner_->words_; ++word) {
      const std::uint32_t* const words = &failures_[static_cast<std::size_t>(word) * count_];
      if (words[arc] != 0) mark_shared(words, words[arc], shared_.data(), count_);
    }
    change_gains(starts_.data(), hops_.data(), shared_.data(), stretch(arc), cycle_->size(), change,
                 gains_.data(), count_);
    ++passes_;
  }

  void enter(int arc) {
    std::erase_if(chosen_, [&](int other) {
      if (!are_rivals(arc, other)) return false;
      change_rivals(other, weights_[other]);
      gains_[other] += barrier;
      weight_ -= weights_[other];
      return true;
    });
    chosen_.push_back(arc);
    change_rivals(arc, -weights_[arc]);
    gains_[arc] -= barrier;
    weight_ += weights_[arc];
  }

  const PathPlanner* planner_ = nullptr;
  const IndexedCycle* cycle_ = nullptr;
  int count_ = 0;
  std::vector<int> needs_;  ///< sorted
  std::vector<int> starts_;
  std::vector<int> hops_;
  std::vector<int> weights_;
  std::vector<std::uint32_t> failures_;  ///< by word, and then by arc
  std::vector<std::uint32_t> shared_;
  std::vector<int> gains_;
  std::vector<int> chosen_;
  std::vector<int> earlier_gains_;
  std::vector<int> earlier_chosen_;
  int weight_ = 0;
  int passes_ = 0;
};

PathPlanner::PathPlanner(const std::vector<PathScheme::WorkingPath>& paths, int failure_count,
                         std::span<const float> worths)
    : paths_(paths),
      worths_(worths),
      words_(failure_count / bits_a_word + 1),
      failures_(paths.size() * words_) {
  for (std::size_t need = 0; need < paths.size(); ++need) {
    for (const int failure : paths[need].failures)
      failures_[need * words_ + failure / bits_a_word] |= 1U << static_cast<unsigned>(failure % bits_a_word);
  }
}

void PathPlanner::refresh(int /*scenario*/, Effort& effort) {
  wanted_.clear();
  greatest_worth_ = 0;
  for (int need = 0; need < size_of(paths_); ++need) {
    if (worths_[need] > 0) wanted_.push_back(need);
    greatest_worth_ = std::max(greatest_worth_, worths_[need]);
  }
  effort.work += work::sparse_entry * size_of(paths_);
}

Pattern PathPlanner::search(const PlacedCycle& cycle, const Pattern& start, int kicks, Effort& effort) const {
  thread_local Choice choice;
  choice.list(*this, cycle.indexed);
  choice.start_from(start);
  choice.descend();
  for (int kick = 0; kick < kicks; ++kick) choice.kick(effort.random);
  effort.work += choice.work();
  return choice.pattern();
}

Pattern PathPlanner::pattern(const PlacedCycle& cycle, int /*scenario*/, const Pattern& start,
                             Effort& effort) const {
  return search(cycle, start, switched_on("kicks") ? tuning::kicks_a_pattern : 0, effort);
}

double PathPlanner::value(const PlacedCycle& cycle, Pattern& start, Effort& effort) const {
  start = search(cycle, start, 0, effort);
  double sum = 0;
  for (const int need : start) sum += worths_[need];
  return sum;
}

}  // namespace pcycle
