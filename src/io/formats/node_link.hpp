#pragma once

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "io/draft/draft.hpp"
#include "io/text/json.hpp"
#include "io/text/measures.hpp"
#include "io/text/words.hpp"

// What the readers of a node-link file's network and of its demands share.

namespace pcycle {

/// An object whose members are asked for by the network file's own keys, or else by a synonym.
class Members {
 public:
  Members(const Json& object, std::string_view owner)
      : object_(object), left_(object.keys()), owner_(owner) {}

  std::optional<Json> find(std::string_view key, Field field = Field::other) {
    auto found = std::ranges::find(left_, key);
    if (found == left_.end()) {
      found = std::ranges::find_if(left_, [&](const std::string& other) {
        return field == Field::other ? keyword(other) == keyword(key) : field_of(other) == field;
      });
    }
    if (found == left_.end()) return std::nullopt;
    last_key_ = *found;
    left_.erase(found);
    return object_.find(last_key_);
  }

  /// The first member of that meaning that holds a number.
  std::optional<Json> find_number(Field field) {
    for (const std::string& key : left_) {
      const auto value = field_of(key) == field ? object_.find(key) : std::nullopt;
      if (value && (value->is_number() || (value->is_text() && parse_measure(value->text()))))
        return find(std::string(key));
    }
    return std::nullopt;
  }

  Json at(std::string_view key, Field field = Field::other) {
    auto found = find(key, field);
    if (!found) object_.reject(fmt::format("{} is missing", quote(key)));
    return std::move(*found);
  }

  [[nodiscard]] const std::string& last_key() const { return last_key_; }

  void report_rest(Notices& notices) const {
    for (const std::string& key : left_) notices.ignore(key, owner_);
  }

 private:
  Json object_;
  std::vector<std::string> left_;
  std::string_view owner_;
  std::string last_key_;
};

/// NetworkX writes a tuple as a list. Its id here is the tuple as Python prints it.
std::string json_node_id(const Json& value);

/// A list of records, or TopoHub's {source: {target: amount}}.
void read_json_demands(const Json& all, std::string_view traffic_column, Draft& draft);

}  // namespace pcycle
