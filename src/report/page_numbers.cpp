#include "report/page_numbers.hpp"

#include <tsl/robin_map.h>

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <iterator>
#include <numeric>

#include "base/invariant.hpp"

namespace pcycle {
namespace {

/// Any order would give the page the same rides. That of `Switching` makes nearly all of them usual ones.
std::vector<std::uint32_t> order_of_serving(const Switching& switching) {
  std::vector<std::uint32_t> order(switching.network().demands().size());
  std::iota(order.begin(), order.end(), 0U);
  if (!switching.restoration().serves_longest_first) return order;
  const std::vector<Length>& lengths = switching.route_lengths();
  std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t demand) { return lengths[demand]; });
  return order;
}

}  // namespace

PageNumbers::PageNumbers(const Switching& switching)
    : switching_(switching),
      turns_(switching.network().demands().size()),
      users_(switching.network().links().size()) {
  const std::vector<Demand>& demands = switching.network().demands();
  const std::vector<std::uint32_t> order = order_of_serving(switching);
  for (std::uint32_t turn = 0; turn < order.size(); ++turn) {
    turns_[order[turn]] = turn;
    for (const LinkId link : demands[order[turn]].route_links) users_[index(link)].push_back(turn);
  }
  const std::vector<std::uint32_t> last_steps = put_routes();
  put(demands.size());
  for (const auto end : {&Demand::source, &Demand::target}) {
    std::vector<std::uint32_t> nodes;
    for (const Demand& demand : demands) nodes.push_back(static_cast<std::uint32_t>(demand.*end));
    put_differences(nodes);
  }
  for (const Demand& demand : demands) put(demand.units);
  put_differences(last_steps);
  put_differences(order);
}

std::size_t PageNumbers::add(const Response& response) {
  const std::size_t start = bytes_.size();
  const std::vector<LinkId>& down = switching_.failures()[response.failure].links;
  put(down.size());
  for (const LinkId link : down) put(index(link));
  put(response.arcs.size());
  for (const LoadedArc& loaded : response.arcs) {
    put(loaded.structure);
    put(loaded.arc.start);
    put(loaded.arc.hops);
  }
  put_rides(response, down);
  return start;
}

void PageNumbers::put(std::uint64_t number) {
  for (; number >= 128; number /= 128) bytes_ += static_cast<char>(128 + number % 128);
  bytes_ += static_cast<char>(number);
}

void PageNumbers::put_signed(std::int64_t number) { put(number < 0 ? -2 * number + 1 : 2 * number); }

void PageNumbers::put_differences(const std::vector<std::uint32_t>& column) {
  std::int64_t before = 0;
  for (const std::int64_t number : column) {
    put_signed(number - before);
    before = number;
  }
}

std::vector<std::uint32_t> PageNumbers::put_routes() {
  using Step = std::pair<std::uint32_t, std::size_t>;  // its parent and its link
  std::vector<Step> steps{{0, 0}};
  tsl::robin_map<Step, std::uint32_t, boost::hash<Step>> places;
  std::vector<std::uint32_t> last_steps;
  for (const Demand& demand : switching_.network().demands()) {
    std::uint32_t last = 0;
    for (const LinkId link : demand.route_links) {
      const auto [place, is_new] =
          places.try_emplace({last, index(link)}, static_cast<std::uint32_t>(steps.size()));
      if (is_new) steps.push_back(place->first);
      last = place->second;
    }
    last_steps.push_back(last);
  }
  put(steps.size());
  for (std::size_t i = 0; i < steps.size(); ++i) put(i - steps[i].first);
  for (const Step& step : steps) put(step.second);
  return last_steps;
}

void PageNumbers::put_rides(const Response& response, const std::vector<LinkId>& down) {
  std::vector<std::uint32_t> cut;
  for (const LinkId link : down) {
    std::vector<std::uint32_t> more;
    std::ranges::set_union(cut, users_[index(link)], std::back_inserter(more));
    cut = std::move(more);
  }
  struct Entry {
    std::uint32_t turn;
    std::size_t arc;
    const Ride* ride;
  };
  std::vector<Entry> entries;
  for (std::size_t arc = 0; arc <= response.arcs.size(); ++arc) {
    for (const Ride& ride : arc == 0 ? response.lost : response.arcs[arc - 1].rides)
      entries.push_back({turns_[ride.demand], arc, &ride});
  }
  std::ranges::stable_sort(entries, {}, &Entry::turn);
  put(entries.size());
  std::vector<Units> next_copies(response.arcs.size() + 1);
  auto next = cut.begin();  // after the demand of the ride before
  for (const auto [turn, arc, ride] : entries) {
    const auto before = next;
    while (next != cut.end() && *next <= turn) ++next;
    ensure(next != cut.begin() && *std::prev(next) == turn, "a failure switches only demands that it cuts");
    const bool is_usual = next - before == 1 && ride->first_unit == 0 &&
                          ride->first_copy == next_copies[arc] &&
                          ride->units == switching_.network().demands()[ride->demand].units;
    put(2 * arc + (is_usual ? 0 : 1));
    if (!is_usual) {
      put(next - before);
      put(ride->units);
      put(ride->first_unit);
      put_signed(ride->first_copy - next_copies[arc]);
    }
    if (arc > 0) next_copies[arc] = ride->first_copy + ride->units;
  }
}

}  // namespace pcycle
