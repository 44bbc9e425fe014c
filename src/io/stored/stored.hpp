#pragma once

#include <filesystem>

#include "base/fail.hpp"
#include "io/draft/name_index.hpp"
#include "io/text/json.hpp"
#include "model/failures.hpp"

// What the readers of design and plan files share.

namespace pcycle {

/// Finds nodes and links by their ids.
class References {
 public:
  explicit References(const Network& network)
      : nodes_("node", network.nodes()), links_("link", network.links()), failures_(network) {}

  [[nodiscard]] NodeId node(const Json& name) const { return find<NodeId>(nodes_, name); }
  [[nodiscard]] LinkId link(const Json& name) const { return find<LinkId>(links_, name); }

  /// Without those that a design lists, but it knows their ids.
  [[nodiscard]] const Failures& failures() const { return failures_; }

  /// By a key of that object.
  [[nodiscard]] LinkId link_named(const std::string& id, const Json& object) const {
    return at_place([&] { return object.place(); }, [&] { return links_.id<LinkId>(id); });
  }

  [[nodiscard]] std::vector<LinkId> links(const Json& list) const {
    std::vector<LinkId> ids;
    for (const Json& name : list.items()) ids.push_back(link(name));
    return ids;
  }

  [[nodiscard]] std::pair<NodeId, NodeId> two_nodes(const Json& list) const {
    const auto names = list.items();
    if (names.size() != 2) list.reject("expected two nodes");
    return {node(names[0]), node(names[1])};
  }

 private:
  template <class Id>
  static Id find(const NameIndex& names, const Json& name) {
    const std::string id = name.id();
    return at_place([&] { return name.place(); }, [&] { return names.id<Id>(id); });
  }

  NameIndex nodes_;
  NameIndex links_;
  Failures failures_;
};

/// Errors name the cause but not the file.
Json stored_json(const std::filesystem::path& path);

/// Whether its format is "pcycle-" and that kind.
bool is_stored(const Json& root, std::string_view kind);
void check_version(const Json& root, std::string_view kind, int newest);

std::vector<Json> optional_list(const Json& object, std::string_view key);
/// A file's number, which counts from 1, as a place.
Units from_one(const Json& number);

}  // namespace pcycle
