#include "network/opaque.hpp"

#include <algorithm>
#include <map>

#include <cmath>
#include "base/fail.hpp"
#include "network/geography.hpp"

namespace pcycle {

LinkOutfitter::LinkOutfitter(const Equipment& equipment, double channel_gbps, double km, int slots)
    : pair_price_(pair_price(equipment.line, km)) {
  struct Offer {
    Carriers one;
    Units slots;
    Units channels;
    double price;
  };
  std::vector<Offer> offers;
  for (std::size_t type = 0; type < equipment.transponders.size(); ++type) {
    const Transponder& transponder = equipment.transponders[type];
    for (std::size_t place = 0; place < transponder.modes.size(); ++place) {
      const Mode& mode = transponder.modes[place];
      if (channels_in(mode, channel_gbps) == 0) continue;
      offers.push_back({{type, place, 1},
                        slots_of(equipment, mode, 1),
                        channels_in(mode, channel_gbps),
                        2 * transponder.price.value_or(0) * static_cast<double>(1 + huts_on(mode, km))});
    }
  }
  if (offers.empty())
    fail("no mode carries a channel of {:g} Gbit/s on one carrier, as an opaque network needs", channel_gbps);

  // By the slots used and then the channels: the least price, and the last carrier taken.
  std::vector<std::map<Units, std::pair<Price, const Offer*>>> best(slots + 1);
  best.front()[0] = {{0, 1, 0}, nullptr};
  for (Units used = 0; used <= slots; ++used) {
    for (const auto& [channels, known] : best[used]) {
      const auto [money, pairs, carriers] = known.first;
      for (const Offer& offer : offers) {
        if (used + offer.slots > slots) continue;
        const std::pair step(Price{money + offer.price, pairs, carriers + 1}, &offer);
        const auto [entry, fresh] = best[used + offer.slots].try_emplace(channels + offer.channels, step);
        if (step.first < entry->second.first) entry->second = step;
      }
      fillings_.resize(std::max<std::size_t>(fillings_.size(), channels + 1));
      if (!(known.first < fillings_[channels].price)) continue;
      std::map<const Offer*, Units> counts;
      for (Units at = used, left = channels; left > 0;) {
        const Offer* const last = best[at].at(left).second;
        ++counts[last];
        at -= last->slots;
        left -= last->channels;
      }
      fillings_[channels] = {known.first};
      for (const auto& [offer, count] : counts)
        fillings_[channels].carriers.push_back({offer->one.transponder, offer->one.mode, count});
    }
  }
  for (std::size_t channels = fillings_.size() - 1; channels-- > 0;) {
    if (fillings_[channels + 1].price < fillings_[channels].price)
      fillings_[channels] = fillings_[channels + 1];
  }
}

double LinkOutfitter::price_a_channel() const {
  double least = any_length;
  for (std::size_t channels = 1; channels < fillings_.size(); ++channels)
    least = std::min(least,
                     (pair_price_ + std::get<0>(fillings_[channels].price)) / static_cast<double>(channels));
  return least;
}

/// Row `k` of the table may use `k` installed pairs.
std::vector<LitFibres> LinkOutfitter::outfit(Units channels, Units installed) const {
  struct Entry {
    Price price{0, 0, 0};
    Units size = 0;  ///< of the last pair
  };
  if (channels > 0 && fillings_.size() < 2) fail("the slots that are free hold no carrier");
  std::vector<Units> sizes;  // no other is worth having
  for (std::size_t size = 1; size < fillings_.size(); ++size) {
    if (size + 1 == fillings_.size() || fillings_[size].price < fillings_[size + 1].price)
      sizes.push_back(static_cast<Units>(size));
  }
  std::vector<std::vector<Entry>> table;
  for (Units free = 0; free <= std::min(installed, channels); ++free) {
    std::vector<Entry> row(channels + 1);
    for (Units wanted = 1; wanted <= channels; ++wanted) {
      row[wanted].price = {any_length, 0, 0};
      for (const Units size : sizes) {
        const auto [money, pairs, carriers] =
            (free == 0 ? row : table.back())[std::max<Units>(0, wanted - size)].price;
        const auto [more_money, one, more_carriers] = fillings_[size].price;
        const Price price{money + more_money + (free == 0 ? pair_price_ : 0), pairs + one,
                          carriers + more_carriers};
        if (price < row[wanted].price) row[wanted] = {price, size};
      }
    }
    const bool is_enough = std::get<1>(row.back().price) < free;
    table.push_back(std::move(row));
    if (is_enough) break;
  }
  std::map<Units, Units, std::greater<>> pairs;
  for (std::size_t free = table.size() - 1; channels > 0; free -= free > 0 ? 1 : 0) {
    const Units size = table[free][channels].size;
    ++pairs[size];
    channels -= size;
  }
  std::vector<LitFibres> lit;
  for (const auto& [size, count] : pairs) lit.push_back({{}, count, fillings_[size].carriers});
  return lit;
}

Network with_equipment_costs(const Network& network, const Constraints& constraints) {
  if (!constraints.equipment || !has_prices(*constraints.equipment))
    fail("the cost equipment needs equipment with prices; give --equipment FILE");
  const Equipment& equipment = *constraints.equipment;
  const int slots = slots_in_fibre(equipment.line);
  const double gbps = is_flexible(constraints) ? 0 : channel_gbps_of(network, constraints);
  std::vector<Link> links = network.links();
  for (Link& link : links) {
    const double km = required_length_km(network, link);
    const double price = is_flexible(constraints)
                             ? pair_price(equipment.line, km) / slots
                             : LinkOutfitter(equipment, gbps, km, slots).price_a_channel();
    constexpr double digits = 1e6;
    link.cost = std::round(price * digits) / digits;
  }
  return {network.name(), network.nodes(), std::move(links), network.demands()};
}

}  // namespace pcycle
