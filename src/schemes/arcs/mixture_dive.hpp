#pragma once

#include "schemes/arcs/mixture.hpp"

namespace pcycle {

/// Makes a mixture whole. Each step takes a share of its copies out, with their patterns. A few rounds then
/// fit the other copies, and new cycles, to what is left.
class MixtureDive {
 public:
  /// It is to take about so many rounds. The more it takes, the less it loses.
  MixtureDive(Mixture start, double rounds, std::uint64_t seed);

  /// One round. It takes larger steps if it would not be over by the deadline. Returns the work done.
  double step(const Deadline& deadline);
  [[nodiscard]] bool is_over() const { return rest_.units_left() == 0 || futile_steps_ > most_futile_steps; }
  /// Whether the clock has changed its course.
  [[nodiscard]] bool was_hurried() const { return hurried_; }

  /// The copies so far. No other thread may be making the scheme's columns.
  [[nodiscard]] Fractional copies(ArcScheme& scheme) const;
  [[nodiscard]] double cost(const Graph& graph) const;

 private:
  static constexpr int most_futile_steps = 10;

  [[nodiscard]] double share_for(double rounds) const;

  Mixture rest_;
  std::vector<PlannedCopies> taken_;
  double share_;
  int rounds_ = 0;
  int futile_steps_ = 0;
  double seconds_a_round_ = 0;
  bool hurried_ = false;
};

}  // namespace pcycle
