#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pcycle/plan.hpp"

namespace pcycle {

struct AnalysisOptions {
  /// Cuts in 1,000 km of fibre in a year.
  double cut_rate = 2;
  double repair_hours = 12;
  /// Empty: those that the design is held to.
  std::vector<RiskGroup> groups{};
  /// Links to take down for maintenance, in that order.
  std::vector<LinkId> down{};
};

struct Analysis {
  struct Pair {
    LinkId first{};
    LinkId second{};
    /// In the worse of the two orders of failure.
    Units lost = 0;
  };
  /// Figures in km are missing if some link has no length.
  struct Outlook {
    /// The longest that the demand's path gets under any failure that the design is held to.
    std::size_t restored_hops = 0;
    std::optional<double> working_km{};
    std::optional<double> restored_km{};
    std::optional<double> added_delay_ms{};
    /// The share of time for which one of its units is up.
    std::optional<double> availability{};
    /// Of `restored_km`.
    std::optional<double> worst_latency_ms{};
  };
  struct Loss {
    std::size_t demand = 0;  ///< a place in `Network::demands()`
    Units units = 0;
  };
  struct GroupLoss {
    RiskGroup group{};
    Units lost = 0;
    std::vector<Loss> demands{};
  };

  /// What happens while some links are down.
  struct Maintenance {
    /// A demand that still runs, and the links whose cut would then lose more of it.
    struct Risk {
      std::size_t demand = 0;
      /// The most that one such cut loses.
      Units units = 0;
      std::vector<LinkId> links{};
    };

    std::vector<LinkId> down{};
    /// The units that run on cycles meanwhile, and those that do not run.
    std::vector<Loss> switched{};
    std::vector<Loss> lost{};
    std::vector<Risk> at_risk{};
  };

  double cut_rate = 0;
  double repair_hours = 0;
  /// Of all demands together.
  Units units = 0;
  /// The share of those that survives, on average over all pairs.
  double mean_survival = 1;
  /// Every pair of links, the worst first.
  std::vector<Pair> pairs{};
  /// One for each demand.
  std::vector<Outlook> demands{};
  std::vector<GroupLoss> groups{};
  /// If links were to be taken down.
  std::optional<Maintenance> maintenance{};
};

/// What more than one failure would do to a design. Throws `InputError` if it fails `verify`, or for an
/// option out of range.
[[nodiscard]] Analysis analyze(const Design& design, const AnalysisOptions& options = {});
/// The same with the plan's own switching, which takes only arcs that are within reach.
[[nodiscard]] Analysis analyze_plan(const Plan& plan, const AnalysisOptions& options = {});

/// What the certificate's prices say. They are the linear program's marginal figures: good for a few more
/// units, and not for many.
struct MarginalCosts {
  struct OfDemand {
    /// With the price of any capacity that its route is short of.
    double working = 0;
    double protection = 0;
  };
  /// Of one more unit on each demand's route.
  std::vector<OfDemand> demands{};
  /// The part of the spare cost that the prices lay on the failure of each link, and of each node.
  std::vector<double> link_shares{};
  std::vector<double> node_shares{};
};

/// Nothing if the design has no certificate, or one that prices nothing or is too large to work with. Throws
/// `InputError` if the design fails `verify`, or the certificate is malformed.
[[nodiscard]] std::optional<MarginalCosts> marginal_costs(const Design& design);

/// Reads rows of a group's name and its links' ids, or the same as a JSON object of lists.
[[nodiscard]] std::vector<RiskGroup> read_risk_groups(const std::filesystem::path& path,
                                                      const Network& network);

/// The same, and adds to `notices` what it passed over, such as a column of remarks.
[[nodiscard]] std::vector<RiskGroup> read_risk_groups(const std::filesystem::path& path,
                                                      const Network& network,
                                                      std::vector<std::string>& notices);

/// `network` is that of the design.
[[nodiscard]] std::string to_json(const Analysis& analysis, const Network& network);

}  // namespace pcycle
