#pragma once

#include <string>
#include <utility>
#include <vector>

#include "io/draft/draft.hpp"

namespace pcycle {

/// The keys and values of a node or a link, in a format that leaves their meaning open.
using Attributes = std::vector<std::pair<std::string, std::string>>;

/// Turns attributes into a draft's nodes and links, by the synonyms of `field_of`.
class AttributeReader {
 public:
  explicit AttributeReader(Draft& draft) : draft_(draft) {}

  /// Its label becomes its name.
  void node(Draft::NodeEntry entry, const Attributes& attributes);
  void link(Draft::LinkEntry entry, const Attributes& attributes);

  /// Adds the notices, and forgets link ids that are not unique.
  void finish();

 private:
  Draft& draft_;
};

}  // namespace pcycle
