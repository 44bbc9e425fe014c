#include "lighting/spectrum_search.hpp"

#include <cmath>
#include <deque>
#include <numeric>
#include <span>
#include <tuple>

#include "base/containers.hpp"
#include "base/wide_vectors.hpp"
#include "lighting/tuning.hpp"

namespace pcycle {
namespace {

constexpr float barred_price = 1e30F;
constexpr int slot_lanes = 8;

Units sum_of_fibres(const std::vector<Units>& each) {
  return std::accumulate(each.begin(), each.end(), Units{0});
}

/// One slot of one link fits into whatever is left, so it is not searched for.
bool is_slot_filler(const SlotRequest& request) { return request.width == 1 && request.links.size() == 1; }

/// An *attempt* fixes each link's fibres and tries to remove the *clashes*, which are what the cells hold in
/// excess. Between attempts every request has a place, so that with more fibres any state is an answer.
class SlotSearch {
 public:
  SlotSearch(const Spectrum& spectrum, std::vector<SlotRequest>& requests, std::uint64_t seed,
             const Deadline& deadline)
      : spectrum_(spectrum), requests_(requests), deadline_(deadline), slots_(spectrum.slots), random_(seed) {
    least_ = fibres_ = fibres_needed();
  }

  /// The widest first, and then the longest, each takes the slots on which its links are least full.
  void spread() {
    std::vector<std::tuple<int, int, int>> order;
    for (int number = 0; const SlotRequest& request : requests_) {
      if (!is_slot_filler(request)) order.emplace_back(-request.width, -size_of(request.links), number);
      ++number;
    }
    std::sort(order.begin(), order.end());
    std::vector<float> crowding(used_.size());
    const auto update = [&](std::size_t link, std::size_t cell) {
      const auto room = static_cast<float>(fibres_[link] - used_[cell]);
      crowding[cell] = spectrum_.reserved[cell] ? barred_price : room > 0 ? 1 / room : 3 - 2 * room;
    };
    for_all_cells(update);
    for (const auto& [width, hops, number] : order) {
      enter(number, cheapest(requests_[number], crowding, false).second);
      for_each_cell(requests_[number], update);
    }
    searched_ = size_of(order);
    keep_if_best();
  }

  /// Each round makes a long attempt with no fibre added, and then short ones with other fibres.
  void improve(const std::function<void(Units)>& report) {
    using namespace slot_tuning;
    const double size = searched_ + least_size;
    const double patience = std::min(patience_a_squared_size * size * size, most_patience);
    const auto goes_on = [&] {
      report(sum_of_fibres(best_.fibres));
      return best_.fibres != least_ && work_ - best_.work < patience && !deadline_.passed();
    };
    const bool is_fixed_grid = std::ranges::all_of(requests_, [](const auto& one) { return one.width == 1; });
    double effort = std::min(first_effort_a_size * size, most_first_effort);
    for (bool anneals = false; goes_on(); effort *= effort_growth, anneals = is_fixed_grid) {
      fibres_ = least_;
      attempt(anneals, effort, hot);
      for (int swaps = 0; swaps < futile_swaps_a_round && goes_on();) {
        swaps = shift_fibres() ? swaps + 1 : 0;
        attempt(anneals, effort * short_attempt_share, warm);
      }
    }
  }

  std::vector<Units> finish() {
    std::vector<int> next(least_.size());
    for (int number = 0; SlotRequest & request : requests_) {
      request.first = best_.firsts[number++];
      if (!is_slot_filler(request)) continue;
      const std::size_t link = index(request.links.front());
      const std::size_t row = link * slots_;
      int& slot = next[link];
      while (spectrum_.reserved[row + slot] || best_.used[row + slot] >= best_.fibres[link]) {
        slot = (slot + 1) % slots_;
        if (slot == 0) ++best_.fibres[link];
      }
      ++best_.used[row + (request.first = slot)];
    }
    return best_.fibres;
  }

 private:
  template <class Visit>
  void for_each_cell(const SlotRequest& request, const Visit& visit) {
    work_ += slot_tuning::work_a_cell * size_of(request.links) * request.width;
    for (const LinkId link : request.links) {
      const std::size_t first = index(link) * slots_ + request.first;
      for (std::size_t cell = first; cell < first + request.width; ++cell) visit(index(link), cell);
    }
  }

  template <class Visit>
  void for_all_cells(const Visit& visit) const {
    for (std::size_t link = 0; link < spectrum_.fibres.size(); ++link)
      for (std::size_t cell = link * slots_; cell < (link + 1) * slots_; ++cell) visit(link, cell);
  }

  [[nodiscard]] std::span<const int> used_on(std::size_t link) const {
    return std::span(used_).subspan(link * slots_, slots_);
  }

  [[nodiscard]] std::vector<Units> fibres_needed() const {
    std::vector<Units> fibres = spectrum_.fibres;
    for_all_cells([&](auto link, auto cell) { fibres[link] = std::max<Units>(fibres[link], used_[cell]); });
    return fibres;
  }

  void keep_if_best() {
    const std::vector<Units> needed = fibres_needed();
    if (!best_.fibres.empty() && sum_of_fibres(needed) >= sum_of_fibres(best_.fibres)) return;
    best_ = {needed, used_, std::vector<int>(requests_.size()), work_};
    std::ranges::transform(requests_, best_.firsts.begin(), &SlotRequest::first);
  }

  bool is_late() {
    if (work_ < next_look_) return false;
    next_look_ = work_ + slot_tuning::work_between_looks_at_clock;
    return deadline_.passed();
  }

  void attempt(bool anneals, double effort, double heat) {
    pressures_.assign(fibres_.size(), 0);
    clashes_ = 0;
    for_all_cells([&](std::size_t link, std::size_t cell) {
      clashes_ += std::max<Units>(0, used_[cell] - fibres_[link]);
      weights_[cell] = spectrum_.reserved[cell] ? barred_price : 1;
      note(link, cell);
    });
    anneals ? anneal(effort, heat) : repair(effort);
    keep_if_best();
  }

  /// After a failed attempt, the link under most pressure gains a fibre. To stay below the best sum, links
  /// lose the added fibres that carry least. Says whether both happened.
  bool shift_fibres() {
    std::size_t gainer = fibres_.size();
    if (clashes_ > 0) ++fibres_[gainer = std::ranges::max_element(pressures_) - pressures_.begin()];
    const Units surplus = sum_of_fibres(fibres_) - sum_of_fibres(best_.fibres) + 1;
    for (Units lost = 0; lost < surplus; ++lost) {
      std::pair<std::ptrdiff_t, std::size_t> loser{slots_ + 1, gainer};
      for (std::size_t link = 0; link < fibres_.size(); ++link) {
        if (link == gainer || fibres_[link] == least_[link]) continue;
        const auto is_full = [&](int used) { return used >= fibres_[link]; };
        loser = std::min(loser, {std::ranges::count_if(used_on(link), is_full), link});
      }
      --fibres_[loser.second];
    }
    return clashes_ > 0 && surplus > 0;
  }

  void note(std::size_t link, std::size_t cell) {
    const Units room = fibres_[link] - used_[cell];
    tolls_[cell] = room <= 0 || weights_[cell] == barred_price ? weights_[cell] : 0;
    dues_[cell] = room < 0 ? weights_[cell] : 0;
    if (room >= 0 || is_listed_[cell]) return;
    is_listed_[cell] = true;
    overfull_.push_back(cell);
  }

  void enter(int number, int first) {
    requests_[number].first = first;
    for_each_cell(requests_[number], [&](std::size_t link, std::size_t cell) {
      clashes_ += used_[cell]++ >= fibres_[link] ? 1 : 0;
      members_[cell].push_back(number);
      note(link, cell);
    });
  }

  void leave(int number) {
    for_each_cell(requests_[number], [&](std::size_t link, std::size_t cell) {
      clashes_ -= used_[cell]-- > fibres_[link] ? 1 : 0;
      auto& members = members_[cell];
      *std::find(members.rbegin(), members.rend(), number) = members.back();
      members.pop_back();
      note(link, cell);
    });
  }

  std::size_t any_overfull() {
    for (;; overfull_.pop_back()) {
      std::swap(overfull_[random_.below(size_of(overfull_))], overfull_.back());
      if (dues_[overfull_.back()] > 0) return overfull_.back();
      is_listed_[overfull_.back()] = false;
    }
  }

  /// For some slots, sums the cells' prices along a request.
  PCYCLE_WIDE_VECTORS void add_up(const SlotRequest& request, const float* prices, int from, int to) {
    work_ += (size_of(request.links) + 10) * (to - from + slot_tuning::work_a_cell);
    float* const sums = sums_.data();
    std::fill(sums + from, sums + to, 0);
    for (const LinkId link : request.links) {
      const float* const row = prices + index(link) * slots_;
#pragma omp simd
      for (int slot = from; slot < to; ++slot) sums[slot] += row[slot];
    }
  }

  /// Adds up each run of `width` sums. A run must lie against something dearer, so as to leave no splinters.
  float* add_up_runs(int width) {
    double sum = 0;
    for (int last = 0, usable = 0; last < slots_; ++last) {
      usable = sums_[last] < barred_price ? usable + 1 : 0;
      sum = usable == 0 ? 0 : sum + (sums_[last] - (usable > width ? sums_[last - width] : 0));
      const int first = last - width + 1;
      if (first < 0) continue;
      const bool abuts = first == 0 || last == slots_ - 1 || sums_[first - 1] > sums_[last] ||
                         sums_[last + 1] > sums_[first];
      runs_[first] = usable >= width && abuts ? static_cast<float>(sum) : barred_price;
    }
    return runs_.data();
  }

  /// The least price of a place, and its first slot. One that `moves` saves its dues, and may not stay.
  std::pair<float, int> cheapest(const SlotRequest& request, const std::vector<float>& prices, bool moves) {
    add_up(request, prices.data(), 0, slots_);
    const int own = request.first;
    if (moves) add_up(request, dues_.data(), own, own + request.width);
    const float saved = moves ? std::accumulate(&sums_[own], &sums_[own + request.width], 0.0F) : 0;
    float* const costs = request.width > 1 ? add_up_runs(request.width) : sums_.data();
    if (moves) costs[own] = barred_price;
    const int places = slots_ - request.width + 1;
    float* const from = costs + random_.below(places);
    const float* const later = std::min_element(from, costs + places);
    const float* const earlier = std::min_element(costs, from + 1);
    const float* const best = *earlier < *later ? earlier : later;
    return {*best - saved, static_cast<int>(best - costs)};
  }

  /// Weighted min-conflicts, until `patience` work brings no new low in clashes.
  void repair(double patience) {
    Units fewest = clashes_;
    for (double until = work_ + patience; clashes_ > 0 && work_ < until && !is_late();) {
      relieve(any_overfull());
      if (clashes_ < fewest) until = work_ + patience;
      fewest = std::min(fewest, clashes_);
    }
  }

  /// Moves a request of an overfull cell if that costs nothing. Unless it gains, the cell and the overfull
  /// ones beside it get heavier.
  void relieve(std::size_t cell) {
    const std::vector<int>& members = members_[cell];
    const int from = random_.below(size_of(members));
    std::tuple<float, int, int> best{1, 0, 0};
    for (int draw = 0; draw < std::min(slot_tuning::candidates_a_move, size_of(members)); ++draw) {
      const int number = members[(from + draw) % size_of(members)];
      const auto [change, first] = cheapest(requests_[number], tolls_, true);
      best = std::min(best, {change, number, first});
    }
    const auto [change, number, first] = best;
    if (change >= 0) {
      const std::size_t link = cell / slots_;
      ++pressures_[link];
      while (cell > link * slots_ && dues_[cell - 1] > 0) --cell;
      for (; cell < (link + 1) * slots_ && dues_[cell] > 0; ++cell)
        tolls_[cell] = dues_[cell] = ++weights_[cell];
    }
    if (change > 0) return;
    leave(number);
    enter(number, first);
  }

  /// For width 1. Requests that clash wait outside, and take turns to enter and eject those in their way.
  /// A request is *worth* more, the more tight links it has, and tends to enter where it ejects less than
  /// that.
  void anneal(double effort, double heat) {
    std::vector<float> tightness;
    for (std::size_t link = 0; link < fibres_.size(); ++link) {
      const double load = std::accumulate(used_on(link).begin(), used_on(link).end(), 0.0);
      const double share = load / slots_ / std::max<Units>(1, fibres_[link]);
      tightness.push_back(static_cast<float>(share * share * share * share));
    }
    std::vector<float> worths;
    for (const SlotRequest& request : requests_) {
      float sum = 0;
      for (const LinkId link : request.links) sum += tightness[index(link)];
      worths.push_back(is_slot_filler(request) ? 0 : std::sqrt(sum));
    }
    const auto mean = static_cast<float>(std::accumulate(worths.begin(), worths.end(), 0.0) / searched_);
    std::deque<int> waiting;
    while (clashes_ > 0) leave(waiting.emplace_back(members_[any_overfull()].back()));
    const auto update = [&](std::size_t, std::size_t cell) {
      victims_[cell] = tolls_[cell] > 0 ? immovable : nobody;
      losses_[cell] = tolls_[cell] > 0 ? barred_price : 0;
      for (const int member : members_[cell])
        if (worths[member] < losses_[cell]) losses_[cell] = worths[victims_[cell] = member];
    };
    for_all_cells(update);
    for (const double end = work_ + effort; !waiting.empty() && work_ < end && !is_late();
         waiting.pop_front()) {
      const int number = waiting.front();
      const SlotRequest& request = requests_[number];
      for (const LinkId link : request.links) pressures_[index(link)] += tightness[index(link)];
      const double temperature = std::lerp(slot_tuning::cold, heat, (end - work_) / effort);
      const int slot = draw_slot(request, worths[number], mean * static_cast<float>(temperature));
      if (slot < 0) {
        worths[waiting.emplace_back(number)] += mean * slot_tuning::worth_of_waiting;
        continue;
      }
      for (const LinkId link : request.links) {
        const int victim = victims_[index(link) * slots_ + slot];
        if (victim < 0) continue;
        leave(waiting.emplace_back(victim));
        for_each_cell(requests_[victim], update);
      }
      enter(number, slot);
      for_each_cell(request, update);
    }
    for (const int number : waiting) enter(number, cheapest(requests_[number], tolls_, false).second);
  }

  /// A slot, or -1 to go on waiting, with Boltzmann's odds: the least loss after Gumbel noise is added. A
  /// victim on consecutive links counts once.
  PCYCLE_WIDE_VECTORS int draw_slot(const SlotRequest& request, float worth, float temperature) {
    work_ += (size_of(request.links) + 4) * (slots_ + slot_tuning::work_a_cell);
    const int padded = (slots_ + slot_lanes - 1) / slot_lanes * slot_lanes;
    while (size_of(noise_) <= slot_tuning::noise_samples + padded)
      noise_.push_back(static_cast<float>(std::log(-std::log(random_.unit() + 1e-300))));
    const float* const noise = &noise_[random_.below(slot_tuning::noise_samples)];
    float* const sums = sums_.data();
#pragma omp simd
    for (int slot = 0; slot < padded; ++slot) sums[slot] = temperature * noise[slot];
    const int* before = &victims_[used_.size()];
    for (const LinkId link : request.links) {
      const int* const victims = &victims_[index(link) * slots_];
      const float* const losses = &losses_[index(link) * slots_];
#pragma omp simd
      for (int slot = 0; slot < padded; ++slot)
        sums[slot] += losses[slot] * static_cast<float>(victims[slot] != before[slot]);
      before = victims;
    }
    const float limit = worth + temperature * noise[padded];
    int offers = 0;
#pragma omp simd reduction(+ : offers)
    for (int slot = 0; slot < padded; ++slot)
      offers += static_cast<int>(slot < slots_) & static_cast<int>(sums[slot] < limit);
    return offers == 0 ? -1 : static_cast<int>(std::min_element(sums, sums + slots_) - sums);
  }

  static constexpr int nobody = -1;
  static constexpr int immovable = -2;

  const Spectrum& spectrum_;
  std::vector<SlotRequest>& requests_;
  const Deadline& deadline_;
  int slots_;
  Random random_;
  int searched_ = 0;  ///< requests
  double work_ = 0;
  double next_look_ = 0;
  struct {
    std::vector<Units> fibres;
    std::vector<int> used, firsts;
    double work = 0;  ///< until it was found
  } best_;

  // For each link.
  std::vector<Units> least_, fibres_;
  std::vector<double> pressures_;  ///< how much it has stood in this attempt's way

  // For each cell.
  std::vector<int> used_ = spectrum_.taken;
  std::vector<std::vector<int>> members_{used_.size()};
  std::vector<float> weights_ = std::vector<float>(used_.size());
  std::vector<float> tolls_ = weights_;  ///< for entering it
  std::vector<float> dues_ = weights_;   ///< for staying in it
  std::vector<bool> is_listed_ = std::vector<bool>(used_.size());
  /// Whom entering it would eject, and their worth. A spare row lets whole vectors be read past a link's end.
  std::vector<int> victims_ = std::vector<int>(used_.size() + slots_ + slot_lanes, nobody);
  std::vector<float> losses_ = std::vector<float>(victims_.size());

  std::vector<std::size_t> overfull_;  ///< and some that are no longer
  Units clashes_ = 0;
  std::vector<float> sums_ = std::vector<float>(slots_ + slot_lanes);
  std::vector<float> runs_ = sums_;
  std::vector<float> noise_;
};

}  // namespace

std::vector<Units> choose_slots(const Spectrum& spectrum, std::vector<SlotRequest>& requests,
                                std::uint64_t seed, const Deadline& deadline,
                                const std::function<void(Units)>& report) {
  SlotSearch search(spectrum, requests, seed, deadline);
  search.spread();
  search.improve(report);
  return search.finish();
}

}  // namespace pcycle
