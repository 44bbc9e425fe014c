#pragma once

#include <string>

#include "pcycle/design.hpp"

namespace pcycle::cli {

/// One line of a summary.
std::string labelled(std::string_view label, std::string_view value);

/// The line with a network's name and size.
std::string network_line(const Network& network);

/// "every single link or node failure", or less.
std::string failures_survived(const Design& design);

/// The figures of a design, one a line.
std::string summary_text(const Design& design, double seconds);

/// Warns of the traffic that a design cannot protect.
void warn_of_unprotected(const Design& design);

}  // namespace pcycle::cli
