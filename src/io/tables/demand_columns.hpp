#pragma once

#include <array>

#include "io/draft/draft.hpp"

// Which column of a list of demands holds what. A JSON record's keys are columns too.

namespace pcycle {

/// A column other than the ends, and what its cells look like.
struct DemandColumn {
  std::string heading;
  /// Where it stands in the file's rows.
  std::size_t place = 0;
  /// That is where ids and row numbers usually stand.
  bool before_ends = false;

  std::size_t filled = 0;
  std::size_t figures = 0;          ///< cells that are numbers, with a unit or without
  std::size_t rates = 0;            ///< those with a unit of traffic
  std::size_t single_channels = 0;  ///< those rates that are just one usual channel
  std::size_t lengths = 0;          ///< those with a unit of length
  std::size_t units = 0;            ///< cells that are only a unit, such as "Gbps"
  std::size_t products = 0;         ///< cells of text with a rate inside, such as "400G Wave"
  std::size_t flags = 0;            ///< cells that say yes or no
  bool other_products = false;      ///< some of those are not of one channel's size
  /// The cells that are plain numbers, in order, to tell whether they count the rows.
  std::vector<double> numbers{};

  /// `broken`: a formula that should have given a number.
  void add(std::string_view cell, bool broken = false);
};

/// Places in the file's rows, and what their headings say.
struct DemandColumns {
  /// Without one, each row is one unit.
  std::optional<std::size_t> traffic{};
  /// It multiplies the traffic, which is a rate.
  std::optional<std::size_t> quantity{};
  /// Of each row's traffic.
  std::optional<std::size_t> unit{};
  std::optional<std::size_t> id{};
  /// The bit rate, where the traffic is a number of channels.
  std::optional<std::size_t> rate{};
  std::optional<std::size_t> service_class{};
  std::optional<std::size_t> whole{};
  std::optional<std::size_t> max_latency{};
  std::optional<std::size_t> is_protected{};
  /// Kinds of protection, such as "1+1" and "none". They are classes too, if no column has those.
  std::optional<std::size_t> protection{};

  std::optional<std::size_t> start_year{};
  /// Those that have a column, and those columns.
  std::vector<int> years{};
  std::vector<std::size_t> year_columns{};

  Draft::Amounts amounts{};
  /// The traffic counts services of this rate, as under "Qty 400G".
  std::optional<double> gbits_each{};
  /// No other column has numbers that the column of units could be for.
  bool only_numbers = false;
  /// For the user, if the choice was not plain.
  std::string notice{};

  [[nodiscard]] std::array<std::optional<std::size_t>, 11> all() const {
    return {traffic, quantity,    unit,         id,         rate,      service_class,
            whole,   max_latency, is_protected, protection, start_year};
  }
};

struct TrafficHints {
  /// The heading that the user named, if any.
  std::string_view named{};
  /// --channel-rate says that the traffic is a rate.
  bool rate_given = false;
  std::optional<BitRate> unit_in_title{};
  /// A column may be taken only because no other holds numbers.
  bool may_take_last = true;
  /// As in a `Request`.
  std::optional<int> year{};
};

/// Applies the rules in docs/tables.md. Where they leave a doubt, it fails and lists the columns.
DemandColumns choose_demand_columns(const std::vector<DemandColumn>& columns, const TrafficHints& hints);
/// The same, and takes the columns of years apart if the hints ask for that.
DemandColumns choose_dated_columns(std::vector<DemandColumn> columns, const TrafficHints& hints);

}  // namespace pcycle
