#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "pcycle/cycles.hpp"
#include "pcycle/expand.hpp"
#include "pcycle/forecast.hpp"

// The studies in words, on the terminal and on the page alike.

namespace pcycle {

using TextRows = std::vector<std::vector<std::string>>;

/// A few sentences for a manager.
std::string verdict_of(const Forecast& forecast);
std::string verdict_of(const Expansion& expansion);
std::string verdict_of(const Evaluation& evaluation);

/// Each has a label and a figure.
TextRows figure_rows(const Evaluation& evaluation);
/// The header, and a row for each failure that falls short, the worst first. The first two columns are text.
TextRows shortfall_rows(const Evaluation& evaluation);

/// The header, and a row for each year. The first column is text.
TextRows year_rows(const Forecast& forecast);
/// The header, and a row for each candidate, the best first. The first three columns are text.
TextRows candidate_rows(const Expansion& expansion);

/// All that `write_forecast` writes for these years.
std::vector<std::filesystem::path> forecast_files(const std::vector<int>& years,
                                                  const std::filesystem::path& folder);

}  // namespace pcycle
