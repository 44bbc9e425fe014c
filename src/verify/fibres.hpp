#pragma once

#include "network/grid.hpp"
#include "verify/faults.hpp"

namespace pcycle {

/// Counts the light on each wavelength or slot of each link, and holds the plan's fibres to that. It refers
/// to the plan.
class FibreCheck {
 public:
  explicit FibreCheck(const Plan& plan) : plan_(plan), taken_(plan), used_(taken_.occupied.size()) {}

  /// The place counts from 1, and must be in range.
  void use(LinkId link, int place) { ++used_[index(link) * plan_.wavelengths + place - 1]; }
  void add_faults(Faults& faults) const;

 private:
  const Plan& plan_;
  TakenCells taken_;
  std::vector<Units> used_;
};

/// Whether they have a mode of this equipment, and could fit into some fibre.
bool is_sound(const Equipment& equipment, const Carriers& carriers);

void check_summary_figure(std::string_view name, Units stated, double actual, Faults& faults);

/// These are for a plan whose design is valid, and whose grid has been checked.
Faults channel_faults(const Plan& plan);
Faults lightpath_faults(const Plan& plan);

}  // namespace pcycle
