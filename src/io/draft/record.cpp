#include "io/draft/record.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <unordered_set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/draft/plant_values.hpp"
#include "io/draft/service_values.hpp"
#include "io/draft/shapes.hpp"
#include "io/tables/traffic_headings.hpp"
#include "io/text/numbers.hpp"
#include "network/geography.hpp"

namespace pcycle {
namespace {

/// Names are parted by commas, semicolons or bars, or are a list in brackets. Numbers may also be parted by
/// blanks.
std::vector<std::string> group_names_in(std::string_view text) {
  text = trim(text);
  const bool bracketed = text.starts_with('[') && text.ends_with(']');
  if (text.starts_with("[\"") && bracketed) return Json::parse(text).ids();
  if (bracketed) text = text.substr(1, text.size() - 2);
  const bool numbers = text.find_first_not_of("0123456789 ,;|") == npos;
  auto names = split(text, numbers ? ",;| " : ",;|");
  for (std::string& name : names) {
    if (bracketed && name.size() > 2 && name.starts_with('\'') && name.ends_with('\''))
      name = name.substr(1, name.size() - 2);
  }
  std::erase_if(names,
                [](const auto& name) { return means_not_given(name) || name == "_networkx_list_start"; });
  return names;
}

/// The unit is the first that the value, its record, its heading or the file names.
std::optional<double> length_of(Record& record, const LengthUnit& of_file, Draft& draft,
                                const std::vector<Location>& line) {
  const NamedValue* value = record.take_length();
  // A column is not called ignored only because one row has no use for it.
  const NamedValue* unit = record.is_json() ? nullptr : record.take(Field::unit);
  const auto length = value != nullptr ? value->measure(Unit::length) : std::nullopt;
  if (!length) return std::nullopt;
  if (value->field != Field::length && !std::exchange(draft.length_heading_noted, true))
    draft.notices.add("took the lengths from {}", quote(value->key));
  if (const auto km = length->km ? length->km : of_file.km) return length->value * *km;
  if (record.is_json()) unit = record.take(Field::unit);
  if (unit == nullptr && of_file.named && !length_unit_in(value->key)) unit = &*of_file.named;
  if (unit == nullptr && !length_unit_in(value->key) && !fits_line(length->value, line))
    fail(
        "{}: {} is {}, but the line is {:.3f} km long; put the unit into that name, or remove it to have the "
        "lines measured",
        record.place(), quote(value->key), length->value, km_along(line));
  if (unit == nullptr || bit_rate_in(unit->text()))
    return length->value * at_place([&] { return record.place(); }, [&] { return km_per_unit(value->key); });
  const auto km = km_in(unit->text());
  if (!km)
    fail("{}: expected a unit of length such as km, m or miles, found {}", unit->place(),
         quote(unit->text()));
  return length->value * *km;
}

std::optional<Units> capacity_of(Record& record, Notices& notices) {
  const NamedValue* value = record.take(Field::capacity);
  if (value == nullptr) return std::nullopt;
  const Json* json = value->json();
  const bool unlimited = (json == nullptr || json->is_text()) && means_unlimited(value->text());
  const auto given = unlimited ? std::nullopt : value->measure(Unit::none);
  if (!given) return std::nullopt;
  if (json != nullptr) return json->whole_or_text();
  if (given->value != std::floor(given->value))
    notices.count(record.place(), "rounded", "link", "down to a capacity of whole channels");
  return static_cast<Units>(std::clamp(std::floor(given->value), -1.0, 0x1p52));
}

/// The number of services that a demand stands for.
double quantity_in(const NamedValue& value) {
  const auto quantity = value.measure(Unit::none);
  if (!quantity) fail("{}: the quantity is missing", value.place());
  if (quantity->value < 0 || quantity->value != std::floor(quantity->value))
    fail("{}: expected a whole quantity, found {}", value.place(), quantity->value);
  return quantity->value;
}

/// Such as 2027, 3, or a date that starts with its year.
std::optional<int> year_in(const NamedValue& value) {
  const auto* in_table = std::get_if<NamedValue::InTable>(&value.content);
  const bool is_date = in_table != nullptr && in_table->row->type(value.column) == CellType::date;
  const std::string cell(is_date ? (*in_table->row)[value.column] : std::string(trim(value.text())));
  if (is_blank(cell)) return std::nullopt;
  // Whichever order a date has, only its year has four digits.
  const std::vector<std::string> parts = split(cell, "-./ ()");
  const auto of_date = std::ranges::find(parts, std::size_t{4}, &std::string::size);
  const auto year =
      parse_number(parts.size() > 1 && !parse_number(cell) && of_date != parts.end() ? *of_date : cell);
  if (!year || *year < 1 || *year > 2200 || *year != std::floor(*year))
    fail("{}: expected a year such as 2027 under {}, found {}", value.place(), quote(value.key), quote(cell));
  return static_cast<int>(*year);
}

/// From a column of units. That of the first demand becomes the file's.
std::optional<BitRate> unit_in(const NamedValue& value, const DemandColumns& columns, Draft& draft) {
  const std::string cell = value.text();
  if (cell.empty()) return std::nullopt;
  auto unit = traffic_unit(cell);
  if (!unit) unit = bit_rate_in(cell);
  if (!unit && columns.only_numbers && (measures_something_else(cell) || km_in(cell)))
    fail("{}: {} is no unit of traffic; write channels, or a bit rate such as Gbit/s", value.place(),
         quote(cell));
  // In a column of its own, a word for channels says no more than none, so --channel-rate still divides.
  if (unit && unit->gbits == 0 && !draft.amounts.unit) return std::nullopt;
  if (!unit && draft.amounts.unit)
    fail("{}: {} cannot be compared with the unit of the first row", value.place(), quote(cell));
  if (draft.demands.empty() && unit && unit->gbits > 0) draft.amounts.unit = unit;
  return unit;
}

}  // namespace

std::string NamedValue::place() const {
  if (const auto* cell = std::get_if<InTable>(&content)) return cell->table->place(*cell->row, column);
  return json() != nullptr ? json()->place() : std::get<Attribute>(content).place;
}

std::string NamedValue::text() const {
  if (const auto* cell = std::get_if<InTable>(&content)) return cell->table->value(*cell->row, column);
  return json() != nullptr ? json()->id() : std::get<Attribute>(content).text;
}

std::optional<Measure> NamedValue::measure(Unit unit) const {
  if (const auto* cell = std::get_if<InTable>(&content))
    return cell->table->measure(*cell->row, column, unit);
  if (json() != nullptr && !json()->is_text()) return Measure{json()->number()};
  // JSON that was made from CSV keeps numbers as text, and an empty cell as "".
  if (means_not_given(text())) return std::nullopt;
  if (const auto spelt = parse_measure(text()); spelt && spelt->fits(unit)) return spelt;
  if (json() != nullptr) json()->reject("expected a number, found the text " + quote(text()));
  fail("{}: expected a number for {}, found {}", place(), quote(key), quote(text()));
}

Record::Record(const Json& object)
    : place_(object.place().empty() ? "top level" : object.place()), is_json_(true) {
  std::bitset<32> seen;
  bool synonyms = false;
  for (std::string& key : object.keys()) {
    Field field = field_of(key);
    // Other tools' keys such as "link" and "unit_cost" have many senses.
    if ((field == Field::id || field == Field::cost) && !is_among(keyword(key), "id cost"))
      field = Field::other;
    synonyms = synonyms || (field != Field::other && seen[static_cast<std::size_t>(field)]);
    seen.set(static_cast<std::size_t>(field));
    auto json = object.find(key);
    NamedValue& value = values_.emplace_back(NamedValue{std::move(key), field, {}, values_.size()});
    if (json) value.content = std::move(*json);
  }
  if (!synonyms) return;
  // An object has no order, so the network file's own keys go before their synonyms.
  std::stable_partition(values_.begin(), values_.end(), [](const NamedValue& value) {
    return is_among(value.key, "source target id length_km cost capacity name lon lat x y length_units srlg");
  });
}

void Record::add(std::string key, std::string_view text) {
  const Field field = field_of(key);
  if (!trim(text).empty())
    return add({std::move(key), field, NamedValue::Attribute{place_, std::string(trim(text))}});
  blank_length_ = blank_length_ || field == Field::length;
}

template <class Test>
const NamedValue* Record::take_first(const Test& test) {
  const auto found =
      std::ranges::find_if(values_, [&](const NamedValue& value) { return !value.taken && test(value); });
  if (found == values_.end()) return nullptr;
  found->taken = true;
  return is_json_ && found->json() == nullptr ? nullptr : &*found;
}

const NamedValue* Record::take(Field field) {
  const NamedValue* found = take_first([&](const NamedValue& value) { return value.field == field; });
  const auto is_twin = [&](const NamedValue& value) {
    return !value.taken && value.field == field && value.key == found->key;
  };
  // A key of groups may repeat, which is how GML writes a list.
  if (found != nullptr && field != Field::srlg && std::ranges::any_of(values_, is_twin))
    fail("{}: {} is given twice", place_, quote(found->key));
  return found;
}

/// A phrase such as "Route km" counts only if it has a number, and no plain heading stands beside it.
const NamedValue* Record::take_length() {
  if (const NamedValue* plain = take(Field::length); plain != nullptr || blank_length_) return plain;
  return take_first([](const NamedValue& value) {
    if (value.field != Field::described_length) return false;
    if (const Json* json = value.json(); json != nullptr && !json->is_text()) return json->is_number();
    return std::holds_alternative<NamedValue::InTable>(value.content) || parse_measure(value.text());
  });
}

const NamedValue* Record::take_figure(Field field) {
  return take_first([&](const NamedValue& value) {
    if (value.field != field) return false;
    const Json* json = value.json();
    return json != nullptr && !json->is_text() ? json->is_number() : is_measure(value.text());
  });
}

const NamedValue* Record::take_column(std::optional<std::size_t> column) {
  return take_first([&](const NamedValue& value) { return value.column == column; });
}

const NamedValue* Record::take_key(std::string_view key) {
  return take_first([&](const NamedValue& value) { return value.key == key; });
}

const Json* Record::take_json(std::string_view key) {
  const bool exact = std::ranges::count(values_, key, &NamedValue::key) > 0;
  const NamedValue* found = take_first(
      [&](const NamedValue& value) { return exact ? value.key == key : keyword(value.key) == keyword(key); });
  return found != nullptr ? found->json() : nullptr;
}

const NamedValue& Record::require(const NamedValue* value, std::string_view key) const {
  if (value == nullptr) fail("{}: {} is missing", place_, quote(key));
  return *value;
}

std::optional<double> Record::take_number(Field field) {
  const NamedValue* value = take(field);
  const auto number = value != nullptr ? value->measure(Unit::none) : std::nullopt;
  return number ? std::optional(number->value) : std::nullopt;
}

std::vector<std::string> Record::take_groups() {
  std::vector<std::string> names;
  for (NamedValue& value : values_) {
    if (value.field != Field::srlg) continue;
    value.taken = true;
    const bool listed = value.json() != nullptr && value.json()->is_array();
    const std::string text = listed ? "" : value.text();
    const auto more =
        listed ? value.json()->ids() : at_place([&] { return place_; }, [&] { return group_names_in(text); });
    names.insert(names.end(), more.begin(), more.end());
  }
  return names;
}

void Record::take_coordinates(Node& node, Notices& notices) {
  const auto take_point = [&]<class Point>(std::optional<Point>& point, const char* first,
                                           const char* second) {
    const auto a = take_number(field_of(first));
    const auto b = take_number(field_of(second));
    if (a && b) point = Point{*a, *b};
    if (a.has_value() == b.has_value()) return;
    if (is_json_) require(nullptr, a ? second : first);
    notices.count(place_, "dropped", "coordinate", "whose other half is missing");
  };
  take_point(node.location, "lon", "lat");
  take_point(node.position, "x", "y");
}

void Record::ignore_rest(Notices& notices, std::string_view owner) const {
  for (const NamedValue& value : values_) {
    if (!value.taken) notices.ignore(value.key, owner);
  }
}

void add_node(Draft& draft, NodeEntry entry, Record& record) {
  const NamedValue* label = record.take(Field::label);
  // igraph keeps the real name in "name", and NetworkX's serial number in "label".
  while (label != nullptr && parse_number(label->text())) {
    const NamedValue* better = record.take(Field::label);
    if (better == nullptr) break;
    draft.notices.ignore(std::exchange(label, better)->key, "nodes");
  }
  if (const NamedValue* shown = record.take(Field::display_name); label == nullptr) label = shown;
  if (label != nullptr) entry.node.name = label->text();
  record.take_coordinates(entry.node, draft.notices);
  entry.node.srlg = record.take_groups();
  record.ignore_rest(draft.notices, "nodes");
  draft.add(std::move(entry));
}

void add_link(Draft& draft, LinkEntry link, Record& record, const LengthUnit& unit) {
  if (const NamedValue* id = record.take(Field::id)) link.id = id->text();
  link.length_km = length_of(record, unit, draft, link.shape);
  link.cost = record.take_number(Field::cost);
  if (!link.cost) {
    link.cost = record.take_number(Field::weight);
  } else if (!record.is_json()) {
    record.take(Field::weight);
  }
  link.capacity = capacity_of(record, draft.notices);
  link.srlg = record.take_groups();
  if (draft.takes_prices) link.price = record.take_number(Field::price).value_or(0);
  link.plant = plant_in(record, draft.notices);
  if (const NamedValue* load = record.take_figure(Field::working))
    link.working = load->measure(Unit::none).value_or(Measure()).value;
  if (link.shape.empty()) link.shape = shape_in(record, draft.notices);
  record.ignore_rest(draft.notices, "links");
  draft.add(std::move(link));
}

void add_demand(Draft& draft, DemandEntry demand, Record& record, const DemandColumns& columns) {
  const NamedValue* value = record.take_column(columns.traffic);
  const auto traffic = value != nullptr ? value->measure(Unit::traffic) : std::nullopt;
  const NamedValue* count = record.take_column(columns.quantity);
  const bool is_counted = !columns.quantity || (count != nullptr && count->measure(Unit::none));
  if (!columns.years.empty() && (columns.quantity ? !is_counted : !traffic)) {
    draft.notices.count(record.place(), "took", "empty cell", "of a year as no traffic");
    return;
  }
  if (columns.traffic && !traffic) fail("{}: the amount is missing", record.place());
  demand.amount = traffic ? traffic->value : 1;
  if (const NamedValue* start = record.take_column(columns.start_year)) demand.start_year = year_in(*start);
  if (traffic && traffic->rate) {
    demand.unit = traffic->rate;
  } else if (columns.gbits_each) {
    demand.amount *= *columns.gbits_each;
    demand.unit = gigabits;
  }
  if (columns.quantity) demand.amount *= quantity_in(record.require(count, "quantity"));
  if (const NamedValue* unit = demand.unit ? nullptr : record.take_column(columns.unit))
    demand.unit = unit_in(*unit, columns, draft);
  demand.service = service_in(record, columns, draft.notices);
  draft.add(std::move(demand));
}

void finish_links(Draft& draft) {
  std::unordered_set<std::string_view> ids;
  const auto is_new = [&](const auto& link) { return link.id.empty() || ids.insert(link.id).second; };
  if (!std::ranges::all_of(draft.links, is_new)) {
    for (auto& link : draft.links) link.id.clear();
    draft.notices.add("the links' ids are not unique, so they were named L1, L2, ...");
  }
  draft.notices.list_ignored();
}

}  // namespace pcycle
