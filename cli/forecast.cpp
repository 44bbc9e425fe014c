#include "pcycle/forecast.hpp"

#include "input.hpp"
#include "problem.hpp"
#include "report/study_tables.hpp"
#include "summary.hpp"

namespace pcycle::cli {
namespace {

YearsFile traffic_of(const ForecastArguments& arguments) {
  const InputArguments& input = arguments.input;
  if (arguments.years.has_value() != arguments.growth.has_value())
    fail("give both --years and --growth, or neither");
  YearsFile file = input.traffic.empty() ? read_years(input.network, read_options_of(input))
                                         : YearsFile{{{1, network_to_protect(input).network}}};
  say_input_notices(input, file.notices);
  if (file.years.back().network.demands().empty())
    fail("{}: there are no demands to protect; give --demands FILE", printable(input.network));
  if (file.is_dated && arguments.years)
    fail("the demands have their own years, so --years and --growth do not apply");
  if (file.is_dated) return file;
  if (!arguments.years)
    fail(
        "the demands say nothing of years; give --years and --growth, or a column for each year, or a year "
        "of start");
  file.years = growing_traffic(file.years.front().network, *arguments.years, arguments.growth.value_or(0));
  return file;
}

void check_folder(const ForecastArguments& arguments, const std::vector<YearOfTraffic>& traffic) {
  std::vector<int> years;
  for (const YearOfTraffic& each : traffic) years.push_back(each.year);
  std::vector<std::string> outputs;
  for (const std::filesystem::path& file : forecast_files(years, arguments.folder)) {
    if (std::error_code missing; is_directory(file.parent_path(), missing)) outputs.push_back(file.string());
  }
  check_outputs(outputs, files_of(arguments));
  Replacement().make_folder(arguments.folder);
}

}  // namespace

Exit run_forecast(const ForecastArguments& arguments) {
  Posed posed(arguments);
  const YearsFile input = traffic_of(arguments);
  const std::vector<YearOfTraffic>& traffic = input.years;
  check_folder(arguments, traffic);
  posed.read_for(traffic.back().network, input.channel_gbps);
  if (!arguments.keep.empty() && posed.kept_plan() == nullptr)
    say("notice", "only a plan says what equipment is deployed, so the first year orders all of it");
  AssignOptions lighting = arguments.lighting;
  lighting.keep = posed.kept_plan();
  const Forecast result =
      posed.run([&](const Options& options) { return forecast(traffic, options, lighting); });
  if (posed.options().interrupt->load())
    say("notice", "interrupted; the years that had not begun are left out");
  const Design& last = result.years.back().plan.design;
  warn_of_unprotected(last);
  write_forecast(result, arguments.folder);
  save("-", arguments.json ? to_json(result)
                           : network_line(last.network) + "\n" + in_columns(year_rows(result), 1) + "\n" +
                                 wrapped(verdict_of(result)));
  return Exit::done;
}

}  // namespace pcycle::cli
