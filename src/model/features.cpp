#include "model/features.hpp"

#include <limits>

#include "base/fail.hpp"
#include "base/invariant.hpp"
#include "network/equipment.hpp"
#include "network/services.hpp"

namespace pcycle {
namespace {

constexpr std::array<Feature, 14> features = [] {
  using enum Support;
  using Given = const Options&;
  constexpr std::string_view only_local = "that method knows only switching next to the failure";
  constexpr std::string_view all_alike = "it takes all units between two nodes to be alike";
  return std::array<Feature, 14>{{
      {"--max-hops",
       "a limit on hops",
       [](Given it) { return it.constraints.max_hops.has_value(); },
       {certified, certified, yes}},
      {"--max-km",
       "a limit on km",
       [](Given it) { return it.constraints.max_km.has_value(); },
       {certified, certified, yes}},
      {"--cycles",
       "candidate cycles",
       [](Given it) { return !it.constraints.candidates.empty(); },
       {certified, certified, yes}},
      {"--keep",
       "a kept design",
       [](Given it) { return it.keep != nullptr || !it.keep_cycles.empty(); },
       {certified, certified, yes}},
      {"--srlg", "risk groups", [](Given it) { return !it.constraints.srlg.empty(); }, {certified, yes, yes}},
      {"--dual",
       "dual failures",
       [](Given it) { return it.constraints.dual; },
       {certified, yes, no},
       "a unit has one backup, which a second failure may cut; name the pairs that matter as risk groups"},
      {"--whole", "whole services", nullptr, {certified, certified, yes}},
      {"--max-latency", "latency limits", nullptr, {certified, yes, yes}},
      {"--grid flex",
       "a flexible grid",
       [](Given it) { return is_flexible(it.constraints); },
       {yes, yes, yes}},
      {"--few-cycles",
       "few cycles",
       [](Given it) { return it.constraints.few_cycles.has_value(); },
       {certified, certified, yes},
       "",
       "the trade does not keep services whole or within their limits"},
      {"--write-lp",
       "--write-lp",
       nullptr,
       {certified, no, no},
       "a cycle has too many ways to serve demands for an integer program to list them all",
       all_alike},
      {"--detour",
       "a detour",
       [](Given it) { return it.constraints.detour.has_value(); },
       {certified, no, no},
       "its needs depend on whole routes",
       all_alike},
      {"--method enumerate",
       "the method enumerate",
       [](Given it) { return it.method == Method::enumerate; },
       {yes, no, no},
       only_local,
       all_alike},
      {"--method cg-mip",
       "the method cg-mip",
       [](Given it) { return it.method == Method::cg_mip; },
       {yes, no, no},
       only_local,
       all_alike},
  }};
}();

constexpr std::string_view only_single =
    "it is the paper's method, which prices single failures only; use cg";
constexpr std::array<Clash, 4> clashes{{
    {"--detour", "--dual",
     "it must weigh each route against all failures at once; name the pairs that matter as risk groups"},
    {"--method cg-mip", "--cycles", "its pricing makes cycles of its own; use cg"},
    {"--method cg-mip", "--srlg", only_single},
    {"--method cg-mip", "--dual", only_single},
}};

const Feature& feature_with(std::string_view flag) {
  const auto* found = std::ranges::find(features, flag, &Feature::flag);
  ensure(found != features.end(), "a flag names a feature");
  return *found;
}

bool is_given(const Feature& feature, const Options& options) {
  return feature.is_given != nullptr && feature.is_given(options);
}

void check_ranges(const Options& options) {
  const auto check = [](std::string_view what, std::optional<double> value, double least, double most,
                        std::string_view range) {
    if (value && !(*value >= least && *value <= most)) fail("{} is {}; it must be {}", what, *value, range);
  };
  constexpr double any = std::numeric_limits<double>::infinity();
  check("the gap", options.gap, 0, 1, "from 0 to 1");
  check("the time limit", options.time_limit, 0, any, "0 or more seconds");
  check("the number of threads", options.threads, 0, any, "0 (all cores) or more");
  check("the limit on hops", options.constraints.max_hops, 2, any, "2 or more");
  check("the limit on km", options.constraints.max_km, 0, 1e9, "from 0 to 1e9");
  check("the channel rate", options.constraints.channel_gbps, 1e-9, 1e15, "above 0 Gbit/s");
  check("the detour", options.constraints.detour, 0, any, "0 or more hops");
  check("the latency limit", options.services.max_latency_ms, 1e-9, 1e15, "above 0 ms");
  check("the slack for fewer cycles", options.constraints.few_cycles, 0, 1, "from 0 to 1");
}

}  // namespace

std::span<const Feature> all_features() { return features; }
std::span<const Clash> all_clashes() { return clashes; }

void require_support(const Rule& rule, std::string_view flag) {
  for (const Feature& feature : features) {
    if (feature.flag == flag && feature.under(rule) == Support::no)
      fail("the rule {} cannot be used with {}: {}", rule.name, feature.words, feature.why_not);
  }
}

void check_options(const Options& options) {
  check_ranges(options);
  const std::optional<Equipment>& equipment = options.constraints.equipment;
  if (equipment) at_place([] { return "the equipment"; }, [&] { check_equipment(*equipment); });
  if (is_flexible(options.constraints) && !equipment)
    fail(
        "a flexible grid needs equipment, whose modes say how many slots a rate takes; give --equipment "
        "FILE");
  if (options.keep != nullptr && !options.keep_cycles.empty())
    fail("keep either a design or a list of cycles");
  for (const auto& [flag, other_flag, why] : clashes) {
    const Feature &one = feature_with(flag), &other = feature_with(other_flag);
    if (is_given(one, options) && is_given(other, options))
      fail("{} cannot be used with {}: {}", one.words, other.words, why);
  }
  if (options.keep != nullptr && options.keep->constraints.grid != options.constraints.grid)
    fail("the kept design is on a {} grid, so this one must be too",
         is_flexible(options.constraints) ? "fixed" : "flexible");
  for (const Feature& feature : features) {
    if (!is_given(feature, options)) continue;
    require_support(rule_for(options.protect), feature.flag);
    if (!feature.why_plain_traffic.empty() && is_flexible(options.constraints))
      fail("{} cannot be used on a flexible grid, where every service is whole: {}", feature.words,
           feature.why_plain_traffic);
  }
}

void require_support(const Network& network, std::string_view flag) {
  for (const Feature& feature : features) {
    if (feature.flag == flag && !feature.why_plain_traffic.empty() && has_strict_services(network))
      fail("{} cannot be used with whole services or latency limits: {}", feature.words,
           feature.why_plain_traffic);
  }
}

void check_services(const Network& network, const Options& options) {
  for (const Feature& feature : features) {
    if (is_given(feature, options)) require_support(network, feature.flag);
  }
  const auto is_unusual = [](const Demand& each) {
    return !is_protected(each) || each.service.max_latency_ms;
  };
  if (options.constraints.detour && std::ranges::any_of(network.demands(), is_unusual))
    fail("a detour cannot be used with unprotected services: it weighs each route by its protection");
}

std::string why_no_certificate(const Network& network, const Options& options) {
  const Rule& rule = rule_for(options.protect);
  if (rule.serves_demands() && std::ranges::any_of(network.demands(), must_be_quick))
    return fmt::format("the rule {} gives none with latency limits", rule.name);
  if (rule.is_end_to_end()) return fmt::format("the rule {} gives none", rule.name);
  if (options.constraints.detour && !options.constraints.srlg.empty())
    return "a detour gives none with risk groups";
  for (const Feature& feature : features) {
    if (is_given(feature, options) && feature.under(rule) != Support::certified)
      return fmt::format("the rule {} gives none with {}", rule.name, feature.words);
  }
  return "";
}

}  // namespace pcycle
