#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "pcycle/basics.hpp"

namespace pcycle {

/// A place in `Network::nodes()`.
enum class NodeId : std::uint32_t {};
/// A place in `Network::links()`.
enum class LinkId : std::uint32_t {};

constexpr std::size_t index(NodeId node) { return static_cast<std::size_t>(node); }
constexpr std::size_t index(LinkId link) { return static_cast<std::size_t>(link); }

/// A place on the globe, in degrees.
struct Location {
  double lon = 0;
  double lat = 0;
};

/// A place in a drawing. It says nothing about distance.
struct Position {
  double x = 0;
  double y = 0;
};

struct Node {
  std::string id{};
  std::optional<Location> location{};
  std::optional<Position> position{};
  /// What to show in place of the id, if anything.
  std::string name{};
  /// The risk groups that it fails in, with all its links. They need not restore traffic that ends here.
  std::vector<std::string> srlg{};
};

/// Adjacent slots of 12.5 GHz, from the first to the last. A fibre's slots count from 1.
struct SlotRange {
  int first = 0;
  int last = 0;

  auto operator<=>(const SlotRange&) const = default;
};

/// What a link has before anything is planned.
struct Plant {
  /// The fibre pairs that are installed. They cost nothing, and a plan may add more.
  Units fibres = 0;
  /// Each range is taken in one fibre pair.
  std::vector<SlotRange> occupied{};
  /// These stay empty in every fibre pair.
  std::vector<SlotRange> reserved{};

  bool operator==(const Plant&) const = default;
};

/// An undirected fibre link. Several may join the same two nodes.
struct Link {
  std::string id{};
  NodeId source{};
  NodeId target{};
  std::optional<double> length_km{};
  /// What one unit on this link costs.
  std::optional<double> cost{};
  /// The most working and spare units together.
  std::optional<Units> capacity{};
  /// The names of the risk groups that it is in. A design is held to them only on request.
  std::vector<std::string> srlg{};
  Plant plant{};
  /// The points of its route between its two ends, from source to target. Empty: it is drawn straight.
  std::vector<Location> shape{};
};

/// Links that fail together, such as those in one duct.
struct RiskGroup {
  std::string name{};
  std::vector<LinkId> links{};
};

/// What a demand says beyond its ends and units.
struct Service {
  /// Its name in every output. Demands with different ids are never merged.
  std::string id{};
  std::optional<double> gbps{};
  /// The user's own word, such as "gold".
  std::string service_class{};
  /// Wherever it is switched, all its units take one arc of one cycle.
  std::optional<bool> whole{};
  /// For the whole path, working or restored, at 4.9 microseconds a km.
  std::optional<double> max_latency_ms{};
  /// If false, it takes working capacity and nothing restores it.
  std::optional<bool> is_protected{};

  auto operator<=>(const Service&) const = default;
};

struct Demand {
  NodeId source{};
  NodeId target{};
  Units units = 0;
  /// The working route. Empty: take a cheapest one.
  std::vector<NodeId> route{};
  /// The links along `route`. Empty: take the cheapest of each set of parallel links.
  std::vector<LinkId> route_links{};
  Service service{};
};

/// An undirected multigraph with its traffic. It is checked once, here, and never changes.
class Network {
 public:
  Network() = default;

  /// Throws `InputError` for a repeated id, a self-loop, a number out of range, or a route that is
  /// not a simple path between its demand's ends. A route given from target to source is turned round.
  Network(std::string name, std::vector<Node> nodes, std::vector<Link> links, std::vector<Demand> demands);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Link>& links() const { return links_; }
  [[nodiscard]] const std::vector<Demand>& demands() const { return demands_; }
  [[nodiscard]] const Node& node(NodeId id) const { return nodes_.at(index(id)); }
  [[nodiscard]] const Link& link(LinkId id) const { return links_.at(index(id)); }

 private:
  std::string name_;
  std::vector<Node> nodes_;
  std::vector<Link> links_;
  std::vector<Demand> demands_;
};

/// The groups that the links' and nodes' `srlg` name, in the order in which they first appear.
[[nodiscard]] std::vector<RiskGroup> risk_groups_of(const Network& network);

/// When two links are taken to lie in one duct.
struct DuctOptions {
  /// Their routes are at most this many metres apart,
  double within_m = 50;
  /// for at least this length in one stretch.
  double along_km = 1;
};

/// The links whose routes run side by side, as groups called duct-1, duct-2 and so on. A group is a link
/// with all that run beside one stretch of it. A link without a `shape` runs straight between its ends.
/// Throws `InputError` if a link's end has no location, or an option is out of range.
[[nodiscard]] std::vector<RiskGroup> shared_ducts(const Network& network, const DuctOptions& options = {});

/// Replaces the demands by `low` to `high` units between every two nodes that a path joins.
/// A seed gives the same traffic on every platform. A pair that draws 0 has no demand.
[[nodiscard]] Network with_uniform_traffic(const Network& network, Units low, Units high, std::uint64_t seed);

}  // namespace pcycle
