#pragma once

#include <limits>
#include <string>
#include <vector>

namespace pcycle::lp {

constexpr double infinity = std::numeric_limits<double>::infinity();

struct Entry {
  int row;
  double value;
};

struct Row {
  double lower = -infinity;
  double upper = infinity;
};

struct Column {
  double cost = 0;
  std::vector<Entry> entries{};
  double lower = 0;
  double upper = infinity;
  bool integer = true;
  /// Integer search branches on the lowest rank first.
  int rank = 0;
};

/// A minimisation.
struct Model {
  std::vector<Row> rows;
  std::vector<Column> columns;

  int add(Row row) {
    rows.push_back(row);
    return static_cast<int>(rows.size()) - 1;
  }
  int add(Column column) {
    columns.push_back(std::move(column));
    return static_cast<int>(columns.size()) - 1;
  }
};

/// The model in the LP file format that Cbc, HiGHS, CPLEX and Gurobi read. Rows are one-sided or equations.
std::string to_lp_format(const Model& model, const std::vector<std::string>& column_names);

}  // namespace pcycle::lp
