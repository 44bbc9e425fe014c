#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/tables/table.hpp"

namespace pcycle {

/// Whether a cell is a number, in any of the ways that people write one.
bool is_numeric(std::string_view cell);

/// Empty, or a mark such as "-" or "n/a".
bool is_blank(std::string_view cell);

/// Reads the numbers of one table. Whether "1,234" has a decimal comma is settled by the other cells
/// of text.
class Numbers {
 public:
  explicit Numbers(const Table& table);

  /// Nothing for a blank cell.
  [[nodiscard]] std::optional<double> at(const Row& row, std::size_t column) const;

 private:
  const Table& table_;
  bool points_ = false;  ///< some cell has a sure decimal point
  bool commas_ = false;
};

}  // namespace pcycle
