// The module pcycle._core. Networks and designs stay opaque here: Python sees their parts through the JSON
// that the library writes for its files.

#include "conversions.hpp"

#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/draft/name_index.hpp"
#include "io/draft/traffic.hpp"
#include "io/formats/network_file.hpp"
#include "io/stored/design_file.hpp"
#include "io/stored/equipment_file.hpp"
#include "io/stored/names.hpp"
#include "io/stored/plan_file.hpp"
#include "io/tables/cycle_list.hpp"
#include "io/tables/risk_groups.hpp"
#include "io/text/files.hpp"
#include "model/design_adapter.hpp"
#include "network/grid.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "network/services.hpp"
#include "pcycle/pcycle.hpp"
#include "report/growth.hpp"
#include "report/layout.hpp"
#include "report/plan_sheets.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

void bind_groups(nb::module_& core) {
  core.def("own_groups", [](const Network& network) { return groups_to_pass(risk_groups_of(network)); });
  core.def(
      "shared_ducts",
      [](const Network& network, double within_m, double along_km) {
        return groups_to_pass(shared_ducts(network, {within_m, along_km}));
      },
      WithoutGil());
  core.def(
      "read_groups",
      [](const Path& path, const Network& network) {
        std::vector<std::string> notices;
        Groups groups = groups_to_pass(read_risk_groups(path, network, notices));
        return std::pair(std::move(groups), std::move(notices));
      },
      WithoutGil());
  core.def("parse_groups", [](std::string_view text, const Network& network) {
    std::vector<std::string> notices;
    return groups_to_pass(parse_risk_groups(text, network, notices));
  });
}

void bind_equipment(nb::module_& core) {
  const auto passed = [](EquipmentFile file) {
    return std::pair(equipment_text(file.equipment), std::move(file.notices));
  };
  core.def("read_equipment", [passed](const Path& path) { return passed(read_equipment(path)); });
  core.def("parse_equipment", [passed](std::string_view text) { return passed(parse_equipment(text)); });
  core.def("rates_taken", [](const Network& network, const Options& options) {
    return rates_taken(network, options.constraints);
  });
}

void bind_network(nb::module_& core) {
  nb::class_<Network>(core, "Network")
      .def_prop_ro("name", &Network::name)
      .def_prop_ro("size", &size_of_network)
      .def_prop_ro("has_demands", [](const Network& network) { return !network.demands().empty(); })
      .def("to_json", nb::overload_cast<const Network&>(&to_json), WithoutGil())
      .def(
          "points",
          [](const Network& network) {
            std::vector<std::pair<double, double>> points;
            constexpr Point room(1000, 800);
            for (const Point point : lay_out(network, room).points)
              points.emplace_back(point.real(), -point.imag());
            return points;
          },
          WithoutGil())
      .def("to_graphml", &to_graphml, WithoutGil())
      .def(
          "with_traffic",
          [](const Network& network, std::string_view traffic, const Options& options) {
            return with_traffic(network, traffic, options.seed);
          },
          WithoutGil());
  core.def(
      "read_network",
      [](const Path& path, const std::string& format, const std::optional<Path>& demands,
         std::optional<double> rate, const std::optional<Path>& nodes, const std::string& traffic_column,
         double snap_km) {
        NetworkFile file = read_network(
            path, {format, demands.value_or(Path()), rate, nodes.value_or(Path()), traffic_column, snap_km});
        return std::pair(std::move(file.network), std::move(file.notices));
      },
      nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg().none(), nb::arg(), nb::arg(),
      WithoutGil());
  core.def(
      "fold_network",
      [](std::string_view text, const std::optional<Path>& demands, std::optional<double> rate,
         const std::string& traffic_column) {
        NetworkFile file = fold_network(text, {"json", demands.value_or(Path()), rate, {}, traffic_column});
        return std::pair(std::move(file.network), std::move(file.notices));
      },
      nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg(), WithoutGil());
  core.def(
      "parse_network",
      [](std::string_view text) {
        return finish_verbatim(read_draft(text, {Role::network, "json"}));
      },
      WithoutGil());
}

void bind_design(nb::module_& core) {
  nb::class_<Summary>(core, "Summary")
      .def_ro("working_cost", &Summary::working_cost)
      .def_ro("spare_cost", &Summary::spare_cost)
      .def_ro("redundancy", &Summary::redundancy)
      .def_ro("lower_bound", &Summary::lower_bound)
      .def_ro("gap", &Summary::gap)
      .def_ro("tied_routes", &Summary::tied_routes)
      .def_ro("worst_restored_km", &Summary::worst_restored_km)
      .def_prop_ro("stopped", [](const Summary& summary) { return name_in(stop_names, summary.stopped); });
  nb::class_<Design>(core, "Design")
      .def_ro("network", &Design::network)
      .def_ro("summary", &Design::summary)
      .def_prop_ro("protect", [](const Design& design) { return name_in(protection_names, design.protect); })
      .def_prop_ro("grid", [](const Design& design) { return name_in(grid_names, design.constraints.grid); })
      .def_prop_ro("equipment",
                   [](const Design& design) {
                     const std::optional<Equipment>& equipment = design.constraints.equipment;
                     return equipment ? std::optional(equipment_text(*equipment)) : std::nullopt;
                   })
      .def_prop_ro("distinct_cycles", [](const Design& design) { return design.cycles.size(); })
      .def_prop_ro("mean_cycle_length", &mean_cycle_length)
      .def("working_units", [](const Design& design) { return working_units(design.network); })
      .def("spare_units", [](const Design& design) { return spare_units(design.network, design.cycles); })
      .def("envelope", &envelope_of)
      .def("headroom", &headroom_of)
      .def("switching", &switching_records, WithoutGil())
      .def("unprotected", &describe_losses)
      .def("changes_in", &changes_since)
      .def("verify", &verify, WithoutGil())
      .def("to_json", nb::overload_cast<const Design&>(&to_json), WithoutGil())
      .def("to_html", nb::overload_cast<const Design&>(&to_html), WithoutGil())
      .def("to_svg", &to_svg, WithoutGil())
      .def("to_geojson", &to_geojson, WithoutGil())
      .def("write_tables", &write_tables, WithoutGil())
      .def("overwrite_tables", &overwrite_tables, WithoutGil());
  core.def("read_design", &read_design, WithoutGil());
  core.def("parse_design", &parse_design, WithoutGil());
}

void bind_search(nb::module_& core) {
  nb::class_<Options>(core, "Options")
      .def(nb::new_(&options_from))
      .def(
          "held_to",
          [](Options options, const Design* keep, const Groups& groups) {
            options.keep = keep;
            options.constraints.srlg = groups_passed(groups);
            return options;
          },
          nb::arg().none(), nb::arg(), nb::keep_alive<0, 2>())
      .def(
          "with_cycles",
          [](Options options, const Network& network, std::string_view candidates, std::string_view kept) {
            if (!candidates.empty())
              options.constraints.candidates = parse_cycles(candidates, network).cycles;
            if (!kept.empty()) options.keep_cycles = parse_cycles(kept, network).cycles;
            return options;
          },
          nb::keep_alive<0, 1>());
  nb::class_<Progress>(core, "Progress")
      .def_ro("cost", &Progress::cost)
      .def_ro("lower_bound", &Progress::lower_bound)
      .def_ro("gap", &Progress::gap)
      .def_ro("seconds", &Progress::seconds)
      .def_ro("scheme", &Progress::scheme)
      .def_ro("designs", &Progress::designs);
  nb::class_<Control>(core, "Control")
      .def(nb::init())
      .def("stop", &Control::stop)
      .def_prop_ro("stopped", [](const Control& control) { return control.interrupt()->load(); })
      .def("take_news", &Control::take_news)
      .def("take_log", &Control::take_log);
  core.def(
      "solve",
      [](const Network& network, const Options& options, Control& control) {
        return solve(network, control.attached_to(options));
      },
      WithoutGil());
}

Plan assigned(const Design& design, const nb::dict& given, const Plan* keep, Control& control) {
  const Options search = control.attached_to(options_from(given));
  AssignOptions options = lighting_from(given);
  options.keep = keep;
  options.time_limit = search.time_limit;
  options.seed = search.seed;
  options.on_progress = search.on_progress;
  options.interrupt = search.interrupt;
  options.equipment = search.constraints.equipment;
  const nb::gil_scoped_release released;
  return assign(design, options);
}

void bind_plan(nb::module_& core) {
  nb::class_<PlanSummary>(core, "PlanSummary")
      .def_ro("fibres", &PlanSummary::fibres)
      .def_ro("fibres_bound", &PlanSummary::fibres_bound)
      .def_ro("regenerators", &PlanSummary::regenerators)
      .def_ro("regenerators_bound", &PlanSummary::regenerators_bound)
      .def_ro("transponders", &PlanSummary::transponders)
      .def_ro("transponders_bound", &PlanSummary::transponders_bound)
      .def_ro("equipment_cost", &PlanSummary::equipment_cost)
      .def_prop_ro("stopped",
                   [](const PlanSummary& summary) { return name_in(stop_names, summary.stopped); });
  nb::class_<Plan>(core, "Plan")
      .def_ro("design", &Plan::design)
      .def_ro("wavelengths", &Plan::wavelengths)
      .def_ro("reach_km", &Plan::reach_km)
      .def_ro("summary", &Plan::summary)
      .def_ro("channel_gbps", &Plan::channel_gbps)
      .def_prop_ro("is_opaque", [](const Plan& plan) { return plan.opaque.has_value(); })
      .def_prop_ro("spacing_ghz",
                   [](const Plan& plan) {
                     return counts_slots(plan) ? std::nullopt : std::optional(spacing_ghz(plan));
                   })
      .def("changes_in", &plan_changes_since)
      .def("verify", &verify_plan, WithoutGil())
      .def("records", &plan_records, WithoutGil())
      .def("to_json", &plan_text, WithoutGil())
      .def("to_html", &plan_to_html, WithoutGil())
      .def("to_geojson", &plan_to_geojson, WithoutGil())
      .def("write_tables", &write_plan_tables, WithoutGil())
      .def("overwrite_tables", &overwrite_plan_tables, WithoutGil());
  core.def("read_plan", &read_plan, WithoutGil());
  core.def("parse_plan", &parse_plan, WithoutGil());
  core.def("read_design_or_plan", &read_design_or_plan, WithoutGil());
  core.def("assign", &assigned, nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
}

std::string analysis_json(const Design& design, const Plan* plan, const nb::dict& rates, const Groups& groups,
                          const std::vector<std::string>& down) {
  AnalysisOptions options{.groups = groups_passed(groups)};
  options.down = at_place([] { return "down"; },
                          [&] { return NameIndex("link", design.network.links()).ids<LinkId>(down); });
  take(rates, "cut_rate", options.cut_rate);
  take(rates, "repair_hours", options.repair_hours);
  const nb::gil_scoped_release released;
  return to_json(plan != nullptr ? analyze_plan(*plan, options) : analyze(design, options), design.network);
}

void bind_proofs(nb::module_& core) {
  core.def(
      "verify_bound",
      [](const Design& design, const Options& options, const Control& control) {
        if (!(options.time_limit >= 0))
          fail("the time limit is {}; it must be 0 or more seconds", options.time_limit);
        const auto [verdict, bound, reason] = verify_bound(design, options.time_limit, control.interrupt());
        return std::tuple(static_cast<int>(verdict), bound, reason);
      },
      WithoutGil());
  nb::class_<MarginalCosts::OfDemand>(core, "DemandCosts")
      .def_ro("working", &MarginalCosts::OfDemand::working)
      .def_ro("protection", &MarginalCosts::OfDemand::protection);
  nb::class_<MarginalCosts>(core, "MarginalCosts")
      .def_ro("demands", &MarginalCosts::demands)
      .def_ro("link_shares", &MarginalCosts::link_shares)
      .def_ro("node_shares", &MarginalCosts::node_shares);
  core.def("marginal_costs", &marginal_costs, WithoutGil());
}

void bind(nb::module_& core) {
  // At exit, the workers of a cluster may still hold designs.
  nb::set_leak_warnings(false);
  core.attr("version") = PCYCLE_VERSION;
  const nb::exception<InputError> bad_input(core, "InputError", PyExc_ValueError);
  const nb::exception<NoDesignError> no_design(core, "NoDesignError", PyExc_RuntimeError);
  bad_input.attr("__module__") = "pcycle";
  no_design.attr("__module__") = "pcycle";
  bind_network(core);
  bind_groups(core);
  bind_equipment(core);
  bind_design(core);
  bind_search(core);
  bind_plan(core);
  bind_proofs(core);
  bind_studies(core);
  core.def("analyze", &analysis_json, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg());
  core.attr("ms_a_km") = ms_a_km;
  core.def("write", &write_atomically, WithoutGil());
}

}  // namespace
}  // namespace pcycle

NB_MODULE(_core, core) { pcycle::bind(core); }  // NOLINT: nanobind's macro
