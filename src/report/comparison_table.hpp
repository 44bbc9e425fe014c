#pragma once

#include <string>
#include <vector>

#include "pcycle/compare.hpp"

namespace pcycle {

double total_of(const SchemeResult& result);

/// With a star if it is not like for like.
std::string marked_name(const SchemeResult& result);

/// The header, and a row for each scheme. The first two columns are text.
std::vector<std::vector<std::string>> comparison_rows(const Comparison& comparison);

/// What the columns and the marks mean.
std::vector<std::string> comparison_notes(const Comparison& comparison);

}  // namespace pcycle
