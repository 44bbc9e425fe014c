#pragma once

#include <string>
#include <vector>

#include "io/draft.hpp"

namespace pcycle {

/// Counts the items that one rule changed, for a single notice that names the first of them.
class Tally {
 public:
  void add(const std::string& place) {
    if (count_++ == 0) first_ = place;
  }
  /// "<verb> 3 <noun>s <rest> (first at <place>)"
  void report(std::vector<std::string>& notices, std::string_view verb, std::string_view noun,
              std::string_view rest) const;

 private:
  std::size_t count_ = 0;
  std::string first_;
};

/// Drops self-loops, and folds links that are listed once in each direction. Routes follow.
void fold_links(Draft& draft);

/// Drops empty demands, adds repeated ones, folds opposite ones, and rounds up. Demands keep their order.
void fold_demands(Draft& draft);

}  // namespace pcycle
