#pragma once

#include "colgen/state.hpp"

namespace pcycle {

/// Makes something happen each time the work has grown by a factor, so that it takes a fixed share.
class Pace {
 public:
  Pace(double first, double factor) : due_(first), factor_(factor) {}

  bool is_due(const Standing& standing) {
    if (standing.work() < due_) return false;
    due_ = standing.work() * factor_;
    return true;
  }

 private:
  double due_;
  double factor_;
};

/// Runs `action`, and adds the work that it charged to `account`.
template <class Action>
void on_account(double& account, const Standing& standing, const Action& action) {
  const double before = standing.work();
  action();
  account += standing.work() - before;
}

}  // namespace pcycle
