#include <fmt/ranges.h>

#include <numeric>

#include "base/text.hpp"
#include "io/stored/names.hpp"
#include "io/text/json_text.hpp"
#include "report/charts.hpp"
#include "report/map.hpp"
#include "report/markup.hpp"
#include "report/sheet.hpp"
#include "report/study_tables.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

double margin_of(const Expansion::Saving& saving) {
  return std::max(saving.amount - saving.least, saving.most - saving.amount);
}

/// From 1, if it was chosen.
std::optional<std::size_t> turn_of(const Expansion& expansion, std::size_t candidate) {
  const auto found = std::ranges::find(expansion.chosen, candidate);
  return found == expansion.chosen.end() ? std::nullopt
                                         : std::optional<std::size_t>(found - expansion.chosen.begin() + 1);
}

std::vector<std::string> chosen_ids(const Expansion& expansion) {
  std::vector<std::string> ids;
  for (const std::size_t place : expansion.chosen) ids.push_back(expansion.candidates.at(place).link.id);
  return ids;
}

Sheet candidate_sheet(const Expansion& expansion) {
  const auto rows = [&expansion](const auto& put) {
    const Network& network = expansion.before.network;
    for (std::size_t i = 0; i < expansion.candidates.size(); ++i) {
      const auto& [link, price] = expansion.candidates[i];
      const auto& saving = expansion.savings.at(i);
      const auto turn = turn_of(expansion, i);
      Data row{link.id,
               {},
               {},
               {},
               {},
               network.node(link.source).id,
               network.node(link.target).id,
               price,
               turn ? numeric(*turn) : Datum(),
               {},
               std::vector<std::string>()};
      if (saving) {
        std::ranges::copy(Data{saving->amount, margin_of(*saving), saving->least, saving->most},
                          row.begin() + 1);
        std::ranges::copy(Data{numeric(saving->protected_units), saving->newly_protected}, row.end() - 2);
      }
      put(row);
    }
  };
  return {"",
          {"link", "saving", "margin", "least_saving", "most_saving", "source", "target", "price", "chosen",
           "protected_units", "newly_protected"},
          rows};
}

/// The network as it is, under a line for each candidate.
std::string candidate_map(const Expansion& expansion) {
  const Map map(expansion.before);
  std::string lines;
  std::string labels;
  for (std::size_t i = 0; i < expansion.candidates.size(); ++i) {
    const Link& link = expansion.candidates[i].link;
    const auto& saving = expansion.savings.at(i);
    const Point middle = map.middle(link);
    const bool is_chosen = turn_of(expansion, i).has_value();
    const std::string_view paint = is_chosen || (saving && saving->amount > 0) ? colour::cycle : colour::lost;
    lines += fmt::format(
        R"(<path class="candidate" d="{}" fill="none" stroke="{}" stroke-width="{}"{}><title>{}: {}</title></path>)",
        map.path(link), paint, is_chosen ? 6 : 2, is_chosen ? "" : R"( stroke-dasharray="8 6")",
        escaped(link.id), saving ? "saves " + rounded_text(saving->amount) : "not tried");
    labels += fmt::format(
        R"x(<g transform="translate({:.1f} {:.1f})"><text y="5" fill="{}" font-size="16" font-weight="bold" text-anchor="middle" stroke="#fff" stroke-width="4" paint-order="stroke">{}</text></g>)x",
        middle.real(), middle.imag(), paint, escaped(link.id));
  }
  return fmt::format(
             R"(<svg id="candidates" class="chart map" tabindex="0" viewBox="{:.1f} {:.1f} {:.1f} {:.1f}" {} role="img" aria-label="The candidates on the map">{}<g opacity="0.45">{}</g>{}{}{}</svg>)",
             map.corner().real(), map.corner().imag(), map.size().real(), map.size().imag(), svg_font,
             map.land(Map::room_to_pan), map.links(), lines, map.nodes(), labels) +
         fmt::format("{}<script>\n{}new Viewport(document.getElementById('candidates'));\n</script>\n",
                     page_file("zoom.html"), page_file("viewport.js")) +
         paragraphs({"A thick green line is chosen. A dashed green one would pay alone, and a dashed orange "
                     "one would not. " +
                     map.caveat()});
}

}  // namespace

std::string verdict_of(const Expansion& expansion) {
  std::string text = expansion.chosen.empty() ? "No candidate that was tried saves more than its price." : "";
  if (const Summary& summary = expansion.before.summary; !expansion.chosen.empty()) {
    std::vector<std::string> ids = chosen_ids(expansion);
    for (std::string& id : ids) id = printable(id);
    text =
        fmt::format("Build {}. Net of {}, that saves {} {} (± {}), or {:.1f}% of the working and spare cost.",
                    fmt::join(ids, ", "), ids.size() == 1 ? "its price" : "their prices",
                    rounded_text(expansion.saving.amount), cost_unit(expansion.before),
                    rounded_text(margin_of(expansion.saving)),
                    100 * expansion.saving.amount / (summary.working_cost + summary.spare_cost));
  }
  if (!expansion.chosen.empty() && expansion.saving.least <= 0)
    text += " The designs' gaps leave open whether it saves anything; a longer time limit narrows them.";
  const auto protects = [](const std::optional<Expansion::Saving>& saving) {
    return saving && saving->protected_units > 0;
  };
  if (const auto count = std::ranges::count_if(expansion.savings, protects); count > 0)
    text += fmt::format(
        " {} would protect traffic that cannot be protected today; the savings count the cost of that, and "
        "not its worth.",
        counted(count, "candidate"));
  if (expansion.stopped != Stop::exhausted) text += " The choice was cut short, and further links may pay.";
  return text;
}

TextRows candidate_rows(const Expansion& expansion) {
  std::vector<std::size_t> order(expansion.candidates.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
    const auto& saving = expansion.savings.at(i);
    return saving ? std::optional(saving->amount) : std::nullopt;
  });
  TextRows rows{{"link", "between", "chosen", "price", "saving alone", "margin", "units newly protected"}};
  for (const std::size_t i : order) {
    const auto& [link, price] = expansion.candidates[i];
    const auto& saving = expansion.savings[i];
    rows.push_back({printable(link.id), printable(ends_text(expansion.before.network, link)),
                    turn_of(expansion, i) ? "yes" : "", rounded_text(price),
                    saving                                   ? rounded_text(saving->amount)
                    : expansion.stopped == Stop::interrupted ? "not tried"
                                                             : "no design",
                    saving ? "± " + rounded_text(margin_of(*saving)) : "",
                    saving ? std::to_string(saving->protected_units) : ""});
  }
  return rows;
}

std::string to_json(const Expansion& expansion) {
  const auto total = [](const Design& design) {
    return design.summary.working_cost + design.summary.spare_cost;
  };
  return fmt::format(
      "{{\"candidates\": {},\n\"chosen\": {}, \"saving\": {}, \"margin\": {}, \"cost_before\": {}, "
      "\"cost_after\": {}, \"stopped\": \"{}\"}}\n",
      to_json(candidate_sheet(expansion)), json_list(chosen_ids(expansion), json_string),
      expansion.saving.amount, margin_of(expansion.saving), total(expansion.before), total(expansion.after),
      name_in(stop_names, expansion.stopped));
}

std::string to_csv(const Expansion& expansion) { return csv_text(candidate_sheet(expansion)); }

std::string to_html(const Expansion& expansion) {
  const Design& before = expansion.before;
  std::string notes = paragraphs({"Savings are in " + cost_unit(before) +
                                  ", net of the price. The margin comes from the two designs' gaps. Savings "
                                  "do not add up, since two links may do the same job."});
  for (std::size_t i = 0; i < expansion.candidates.size(); ++i) {
    if (const auto& saving = expansion.savings.at(i))
      notes += warning_list("Newly protected by " + expansion.candidates[i].link.id, saving->newly_protected);
  }
  return study_page(before.network.name() + ": which links to build", verdict_of(expansion),
                    size_of_network(before.network) + "; rule " + rule_and_constraints(before),
                    page_section("The candidates", candidate_map(expansion)) +
                        page_section("What each saves", html_table(candidate_rows(expansion), 3) + notes));
}

}  // namespace pcycle
