#include "pcycle/report.hpp"

#include "base/words.hpp"
#include "commands.hpp"
#include "io/stored/plan_file.hpp"
#include "output.hpp"
#include "report/sheet.hpp"

namespace pcycle::cli {

ReportKind report_kind(const std::string& output) {
  const std::string name = loose(output);
  if (name.ends_with(".svg")) return ReportKind::figure;
  if (name.ends_with(".geojson")) return ReportKind::geojson;
  if (name.empty() || name == "-" || name.ends_with(".html") || name.ends_with(".htm"))
    return ReportKind::page;
  fail("{}: a report's name must end in .html or .svg or .geojson", printable(output));
}

std::string report_text(const Design& design, ReportKind kind) {
  if (kind == ReportKind::figure) return to_svg(design);
  return kind == ReportKind::page ? to_html(design) : to_geojson(design);
}

std::string report_text(const Plan& plan, ReportKind kind) {
  if (kind == ReportKind::figure) return to_svg(plan.design);
  return kind == ReportKind::page ? plan_to_html(plan) : plan_to_geojson(plan);
}

Exit run_report(const ReportArguments& arguments) {
  if (arguments.output.empty() && arguments.tables.folder.empty())
    fail("give -o FILE.html, -o FILE.svg, -o FILE.geojson or --csv DIR");
  const ReportKind kind = report_kind(arguments.output);
  const auto stored = read_design_or_plan(arguments.design);
  const auto folder = checked_folder(arguments.tables, std::holds_alternative<Plan>(stored),
                                     {arguments.output}, {arguments.design});
  const auto write = [&](const auto& either) {
    const auto name = [&] { return printable(arguments.design); };
    if (!arguments.output.empty())
      save(arguments.output, at_place(name, [&] { return report_text(either, kind); }));
    if (folder) at_place(name, [&] { fill_folder(either, *folder); });
  };
  std::visit(write, stored);
  return Exit::done;
}

}  // namespace pcycle::cli
