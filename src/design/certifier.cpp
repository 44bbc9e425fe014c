#include "design/certifier.hpp"

#include <cmath>
#include <map>

#include "colgen/duals.hpp"

namespace pcycle {
namespace {

/// A typical link costs about this many units of price.
constexpr double resolution = 1e9;
constexpr double largest_price = 0x1p52;
/// Each is far more than the error of the sums behind it.
constexpr double price_margin = 1 - 1e-9;
constexpr double length_margin = 1 - 1e-6;
/// Prices say more than cuts do, so they are taken unless their bound is lower than this share of the cuts'.
constexpr double nearly_as_good = 0.995;

}  // namespace

/// Lower prices for the needs, and higher ones for capacity, let no cycle earn more.
bool Certifier::add_prices(const Part& part, Certificate& certificate) {
  const Formulation& formulation = part.state->formulation();
  const PriceWitness& witness = part.state->price_witness();
  const double unit = formulation.cost_scale * static_cast<double>(certificate.scale);
  Prices prices = witness.excess == 0 ? witness.prices : Prices();
  if (prices.empty()) {
    certificate.bound += formulation.sunk_cost * formulation.cost_scale * price_margin;
    return true;
  }
  prices.resize(formulation.row_count());
  if (std::any_of(prices.begin(), prices.end(), [&](double price) { return price * unit > largest_price; }))
    return false;
  for (int need = 0; need < formulation.need_count; ++need) {
    const auto price = static_cast<std::int64_t>(prices[need] * price_margin * unit);
    prices[need] = static_cast<double>(price) / unit;
    for (Certificate::Price row : price > 0 ? part.rows_of(need) : std::vector<Certificate::Price>()) {
      row.price = price;
      certificate.prices.push_back(row);
    }
  }
  const Graph& graph = part.block->graph;
  for (int edge = 0; edge < graph.edge_count(); ++edge) {
    const int row = part.block->capacities.row_of[edge];
    if (row < 0 || prices[row] == 0) continue;
    const auto price = static_cast<std::int64_t>(std::ceil(prices[row] * unit));
    prices[row] = static_cast<double>(price) / unit;
    certificate.capacities.emplace_back(graph.links[edge], price);
  }
  certificate.bound +=
      Duals(part.state->scheme(), prices).objective() * formulation.cost_scale * price_margin;
  return true;
}

/// The cuts of one failure add up to one length for each edge. False if rounding overcharges one.
bool Certifier::add_lengths(const Part& part, Certificate& certificate) const {
  const Graph& graph = part.block->graph;
  const double unit = part.block->cost_scale * static_cast<double>(certificate.scale);
  std::map<std::pair<int, bool>, std::map<int, std::int64_t>> lengths;
  std::vector<double> charged(graph.edges.size());
  double bound = 0;
  for (const Cut& cut : part.state->cut_witness().cuts) {
    double kept = 1;
    for (const auto& [edge, weight] : cut.weights) {
      const double length = std::trunc(weight * length_margin * unit);
      if (std::abs(length) > largest_price / graph.edge_count()) return false;
      charged[edge] += length;
      kept = std::min(kept, length / (weight * unit));
      if (length > 0) lengths[{cut.cause, cut.units == 0}][edge] += static_cast<std::int64_t>(length);
    }
    bound += kept * cut.units * part.block->cost_scale;
  }
  for (int edge = 0; edge < graph.edge_count(); ++edge) {
    if (charged[edge] > graph.edges[edge].cost * unit * price_margin) return false;
  }
  for (const auto& [key, by_edge] : lengths) {
    const std::size_t failure = index(failure_of_element(failures_, graph, key.first));
    auto& made = certificate.lengths.emplace_back(Certificate::Lengths{failure, key.second});
    for (const auto& [along, length] : by_edge) made.links.emplace_back(graph.links[along], length);
  }
  certificate.bound += bound * price_margin;
  return true;
}

std::optional<Certificate> Certifier::certificate() const {
  constexpr std::int64_t largest_scale = 1'000'000'000'000'000;
  double typical = std::numeric_limits<double>::infinity();
  for (const Part& part : parts_) typical = std::min(typical, part.block->cost_scale);
  Certificate made;
  while (made.scale < largest_scale && static_cast<double>(made.scale) * typical < resolution)
    made.scale *= 10;
  for (const Part& part : parts_) {
    const PriceWitness& witness = part.state->price_witness();
    const double by_prices = witness.excess == 0 ? witness.bound : 0;
    if (nearly_as_good * part.state->cut_witness().bound > by_prices && add_lengths(part, made)) continue;
    if (!add_prices(part, made)) return std::nullopt;
  }
  const auto place = [](const Certificate::Price& row) {
    return std::tie(row.failure, row.demand, row.a, row.b);
  };
  std::sort(made.prices.begin(), made.prices.end(),
            [&](const auto& a, const auto& b) { return place(a) < place(b); });
  std::sort(made.capacities.begin(), made.capacities.end());
  return made;
}

Proof Certifier::proof(bool with_certificate) const {
  Proof made{with_certificate ? certificate() : std::nullopt};
  for (const auto& [block, state, rows_of] : parts_) {
    const std::vector<double>& prices = state->price_witness().prices;
    for (int edge = 0; state->bound() > 0 && edge < block->graph.edge_count(); ++edge) {
      const int row = block->capacities.row_of[edge];
      // A bound that only branching proves may rest on any of them.
      if (row >= 0 && (prices.empty() || prices[row] > 0))
        made.tight_links.push_back(block->graph.links[edge]);
    }
  }
  return made;
}

}  // namespace pcycle
