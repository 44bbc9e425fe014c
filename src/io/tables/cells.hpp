#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/tables/table.hpp"
#include "io/text/measures.hpp"

namespace pcycle {

/// Whether a cell is a number, in any of the ways that people write one.
bool is_numeric(std::string_view cell);

/// The same, with a unit or without.
bool is_measure(std::string_view cell);

/// Empty, or a mark such as "-" or "n/a".
bool is_blank(std::string_view cell);

/// Reads the numbers of one table. Whether "1,234" has a decimal comma is settled by the other cells
/// of text.
class Numbers {
 public:
  explicit Numbers(const Table& table);

  /// Nothing for a blank cell.
  [[nodiscard]] std::optional<double> at(const Row& row, std::size_t column) const;

  /// The same for a cell that may carry a unit of length, or of traffic.
  [[nodiscard]] std::optional<Measure> length_at(const Row& row, std::size_t column) const;
  [[nodiscard]] std::optional<Measure> traffic_at(const Row& row, std::size_t column) const;

 private:
  enum class Unit { none, length, traffic };
  [[nodiscard]] std::optional<Measure> measure_at(const Row& row, std::size_t column, Unit unit) const;
  [[nodiscard]] double settle(std::string_view number, const Row& row, std::size_t column) const;

  const Table& table_;
  bool points_ = false;  ///< some cell has a sure decimal point
  bool commas_ = false;
};

}  // namespace pcycle
