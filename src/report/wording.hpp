#pragma once

#include <string>

#include "model/failures.hpp"
#include "network/node_labels.hpp"
#include "pcycle/plan.hpp"

// How a design is put in words, on the terminal and on the page alike.

namespace pcycle {

/// A cost without needless decimals.
std::string amount(double cost);

/// A design records the cost of each link, and that tells which option gave them.
Cost cost_kind_of(const Network& network);
/// "channel-hops", "slot-km" or "cost units".
std::string cost_unit(const Design& design);
/// "1454 channel-hops"
std::string cost_text(const Design& design, double cost);

/// "2810 km, 13.77 ms"
std::string worst_restored_text(double km);

/// "200 named, 62 with a latency limit". Empty if the demands are only units.
std::string services_text(const Network& network);

/// A gap as a percentage, rounded up so that it claims no more than was proven.
std::string gap_percent(double gap);

/// "14 nodes, 21 links, 91 demands (950 units)"
std::string size_of_network(const Network& network);

/// "every single link or node failure", or less.
std::string failures_survived(const Design& design);

/// "3 units on link 'L1' from 'A' to 'B': bridge"
std::string describe(const Network& network, const Unprotected& item);
std::string describe(const Network& network, const Demand& demand, std::string_view reason);
std::string describe(const Network& network, const Failures& failures, const SlowService& item);
std::string describe(const Network& network, const MultipleFailure& failure,
                     const MultipleFailure::Loss& loss);

/// "duct-1", or "L3 + L7". It is users' text.
std::string name_of(const Network& network, const MultipleFailure& failure);

/// A sentence for each thing that is unprotected, or lost under a failure of several links.
std::vector<std::string> describe_losses(const Design& design);

/// "duct-1 (12%), L3 + L7 (4%)": the failures of several links with most of the spare cost. Empty if none has
/// any.
std::string dearest_failures(const Design& design);

/// "node; cycles of at most 6 hops"
std::string rule_and_constraints(const Design& design);
/// "; cycles of at most 6 hops", or nothing.
std::string constraints_text(const Constraints& constraints, bool with_failures);

std::string_view why_stopped(const Summary& summary);
/// How many ties between routes were broken, and what to do about it. Empty if none was.
std::string ties_text(const Design& design);

/// "96 wavelengths in a fibre; reach 600 km"
std::string wavelengths_and_reach(const Plan& plan);
/// Each beside its bound.
std::string fibres_text(const Plan& plan);
std::string regenerators_text(const Plan& plan);

/// To follow a price: " EUR", or nothing.
std::string currency_of(const Equipment& equipment);
/// For a plan on a flexible grid.
std::string transponders_text(const Plan& plan);
/// For a plan with prices: the total, and what is new.
std::string bill_text(const Plan& plan);

/// As the tables' columns `failure` and `failed` have them.
std::pair<std::string, std::string> kind_and_name(const Design& design, const Failure& failure);

/// "Paris – Lyon". It is users' text.
std::string ends_text(const Network& network, const Link& link);

/// A notice for the demands that a flexible grid gives the usual rate. Empty if there are none.
std::string rates_taken(const Network& network, const Constraints& constraints);

}  // namespace pcycle
