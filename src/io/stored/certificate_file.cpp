#include "io/stored/certificate_file.hpp"

#include "io/text/json_text.hpp"

namespace pcycle {
namespace {

std::string failure_member(const Network& network, const Failures& failures, std::size_t number) {
  if (const auto place = failures.listed_place(failure_at(number)))
    return fmt::format(R"("failure": {})", *place + 1);
  const Failure& failure = failures[failure_at(number)];
  return failure.node ? R"("node": )" + json_string(network.node(*failure.node).id)
                      : R"("link": )" + json_string(network.link(failure.links.front()).id);
}

std::size_t failure_in(const Json& json, const References& known) {
  if (const auto link = json.find("link")) return index(Failures::of(known.link(*link)));
  if (const auto node = json.find("node")) return index(known.failures().of(known.node(*node)));
  return index(known.failures().of_listed(from_one(json.at("failure"))));
}

std::string by_link_json(const Network& network, const Certificate::ByLink& prices) {
  std::string text;
  for (const auto& [link, price] : prices)
    text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", json_string(network.link(link).id), price);
  return '{' + text + '}';
}

Certificate::ByLink by_link_in(const std::optional<Json>& json, const References& known) {
  Certificate::ByLink prices;
  for (const std::string& id : json ? json->keys() : std::vector<std::string>())
    prices.emplace_back(known.link_named(id, *json), json->at(id).whole());
  std::sort(prices.begin(), prices.end());
  return prices;
}

}  // namespace

std::string certificate_json(const Design& design) {
  const Network& network = design.network;
  const Certificate& certificate = design.certificate.value();
  const Failures failures(network);
  Certificate::ByLink links;
  std::vector<std::string> segments;
  std::vector<std::string> needs;
  for (const auto& [failure, a, b, demand, price] : certificate.prices) {
    const std::string whose = demand ? fmt::format(R"("demand": {})", *demand + 1)
                                     : fmt::format(R"("ends": [{}, {}])", json_string(network.node(a).id),
                                                   json_string(network.node(b).id));
    const bool is_plain = !demand && !failures.listed_place(failure_at(failure));
    if (is_plain && !failures[failure_at(failure)].node) {
      links.emplace_back(failures[failure_at(failure)].links.front(), price);
    } else {
      (is_plain ? segments : needs)
          .push_back(fmt::format(R"({{{}, {}, "price": {}}})", failure_member(network, failures, failure),
                                 whose, price));
    }
  }
  std::string text = fmt::format("{{\"bound\": {}, \"scale\": {},\n \"links\": {},\n \"segments\": {}",
                                 certificate.bound, certificate.scale, by_link_json(network, links),
                                 json_list(segments, std::identity(), ",\n  "));
  if (!needs.empty()) text += ",\n \"needs\": " + json_list(needs, std::identity(), ",\n  ");
  if (!certificate.capacities.empty())
    text += ",\n \"capacities\": " + by_link_json(network, certificate.capacities);
  const auto lengths = [&](const Certificate::Lengths& item) {
    return fmt::format(R"({{{}{}, "links": {}}})", failure_member(network, failures, item.failure),
                       item.of_cycles ? R"(, "of_cycles": true)" : "", by_link_json(network, item.links));
  };
  if (!certificate.lengths.empty())
    text += ",\n \"lengths\": " + json_list(certificate.lengths, lengths, ",\n  ");
  return text + '}';
}

Certificate read_certificate(const Json& json, const Network& network, const References& known) {
  Certificate certificate{
      json.at("bound").number(), json.at("scale").whole(), {}, by_link_in(json.find("capacities"), known)};
  for (const auto& [link, price] : by_link_in(json.at("links"), known)) {
    const auto [a, b] = std::minmax(network.link(link).source, network.link(link).target);
    certificate.prices.push_back({index(Failures::of(link)), a, b, {}, price});
  }
  for (const char* const key : {"segments", "needs"}) {
    for (const Json& item : optional_list(json, key)) {
      Certificate::Price row{.failure = failure_in(item, known), .price = item.at("price").whole()};
      if (const auto demand = item.find("demand")) {
        row.demand = from_one(*demand);
      } else {
        const auto [a, b] = known.two_nodes(item.at("ends"));
        std::tie(row.a, row.b) = std::minmax(a, b);
      }
      certificate.prices.push_back(row);
    }
  }
  for (const Json& item : optional_list(json, "lengths")) {
    const auto of_cycles = item.find("of_cycles");
    certificate.lengths.push_back(
        {failure_in(item, known), of_cycles && of_cycles->flag(), by_link_in(item.at("links"), known)});
  }
  return certificate;
}

}  // namespace pcycle
