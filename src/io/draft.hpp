#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/headings.hpp"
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
    std::vector<std::string> srlg{};
  };
  struct DemandEntry {
    std::string place;
    std::string source;
    std::string target;
    double amount = 0;
    std::vector<std::string> route{};
    std::vector<std::string> route_links{};
    /// The lightpaths that the file itself lays for it, and the part of `amount` that they carry.
    double lightpaths = 0;
    double carried = 0;
  };
  /// Whether a link from A to B and one from B to A are the two halves of one link.
  enum class Links { two_way, one_way, unstated };

  /// What the demands' amounts count.
  struct Amounts {
    /// Without one they are channels.
    std::optional<BitRate> unit{};
    /// Why they may not be channels after all.
    std::string doubt{};
    /// Each demand takes channels of its own in both directions, so opposite ones do not share.
    bool opposites_add = false;

    /// As far as the heading or the key of the amounts says.
    static Amounts under(std::string_view heading);
  };

  /// These refuse at the limits, before a huge file has been taken in.
  NodeEntry& add(NodeEntry node);
  LinkEntry& add(LinkEntry link);
  DemandEntry& add(DemandEntry demand);

  /// Says, once, that a phrase was taken to head the lengths.
  void note_length_heading(std::string_view heading);

  std::string format{};
  std::string name{};
  std::vector<NodeEntry> nodes{};
  std::vector<LinkEntry> links{};
  std::vector<DemandEntry> demands{};
  Links direction = Links::unstated;
  /// The nodes have no names of their own. In a file of demands they stand for the network's, in order.
  bool anonymous = false;
  Amounts amounts{};
  std::vector<std::string> notices{};
};

/// Resolves names, and folds, rounds and drops by the rules in docs/formats.md.
NetworkFile finish(Draft draft, std::optional<double> channel_rate = {});

/// Resolves names and changes nothing: what `finish` would mend is an error.
Network finish_verbatim(Draft draft);

}  // namespace pcycle
