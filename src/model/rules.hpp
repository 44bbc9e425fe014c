#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "pcycle/design.hpp"

namespace pcycle {

/// The traits of a protection scheme. Code asks these, and never which scheme it is.
struct Rule {
  /// What the spare channels are made into.
  enum class Shape {
    cycles,           ///< simple cycles
    walks,            ///< closed walks, which may pass a link twice
    shared_paths,     ///< backup paths that borrow spare channels when they are needed
    dedicated_paths,  ///< backup paths that own their channels
  };
  /// Which nodes of a route switch a unit.
  enum class Switches {
    beside_failure,  ///< so all traffic between two such nodes is alike
    along_route,     ///< any node before the failure, and any after it
    at_ends,         ///< the route's ends, onto the same backup whatever failed
  };
  /// What one copy may do when a node fails.
  enum class Bypasses {
    none,         ///< nodes are not protected
    one_segment,  ///< serve one pair of the node's neighbours
    disjoint,     ///< give any arcs that share no link
    encircling,   ///< the same, but only if it avoids the node and passes all its neighbours
  };

  std::string_view name;
  /// Only the rules that `solve` offers have one.
  std::optional<Protection> protection;
  Shape shape;
  Switches switches;
  Bypasses bypasses;
  /// Whether a copy restores a link that it does not run along.
  bool straddling = true;
  /// Set for traffic whose units are not all alike, even between the same two nodes.
  bool tells_units_apart = false;

  [[nodiscard]] constexpr bool fails_nodes() const { return bypasses != Bypasses::none; }
  [[nodiscard]] constexpr bool mixes_segments() const { return bypasses != Bypasses::one_segment; }
  /// Whether arcs are planned for single demands, and not for all traffic between two nodes.
  [[nodiscard]] constexpr bool serves_demands() const {
    return switches != Switches::beside_failure || tells_units_apart;
  }
  /// Whether a demand is protected under all failures or not at all.
  [[nodiscard]] constexpr bool is_end_to_end() const { return switches == Switches::at_ends; }
};

/// In the order of a comparison's rows.
inline constexpr std::array<Rule, 12> all_rules = [] {
  using enum Rule::Shape;
  using enum Rule::Switches;
  using enum Rule::Bypasses;
  return std::array<Rule, 12>{{{"link", Protection::link, cycles, beside_failure, none},
                               {"node", Protection::node, cycles, beside_failure, disjoint},
                               {"node-single", Protection::node_single, cycles, beside_failure, one_segment},
                               {"ring", {}, cycles, beside_failure, none, false},
                               {"shared-link", {}, shared_paths, beside_failure, none},
                               {"shared-path", {}, shared_paths, at_ends, disjoint},
                               {"1+1", {}, dedicated_paths, at_ends, disjoint},
                               {"segment", Protection::segment, cycles, along_route, disjoint},
                               {"path", Protection::path, cycles, at_ends, disjoint},
                               {"non-simple", {}, walks, beside_failure, disjoint},
                               {"node-encircling", {}, walks, beside_failure, encircling},
                               {"shared-segment", {}, shared_paths, along_route, disjoint}}};
}();

const Rule& rule_for(Protection protection);
/// The rule as it applies to this network's services.
Rule rule_for(Rule rule, const Network& network, Grid grid);
/// Throws `InputError` for a name that no rule has.
const Rule& rule_named(std::string_view name);
/// "link|node|..."
std::string rule_names(std::string_view between);

}  // namespace pcycle
