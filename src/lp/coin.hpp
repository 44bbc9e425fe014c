#pragma once

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinFinite.hpp>

#include <algorithm>
#include <span>
#include <vector>

#include "base/containers.hpp"
#include "base/deadline.hpp"
#include "lp/model.hpp"

// What the Clp and Cbc wrappers share.

namespace pcycle::lp {

inline double finite(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

/// Clp's own limit counts CPU time and knows nothing of interrupts.
class StopAtDeadline : public ClpEventHandler {
 public:
  explicit StopAtDeadline(const Deadline& deadline) : deadline_(deadline) {}
  int event(Event event) override { return event == endOfIteration && deadline_.passed() ? 0 : -1; }
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopAtDeadline(*this); }

 private:
  Deadline deadline_;
};

inline void append_rows(ClpSimplex& clp, std::span<const Row> rows,
                        std::span<const std::vector<Entry>> entries = {}) {
  if (rows.empty()) return;
  std::vector<double> lower;
  std::vector<double> upper;
  for (const Row& row : rows) {
    lower.push_back(finite(row.lower));
    upper.push_back(finite(row.upper));
  }
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  std::vector<double> values;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const Entry& entry : entries.empty() ? std::span<const Entry>() : entries[i]) {
      columns.push_back(entry.row);
      values.push_back(entry.value);
    }
    starts.push_back(size_of(columns));
  }
  columns.push_back(0);  // Clp wants an address even for no entries
  values.push_back(0);
  clp.addRows(size_of(rows), lower.data(), upper.data(), starts.data(), columns.data(), values.data());
}

inline void append_columns(ClpSimplex& clp, std::span<const Column> columns) {
  if (columns.empty()) return;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> costs;
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> values;
  for (const Column& column : columns) {
    lower.push_back(finite(column.lower));
    upper.push_back(finite(column.upper));
    costs.push_back(column.cost);
    for (const Entry& entry : column.entries) {
      rows.push_back(entry.row);
      values.push_back(entry.value);
    }
    starts.push_back(size_of(rows));
  }
  clp.addColumns(size_of(columns), lower.data(), upper.data(), costs.data(), starts.data(), rows.data(),
                 values.data());
}

}  // namespace pcycle::lp
