#include "cycles/term.hpp"

#include <array>
#include <atomic>

#include "base/ablation.hpp"
#include "base/invariant.hpp"
#include "base/random.hpp"

namespace pcycle {
namespace {

/// Searches ask for the same few orders of a term's stops again and again, so each thread has a cache.
struct KnownWorth {
  std::uint64_t term = 0;
  std::uint64_t stops = 0;
  double worth = 0;
};
constexpr unsigned known_worth_bits = 14;

/// Never the same, and never 0.
std::uint64_t new_identity() {
  static std::atomic<std::uint64_t> count = 0;
  return Random::scramble(++count);
}

}  // namespace

Term::Term(std::vector<int> obstacles, std::span<const Pair> pairs, bool many_pairs)
    : obstacles_(std::move(obstacles)), many_pairs_(many_pairs), identity_(new_identity()) {
  ensure(obstacles_.size() == 1 || (many_pairs && !obstacles_.empty()),
         "only one obstacle limits a cycle to one pair");
  for (const Pair& pair : pairs) ends_.insert(ends_.end(), {pair.a, pair.b});
  sort_unique(ends_);
  prices_.resize(ends_.size() * ends_.size());
  std::vector<double> dearest(ends_.size());
  const auto place = [&](int end) {
    return std::lower_bound(ends_.begin(), ends_.end(), end) - ends_.begin();
  };
  for (const Pair& pair : pairs) {
    const auto a = place(pair.a);
    const auto b = place(pair.b);
    prices_[a * ends_.size() + b] = prices_[b * ends_.size() + a] = pair.price;
    for (const auto end : {a, b}) dearest[end] = std::max(dearest[end], pair.price);
  }
  // At most one arc starts at each end.
  for (const double most : dearest) ceiling_ = many_pairs_ ? ceiling_ + most : std::max(ceiling_, 2 * most);
}

double Term::best_chain(std::span<const int> order, int first, int stops) const {
  constexpr int usual_stops = 32;
  std::array<double, usual_stops> few;  // NOLINT(*-member-init): hot, and written before it is read
  std::vector<double> many(stops > usual_stops ? stops : 0);
  double* const best = many.empty() ? few.data() : many.data();
  const int size = size_of(order);
  const auto end_at = [&](int stop) {
    return order[first + stop < size ? first + stop : first + stop - size];
  };
  best[0] = 0;
  for (int to = 1; to < stops; ++to) {
    double most = best[to - 1];
    for (int from = 0; from < to; ++from) most = std::max(most, best[from] + price(end_at(to), end_at(from)));
    best[to] = most;
  }
  return best[stops - 1];
}

double Term::worth_of_ends(std::span<const int> order, bool is_cut) const {
  const int size = size_of(order);
  if (size < 2) return 0;
  if (size == 2) return price(order[0], order[1]) * (is_cut ? 1 : 2);
  double best = 0;
  if (!many_pairs_) {
    for (int a = 1; a < size; ++a) {
      for (int b = 0; b < a; ++b) best = std::max(best, price(order[a], order[b]));
    }
    return best * (is_cut ? 1 : 2);
  }
  if (is_cut) return best_chain(order, 0, size);
  // Any arc has two ends, so some end other than the last is passed by no arc.
  for (int cut = 0; cut + 1 < size; ++cut) best = std::max(best, best_chain(order, cut, size + 1));
  return best;
}

/// The obstacles cut a cycle into paths, each of which gives its own arcs.
double Term::worth(std::span<int> stops) const {
  const auto first = std::find(stops.begin(), stops.end(), obstacle());
  if (first == stops.end()) return worth_of_ends(stops, false);
  std::rotate(stops.begin(), first, stops.end());
  double sum = 0;
  for (auto from = stops.begin(); from != stops.end();) {
    const auto to = std::find(from + 1, stops.end(), obstacle());
    sum += worth_of_ends({from + 1, to}, true);
    from = to;
  }
  return sum;
}

double Term::worth(PackedStops stops) const {
  thread_local std::vector<KnownWorth> cache(1U << known_worth_bits);
  stops = stops.starting_at(obstacle());
  KnownWorth& known = cache[(stops.bits() + identity_) * 0x9e3779b97f4a7c15ULL >> (64 - known_worth_bits)];
  if (known.term != identity_ || known.stops != stops.bits() || !switched_on("cache of worths")) {
    std::array<int, PackedStops::capacity> unpacked{};
    for (int place = 0; place < stops.size(); ++place) unpacked[place] = stops[place];
    known = {identity_, stops.bits(), worth(std::span(unpacked).first(stops.size()))};
  }
  return known.worth;
}

/// For one obstacle. An end's place is the number of ends before it, which takes no branch to count.
PackedStops Term::stops_at(std::span<const unsigned> keys) const {
  const unsigned origin = keys[obstacles_.front()];
  const int ends = size_of(ends_);
  // NOLINTNEXTLINE(*-member-init): hot, and written before it is read
  std::array<unsigned, PackedStops::capacity> ahead;
  for (int end = 0; end < ends; ++end)
    ahead[end] = keys[ends_[end]] == absent ? absent : keys[ends_[end]] - origin - 1;
  PackedStops stops;
  for (int end = 0; end < ends; ++end) {
    int place = 0;
    for (int other = 0; other < ends; ++other) place += ahead[other] < ahead[end] ? 1 : 0;
    stops.set(place, ahead[end] == absent ? -1 : end);
  }
  return origin == absent ? stops : stops.with(0, obstacle());
}

double Term::worth_at(std::span<const unsigned> keys, std::vector<int>& scratch) const {
  if (obstacles_.size() == 1 && ends_.size() == 2) {
    if (keys[ends_[0]] == absent || keys[ends_[1]] == absent) return 0;
    return price(0, 1) * (keys[obstacles_.front()] == absent ? 2 : 1);
  }
  if (obstacles_.size() == 1 && can_be_packed()) return worth(stops_at(keys));

  if (scratch.size() < ends_.size() + obstacles_.size()) scratch.resize(ends_.size() + obstacles_.size());
  const unsigned origin = keys[obstacles_.front()];
  std::size_t size = 0;
  const auto insert = [&](int stop, unsigned key, const auto& key_of) {
    if (key == absent) return;
    std::size_t at = size++;
    for (; at > 0 && key_of(scratch[at - 1]) - origin > key - origin; --at) scratch[at] = scratch[at - 1];
    scratch[at] = stop;
  };
  const auto key_of_end = [&](int end) { return keys[ends_[end]]; };
  for (int end = 0; end < size_of(ends_); ++end) insert(end, key_of_end(end), key_of_end);
  if (obstacles_.size() == 1 || size < 2) return worth_of_ends({scratch.data(), size}, origin != absent);

  const auto key_of_stop = [&](int stop) {
    return stop < obstacle() ? key_of_end(stop) : keys[obstacles_[stop - obstacle()]];
  };
  for (int i = 0; i < size_of(obstacles_); ++i) insert(obstacle() + i, keys[obstacles_[i]], key_of_stop);
  for (std::size_t at = 0; at < size; ++at) scratch[at] = std::min(scratch[at], obstacle());
  return worth({scratch.data(), size});
}

}  // namespace pcycle
