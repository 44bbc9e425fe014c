#pragma once

#include <memory>

#include "schemes/arcs/climbing.hpp"

namespace pcycle {

/// Whole copies of a cycle that do the same.
struct PlannedCopies {
  std::shared_ptr<const PlacedCycle> cycle;
  /// For each scenario.
  std::vector<Pattern> patterns;
  Units count = 1;
};

/// An approximate master for an arc scheme, by the method of multipliers as in `SoftMaster`. A search meets a
/// hundred thousand cycles, each with patterns of its own in every scenario. So it holds them itself, and
/// forgets them when they are idle, where a scheme's columns and choices stay for good.
class Mixture {
 public:
  /// The commonest cycles of a solution join in the first round.
  Mixture(const ArcScheme& scheme, const Solution& start);
  /// If the scheme has several bands, a member is a cycle in one of them, and serves only the needs that fit.
  Mixture(const ArcScheme& scheme, std::span<const KeptCycle> start);

  /// It joins in the next round.
  void offer(Newcomer newcomer) { newcomers_.push_back(std::move(newcomer)); }
  /// Improves the fractional solution, moves the prices, and looks for profitable cycles. Returns the work
  /// done.
  double round(const Deadline& deadline);
  /// So that two copies of a master go different ways.
  void reseed(std::uint64_t seed) { effort_.random = Random(seed); }

  /// Drops the cycles with the fewest copies, but for those that are kept or alone serve a need. From then on
  /// no cycle joins or leaves by itself.
  void keep_only(int cycles);

  /// Takes about `share` of the copies out as whole ones, and leaves the master with what they do not
  /// restore.
  void take_whole_copies(double share, std::vector<PlannedCopies>& taken);
  /// Settles on whole bands for the member that has the most copies open, of the widest members that have
  /// any to speak of. What the copies do stays open. False if there is no such member.
  bool settle_band();
  [[nodiscard]] int open_members() const;
  /// With the kept copies. A cycle appears once for each width.
  [[nodiscard]] std::vector<KeptCycle> settled() const;

  [[nodiscard]] Units units_left() const { return units_left_; }
  [[nodiscard]] double copies() const;

  /// For each row. They are the multipliers, which move smoothly.
  [[nodiscard]] Prices prices() const { return prices_at(base_); }
  /// The cost of the fractional solution, with shortfalls and surpluses at their prices: near the LP optimum.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] int size() const { return size_of(members_); }

 private:
  static constexpr double next_to_nothing = 1e-6;

  struct Share {
    Pattern pattern;
    float share = 0;
  };
  struct Member {
    std::shared_ptr<const PlacedCycle> cycle;
    double cost = 0;
    double copies = 0;
    /// The copies that are kept or settled, and still to be taken.
    double least = 0;
    int idle_rounds = 0;
    int band = 0;  ///< a place among the scheme's widths
    /// For each scenario, the share of the copies that gives each pattern.
    std::vector<std::vector<Share>> blends{};
    /// For each row, what a copy gives on average.
    std::vector<float> gives{};
  };

  void add(const Newcomer& newcomer);
  void refresh_planners(int scenario);
  [[nodiscard]] double cost_in_band(const SimpleCycle& cycle, int band) const;
  [[nodiscard]] double open_copies(const Member& member) const;
  [[nodiscard]] Prices prices_at(const std::vector<float>& levels) const;
  void note_worth(int need);
  void note_worths();
  void offer_pattern(Member& member, int scenario, const Pattern& start);
  void shift_patterns(Member& member, int scenario);
  void shift_copies();
  void improve_patterns(bool with_new_ones, const Deadline& deadline);
  void move_prices();
  void find_newcomers(const Deadline& deadline);
  void take(Member& member, std::vector<PlannedCopies>& taken);
  void recount();
  [[nodiscard]] float stiffness_for(int row) const;

  const ArcScheme& scheme_;
  int needs_;
  int rows_;
  Effort effort_{Random(1)};
  std::vector<Member> members_;
  std::vector<Newcomer> newcomers_;
  bool is_closed_ = false;
  std::vector<Units> required_;
  Units units_left_ = 0;
  int needs_left_ = 0;

  // A row's price is max(0, pressure), where pressure = base + stiffness * shortfall.
  std::vector<float> base_;
  std::vector<float> stiffness_;
  std::vector<float> pressure_;
  double value_ = 0;

  /// Each copy of a master has its own.
  struct Tools {
    explicit Tools(const ArcScheme& given)
        : scheme(given),
          worths(given.formulation().need_count),
          planner(given.planner(worths)),
          climber(given) {}
    Tools(const Tools& other) : Tools(other.scheme) {}
    Tools& operator=(const Tools&) = delete;
    ~Tools() = default;

    const ArcScheme& scheme;
    /// What the planner goes by: the price, and a little more for a need that has little surplus. It is 0 for
    /// a need that is too wide.
    std::vector<float> worths;
    std::unique_ptr<ArcPlanner> planner;
    Climber climber;
  };
  struct Need {
    int fitting_bands;
    /// As in `ArcScheme::Yield`.
    int row;
    float yield;
    /// Of the needs of one row, in a ring.
    int next;
  };
  std::vector<Need> about_;   ///< for each need
  std::vector<Tools> tools_;  ///< for each band
};

}  // namespace pcycle
