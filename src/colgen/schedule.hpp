#pragma once

#include "colgen/state.hpp"

namespace pcycle {

/// Makes something happen each time the work has grown by a factor, so that it takes a fixed share.
class GeometricSchedule {
 public:
  GeometricSchedule(double first, double factor) : due_(first), factor_(factor) {}

  bool is_due(const SearchState& state) {
    if (state.work() < due_) return false;
    due_ = state.work() * factor_;
    return true;
  }

 private:
  double due_;
  double factor_;
};

/// Runs `action`, and adds the work that it charged to `account`.
template <class Action>
void on_account(double& account, const SearchState& state, const Action& action) {
  const double before = state.work();
  action();
  account += state.work() - before;
}

}  // namespace pcycle
