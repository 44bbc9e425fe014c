// The records of an xls workbook ([MS-XLS]) that FreeXL passes over, inside their compound file ([MS-CFB]).

#include "io/tables/biff.hpp"

#include <bit>
#include <cstdint>
#include <string>

#include "base/fail.hpp"
#include "io/tables/workbook.hpp"
#include "io/text/decode.hpp"

namespace pcycle {
namespace {

std::string_view piece(std::string_view bytes, std::size_t at, std::size_t size) {
  if (at > bytes.size() || size > bytes.size() - at) fail("the workbook is damaged; save it again, as xlsx");
  return bytes.substr(at, size);
}

/// Little-endian.
template <class Whole>
Whole whole_at(std::string_view bytes, std::size_t at) {
  std::uint64_t value = 0;
  unsigned shift = 0;
  for (const unsigned char byte : piece(bytes, at, sizeof(Whole)))
    value |= std::uint64_t{byte} << std::exchange(shift, shift + 8);
  return static_cast<Whole>(value);
}
constexpr auto u8 = whole_at<std::uint8_t>;
constexpr auto u16 = whole_at<std::uint16_t>;
constexpr auto u32 = whole_at<std::uint32_t>;

constexpr std::uint32_t last_sector = 0xFFFFFFFA;

/// The sectors that `table` chains from `first` on. The last one of a file may be cut short.
std::string chained(std::string_view sectors, std::size_t sector_size, std::string_view table,
                    std::size_t first) {
  std::string stream;
  for (std::size_t at = first; at <= last_sector && stream.size() < sectors.size(); at = u32(table, 4 * at)) {
    piece(sectors, at * sector_size, 1);
    stream += sectors.substr(at * sector_size, sector_size);
  }
  return stream;
}

std::string workbook_stream(std::string_view file) {
  const std::size_t sector_size = u16(file, 30) == 12 ? 4096 : 512;
  piece(file, 0, sector_size);
  const std::string_view sectors = file.substr(sector_size);
  std::string table_sectors(file.substr(76, 436));
  for (std::size_t at = u32(file, 68); at <= last_sector && table_sectors.size() < file.size();) {
    table_sectors += piece(sectors, at * sector_size, sector_size - 4);
    at = u32(sectors, (at + 1) * sector_size - 4);
  }
  std::string table;
  for (std::size_t i = 0; i < u32(file, 44) && table.size() < file.size(); ++i)
    table += piece(sectors, u32(table_sectors, 4 * i) * sector_size, sector_size);
  const auto stream_at = [&](std::size_t first) { return chained(sectors, sector_size, table, first); };

  constexpr std::size_t entry_size = 128;
  constexpr std::size_t small_sector_size = 64;
  const std::string directory = stream_at(u32(file, 48));
  std::string found;
  for (std::size_t at = 0; at + entry_size <= directory.size(); at += entry_size) {
    std::string name;
    for (std::size_t i = 0; i < 32 && directory[at + 2 * i] != 0; ++i)
      name += static_cast<char>(directory[at + 2 * i] | 0x20);
    if (name != "workbook" && name != "book") continue;
    const std::size_t first = u32(directory, at + 116);
    const bool small = u32(directory, at + 120) < u32(file, 56);
    found = small
                ? chained(stream_at(u32(directory, 116)), small_sector_size, stream_at(u32(file, 60)), first)
                : stream_at(first);
    if (name == "workbook") break;  // "Book" is the older form, where a file has both
  }
  return found;
}

enum Record : std::uint16_t {
  formula = 0x06,
  end_of_part = 0x0A,
  bound_sheet = 0x85,
  many_packed_numbers = 0xBD,
  style = 0xE0,
  full_number = 0x203,
  truth_or_error = 0x205,
  formula_text = 0x207,
  packed_number = 0x27E,
  number_format = 0x41E,
  start_of_part = 0x809,
};

/// Calls `action(type, body)` for each record of the part that starts at `at`, but not of the charts in it.
template <class Action>
void for_each_record(std::string_view stream, std::size_t at, CellBudget& budget, const Action& action) {
  int depth = 0;
  do {
    budget.spend(1);
    const std::uint16_t type = u16(stream, at);
    const std::string_view body = piece(stream, at + 4, u16(stream, at + 2));
    depth += static_cast<int>(type == start_of_part) - static_cast<int>(type == end_of_part);
    if (depth == 1) action(type, body);
    at += 4 + body.size();
  } while (depth > 0);
}

double unpacked(std::uint32_t packed) {
  const double value = (packed & 2U) != 0 ? static_cast<std::int32_t>(packed) >> 2
                                          : std::bit_cast<double>(std::uint64_t{packed & ~3U} << 32U);
  return (packed & 1U) != 0 ? value / 100 : value;
}

Cell flag_cell(unsigned value, bool error) {
  if (!error) return {value == 0 ? "FALSE" : "TRUE", CellType::truth};
  static const std::map<unsigned, std::string> names{{0, "#NULL!"}, {7, "#DIV/0!"}, {15, "#VALUE!"},
                                                     {23, "#REF!"}, {29, "#NAME?"}, {36, "#NUM!"},
                                                     {42, "#N/A"}};
  return {names.contains(value) ? names.at(value) : "#ERROR", CellType::error};
}

class BiffReader {
 public:
  BiffReader(std::string stream, CellBudget& budget) : stream_(std::move(stream)), budget_(budget) {}

  std::vector<BiffSheet> read() {
    std::vector<BiffSheet> sheets;
    std::vector<std::size_t> starts;
    std::map<unsigned, std::string> codes;
    std::vector<unsigned> formats;
    unicode_ = u16(stream_, 4) >= 0x600;
    for_each_record(stream_, 0, budget_, [&](std::uint16_t type, std::string_view body) {
      if (type == number_format)
        codes[u16(body, 0)] = unicode_ ? text_at(body, 2) : std::string(piece(body, 3, u8(body, 2)));
      if (type == style) formats.push_back(u16(body, 2));
      if (type != bound_sheet) return;
      starts.push_back(u32(body, 0));
      sheets.push_back({(u8(body, 4) & 3U) != 0, u8(body, 5) == 0});
    });
    for (const unsigned format : formats) date_styles_.push_back(is_date_format(format, codes[format]));
    for (std::size_t i = 0; i < sheets.size(); ++i) {
      if (sheets[i].hidden || !sheets[i].worksheet) continue;
      for_each_record(stream_, starts[i], budget_,
                      [&](std::uint16_t type, std::string_view body) { cell(type, body, sheets[i]); });
    }
    return sheets;
  }

 private:
  [[nodiscard]] std::string text_at(std::string_view body, std::size_t at) const {
    const bool wide = unicode_ && (u8(body, at + 2) & 1U) != 0;
    const std::size_t first = at + (unicode_ ? 3 : 2);
    std::u16string units;
    for (std::size_t i = 0; i < u16(body, at); ++i)
      units += static_cast<char16_t>(wide ? u16(body, first + 2 * i) : u8(body, first + i));
    return from_utf16(units);
  }

  [[nodiscard]] Cell styled(double value, std::size_t style_index) const {
    return number_cell(value, style_index < date_styles_.size() && date_styles_[style_index]);
  }

  void cell(std::uint16_t type, std::string_view body, BiffSheet& sheet) {
    const auto at = [&](unsigned further = 0) -> Cell& {
      return sheet.cells[{u16(body, 0), u16(body, 2) + further}];
    };
    if (type == full_number || (type == formula && u16(body, 12) != 0xFFFF)) {
      at() = styled(std::bit_cast<double>(whole_at<std::uint64_t>(body, 6)), u16(body, 4));
    } else if (type == packed_number || type == many_packed_numbers) {
      for (std::size_t i = 0; 10 + 6 * i <= body.size(); ++i)
        at(i) = styled(unpacked(u32(body, 6 + 6 * i)), u16(body, 4 + 6 * i));
    } else if (type == truth_or_error) {
      at() = flag_cell(u8(body, 6), u8(body, 7) != 0);
    } else if (type == formula) {
      enum Result { text, truth, error, nothing };
      const unsigned result = u8(body, 6);
      if (result == truth || result == error) at() = flag_cell(u8(body, 8), result == error);
      awaiting_text_ = result == text ? &at() : nullptr;
      sheet.empty_formulas = sheet.empty_formulas || result == nothing;
    } else if (type == formula_text && awaiting_text_ != nullptr) {
      std::exchange(awaiting_text_, nullptr)->text = text_at(body, 0);
    }
  }

  std::string stream_;
  CellBudget& budget_;
  bool unicode_ = true;  ///< Excel 97 or later
  std::vector<bool> date_styles_;
  Cell* awaiting_text_ = nullptr;  ///< a formula's text follows in a record of its own
};

}  // namespace

std::vector<BiffSheet> read_biff_sheets(std::string_view file, CellBudget& budget) {
  return BiffReader(workbook_stream(file), budget).read();
}

}  // namespace pcycle
