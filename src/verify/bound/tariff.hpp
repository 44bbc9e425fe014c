#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "model/rules.hpp"
#include "pcycle/error.hpp"
#include "verify/protectability.hpp"

namespace pcycle {

/// A price in exact arithmetic. It has more places than a certificate's, so that costs lose next to nothing.
__extension__ using Amount = __int128;
constexpr Amount one_price_unit = Amount{1} << 24U;

struct MalformedCertificate : InputError {
  using InputError::InputError;
};

/// What a certificate's prices come to, for a valid design. The *elements* of the network are its
/// links and nodes, each with the number of its failure.
class Tariff {
 public:
  /// Throws `MalformedCertificate`, or another `InputError` if it is beyond what can be checked.
  explicit Tariff(const Design& design);

  /// What an arc between two nodes earns under one failure.
  struct Term {
    std::vector<std::size_t> down;  ///< elements
    std::map<std::pair<NodeId, NodeId>, Amount> arcs;
    bool one_pair = false;  ///< a copy serves only one pair of nodes
  };
  [[nodiscard]] const std::map<FailureId, Term>& terms() const { return terms_; }

  /// A link's cost, rounded down, with the price of its capacity.
  [[nodiscard]] Amount charge(LinkId link) const { return charges_[index(link)]; }
  [[nodiscard]] Amount capacity_price(LinkId link) const { return capacity_prices_[index(link)]; }
  /// What is left of that for cycles to earn, once the lengths are set aside.
  [[nodiscard]] Amount budget(LinkId link) const { return budgets_[index(link)]; }
  [[nodiscard]] bool costs_are_exact() const { return costs_are_exact_; }
  /// Throws `InputError` if a sum over all the design's units and capacities could overflow.
  void check_sums_fit() const { check_size(units_); }
  /// The price of all the links' capacities. It is such a sum.
  [[nodiscard]] Amount capacity_worth() const;

  /// Whether an allowed cycle passes the two nodes beside a single failure.
  [[nodiscard]] bool can_protect(FailureId failure, NodePair ends);
  /// For a unit that the failure cuts between two nodes; under `segment`, a unit of that demand.
  Amount unit_price(FailureId failure, NodePair ends, std::size_t demand);
  /// Calls `visit(failure, demand, price)` for each need of each demand's units that is protected.
  void for_each_need(const std::function<void(FailureId, std::size_t, Amount)>& visit);

  [[nodiscard]] double in_costs(Amount amount) const;
  [[nodiscard]] const CycleLimits& limits() const { return judge_.limits(); }
  [[nodiscard]] const Failures& failures() const { return failures_; }

 private:
  using Sides = std::pair<std::span<const NodeId>, std::span<const NodeId>>;

  void check_figures();
  void check_size(double units) const;
  void add_price(const Certificate::Price& row);
  [[nodiscard]] Sides sides_of(FailureId failure, std::size_t demand) const;
  [[nodiscard]] Amount distance(FailureId failure, const std::vector<std::int64_t>& lengths,
                                Sides sides) const;

  const Design& design_;
  const Network& network_;
  const Rule& rule_;
  const Certificate& certificate_;
  std::size_t links_;
  Adjacency hops_;
  Failures failures_;
  Protectability judge_;
  std::map<std::pair<FailureId, NodePair>, bool> protectable_;
  std::vector<Amount> charges_;
  std::vector<Amount> capacity_prices_;
  std::vector<Amount> budgets_;
  bool costs_are_exact_ = true;
  double most_for_a_unit_ = 0;
  double units_ = 0;
  std::map<FailureId, Term> terms_;
  std::map<FailureId, std::vector<std::int64_t>> lengths_;  ///< of each link
  /// For each failure, by the two nodes or by the demand.
  std::vector<std::map<std::uint64_t, Amount>> listed_;
  std::vector<std::map<std::uint64_t, Amount>> distances_;
};

}  // namespace pcycle
