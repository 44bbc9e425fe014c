#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <unordered_set>

#include "base/fail.hpp"
#include "base/fitting_text.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "commands.hpp"
#include "input.hpp"
#include "network/geography.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"
#include "network/node_labels.hpp"
#include "output.hpp"
#include "report/sheet.hpp"
#include "summary.hpp"

namespace pcycle::cli {
namespace {

void measure_links(NetworkFile& file) {
  std::vector<Link> links = file.network.links();
  std::size_t measured = 0;
  for (Link& link : links) {
    if (link.length_km) continue;
    link.length_km = length_km(file.network, link);
    measured += link.length_km ? 1 : 0;
  }
  if (measured == 0) return;
  file.notices.push_back(fmt::format("measured {} along the great circle", counted(measured, "link")));
  file.network = Network(file.network.name(), file.network.nodes(), std::move(links), file.network.demands());
}

/// "none", or "2: 'A', 'B'".
std::string listed(const std::vector<std::string>& names) {
  if (names.empty()) return "none";
  const std::string count = fmt::format("{}: ", names.size());
  return count + as_many_as_fit(names, ", ", value_width - count.size());
}

std::string weak_points(const Network& network) {
  std::vector<std::string> bridges;
  std::vector<int> blocks_at(network.nodes().size());
  for (const auto& block : blocks(network)) {
    std::set<NodeId> nodes;
    for (const LinkId link : block) nodes.insert({network.link(link).source, network.link(link).target});
    for (const NodeId node : nodes) ++blocks_at[index(node)];
    if (block.size() > 1) continue;
    const Link& link = network.link(block.front());
    bridges.push_back(fmt::format("{} ({} to {})", quote(link.id), quoted_label(network, link.source),
                                  quoted_label(network, link.target)));
  }
  std::vector<std::string> cut_nodes;
  for (std::size_t i = 0; i < blocks_at.size(); ++i) {
    if (blocks_at[i] > 1) cut_nodes.push_back(quoted_label(network, node_at(i)));
  }
  const auto pieces = components(network);
  return labelled("pieces", fmt::format("{}", std::set(pieces.begin(), pieces.end()).size())) +
         labelled("bridges", listed(bridges)) + labelled("cut nodes", listed(cut_nodes));
}

std::vector<RiskGroup> find_ducts(NetworkFile& file, const ConvertArguments& arguments) {
  const DuctOptions usual;
  const std::vector<Link>& links = file.network.links();
  if (const auto straight = std::ranges::count_if(links, [](const Link& link) { return link.shape.empty(); }))
    file.notices.push_back(fmt::format("--ducts took {} without a route to run straight",
                                       counted(static_cast<std::size_t>(straight), "link")));
  return shared_ducts(file.network, {arguments.within_m.value_or(usual.within_m),
                                     arguments.along_km.value_or(usual.along_km)});
}

/// A row for each link of each group, so that an id may hold any character. Its ends show when an id has
/// moved to another link.
std::string ducts_text(const Network& network, const std::vector<RiskGroup>& ducts) {
  const auto rows = [&](const auto& put) {
    for (const RiskGroup& duct : ducts) {
      for (const LinkId id : duct.links) {
        const Link& link = network.link(id);
        put({duct.name, link.id, network.node(link.source).id, network.node(link.target).id});
      }
    }
  };
  return csv_text({"", {"group", "link", "source", "target"}, rows});
}

/// `more` goes before the notices.
std::string description(const NetworkFile& file, const std::string& more) {
  const Network& network = file.network;
  std::unordered_set<std::uint64_t> pairs;
  std::size_t lengths = 0;
  for (const Link& link : network.links()) {
    pairs.insert(pair_key(link.source, link.target));
    lengths += link.length_km ? 1 : 0;
  }
  std::size_t located = 0;
  std::size_t drawn = 0;
  for (const Node& node : network.nodes()) {
    located += node.location ? 1 : 0;
    drawn += !node.location && node.position ? 1 : 0;
  }
  std::string text = labelled("format", file.format) + network_line(network);
  text += labelled("coordinates", fmt::format("{} in degrees, {} in a drawing, {} without", located, drawn,
                                              network.nodes().size() - located - drawn));
  text += labelled("lengths", fmt::format("{} of {}", lengths, counted(network.links().size(), "link")));
  text += labelled("parallel links", fmt::format("{}", network.links().size() - pairs.size()));
  text += weak_points(network);
  if (const auto groups = risk_groups_of(network); !groups.empty())
    text += labelled("risk groups", fmt::format("{}", groups.size()));
  text += more;
  for (const std::string& notice : file.notices) text += labelled("notice", notice);
  return text;
}

}  // namespace

Exit run_convert(const ConvertArguments& arguments) {
  if (arguments.ducts.empty() && (arguments.within_m || arguments.along_km))
    fail("--within and --along are for --ducts FILE; give that too");
  check_outputs({arguments.output, arguments.ducts}, files_of(arguments.input));
  NetworkFile file = load(arguments.input);
  measure_links(file);
  const bool graphml = loose(arguments.output).ends_with(".graphml");
  if (const std::size_t demands = file.network.demands().size(); graphml && demands > 0) {
    file.notices.push_back(
        fmt::format("left out {}: GraphML holds only the topology", counted(demands, "demand")));
  }
  if (const std::string suffix = std::filesystem::path(loose(arguments.output)).extension().string();
      !suffix.empty() && is_among(suffix, ".geojson .kml .kmz .csv .xlsx .gml")) {
    file.notices.emplace_back(
        "-o writes pcycle's own JSON, whatever the name; 'pcycle report' makes maps and tables");
  }
  const auto ducts = arguments.ducts.empty() ? std::vector<RiskGroup>() : find_ducts(file, arguments);
  if (!arguments.output.empty())
    save(arguments.output, graphml ? to_graphml(file.network) : to_json(file.network));
  std::string found;
  if (!arguments.ducts.empty()) {
    save(arguments.ducts, ducts_text(file.network, ducts));
    found = labelled("shared ducts", ducts.empty() ? "none" : std::to_string(ducts.size()));
  }
  fmt::print(arguments.output == "-" || arguments.ducts == "-" ? stderr : stdout, "{}",
             description(file, found));
  return Exit::done;
}

}  // namespace pcycle::cli
