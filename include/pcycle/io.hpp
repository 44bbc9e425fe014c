#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pcycle/design.hpp"
#include "pcycle/network.hpp"

// Every function here throws `InputError` for a file that cannot be read, understood or written.

namespace pcycle {

struct NetworkFile {
  Network network{};
  /// All that was folded, rounded or dropped on the way in.
  std::vector<std::string> notices{};
  /// For people to read, such as "SNDlib XML".
  std::string format{};
  /// What a channel was taken to carry, in Gbit/s, if the traffic was in bit rates.
  std::optional<double> channel_gbps{};
};

struct ReadOptions {
  /// json, sndlib, gml, graphml, tgf, net2plan, flexgridsim, ons, gnpy, geojson, kml, ofds, table, list or
  /// matrix. Empty: tell it from the content.
  std::string format{};
  /// A file whose demands replace the network's own.
  std::filesystem::path demands{};
  /// The traffic that one channel carries, in the file's units. Without it a channel carries 100 Gbit/s where
  /// the file counts a bit rate, and other amounts are channels.
  std::optional<double> channel_rate{};
  /// A table or a map of the sites, with their names and coordinates, for a file that has only links.
  std::filesystem::path nodes{};
  /// The heading of the column that holds the traffic in a list of demands, or its key in JSON.
  /// Empty: tell it from the headings and the cells.
  std::string traffic_column{};
  /// In a map, a line that does not name its ends joins the nearest sites within this distance.
  double snap_km = 0.5;
};

/// Reads a network in any supported format.
[[nodiscard]] NetworkFile read_network(const std::filesystem::path& path, const ReadOptions& options = {});

/// Reads a design file of this or any earlier release. It does not verify it.
[[nodiscard]] Design read_design(const std::filesystem::path& path);

/// The text of a network file or a design file.
[[nodiscard]] std::string to_json(const Network& network);
[[nodiscard]] std::string to_json(const Design& design);

/// The nodes and links, without the demands.
[[nodiscard]] std::string to_graphml(const Network& network);

/// Replaces the file in one step, so that it is never seen half written.
void write_network(const Network& network, const std::filesystem::path& path);
void write_design(const Design& design, const std::filesystem::path& path);

}  // namespace pcycle
