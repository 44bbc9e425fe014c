#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/workers.hpp"
#include "model/restoration.hpp"
#include "pcycle/plan.hpp"

// The verifier's checks. This folder uses nothing of the solver, so that one mistake cannot be made twice.
// Units are summed as doubles, which cannot overflow on a damaged file, and are exact far beyond any traffic
// that a network may hold.

namespace pcycle {

class Protectability;

/// A sentence for each.
using Faults = std::vector<std::string>;
using Fault = std::optional<std::string>;

/// How many of a reroute's copies can carry light along its arc. If it is empty, all can.
using LitCopies = std::function<double(Planned)>;

/// `verify`, on these threads.
Faults design_faults(const Design& design, const Workers& workers);

/// What keeps a design from being read as a restoration, such as a missing route or a number out of range.
Faults form_faults(const Design& design);
/// Holds a design of sound form to its links' capacities, its constraints, what it kept, and its summary.
Faults constraint_faults(const Design& design);

/// Why these nodes and links are not what the rule builds with.
Fault shape_fault(const Network& network, const Rule& rule, const Structure& structure);
/// Why the rule does not allow a reroute, whatever else the copies do.
Fault reroute_fault(const Network& network, const Restoration& restoration, const Structure& structure,
                    const Reroute& reroute);

/// Replays every failure, under any rule.
Faults replay(const Network& network, const Restoration& restoration, const Workers& workers,
              const LitCopies& lit = {});

/// For a design whose replay has no fault: checks that services are whole and within their latency limits,
/// those that are listed as too slow, and the summary's longest path.
Faults service_faults(const Design& design, const Restoration& restoration, const Workers& workers);

/// All that a backup must avoid: what cuts the route, but for the groups that part its ends.
Failure barred_to_backup(const Failures& failures, const Protectability& judge, const Demand& demand);

/// Runs the checks on all threads, and adds their faults in order.
void check_each(std::size_t count, const Workers& workers, Faults& faults,
                const std::function<Faults(std::size_t)>& check);

/// `verify_plan`, for a plan whose design is known to be valid.
Faults lighting_faults(const Plan& plan);

/// Throw `InputError` with the first fault, if there is one.
void require_valid(const Design& design);
void require_valid(const Plan& plan);

/// Throws `std::logic_error` if what pcycle has made itself has a fault.
void ensure_sound(std::string_view what, const Faults& faults);

}  // namespace pcycle
