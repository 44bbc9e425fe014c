#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

/// Finds a node or a link by its id.
class NameIndex {
 public:
  /// `kind` is "node" or "link".
  explicit NameIndex(std::string_view kind) : kind_(kind) {}

  template <class Item>
  NameIndex(std::string_view kind, const std::vector<Item>& items) : kind_(kind) {
    for (const Item& item : items) add(item.id);
  }

  void add(const std::string& name);

  [[nodiscard]] bool contains(const std::string& name) const { return places_.contains(name); }

  /// The error for an unknown name offers the nearest known one.
  [[nodiscard]] std::size_t place_of(const std::string& name) const;

  template <class Id>
  [[nodiscard]] Id id(const std::string& name) const {
    return static_cast<Id>(place_of(name));
  }

  template <class Id>
  [[nodiscard]] std::vector<Id> ids(const std::vector<std::string>& names) const {
    std::vector<Id> found;
    found.reserve(names.size());
    for (const std::string& name : names) found.push_back(id<Id>(name));
    return found;
  }

 private:
  std::string kind_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::size_t> places_;
};

}  // namespace pcycle
