#pragma once

#include <string>

#include "pcycle/design.hpp"

namespace pcycle::cli {

/// "14 nodes, 21 links, 91 demands (950 units)"
std::string size_line(const Network& network);

/// "every single link or node failure", or less.
std::string failures_survived(const Design& design);

/// The figures of a design, one a line.
std::string summary_text(const Design& design, double seconds);

/// Warns of the traffic that a design cannot protect.
void warn_of_unprotected(const Design& design);

}  // namespace pcycle::cli
