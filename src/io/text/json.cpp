#include "io/text/json.hpp"

#include <nlohmann/json.hpp>

#include <array>
#include <cmath>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/text/decode.hpp"
#include "io/text/limits.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

using Value = nlohmann::json;

constexpr double largest_exact_whole = 0x1p53;

class TreeBuilder : public nlohmann::json_sax<Value> {
 public:
  TreeBuilder(std::string_view text, std::string_view packed, Value& root)
      : text_(text), packed_(packed), root_(root) {}

  bool null() override { return put(nullptr); }
  bool boolean(bool value) override { return put(value); }
  bool number_integer(number_integer_t value) override { return put(value); }
  bool number_unsigned(number_unsigned_t value) override { return put(value); }
  bool number_float(number_float_t value, const string_t& /*spelling*/) override { return put(value); }
  bool string(string_t& value) override { return put(value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Value::object()); }
  bool start_array(std::size_t /*size*/) override { return open(Value::array()); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    open_.back().key = name;
    if (open_.back().value->contains(name)) fail("{}: this key is given twice", place());
    return true;
  }

  bool parse_error(std::size_t offset, const std::string& /*token*/, const Value::exception& error) override {
    // The library's message runs "[id] parse error at line 1, column 2: cause; last read: 'token'".
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find("] ") + 2);
    if (cause.starts_with("parse error")) cause.remove_prefix(cause.find(": ") + 2);
    cause = cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 200));
    const std::size_t at = std::min(offset, text_.size() + 1) - 1;
    const std::size_t line_start = text_.substr(0, at).rfind('\n') + 1;
    if (at < text_.size() && (text_[at] == '/' || text_[at] == '#'))
      cause = "it allows no comments; remove this one";
    fail("line {}, column {}: not valid JSON: {}", line_of(text_, at), at - line_start + 1, printable(cause));
  }

 private:
  struct Open {
    Value* value;
    std::string key;
  };

  Value& slot() {
    if (open_.empty()) return root_;
    auto& [value, key] = open_.back();
    return value->is_array() ? value->emplace_back() : (*value)[key];
  }

  bool put(Value value) {
    slot() = std::move(value);
    return true;
  }

  bool open(Value value) {
    if (open_.size() == limits::nesting)
      fail("the JSON is nested deeper than the limit of {}", limits::nesting);
    Value& container = slot() = std::move(value);
    open_.push_back({&container, ""});
    return true;
  }

  bool close() {
    if (open_.size() == 3 && !packed_.empty() && open_.front().key == packed_ && open_[1].value->is_array()) {
      bytes_.clear();
      Value::to_cbor(*open_.back().value, bytes_);
      *open_.back().value = Value::binary(bytes_);
    }
    open_.pop_back();
    return true;
  }

  [[nodiscard]] std::string place() const {
    std::string path;
    for (const auto& [value, key] : open_) {
      path += value->is_array() ? fmt::format("[{}]", value->size() - 1)
                                : (path.empty() ? "" : ".") + printable(key);
    }
    return path;
  }

  std::string_view text_;
  std::string_view packed_;
  Value& root_;
  std::vector<Open> open_;
  std::vector<std::uint8_t> bytes_;
};

/// The library's own destructor allocates, and so would end the process when memory has run out.
void make_empty(Value& value) {
  if (!value.is_structured()) return;
  for (Value& item : value) make_empty(item);
  value.clear();
}

std::string in_words(const Value& value) {
  if (value.is_object()) return "an object";
  if (value.is_array()) return "a list";
  return value.is_string() ? "the text " + quote(value.get_ref<const std::string&>()) : value.dump();
}

}  // namespace

Json::Json(std::shared_ptr<const Value> value, std::string place)
    : value_(std::move(value)), place_(std::move(place)) {}

Json Json::parse(std::string_view text, std::string_view packed) {
  const std::shared_ptr<Value> root(new Value, [](Value* value) {
    make_empty(*value);
    delete value;
  });
  TreeBuilder builder(text, packed, *root);
  Value::sax_parse(text, &builder);
  return {root, ""};
}

Json Json::child(const Value& value, std::string place) const { return {{value_, &value}, std::move(place)}; }

void Json::reject(std::string_view cause) const {
  fail("{}: {}", place_.empty() ? "top level" : place_, cause);
}

void Json::expect(bool holds, std::string_view kind) const {
  if (!holds) reject(fmt::format("expected {}, found {}", kind, in_words(*value_)));
}

bool Json::is_null() const { return value_->is_null(); }
bool Json::is_object() const { return value_->is_object(); }
bool Json::is_array() const { return value_->is_array(); }
bool Json::is_text() const { return value_->is_string(); }
bool Json::is_number() const { return value_->is_number(); }

std::optional<Json> Json::find(std::string_view key) const {
  expect(is_object(), "an object");
  const auto found = value_->find(key);
  if (found == value_->end() || found->is_null()) return std::nullopt;
  return child(*found, place_ + (place_.empty() ? "" : ".") + printable(key));
}

Json Json::at(std::string_view key) const {
  auto found = find(key);
  if (!found) reject(fmt::format("{} is missing", quote(key)));
  return std::move(*found);
}

std::vector<std::string> Json::keys() const {
  expect(is_object(), "an object");
  std::vector<std::string> keys;
  for (auto member = value_->begin(); member != value_->end(); ++member) keys.push_back(member.key());
  return keys;
}

void Json::for_each_item(const std::function<void(Json)>& visit) const {
  expect(is_array(), "a list");
  for (std::size_t i = 0; i < value_->size(); ++i) {
    const Value& item = (*value_)[i];
    std::string place = fmt::format("{}[{}]", place_, i);
    visit(item.is_binary()
              ? Json(std::make_shared<Value>(Value::from_cbor(item.get_binary())), std::move(place))
              : child(item, std::move(place)));
  }
}

std::vector<Json> Json::items() const {
  std::vector<Json> items;
  for_each_item([&](Json item) { items.push_back(std::move(item)); });
  return items;
}

/// Only a number that is not plainly right is given its place, since that takes long.
std::vector<int> Json::wholes(int least, int most) const {
  expect(is_array(), "a list");
  std::vector<int> numbers;
  numbers.reserve(value_->size());
  for (const Value& item : *value_) {
    const std::int64_t value = item.is_number_integer() ? item.get<std::int64_t>() : least - 1;
    if (value < least || value > most) {
      const Json placed = child(item, fmt::format("{}[{}]", place_, numbers.size()));
      if (placed.whole() < least || placed.whole() > most)
        placed.reject(fmt::format("expected {} to {}", least, most));
    }
    numbers.push_back(item.get<int>());
  }
  return numbers;
}

std::vector<Json> Json::items_at(std::string_view key) const {
  const auto list = find(key);
  return list ? list->items() : std::vector<Json>();
}

std::string Json::text() const {
  expect(is_text(), "text");
  return value_->get<std::string>();
}

std::string Json::id() const {
  expect(is_text() || is_number(), "a name or a number");
  if (is_text()) return text();
  return value_->is_number_float() ? fmt::format("{}", number()) : value_->dump();
}

std::vector<std::string> Json::ids() const {
  expect(is_array(), "a list");
  std::vector<std::string> ids;
  ids.reserve(value_->size());
  for (const Value& item : *value_) {
    ids.push_back(item.is_string() ? item.get<std::string>()
                                   : child(item, fmt::format("{}[{}]", place_, ids.size())).id());
  }
  return ids;
}

double Json::number() const {
  expect(is_number(), "a number");
  return value_->get<double>();
}

double Json::number_or_text() const {
  const auto spelt = is_text() ? parse_number(trim(text())) : std::nullopt;
  return spelt ? *spelt : number();
}

std::optional<double> Json::number_at(std::string_view key) const {
  const auto found = find(key);
  return found ? std::optional(found->number()) : std::nullopt;
}

Units Json::whole() const {
  expect(is_number(), "a number");
  return whole_or_text();
}

Units Json::whole_or_text() const {
  const double value = number_or_text();
  expect(value == std::floor(value) && std::abs(value) < largest_exact_whole, "a whole number below 2^53");
  return static_cast<Units>(value);
}

bool Json::flag() const {
  expect(value_->is_boolean(), "true or false");
  return value_->get<bool>();
}

bool looks_like_json(std::string_view text) {
  for (text = trim(text); text.starts_with("//") || text.starts_with("/*") || text.starts_with('#');) {
    const std::string_view close = text.starts_with("/*") ? "*/" : "\n";
    const std::size_t end = text.find(close);
    if (end == std::string_view::npos) return false;
    text = trim(text.substr(end + close.size()));
  }
  if (!text.starts_with('[')) return text.starts_with('{');
  return trim(text.substr(1)).find_first_of("{[/") == 0;
}

std::string with_standard_numbers(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> changes{
      {{"NaN", "null"}, {"Infinity", "\"Infinity\""}, {"-Infinity", "\"-Infinity\""}}};
  std::string result;
  std::size_t copied = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') in_string = !in_string;
    if (in_string) {
      at += text[at] == '\\' ? 1 : 0;
      continue;
    }
    for (const auto& [word, standard] : changes) {
      if (text[at] != word[0] || !text.substr(at).starts_with(word)) continue;
      result.append(text.substr(copied, at - copied)).append(standard);
      copied = at + word.size();
      at = copied - 1;
      break;
    }
  }
  return result.append(text.substr(copied));
}

std::string json_string(std::string_view text) {
  return Value(text).dump(-1, ' ', false, Value::error_handler_t::replace);
}

}  // namespace pcycle
