#include "lp/simplex.hpp"

#include <utility>

#include "base/work.hpp"
#include "lp/coin.hpp"

namespace pcycle::lp {
namespace {

std::span<const double> view(const double* values, int size) {
  return {values, static_cast<std::size_t>(size)};
}

}  // namespace

Simplex::Simplex() : clp_(std::make_unique<ClpSimplex>()) {
  clp_->setLogLevel(0);
  // Entries are 1 or 2 and costs are near 1, so scaling would only cost time.
  clp_->scaling(0);
  clp_->setPerturbation(50);
}

Simplex::Simplex(const Simplex& other)
    : clp_(std::make_unique<ClpSimplex>(*other.clp_)), tightened_(other.tightened_) {}

Simplex::~Simplex() = default;

void Simplex::add_rows(std::span<const Row> rows, std::span<const std::vector<Entry>> entries) {
  append_rows(*clp_, rows, entries);
  for (const Row& row : rows) tightened_ = tightened_ || row.lower > 0;
}

void Simplex::add_columns(std::span<const Column> columns) { append_columns(*clp_, columns); }

void Simplex::remove_rows(std::span<const int> rows) {
  if (!rows.empty()) clp_->deleteRows(size_of(rows), rows.data());
}

void Simplex::remove_columns(std::span<const int> columns) {
  if (!columns.empty()) clp_->deleteColumns(size_of(columns), columns.data());
}

void Simplex::set_cost(int column, double cost) { clp_->setObjectiveCoefficient(column, cost); }

void Simplex::set_column_bounds(int column, double lower, double upper) {
  clp_->setColumnBounds(column, finite(lower), finite(upper));
  tightened_ = true;
}

void Simplex::set_row_bounds(int row, Row bounds) {
  clp_->setRowBounds(row, finite(bounds.lower), finite(bounds.upper));
  tightened_ = true;
}

double Simplex::row_floor(int row) const { return clp_->getRowLower()[row]; }

Simplex::Status Simplex::solve(const Deadline& deadline) {
  const StopAtDeadline stop(deadline);
  clp_->passInEventHandler(&stop);
  const auto run = [&](bool dual) {
    dual ? clp_->dual() : clp_->primal();
    work_ += work::simplex(clp_->numberIterations(), clp_->getNumElements());
  };
  run(std::exchange(tightened_, false));
  if (!clp_->isProvenOptimal() && !clp_->isProvenPrimalInfeasible() && !deadline.passed()) {
    clp_->allSlackBasis(true);  // numerical trouble: start afresh
    run(true);
  }
  if (clp_->isProvenOptimal()) return Status::optimal;
  return clp_->isProvenPrimalInfeasible() ? Status::infeasible : Status::unfinished;
}

double Simplex::objective() const { return clp_->objectiveValue(); }
std::span<const double> Simplex::values() const { return view(clp_->getColSolution(), clp_->getNumCols()); }
std::span<const double> Simplex::duals() const { return view(clp_->getRowPrice(), clp_->getNumRows()); }
std::span<const double> Simplex::reduced_costs() const {
  return view(clp_->getReducedCost(), clp_->getNumCols());
}
bool Simplex::column_is_basic(int column) const { return clp_->getColumnStatus(column) == ClpSimplex::basic; }
bool Simplex::slack_is_basic(int row) const { return clp_->getRowStatus(row) == ClpSimplex::basic; }

}  // namespace pcycle::lp
