#pragma once

#include <vector>

#include "network/services.hpp"
#include "pcycle/design.hpp"

// What follows from an equipment list: slots, frequencies and prices.

namespace pcycle {

/// ITU-T G.694.1 counts widths in slots, and centres in half slots from this frequency.
constexpr double slot_ghz = 12.5;
constexpr double anchor_ghz = 193'100;
/// All bands from O to U together have fewer.
constexpr int most_slots = 4800;
/// What a channel carries unless the user says otherwise.
constexpr double usual_channel_gbits = 100;

/// Throws `InputError` with the place, as a file would name it, and the cause.
void check_equipment(const Equipment& equipment);

[[nodiscard]] inline bool is_flexible(const Constraints& constraints) {
  return constraints.grid == Grid::flex;
}
/// That of the equipment, or else the usual C band.
[[nodiscard]] inline LineSystem line_of(const Constraints& constraints) {
  return constraints.equipment ? constraints.equipment->line : LineSystem();
}

[[nodiscard]] int slots_in_fibre(const LineSystem& line);
[[nodiscard]] double centre_ghz(const LineSystem& line, SlotRange slots);
[[nodiscard]] inline int width_of(SlotRange slots) { return slots.last - slots.first + 1; }

[[nodiscard]] Units carriers_for(double gbps, const Mode& mode);
/// With the guard band.
[[nodiscard]] Units slots_of(const Equipment& equipment, const Mode& mode, Units carriers);
[[nodiscard]] double longest_reach_km(const Equipment& equipment);

/// The slots that one rate takes, by the length of its path.
class Ladder {
 public:
  struct Step {
    Length longest = any_length;
    Units slots = 0;
  };

  /// An empty one is for a fixed grid.
  Ladder() = default;
  /// It has no steps for paths beyond `longest`.
  Ladder(const Equipment& equipment, double gbps, Length longest = any_length);

  /// Ever longer and ever wider. The last is for any length, since regenerators make up for the rest.
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] bool empty() const { return steps_.empty(); }
  [[nodiscard]] Units slots_on(Length length) const {
    auto step = steps_.begin();
    while (step->longest < length) ++step;
    return step->slots;
  }

 private:
  std::vector<Step> steps_;
};

/// For each slot of a fibre, whether one of these links reserves it.
[[nodiscard]] std::vector<bool> reserved_on(const Network& network, const std::vector<LinkId>& links,
                                            int slots);
/// The most adjacent slots that are not.
[[nodiscard]] int widest_room(const std::vector<bool>& reserved);

/// What a channel carries unless the user says: the usual rate, or more if some service's units do.
[[nodiscard]] double channel_gbps_of(const Network& network, const Constraints& constraints);
/// Why a channel of this rate is too slow for some service. Empty if it is not.
[[nodiscard]] std::string why_too_narrow(const Network& network, double channel_gbps);

[[nodiscard]] bool has_prices(const Equipment& equipment);
/// In one fibre pair of this length.
[[nodiscard]] Units amplifiers_on(const LineSystem& line, double km);
/// Of one pair, without its amplifiers.
[[nodiscard]] double fibre_price(const LineSystem& line, double km);
/// With them.
[[nodiscard]] double pair_price(const LineSystem& line, double km);

}  // namespace pcycle
