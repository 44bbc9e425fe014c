#pragma once

#include <string>
#include <vector>

#include "pcycle/compare.hpp"

namespace pcycle {

double total_of(const SchemeResult& result);

/// For a reader who does not know the names: "p-cycle, node" or "1+1 dedicated". It has a star if it is not
/// like for like.
std::string title_of(const SchemeResult& result);

/// The best p-cycles against their rivals, in a sentence or two.
std::string verdict_of(const Comparison& comparison);

/// The header, and a row for each scheme. The first two columns are text. A page has titles and round
/// figures.
std::vector<std::vector<std::string>> comparison_rows(const Comparison& comparison, bool for_page);

/// What the columns and the marks mean, and what was left out.
std::vector<std::string> comparison_notes(const Comparison& comparison,
                                          const std::vector<std::string>& headings);

}  // namespace pcycle
