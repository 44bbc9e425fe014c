#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "pcycle/plan.hpp"
#include "report/table_folder.hpp"
#include "restoration/switching.hpp"

namespace pcycle {

/// A number that may be missing, users' text, or a list of that.
using Datum = std::variant<std::optional<double>, std::string, std::vector<std::string>>;
using Data = std::vector<Datum>;

template <class Number>
Datum numeric(Number number) {
  return std::optional(static_cast<double>(number));
}

/// A table that can be written as CSV or as JSON. Its rows are made as they are needed.
struct Sheet {
  std::string_view name;
  std::vector<std::string_view> columns;
  std::function<void(const std::function<void(const Data&)>&)> rows;
};

/// A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text.
std::string csv_cell(std::string_view text);

void put_csv_rows(const Sheet& sheet, const Sink& put);
/// With its headings.
std::string csv_text(const Sheet& sheet);
/// The members of an object.
std::string json_members(const Sheet& sheet, const Data& row);
/// A list of objects.
std::string to_json(const Sheet& sheet);

/// The rows of switching.csv, as JSON. Throws `InputError` for a design that is not valid.
std::string switching_records(const Design& design);

/// Writes the design's tables, and does not commit them.
void put_tables(const Design& design, const Switching& switching, TableFolder& folder);
/// Writes and commits all tables. Throws `InputError` for a design or plan that is not valid.
void fill_folder(const Design& design, TableFolder& folder);
void fill_folder(const Plan& plan, TableFolder& folder);

}  // namespace pcycle
