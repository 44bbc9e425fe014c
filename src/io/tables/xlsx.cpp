// The parts of ECMA-376 that hold cell values. A formula gives the value that was saved with it.
//
// libzip and pugixml do the unpacking and the parsing. orcus 0.17 cannot do the rest: it finds no sheet in
// a workbook that openpyxl or pandas wrote, and tells of neither hidden sheets nor error cells.

#include <array>
#include <map>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/tables/workbook.hpp"
#include "io/text/archive.hpp"
#include "io/text/decode.hpp"
#include "io/text/limits.hpp"
#include "io/text/numbers.hpp"
#include "io/text/xml.hpp"

namespace pcycle {
namespace {

/// ST_Xstring: "_x000D_" stands for a UTF-16 code unit that XML cannot hold, or for the underscore of such
/// text.
std::string unescaped(const std::string& text) {
  constexpr std::size_t escape_size = 7;
  const auto code_at = [&](std::size_t at) -> std::optional<unsigned> {
    if (at + escape_size > text.size() || text.compare(at, 2, "_x") != 0 || text[at + 6] != '_') return {};
    unsigned code = 0;
    const bool whole = std::from_chars(&text[at + 2], &text[at + 6], code, 16).ptr == &text[at + 6];
    return whole ? std::optional(code) : std::nullopt;
  };
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    std::u16string units;
    for (; const auto code = code_at(at); at += escape_size)
      units += static_cast<char16_t>(code == '\r' ? '\n' : *code);
    result += units.empty() ? std::string(1, text[at++]) : to_utf8(units);
  }
  return result;
}

/// Plain text, or runs of it in several styles.
std::string rich_text(const Xml& item) {
  std::string text = unescaped(item.find("t").text());
  for (const Xml& run : item.children("r")) text += unescaped(run.find("t").text());
  return text;
}

/// What the cells of all sheets refer to.
struct SharedParts {
  std::vector<std::string> strings;
  std::vector<bool> date_styles;
  bool from_1904 = false;

  void read_styles(const Xml& root) {
    std::map<std::string, std::string> codes;
    for (const Xml& format : root.find("numFmts").children("numFmt"))
      codes[format.attribute("numFmtId")] = format.attribute("formatCode");
    for (const Xml& style : root.find("cellXfs").children("xf")) {
      const std::string id = style.find_attribute("numFmtId").value_or("0");
      date_styles.push_back(is_date_format(parse_number<unsigned>(id).value_or(0), codes[id]));
    }
  }
};

/// "C7" is in column 2.
std::size_t column_of(const Xml& cell, std::size_t next) {
  constexpr std::size_t most_letters = 3;
  const auto reference = cell.find_attribute("r");
  if (!reference) return next;
  const std::size_t letters = reference->find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  if (letters == 0 || letters > most_letters) cell.reject(fmt::format("{} is not a cell", quote(*reference)));
  std::size_t column = 0;
  for (std::size_t i = 0; i < letters; ++i) column = 26 * column + ((*reference)[i] - 'A' + 1);
  return column - 1;
}

Cell value_of(const Xml& cell, const SharedParts& shared) {
  const std::string type = cell.find_attribute("t").value_or("n");
  if (type == "inlineStr") return {rich_text(cell.find("is"))};
  const std::string value = cell.find("v").text();
  if (type == "str") return {unescaped(value)};
  if (value.empty())
    return cell.find("f") ? Cell{"=" + cell.find("f").text(), CellType::unsaved_formula} : Cell{};
  if (type == "e") return {value, CellType::error};
  if (type == "b") return {value == "0" || value == "false" ? "FALSE" : "TRUE", CellType::truth};
  if (type == "d") return {value, CellType::date};
  if (type == "s") {
    const auto place = parse_number<std::size_t>(value);
    if (!place || *place >= shared.strings.size())
      cell.reject("the workbook is damaged: a cell's text is missing");
    return {shared.strings[*place]};
  }
  const auto number = parse_number(value);
  const auto style = parse_number<std::size_t>(cell.find_attribute("s").value_or("0")).value_or(0);
  return number ? number_cell(*number, style < shared.date_styles.size() && shared.date_styles[style],
                              shared.from_1904)
                : Cell{value};
}

void read_rows(const Xml& sheet, const SharedParts& shared, CellBudget& budget, Table& table) {
  std::size_t number = 0;
  for (const Xml& item : sheet.find("sheetData").children("row")) {
    number = parse_number<std::size_t>(item.attribute_or_empty("r")).value_or(number + 1);
    Row row{number};
    std::size_t next = 0;
    for (const Xml& cell : item.children("c")) {
      const std::size_t column = column_of(cell, next);
      if (column < next) cell.reject("the workbook is damaged: its cells are out of order");
      next = column + 1;
      Cell value = value_of(cell, shared);
      if (!value.text.empty()) row.put(column, std::move(value), budget);
    }
    table.add(std::move(row));
  }
  table.finish();
}

}  // namespace

Workbook read_xlsx(std::string_view bytes) {
  Archive archive(bytes);
  if (!archive.has("xl/workbook.xml"))
    unsupported("its start", "a ZIP archive that is not an xlsx workbook or a KMZ map");
  std::map<std::string, std::string> parts;
  std::string strings_part;
  std::string styles_part;
  archive.read("xl/_rels/workbook.xml.rels", [&](const Xml& root) {
    for (const Xml& link : root.children("Relationship")) {
      const std::string target = link.attribute("Target");
      const std::string& part = parts[link.attribute("Id")] =
          target.starts_with('/') ? target.substr(1) : "xl/" + target;
      if (link.attribute("Type").ends_with("/sharedStrings")) strings_part = part;
      if (link.attribute("Type").ends_with("/styles")) styles_part = part;
    }
  });
  SharedParts shared;
  if (archive.has(styles_part)) archive.read(styles_part, [&](const Xml& root) { shared.read_styles(root); });
  if (!strings_part.empty()) {
    archive.read(strings_part, [&](const Xml& root) {
      for (const Xml& item : root.children("si")) shared.strings.push_back(rich_text(item));
    });
  }
  Workbook workbook{"xlsx"};
  archive.read("xl/workbook.xml", [&](const Xml& root) {
    const std::string epoch = root.find("workbookPr").find_attribute("date1904").value_or("0");
    shared.from_1904 = epoch == "1" || epoch == "true";
    for (const Xml& sheet : root.at("sheets").children("sheet")) {
      if (sheet.find_attribute("state").value_or("visible") != "visible") {
        workbook.note_hidden(unescaped(sheet.attribute("name")));
        continue;
      }
      Table& table = workbook.sheets.emplace_back(unescaped(sheet.attribute("name")), 0);
      archive.read(parts[sheet.attribute("id")],
                   [&](const Xml& part) { read_rows(part, shared, workbook.budget, table); });
    }
  });
  return workbook;
}

}  // namespace pcycle
