#pragma once

#include "schemes/bounds/flow_bound.hpp"

namespace pcycle {

/// The linear program behind `flow_bound`, solved roughly by the method of multipliers. It buys spare units
/// in each window. A *layer* is one use of all those units: the commodities of a failure, or the loops that
/// return to an element. A row keeps a layer's flow through a window within the spare units, and its
/// multiplier is the window's *length* in that layer. Whatever the lengths are, `proof` makes a bound of
/// them.
class FlowProgram {
 public:
  /// It refers to the graph.
  FlowProgram(const Graph& graph, std::vector<Commodity> commodities, Spare spare);

  /// The most rows that it could have.
  static double size(const Graph& graph, const std::vector<Commodity>& commodities, Spare spare);

  /// Adds the spare units of some copies, with their loops. Only for wide windows.
  void start_with(const SimpleCycle& cycle, double copies);

  /// Looks for shorter paths for some of the flows, and then improves the solution. Returns the work done.
  double round();
  /// How often it has looked for every commodity's path.
  [[nodiscard]] int sweeps() const { return sweeps_; }
  /// Of the spare units. It is no bound, since they may fall a little short.
  [[nodiscard]] double cost() const;

  struct Proof {
    /// The copies of a design cost at least `worth`, less `excess` for each.
    double worth = 0;
    double excess = 0;
    /// The same as cuts, if the windows are narrow.
    std::vector<Cut> cuts{};
    double work = 0;
  };
  /// It is worth nothing if time runs out, or if the multipliers have diverged.
  [[nodiscard]] Proof proof(const Workers& workers, const Deadline& deadline) const;

 private:
  struct Share {
    std::vector<int> windows;
    double units = 0;
  };
  /// A commodity's or a loop's.
  struct Flow {
    std::vector<int> layers;
    std::vector<Share> shares{};
    /// For a loop, the multiplier and the pressure of the row that makes its flow match the spare units.
    double base = 0;
    double pressure = 0;
  };

  [[nodiscard]] std::size_t row(int layer, int window) const {
    return static_cast<std::size_t>(layer) * spare_.size() + window;
  }
  [[nodiscard]] double stiffness_of(int layer) const {
    return layer < failure_count_ ? stiffness_ : loop_stiffness_;
  }
  [[nodiscard]] double cost_of(int window) const { return graph_.edges[windows_.all()[window].edge].cost; }
  [[nodiscard]] double length_of(const Flow& flow, const std::vector<int>& windows) const;
  [[nodiscard]] float guide_length(std::size_t at) const;
  void load(const Flow& flow, const std::vector<int>& windows, double units);
  template <class Ends>
  double offer_path(Flow& flow, const Ends& ends, double units);
  void shift_commodity(Flow& flow);
  void shift_loop(Flow& flow);
  void shift_spare();
  void move_lengths();

  struct LoopLengths;
  void measure(LoopLengths& lengths, const Workers& workers) const;
  [[nodiscard]] LoopLengths loop_lengths(const Workers& workers) const;
  [[nodiscard]] std::vector<double> budgets(const Workers& workers, Proof& proof) const;

  const Graph& graph_;
  std::vector<Commodity> commodities_;
  bool is_narrow_;
  Windows windows_;
  std::vector<int> causes_;  ///< of each layer: the failures come first
  int failure_count_ = 0;
  std::vector<Flow> flows_;
  std::vector<Flow> loops_;
  std::vector<double> spare_;
  /// By row. A length is max(0, pressure), where pressure = base + stiffness * (flow - spare).
  std::vector<float> base_;
  std::vector<float> pressure_;
  /// Of the failures' rows, of the loops' rows, and of a loop's own row.
  double stiffness_ = 1;
  double loop_stiffness_ = 1;
  double match_stiffness_ = 1;
  int sweeps_ = 0;
  std::size_t next_flow_ = 0;
  std::size_t next_loop_ = 0;
  /// What `offer_path` last searched by, and for which layers.
  std::vector<double> guide_;
  std::vector<int> guide_layers_;
};

}  // namespace pcycle
