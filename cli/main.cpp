#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <cstdio>
#include <limits>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "commands.hpp"
#include "io/stored/names.hpp"
#include "io/text/numbers.hpp"
#include "model/rules.hpp"
#include "network/channels.hpp"
#include "pcycle/error.hpp"
#include "signals.hpp"
#include "terminal.hpp"

namespace pcycle::cli {
namespace {

template <class Choice, std::size_t size>
void add_choice(CLI::App& app, const std::string& flag, const Names<Choice, size>& names, Choice& choice,
                const std::string& help) {
  const std::string all = all_names(names);
  const auto take = [&names, &choice, flag, all](const std::string& word) {
    const auto chosen = choice_in(names, word);
    if (!chosen) throw CLI::ValidationError(flag, fmt::format("expected {}, found {}", all, quote(word)));
    choice = *chosen;
  };
  app.add_option_function<std::string>(flag, take,
                                       fmt::format("{} (default: {})", help, name_in(names, choice)))
      ->type_name(all);
}

/// The parser's own conversions would take "nan", wrap "-1" round, and read "010" as eight.
template <class Target,
          class Number = std::remove_reference_t<decltype(*std::optional(std::declval<Target>()))>>
void add_number(CLI::App& app, const std::string& flag, const std::string& name, Target& number,
                const std::string& help, const std::string& expected, Number least = 0,
                Number most = std::numeric_limits<Number>::max()) {
  const auto take = [=, &number](const std::string& word) {
    const auto value = parse_number<Number>(word);
    if (!value || *value < least || *value > most) {
      throw CLI::ValidationError(flag, fmt::format("expected {}, found {}", expected, quote(word)));
    }
    number = *value;
  };
  app.add_option_function<std::string>(flag, take, help)->type_name(name);
}

void add_text(CLI::App& app, const std::string& flag, const std::string& name, std::string& text,
              const std::string& help) {
  const auto filled = [](const std::string& word) { return word.empty() ? "the value is empty" : ""; };
  app.add_option(flag, text, help)->type_name(name)->check(filled)->required(!flag.starts_with('-'));
}

void add_input(CLI::App& app, InputArguments& input) {
  add_text(app, "NETWORK", "", input.network, "The network, in any supported format");
  add_text(
      app, "--format", "NAME", input.format,
      "Its format: json, sndlib, gml, graphml, tgf, top, net2plan, flexgridsim, ons, gnpy, geojson, kml, "
      "ofds, table, list or matrix (default: by content)");
  add_text(app, "--nodes", "FILE", input.nodes,
           "A table or a map of the sites, with their names and coordinates, for a file that has only links");
  add_number(app, "--snap", "KM", input.snap_km,
             "In a map, join a line to the nearest sites within this distance of its ends (default: 0.5)",
             "km, 0 or more");
  add_text(app, "--demands", "FILE", input.demands,
           "A file of demands, such as a list or a matrix, in place of the network's own");
  add_text(app, "--traffic-column", "NAME", input.traffic_column,
           "The column of a list of demands that holds the traffic (default: by headings and cells)");
  add_number(app, "--channel-rate", "R", input.channel_rate,
             "The traffic that one channel carries, in the file's units (default: 100 Gbit/s for a bit rate, "
             "else 1)",
             "a number above 0", std::numeric_limits<double>::min());
  add_text(app, "--traffic", "uniform:LO:HI", input.traffic,
           "Draw LO to HI units between every two nodes, in place of the file's demands");
  add_number(app, "--seed", "N", input.seed, "Seed of the traffic and of the search (default: 1)",
             "a whole number from 0");
}

void add_time_limit(CLI::App& app, double& seconds, std::string_view task) {
  add_number(app, "--time-limit", "SECONDS", seconds, fmt::format("Wall time to {} (default: 60)", task),
             "seconds, 0 or more");
}

void add_search(CLI::App& app, Options& options, bool& verbose) {
  add_choice(app, "--cost", cost_names, options.cost, "What one unit on a link costs");
  add_number(app, "--gap", "G", options.gap,
             "Stop when proven within this share of the optimum (default: 0.001)",
             "a share from 0 to 1, such as 0.01 for 1%", 0.0, 1.0);
  add_time_limit(app, options.time_limit, "search");
  add_number(app, "--threads", "N", options.threads, "Threads to use (default: all cores)",
             "a whole number from 1", 1);
  add_choice(app, "--method", method_names, options.method,
             "The tuned method, the paper's, or all cycles at once");
  app.add_flag("-v,--verbose", verbose, "Print the solver's log to standard error");
}

void add_groups(CLI::App& app, GroupArguments& groups, const std::string& verb) {
  add_text(app, "--srlg", "FILE", groups.file,
           verb + " groups of links that fail together: a name and link ids on each line");
  app.add_flag("--own-srlg", groups.own, verb + " the groups in the network's own file");
}

void add_equipment(CLI::App& app, std::string& file) {
  add_text(app, "--equipment", "FILE", file, "Transponders, their modes and prices: pcycle's file or GNPy's");
}

void add_tables(CLI::App& app, TableArguments& tables, const std::string& help) {
  add_text(app, "--csv", "DIR", tables.folder, help);
  app.add_flag("--force", tables.force, "Let the tables replace files that pcycle did not write");
}

/// For a command that tries several rules.
void add_constraints(CLI::App& app, ProblemArguments& arguments) {
  add_input(app, arguments.input);
  Constraints& constraints = arguments.options.constraints;
  add_groups(app, arguments.groups, "Also survive");
  app.add_flag("--dual", constraints.dual, "Also survive every pair of link failures");
  add_number(app, "--max-hops", "N", constraints.max_hops, "The most links in a cycle",
             "a whole number from 2", 2);
  add_number(app, "--max-km", "X", constraints.max_km, "The greatest length of a cycle", "km, from 0 to 1e9",
             0.0, 1e9);
  add_number(app, "--detour", "N", constraints.detour,
             "Choose working routes too, with up to N more hops than the shortest", "a whole number from 0");
  add_number(app, "--few-cycles", "SLACK", constraints.few_cycles,
             "Spend up to this share more spare cost on fewer distinct cycles",
             "a share from 0 to 1, such as 0.01 for 1%", 0.0, 1.0);
  app.add_flag("--whole", arguments.options.services.whole,
               "Never split a service over arcs, unless its row says so");
  add_number(app, "--max-latency", "MS", arguments.options.services.max_latency_ms,
             "The latency limit of each service that has none of its own", "milliseconds, above 0", 1e-9,
             1e15);
  add_text(app, "--unprotected", "CLASS,...", arguments.unprotected,
           "Give the services of these classes no protection");
  add_choice(app, "--grid", grid_names, constraints.grid, "Count channels, or slots of 12.5 GHz");
  add_equipment(app, arguments.equipment);
  add_search(app, arguments.options, arguments.verbose);
}

void add_candidate_cycles(CLI::App& app, ProblemArguments& arguments) {
  add_text(app, "--cycles", "FILE", arguments.cycles, "Choose among these cycles only");
}

void add_rule(CLI::App& app, ProblemArguments& arguments) {
  add_constraints(app, arguments);
  add_choice(app, "--protect", protection_names, arguments.options.protect,
             "Who switches, and what a cycle may do when a node fails");
  add_text(app, "--keep", "FILE", arguments.keep,
           "Keep the cycles and routes of this design, plan or list of cycles, and add to them");
}

void add_problem(CLI::App& app, ProblemArguments& arguments) {
  add_rule(app, arguments);
  add_candidate_cycles(app, arguments);
}

void add_outputs(CLI::App& app, StudyOutputs& outputs) {
  add_text(app, "--report", "FILE.html", outputs.report, "Also write a page");
  add_text(app, "--csv", "FILE.csv", outputs.table, "Also write the table");
  app.add_flag("--json", outputs.json, "Print JSON");
}

void add_design(CLI::App& app, DesignArguments& arguments) {
  add_problem(app, arguments);
  add_text(app, "-o,--output", "FILE", arguments.output, "Write the design file; - is standard output");
  add_text(app, "--write-lp", "FILE", arguments.lp_file,
           "Write the integer program over all cycles; without -o or --report, do not solve");
  add_text(app, "--report", "FILE", arguments.report,
           "Also write the report: FILE.html, FILE.svg or FILE.geojson");
  app.add_flag("--strict", arguments.strict, "Exit 1 if some traffic cannot be protected");
}

void add_evaluate(CLI::App& app, EvaluateArguments& arguments) {
  add_rule(app, arguments);
  add_text(app, "--cycles", "FILE", arguments.given, "The cycles, with their copies");
  app.get_option("--cycles")->required();
  app.get_option("--keep")->group("");  // only so that its refusal can say why
  add_text(app, "-o,--output", "FILE", arguments.output,
           "Write them as a design, if they restore everything");
  add_outputs(app, arguments.outputs);
}

void add_compare(CLI::App& app, CompareArguments& arguments) {
  add_constraints(app, arguments);
  add_candidate_cycles(app, arguments);
  const auto take = [&arguments](const std::string& list) {
    arguments.which.schemes = CLI::detail::split(list, ',');
    for (std::string& name : arguments.which.schemes) {
      CLI::detail::trim(name);
      std::ignore = at_place([] { return "--schemes"; }, [&] { return rule_named(name); });
    }
  };
  app.add_option_function<std::string>("--schemes", take, fmt::format("Only these, of {}", rule_names(", ")))
      ->type_name("A,B,...");
  app.add_flag("--opaque", arguments.which.opaque,
               "Price each scheme as a network that is switched electrically at every node");
  add_outputs(app, arguments.outputs);
}

void add_lighting(CLI::App& app, AssignOptions& options) {
  add_number(app, "--wavelengths", "W", options.wavelengths, "The wavelengths in a fibre (default: 96)",
             fmt::format("a whole number from 1 to {}", most_wavelengths), 1, most_wavelengths);
  add_number(app, "--reach", "KM", options.reach_km,
             "How far light runs without a regenerator (default: any distance)", "km, above 0",
             std::numeric_limits<double>::min());
  add_number(app, "--spacing", "GHZ", options.spacing_ghz,
             "Of a fixed grid: a multiple of 12.5 (default: 50)", "GHz, such as 50 or 75",
             std::numeric_limits<double>::min());
  app.add_flag("--opaque", options.opaque,
               "End every link in transponders, and switch the channels electrically");
}

void add_forecast(CLI::App& app, ForecastArguments& arguments) {
  add_problem(app, arguments);
  add_number(app, "--years", "N", arguments.years, "How many years to plan", "a whole number from 1", 1);
  add_number(app, "--growth", "SHARE", arguments.growth, "By how much the traffic grows each year",
             "a share such as 0.2 for 20%");
  add_lighting(app, arguments.lighting);
  add_text(app, "--out", "DIR", arguments.folder,
           "Write each year's design, plan and order to this folder, and a page");
  app.get_option("--out")->required();
  app.add_flag("--json", arguments.json, "Print JSON");
}

void add_expand(CLI::App& app, ExpandArguments& arguments) {
  add_problem(app, arguments);
  add_text(app, "--candidates", "FILE", arguments.candidates,
           "A list of links that could be built, each with its price if it has one");
  app.get_option("--candidates")->required();
  add_text(app, "-o,--output", "FILE", arguments.output, "Write the design with the chosen links");
  add_outputs(app, arguments.outputs);
}

void add_assign(CLI::App& app, AssignArguments& arguments) {
  AssignOptions& options = arguments.options;
  add_text(app, "DESIGN", "", arguments.design, "The design file");
  add_lighting(app, options);
  add_number(app, "--channel-rate", "GBPS", options.channel_gbps,
             "What a channel of a fixed grid carries (default: 100, or the services' own)", "Gbit/s, from 1",
             1.0);
  add_equipment(app, arguments.equipment);
  add_text(app, "--keep", "PLAN", arguments.keep,
           "Keep this plan's fibres and channels; its wavelengths and reach are the defaults");
  add_time_limit(app, options.time_limit, "search");
  add_number(app, "--seed", "N", options.seed, "Seed of the search (default: 1)", "a whole number from 0");
  add_text(app, "-o,--output", "FILE", arguments.output, "Write the plan file; - is standard output");
  add_tables(app, arguments.tables,
             "Write the channels, the switching plan and the bill of materials to this folder");
  add_text(app, "--report", "FILE", arguments.report,
           "Also write the report: FILE.html, FILE.svg or FILE.geojson");
}

void add_report(CLI::App& app, ReportArguments& arguments) {
  add_text(app, "FILE", "", arguments.design, "The design or plan file");
  add_text(app, "-o,--output", "FILE", arguments.output,
           "FILE.html for a page to explore, FILE.svg for a figure, or FILE.geojson for a GIS");
  add_tables(app, arguments.tables, "Write the cycles, the links and the switching plan to this folder");
}

void add_analyze(CLI::App& app, AnalyzeArguments& arguments) {
  add_text(app, "FILE", "", arguments.design, "The design or plan file");
  add_number(app, "--cut-rate", "R", arguments.options.cut_rate,
             "Cuts in 1000 km of fibre a year (default: 2)", "a number, 0 or more");
  add_number(app, "--repair-time", "HOURS", arguments.options.repair_hours,
             "Mean time to repair a cut (default: 12)", "hours, 0 or more");
  add_groups(app, arguments.groups, "Try");
  add_text(app, "--down", "LINK,...", arguments.down,
           "For maintenance: list what these links switch, and what one more cut would lose");
  app.add_flag("--json", arguments.json, "Print everything, as JSON");
}

void add_verify(CLI::App& app, VerifyArguments& arguments) {
  add_text(app, "FILE", "", arguments.file, "The design or plan file");
  app.add_flag("--bound", arguments.bound, "Also prove the lower bound again, from the design's certificate");
  add_number(app, "--time-limit", "SECONDS", arguments.time_limit, "Wall time for --bound (default: 300)",
             "seconds, 0 or more");
}

void add_convert(CLI::App& app, ConvertArguments& arguments) {
  add_input(app, arguments.input);
  add_text(app, "-o,--output", "FILE", arguments.output,
           "Write the network file, or GraphML if the name ends in .graphml; - is standard output");
  add_text(app, "--ducts", "FILE", arguments.ducts,
           "Write the links that run side by side as a CSV file of risk groups, for --srlg");
  add_number(app, "--within", "METRES", arguments.within_m,
             "For --ducts: how close two routes must be (default: 50)", "metres, from 1 to 100000", 1.0, 1e5);
  add_number(app, "--along", "KM", arguments.along_km,
             "For --ducts: for how long a stretch they must be that close (default: 1)", "km, above 0",
             std::numeric_limits<double>::min());
}

Exit run(int argc, char** argv) {
  CLI::App app("Designs p-cycle protection for optical mesh networks.", "pcycle");
  app.set_version_flag("--version", "pcycle " PCYCLE_VERSION);
  app.require_subcommand(0, 1);

  std::function<Exit()> chosen;
  const auto offer = [&]<class Arguments>(const char* name, const char* help,
                                          void (*add)(CLI::App&, Arguments&),
                                          Exit (*perform)(const Arguments&)) {
    const auto arguments = std::make_shared<Arguments>();
    CLI::App& command = *app.add_subcommand(name, help);
    add(command, *arguments);
    command.callback(
        [&chosen, arguments, perform] { chosen = [arguments, perform] { return perform(*arguments); }; });
  };
  offer("design", "Find the cheapest p-cycles that survive any single failure", add_design, run_design);
  offer("verify", "Replay every failure that a design file is held to", add_verify, run_verify);
  offer("assign", "Give a design its spectrum, fibres and regenerators, and price them", add_assign,
        run_assign);
  offer("convert", "Show what a file is read as, and save it as a network file", add_convert, run_convert);
  offer("report", "Show a design as a page, a figure or tables", add_report, run_report);
  offer("analyze", "Work out what two failures would do, and availability", add_analyze, run_analyze);
  offer("compare", "Optimise p-cycles and the other protection schemes for the same traffic", add_compare,
        run_compare);
  offer("forecast", "Plan year after year, and say what to order", add_forecast, run_forecast);
  offer("expand", "Say which of some candidate links are worth building", add_expand, run_expand);
  offer("evaluate", "Measure cycles of your own against the optimum", add_evaluate, run_evaluate);

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    throw InputError(printable(error.what()) + " (see --help)");
  }
  if (chosen) return chosen();
  fmt::print(stderr, "{}", app.help());
  return Exit::bad_input;
}

Exit run_and_report(int argc, char** argv) {
  try {
    watch_signals();
    const Exit exit = run(argc, argv);
    if (std::fflush(stdout) != 0) throw InputError("cannot write to standard output");
    return is_interrupted() ? Exit::interrupted : exit;
  } catch (const InputError& error) {
    say("error", error.what());
    return Exit::bad_input;
  } catch (const NoDesignError& error) {
    say("error", error.what());
    return Exit::no_design;
  } catch (const std::bad_alloc&) {
    say("error", "out of memory");
    return Exit::no_design;
  } catch (const std::exception& error) {
    say("internal error", error.what());
    return Exit::internal_error;
  }
}

}  // namespace
}  // namespace pcycle::cli

int main(int argc, char** argv) { return static_cast<int>(pcycle::cli::run_and_report(argc, argv)); }
