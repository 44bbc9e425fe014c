#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/text/headings.hpp"
#include "io/text/notices.hpp"
#include "pcycle/io.hpp"

namespace pcycle {

/// What a file is read for. A table cannot say so itself. Only a map is read for its `sites`.
enum class Role { network, demands, sites };

struct Draft;

/// What is asked of a reader.
struct Request {
  Role role = Role::network;
  /// Empty: tell it from the content.
  std::string_view format{};
  /// Empty: tell it from the headings and the cells.
  std::string_view traffic_column{};
  /// The nodes of a network that has no list of its own.
  const Draft* sites = nullptr;
  /// Another file gives the demands.
  bool demands_replaced = false;
  /// --channel-rate says that the traffic is a rate.
  bool rate_given = false;
  /// The links are candidates, which may have a price.
  bool takes_prices = false;
  /// Demands may have a column for each year, of which this one is to be read, or a year of start. 0 is for
  /// the first column.
  std::optional<int> year{};
  /// How far from its site a line of a map may end.
  double snap_km = ReadOptions().snap_km;
};

/// A node, a link or a demand as its file gives it. A `place` is where it stands in the file.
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
  /// The same for the two directions of one link, where the file says which those are.
  std::string pair{};
  Plant plant{};
  /// Of building it, if the draft takes prices.
  double price = 0;
  /// Its load, in a file without demands.
  std::optional<double> working{};
  std::vector<Location> shape{};
  /// The shape is a whole line of a map: it has its own ends, and may run either way.
  bool traced = false;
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
  /// Demands that differ in it, other than in their rates, are different two-way services.
  Service service{};
  /// That of its own cell, which goes before the file's.
  std::optional<BitRate> unit{};
  /// If the request asks for years.
  std::optional<int> start_year{};
};

/// What a file says, before names are resolved and anything is folded. Every reader makes one, so that
/// all formats share the same rules and messages.
struct Draft {
  /// Whether a link from A to B and one from B to A are the two halves of one link.
  enum class Links { two_way, one_way, unstated };

  /// What the demands' amounts count.
  struct Amounts {
    /// Without one they are channels.
    std::optional<BitRate> unit{};
    /// Why they may not be channels after all.
    std::string doubt{};
    /// Each demand takes whole channels of its own, in both directions, as GNPy's requests do.
    bool unshared = false;
  };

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
  /// Any of the names in a table of sites may be the one by which links know them.
  bool ids_open = false;
  /// The file has no list of nodes: they are those that its links or its matrix name.
  bool nodes_implied = false;
  Amounts amounts{};
  /// The demands come from a list, in which a column can be named.
  bool has_columns = false;
  /// Once the amounts have been turned from bit rates into channels.
  std::optional<double> channel_gbps{};
  /// Its traffic is headed as the working units of links.
  bool are_span_loads = false;
  bool takes_prices = false;
  /// If the request asks for years: those that have a column.
  std::vector<int> years{};
  Notices notices{};
  bool length_heading_noted = false;
  /// Its reader has taken the request's sites itself, since it needs their places.
  bool is_map = false;
};

/// For a list that has only links: makes a node of each end, with the commonest of its spellings.
/// Numbered nodes are put in order.
void add_nodes_from_links(Draft& draft);

/// For formats whose ids are serial numbers: each node's name becomes its id, and the number an alias.
/// A repeated name gets the number after it; a node without a name keeps the number.
void use_names_as_ids(Draft& draft);

/// For formats that do not say what their coordinates are: takes them as degrees if they look so.
void interpret_positions(Draft& draft);

/// Takes all positions as degrees. Returns false, and changes nothing, if one is off the globe.
bool positions_to_locations(Draft& draft);

/// Rewrites each mention of a node by its name, an alias or another spelling as its id.
void match_names(Draft& draft);

/// Gives a link list or a matrix the nodes of `sites`, in place of those that it implies.
void replace_nodes(Draft& network, const Draft& sites);

/// Gives `network` the demands of `traffic`, read from the file `traffic_name`, in place of its own.
void replace_demands(Draft& network, Draft traffic, const std::string& traffic_name);

/// Resolves names, and folds, rounds and drops by the rules in docs/formats.md.
NetworkFile finish(Draft draft, std::optional<double> channel_rate = {});

/// Resolves names and changes nothing: what `finish` would mend is an error.
Network finish_verbatim(Draft draft);

}  // namespace pcycle
