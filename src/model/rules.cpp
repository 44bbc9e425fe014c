#include "model/rules.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "network/services.hpp"

namespace pcycle {

const Rule& rule_for(Protection protection) {
  for (const Rule& rule : all_rules) {
    if (rule.protection == protection) return rule;
  }
  fail("there is no rule {}", static_cast<int>(protection));
}

Rule rule_for(Rule rule, const Network& network, Grid grid) {
  rule.tells_units_apart = grid == Grid::flex || has_strict_services(network);
  return rule;
}

const Rule& rule_named(std::string_view name) {
  for (const Rule& rule : all_rules) {
    if (rule.name == name) return rule;
  }
  fail("expected {}, found {}", rule_names("|"), quote(name));
}

std::string rule_names(std::string_view between) {
  std::string names;
  for (const Rule& rule : all_rules) names.append(names.empty() ? "" : between).append(rule.name);
  return names;
}

}  // namespace pcycle
