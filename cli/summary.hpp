#pragma once

#include <string>

#include "pcycle/design.hpp"
#include "terminal.hpp"

namespace pcycle::cli {

/// The two columns of a summary.
constexpr std::size_t label_width = 19;
constexpr std::size_t value_width = line_width - label_width;

/// One line of a summary.
std::string labelled(std::string_view label, std::string_view value);

/// The lines with a network's name, size and services.
std::string network_line(const Network& network);

/// In lines that fit a terminal, each ended.
std::string wrapped(std::string_view text);

using Cells = std::vector<std::string>;

/// A table whose first columns are set left, and the rest right.
std::string in_columns(const std::vector<Cells>& rows, std::size_t text_columns);

/// The figures of a design, one a line.
std::string summary_text(const Design& design, double seconds);

/// What a design adds to the one that it kept.
std::string additions_text(const Design& design);

/// Warns of the traffic that a design cannot protect.
void warn_of_unprotected(const Design& design);

}  // namespace pcycle::cli
