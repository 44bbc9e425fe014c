#include "pcycle/analyze.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/fail.hpp"
#include "base/fitting_text.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "commands.hpp"
#include "input.hpp"
#include "io/draft/name_index.hpp"
#include "io/stored/plan_file.hpp"
#include "network/node_labels.hpp"
#include "output.hpp"
#include "summary.hpp"

namespace pcycle::cli {
namespace {

constexpr std::size_t worst_shown = 10;

/// Rounded down, so that a loss never shows as 100%.
std::string share(double value, int decimals = 2) {
  const double scale = std::pow(10, decimals);
  return fmt::format("{:.{}f}%", std::floor(100 * value * scale + 1e-6) / scale, decimals);
}

std::string survival(const Analysis& analysis, Units lost) {
  return share(lost == 0 ? 1 : 1 - static_cast<double>(lost) / static_cast<double>(analysis.units));
}

std::string between(const Network& network, NodeId a, NodeId b) {
  return printable(label_of(network.node(a))) + " - " + printable(label_of(network.node(b)));
}

/// "S1 (A - B)", or "A - B".
std::string demand_text(const Network& network, std::size_t place) {
  const Demand& demand = network.demands()[place];
  const std::string ends = between(network, demand.source, demand.target);
  return demand.service.id.empty() ? ends : fmt::format("{} ({})", printable(demand.service.id), ends);
}

std::string pairs_text(const Network& network, const Analysis& analysis) {
  const auto& pairs = analysis.pairs;
  const auto harmless =
      std::count_if(pairs.begin(), pairs.end(), [](const auto& pair) { return pair.lost == 0; });
  std::string text =
      labelled("link pairs", fmt::format("{}, of which {} lose nothing", pairs.size(), harmless));
  text += labelled("mean survival", share(analysis.mean_survival) + " of the traffic");
  const auto name = [&](LinkId id) {
    const Link& link = network.link(id);
    return fmt::format("{} ({})", printable(link.id), between(network, link.source, link.target));
  };
  std::vector<Cells> rows{{"worst pairs", "", "units lost", "survives"}};
  for (std::size_t i = 0; i < std::min(pairs.size() - harmless, worst_shown); ++i) {
    rows.push_back({name(pairs[i].first), name(pairs[i].second), std::to_string(pairs[i].lost),
                    survival(analysis, pairs[i].lost)});
  }
  return rows.size() == 1 ? text : text + "\n" + in_columns(rows, 2);
}

template <class Key>
std::string demands_text(const Network& network, const Analysis& analysis, std::string title,
                         const Key& badness) {
  std::vector<std::size_t> order(analysis.demands.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return badness(analysis.demands[a]) > badness(analysis.demands[b]);
  });
  order.resize(std::min(order.size(), worst_shown));
  std::vector<Cells> rows{
      {std::move(title), "hops", "restored", "km", "restored", "added ms", "availability"}};
  for (const std::size_t i : order) {
    const Demand& demand = network.demands()[i];
    const auto& outlook = analysis.demands[i];
    const auto figure = [](std::optional<double> value, int decimals) {
      return value ? fmt::format("{:.{}f}", *value, decimals) : "-";
    };
    rows.push_back({demand_text(network, i), std::to_string(demand.route_links.size()),
                    std::to_string(outlook.restored_hops), figure(outlook.working_km, 0),
                    figure(outlook.restored_km, 0), figure(outlook.added_delay_ms, 2),
                    outlook.availability ? share(*outlook.availability, 5) : "-"});
  }
  return "\n" + in_columns(rows, 1);
}

std::string analysis_text(const Network& network, const Analysis& analysis) {
  std::string text = network_line(network) + pairs_text(network, analysis);
  text += demands_text(network, analysis, "longest detours",
                       [](const auto& item) { return std::pair(item.added_delay_ms, item.restored_hops); });
  if (!analysis.demands.empty() && analysis.demands.front().availability) {
    text += demands_text(network, analysis, "least available",
                         [](const auto& item) { return -item.availability.value_or(0); });
    text += fmt::format("\nAvailability assumes {} cuts in 1000 km a year, and {} hours to repair each.\n",
                        analysis.cut_rate, analysis.repair_hours);
  } else {
    text += "\nDelay and availability need every link's length_km, or its ends' lon and lat.\n";
  }
  std::vector<Cells> rows{{"risk group", "links", "demands that lose", "units lost", "survives"}};
  for (const auto& item : analysis.groups) {
    rows.push_back({printable(item.group.name), std::to_string(item.group.links.size()),
                    std::to_string(item.demands.size()), std::to_string(item.lost),
                    survival(analysis, item.lost)});
  }
  if (rows.size() > 1) text += "\n" + in_columns(rows, 1);
  return text + "\n--json lists every pair and every demand.\n";
}

std::string link_ids(const Network& network, const std::vector<LinkId>& links, std::size_t width) {
  std::vector<std::string> ids;
  for (const LinkId link : links) ids.push_back(printable(network.link(link).id));
  return as_many_as_fit(ids, ", ", width);
}

std::string maintenance_text(const Network& network, const Analysis::Maintenance& work) {
  std::string text = network_line(network) + labelled("down", link_ids(network, work.down, value_width));
  std::string tables;
  const auto list = [&](const std::string& label, const std::string& title, const auto& items) {
    Units units = 0;
    std::vector<Cells> rows{{title, "class", "", "units"}};
    for (const auto& item : items) {
      units += item.units;
      rows.push_back({demand_text(network, item.demand),
                      printable(network.demands()[item.demand].service.service_class), "",
                      std::to_string(item.units)});
      if constexpr (requires { item.links; }) {
        rows.front()[2] = "if this is cut too";
        rows.back()[2] = link_ids(network, item.links, value_width / 2);
      }
    }
    if (std::ranges::all_of(items, [&](const auto& item) {
          return network.demands()[item.demand].service.service_class.empty();
        }))
      rows.front()[1].clear();
    text += labelled(label, items.empty() ? "none"
                                          : fmt::format("{} ({})", counted(items.size(), "demand"),
                                                        counted(units, "unit")));
    if (!items.empty()) tables += "\n" + in_columns(rows, 3);
  };
  list("switched", "switched", work.switched);
  list("lost", "lost", work.lost);
  list("at risk", "lost by one more cut", work.at_risk);
  return text + tables;
}

/// An id may hold a comma itself.
std::vector<LinkId> links_named(const Network& network, const std::string& list) {
  const bool is_one = std::ranges::count(network.links(), list, &Link::id) > 0;
  const std::vector<std::string> ids = is_one ? std::vector{list} : split(list, ",");
  if (ids.empty()) fail("name a link");
  return NameIndex("link", network.links()).ids<LinkId>(ids);
}

}  // namespace

Exit run_analyze(const AnalyzeArguments& arguments) {
  const auto stored = read_design_or_plan(arguments.design);
  const Plan* const plan = std::get_if<Plan>(&stored);
  const Design& design = plan != nullptr ? plan->design : std::get<Design>(stored);
  AnalysisOptions options = arguments.options;
  options.groups = load_groups(arguments.groups, design.network);
  if (!arguments.down.empty())
    options.down =
        at_place([] { return "--down"; }, [&] { return links_named(design.network, arguments.down); });
  const Analysis analysis =
      at_place([&] { return printable(arguments.design); },
               [&] { return plan != nullptr ? analyze_plan(*plan, options) : analyze(design, options); });
  const Network& network = design.network;
  if (arguments.json) {
    save("-", to_json(analysis, network));
  } else {
    save("-", analysis.maintenance ? maintenance_text(network, *analysis.maintenance)
                                   : analysis_text(network, analysis));
  }
  return Exit::done;
}

}  // namespace pcycle::cli
