#pragma once

#include <limits>
#include <string>
#include <vector>

#include "pcycle/solve.hpp"

namespace pcycle {

/// Light in fibre with a group index of 1.468.
constexpr double ms_a_km = 0.0049;

/// Latency is judged on lengths in whole micrometres, so that a sum is the same in any order.
using Length = double;
constexpr Length one_km = 1e9;
constexpr Length any_length = std::numeric_limits<Length>::infinity();

[[nodiscard]] constexpr double latency_ms(Length length) { return length / one_km * ms_a_km; }

/// Of each link. All are 0 if one has none.
[[nodiscard]] std::vector<Length> link_lengths(const Network& network);
/// From the demand's source to each node of its route.
[[nodiscard]] std::vector<Length> milestones_of(const Demand& demand, const std::vector<Length>& lengths);
/// The longest path that its latency limit allows.
[[nodiscard]] Length longest_allowed(const Demand& demand);

[[nodiscard]] inline bool is_protected(const Demand& demand) {
  return demand.service.is_protected.value_or(true);
}
/// Whether it is protected, and could be split but must not be.
[[nodiscard]] inline bool must_stay_whole(const Demand& demand) {
  return is_protected(demand) && demand.service.whole.value_or(false) && demand.units > 1;
}
/// The adjacent copies that it takes on an arc.
[[nodiscard]] inline Units width_of(const Demand& demand) {
  return must_stay_whole(demand) ? demand.units : 1;
}
/// Whether it is protected, within a latency limit.
[[nodiscard]] inline bool must_be_quick(const Demand& demand) {
  return is_protected(demand) && demand.service.max_latency_ms;
}
/// Whether some demand is either. Not every arc will then do for every unit.
[[nodiscard]] bool has_strict_services(const Network& network);
/// Whether it says more than a rate.
[[nodiscard]] bool is_service(const Demand& demand);

/// "service 'S1'", or "demand 'A' to 'B'".
[[nodiscard]] std::string name_of(const Network& network, const Demand& demand);

/// "latency: at best 12.3 ms, and its limit is 10 ms"
[[nodiscard]] std::string why_given_up(const Demand& demand, const SlowService& item);

/// Throws `InputError` for a class that no service has.
[[nodiscard]] Network with_defaults(const Network& network, const ServiceDefaults& defaults);

/// Why a routed demand cannot keep its latency limit even while nothing fails. Empty if all can.
[[nodiscard]] std::string why_too_slow(const Network& routed);

}  // namespace pcycle
