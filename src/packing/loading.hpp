#pragma once

#include <limits>
#include <vector>

#include "base/random.hpp"
#include "packing/stock.hpp"

namespace pcycle {

/// Where the items of one scenario ride. Each item, or each part of one that may be split, is a *piece*: some
/// adjacent copies along one arc. Pieces that would share a channel lie one above another. What sticks out
/// above a cycle's copies is *overflow*, which a valid loading does not have.
///
/// It refers to the scenario. Every call must be given the stock as the loading was last told of it.
class Loading {
 public:
  struct Piece {
    int item = 0;
    int option = 0;
    int start = 0;
    int hops = 0;
    Units first = 0;
    Units width = 0;
    /// Of the whole restored path.
    Length length = 0;

    [[nodiscard]] Units end() const { return first + width; }
  };
  /// What a caller lends to each call.
  struct Context {
    const Stock& stock;
    Random& random;
    double& work;
  };
  static constexpr int no_bundle = -1;

  explicit Loading(const Scenario& scenario) : scenario_(&scenario), hardness_(scenario.items.size(), 1) {}

  [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
  [[nodiscard]] Units overflow() const { return overflow_; }
  [[nodiscard]] Units overflow_of(int bundle) const {
    return bundle < size_of(loads_) ? loads_[bundle].overflow : 0;
  }
  /// The lowest first.
  [[nodiscard]] std::span<const Piece> pieces_on(int bundle) const {
    return bundle < size_of(loads_) ? std::span(loads_[bundle].pieces) : std::span<const Piece>();
  }
  [[nodiscard]] std::vector<Reroute> reroutes_on(int bundle) const;
  /// The copies that the pieces on a bundle reach up to.
  [[nodiscard]] Units height_of(int bundle) const;
  /// Of all restored paths.
  [[nodiscard]] Length longest() const;

  /// Whether some arc of the bundle has a copy free. It may be none.
  [[nodiscard]] bool has_room_on(Context context, int bundle) const;

  /// Puts units of an item where they overflow least. False if no cycle has an arc for it.
  bool insert(Context context, int item, Units units, int preferred = no_bundle);
  /// Puts them on this arc and these copies, which must be free. False if those will not do for the item.
  bool put(Context context, int item, int bundle, const Reroute& reroute);
  [[nodiscard]] bool is_free(Context context, int item, int bundle, const Reroute& reroute) const;

  /// Takes note that one bundle has fewer copies and another has more, and moves what no longer fits. Either
  /// may be none. False if some item is left without an arc.
  bool adapt(Context context, int shrunk, int grown);
  /// Tries up to so many times to lower the overflow, by taking out a few pieces and putting them back.
  void improve(Context context, int attempts, int roomy = no_bundle);

  /// Tries to do without restored paths longer than `longest`. If that fails, nothing changes.
  bool shorten_to(Context context, Length longest, int attempts);
  /// Moves each piece to the shortest arc that has room, the longest first.
  void take_short_cuts(Context context);

  /// `undo` goes back to the last `commit`. The caller restores the stock.
  void commit() { forget(0); }
  void undo() { roll_back(0); }

 private:
  using MeasuredArc = MeasuredCycle::MeasuredArc;
  /// What rides on one bundle.
  struct Load {
    std::vector<Piece> pieces;
    Units overflow = 0;
    /// Whose arcs are among the offers.
    std::shared_ptr<const MeasuredCycle> cycle;
    /// When it was last saved in the journal.
    std::uint64_t saved_at = 0;
  };
  struct Saved {
    int bundle;
    Units overflow;
    std::size_t first_piece;
  };
  /// An arc that a bundle has for some crossing.
  struct Offer {
    int bundle;
    MeasuredArc arc;
  };
  /// Where a piece could go.
  struct Spot {
    int bundle = no_bundle;
    Piece piece{};
    double score = std::numeric_limits<double>::infinity();
  };
  /// Units that are off the cycles for a moment.
  struct Loose {
    int item;
    Units units;
    double urgency = 0;
  };

  void measure(Context context);
  template <class Visit>
  void for_each_arc(Context context, int item, int only_bundle, const Visit& visit) const;
  [[nodiscard]] bool are_rivals(const Piece& a, const Piece& b, int cycle_size) const;
  /// Sets the piece's lowest copy at which `least` copies are free. Returns where that room ends.
  Units find_room(Context context, int bundle, Piece& piece, Units least) const;
  [[nodiscard]] Spot best_spot(Context context, int item, Units wanted, int only_bundle) const;

  void add(Context context, int bundle, const Piece& piece);
  template <class Test>
  void take_out(Context context, int bundle, Test is_taken);
  [[nodiscard]] double blurred_hardness(Context context, int item) const;
  void take_rivals(Context context, int bundle, const Piece& of, Units copies);
  void recount(const Stock& stock, int bundle);
  bool put_back(Context context, Units most_overflow, int preferred);
  void make_room_for(Context context, Loose wanted, int roomy);
  void attempt(Context context, int roomy);

  std::size_t mark();
  void save(int bundle);
  void forget(std::size_t mark);
  void roll_back(std::size_t mark);

  const Scenario* scenario_;
  /// For each item. It grows whenever the item is found sticking out.
  std::vector<double> hardness_;
  std::vector<Load> loads_;
  /// For each crossing. Some may be of bundles that have no copies left.
  std::vector<std::vector<Offer>> offers_;
  Units overflow_ = 0;
  Length longest_allowed_ = std::numeric_limits<Length>::max();
  std::vector<Loose> loose_;

  std::vector<Saved> journal_;
  std::vector<Piece> saved_pieces_;
  std::uint64_t now_ = 1;
};

}  // namespace pcycle
