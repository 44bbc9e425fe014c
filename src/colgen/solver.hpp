#pragma once

#include <deque>
#include <memory>

#include "colgen/log.hpp"
#include "colgen/state.hpp"
#include "pcycle/basics.hpp"

namespace pcycle {

/// Searches the independent parts of a network, each with its scheme. They take turns until the gap of the
/// whole is met.
class Solver {
 public:
  using IsEnough = std::function<bool(double)>;
  using SearchFactory = std::function<std::unique_ptr<Search>(SearchState&)>;

  /// As in the public `Options`.
  struct Controls {
    double gap = 0;
    std::uint64_t seed = 1;
    std::function<void(std::string_view)> on_log{};
  };

  /// `on_change` is called whenever there may be progress.
  Solver(const Controls& controls, const Workers& workers, const Deadline& deadline,
         std::function<void()> on_change);

  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() = default;

  /// The state stays where it is, and has a valid solution from the start.
  SearchState& add_part(std::unique_ptr<Scheme> scheme, SearchFactory make_search);

  /// A run that is `hurried`, or becomes so, cannot be repeated. It uses all its time, and so does not
  /// end on its gap.
  /// It also ends once `is_enough`, which is given the work so far.
  Stop run(const Deadline& deadline, bool hurried = false, const IsEnough& is_enough = {});

  /// Trades up to `slack` of the spare cost for fewer distinct columns. No search may follow.
  void use_few_columns(double slack, const Deadline& deadline);

  /// While capacities are overrun, the cost includes the price of that.
  [[nodiscard]] Progress progress() const;
  [[nodiscard]] double work() const;
  [[nodiscard]] bool overflows() const;

 private:
  struct Part {
    Part(std::unique_ptr<Scheme> owned, const Settings& settings, SearchFactory factory)
        : scheme(std::move(owned)), state(*scheme, settings), make_search(std::move(factory)) {}
    std::unique_ptr<Scheme> scheme;
    SearchState state;
    SearchFactory make_search;
    std::unique_ptr<Search> search;
    bool exhausted = false;
  };

  Stop take_turns(bool hurried, const IsEnough& is_enough);
  Part* next_part();
  [[nodiscard]] bool was_hurried() const;
  [[nodiscard]] std::vector<SearchState*> states();

  Settings settings_;
  SolverLog log_;
  std::deque<Part> parts_;
};

}  // namespace pcycle
