#include "io/tables/workbook.hpp"

#include <fmt/format.h>

#include <chrono>

#include "base/text.hpp"

namespace pcycle {
namespace {

constexpr std::string_view zip_signature = "PK\x03\x04";
constexpr std::string_view compound_file_signature = "\xD0\xCF\x11\xE0";

}  // namespace

void Workbook::note_hidden(std::string_view sheet) {
  notices.add("ignored the hidden sheet {}", quote(sheet));
}

bool is_workbook(std::string_view bytes) {
  return bytes.starts_with(zip_signature) || bytes.starts_with(compound_file_signature);
}

Workbook open_workbook(std::string_view bytes) {
  return bytes.starts_with(zip_signature) ? read_xlsx(bytes) : read_xls(bytes);
}

bool is_date_format(unsigned id, std::string_view code) {
  // ECMA-376, 18.8.30. The ids from 27 and from 50 are East Asian dates.
  if (code.empty())
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
           (id >= 50 && id <= 58);
  bool date_letters = false;
  bool digits = false;
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"' || code[at] == '[') {  // literal text; a colour, a locale or a condition
      at = code.find(code[at] == '"' ? '"' : ']', at + 1);
      if (at == npos) break;
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      date_letters = date_letters || std::string_view("dmyhsDMYHS").find(code[at]) != npos;
      digits = digits || (!date_letters && (code[at] == '0' || code[at] == '#'));
    }
  }
  return date_letters && !digits && !code.starts_with("General") && !code.starts_with("Standard");
}

Cell number_cell(double value, bool date, bool from_1904) {
  if (!date) return {fmt::format("{}", value), CellType::number};
  using namespace std::chrono;
  constexpr double last_day = 2'958'465;  // in the year 9999
  const sys_days start = from_1904 ? year(1904) / January / 1 : year(1899) / December / 30;
  const year_month_day day(start + days(value >= 0 && value <= last_day ? static_cast<int>(value) : 0));
  return {fmt::format("{}-{:02}-{:02}", static_cast<int>(day.year()), static_cast<unsigned>(day.month()),
                      static_cast<unsigned>(day.day())),
          CellType::date};
}

}  // namespace pcycle
