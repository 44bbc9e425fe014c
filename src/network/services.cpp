#include "network/services.hpp"

#include <algorithm>
#include <cmath>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "network/demands.hpp"
#include "network/geography.hpp"
#include "network/loads.hpp"
#include "network/node_labels.hpp"

namespace pcycle {
namespace {

void leave_unprotected(const std::string& wanted, std::vector<Demand>& demands) {
  std::vector<std::string> classes;
  bool is_known = false;
  for (Demand& demand : demands) {
    Service& service = demand.service;
    if (service.service_class.empty()) continue;
    classes.push_back(service.service_class);
    if (loose(service.service_class) != loose(wanted)) continue;
    is_known = true;
    service.is_protected = service.is_protected.value_or(false);
  }
  if (is_known) return;
  sort_unique(classes);
  fail("no service has the class {} that is to be unprotected; {}", quote(wanted),
       classes.empty() ? "give the demands a column 'class'" : "the classes are " + quote_all(classes));
}

}  // namespace

std::vector<Length> link_lengths(const Network& network) {
  std::vector<Length> lengths = all_lengths_km(network);
  lengths.resize(network.links().size());
  for (Length& length : lengths) length = std::round(length * one_km);
  return lengths;
}

std::vector<Length> milestones_of(const Demand& demand, const std::vector<Length>& lengths) {
  std::vector<Length> milestones{0};
  for (const LinkId link : demand.route_links) milestones.push_back(milestones.back() + lengths[index(link)]);
  return milestones;
}

Length longest_allowed(const Demand& demand) {
  constexpr double just_at_the_limit = 1 + 2e-10;
  return std::floor(demand.service.max_latency_ms.value_or(any_length) / ms_a_km * one_km *
                    just_at_the_limit);
}

bool has_strict_services(const Network& network) {
  return std::ranges::any_of(network.demands(),
                             [](const Demand& each) { return must_stay_whole(each) || must_be_quick(each); });
}

bool is_service(const Demand& demand) { return demand.service != Service{.gbps = demand.service.gbps}; }

std::string name_of(const Network& network, const Demand& demand) {
  if (!demand.service.id.empty()) return "service " + quote(demand.service.id);
  return fmt::format("demand {} to {}", quoted_label(network, demand.source),
                     quoted_label(network, demand.target));
}

std::string why_given_up(const Demand& demand, const SlowService& item) {
  // Rounded up, so that a limit of that figure is enough.
  return fmt::format("latency: at best {} ms, and its limit is {} ms",
                     std::ceil(item.least_latency_ms * 1e3) / 1e3, demand.service.max_latency_ms.value_or(0));
}

Network with_defaults(const Network& network, const ServiceDefaults& defaults) {
  std::vector<Demand> demands = network.demands();
  for (Demand& demand : demands) {
    if (defaults.whole && !demand.service.whole) demand.service.whole = true;
    if (!demand.service.max_latency_ms) demand.service.max_latency_ms = defaults.max_latency_ms;
  }
  for (const std::string& name : defaults.unprotected) leave_unprotected(name, demands);
  return with_demands(network, std::move(demands));
}

std::string why_too_slow(const Network& routed) {
  const auto is_limited = [](const Demand& demand) { return demand.service.max_latency_ms.has_value(); };
  if (std::ranges::none_of(routed.demands(), is_limited)) return "";
  for (const Link& link : routed.links()) {
    if (!length_km(routed, link))
      return fmt::format(
          "link {} has no length, which a latency limit needs; give it length_km, or its nodes lon and lat",
          quote(link.id));
  }
  const std::vector<Length> lengths = link_lengths(routed);
  const auto is_slow = [&](const Demand& demand) {
    return sum_along(demand.route_links, lengths) > longest_allowed(demand);
  };
  const auto first = std::ranges::find_if(routed.demands(), is_slow);
  if (first == routed.demands().end()) return "";
  const auto others = std::ranges::count_if(routed.demands(), is_slow) - 1;
  return fmt::format("{}: its working route takes {:.4g} ms, and its limit is {} ms; raise the limit{}",
                     name_of(routed, *first), latency_ms(sum_along(first->route_links, lengths)),
                     first->service.max_latency_ms.value_or(0),
                     others > 0 ? fmt::format(". The same goes for {} more", others) : "");
}

}  // namespace pcycle
