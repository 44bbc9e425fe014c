#include "pcycle/expand.hpp"

#include "input.hpp"
#include "problem.hpp"
#include "report/study_tables.hpp"
#include "summary.hpp"

namespace pcycle::cli {

Exit run_expand(const ExpandArguments& arguments) {
  Posed posed(arguments);
  std::vector<std::string> inputs = files_of(arguments);
  inputs.push_back(arguments.candidates);
  check_outputs(arguments.outputs, arguments.output, inputs);
  const NetworkFile input = network_to_protect(arguments.input);
  const Network& network = input.network;
  const CandidatesFile file = read_candidates(arguments.candidates, network);
  say_notices(arguments.candidates, file.notices);
  posed.read_for(network, input.channel_gbps);
  const auto is_routed = [](const Demand& demand) { return !demand.route.empty(); };
  if (const auto count = std::ranges::count_if(network.demands(), is_routed);
      count > 0 && !posed.options().constraints.detour)
    say("notice", fmt::format("the routes given for {} stay, so no new link can shorten them",
                              counted(count, "demand")));
  const Expansion expansion =
      posed.run([&](const Options& options) { return expand(network, file.candidates, options); });
  if (!arguments.output.empty()) save(arguments.output, to_json(expansion.after));
  publish(expansion, arguments.outputs,
          network_line(expansion.before.network) + "\n" + in_columns(candidate_rows(expansion), 3) + "\n" +
              wrapped(verdict_of(expansion)));
  return Exit::done;
}

}  // namespace pcycle::cli
