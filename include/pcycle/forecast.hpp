#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pcycle/io.hpp"
#include "pcycle/plan.hpp"

namespace pcycle {

struct YearOfTraffic {
  int year = 1;
  Network network{};
};

/// Year 1 has the network's traffic, and each later one `1 + growth` times the last, rounded up.
[[nodiscard]] std::vector<YearOfTraffic> growing_traffic(const Network& network, int years, double growth);

struct YearsFile {
  /// If the demands say nothing of years, there is only year 1.
  std::vector<YearOfTraffic> years{};
  bool is_dated = false;
  std::vector<std::string> notices{};
  /// As in a `NetworkFile`.
  std::optional<double> channel_gbps{};
};

/// As `read_network`, for a list of demands that has a column for each year, or one for the year of start.
[[nodiscard]] YearsFile read_years(const std::filesystem::path& path, const ReadOptions& options = {});

struct Forecast {
  struct Year {
    int year = 1;
    Plan plan{};
    /// What is new this year. Without equipment it has no types and no prices.
    std::vector<BillItem> order{};
    std::optional<double> new_equipment_cost{};
  };

  std::vector<Year> years{};
  /// For each link, the first year that needs more fibre pairs than are installed. None if it states none.
  std::vector<std::optional<int>> full_in{};
  /// The last year, planned without the years before it. None if that was interrupted.
  std::optional<Plan> at_once{};
};

/// Plans year after year, and each keeps what is deployed. All years must have the same links. `options.keep`
/// and `lighting.keep` are deployed before the first. The time limit, the seed, the progress and the
/// interrupt are those of `options`; an interrupt gives the years so far. Throws as `solve` and `assign` do.
[[nodiscard]] Forecast forecast(const std::vector<YearOfTraffic>& years, const Options& options = {},
                                const AssignOptions& lighting = {});

[[nodiscard]] std::string to_json(const Forecast& forecast);
[[nodiscard]] std::string to_html(const Forecast& forecast);

/// Writes forecast.html, forecast.json, years.csv and full_links.csv, and for each year a folder with
/// design.json, plan.json and order.csv. All change together, and replace what has their names.
void write_forecast(const Forecast& forecast, const std::filesystem::path& folder);

}  // namespace pcycle
