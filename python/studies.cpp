// The studies in pcycle._core.

#include "conversions.hpp"
#include "io/formats/network_file.hpp"
#include "io/tables/cycle_list.hpp"
#include "model/features.hpp"
#include "report/comparison_table.hpp"
#include "report/study_tables.hpp"
#include "schemes/pcycle/enumeration.hpp"
#include "studies/expand.hpp"

namespace pcycle {
namespace {

using Years = std::vector<std::pair<int, Network>>;

Years years_to_pass(std::vector<YearOfTraffic>&& years) {
  Years passed;
  for (auto& [year, network] : years) passed.emplace_back(year, std::move(network));
  return passed;
}

template <class Study>
nb::class_<Study> study_class(nb::module_& core, const char* name) {
  return nb::class_<Study>(core, name)
      .def("to_json", nb::overload_cast<const Study&>(&to_json), WithoutGil())
      .def("to_html", nb::overload_cast<const Study&>(&to_html), WithoutGil())
      .def("verdict", nb::overload_cast<const Study&>(&verdict_of));
}

void bind_forecast(nb::module_& core) {
  study_class<Forecast>(core, "Forecast")
      .def_ro("at_once", &Forecast::at_once)
      .def("plan", [](const Forecast& forecast, std::size_t place) { return forecast.years.at(place).plan; })
      .def("write", &write_forecast, WithoutGil());
  core.def("growing_traffic", [](const Network& network, const nb::dict& given) {
    int years = 0;
    double growth = 0;
    take(given, "years", years);
    take(given, "growth", growth);
    return years_to_pass(growing_traffic(network, years, growth));
  });
  core.def(
      "read_years",
      [](const std::optional<Path>& path, std::string_view text, const std::optional<Path>& demands,
         std::optional<double> rate, const std::optional<Path>& nodes, const std::string& traffic_column) {
        const ReadOptions options{path ? "" : "json", demands.value_or(Path()), rate, nodes.value_or(Path()),
                                  traffic_column};
        YearsFile file = path ? read_years(*path, options) : fold_years(text, options);
        return std::tuple(years_to_pass(std::move(file.years)), file.is_dated, std::move(file.notices));
      },
      nb::arg().none(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg().none(), nb::arg(),
      WithoutGil());
  core.def(
      "forecast",
      [](const Years& given, const Options& options, const nb::dict& light, const Plan* keep,
         Control& control) {
        AssignOptions lighting = lighting_from(light);
        lighting.keep = keep;
        const nb::gil_scoped_release released;
        std::vector<YearOfTraffic> years;
        for (const auto& [year, network] : given) years.push_back({year, network});
        return forecast(years, control.attached_to(options), lighting);
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
}

void bind_expand(nb::module_& core) {
  study_class<Expansion>(core, "Expansion")
      .def_ro("before", &Expansion::before)
      .def_ro("after", &Expansion::after);
  nb::class_<CandidatesFile>(core, "Candidates").def_ro("notices", &CandidatesFile::notices);
  core.def("read_candidates", &read_candidates);
  core.def("parse_candidates", &parse_candidates);
  core.def(
      "try_links",
      [](const Network& network, const Options& options, const Design& start) {
        return try_links(network, options, start);
      },
      WithoutGil());
  core.def(
      "expand",
      [](const Network& network, const CandidatesFile& file, const Options& options, const TrialRunner& run,
         Control& control) {
        const Options attached = control.attached_to(options);
        return run ? expand_with(network, file.candidates, attached, run)
                   : expand(network, file.candidates, attached);
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), WithoutGil());
}

void bind_cycles(nb::module_& core) {
  study_class<Evaluation>(core, "Evaluation")
      .def_ro("optimised", &Evaluation::optimised)
      .def_ro("design", &Evaluation::design);
  core.def("is_cycle_list", &is_cycle_list);
  core.def(
      "read_cycles",
      [](const Path& path, const Network& network) {
        CyclesFile file = read_cycles(path, network);
        return std::pair(cycles_json(network, file.cycles), std::move(file.notices));
      },
      WithoutGil());
  core.def(
      "parse_cycles",
      [](std::string_view text, const Network& network) {
        CyclesFile file = parse_cycles(text, network);
        return std::pair(cycles_json(network, file.cycles), std::move(file.notices));
      },
      WithoutGil());
  core.def(
      "list_cycles",
      [](const Network& network, const Options& options, std::size_t most, const Control& control) {
        check_options(options);
        return cycles_json(network, list_cycles(network, options.constraints, most, control.interrupt()));
      },
      WithoutGil());
  core.def(
      "evaluate",
      [](const Network& network, std::string_view cycles, const Options& options, Control& control) {
        return evaluate(network, parse_cycles(cycles, network).cycles, control.attached_to(options));
      },
      WithoutGil());
  core.def(
      "lp_file",
      [](const Network& network, const Options& options, Control& control) {
        return all_cycles_lp_file(network, control.attached_to(options));
      },
      WithoutGil());
}

}  // namespace

void bind_studies(nb::module_& core) {
  study_class<Comparison>(core, "Comparison");
  core.def(
      "compare",
      [](const Network& network, const Options& options, const std::vector<std::string>& schemes, bool opaque,
         Control& control) {
        return compare_with(network, control.attached_to(options), {schemes, opaque});
      },
      WithoutGil());
  bind_forecast(core);
  bind_expand(core);
  bind_cycles(core);
}

}  // namespace pcycle
