#include "input.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/draft/traffic.hpp"
#include "terminal.hpp"

namespace pcycle::cli {

ReadOptions read_options_of(const InputArguments& arguments) {
  ReadOptions options{arguments.format, arguments.demands, {}, arguments.nodes, arguments.traffic_column};
  if (arguments.channel_rate > 0) options.channel_rate = arguments.channel_rate;
  if (arguments.snap_km) options.snap_km = *arguments.snap_km;
  return options;
}

NetworkFile load(const InputArguments& arguments) {
  if (!arguments.traffic.empty() && !arguments.demands.empty()) fail("give --demands or --traffic, not both");
  if (!arguments.traffic.empty() && arguments.channel_rate > 0) {
    fail("--traffic draws whole channels, so --channel-rate does not apply");
  }
  if (!arguments.traffic.empty() && !arguments.traffic_column.empty()) {
    fail("--traffic draws the demands, so --traffic-column does not apply");
  }
  NetworkFile file = read_network(arguments.network, read_options_of(arguments));
  if (arguments.traffic.empty()) return file;
  if (const std::size_t replaced = file.network.demands().size(); replaced > 0) {
    file.notices.push_back(fmt::format("--traffic replaces the file's {}", counted(replaced, "demand")));
  }
  file.network = at_place([] { return "--traffic"; },
                          [&] { return with_traffic(file.network, arguments.traffic, arguments.seed); });
  return file;
}

void say_notices(const std::string& path, const std::vector<std::string>& notices) {
  for (const std::string& notice : notices) say("notice", fmt::format("{}: {}", printable(path), notice));
}

void say_input_notices(const InputArguments& input, const std::vector<std::string>& notices) {
  const std::vector<std::string> files = files_of(input);
  for (const std::string& notice : notices) {
    const bool has_its_file = std::ranges::any_of(
        files, [&](const std::string& file) { return notice.starts_with(printable(file) + ": "); });
    say("notice", has_its_file ? notice : fmt::format("{}: {}", printable(input.network), notice));
  }
}

NetworkFile network_to_protect(const InputArguments& input) {
  NetworkFile file = load(input);
  const std::string name = printable(input.network);
  say_input_notices(input, file.notices);
  if (file.network.demands().empty()) {
    fail("{}: there are no demands to protect; give --demands FILE, or --traffic uniform:1:20", name);
  }
  return file;
}

std::vector<RiskGroup> load_groups(const GroupArguments& arguments, const Network& network) {
  std::vector<RiskGroup> groups = arguments.own ? risk_groups_of(network) : std::vector<RiskGroup>();
  if (arguments.own && groups.empty())
    fail("--own-srlg: the network has no risk groups; give its links an srlg, or use --srlg FILE");
  if (arguments.file.empty()) return groups;
  std::vector<std::string> notices;
  for (RiskGroup& group : read_risk_groups(arguments.file, network, notices)) {
    const auto same = std::find_if(groups.begin(), groups.end(),
                                   [&](const RiskGroup& own) { return own.name == group.name; });
    if (same == groups.end()) {
      groups.push_back(std::move(group));
    } else {
      same->links.insert(same->links.end(), group.links.begin(), group.links.end());
    }
  }
  say_notices(arguments.file, notices);
  return groups;
}

std::optional<Equipment> load_equipment(const std::string& path) {
  if (path.empty()) return std::nullopt;
  EquipmentFile file = read_equipment(path);
  say_notices(path, file.notices);
  return std::move(file.equipment);
}

std::vector<std::string> files_of(const InputArguments& input) {
  return {input.network, input.demands, input.nodes};
}

}  // namespace pcycle::cli
