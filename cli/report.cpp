#include "pcycle/report.hpp"

#include "commands.hpp"
#include "input.hpp"
#include "io/files.hpp"
#include "io/words.hpp"

namespace pcycle::cli {

bool is_figure(const std::string& output) {
  const std::string name = loose(output);
  if (name.ends_with(".svg")) return true;
  if (name.empty() || name == "-" || name.ends_with(".html") || name.ends_with(".htm")) return false;
  fail("{}: a report's name must end in .html or .svg", printable(output));
}

Exit run_report(const ReportArguments& arguments) {
  if (arguments.output.empty() && arguments.tables.empty())
    fail("give -o FILE.html, -o FILE.svg or --csv DIR");
  const bool figure = is_figure(arguments.output);
  check_output(arguments.output, arguments.design);
  const Design design = read_design(arguments.design);
  const auto name = [&] { return printable(arguments.design); };
  if (!arguments.output.empty())
    save(arguments.output, at_place(name, [&] { return figure ? to_svg(design) : to_html(design); }));
  if (!arguments.tables.empty()) at_place(name, [&] { write_tables(design, arguments.tables); });
  return Exit::done;
}

}  // namespace pcycle::cli
