#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <string_view>

#include "pcycle/design.hpp"
#include "pcycle/network.hpp"

namespace pcycle {

/// What one unit on a link costs.
enum class Cost {
  hops,       ///< 1
  km,         ///< its length, or else the great-circle distance between its ends
  file,       ///< its `Link::cost`
  equipment,  ///< the least that `Constraints::equipment` costs for it, in a full fibre pair
};

enum class Method {
  cg,         ///< column generation with combinatorial pricing
  cg_mip,     ///< column generation that prices with an integer program, as Li and Fu do
  enumerate,  ///< one integer program over all cycles
};

/// For the demands that do not say themselves.
struct ServiceDefaults {
  bool whole = false;
  std::optional<double> max_latency_ms{};
  /// The classes that get no protection, in any letter case. Each must be that of some service.
  std::vector<std::string> unprotected{};
};

struct Options {
  Protection protect = Protection::node;
  Cost cost = Cost::hops;
  Method method = Method::cg;
  /// Stop once the design is proven to be within this share of the optimum.
  double gap = 0.001;
  /// Seconds of wall time.
  double time_limit = 60;
  /// 0 uses every core.
  int threads = 0;
  std::uint64_t seed = 1;
  /// Called often, on the calling thread, from the first design on.
  std::function<void(const Progress&)> on_progress{};
  /// Set it, from any thread or a signal handler, to get the best design so far.
  const std::atomic<bool>* interrupt = nullptr;
  Constraints constraints{};
  /// A deployed design, whose cycles and routes stay.
  const Design* keep = nullptr;
  /// Gets each line of the solver's log, on the calling thread. It is for people to read.
  std::function<void(std::string_view)> on_log{};
  ServiceDefaults services{};
  /// In place of `keep`: cycles whose copies stay. Their nodes, links and copies count.
  std::vector<Cycle> keep_cycles{};
};

/// Routes the demands and protects all that can be protected. The result has passed `verify`.
/// Throws `InputError` for an option out of range, a missing cost, a demand that no path serves, or a route
/// that is slower than its limit, and `NoDesignError` if the capacities are not enough.
[[nodiscard]] Design solve(const Network& network, const Options& options = {});

}  // namespace pcycle
