#pragma once

#include <nlohmann/json_fwd.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pcycle/network.hpp"

namespace pcycle {

/// A value in a JSON document that knows its place, such as `links[3].source`. Asking it for what it
/// is not throws an `InputError` that names that place.
class Json {
 public:
  /// Refuses a repeated key, which would otherwise hide a value, and very deep nesting.
  /// The items of the top-level list `packed` are held in CBOR until they are asked for, which takes a fifth
  /// of the memory.
  static Json parse(std::string_view text, std::string_view packed = {});

  [[nodiscard]] const std::string& place() const { return place_; }
  [[noreturn]] void reject(std::string_view cause) const;

  [[nodiscard]] bool is_null() const;
  [[nodiscard]] bool is_object() const;
  [[nodiscard]] bool is_array() const;
  [[nodiscard]] bool is_text() const;
  [[nodiscard]] bool is_number() const;

  /// Nothing if the key is missing or null.
  [[nodiscard]] std::optional<Json> find(std::string_view key) const;
  [[nodiscard]] Json at(std::string_view key) const;
  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] std::vector<Json> items() const;
  /// The same, one at a time.
  void for_each_item(const std::function<void(Json)>& visit) const;
  /// None if the key is missing.
  [[nodiscard]] std::vector<Json> items_at(std::string_view key) const;

  [[nodiscard]] std::string text() const;
  /// Text, or a number as text.
  [[nodiscard]] std::string id() const;
  [[nodiscard]] std::vector<std::string> ids() const;
  [[nodiscard]] double number() const;
  /// Also a number in quotes.
  [[nodiscard]] double number_or_text() const;
  [[nodiscard]] std::optional<double> number_at(std::string_view key) const;
  [[nodiscard]] Units whole() const;
  /// A list of whole numbers within a range.
  [[nodiscard]] std::vector<int> wholes(int least, int most) const;
  [[nodiscard]] Units whole_or_text() const;
  [[nodiscard]] bool flag() const;

 private:
  Json(std::shared_ptr<const nlohmann::json> value, std::string place);
  [[nodiscard]] Json child(const nlohmann::json& value, std::string place) const;
  void expect(bool holds, std::string_view kind) const;

  std::shared_ptr<const nlohmann::json> value_;  ///< shares ownership of the whole document
  std::string place_;
};

/// Whether text starts as an object or a list of records does, below any comments.
bool looks_like_json(std::string_view text);

/// Python's json module writes NaN and Infinity, which JSON lacks. They become null and "Infinity".
std::string with_standard_numbers(std::string_view text);

/// `text` as a JSON string, in quotes.
std::string json_string(std::string_view text);

}  // namespace pcycle
