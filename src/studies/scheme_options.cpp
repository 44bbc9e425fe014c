#include "studies/scheme_options.hpp"

#include "model/features.hpp"
#include "network/equipment.hpp"
#include "pcycle/error.hpp"

namespace pcycle {

Options options_under(const Rule& rule, Options options) {
  Constraints& constraints = options.constraints;
  options.cost = Cost::file;
  options.services = {};
  options.protect = rule.protection.value_or(Protection::node);
  if (rule.serves_demands()) options.method = Method::cg;
  if (!rule.protection || rule.serves_demands()) constraints.detour.reset();
  if (rule.shape == Rule::Shape::cycles || rule.shape == Rule::Shape::walks) return options;
  constraints.max_hops.reset();
  constraints.max_km.reset();
  constraints.few_cycles.reset();
  constraints.candidates.clear();
  return options;
}

std::string why_not_under(const Rule& rule, const Network& network, const Options& own) {
  const Constraints& constraints = own.constraints;
  if (rule.protection) {
    try {
      check_options(own);
      check_services(network, own);
      return "";
    } catch (const InputError& error) {
      return error.what();
    }
  }
  if (is_flexible(constraints)) return "it counts channels, and not slots";
  if (constraints.dual) return "it plans for single failures only";
  if (constraints.max_hops || constraints.max_km || constraints.few_cycles || !constraints.candidates.empty())
    return "its search cannot limit its cycles";
  if (rule.is_end_to_end()) return "";
  if (!constraints.srlg.empty()) return "it cannot plan for risk groups";
  return has_strict_services(network) ? "it cannot keep services whole or within latency limits" : "";
}

}  // namespace pcycle
