#include "schemes/walks/circle.hpp"

#include <array>
#include <numeric>

namespace pcycle {
namespace {

constexpr double circle_noise = 1e-6;
constexpr int most_cut_rounds = 200;
/// Sums with a larger multiple could lose the profit in rounding.
constexpr double largest_multiple = 1e7;

}  // namespace

Circle::Circle(const WalkScheme& scheme, const std::vector<VertexId>& encircled) : scheme_(scheme) {
  const Graph& graph = scheme.graph();
  double cheapest = lp::infinity;
  for (const Graph::Edge& edge : graph.edges) {
    columns_.push_back({.cost = edge.cost, .upper = 2});
    cheapest = std::min(cheapest, edge.cost);
  }
  const auto add_outage = [&](int element, std::vector<int> down) {
    Outage& outage = outages_.emplace_back(Outage{std::move(down), {}});
    for (const int id : scheme.needs_of(element)) {
      outage.columns.push_back(size_of(columns_));
      columns_.push_back({.upper = 2.0 * size_of(graph.arcs[scheme.need(id).a])});
      needs_.push_back(id);
    }
  };
  for (const VertexId vertex : encircled) {
    add_outage(vertex, {});
    for (const auto [to, edge] : graph.arcs[vertex]) {
      columns_[edge].upper = 0;
      neighbours_.push_back(to);
    }
  }
  for (int edge = 0; edge < graph.edge_count(); ++edge) {
    if (columns_[edge].upper > 0) add_outage(graph.element_of(EdgeId(edge)), {edge});
  }
  sort_unique(neighbours_);
  least_cost_ = cheapest * std::max(2, size_of(neighbours_));
  simplex_.add_columns(columns_);
  // Clp needs a row. This one is that a walk has two passes.
  std::vector<int> all(graph.edges.size());
  std::iota(all.begin(), all.end(), 0);
  add_cut(all, {}, 2);
  simplex_.add_rows(rows_, entries_);
}

const NeedRow& Circle::need_at(int column) const {
  return scheme_.need(needs_[column - scheme_.graph().edge_count()]);
}

Circle::Best Circle::best_at(const std::vector<double>& prices, const Deadline& deadline) {
  const int edges = scheme_.graph().edge_count();
  for (int i = 0; i < size_of(needs_); ++i)
    simplex_.set_cost(edges + i, columns_[edges + i].cost = -prices[needs_[i]]);
  const double before = simplex_.work();
  bool optimal = false;
  for (int round = 1;; ++round) {
    optimal = simplex_.solve(deadline) == lp::Simplex::Status::optimal;
    const bool earns = optimal && simplex_.objective() < -circle_noise;
    if (!earns || round == most_cut_rounds || deadline.passed() || !add_broken_cuts()) break;
  }
  Best best{proven_profit(), {}, simplex_.work() - before};
  for (int i = 0; optimal && simplex_.objective() < -circle_noise && i < size_of(columns_); ++i) {
    const double value = simplex_.values()[i];
    if (i < edges) best.column.cost += value * columns_[i].cost;
    if (i >= edges && value > circle_noise) best.column.entries.push_back({needs_[i - edges], value});
  }
  return best;
}

/// Lagrange's bound, which holds for any multiples of the cuts.
double Circle::proven_profit() const {
  std::vector<double> earned;
  for (const lp::Column& column : columns_) earned.push_back(-column.cost);
  double profit = 0;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    const double dual = simplex_.duals()[row];
    const double multiple = dual > 0 && dual < largest_multiple ? dual : 0;
    profit -= multiple * rows_[row].lower;
    for (const auto [column, weight] : entries_[row]) earned[column] += multiple * weight;
  }
  for (std::size_t i = 0; i < earned.size(); ++i) profit += std::max(0.0, earned[i]) * columns_[i].upper;
  return std::max(0.0, profit);
}

bool Circle::add_broken_cuts() {
  const std::size_t known = rows_.size();
  CutFinder finder(scheme_.graph(), simplex_.values());
  for (std::size_t i = 1; i < neighbours_.size(); ++i) {
    const auto cut = finder.cut_below(2, std::array{neighbours_[i]}, std::array{neighbours_[i - 1]}, {});
    if (cut) add_cut(*cut, {}, 2);
  }
  for (const Outage& outage : outages_) add_cuts_of(outage, finder);
  simplex_.add_rows(std::span(rows_).subspan(known), std::span(entries_).subspan(known));
  if (rows_.size() > known) simplex_.expect_violations();
  return rows_.size() > known;
}

/// Tries each way to split the ends that are served in two, or at a hub each end against the rest.
void Circle::add_cuts_of(const Outage& outage, CutFinder& finder) {
  constexpr int most_ends = 9;
  std::vector<int> ends;
  for (const int column : outage.columns) {
    if (simplex_.values()[column] > circle_noise)
      ends.insert(ends.end(), {need_at(column).a, need_at(column).b});
  }
  sort_unique(ends);
  for (const auto& sides : splits_of(ends, most_ends)) {
    double units = 0;
    for (const int column : outage.columns) {
      if ((place_in(sides[1], int{need_at(column).a}) < 0) !=
          (place_in(sides[1], int{need_at(column).b}) < 0))
        units += simplex_.values()[column];
    }
    const auto cut = finder.cut_below(units, sides[0], sides[1], outage.down);
    if (!cut) continue;
    std::vector<int> crossing = outage.columns;
    std::erase_if(crossing, [&](int column) {
      return finder.is_with_sources(need_at(column).a) == finder.is_with_sources(need_at(column).b);
    });
    add_cut(*cut, crossing, 0);
  }
}

void Circle::add_cut(const std::vector<int>& edges, const std::vector<int>& crossing, double units) {
  rows_.push_back({.lower = units});
  entries_.emplace_back();
  for (const int edge : edges) entries_.back().push_back({edge, 1});
  for (const int column : crossing) entries_.back().push_back({column, -1});
}

}  // namespace pcycle
