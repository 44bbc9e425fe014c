#include <fmt/ranges.h>

#include <cmath>
#include <map>

#include "base/text.hpp"
#include "io/stored/names.hpp"
#include "io/stored/plan_file.hpp"
#include "io/text/json_text.hpp"
#include "lighting/priced_bill.hpp"
#include "report/charts.hpp"
#include "report/markup.hpp"
#include "report/sheet.hpp"
#include "report/study_tables.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

double spending_of(const Forecast& forecast) {
  double sum = 0;
  for (const Forecast::Year& year : forecast.years) sum += year.new_equipment_cost.value_or(0);
  return sum;
}

/// What planning the last year at once would have bought, if there are prices.
std::optional<double> spending_at_once(const Forecast& forecast) {
  if (!forecast.at_once || !forecast.at_once->summary.equipment_cost) return std::nullopt;
  return new_equipment_cost(items_of(*forecast.at_once));
}

Units new_copies(const Design& design) {
  Units copies = 0;
  for (const Cycle& cycle : design.cycles) copies += cycle.copies - cycle.kept;
  return copies;
}

Sheet year_sheet(const Forecast& forecast) {
  const auto rows = [&forecast](const auto& put) {
    for (const auto& [year, plan, order, new_cost] : forecast.years) {
      const Summary& summary = plan.design.summary;
      put({numeric(year), summary.spare_cost, numeric(plan.summary.fibres), plan.summary.equipment_cost,
           new_cost, summary.working_cost, summary.lower_bound, summary.gap, numeric(new_copies(plan.design)),
           numeric(describe_losses(plan.design).size())});
    }
  };
  return {"",
          {"year", "spare_cost", "fibres", "equipment_cost", "new_equipment_cost", "working_cost",
           "lower_bound", "gap", "new_copies", "unprotected"},
          rows};
}

Sheet full_link_sheet(const Forecast& forecast) {
  const auto rows = [&forecast](const auto& put) {
    const Plan& last = forecast.years.back().plan;
    const Network& network = last.design.network;
    for (std::size_t i = 0; i < network.links().size(); ++i) {
      const Link& link = network.links()[i];
      const std::optional<int> year = forecast.full_in.at(i);
      put({link.id, year ? numeric(*year) : Datum(), network.node(link.source).id,
           network.node(link.target).id, numeric(link.plant.fibres), numeric(last.fibres[i])});
    }
  };
  return {"", {"link", "full_in", "source", "target", "installed_pairs", "last_pairs"}, rows};
}

Sheet order_sheet(const Forecast::Year& year) {
  const auto rows = [&year](const auto& put) {
    const Network& network = year.plan.design.network;
    for (const BillItem& item : year.order) {
      const auto price = [&](Units count) {
        return year.new_equipment_cost ? numeric(item.unit_price * static_cast<double>(count)) : Datum();
      };
      put({item.node ? network.node(*item.node).id : "", item.link ? network.link(*item.link).id : "",
           std::string(name_in(item_names, item.kind)), item.type, numeric(item.quantity), price(1),
           price(item.quantity)});
    }
  };
  return {"", {"node", "link", "item", "type", "quantity", "unit_price", "price"}, rows};
}

/// A row for each kind of item, and a column for each year.
TextRows order_rows(const Forecast& forecast) {
  TextRows rows{{"item", "type"}};
  std::map<std::pair<BillItem::Kind, std::string>, std::map<int, Units>> sums;
  for (const Forecast::Year& year : forecast.years) {
    rows.front().push_back(std::to_string(year.year));
    for (const BillItem& item : year.order) sums[{item.kind, item.type}][year.year] += item.quantity;
  }
  for (auto& [item, by_year] : sums) {
    rows.push_back({std::string(name_in(item_names, item.first)), item.second});
    for (const Forecast::Year& year : forecast.years)
      rows.back().push_back(std::to_string(by_year[year.year]));
  }
  return rows;
}

TextRows full_link_rows(const Forecast& forecast) {
  const Plan& last = forecast.years.back().plan;
  const Network& network = last.design.network;
  TextRows rows{{"link", "between", "full in", "pairs installed", "pairs in the last year"}};
  for (const Forecast::Year& year : forecast.years) {
    for (std::size_t i = 0; i < network.links().size(); ++i) {
      const Link& link = network.links()[i];
      if (forecast.full_in.at(i) == year.year)
        rows.push_back({link.id, ends_text(network, link), std::to_string(year.year),
                        std::to_string(link.plant.fibres), std::to_string(last.fibres[i])});
    }
  }
  return rows;
}

void require_years(const Forecast& forecast) {
  if (forecast.years.empty()) fail("the forecast has no years");
}

}  // namespace

std::string verdict_of(const Forecast& forecast) {
  const Forecast::Year& last = forecast.years.back();
  const bool in_money = last.new_equipment_cost.has_value();
  const double cost = in_money ? spending_of(forecast) : last.plan.design.summary.spare_cost;
  std::string text =
      in_money ? fmt::format("Up to year {}, the orders come to {}{}.", last.year, rounded_text(cost),
                             currency_of(last.plan.design.constraints.equipment.value()))
               : fmt::format("By year {}, the spare cost comes to {} {}.", last.year, rounded_text(cost),
                             cost_unit(last.plan.design));
  if (const auto& plan = forecast.at_once; plan && forecast.years.size() > 1) {
    const double at_once = spending_at_once(forecast).value_or(plan->design.summary.spare_cost);
    const double percent = at_once > 0 ? std::round(1000 * (cost / at_once - 1)) / 10 : 0;
    text += percent == 0 ? " Planning that year at once costs the same."
                         : fmt::format(" That is {:.1f}% {} than planning that year at once.",
                                       std::abs(percent), percent < 0 ? "less" : "more");
  }
  const auto is_unsettled = [](const Forecast::Year& year) { return year.plan.design.summary.gap > 0.05; };
  if (std::ranges::any_of(forecast.years, is_unsettled))
    text += " That is not settled, since some year's gap is above 5%.";
  if (const TextRows full = full_link_rows(forecast); full.size() > 1)
    text += fmt::format(" The installed fibres fill up on {}, first on {} in year {}.",
                        counted(full.size() - 1, "link"), printable(full[1][1]), full[1][2]);
  return text;
}

TextRows year_rows(const Forecast& forecast) {
  TextRows rows{{"year", "working", "spare", "gap", "new copies", "fibre pairs"}};
  if (forecast.years.back().new_equipment_cost)
    rows.front().insert(rows.front().end(), {"equipment", "to order"});
  const auto add = [&](const std::string& name, const Plan& plan, std::optional<double> new_cost) {
    const Summary& summary = plan.design.summary;
    rows.push_back({name, rounded_text(summary.working_cost), rounded_text(summary.spare_cost),
                    gap_percent(summary.gap), std::to_string(new_copies(plan.design)),
                    std::to_string(plan.summary.fibres)});
    if (new_cost)
      rows.back().insert(rows.back().end(),
                         {rounded_text(plan.summary.equipment_cost.value_or(0)), rounded_text(*new_cost)});
  };
  for (const Forecast::Year& year : forecast.years)
    add(std::to_string(year.year), year.plan, year.new_equipment_cost);
  if (forecast.at_once && forecast.years.size() > 1)
    add(fmt::format("{} at once", forecast.years.back().year), *forecast.at_once, spending_at_once(forecast));
  return rows;
}

std::string to_json(const Forecast& forecast) {
  require_years(forecast);
  std::string at_once = "null";
  if (const auto& plan = forecast.at_once) {
    const std::optional<double> spending = spending_at_once(forecast);
    at_once = fmt::format(
        R"({{"spare_cost": {}, "gap": {}, "fibres": {}, "equipment_cost": {}, "extra_spare_cost": {}, "extra_equipment_cost": {}}})",
        plan->design.summary.spare_cost, plan->design.summary.gap, plan->summary.fibres,
        json_number(plan->summary.equipment_cost),
        forecast.years.back().plan.design.summary.spare_cost - plan->design.summary.spare_cost,
        json_number(spending ? std::optional(spending_of(forecast) - *spending) : std::nullopt));
  }
  return fmt::format("{{\"years\": {},\n\"links\": {},\n\"at_once\": {}}}\n", to_json(year_sheet(forecast)),
                     to_json(full_link_sheet(forecast)), at_once);
}

std::string to_html(const Forecast& forecast) {
  require_years(forecast);
  const Design& last = forecast.years.back().plan.design;
  const bool in_money = forecast.years.back().new_equipment_cost.has_value();
  std::vector<Bar> bars;
  double before = 0;
  for (const Forecast::Year& year : forecast.years) {
    const double added =
        year.new_equipment_cost.value_or(std::max(0.0, year.plan.design.summary.spare_cost - before));
    bars.push_back({std::to_string(year.year), {before, added}});
    before += added;
  }
  std::optional<std::pair<std::string, double>> level;
  if (forecast.at_once)
    level = {"the last year, planned at once",
             spending_at_once(forecast).value_or(forecast.at_once->design.summary.spare_cost)};
  const TextRows full = full_link_rows(forecast);
  return study_page(
      last.network.name() + ": year by year", verdict_of(forecast),
      "In the last year: " + size_of_network(last.network) + "; rule " + rule_and_constraints(last),
      page_section(in_money ? "Equipment bought so far" : "Spare cost, in " + cost_unit(last),
                   column_chart("years", {"in earlier years", "in that year"}, bars, level)) +
          page_section("The years", html_table(year_rows(forecast), 1) +
                                        warning_list("Unprotected in the last year", describe_losses(last))) +
          page_section("What to order",
                       html_table(order_rows(forecast), 2) +
                           paragraphs({"Each year's order.csv has these by node and by link."})) +
          page_section("Links whose installed fibres fill up", full.size() > 1 ? html_table(full, 2) : ""));
}

std::vector<std::filesystem::path> forecast_files(const std::vector<int>& years,
                                                  const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  for (const char* name : {"forecast.html", "forecast.json", "years.csv", "full_links.csv"})
    files.push_back(folder / name);
  for (const int year : years) {
    for (const char* name : {"design.json", "plan.json", "order.csv"})
      files.push_back(folder / std::to_string(year) / name);
  }
  return files;
}

void write_forecast(const Forecast& forecast, const std::filesystem::path& folder) {
  std::vector<std::string> texts{to_html(forecast), to_json(forecast), csv_text(year_sheet(forecast)),
                                 csv_text(full_link_sheet(forecast))};
  std::vector<int> years;
  for (const Forecast::Year& year : forecast.years) {
    years.push_back(year.year);
    texts.insert(texts.end(), {to_json(year.plan.design), plan_text(year.plan), csv_text(order_sheet(year))});
  }
  Replacement replacement;
  for (auto text = texts.begin(); const std::filesystem::path& file : forecast_files(years, folder)) {
    replacement.make_folder(file.parent_path());
    replacement.write(file, [&](const Sink& put) { put(*text); });
    ++text;
  }
  replacement.commit();
}

}  // namespace pcycle
