#pragma once

#include <memory>
#include <span>
#include <vector>

#include "base/deadline.hpp"
#include "lp/model.hpp"

class ClpSimplex;

namespace pcycle::lp {

/// A linear program that keeps its basis while rows, columns and bounds change.
class Simplex {
 public:
  enum class Status { optimal, infeasible, unfinished };

  Simplex();
  Simplex(const Simplex& other);
  Simplex& operator=(const Simplex&) = delete;
  ~Simplex();

  /// `entries[i]`, if given, are those of row `i`; their `row` is then a column.
  void add_rows(std::span<const Row> rows, std::span<const std::vector<Entry>> entries = {});
  void add_columns(std::span<const Column> columns);
  /// Later rows and columns move up.
  void remove_rows(std::span<const int> rows);
  void remove_columns(std::span<const int> columns);
  void set_cost(int column, double cost);
  void set_column_bounds(int column, double lower, double upper);
  void set_row_bounds(int row, Row bounds);
  [[nodiscard]] double row_floor(int row) const;

  /// Says that the last solution breaks the rows just added.
  void expect_violations() { tightened_ = true; }

  Status solve(const Deadline& deadline);

  [[nodiscard]] double objective() const;
  [[nodiscard]] std::span<const double> values() const;
  [[nodiscard]] std::span<const double> duals() const;
  [[nodiscard]] std::span<const double> reduced_costs() const;
  [[nodiscard]] bool column_is_basic(int column) const;
  [[nodiscard]] bool slack_is_basic(int row) const;
  /// Nominal seconds so far (see base/work.hpp).
  [[nodiscard]] double work() const { return work_; }

 private:
  std::unique_ptr<ClpSimplex> clp_;
  bool tightened_ = true;  ///< since the last solve, which makes the dual simplex the one to go on with
  double work_ = 0;
};

}  // namespace pcycle::lp
