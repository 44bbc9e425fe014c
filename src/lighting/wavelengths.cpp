#include "lighting/wavelengths.hpp"

#include <limits>
#include <numeric>
#include <span>

#include "base/containers.hpp"
#include "network/channels.hpp"

namespace pcycle {
namespace {

/// Moves without a new low in clashes, before a link gets another fibre.
constexpr int patience = 150'000;
constexpr int patience_when_late = 1000;
constexpr int candidates_a_move = 4;

/// Part of a channel between two regenerators, which has one wavelength.
struct Lightpath {
  Channel* channel;
  const std::vector<LinkId>* links;
  int first;
  int hops;
  int wavelength = 0;  ///< from 0

  template <class Visit>
  void for_each_place(const Visit& visit) const {
    for (int hop = first; hop < first + hops; ++hop)
      visit(hop < size_of(*links) ? hop : hop - size_of(*links));
  }
  template <class Visit>
  void for_each_link(const Visit& visit) const {
    for_each_place([&](int place) { visit(index((*links)[place])); });
  }
};

void add_lightpaths(const Design& design, Channel& channel, std::vector<Lightpath>& lightpaths) {
  const auto& nodes = nodes_of(design, channel);
  const auto& links = links_of(design, channel);
  std::vector<int> ends;
  for (const NodeId node : channel.regenerators)
    ends.push_back(static_cast<int>(std::find(nodes.begin(), nodes.end(), node) - nodes.begin()));
  if (!channel.copy || ends.empty()) ends.push_back(0);
  sort_unique(ends);
  ends.push_back(ends.front() + size_of(links));
  for (std::size_t i = 1; i < ends.size(); ++i)
    lightpaths.push_back({&channel, &links, ends[i - 1], ends[i] - ends[i - 1]});
  channel.wavelengths.resize(links.size());
}

/// A *cell* is one wavelength of one link, and holds as many lightpaths as the link has fibres. Lightpaths
/// are spread greedily, and then moved out of overfull cells, whose weights grow while they stay so. Those of
/// one link fit into whatever is left.
class Spectrum {
 public:
  Spectrum(Plan& plan, std::uint64_t seed)
      : plan_(plan),
        width_(plan.wavelengths),
        random_(seed),
        used_(plan.fibres.size() * width_),
        weights_(used_.size(), 1),
        tolls_(used_.size()),
        members_(used_.size()),
        is_listed_(used_.size()) {
    for (Channel& channel : plan.channels) {
      const auto& links = links_of(plan.design, channel);
      for (std::size_t i = 0; i < channel.wavelengths.size(); ++i) {
        Units& fibres = plan.fibres[index(links[i])];
        fibres = std::max<Units>(fibres, ++used_[cell(index(links[i]), channel.wavelengths[i] - 1)]);
      }
      if (channel.wavelengths.empty()) add_lightpaths(plan.design, channel, paths_);
    }
    std::stable_sort(paths_.begin(), paths_.end(),
                     [](const Lightpath& a, const Lightpath& b) { return a.hops > b.hops; });
    for (std::size_t i = 0; i < used_.size(); ++i) note(i);
  }

  /// Each takes the wavelength on which its links are least full.
  void spread() {
    std::vector<float> crowding(used_.size());
    const auto update = [&](std::size_t place) {
      const auto room = static_cast<float>(plan_.fibres[place / width_] - used_[place]);
      crowding[place] = room > 0 ? 1 / room : 3 - 2 * room;
    };
    for (std::size_t place = 0; place < used_.size(); ++place) update(place);
    for (int i = 0; i < size_of(paths_) && paths_[i].hops > 1; ++i) {
      enter(i, cheapest(paths_[i], crowding, -1).second);
      paths_[i].for_each_link([&](std::size_t link) { update(cell(link, paths_[i].wavelength)); });
    }
  }

  void resolve_clashes(const Deadline& deadline, const std::function<void(Units)>& report) {
    constexpr int moves_a_look = 4096;
    const Deadline early = deadline.scaled(0.6);
    int allowed = patience;
    Units fewest = clashes_;
    for (int moves = 0, in_vain = 0; clashes_ > 0; moves = (moves + 1) % moves_a_look) {
      if (moves == 0) {
        const std::vector<Units> needed = fibres_needed();
        report(std::accumulate(needed.begin(), needed.end(), Units{0}));
        if (deadline.passed()) return;
        if (early.passed()) allowed = patience_when_late;
      }
      move();
      in_vain = clashes_ < fewest ? 0 : in_vain + 1;
      fewest = std::min(fewest, clashes_);
      if (in_vain < allowed || clashes_ == 0) continue;
      add_fibre();
      fewest = clashes_;
      in_vain = 0;
    }
  }

  void finish() {
    plan_.fibres = fibres_needed();
    std::vector<int> next(plan_.fibres.size());
    for (Lightpath& lightpath : paths_) {
      if (lightpath.hops == 1) {
        const std::size_t link = index((*lightpath.links)[lightpath.first]);
        while (used_[cell(link, next[link])] >= plan_.fibres[link]) ++next[link];
        ++used_[cell(link, lightpath.wavelength = next[link])];
      }
      lightpath.for_each_place(
          [&](int place) { lightpath.channel->wavelengths[place] = lightpath.wavelength + 1; });
    }
  }

 private:
  [[nodiscard]] std::size_t cell(std::size_t link, int wavelength) const {
    return link * width_ + wavelength;
  }
  [[nodiscard]] Units excess(std::size_t place) const { return used_[place] - plan_.fibres[place / width_]; }

  [[nodiscard]] std::vector<Units> fibres_needed() const {
    std::vector<Units> fibres = least_fibres_.empty() ? plan_.fibres : least_fibres_;
    for (std::size_t place = 0; place < used_.size(); ++place)
      fibres[place / width_] = std::max<Units>(fibres[place / width_], used_[place]);
    return fibres;
  }

  void note(std::size_t place) {
    tolls_[place] = excess(place) >= 0 ? weights_[place] : 0;
    if (excess(place) <= 0 || is_listed_[place]) return;
    is_listed_[place] = true;
    overfull_.push_back(place);
  }

  void enter(int number, int wavelength) {
    paths_[number].wavelength = wavelength;
    paths_[number].for_each_link([&](std::size_t link) {
      const std::size_t place = cell(link, wavelength);
      clashes_ += excess(place) >= 0 ? 1 : 0;
      ++used_[place];
      members_[place].push_back(number);
      note(place);
    });
  }

  void leave(int number) {
    paths_[number].for_each_link([&](std::size_t link) {
      const std::size_t place = cell(link, paths_[number].wavelength);
      clashes_ -= excess(place) > 0 ? 1 : 0;
      --used_[place];
      auto& members = members_[place];
      *std::find(members.rbegin(), members.rend(), number) = members.back();
      members.pop_back();
      note(place);
    });
  }

  /// The least sum of the cells' prices along a lightpath, and a wavelength other than `but` that has it.
  std::pair<float, int> cheapest(const Lightpath& lightpath, const std::vector<float>& prices, int but) {
    sums_.assign(width_, 0);
    lightpath.for_each_link([&](std::size_t link) {
      const float* const row = &prices[cell(link, 0)];
#pragma omp simd
      for (int wavelength = 0; wavelength < width_; ++wavelength) sums_[wavelength] += row[wavelength];
    });
    if (but >= 0) sums_[but] = std::numeric_limits<float>::max();
    const auto from = sums_.begin() + random_.below(width_);
    const auto later = std::min_element(from, sums_.end());
    const auto earlier = std::min_element(sums_.begin(), from + 1);
    const auto best = *earlier < *later ? earlier : later;
    return {*best, static_cast<int>(best - sums_.begin())};
  }

  std::size_t any_overfull() {
    for (;; overfull_.pop_back()) {
      std::swap(overfull_[random_.below(size_of(overfull_))], overfull_.back());
      if (excess(overfull_.back()) > 0) return overfull_.back();
      is_listed_[overfull_.back()] = false;
    }
  }

  void move() {
    const std::size_t place = any_overfull();
    std::tuple<float, int, int> best{1, 0, 0};
    for (int draw = 0; draw < candidates_a_move; ++draw) {
      const int number = members_[place][random_.below(size_of(members_[place]))];
      const Lightpath& lightpath = paths_[number];
      auto [change, wavelength] = cheapest(lightpath, tolls_, lightpath.wavelength);
      lightpath.for_each_link([&, &sum = change](std::size_t link) {
        if (excess(cell(link, lightpath.wavelength)) > 0) sum -= weights_[cell(link, lightpath.wavelength)];
      });
      best = std::min(best, {change, number, wavelength});
    }
    const auto [change, number, wavelength] = best;
    if (change >= 0) tolls_[place] = ++weights_[place];
    if (change > 0) return;
    leave(number);
    enter(number, wavelength);
  }

  /// To the link that has been overfull the most.
  void add_fibre() {
    if (least_fibres_.empty()) least_fibres_ = plan_.fibres;
    std::pair<float, std::size_t> worst{0, 0};
    for (std::size_t link = 0; link < plan_.fibres.size(); ++link) {
      const auto row = std::span(weights_).subspan(cell(link, 0), width_);
      worst = std::max(worst, {std::accumulate(row.begin(), row.end(), 0.0F), link});
    }
    for (int wavelength = 0; wavelength < width_; ++wavelength)
      clashes_ -= excess(cell(worst.second, wavelength)) > 0 ? 1 : 0;
    ++plan_.fibres[worst.second];
    std::fill(weights_.begin(), weights_.end(), 1);
    for (std::size_t place = 0; place < used_.size(); ++place) note(place);
  }

  Plan& plan_;
  int width_;
  Random random_;
  std::vector<Lightpath> paths_;     ///< the longest first
  std::vector<Units> least_fibres_;  ///< once some have been added
  // For each cell.
  std::vector<int> used_;
  std::vector<float> weights_;
  std::vector<float> tolls_;  ///< for entering it
  std::vector<std::vector<int>> members_;
  std::vector<bool> is_listed_;

  std::vector<std::size_t> overfull_;  ///< and some that are no longer
  Units clashes_ = 0;
  std::vector<float> sums_;
};

}  // namespace

void choose_wavelengths(Plan& plan, std::uint64_t seed, const Deadline& deadline,
                        const std::function<void(Units)>& report) {
  Spectrum spectrum(plan, seed);
  spectrum.spread();
  spectrum.resolve_clashes(deadline, report);
  spectrum.finish();
}

}  // namespace pcycle
