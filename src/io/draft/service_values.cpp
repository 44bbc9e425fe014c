#include "io/draft/service_values.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/text/service_headings.hpp"

namespace pcycle {
namespace {

/// Unlike `NamedValue::text`, it takes a truth value too.
std::string cell_of(const NamedValue& value) {
  if (const auto* cell = std::get_if<NamedValue::InTable>(&value.content);
      cell != nullptr && cell->row->type(value.column) == CellType::truth)
    return (*cell->row)[value.column];
  const Json* json = value.json();
  if (json != nullptr && !json->is_text() && !json->is_number()) return json->flag() ? "true" : "false";
  return std::string(trim(value.text()));
}

std::optional<bool> flag_of(const NamedValue& value) {
  const std::string cell = cell_of(value);
  if (is_blank(cell)) return std::nullopt;
  if (const auto flag = flag_in(cell)) return flag;
  fail("{}: expected yes or no under {}, found {}", value.place(), quote(value.key), quote(cell));
}

/// A cell may be like "30", "30 ms" or "< 30ms".
std::optional<double> latency_limit_of(const NamedValue& value, Notices& notices) {
  const std::string cell = cell_of(value);
  if (is_blank(cell) || means_unlimited(cell) || is_among(keyword(cell), "none any nolimit"))
    return std::nullopt;
  std::string_view number = cell;
  for (const std::string_view sign : {"<=", "<", "≤"}) {
    if (number.starts_with(sign)) number = trim(number.substr(sign.size()));
  }
  const std::string_view unit = trim(number.substr(number.find_last_of("0123456789") + 1));
  number = trim(number.substr(0, number.size() - unit.size()));
  if (!is_numeric(number) || (!unit.empty() && (words_of(unit).size() > 1 || !ms_in(unit))))
    fail("{}: expected a latency such as 30 or 30 ms under {}, found {}", value.place(), quote(value.key),
         quote(cell));
  const auto ms = unit.empty() ? ms_in(value.key) : ms_in(unit);
  if (!ms) notices.count(value.place(), "took", "latency", "without a unit as ms");
  if (service_field_of(value.key) == ServiceField::latency)
    notices.count(value.place(), "took", "value",
                  fmt::format("under {} as a latency limit", quote(value.key)));
  if (is_round_trip(value.key)) notices.count(value.place(), "halved", "limit", "for the round trip");
  const auto* in_table = std::get_if<NamedValue::InTable>(&value.content);
  const auto figure = in_table != nullptr ? in_table->table->settle(number, *in_table->row, value.column)
                                          : value_with(number, '.');
  if (!figure) fail("{}: expected a number with a decimal point, found {}", value.place(), quote(cell));
  return *figure * ms.value_or(1) / (is_round_trip(value.key) ? 2 : 1);
}

}  // namespace

Service service_in(Record& record, const DemandColumns& columns, Notices& notices) {
  Service service;
  if (const NamedValue* id = record.take_column(columns.id)) service.id = id->text();
  if (const NamedValue* name = record.take_column(columns.service_class))
    service.service_class = name->text();
  if (const NamedValue* flag = record.take_column(columns.whole)) service.whole = flag_of(*flag);
  if (const NamedValue* flag = record.take_column(columns.is_protected))
    service.is_protected = flag_of(*flag);
  if (const NamedValue* kind = record.take_column(columns.protection)) {
    if (!columns.service_class) service.service_class = cell_of(*kind);
    if (!service.is_protected && !is_numeric(cell_of(*kind))) service.is_protected = flag_in(cell_of(*kind));
  }
  if (const NamedValue* limit = record.take_column(columns.max_latency))
    service.max_latency_ms = latency_limit_of(*limit, notices);
  const NamedValue* rate = record.take_column(columns.rate);
  if (const auto given = rate != nullptr ? rate->measure(Unit::traffic) : std::nullopt) {
    const auto unit = given->rate ? given->rate : bit_rate_in(rate->key);
    service.gbps = given->value * unit.value_or(gigabits).gbits;
  }
  return service;
}

}  // namespace pcycle
