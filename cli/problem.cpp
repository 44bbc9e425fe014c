#include "problem.hpp"

#include <set>

#include "base/words.hpp"
#include "input.hpp"
#include "io/stored/plan_file.hpp"
#include "io/tables/cycle_list.hpp"
#include "report/wording.hpp"
#include "signals.hpp"

namespace pcycle::cli {
namespace {

/// The network's own groups that are not among those given, under whatever name.
std::vector<RiskGroup> own_groups_beyond(const std::vector<RiskGroup>& given, const Network& network) {
  std::set<std::set<LinkId>> held;
  for (const RiskGroup& group : given) held.emplace(group.links.begin(), group.links.end());
  std::vector<RiskGroup> own = risk_groups_of(network);
  std::erase_if(own, [&](const RiskGroup& group) {
    return held.contains({group.links.begin(), group.links.end()});
  });
  return own;
}

}  // namespace

std::vector<std::string> files_of(const ProblemArguments& arguments) {
  std::vector<std::string> files = files_of(arguments.input);
  files.insert(files.end(), {arguments.keep, arguments.cycles, arguments.groups.file, arguments.equipment});
  return files;
}

std::vector<Cycle> load_cycles(const std::string& path, const Network& network) {
  CyclesFile file = read_cycles(path, network);
  say_notices(path, file.notices);
  return std::move(file.cycles);
}

void Posed::read_for(const Network& network, std::optional<double> channel_gbps) {
  options_.constraints.channel_gbps = channel_gbps;
  options_.seed = arguments_.input.seed;
  options_.services.unprotected = split(arguments_.unprotected, ",");
  if (options_.services.unprotected.empty() && !arguments_.unprotected.empty())
    fail("--unprotected: name a class");
  if (!arguments_.cycles.empty()) options_.constraints.candidates = load_cycles(arguments_.cycles, network);
  if (!arguments_.keep.empty() && is_cycle_list(arguments_.keep)) {
    options_.keep_cycles = load_cycles(arguments_.keep, network);
  } else if (!arguments_.keep.empty()) {
    auto stored = read_design_or_plan(arguments_.keep);
    is_plan_ = std::holds_alternative<Plan>(stored);
    kept_ = is_plan_ ? std::get<Plan>(std::move(stored)) : Plan{std::get<Design>(std::move(stored))};
    options_.keep = &kept_.design;
  }
  options_.constraints.srlg = load_groups(arguments_.groups, network);
  if (const auto own = own_groups_beyond(options_.constraints.srlg, network);
      !own.empty() && !arguments_.groups.own) {
    say("notice", fmt::format("{}: the design is not held to the file's {}; --own-srlg does that",
                              printable(arguments_.input.network), counted(own.size(), "risk group")));
  }
  const auto routed =
      std::ranges::count_if(network.demands(), [](const Demand& demand) { return !demand.route.empty(); });
  if (options_.constraints.detour && routed > 0)
    say("notice", fmt::format("--detour may move {} off the given route",
                              counted(static_cast<std::size_t>(routed), "demand")));
  options_.constraints.equipment = load_equipment(arguments_.equipment);
  if (const std::string notice = rates_taken(network, options_.constraints); !notice.empty())
    say("notice", notice);
  options_.interrupt = &catch_interrupts();
}

void check_outputs(const StudyOutputs& outputs, const std::string& also,
                   const std::vector<std::string>& inputs) {
  check_outputs({outputs.report, outputs.table, also}, inputs);
  if (outputs.report == "-" || report_kind(outputs.report) != ReportKind::page)
    fail("--report takes a name that ends in .html");
  if (also == "-" || (outputs.table == "-" && outputs.json)) fail("standard output is taken; name a file");
}

}  // namespace pcycle::cli
