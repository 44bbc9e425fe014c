#include "io/text/measures.hpp"

#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace pcycle {
namespace {

Measure take_single_unit_off(std::string_view& text) {
  const std::size_t end = text.find_last_of("0123456789") + 1;
  if (end == 0 || end == text.size() || text.find_first_of("0123456789+-.,") != 0) return {};
  const std::string_view unit = trim(text.substr(end));
  const Measure measure{1, km_in(unit), traffic_unit(unit)};
  if (measure.has_unit()) text = text.substr(0, end);
  return measure;
}

}  // namespace

Measure take_unit_off(std::string_view& text) {
  for (const std::string_view times : {"x", "X", "×", "*"}) {
    const std::size_t at = text.find(times);
    if (at == std::string_view::npos) continue;
    std::string_view count = trim(text.substr(0, at));
    std::string_view each = trim(text.substr(at + times.size()));
    if (!parse_number<unsigned>(count)) std::swap(count, each);
    const auto factor = parse_number<unsigned>(count);
    if (const auto rate = take_single_unit_off(each).rate; factor && rate) {
      text = each;
      return {static_cast<double>(*factor), {}, rate};
    }
  }
  return take_single_unit_off(text);
}

std::optional<Measure> parse_measure(std::string_view text) {
  text = trim(text);
  Measure measure = take_unit_off(text);
  const auto number = parse_number(text);
  if (!number) return std::nullopt;
  measure.value *= *number;
  return measure;
}

}  // namespace pcycle
