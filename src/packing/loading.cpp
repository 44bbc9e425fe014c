#include "packing/loading.hpp"

#include <utility>

#include "base/work.hpp"
#include "packing/tuning.hpp"

namespace pcycle {
namespace {

constexpr Units no_ceiling = std::numeric_limits<Units>::max() / 2;

Units above(const Loading::Piece& piece, Units copies) {
  return std::clamp<Units>(piece.end() - copies, 0, piece.width);
}

}  // namespace

Units Loading::height_of(int bundle) const {
  Units height = 0;
  for (const Piece& piece : pieces_on(bundle)) height = std::max(height, piece.end());
  return height;
}

std::vector<Reroute> Loading::reroutes_on(int bundle) const {
  std::vector<Reroute> reroutes;
  for (const Piece& piece : pieces_on(bundle)) {
    const Leg& leg = scenario_->items[piece.item].leg;
    reroutes.push_back({leg.failure,
                        leg.demand,
                        {static_cast<std::size_t>(piece.start), static_cast<std::size_t>(piece.hops)},
                        piece.first,
                        piece.width});
  }
  return reroutes;
}

Length Loading::longest() const {
  Length most = 0;
  for (const Load& load : loads_) {
    for (const Piece& piece : load.pieces) most = std::max(most, piece.length);
  }
  return most;
}

// ---- Where a piece can go

/// Works out the arcs of the cycles that are new to it.
void Loading::measure(Context context) {
  const std::vector<Scenario::Crossing>& crossings = scenario_->crossings;
  loads_.resize(std::max(loads_.size(), context.stock.size()));
  offers_.resize(crossings.size());
  for (int bundle = 0; bundle < size_of(context.stock); ++bundle) {
    const Bundle& given = context.stock[bundle];
    if (loads_[bundle].cycle == given.cycle || given.copies == 0) continue;
    const bool was_used = std::exchange(loads_[bundle].cycle, given.cycle) != nullptr;
    for (std::size_t i = 0; i < crossings.size(); ++i) {
      if (was_used) std::erase_if(offers_[i], [&](const Offer& offer) { return offer.bundle == bundle; });
      for (const MeasuredArc& arc : given.cycle->arcs_for(crossings[i])) {
        if (arc.length != any_length) offers_[i].push_back({bundle, arc});
      }
    }
    context.work += 2 * work::visit * size_of(crossings);
  }
  context.work += work::sparse_entry * size_of(context.stock);
}

/// Calls `visit(bundle, piece)`, for each arc that will do for the item. The piece has no copies yet, and a
/// width only if its arc decides that.
template <class Visit>
void Loading::for_each_arc(Context context, int item, int only_bundle, const Visit& visit) const {
  const std::vector<Scenario::Option>& options = scenario_->items[item].options;
  const Ladder& ladder = scenario_->items[item].ladder;
  for (int option = 0; option < size_of(options); ++option) {
    const auto [crossing, rest, longest] = options[option];
    const Length most = std::min(longest, longest_allowed_ - rest);
    for (const auto& [bundle, arc] : offers_[crossing]) {
      if (arc.length <= most &&
          (only_bundle == no_bundle ? context.stock[bundle].copies > 0 : bundle == only_bundle))
        visit(bundle, Piece{item, option, arc.start, arc.hops, 0,
                            ladder.empty() ? 0 : ladder.slots_on(arc.length), rest + arc.length});
    }
    context.work += work::sparse_entry * (1 + size_of(offers_[crossing]));
  }
}

bool Loading::are_rivals(const Piece& a, const Piece& b, int cycle_size) const {
  const int ahead = b.start - a.start + (b.start < a.start ? cycle_size : 0);
  const bool overlap = ahead < a.hops || ahead + b.hops > cycle_size;
  const std::vector<Scenario::Item>& items = scenario_->items;
  if (scenario_->one_crossing_a_copy && !overlap)
    return items[a.item].options[a.option].crossing != items[b.item].options[b.option].crossing;
  if (!overlap || !scenario_->is_end_to_end) return overlap;
  for (std::size_t word = 0; word < items[a.item].failures.size(); ++word) {
    if ((items[a.item].failures[word] & items[b.item].failures[word]) != 0) return true;
  }
  return false;
}

Units Loading::find_room(Context context, int bundle, Piece& piece, Units least) const {
  const int size = context.stock[bundle].cycle->size();
  context.work += work::visit / 2 + work::sparse_entry * size_of(loads_[bundle].pieces);
  const auto start_from = [&, widest = scenario_->widest_band](Units copy) {
    while (widest > 0 && copy + least > context.stock[bundle].band_end(copy, widest))
      copy = context.stock[bundle].band_end(copy, widest);
    piece.first = copy;
  };
  start_from(0);
  for (const Piece& other : loads_[bundle].pieces) {
    if (!are_rivals(piece, other, size)) continue;
    if (other.first >= piece.first + least) return other.first;
    if (other.end() > piece.first) start_from(other.end());
  }
  return no_ceiling;
}

/// A spot's score is the units that are left over or stick out, and a fraction: by chance, and less if
/// narrow.
Loading::Spot Loading::best_spot(Context context, int item, Units wanted, int only_bundle) const {
  const bool is_whole = scenario_->items[item].is_whole;
  const Ladder& ladder = scenario_->items[item].ladder;
  Spot best;
  for_each_arc(context, item, only_bundle, [&](int bundle, Piece piece) {
    const Units copies = context.stock[bundle].copies;
    const Units units = ladder.empty() ? wanted : piece.width;
    if (static_cast<double>(units - copies) >= best.score) return;
    const Units ceiling = find_room(context, bundle, piece, is_whole ? units : 1);
    const Units room = std::max<Units>(0, std::min(ceiling, copies) - piece.first);
    piece.width = is_whole ? units : std::min(units, room > 0 ? room : ceiling - piece.first);
    auto score = static_cast<double>(std::max<Units>(0, units - room));
    if (score >= best.score) return;
    double fraction = context.random.unit();
    if (!ladder.empty()) {
      const double waste = 1 - static_cast<double>(ladder.steps().front().slots) / static_cast<double>(units);
      fraction += tuning::weight_of_width * (waste - fraction);
    }
    if ((score += fraction) < best.score) best = {bundle, piece, score};
  });
  return best;
}

bool Loading::has_room_on(Context context, int bundle) const {
  for (const std::vector<Offer>& offers : offers_) {
    for (auto offer = offers.begin(); bundle != no_bundle && offer != offers.end(); ++offer) {
      if (offer->bundle != bundle) continue;
      Piece piece{0, 0, offer->arc.start, offer->arc.hops};
      find_room(context, bundle, piece, 1);
      if (piece.first < context.stock[bundle].copies || scenario_->is_end_to_end) return true;
    }
    context.work += work::sparse_entry * size_of(offers);
  }
  return false;
}

// ---- Changes

void Loading::recount(const Stock& stock, int bundle) {
  Units overflow = 0;
  for (const Piece& piece : loads_[bundle].pieces) overflow += above(piece, stock[bundle].copies);
  if (overflow == loads_[bundle].overflow) return;
  save(bundle);
  overflow_ += overflow - std::exchange(loads_[bundle].overflow, overflow);
}

void Loading::add(Context context, int bundle, const Piece& piece) {
  save(bundle);
  Load& load = loads_[bundle];
  load.pieces.insert(std::ranges::upper_bound(load.pieces, piece.first, {}, &Piece::first), piece);
  load.overflow += above(piece, context.stock[bundle].copies);
  overflow_ += above(piece, context.stock[bundle].copies);
  context.work += work::visit;
}

bool Loading::insert(Context context, int item, Units units, int preferred) {
  if (loose_.empty()) measure(context);
  while (units > 0) {
    Spot best = best_spot(context, item, units, preferred);
    if (preferred != no_bundle && best.score >= 1) best = best_spot(context, item, units, no_bundle);
    if (best.bundle == no_bundle) return false;
    add(context, best.bundle, best.piece);
    units = scenario_->items[item].is_whole ? 0 : units - best.piece.width;
  }
  return true;
}

bool Loading::put(Context context, int item, int bundle, const Reroute& reroute) {
  if (loads_.size() < context.stock.size()) measure(context);
  std::optional<Piece> found;
  for_each_arc(context, item, bundle, [&](int /*bundle*/, const Piece& piece) {
    if (Arc{static_cast<std::size_t>(piece.start), static_cast<std::size_t>(piece.hops)} == reroute.arc)
      found = piece;
  });
  if (!found || reroute.copies < found->width) return false;
  found->first = reroute.first_copy;
  found->width = reroute.copies;
  add(context, bundle, *found);
  return true;
}

bool Loading::is_free(Context context, int item, int bundle, const Reroute& reroute) const {
  const Piece wanted{item, 0, static_cast<int>(reroute.arc.start), static_cast<int>(reroute.arc.hops)};
  return std::ranges::none_of(pieces_on(bundle), [&](const Piece& other) {
    return other.first < reroute.first_copy + reroute.copies && reroute.first_copy < other.end() &&
           are_rivals(wanted, other, context.stock[bundle].cycle->size());
  });
}

/// The others sink to the lowest copies that are free.
template <class Test>
void Loading::take_out(Context context, int bundle, Test is_taken) {
  save(bundle);
  thread_local std::vector<Piece> before;
  std::vector<Piece>& pieces = loads_[bundle].pieces;
  before.assign(pieces.begin(), pieces.end());
  pieces.clear();
  for (Piece& piece : before) {
    if (!is_taken(piece)) {
      if (pieces.size() < static_cast<std::size_t>(&piece - before.data()))
        find_room(context, bundle, piece, piece.width);
      pieces.insert(std::ranges::upper_bound(pieces, piece.first, {}, &Piece::first), piece);
    } else if (const auto same = std::ranges::find(loose_, piece.item, &Loose::item); same != loose_.end()) {
      same->units += piece.width;
    } else {
      loose_.push_back({piece.item, piece.width});
    }
  }
  recount(context.stock, bundle);
  context.work += work::visit * size_of(before);
}

double Loading::blurred_hardness(Context context, int item) const {
  return hardness_[item] * (tuning::least_blur + context.random.unit());
}

/// The hardest go first.
bool Loading::put_back(Context context, Units most_overflow, int preferred) {
  for (Loose& each : loose_) each.urgency = blurred_hardness(context, each.item);
  std::ranges::sort(loose_, std::greater(), &Loose::urgency);
  const bool fits = std::ranges::all_of(loose_, [&](const Loose& each) {
    return insert(context, each.item, each.units, preferred) && overflow_ <= most_overflow;
  });
  loose_.clear();
  return fits;
}

bool Loading::adapt(Context context, int shrunk, int grown) {
  const bool is_touched =
      overflow_ > 0 || (shrunk != no_bundle && height_of(shrunk) > context.stock[shrunk].copies);
  context.work += work::visit;
  if (!is_touched) return true;
  measure(context);
  if (grown != no_bundle) recount(context.stock, grown);
  if (shrunk == no_bundle) return true;
  const Units copies = context.stock[shrunk].copies;
  take_out(context, shrunk, [&](const Piece& piece) { return piece.end() > copies; });
  return put_back(context, no_ceiling, grown);
}

/// Takes out the easiest pieces that are in the way of this one, until that frees so many copies. It goes
/// first if it is among them.
void Loading::take_rivals(Context context, int bundle, const Piece& of, Units copies) {
  const int size = context.stock[bundle].cycle->size();
  const std::vector<Piece>& pieces = loads_[bundle].pieces;
  thread_local std::vector<std::pair<double, int>> ranking;
  ranking.clear();
  for (int i = 0; i < size_of(pieces); ++i) {
    const bool is_itself = pieces[i].item == of.item && pieces[i].first == of.first;
    if (are_rivals(of, pieces[i], size))
      ranking.emplace_back(is_itself ? 0 : blurred_hardness(context, pieces[i].item), i);
  }
  std::ranges::sort(ranking);
  thread_local std::vector<char> is_taken;
  thread_local std::vector<Piece> freed;
  is_taken.assign(pieces.size(), 0);
  freed.clear();
  for (const auto& [rank, i] : ranking) {
    const Piece& piece = pieces[i];
    // A copy is free only once the pieces that lie side by side on it have all gone.
    const bool is_beside = std::ranges::any_of(
        freed, [&](const Piece& other) { return other.first < piece.end() && piece.first < other.end(); });
    is_taken[i] = static_cast<char>(is_beside || copies > 0);
    if (!is_beside && copies > 0) copies -= freed.emplace_back(piece).width;
  }
  take_out(context, bundle, [place = 0](const Piece& /*piece*/) mutable { return is_taken[place++] != 0; });
}

/// Clears part of an arc that the item could take: one whose pieces are few, or easy to place.
void Loading::make_room_for(Context context, Loose wanted, int roomy) {
  Spot chosen;
  const Units width = scenario_->items[wanted.item].is_whole ? wanted.units : 1;
  for_each_arc(context, wanted.item, no_bundle, [&](int bundle, const Piece& piece) {
    const Bundle& given = context.stock[bundle];
    if (given.copies < (piece.width > 0 ? piece.width : width)) return;
    double hardness = 0;
    for (const Piece& other : loads_[bundle].pieces) {
      if (are_rivals(piece, other, given.cycle->size()))
        hardness += hardness_[other.item] * static_cast<double>(other.width);
    }
    context.work += work::visit / 2 + work::sparse_entry * size_of(loads_[bundle].pieces);
    if (hardness == 0) return;
    double score =
        hardness / static_cast<double>(given.copies) * (tuning::least_blur + context.random.unit());
    if (bundle == roomy) score /= tuning::appeal_of_new_copies;
    if (score < chosen.score) chosen = {bundle, piece, score};
  });
  if (chosen.bundle == no_bundle) return;
  const Units units = chosen.piece.width > 0 ? chosen.piece.width : wanted.units;
  take_rivals(context, chosen.bundle, chosen.piece, units + context.random.between(0, units));
}

void Loading::attempt(Context context, int roomy) {
  const Units before = overflow_;
  const std::size_t start = mark();
  Units drawn = context.random.between(1, overflow_);
  int bundle = 0;
  while (drawn > loads_[bundle].overflow) drawn -= loads_[bundle++].overflow;
  const Piece culprit = *std::ranges::find_if(loads_[bundle].pieces, [&](const Piece& piece) {
    return (drawn -= above(piece, context.stock[bundle].copies)) <= 0;
  });
  hardness_[culprit.item] += tuning::hardening;
  take_rivals(context, bundle, culprit, culprit.width + context.random.between(0, culprit.width));
  make_room_for(context, {culprit.item, culprit.width}, roomy);
  for (int more = context.random.below(tuning::most_arcs_cleared); more > 0; --more)
    make_room_for(context, loose_[context.random.below(size_of(loose_))], roomy);
  if (!put_back(context, before, no_bundle)) roll_back(start);
}

void Loading::improve(Context context, int attempts, int roomy) {
  if (overflow_ > 0) measure(context);
  for (; attempts > 0 && overflow_ > 0; --attempts) attempt(context, roomy);
}

bool Loading::shorten_to(Context context, Length longest, int attempts) {
  commit();
  measure(context);
  const Length before = std::exchange(longest_allowed_, longest);
  const auto is_long = [&](const Piece& piece) { return piece.length > longest; };
  for (int bundle = 0; bundle < size_of(loads_); ++bundle) {
    if (std::ranges::any_of(loads_[bundle].pieces, is_long)) take_out(context, bundle, is_long);
  }
  const bool has_arcs = put_back(context, no_ceiling, no_bundle);
  for (Units least = no_ceiling; has_arcs && overflow_ > 0 && overflow_ < least;) {
    least = overflow_;
    improve(context, attempts);
  }
  const bool fits = has_arcs && overflow_ == 0;
  fits ? commit() : undo();
  longest_allowed_ = before;
  return fits;
}

void Loading::take_short_cuts(Context context) {
  measure(context);
  std::vector<std::pair<int, Piece>> all;
  for (int bundle = 0; bundle < size_of(loads_); ++bundle) {
    for (const Piece& piece : loads_[bundle].pieces) all.emplace_back(bundle, piece);
  }
  std::ranges::stable_sort(all, std::greater(), [](const auto& each) { return each.second.length; });
  for (const auto& [home, old] : all) {
    std::erase_if(loads_[home].pieces, [&, &old = old](const Piece& piece) {
      return piece.item == old.item && piece.first == old.first && piece.start == old.start;
    });
    Spot best{home, old};
    for_each_arc(context, old.item, no_bundle, [&](int bundle, Piece piece) {
      if (piece.length >= best.piece.length) return;
      if (piece.width == 0) piece.width = best.piece.width;
      find_room(context, bundle, piece, piece.width);
      if (piece.end() <= context.stock[bundle].copies) best = {bundle, piece};
    });
    add(context, best.bundle, best.piece);
  }
  commit();
}

// ---- The journal

std::size_t Loading::mark() {
  ++now_;
  return journal_.size();
}

void Loading::save(int bundle) {
  Load& load = loads_[bundle];
  if (std::exchange(load.saved_at, now_) == now_) return;
  journal_.push_back({bundle, load.overflow, saved_pieces_.size()});
  saved_pieces_.insert(saved_pieces_.end(), load.pieces.begin(), load.pieces.end());
}

void Loading::forget(std::size_t mark) {
  if (mark < journal_.size()) saved_pieces_.resize(journal_[mark].first_piece);
  journal_.resize(mark);
  ++now_;
}

void Loading::roll_back(std::size_t mark) {
  while (journal_.size() > mark) {
    const auto [bundle, overflow, first_piece] = journal_.back();
    loads_[bundle].pieces.assign(saved_pieces_.begin() + static_cast<std::ptrdiff_t>(first_piece),
                                 saved_pieces_.end());
    overflow_ += overflow - std::exchange(loads_[bundle].overflow, overflow);
    forget(journal_.size() - 1);
  }
}

}  // namespace pcycle
