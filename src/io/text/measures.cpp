#include "io/text/measures.hpp"

#include "base/words.hpp"
#include "io/text/numbers.hpp"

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

std::optional<double> value_with(std::string_view cell, char decimal) {
  if (cell.empty() || cell.find_first_of("0123456789+-.,") != 0) return std::nullopt;
  std::string whole(cell.substr(0, cell.find(decimal)));
  const std::string_view rest = cell.substr(whole.size());
  for (const std::string_view mark : {decimal == '.' ? "," : ".", " ", "\u00A0", "\u202F", "'"}) {
    const std::size_t first = whole.find(mark);
    if (first == std::string::npos) continue;
    const std::size_t sign = whole.starts_with('-') ? 1 : 0;
    if (first == sign || first > sign + 3 || whole[sign] == '0') return std::nullopt;
    std::string digits = whole.substr(0, first);
    for (std::size_t at = first; at < whole.size(); at += mark.size() + 3) {
      if (whole.compare(at, mark.size(), mark) != 0 || at + mark.size() + 3 > whole.size())
        return std::nullopt;
      digits += whole.substr(at + mark.size(), 3);
    }
    whole = digits;
    if (whole.find_first_not_of("0123456789", sign) != std::string::npos) return std::nullopt;
  }
  return parse_number(rest.empty() ? whole : whole + "." + std::string(rest.substr(1)));
}

bool is_numeric(std::string_view cell) { return value_with(cell, '.') || value_with(cell, ','); }

bool is_measure(std::string_view cell) {
  take_unit_off(cell);
  return is_numeric(cell);
}

bool is_blank(std::string_view cell) {
  if (cell.empty()) return true;
  if (cell.size() > 4 || (cell[0] >= '0' && cell[0] <= '9')) return false;
  return is_among(loose(cell), "- – — n/a na nan null");
}

}  // namespace pcycle
