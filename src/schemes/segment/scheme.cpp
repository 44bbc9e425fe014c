#include "schemes/segment/scheme.hpp"

#include <utility>

#include "network/loads.hpp"

namespace pcycle {
namespace {

constexpr int any_reach = std::numeric_limits<int>::max();
/// The master gets nowhere in a minute with more.
constexpr int most_services = 8000;
/// Each takes some hundred bytes, for the bound.
constexpr double most_route_hops = 400'000;
constexpr double stop_work = 8e-9;

Services within_reach(const Problem& problem, const Block& block) {
  Services services = services_of(problem, block, 1);
  for (const int reach : {2, 3, 4, any_reach}) {
    if (services.whole) break;
    Services wider = services_of(problem, block, reach);
    if (size_of(wider.all) > most_services) break;
    services = std::move(wider);
  }
  return services;
}

}  // namespace

bool SegmentScheme::suits(const Problem& problem) { return route_hops(problem.network) <= most_route_hops; }

SegmentScheme::SegmentScheme(const Problem& problem, Block given)
    : ArcScheme(std::move(given)), problem_(problem) {
  Services services = within_reach(problem, block());
  whole_ = services.whole;
  std::vector<Units> needs;
  double stops = 0;
  for (Service& service : services.all) {
    if (served_.empty() || served_.back().service.failure != service.failure)
      occasions_.push_back({elements_down(problem, graph(), service.failure), {}});
    occasions_.back().served.push_back(size_of(served_));
    stops += size_of(service.stops);
    Served served{{}, partings_of(service), {service.failure, std::move(service.demands)}, size_of(needs)};
    needs.insert(needs.end(), served.partings.size(), service.units);
    served_by_.resize(needs.size(), size_of(served_));
    served.service = std::move(service);
    served_.push_back(std::move(served));
  }
  formulate(needs, size_of(occasions_));
  formulation_.pattern_work += 3 * stop_work * stops / std::max(1, size_of(occasions_));
}

/// With one break, only an arc with no other stop inside it is worth giving.
template <class Visit>
void SegmentScheme::for_each_offer(const Ring& ring, const Occasion& occasion, const Served& served,
                                   const Visit& visit) const {
  const auto& stops = served.service.stops;
  if (served.partings.size() > 1) {
    for (int to = 0; to < size_of(stops); ++to) {
      for (int from = 0; from < to && ring.has(stops[to]); ++from) {
        std::uint64_t which = 0;
        for (std::size_t i = 0; i < served.partings.size(); ++i)
          which |= std::uint64_t{served.partings[i].is_near[from] && !served.partings[i].is_near[to]} << i;
        if (which == 0 || !ring.has(stops[from])) continue;
        const int a = ring.mark(stops[from]);
        const int b = ring.mark(stops[to]);
        for (const Stretch arc : {ring.between_marks(a, b), ring.between_marks(b, a)}) {
          if (ring.avoids(arc, occasion.down)) visit(Offer{arc, served.first_need, which});
        }
      }
    }
    return;
  }
  // Four times a mark, plus 1 before the break, 2 after it, and 0 for what is down.
  thread_local std::vector<int> met;
  met.clear();
  for (int i = 0; i < size_of(stops); ++i) {
    if (ring.has(stops[i]))
      met.push_back(4 * ring.mark(stops[i]) + (i <= served.service.breaks.front() ? 1 : 2));
  }
  if (met.empty() || met.front() % 4 == met.back() % 4) return;
  for (const int element : occasion.down) {
    if (ring.has(element)) met.push_back(4 * ring.mark(element));
  }
  std::sort(met.begin(), met.end());
  int last = met.back();
  for (const int next : met) {
    if (last % 4 + next % 4 == 3) visit(Offer{ring.between_marks(last / 4, next / 4), served.first_need});
    last = next;
  }
}

template <class Worth>
void SegmentScheme::add_bids(const Ring& ring, const Occasion& occasion, int served, const Worth& worth,
                             std::vector<Bid>& bids) const {
  for_each_offer(ring, occasion, served_[served], [&](const Offer& offer) {
    double sum = 0;
    offer.for_each_need([&](int need) { sum += std::max(worth(need), 0.0); });
    if (sum > 0) bids.push_back({offer, sum});
  });
}

std::vector<Offer> SegmentScheme::offers(const Ring& ring, int occasion) const {
  std::vector<Offer> all;
  for (const int served : occasions_[occasion].served)
    for_each_offer(ring, occasions_[occasion], served_[served],
                   [&](const Offer& offer) { all.push_back(offer); });
  return all;
}

Pattern SegmentScheme::best_pattern(int id, const std::function<double(int)>& worth) const {
  thread_local std::vector<Bid> bids;
  bids.clear();
  int last = -1;
  for (const int need : choice(id).needs) {
    if (served_by_[need] != last && worth(need) > 0)
      add_bids(ring_of(id), occasions_[choice(id).failure], last = served_by_[need], worth, bids);
  }
  pack(ring_of(id), bids);
  Pattern pattern;
  for (const Bid& bid : bids) {
    bid.offer.for_each_need([&](int need) {
      if (worth(need) >= 0) pattern.push_back(need);
    });
  }
  std::sort(pattern.begin(), pattern.end());
  return pattern;
}

Appraiser SegmentScheme::appraiser(const Prices& prices) const {
  std::vector<Occasion> priced;
  double work = 0;
  for (const Occasion& occasion : occasions_) {
    Occasion part{occasion.down, {}};
    for (const int id : occasion.served) {
      const auto first = prices.begin() + served_[id].first_need;
      if (*std::max_element(first, first + size_of(served_[id].partings)) == 0) continue;
      part.served.push_back(id);
      work += stop_work * size_of(served_[id].service.stops) / 2;
    }
    if (!part.served.empty()) priced.push_back(std::move(part));
  }
  return
      [this, &prices, work, priced = std::move(priced)](const Ring& ring, std::optional<double> /*enough*/) {
        thread_local std::vector<Bid> bids;
        double worth = 0;
        for (const Occasion& occasion : priced) {
          bids.clear();
          for (const int id : occasion.served)
            add_bids(
                ring, occasion, id, [&](int need) { return prices[need]; }, bids);
          worth += pack(ring, bids);
        }
        return Appraisal{worth, worth, work};
      };
}

SimpleCycle SegmentScheme::cycle_for(int need) const {
  const Served& served = served_[served_by_[need]];
  return short_cycle_for(block(),
                         served.service.local_needs[served.partings[need - served.first_need].crossed]);
}

/// A unit that is cut in several places must at least get past the first. If its stops were shared out among
/// its breaks, it could have passed all on one arc, so it is left out.
std::vector<Rerouting> SegmentScheme::reroutings() const {
  std::vector<Rerouting> all;
  const Services services = services_of(problem_, block(), any_reach);
  std::optional<std::size_t> failure;
  for (const Service& service : services.all) {
    if (service.is_part) continue;
    if (std::exchange(failure, service.failure) != service.failure)
      all.push_back({elements_down(problem_, graph(), service.failure), {}});
    const auto after = service.stops.begin() + service.breaks.front() + 1;
    all.back().commodities.push_back(
        {{service.stops.begin(), after}, {after, service.stops.end()}, service.units});
  }
  return all;
}

}  // namespace pcycle
