#include "io/draft/plant_values.hpp"

#include <cmath>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/text/numbers.hpp"
#include "network/equipment.hpp"

namespace pcycle {
namespace {

/// Such as "1-8; 20". Ranges are parted by commas, semicolons, bars or blanks.
std::vector<SlotRange> slots_in(const std::string& text, const std::string& place) {
  std::vector<SlotRange> ranges;
  if (means_not_given(text)) return ranges;
  std::string_view rest = trim(text);
  const auto take = [&](std::string_view sign) {
    const bool is_there = rest.starts_with(sign);
    if (is_there) rest = trim(rest.substr(sign.size()));
    return is_there;
  };
  const auto slot = [&] {
    const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
    const auto number = parse_number<int>(digits);
    if (!number) fail("{}: expected slots such as '1-8; 20', found {}", place, quote(text));
    take(digits);
    return *number;
  };
  while (!rest.empty()) {
    const int first = slot();
    ranges.push_back({first, take("-") || take("–") || take("..") || take("to") ? slot() : first});
    std::ignore = take(",") || take(";") || take("|");
  }
  return ranges;
}

std::vector<SlotRange> slots_of(const NamedValue* value) {
  if (value == nullptr) return {};
  if (value->json() == nullptr || !value->json()->is_array()) return slots_in(value->text(), value->place());
  std::vector<SlotRange> ranges;
  for (const Json& item : value->json()->items()) {
    // In a list, [1, 8] could mean two slots or eight.
    if (item.is_number()) item.reject("expected the first and the last slot, as in [[1, 8], [20, 20]]");
    const std::vector<int> ends = item.wholes(1, most_slots);
    if (ends.size() != 2) item.reject("expected the first and the last slot");
    ranges.push_back({ends[0], ends[1]});
  }
  return ranges;
}

/// Other tools list the fibres themselves under such a heading, or their kind.
Units fibres_of(const NamedValue* value, Notices& notices) {
  if (value == nullptr) return 0;
  const Json* json = value->json();
  if (json != nullptr && !json->is_text() ? !json->is_number() : !is_numeric(value->text())) {
    notices.ignore(value->key, "links");
    return 0;
  }
  const double fibres = value->measure(Unit::none).value_or(Measure{0}).value;
  if (fibres != std::floor(fibres) || std::abs(fibres) > 1e15)
    fail("{}: expected a whole number of fibre pairs, found {}", value->place(), fibres);
  constexpr double smallest_cable = 12;
  if (fibres >= smallest_cable && keyword(value->key).find("pair") == npos)
    notices.count(value->place(), "took", "link",
                  "to have a dozen or more fibre pairs that cost nothing; 'fibres' counts pairs that you can "
                  "use, not a cable's strands");
  return static_cast<Units>(fibres);
}

}  // namespace

Plant plant_in(Record& record, Notices& notices) {
  return {fibres_of(record.take(Field::fibres), notices), slots_of(record.take(Field::occupied)),
          slots_of(record.take(Field::reserved))};
}

std::string slots_text(const std::vector<SlotRange>& ranges) {
  std::string text;
  for (const auto [first, last] : ranges)
    text += fmt::format("{}{}-{}", text.empty() ? "" : "; ", first, last);
  return text;
}

}  // namespace pcycle
