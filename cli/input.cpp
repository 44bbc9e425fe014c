#include "input.hpp"

#include <cstdio>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/files.hpp"
#include "io/numbers.hpp"
#include "terminal.hpp"

namespace pcycle::cli {
namespace {

std::pair<Units, Units> uniform_range(std::string_view traffic) {
  constexpr std::string_view prefix = "uniform:";
  const std::size_t colon = traffic.find(':', prefix.size());
  if (traffic.starts_with(prefix) && colon != std::string_view::npos) {
    const auto low = parse_number<Units>(traffic.substr(prefix.size(), colon - prefix.size()));
    const auto high = parse_number<Units>(traffic.substr(colon + 1));
    if (low && high) return {*low, *high};
  }
  fail("--traffic {}: expected uniform:LO:HI with whole numbers, such as uniform:1:20", quote(traffic));
}

}  // namespace

NetworkFile load(const InputArguments& arguments) {
  if (!arguments.traffic.empty() && !arguments.demands.empty()) fail("give --demands or --traffic, not both");
  if (!arguments.traffic.empty() && arguments.channel_rate > 0) {
    fail("--traffic draws whole channels, so --channel-rate does not apply");
  }
  ReadOptions options{arguments.format, arguments.demands};
  if (arguments.channel_rate > 0) options.channel_rate = arguments.channel_rate;
  NetworkFile file = read_network(arguments.network, options);
  if (arguments.traffic.empty()) return file;
  const auto range = uniform_range(arguments.traffic);
  if (const std::size_t replaced = file.network.demands().size(); replaced > 0) {
    file.notices.push_back(fmt::format("--traffic replaces the file's {}", counted(replaced, "demand")));
  }
  file.network =
      at_place([] { return "--traffic"; },
               [&] { return with_uniform_traffic(file.network, range.first, range.second, arguments.seed); });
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
