#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "io/text/files.hpp"

namespace pcycle {

/// A CSV file in a folder of tables.
enum class TableFile {
  cycles,
  links,
  nodes,
  demands,
  switching,
  unprotected,
  operations,
  channels,
  node_bill,
  link_bill,
  lightpaths,
  bill
};

/// Without ".csv".
std::string_view name_of(TableFile table);
std::vector<std::string_view> columns_of(TableFile table);

/// A folder that is to hold the tables of one design or plan, and no tables of any other.
class TableFolder {
 public:
  /// Fails if that would lose a file that pcycle did not write, or that has been edited, unless that is
  /// `forced`.
  TableFolder(std::filesystem::path folder, bool of_plan, bool forced);

  /// Of the tables that are to be written.
  [[nodiscard]] std::vector<std::filesystem::path> paths() const;

  /// `rows` puts all lines but the headings.
  void write(TableFile table, const Producer& rows);
  /// Replaces all tables at once, and removes those that an earlier plan left.
  void commit();

 private:
  [[nodiscard]] std::filesystem::path path_of(TableFile table) const;
  [[nodiscard]] bool has_our_headings(TableFile table) const;
  [[nodiscard]] bool was_edited(TableFile table) const;

  std::filesystem::path folder_;
  std::vector<TableFile> wanted_;
  std::vector<TableFile> unwanted_;
  Replacement replacement_;
};

}  // namespace pcycle
