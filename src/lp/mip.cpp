#include "lp/mip.hpp"

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcModel.hpp>
#include <CglGomory.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <ClpSolve.hpp>
#include <OsiClpSolverInterface.hpp>

#include <cmath>
#include <exception>

#include "base/work.hpp"
#include "lp/coin.hpp"

// Cbc is driven through CbcModel, not CbcMain1, which is not thread-safe and takes over SIGINT.
// Probing and preprocessing stay off: in Cgl 0.60.3 probing can cut off the optimum of a covering
// problem in general integers (Cbc issue 337).

namespace pcycle::lp {
namespace {

/// What has been learnt so far. Once the deadline has cut an LP short Cbc may take that node for
/// infeasible, so no bound is accepted from then on.
struct Watch {
  const MipOptions& options;
  const Deadline& deadline;
  const CbcModel& search;
  MipResult result{};
  double best = infinity;
  bool stopped = false;
  std::exception_ptr error{};

  void take_solution() {
    if (search.bestSolution() == nullptr || search.getObjValue() >= best) return;
    best = search.getObjValue();
    result.values.assign(search.bestSolution(), search.bestSolution() + search.getNumCols());
    if (options.on_solution) options.on_solution(result.values);
  }

  [[nodiscard]] double work() const {
    const double pivots_a_node = options.cuts ? 200 : 20;
    const double pivots =
        search.getIterationCount() + search.numberStrongIterations() + pivots_a_node * search.getNodeCount();
    return result.work + work::simplex(pivots, search.getNumElements());
  }

  void take_bound(double bound) {
    if (!deadline.passed()) result.bound = std::max(result.bound, std::min({bound, best, options.cutoff}));
  }
};

class Listener : public CbcEventHandler {
 public:
  explicit Listener(Watch& watch) : watch_(&watch) {}
  [[nodiscard]] CbcEventHandler* clone() const override { return new Listener(*this); }

  using CbcEventHandler::event;
  CbcAction event(CbcEvent event) override {
    // Heuristics search small copies of the model, whose figures mean nothing here.
    if (model_ == &watch_->search && !watch_->stopped) {
      try {
        listen(event);
      } catch (...) {  // Cbc is not exception-safe
        watch_->error = std::current_exception();
        watch_->stopped = true;
      }
    }
    watch_->stopped = watch_->stopped || watch_->deadline.passed() ||
                      (watch_->options.cancel != nullptr && *watch_->options.cancel);
    if (watch_->stopped) model_->sayEventHappened();
    return watch_->stopped && event == node ? stop : noAction;
  }

 private:
  void listen(CbcEvent event) {
    if (event != node && event != treeStatus) return;
    watch_->take_solution();
    if (event == treeStatus) watch_->take_bound(model_->getBestPossibleObjValue());
    if (watch_->work() > watch_->options.work_limit) watch_->stopped = true;
    if (watch_->options.on_bound && !watch_->options.on_bound(watch_->result.bound)) watch_->stopped = true;
  }

  Watch* watch_;
};

void load(const Model& model, const Deadline& deadline, OsiClpSolverInterface& solver) {
  ClpSimplex& clp = *solver.getModelPtr();
  clp.setLogLevel(0);
  solver.messageHandler()->setLogLevel(0);
  append_rows(clp, model.rows);
  append_columns(clp, model.columns);
  if (deadline.passed()) return;
  for (int i = 0; i < size_of(model.columns); ++i) {
    if (model.columns[i].integer) solver.setInteger(i);
  }
  ClpSolve no_signal_handler;
  no_signal_handler.setSpecialOption(2, 1);
  no_signal_handler.setPresolveType(ClpSolve::presolveOff);
  solver.setSolveOptions(no_signal_handler);
  const StopAtDeadline stop(deadline);
  clp.passInEventHandler(&stop);
  clp.setPerturbation(50);
  clp.dual();
  solver.setWarmStart(nullptr);
}

void configure(const Model& model, const MipOptions& options, CbcModel& search) {
  search.setLogLevel(0);
  search.setPrintFrequency(10);  // also how often the bound is refreshed
  const double increment = std::max(options.step * 0.999, 1e-9);
  search.setCutoffIncrement(increment);
  if (options.cutoff < infinity) search.setCutoff(options.cutoff - increment);
  // On these dense programs, strong branching costs more than the nodes that it saves.
  search.setNumberStrong(0);
  search.setNumberBeforeTrust(0);

  std::vector<int> ranks;
  for (const Column& column : model.columns) {
    if (column.integer) ranks.push_back(column.rank + 1);
  }
  search.findIntegers(true);
  if (!ranks.empty()) search.passInPriorities(ranks.data(), false);

  if (options.cuts) {
    constexpr int at_root_then_if_useful = -1;
    constexpr int passes_at_root = 5;
    search.setMaximumCutPassesAtRoot(passes_at_root);
    CglGomory gomory;
    CglMixedIntegerRounding2 rounding;
    search.addCutGenerator(&gomory, at_root_then_if_useful, "Gomory");
    search.addCutGenerator(&rounding, at_root_then_if_useful, "MIR");
  }
  CbcRounding rounding(search);
  search.addHeuristic(&rounding);
}

}  // namespace

MipResult solve_mip(const Model& model, const MipOptions& options, const Deadline& deadline) {
  if (deadline.passed()) return {};
  OsiClpSolverInterface solver;
  load(model, deadline, solver);
  if (deadline.passed()) return {};
  CbcModel search(solver);
  configure(model, options, search);
  Watch watch{options, deadline, search};
  if (solver.isProvenOptimal()) watch.take_bound(solver.getObjValue());
  watch.result.work = work::simplex(solver.getIterationCount(), solver.getNumElements());
  const Listener listener(watch);
  search.passInEventHandler(&listener);
  if (options.cancel != nullptr && *options.cancel) return {};
  search.branchAndBound();
  if (watch.error) std::rethrow_exception(watch.error);

  watch.take_solution();
  watch.result.finished = search.status() == 0 && !watch.stopped && !deadline.passed();
  if (watch.result.finished) watch.take_bound(infinity);
  watch.result.work = watch.work();
  return std::move(watch.result);
}

}  // namespace pcycle::lp
