#pragma once

namespace pcycle {

/// The column generation loop: solve, add the columns that the duals ask for, and again, until there are
/// none or `most_rounds` have been added. Returns whether the last solve reached an optimum.
template <class Solve, class AddColumns>
bool generate_columns(int most_rounds, const Solve& solve, const AddColumns& add_columns) {
  for (int round = 0; solve(); ++round) {
    if (round == most_rounds || !add_columns()) return true;
  }
  return false;
}

}  // namespace pcycle
