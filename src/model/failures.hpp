#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "network/services.hpp"
#include "pcycle/design.hpp"

namespace pcycle {

/// A place in `Failures`. It is the number that `Backup` and `Certificate` give a failure.
enum class FailureId : std::size_t {};

constexpr std::size_t index(FailureId failure) { return static_cast<std::size_t>(failure); }
constexpr FailureId failure_at(std::size_t place) { return static_cast<FailureId>(place); }

/// Links that are down together.
struct Failure {
  /// Sorted.
  std::vector<LinkId> links;
  /// If they are those of a node. Traffic that starts or ends there is nobody's to restore.
  std::optional<NodeId> node{};
  /// For a risk group or a pair: its place in `Design::failures`.
  std::optional<std::size_t> listed{};
  std::string group{};
  /// The nodes that are members of that group.
  std::vector<NodeId> members{};
  /// The services that no arc could restore within their latency limits. Sorted.
  std::vector<std::size_t> too_slow{};

  /// Whether a demand that it cuts is to be restored, if anything can do that.
  [[nodiscard]] bool restores(const Network& network, std::size_t demand) const {
    return is_protected(network.demands()[demand]) && !std::ranges::binary_search(too_slow, demand);
  }

  /// Such traffic is lost with its node, so it does not count as unprotected against the group.
  [[nodiscard]] bool has_end_of(const Demand& demand) const {
    return std::ranges::any_of(members,
                               [&](NodeId end) { return end == demand.source || end == demand.target; });
  }
  [[nodiscard]] bool is_one_link() const { return !node && !listed; }
  [[nodiscard]] bool takes_down(LinkId link) const {
    return std::binary_search(links.begin(), links.end(), link);
  }
};

/// Its members are the nodes that name it. A group of the same name from another file may leave one of them a
/// link, and then does not take it down.
Failure failure_of_group(const Network& network, const RiskGroup& group);

/// Every failure of a network: each link, each node, and then the risk groups and pairs that are listed.
class Failures {
 public:
  explicit Failures(const Network& network, std::span<const MultipleFailure> listed = {});

  /// Notes each under its failure, or under all that cut it. Their numbers must be in range.
  void give_up(const Network& network, std::span<const SlowService> too_slow);

  [[nodiscard]] std::size_t size() const { return all_.size(); }
  [[nodiscard]] const Failure& operator[](FailureId id) const { return all_.at(index(id)); }
  [[nodiscard]] std::vector<FailureId> ids() const;

  [[nodiscard]] static FailureId of(LinkId link) { return failure_at(index(link)); }
  [[nodiscard]] FailureId of(NodeId node) const { return failure_at(links_ + index(node)); }
  [[nodiscard]] FailureId of_listed(std::size_t place) const { return failure_at(singles_ + place); }
  /// The reverse of that. In a damaged design the place may be beyond the list.
  [[nodiscard]] std::optional<std::size_t> listed_place(FailureId id) const {
    return index(id) < singles_ ? std::nullopt : std::optional(index(id) - singles_);
  }

  /// Those that take down a link of the route and leave its ends up, in the order of their ids.
  [[nodiscard]] std::vector<FailureId> cutting(const Demand& demand) const;

 private:
  std::size_t links_;
  std::size_t singles_;
  std::vector<Failure> all_;
  std::vector<std::vector<FailureId>> of_link_;
};

/// "link 'L1' fails", "group 'duct' fails" or "links 'L1' and 'L2' fail".
std::string when_it_fails(const Network& network, const Failure& failure);

/// The groups, then the pairs, each with its links sorted. Throws `InputError` for a group that is not sound,
/// or for more failures than can be planned.
std::vector<MultipleFailure> multiple_failures(const Network& network, const Constraints& constraints);

}  // namespace pcycle
