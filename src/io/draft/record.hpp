#pragma once

#include <variant>

#include "io/draft/draft.hpp"
#include "io/tables/demand_columns.hpp"
#include "io/tables/table.hpp"
#include "io/text/json.hpp"

// A node, a link or a demand is a record of named values, whether it is a row of a table, a JSON object or a
// list of attributes. What those values mean is settled here, for all these formats.

namespace pcycle {

/// One value of a record. Each kind has its own way to write a number and to name its place.
struct NamedValue {
  struct Attribute {
    std::string place;
    std::string text;
  };
  struct InTable {
    const Table* table;
    const Row* row;
  };

  std::string key;
  Field field;
  /// JSON's null is an attribute without text.
  std::variant<Attribute, Json, InTable> content;
  std::size_t column = 0;
  bool taken = false;

  [[nodiscard]] const Json* json() const { return std::get_if<Json>(&content); }
  [[nodiscard]] std::string place() const;
  [[nodiscard]] std::string text() const;
  /// Nothing if it says that there is no value.
  [[nodiscard]] std::optional<Measure> measure(Unit unit) const;
};

/// Each value is taken at most once, so that those which nothing took can be named.
class Record {
 public:
  explicit Record(std::string place) : place_(std::move(place)) {}
  explicit Record(const Json& object);

  /// A blank attribute counts as not given.
  void add(std::string key, std::string_view text);
  void add(NamedValue value) { values_.push_back(std::move(value)); }

  [[nodiscard]] const std::string& place() const { return place_; }

  /// JSON is also the form of our own files, so what is mended in other formats is an error there.
  [[nodiscard]] bool is_json() const { return is_json_; }

  /// These give the first such value, or null.
  const NamedValue* take(Field field);
  const NamedValue* take_length();
  /// Only if it is a number.
  const NamedValue* take_figure(Field field);
  const NamedValue* take_column(std::optional<std::size_t> column);
  const NamedValue* take_key(std::string_view key);
  /// By a key in any letter case and punctuation.
  const Json* take_json(std::string_view key);
  /// `key` names it if it is missing.
  const NamedValue& require(const NamedValue* value, std::string_view key) const;

  std::optional<double> take_number(Field field);
  /// The names of its risk groups.
  std::vector<std::string> take_groups();
  void take_coordinates(Node& node, Notices& notices);

  /// `owner` is like "links".
  void ignore_rest(Notices& notices, std::string_view owner) const;

 private:
  template <class Test>
  const NamedValue* take_first(const Test& test);

  std::string place_;
  std::vector<NamedValue> values_;
  bool is_json_ = false;
  bool blank_length_ = false;
};

/// The unit of the lengths whose heading names none.
struct LengthUnit {
  /// From a title.
  std::optional<double> km{};
  /// From a key of the whole graph.
  std::optional<NamedValue> named{};
};

/// These fill in an entry that has its id or its ends, and add it to the draft.
void add_node(Draft& draft, NodeEntry entry, Record& record);
void add_link(Draft& draft, LinkEntry link, Record& record, const LengthUnit& unit = {});
void add_demand(Draft& draft, DemandEntry demand, Record& record, const DemandColumns& columns);

/// Once all links of a table, GML or GraphML are added: forgets their ids if they are not unique.
void finish_links(Draft& draft);

}  // namespace pcycle
