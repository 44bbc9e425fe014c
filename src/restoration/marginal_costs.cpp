#include "base/fail.hpp"
#include "model/failures.hpp"
#include "pcycle/analyze.hpp"
#include "verify/bound/tariff.hpp"
#include "verify/faults.hpp"

namespace pcycle {

std::optional<MarginalCosts> marginal_costs(const Design& design) {
  if (!design.certificate) return std::nullopt;
  require_valid(design);
  const Network& network = design.network;
  std::optional<Tariff> priced;
  try {
    priced.emplace(design);
  } catch (const MalformedCertificate& error) {
    fail("certificate: {}", error.what());
  } catch (const InputError&) {
    return std::nullopt;  // it is beyond what can be checked, which says nothing against the design
  }
  Tariff& tariff = *priced;
  if (design.certificate->prices.empty() && design.certificate->lengths.empty() &&
      design.summary.spare_cost > 0)
    return std::nullopt;
  MarginalCosts costs;
  for (const Demand& demand : network.demands()) {
    Amount working = 0;
    for (const LinkId link : demand.route_links) working += tariff.charge(link);
    costs.demands.push_back({tariff.in_costs(working)});
  }
  const Failures& failures = tariff.failures();
  std::vector<double> shares(failures.size());
  double total = 0;
  tariff.for_each_need([&](FailureId failure, std::size_t demand, Amount amount) {
    const double price = tariff.in_costs(amount);
    costs.demands[demand].protection += price;
    shares[index(failure)] += price * static_cast<double>(network.demands()[demand].units);
    total += price * static_cast<double>(network.demands()[demand].units);
  });
  // The last places are only the certificate's margin for rounding.
  const auto rounded = [](double figure) { return std::stod(fmt::format("{:.6g}", figure)); };
  for (auto& [working, protection] : costs.demands) protection = rounded(protection);
  for (double& share : shares) share = total > 0 ? rounded(share / total) : 0;
  for (const FailureId id : failures.ids()) {
    if (!failures[id].listed)
      (failures[id].node ? costs.node_shares : costs.link_shares).push_back(shares[index(id)]);
  }
  return costs;
}

}  // namespace pcycle
