#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "commands.hpp"
#include "input.hpp"
#include "output.hpp"
#include "report/growth.hpp"
#include "report/wording.hpp"
#include "schemes/pcycle/enumeration.hpp"
#include "signals.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace pcycle::cli {

Exit run_design(const DesignArguments& arguments) {
  const Deadline limit(arguments.options.time_limit);
  Options options = arguments.options;
  options.seed = arguments.input.seed;
  options.services.unprotected = split(arguments.unprotected, ",");
  if (options.services.unprotected.empty() && !arguments.unprotected.empty())
    fail("--unprotected: name a class");
  std::vector<std::string> inputs = files_of(arguments.input);
  inputs.insert(inputs.end(), {arguments.keep, arguments.groups.file, arguments.equipment});
  check_outputs({arguments.output, arguments.lp_file, arguments.report}, inputs);
  const ReportKind kind = report_kind(arguments.report);

  const Design kept = arguments.keep.empty() ? Design() : read_design(arguments.keep);
  if (!arguments.keep.empty()) options.keep = &kept;
  const Network network = network_to_protect(arguments.input);
  options.constraints.srlg = load_groups(arguments.groups, network);
  if (const auto own = risk_groups_of(network); !own.empty() && !arguments.groups.own) {
    say("notice", fmt::format("{}: the design is not held to the file's {}; --own-srlg does that",
                              printable(arguments.input.network), counted(own.size(), "risk group")));
  }
  options.constraints.equipment = load_equipment(arguments.equipment);
  if (const std::string notice = rates_taken(network, options.constraints); !notice.empty())
    say("notice", notice);
  options.interrupt = &catch_interrupts();
  const auto file_name = [&] { return printable(arguments.input.network); };
  if (!arguments.lp_file.empty()) {
    const auto model = at_place(file_name, [&] { return all_cycles_lp_file(network, options); });
    if (!model) return Exit::interrupted;
    save(arguments.lp_file, *model);
    if (arguments.output.empty() && arguments.report.empty()) return Exit::done;
  }

  const Design design = at_place(file_name, [&] {
    const ProgressLine line(options, arguments.verbose);
    options.time_limit = std::max(limit.remaining(), 0.0);
    return solve(network, options);
  });
  if (options.keep != nullptr) {
    for (const std::string& change : changes_since(kept, design)) say("warning", change);
  }
  warn_of_unprotected(design);
  if (!arguments.output.empty()) save(arguments.output, to_json(design));
  if (!arguments.report.empty()) save(arguments.report, report_text(design, kind));
  const bool output_taken = arguments.output == "-" || arguments.lp_file == "-" || arguments.report == "-";
  fmt::print(output_taken ? stderr : stdout, "{}{}", summary_text(design, limit.elapsed()),
             arguments.keep.empty() ? "" : additions_text(design));

  return arguments.strict && !protects_everything(design) ? Exit::fault : Exit::done;
}

}  // namespace pcycle::cli
