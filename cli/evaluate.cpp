#include "input.hpp"
#include "problem.hpp"
#include "report/study_tables.hpp"
#include "summary.hpp"

namespace pcycle::cli {
namespace {

std::string evaluation_text(const Evaluation& evaluation) {
  constexpr std::size_t most_shown = 20;
  std::string text = network_line(evaluation.optimised.network);
  for (const auto& row : figure_rows(evaluation)) text += labelled(row[0], row[1]);
  if (const std::size_t count = evaluation.shortfalls.size(); count > 0) {
    TextRows rows = shortfall_rows(evaluation);
    rows.resize(1 + std::min(count, most_shown));
    text += "\n" + in_columns(rows, 2);
    if (count > most_shown)
      text += fmt::format("and {} more, which --json and --csv list\n", count - most_shown);
  }
  return text + "\n" + wrapped(verdict_of(evaluation));
}

}  // namespace

Exit run_evaluate(const EvaluateArguments& arguments) {
  Posed posed(arguments);
  std::vector<std::string> inputs = files_of(arguments);
  inputs.push_back(arguments.given);
  check_outputs(arguments.outputs, arguments.output, inputs);
  const NetworkFile input = network_to_protect(arguments.input);
  const Network& network = input.network;
  const std::vector<Cycle> cycles = load_cycles(arguments.given, network);
  posed.read_for(network, input.channel_gbps);
  const Evaluation evaluation =
      posed.run([&](const Options& options) { return evaluate(network, cycles, options); });
  warn_of_unprotected(evaluation.optimised);
  if (!arguments.output.empty() && evaluation.design) save(arguments.output, to_json(*evaluation.design));
  publish(evaluation, arguments.outputs, evaluation_text(evaluation));
  if (arguments.output.empty() || evaluation.design) return Exit::done;
  say("error",
      "no design is written, since no use of the cycles was found that restores everything; 'pcycle design "
      "--keep' completes "
      "them");
  return Exit::fault;
}

}  // namespace pcycle::cli
