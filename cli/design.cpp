#include "base/words.hpp"
#include "input.hpp"
#include "problem.hpp"
#include "report/growth.hpp"
#include "schemes/pcycle/enumeration.hpp"
#include "summary.hpp"

namespace pcycle::cli {

Exit run_design(const DesignArguments& arguments) {
  Posed posed(arguments);
  check_outputs({arguments.output, arguments.lp_file, arguments.report}, files_of(arguments));
  const ReportKind kind = report_kind(arguments.report);
  const NetworkFile input = network_to_protect(arguments.input);
  const Network& network = input.network;
  posed.read_for(network, input.channel_gbps);
  if (!arguments.lp_file.empty()) {
    const auto model =
        posed.run([&](const Options& options) { return all_cycles_lp_file(network, options); });
    if (!model) return Exit::interrupted;
    if (loose(arguments.lp_file).ends_with(".mps")) say("notice", "--write-lp writes the LP format, not MPS");
    save(arguments.lp_file, *model);
    if (arguments.output.empty() && arguments.report.empty()) return Exit::done;
  }

  const Design design = posed.run([&](const Options& options) { return solve(network, options); });
  if (const Design* kept = posed.options().keep) {
    for (const std::string& change : changes_since(*kept, design)) say("warning", change);
  }
  warn_of_unprotected(design);
  if (!arguments.output.empty()) save(arguments.output, to_json(design));
  if (!arguments.report.empty()) save(arguments.report, report_text(design, kind));
  const bool output_taken = arguments.output == "-" || arguments.lp_file == "-" || arguments.report == "-";
  fmt::print(output_taken ? stderr : stdout, "{}{}", summary_text(design, posed.seconds()),
             arguments.keep.empty() ? "" : additions_text(design));

  return arguments.strict && !protects_everything(design) ? Exit::fault : Exit::done;
}

}  // namespace pcycle::cli
