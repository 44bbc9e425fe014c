#include "io/formats/attributes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/group_names.hpp"
#include "io/text/headings.hpp"
#include "io/text/measures.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace pcycle {
namespace {

/// The attributes of one item, by meaning.
class Fields {
 public:
  Fields(const std::string& place, const Attributes& attributes, std::initializer_list<Field> wanted,
         Notices& notices, std::string_view owner)
      : place_(place) {
    const bool plain_length = std::ranges::any_of(
        attributes, [](const auto& attribute) { return field_of(attribute.first) == Field::length; });
    for (const auto& attribute : attributes) {
      const Field field = field_of(attribute.first);
      if (trim(attribute.second).empty()) continue;
      const bool no_length =
          field == Field::described_length && (plain_length || !parse_measure(attribute.second));
      if (no_length || std::ranges::find(wanted, field) == wanted.end()) {
        notices.ignore(attribute.first, owner);
      } else if (field == Field::srlg) {
        continue;  // it may repeat, which is how GML writes a list
      } else if (const auto [first, fresh] = found_.emplace(field, &attribute); !fresh) {
        if (first->second->first == attribute.first)
          fail("{}: {} is given twice", place, quote(attribute.first));
        // igraph keeps the real name in "name", and NetworkX's serial number in "label".
        const bool better = field == Field::label && parse_number(first->second->second);
        notices.ignore((better ? std::exchange(first->second, &attribute) : &attribute)->first, owner);
      }
    }
  }

  [[nodiscard]] std::string text(Field field) const {
    const auto found = found_.find(field);
    return found == found_.end() ? "" : std::string(trim(found->second->second));
  }

  [[nodiscard]] const std::string& key(Field field) const { return found_.at(field)->first; }

  [[nodiscard]] std::optional<double> number(Field field) const {
    const std::string spelt = text(field);
    if (means_not_given(spelt) || (field == Field::capacity && means_unlimited(spelt))) return std::nullopt;
    const std::string& heading = key(field);
    const auto given = parse_measure(spelt);
    if (given && given->km && is_length(field)) return given->value * *given->km;
    if (!given || given->has_unit())
      fail("{}: expected a number for {}, found {}", place_, quote(heading), quote(spelt));
    return is_length(field) ? given->value * km_per(heading) : given->value;
  }

 private:
  [[nodiscard]] double km_per(const std::string& heading) const {
    const std::string unit = text(Field::unit);
    if (unit.empty() || bit_rate_in(unit))
      return at_place([&] { return place_; }, [&] { return km_per_unit(heading); });
    const auto km = km_in(unit);
    if (!km) fail("{}: expected a unit of length such as km, m or miles, found {}", place_, quote(unit));
    return *km;
  }

  std::string place_;
  std::map<Field, const Attributes::value_type*> found_;
};

}  // namespace

void AttributeReader::node(Draft::NodeEntry entry, const Attributes& attributes) {
  const Fields fields(entry.place, attributes,
                      {Field::label, Field::display_name, Field::lon, Field::lat, Field::x, Field::y},
                      draft_.notices, "nodes");
  const auto point = [&]<class Point>(std::optional<Point>& result, Field first, Field second) {
    const auto a = fields.number(first);
    const auto b = fields.number(second);
    if (a && b) result = Point{*a, *b};
    if (a.has_value() != b.has_value())
      draft_.notices.count(entry.place, "dropped", "coordinate", "without its other half");
  };
  point(entry.node.location, Field::lon, Field::lat);
  point(entry.node.position, Field::x, Field::y);
  entry.node.name = fields.text(Field::label);
  if (entry.node.name.empty()) entry.node.name = fields.text(Field::display_name);
  draft_.add(std::move(entry));
}

void AttributeReader::link(Draft::LinkEntry entry, const Attributes& attributes) {
  const Fields fields(entry.place, attributes,
                      {Field::id, Field::length, Field::described_length, Field::unit, Field::cost,
                       Field::weight, Field::capacity, Field::srlg},
                      draft_.notices, "links");
  if (const std::string id = fields.text(Field::id); !id.empty()) entry.id = id;
  entry.length_km = fields.number(Field::length);
  if (const auto described = fields.number(Field::described_length)) {
    entry.length_km = described;
    draft_.note_length_heading(fields.key(Field::described_length));
  }
  entry.cost = fields.number(Field::cost);
  if (!entry.cost) entry.cost = fields.number(Field::weight);
  if (const auto capacity = fields.number(Field::capacity)) {
    if (*capacity != std::floor(*capacity))
      draft_.notices.count(entry.place, "rounded", "link", "down to a capacity of whole channels");
    entry.capacity = static_cast<Units>(std::clamp(std::floor(*capacity), -1.0, 0x1p52));
  }
  for (const auto& [key, value] : attributes) {
    if (field_of(key) != Field::srlg) continue;
    for (std::string& name :
         at_place([&] { return entry.place; }, [&, &text = value] { return group_names_in(text); })) {
      if (name != "_networkx_list_start") entry.srlg.push_back(std::move(name));
    }
  }
  draft_.add(std::move(entry));
}

void AttributeReader::finish() {
  std::unordered_set<std::string_view> ids;
  const bool unique = std::ranges::all_of(
      draft_.links, [&](const auto& link) { return link.id.empty() || ids.insert(link.id).second; });
  if (!unique) {
    for (auto& link : draft_.links) link.id.clear();
    draft_.notices.add("the links' ids are not unique, so they were named L1, L2, ...");
  }
  draft_.notices.list_ignored();
}

}  // namespace pcycle
