#pragma once

#include <fmt/format.h>

#include <concepts>
#include <filesystem>
#include <iterator>

#include "base/choices.hpp"
#include "base/text.hpp"
#include "io/draft/name_index.hpp"
#include "io/text/json.hpp"
#include "model/failures.hpp"

// Each type in a design or plan file has one function, `transfer`, that lists its fields. That list serves
// both to read the type and to write it, so the two cannot drift apart. A `transfer` that is private to
// a file is `static`: the templates here would not find it in an unnamed namespace.

namespace pcycle {

/// The white space before a key, and before the first and each further item of its list.
struct Spacing {
  std::string_view before_key = " ";
  std::string_view before_first{};
  std::string_view before_next = " ";
};
constexpr Spacing own_line{"\n"};
constexpr Spacing item_per_line{"\n", "\n  ", "\n  "};

/// One value of a file that is being read or written. Writing goes straight to text, since a tree of a large
/// design would take ten times the memory.
class Stored {
 public:
  /// What all values of a file share.
  struct File {
    std::string text{};
    const Network* network = nullptr;
    const Equipment* equipment = nullptr;
    /// Without those that a design lists, but it knows their ids.
    std::optional<Failures> failures{};
    /// Ids are looked up when reading, and kept in quotes when writing.
    NameIndex nodes{"node"};
    NameIndex links{"link"};
    std::vector<std::string> quoted_nodes{};
    std::vector<std::string> quoted_links{};
  };

  /// Without `json` it writes.
  Stored(File& file, const Json* json, Spacing spacing = {}) : file_(file), json_(json), spacing_(spacing) {}

  [[nodiscard]] bool reading() const { return json_ != nullptr; }
  [[nodiscard]] const Json& json() const { return *json_; }
  [[nodiscard]] const File& file() const { return file_; }
  /// From here on, nodes and links are those of this network.
  void refer_to(const Network& network);
  void refer_to(const Equipment& equipment) { file_.equipment = &equipment; }
  void print(const auto& value) { fmt::format_to(std::back_inserter(file_.text), "{}", value); }

  /// A key that every file has. A `value` has a `transfer`, or is a function that takes its `Stored`.
  void required(std::string_view key, auto&& value, Spacing spacing = {}) {
    if (reading()) return read(json().at(key), value);
    file_.text.append(keys_ == 0 ? "{" : ",").append(keys_ == 0 ? "" : spacing.before_key);
    ++keys_;
    file_.text.append("\"").append(key).append("\": ");
    write(value, spacing);
  }
  /// A key that is always written, and that older files may lack.
  void defaulted(std::string_view key, auto&& value, Spacing spacing = {}) {
    if (has(key, true)) required(key, value, spacing);
  }
  /// A key that is left out when its value is empty or zero.
  void optional(std::string_view key, auto& value, Spacing spacing = {}) {
    if constexpr (requires { value.empty(); }) {
      if (has(key, !value.empty())) required(key, value, spacing);
    } else {
      if (has(key, static_cast<bool>(value))) required(key, value, spacing);
    }
  }
  /// A key that is written and not read, as its value follows from others.
  void derived(std::string_view key, auto value) {
    if (!reading()) required(key, value);
  }
  /// Whether the file has a key: when reading, as it says, and when writing, if it is `wanted`.
  [[nodiscard]] bool has(std::string_view key, bool wanted) const {
    return reading() ? json().find(key).has_value() : wanted;
  }

  /// This value is a list of just these parts. `expected` says what they are.
  void tuple(std::string_view expected, auto&&... parts) {
    const auto items = reading() ? json().items() : std::vector<Json>();
    if (reading() && items.size() != sizeof...(parts)) json().reject(fmt::format("expected {}", expected));
    std::size_t at = 0;
    ((reading() ? read(items[at++], parts) : (print(at++ == 0 ? "[" : ", "), write(parts))), ...);
    if (!reading()) print(']');
  }

  /// This value is a list of any length. `transfer_item` takes a `Stored` and an item.
  void list(auto& items, const auto& transfer_item) {
    if (!reading()) {
      return write_all("[]", items, [&](auto& item) { write([&](Stored& io) { transfer_item(io, item); }); });
    }
    json().for_each_item(
        [&](const Json& item) { read(item, [&](Stored& io) { transfer_item(io, items.emplace_back()); }); });
  }

  /// Calls `write_item` for each item, between two brackets.
  void write_all(std::string_view brackets, auto& items, const auto& write_item) {
    file_.text += brackets.front();
    for (auto& item : items) {
      const bool first = &item == items.data();
      file_.text.append(first ? "" : ",").append(first ? spacing_.before_first : spacing_.before_next);
      write_item(item);
    }
    file_.text += brackets.back();
  }

  void read(const Json& json, auto&& value) { Stored(file_, &json).take(value); }
  void write(auto&& value, Spacing spacing = {}) { Stored(file_, nullptr, spacing).take(value); }

 private:
  template <class Value>
  void take(Value& value) {
    if constexpr (std::invocable<Value&, Stored&>) {
      value(*this);
    } else {
      transfer(*this, value);
    }
    if (keys_ > 0) file_.text += '}';
  }

  File& file_;
  const Json* json_;
  Spacing spacing_;
  std::size_t keys_ = 0;  ///< written so far
};

void transfer(Stored& io, bool& flag);
void transfer(Stored& io, double& number);
void transfer(Stored& io, Units& number);
/// These two are counts.
void transfer(Stored& io, int& count);
void transfer(Stored& io, std::size_t& count);
void transfer(Stored& io, std::string& text);
void transfer(Stored& io, NodeId& node);
void transfer(Stored& io, LinkId& link);
void transfer(Stored& io, Stop& stop);
/// An object with links' ids as its keys.
void transfer(Stored& io, Certificate::ByLink& figures);
void transfer(Stored& io, Certificate& certificate);
void transfer(Stored& io, SlotRange& slots);
void transfer(Stored& io, Equipment& equipment);
void transfer(Stored& io, Design& design);

/// The value of an optional field that the file has.
template <class Value>
Value& present(std::optional<Value>& value) {
  return value ? *value : value.emplace(Value{});
}

template <class Value>
void transfer(Stored& io, std::optional<Value>& value) {
  io.reading() || value ? transfer(io, present(value)) : io.print("null");
}

template <class Item>
void transfer(Stored& io, std::vector<Item>& items) {
  io.list(items, [](Stored& inner, Item& item) { transfer(inner, item); });
}

/// A file's number, which counts from 1, as a place.
Units place_from(const Json& number);

/// A place that the file counts from 1.
auto from_one(auto& place) {
  return [&](Stored& io) { io.reading() ? void(place = place_from(io.json())) : io.print(place + 1); };
}

/// A value that a file gives by its name.
auto named(const auto& names, auto& choice) {
  return [&](Stored& io) {
    if (!io.reading()) return io.print(json_string(name_in(names, choice)));
    const auto found = choice_in(names, io.json().text());
    if (!found)
      io.json().reject(fmt::format("expected {}, found {}", all_names(names), quote(io.json().text())));
    choice = *found;
  };
}

inline auto two_nodes(NodeId& a, NodeId& b) {
  return [&](Stored& io) { io.tuple("two nodes", a, b); };
}

/// A file names a failure by its kind and its id. The kind is "link", "node", or else the word `listed`.
std::string kind_of_failure(const Stored& io, std::size_t failure, std::string_view listed);
void transfer_failure(Stored& io, std::string_view kind, std::size_t& failure);

/// As the key "link", "node" or "failure", if there is one.
void transfer_failure_key(Stored& io, std::optional<std::size_t>& failure);

/// The keys "format" and "version". `kind` is "design" or "plan".
void transfer_version(Stored& io, std::string_view kind, int version, int newest);
bool is_stored(const Json& root, std::string_view kind);

/// Errors name the cause but not the file.
Json stored_json(const std::filesystem::path& path);

template <class Value>
Value read_stored(const Json& root) {
  Stored::File file;
  Value value;
  Stored(file, &root).read(root, value);
  return value;
}

template <class Value>
std::string stored_text(const Value& value, const Network& network) {
  Stored::File file;
  Stored io(file, nullptr);
  io.refer_to(network);
  io.write(const_cast<Value&>(value));  // a `transfer` that writes changes nothing
  return std::move(file.text += '\n');
}

}  // namespace pcycle
