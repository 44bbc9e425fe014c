#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pcycle/io.hpp"

namespace pcycle {

/// What a file is read for. A table cannot say so itself.
enum class Role { network, demands };

/// What a file says, before names are resolved and anything is folded. Every reader makes one, so that
/// all formats share the same rules and messages. A `place` is where an item stands in the file.
struct Draft {
  struct NodeEntry {
    std::string place;
    Node node;
    /// What else a file of demands may call it.
    std::vector<std::string> aliases{};
  };
  struct LinkEntry {
    std::string place;
    std::string source;
    std::string target;
    std::string id{};  ///< empty: make one up
    std::optional<double> length_km{};
    std::optional<double> cost{};
    std::optional<Units> capacity{};
  };
  struct DemandEntry {
    std::string place;
    std::string source;
    std::string target;
    double amount = 0;
    std::vector<std::string> route{};
    std::vector<std::string> route_links{};
  };
  /// Whether a link from A to B and one from B to A are the two halves of one link.
  enum class Links { two_way, one_way, unstated };

  /// These refuse at the limits, before a huge file has been taken in.
  NodeEntry& add(NodeEntry node);
  LinkEntry& add(LinkEntry link);
  DemandEntry& add(DemandEntry demand);

  std::string format{};
  std::string name{};
  std::vector<NodeEntry> nodes{};
  std::vector<LinkEntry> links{};
  std::vector<DemandEntry> demands{};
  Links direction = Links::unstated;
  /// The nodes have no names of their own. In a file of demands they stand for the network's, in order.
  bool anonymous = false;
  /// The amounts are Gbit/s, and so cannot be channels.
  bool in_gbits = false;
  std::vector<std::string> notices{};
};

/// Resolves names, and folds, rounds and drops by the rules in docs/formats.md.
NetworkFile finish(Draft draft, std::optional<double> channel_rate = {});

/// Resolves names and changes nothing: what `finish` would mend is an error.
Network finish_verbatim(Draft draft);

}  // namespace pcycle
