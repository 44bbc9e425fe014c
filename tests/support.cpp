#include "support.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <fstream>
#include <random>
#include <sstream>

#include "base/containers.hpp"
#include "network/graph.hpp"
#include "network/ids.hpp"

namespace pcycle::test {

Network sketch(const std::string& links, const std::string& routes) {
  std::vector<Node> nodes;
  const auto id = [&](char letter) {
    const std::string name(1, letter);
    const auto known =
        std::find_if(nodes.begin(), nodes.end(), [&](const Node& each) { return each.id == name; });
    const NodeId found = node_at(known - nodes.begin());
    if (known == nodes.end()) nodes.push_back({name});
    return found;
  };
  std::vector<Link> joined;
  std::istringstream link_words(links);
  for (std::string word; link_words >> word;) {
    joined.push_back({"L" + std::to_string(joined.size() + 1),
                      id(word[0]),
                      id(word[1]),
                      {},
                      word.size() > 2 ? std::stod(word.substr(3)) : 1});
  }
  std::vector<Demand> demands;
  std::istringstream route_words(routes);
  for (std::string word; route_words >> word;) {
    const std::string route = word.substr(0, word.find(':'));
    Demand& demand = demands.emplace_back(
        Demand{id(route.front()), id(route.back()), std::stoll(word.substr(route.size() + 1))});
    if (route[1] != '-') std::transform(route.begin(), route.end(), std::back_inserter(demand.route), id);
  }
  return {"sketch", nodes, joined, demands};
}

NodeId node(const Network& network, char letter) {
  const auto& nodes = network.nodes();
  return node_at(
      std::find_if(nodes.begin(), nodes.end(), [&](const Node& each) { return each.id[0] == letter; }) -
      nodes.begin());
}

Network random_network(Random& random, int nodes, int links, int demands, int most_units, int least_cost) {
  const auto two_nodes = [&] {
    const int first = random.below(nodes);
    return std::pair(node_at(first), node_at((first + 1 + random.below(nodes - 1)) % nodes));
  };
  std::vector<Node> all;
  all.reserve(nodes);
  for (int i = 0; i < nodes; ++i) all.push_back({"n" + std::to_string(i)});
  std::vector<Link> joined;
  for (int i = 1; i <= links; ++i) {
    const auto [a, b] =
        i < nodes ? std::pair(node_at(i), node_at(i - 1 - random.below(std::min(i, 2)))) : two_nodes();
    joined.push_back({"l" + std::to_string(i), a, b, {}, random.between(least_cost, 4)});
  }
  std::vector<Demand> traffic;
  for (int i = 0; i < demands; ++i) {
    const auto [a, b] = two_nodes();
    traffic.push_back({a, b, random.between(1, most_units)});
  }
  return {"random", all, joined, traffic};
}

std::vector<RiskGroup> random_groups(const Network& network, Random& random, int count, bool all_of_a_node) {
  std::vector<RiskGroup> groups;
  while (size_of(groups) < count) {
    RiskGroup& group = groups.emplace_back(RiskGroup{"g" + std::to_string(groups.size()), {}});
    if (all_of_a_node && groups.size() == 1) {
      const auto hops = adjacency(network);
      for (const Hop& hop : hops[random.below(size_of(hops))]) group.links.push_back(hop.link);
    } else {
      for (int i = 2 + random.below(3); i > 0; --i)
        group.links.push_back(link_at(random.below(size_of(network.links()))));
    }
    sort_unique(group.links);
  }
  return groups;
}

Network with_links(const Network& network, const std::function<void(Link&)>& change) {
  std::vector<Link> links = network.links();
  for (Link& link : links) change(link);
  return {"", network.nodes(), links, network.demands()};
}

Network grid(int rows, int columns) {
  std::vector<Node> nodes;
  std::vector<Link> links;
  for (int i = 0; i < rows * columns; ++i) {
    nodes.push_back({std::to_string(i)});
    if (i % columns > 0) links.push_back({"h" + std::to_string(i), node_at(i - 1), node_at(i), {}, 1});
    if (i >= columns) links.push_back({"v" + std::to_string(i), node_at(i - columns), node_at(i), {}, 1});
  }
  return with_uniform_traffic({"grid", nodes, links, {}}, 1, 20, 1);
}

Equipment catalogue() {
  return {{{"near", 10, {{"400G", 400, 75, 300}, {"100G", 100, 50, 1500}}},
           {"far", 25, {{"400G", 400, 112.5, 700}}}},
          {.ghz = 600, .price = 40, .price_per_km = 0.5, .amplifier_price = 6}};
}

Network random_lightpaths(Random& random, int nodes, int links, int services) {
  const Network network = with_links(random_network(random, nodes, links, services, 1),
                                     [&](Link& link) { link.length_km = 100 * random.between(1, 5); });
  std::vector<Demand> demands = network.demands();
  for (Demand& demand : demands) {
    demand.service = {"S" + std::to_string(&demand - demands.data()),
                      100.0 * static_cast<double>(random.between(1, 4))};
    if (demand.route.empty() && random.below(4) == 0) demand.service.max_latency_ms = 2.45 * (nodes - 1);
  }
  return {network.name(), network.nodes(), network.links(), demands};
}

Design optimum(const Network& network, Protection rule, Method method) {
  return solve(network, {.protect = rule, .cost = Cost::file, .method = method, .gap = 0, .time_limit = 600});
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::string missing_from(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos ? "" : "<" + part + "> is not in <" + text + ">";
}

TempFile::TempFile(const std::string& bytes)
    : path_(std::filesystem::temp_directory_path() /
            ("pcycle-test-" + std::to_string(std::random_device()()))) {
  std::ofstream(path_, std::ios::binary) << bytes;
}

TempFile::~TempFile() {
  std::error_code ignored;
  std::filesystem::remove(path_, ignored);
}

NetworkFile read_text(const std::string& bytes) { return read_network(TempFile(bytes).path()); }

NetworkFile read_both(const std::string& network, const std::string& demands,
                      std::optional<double> channel_rate) {
  return read_network(TempFile(network).path(),
                      {.demands = TempFile(demands).path(), .channel_rate = channel_rate});
}

std::string reading_error(const std::string& bytes) {
  return error_of([&] { read_text(bytes); });
}

template <class Item, class Figure>
std::string listed(const Network& network, const std::vector<Item>& items, const Figure& figure_of) {
  std::string text;
  for (const Item& item : items) {
    text += (text.empty() ? "" : " ") + network.node(item.source).id + "-" + network.node(item.target).id;
    if (const std::optional<double> figure = figure_of(item)) text += fmt::format(":{}", *figure);
  }
  return text;
}

std::string links_of(const NetworkFile& file) {
  return listed(file.network, file.network.links(), [](const Link& link) { return link.length_km; });
}

std::string demands_of(const NetworkFile& file) {
  return listed(file.network, file.network.demands(),
                [](const Demand& demand) { return static_cast<double>(demand.units); });
}

std::string json(std::string text) {
  std::replace(text.begin(), text.end(), '\'', '"');
  return text;
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

std::string notices_of(const NetworkFile& file) {
  std::string all;
  for (const std::string& notice : file.notices) all += notice + "\n";
  return all;
}

}  // namespace pcycle::test
