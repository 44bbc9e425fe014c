#include "schemes/bounds/flow_bound.hpp"

#include <array>

#include "base/invariant.hpp"
#include "base/shortest_paths.hpp"
#include "base/work.hpp"
#include "schemes/bounds/min_cut.hpp"

namespace pcycle {
namespace {

constexpr double flow_noise = 1e-6;

double largest_commodity(const std::vector<Rerouting>& failures) {
  Units most = 1;
  for (const Rerouting& failure : failures) {
    for (const Commodity& commodity : failure.commodities) most = std::max(most, commodity.units);
  }
  return static_cast<double>(most);
}

}  // namespace

/// The cheapest further capacity that lets one failure's traffic through. The rows are the edges, then the
/// commodities, and paths join as they are needed.
class FlowBound::Flow {
 public:
  Flow(const Graph& graph, Rerouting failure, double unit)
      : graph_(graph), failure_(std::move(failure)), unit_(unit) {}

  [[nodiscard]] int size() const { return size_of(failure_.commodities); }

  /// A cut that these spare units break, if one is found.
  std::optional<Cut> cut_off(const std::vector<double>& spare, const Deadline& deadline, double& spent) {
    constexpr int most_path_rounds = 30;
    if (!simplex_) start(spent);
    for (int edge = 0; edge < graph_.edge_count(); ++edge)
      simplex_->set_row_bounds(edge, {-spare[edge], lp::infinity});
    Cut cut;
    for (int round = 0; round < most_path_rounds; ++round) {
      const double before = simplex_->work();
      const bool optimal = simplex_->solve(deadline) == lp::Simplex::Status::optimal;
      spent += simplex_->work() - before;
      if (!optimal || simplex_->objective() < flow_noise) return std::nullopt;
      std::vector<double> lengths(simplex_->duals().begin(), simplex_->duals().end());
      for (double& length : lengths) length = length < flow_noise ? 0 : length;
      const bool more = add_paths(lengths, cut, spent);
      double slack = -cut.units;
      for (const auto& [edge, length] : cut.weights) slack += length * spare[edge];
      if (slack < -simplex_->objective() / 2) return cut;
      if (!more) break;
    }
    return std::nullopt;
  }

 private:
  void start(double& spent) {
    std::vector<lp::Row> rows(graph_.edges.size(), {0, lp::infinity});
    std::vector<lp::Column> further;
    std::vector<double> prices;
    for (const Graph::Edge& edge : graph_.edges) {
      further.push_back({edge.cost, {{size_of(further), 1}}});
      prices.push_back(edge.cost);
    }
    for (const Commodity& commodity : failure_.commodities)
      rows.push_back({static_cast<double>(commodity.units) / unit_, lp::infinity});
    prices.resize(rows.size(), lp::infinity);
    simplex_.emplace().add_rows(rows);
    simplex_->add_columns(further);
    Cut ignored;
    add_paths(prices, ignored, spent);
  }

  /// Makes the cut for the edges' prices as lengths. Returns whether some path is shorter than its
  /// commodity's price.
  bool add_paths(const std::vector<double>& prices, Cut& cut, double& spent) {
    cut = {{}, 0, failure_.down.size() == 1 ? failure_.down.front() : -1};
    for (int edge = 0; edge < graph_.edge_count(); ++edge) {
      if (prices[edge] > 0) cut.weights.emplace_back(edge, prices[edge]);
    }
    std::vector<lp::Column> paths;
    for (int i = 0; i < size(); ++i) {
      lp::Column path{0, {{graph_.edge_count() + i, 1}}};
      double length = 0;
      for (const int edge : shortest_path(failure_.commodities[i], prices)) {
        path.entries.push_back({edge, -1});
        length += prices[edge];
      }
      cut.units += length * static_cast<double>(failure_.commodities[i].units) / unit_;
      if (length < prices[graph_.edge_count() + i] - flow_noise) paths.push_back(std::move(path));
    }
    spent += 2 * work::visit * size() * graph_.edge_count();
    simplex_->add_columns(paths);
    return !paths.empty();
  }

  /// Most edges have no length, and of the paths that then tie, one with few hops is the most use.
  struct Length {
    double length = 0;
    int hops = 0;
    Length operator+(Length other) const { return {length + other.length, hops + other.hops}; }
    auto operator<=>(const Length&) const = default;
  };

  [[nodiscard]] std::vector<int> shortest_path(const Commodity& commodity,
                                               const std::vector<double>& lengths) const {
    enum Mark : char { open, closed, goal };
    std::vector<Mark> marks(graph_.vertex_count() + graph_.edge_count());
    for (const int vertex : commodity.to) marks[vertex] = goal;
    for (const int element : failure_.down) marks[element] = closed;
    for (const int element : commodity.barred) marks[element] = closed;
    const std::size_t source = graph_.nodes.size();
    const std::size_t sink = source + 1;
    const auto expand = [&](std::size_t at, const auto& step) {
      if (at == source) {
        for (const int vertex : commodity.from) step(vertex, Length{}, 0);
        return;
      }
      if (marks[at] == goal) return step(sink, Length{}, 0);
      for (const auto [to, edge] : graph_.arcs[at]) {
        if (marks[to] != closed && marks[graph_.element_of(edge)] != closed)
          step(to, Length{lengths[edge], 1}, edge);
      }
    };
    const auto steps = ShortestPaths<Length>(sink + 1, source, expand, sink).steps_to(sink);
    ensure(steps.size() > 2, "a commodity has a path");
    return {steps.begin() + 1, steps.end() - 1};
  }

  const Graph& graph_;
  Rerouting failure_;
  double unit_;
  std::optional<lp::Simplex> simplex_;
};

FlowBound::FlowBound(const Graph& graph, std::vector<Rerouting> failures, const std::vector<double>& start,
                     bool of_cycles, SearchState& state)
    : graph_(graph),
      state_(state),
      of_cycles_(of_cycles),
      program_(graph, state, largest_commodity(failures)) {
  for (const double units : start) enough_.push_back(units / program_.unit());
  for (Rerouting& failure : failures) {
    if (!failure.commodities.empty())
      flows_.push_back(std::make_unique<Flow>(graph, std::move(failure), program_.unit()));
  }
}

FlowBound::~FlowBound() = default;

std::vector<Cut> FlowBound::matching_cuts() const {
  std::vector<Cut> cuts;
  CutFinder finder(graph_, program_.spare());
  for (int edge = 0; of_cycles_ && edge < graph_.edge_count(); ++edge) {
    const auto cut = finder.cut_below(program_.spare()[edge], std::array<int, 1>{graph_.edges[edge].a},
                                      std::array<int, 1>{graph_.edges[edge].b}, std::array<int, 1>{edge});
    if (cut) cuts.push_back(matching_cut(graph_, *cut, EdgeId(edge)));
  }
  return cuts;
}

bool FlowBound::step() {
  constexpr int commodities_a_step = 2000;
  constexpr double settled = 2e-4;
  std::vector<double> halfway;
  double cost = 0;
  double distance = 0;
  for (int edge = 0; edge < graph_.edge_count(); ++edge) {
    halfway.push_back((enough_[edge] + program_.spare()[edge]) / 2);
    cost += graph_.edges[edge].cost * enough_[edge];
    distance += graph_.edges[edge].cost * (enough_[edge] - program_.spare()[edge]);
  }
  if (flows_.empty() || distance <= settled * cost) return program_.add(matching_cuts());

  std::vector<Flow*> batch;
  for (int size = 0; size < commodities_a_step && batch.size() < flows_.size(); size += batch.back()->size())
    batch.push_back(flows_[next_++ % flows_.size()].get());
  std::vector<std::optional<Cut>> found(batch.size());
  std::vector<double> spent(batch.size());
  state_.settings().workers.run(size_of(batch), [&](int i) {
    if (!state_.deadline().passed()) found[i] = batch[i]->cut_off(halfway, state_.deadline(), spent[i]);
  });
  std::vector<Cut> cuts = matching_cuts();
  for (int i = 0; i < size_of(batch); ++i) {
    state_.charge(spent[i] / 2);
    if (found[i]) cuts.push_back(std::move(*found[i]));
  }
  quiet_ = program_.add(std::move(cuts)) ? 0 : quiet_ + size_of(batch);
  if (quiet_ >= size_of(flows_)) {
    enough_ = halfway;
    quiet_ = 0;
  }
  return true;
}

}  // namespace pcycle
