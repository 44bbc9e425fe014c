#pragma once

#include "io/draft/draft.hpp"

// What readers do to a draft's nodes as a whole.

namespace pcycle {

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

}  // namespace pcycle
