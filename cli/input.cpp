#include "input.hpp"

#include <algorithm>
#include <cstdio>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/files.hpp"
#include "io/traffic.hpp"
#include "terminal.hpp"

namespace pcycle::cli {

NetworkFile load(const InputArguments& arguments) {
  if (!arguments.traffic.empty() && !arguments.demands.empty()) fail("give --demands or --traffic, not both");
  if (!arguments.traffic.empty() && arguments.channel_rate > 0) {
    fail("--traffic draws whole channels, so --channel-rate does not apply");
  }
  if (!arguments.traffic.empty() && !arguments.traffic_column.empty()) {
    fail("--traffic draws the demands, so --traffic-column does not apply");
  }
  ReadOptions options{arguments.format, arguments.demands, {}, arguments.nodes, arguments.traffic_column};
  if (arguments.channel_rate > 0) options.channel_rate = arguments.channel_rate;
  NetworkFile file = read_network(arguments.network, options);
  if (arguments.traffic.empty()) return file;
  if (const std::size_t replaced = file.network.demands().size(); replaced > 0) {
    file.notices.push_back(fmt::format("--traffic replaces the file's {}", counted(replaced, "demand")));
  }
  file.network = at_place([] { return "--traffic"; },
                          [&] { return with_traffic(file.network, arguments.traffic, arguments.seed); });
  return file;
}

Network network_to_protect(const InputArguments& input) {
  NetworkFile file = load(input);
  const std::string name = printable(input.network);
  for (const std::string& notice : file.notices) say("notice", fmt::format("{}: {}", name, notice));
  if (file.network.demands().empty()) {
    fail("{}: there are no demands to protect; give --demands FILE, or --traffic uniform:1:20", name);
  }
  return std::move(file.network);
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
  for (const std::string& notice : notices)
    say("notice", fmt::format("{}: {}", printable(arguments.file), notice));
  return groups;
}

void check_output(const std::string& output, const std::string& input) {
  if (output.empty() || output == "-") return;
  std::error_code missing;
  if (std::filesystem::equivalent(output, input, missing)) {
    fail("{}: this is an input file; write to another", printable(output));
  }
  check_writable(output);
}

void check_outputs(const std::vector<std::string>& outputs, const InputArguments& input) {
  std::set<std::filesystem::path> taken;
  for (const std::string& output : outputs) {
    if (output.empty()) continue;
    check_output(output, input.network);
    check_output(output, input.demands);
    check_output(output, input.nodes);
    if (!taken.insert(std::filesystem::absolute(output).lexically_normal()).second) {
      fail("{}: two outputs name this same file", printable(output));
    }
  }
}

void save(const std::string& output, std::string_view text) {
  if (output != "-") return write_atomically(output, text);
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    fail("cannot write to standard output");
  }
}

}  // namespace pcycle::cli
