#pragma once

#include <map>
#include <optional>
#include <vector>

#include "network/demands.hpp"
#include "problem/backup_finder.hpp"
#include "problem/problem.hpp"

namespace pcycle {

/// A part of a demand's route that an arc must bridge. A failure that cuts the route in several places may
/// give it several legs.
struct Leg {
  std::size_t demand = 0;
  /// As in a `Reroute`.
  std::optional<FailureId> failure{};
  Units units = 0;
  /// The arc bridges at least the first, and at most the second.
  Span least{};
  Span most{};
  /// Some allowed cycle has an arc that will do for this span.
  Span sure{};
  /// How much longer the arc may be than what it bridges.
  Length slack = any_length;
};

/// Works out which arcs will do for single demands. It refers to the problem, which needs no needs yet.
class LegFinder {
 public:
  explicit LegFinder(const Problem& problem);

  /// The services that could be restored, but not within their latency limits.
  [[nodiscard]] std::vector<SlowService> too_slow();
  /// The legs of all that is to be restored, failure by failure. A demand's legs share out its slack.
  [[nodiscard]] std::vector<Leg> legs();
  /// On a flexible grid: for each demand, the slots that no arc for it can do without.
  [[nodiscard]] std::vector<Units> narrowest_widths();
  /// Whether two arcs of a demand with a latency limit may be in use at once, so that their lengths add up.
  [[nodiscard]] bool has_shared_slack() const;

  /// The links of an allowed cycle that has the shortest arc for a span, in any order.
  [[nodiscard]] const std::vector<LinkId>& cycle_for(std::size_t demand, std::optional<FailureId> failure,
                                                     Span span);
  /// The legs of one demand. `cuts` are the spans between the nodes that are next to the failure.
  [[nodiscard]] std::vector<Leg> legs_of(std::size_t demand, std::optional<FailureId> failure,
                                         const std::vector<Span>& cuts);

 private:
  /// Where a demand is switched, and how much the shortest arcs there add to its route.
  struct Bridging {
    std::vector<Span> spans;
    Length added = 0;
  };

  template <class Visit>
  void for_each_cut(const Visit& visit) const;
  const CycleFinder::ShortArc& arc_for(std::size_t demand, std::optional<FailureId> failure, Span span);
  Length added_by(std::size_t demand, std::optional<FailureId> failure, Span span);
  Bridging bridging_for(std::size_t demand, std::optional<FailureId> failure, const std::vector<Span>& cuts);
  Bridging shortest_bridging(std::size_t demand, FailureId failure);
  [[nodiscard]] Length slack_of(std::size_t demand) const;

  const Problem& problem_;
  const Network& network_;
  std::vector<Length> lengths_;
  DamageSurvey survey_;
  BackupFinder backups_;
  /// By what is down, and the ends.
  std::map<std::pair<std::vector<LinkId>, NodePair>, CycleFinder::ShortArc> arcs_;
};

}  // namespace pcycle
