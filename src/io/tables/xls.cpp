// The cells of an xls workbook ([MS-XLS]) of Excel 5 or later, inside its compound file ([MS-CFB]).
//
// No library in Debian 12 can take this over. libxls is not there, and orcus reads no xls. FreeXL passes
// over formulas, errors and hidden sheets, opens only files with a path, and crashes on damaged ones.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <map>
#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/tables/workbook.hpp"
#include "io/text/decode.hpp"

namespace pcycle {
namespace {

[[noreturn]] void refuse_damaged() { fail("the workbook is damaged; save it again, as xlsx"); }

/// Every byte is read through this, so that no offset in the file is trusted.
std::string_view piece(std::string_view bytes, std::size_t at, std::size_t size) {
  if (at > bytes.size() || size > bytes.size() - at) refuse_damaged();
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

enum RecordType : std::uint16_t {
  formula = 0x06,
  end_of_part = 0x0A,
  date_mode = 0x22,
  password = 0x2F,
  continuation = 0x3C,
  code_page = 0x42,
  bound_sheet = 0x85,
  many_packed_numbers = 0xBD,
  styled_text = 0xD6,
  style = 0xE0,
  shared_texts = 0xFC,
  shared_text = 0xFD,
  dimensions = 0x200,
  full_number = 0x203,
  plain_text = 0x204,
  truth_or_error = 0x205,
  formula_text = 0x207,
  packed_number = 0x27E,
  number_format = 0x41E,
  start_of_part = 0x809,
};

/// A record, joined with those that continue it.
struct BiffRecord {
  std::uint16_t type;
  std::string body{};
  /// Where each of those starts in the body.
  std::vector<std::size_t> joints{};
};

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

class XlsReader {
 public:
  explicit XlsReader(std::string stream) : stream_(std::move(stream)), unicode_(u16(stream_, 4) >= 0x600) {}

  Workbook read() {
    std::vector<BiffRecord> sheets;
    std::map<unsigned, std::string> codes;
    for_each_record(0, [&](const BiffRecord& record) {
      const std::string& body = record.body;
      if (record.type == password) fail("the workbook has a password; save it without one");
      if (record.type == date_mode) from_1904_ = u16(body, 0) == 1;
      if (record.type == code_page) encoding_ = encoding_of(u16(body, 0));
      if (record.type == number_format) codes[u16(body, 0)] = text_at(record, 2, unicode_ ? 2 : 1);
      if (record.type == style) date_styles_.push_back(is_date_format(u16(body, 2), codes[u16(body, 2)]));
      if (record.type == bound_sheet) sheets.push_back(record);
      for (std::size_t at = 8;
           record.type == shared_texts && at < body.size() && texts_.size() < u32(body, 4);)
        texts_.push_back(take_text(record, at, 2));
    });
    for (const BiffRecord& sheet : sheets) {
      const std::string name = text_at(sheet, 6, 1);
      if ((u8(sheet.body, 4) & 3U) != 0) {
        workbook_.note_hidden(name);
      } else if (u8(sheet.body, 5) == 0) {  // and not a chart or a macro
        read_sheet(name, u32(sheet.body, 0));
      }
    }
    return std::move(workbook_);
  }

 private:
  static std::string encoding_of(unsigned page) {
    if (page == 10000 || page == 0x8000) return "MACINTOSH";
    return fmt::format("CP{}", page == 0x8001 || page == 367 ? 1252 : page);
  }

  /// Visits the records of the part that starts at `at`, but not those of the charts in it.
  template <class Action>
  void for_each_record(std::size_t at, const Action& action) {
    int depth = 0;
    do {
      BiffRecord record{u16(stream_, at)};
      while (true) {
        record.body += piece(stream_, at + 4, u16(stream_, at + 2));
        at += 4 + u16(stream_, at + 2);
        if (at + 4 > stream_.size() || u16(stream_, at) != continuation) break;
        record.joints.push_back(record.body.size());
      }
      workbook_.budget.spend(1 + record.joints.size(), record.body);  // many sheets may name the same part
      depth += static_cast<int>(record.type == start_of_part) - static_cast<int>(record.type == end_of_part);
      if (depth == 1) action(record);
    } while (depth > 0);
  }

  /// Moves `at` past a text, whose length stands in its first `length_size` bytes.
  std::string take_text(const BiffRecord& record, std::size_t& at, std::size_t length_size) const {
    enum Flag : unsigned { wide = 1, phonetic = 4, styled = 8 };
    const auto take = [&](std::size_t size) {
      return piece(record.body, std::exchange(at, at + size), size);
    };
    const std::size_t length = length_size == 1 ? u8(take(1), 0) : u16(take(2), 0);
    if (!unicode_) return to_utf8(take(length), encoding_);
    unsigned flags = u8(take(1), 0);
    std::size_t trailer = (flags & styled) != 0 ? 4 * u16(take(2), 0) : 0;
    if ((flags & phonetic) != 0) trailer += u32(take(4), 0);
    std::u16string units;
    while (units.size() < length) {
      if (std::ranges::binary_search(record.joints, at)) flags = u8(take(1), 0);  // the width may change
      units += static_cast<char16_t>((flags & wide) != 0 ? u16(take(2), 0) : u8(take(1), 0));
    }
    at += trailer;
    return to_utf8(units);
  }

  [[nodiscard]] std::string text_at(const BiffRecord& record, std::size_t at, std::size_t length_size) const {
    return take_text(record, at, length_size);
  }

  [[nodiscard]] Cell styled_number(double value, std::size_t style_index) const {
    return number_cell(value, style_index < date_styles_.size() && date_styles_[style_index], from_1904_);
  }

  void read_sheet(const std::string& name, std::size_t start) {
    std::map<std::size_t, Row> rows;
    std::size_t width = 0;
    std::string last_formula;  // a formula's text follows in a record of its own
    bool empty_formulas = false;
    for_each_record(start, [&](const BiffRecord& record) {
      const auto& [type, body, joints] = record;
      const std::string& address = type == formula_text ? last_formula : body;
      const auto put = [&](Cell cell, std::size_t further = 0) {
        rows[u16(address, 0)].put(u16(address, 2) + further, std::move(cell), workbook_.budget);
      };
      if (type == dimensions) width = u16(body, unicode_ ? 10 : 6);
      if (type == plain_text || type == styled_text) put({text_at(record, 6, 2)});
      if (type == formula_text && !last_formula.empty()) put({text_at(record, 0, 2)});
      if (type == truth_or_error) put(flag_cell(u8(body, 6), u8(body, 7) != 0));
      if (type == shared_text) {
        if (u32(body, 6) >= texts_.size()) refuse_damaged();
        put({texts_[u32(body, 6)]});
      } else if (type == full_number || (type == formula && u16(body, 12) != 0xFFFF)) {
        put(styled_number(std::bit_cast<double>(whole_at<std::uint64_t>(body, 6)), u16(body, 4)));
      } else if (type == packed_number || type == many_packed_numbers) {
        for (std::size_t i = 0; 10 + 6 * i <= body.size(); ++i)
          put(styled_number(unpacked(u32(body, 6 + 6 * i)), u16(body, 4 + 6 * i)), i);
      } else if (type == formula) {
        enum Result { text, truth, error, nothing };
        const unsigned result = u8(body, 6);
        if (result == truth || result == error) put(flag_cell(u8(body, 8), result == error));
        last_formula = result == text ? body : "";
        empty_formulas = empty_formulas || result == nothing;
      }
    });
    Table& table = workbook_.sheets.emplace_back(name, 0);
    for (auto& [number, row] : rows) {
      row.number = number + 1;
      if (row.cells.size() < width) row.put(width - 1, {}, workbook_.budget);
      table.add(std::move(row));
    }
    table.finish();
    if (empty_formulas) {
      workbook_.notices.add(
          "in sheet {}, some formulas were read as empty, since no value was saved with them", quote(name));
    }
  }

  std::string stream_;
  bool unicode_;                     ///< Excel 97 or later
  std::string encoding_ = "CP1252";  ///< of the text in older files
  std::vector<std::string> texts_;
  std::vector<bool> date_styles_;
  bool from_1904_ = false;
  Workbook workbook_{"xls"};
};

}  // namespace

Workbook read_xls(std::string_view bytes) { return XlsReader(workbook_stream(bytes)).read(); }

}  // namespace pcycle
