#include <cmath>

#include "base/text.hpp"
#include "report/charts.hpp"
#include "report/sheet.hpp"
#include "report/study_tables.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

Sheet shortfall_sheet(const Evaluation& evaluation) {
  const auto rows = [&evaluation](const auto& put) {
    const Design& design = evaluation.optimised;
    const Failures failures(design.network, design.failures);
    for (const auto& [failure, tally] : evaluation.shortfalls) {
      const auto [kind, name] = kind_and_name(design, failures[failure_at(failure)]);
      put({kind, name, numeric(tally.units), numeric(tally.restored), numeric(tally.most_restored)});
    }
  };
  return {"", {"failure", "failed", "units", "restored", "most_restored"}, rows};
}

/// Rounded down, so that only all is 100%.
std::string share_restored(Units restored, Units units) {
  return fmt::format("{:g}%",
                     std::floor(1e4 * static_cast<double>(restored) / static_cast<double>(units)) / 100);
}

}  // namespace

std::string verdict_of(const Evaluation& evaluation) {
  const auto [units, restored, most] = evaluation.tally;
  const double bound = evaluation.optimised.summary.lower_bound;
  std::string text = "The cycles restore everything.";
  if (restored < units) {
    text = fmt::format("The cycles restore {} of the units that failures cut, and fall short under {}.",
                       share_restored(restored, units), counted(evaluation.shortfalls.size(), "failure"));
    text += most == restored
                ? " No use of them does better."
                : fmt::format(" A better use of them may restore up to {}.", share_restored(most, units));
  }
  if (bound <= 0) return text;
  const double percent = 100 * (evaluation.spare_cost / bound - 1);
  return text + fmt::format(" Their spare cost is {:.2f}% {} the lower bound for restoring everything.",
                            std::abs(percent), percent < 0 ? "below" : "above");
}

TextRows figure_rows(const Evaluation& evaluation) {
  const Design& design = evaluation.optimised;
  const auto [units, restored, most] = evaluation.tally;
  TextRows rows{{"protection", rule_and_constraints(design)},
                {"restorability", units == 0 ? "100%"
                                             : fmt::format("{}: {} of {}", share_restored(restored, units),
                                                           restored, counted(units, "unit"))},
                {"spare cost", cost_text(design, evaluation.spare_cost)},
                {"optimised", cost_text(design, design.summary.spare_cost)},
                {"lower bound", cost_text(design, design.summary.lower_bound)}};
  if (const std::size_t tied = design.summary.tied_routes; tied > 0)
    rows.push_back({"tied routes", counted(tied, "demand") + " took the first of several cheapest routes"});
  return rows;
}

TextRows shortfall_rows(const Evaluation& evaluation) {
  const Design& design = evaluation.optimised;
  const Failures failures(design.network, design.failures);
  std::vector<Evaluation::Shortfall> worst_first = evaluation.shortfalls;
  std::ranges::stable_sort(worst_first, {}, [](const Evaluation::Shortfall& each) {
    return each.tally.restored - each.tally.units;
  });
  TextRows rows{{"failure", "failed", "units", "restored", "at most"}};
  for (const auto& [failure, tally] : worst_first) {
    const auto [kind, name] = kind_and_name(design, failures[failure_at(failure)]);
    rows.push_back({kind, printable(name), std::to_string(tally.units), std::to_string(tally.restored),
                    std::to_string(tally.most_restored)});
  }
  return rows;
}

std::string to_json(const Evaluation& evaluation) {
  const auto [units, restored, most] = evaluation.tally;
  const Summary& optimum = evaluation.optimised.summary;
  return fmt::format(
      "{{\"spare_cost\": {}, \"restorability\": {}, \"lower_bound\": {}, \"optimised_cost\": {}, "
      "\"working_cost\": {},\n"
      "\"units\": {}, \"restored\": {}, \"most_restored\": {}, \"exact\": {},\n\"failures\": {}}}\n",
      evaluation.spare_cost, evaluation.restorability, optimum.lower_bound, optimum.spare_cost,
      optimum.working_cost, units, restored, most, restored == most, to_json(shortfall_sheet(evaluation)));
}

std::string to_csv(const Evaluation& evaluation) { return csv_text(shortfall_sheet(evaluation)); }

std::string to_html(const Evaluation& evaluation) {
  const Design& design = evaluation.optimised;
  const std::vector<Bar> bars{
      {"the given cycles", {evaluation.spare_cost}, rounded_text(evaluation.spare_cost)},
      {"optimised", {design.summary.spare_cost}, rounded_text(design.summary.spare_cost)},
      {"lower bound", {design.summary.lower_bound}, rounded_text(design.summary.lower_bound)}};
  std::string sections =
      page_section("Spare cost, in " + cost_unit(design), bar_chart("costs", {"spare"}, bars));
  if (!evaluation.shortfalls.empty())
    sections += page_section("The failures that fall short", html_table(shortfall_rows(evaluation), 2));
  return study_page(design.network.name() + ": the given cycles", verdict_of(evaluation),
                    size_of_network(design.network) + "; rule " + rule_and_constraints(design), sections);
}

}  // namespace pcycle
