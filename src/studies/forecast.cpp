#include "pcycle/forecast.hpp"

#include <cmath>
#include <utility>

#include "base/deadline.hpp"
#include "base/fail.hpp"
#include "lighting/bill.hpp"
#include "lighting/priced_bill.hpp"
#include "lighting/regenerators.hpp"
#include "lighting/settings.hpp"
#include "network/demands.hpp"
#include "network/equipment.hpp"
#include "network/limits.hpp"

namespace pcycle {
namespace {

/// Without equipment: the counts of node_bill.csv and link_bill.csv.
std::vector<BillItem> plain_items(const Plan& plan) {
  std::vector<BillItem> items;
  for (std::size_t node = 0; const NodeBill& bill : node_bills(plan, switching_of(plan))) {
    items.push_back({BillItem::Kind::transponder, node_at(node), {}, "", bill.transponders});
    items.push_back({BillItem::Kind::regenerator, node_at(node++), {}, "", bill.regenerators});
  }
  for (std::size_t link = 0; link < plan.fibres.size(); ++link)
    items.push_back({BillItem::Kind::fibre,
                     {},
                     link_at(link),
                     "",
                     plan.fibres[link] - plan.design.network.links()[link].plant.fibres});
  return items;
}

/// Keeps track of what has been bought, where no equipment does.
class Orders {
 public:
  std::vector<BillItem> for_plan(const Plan& plan) {
    std::vector<BillItem> items = plan.design.constraints.equipment ? items_of(plan) : plain_items(plan);
    bought_.resize(items.size());
    for (std::size_t i = 0; !plan.design.constraints.equipment && i < items.size(); ++i)
      items[i].kept = std::exchange(bought_[i], std::max(bought_[i], items[i].quantity));
    for (BillItem& item : items) item.quantity -= std::exchange(item.kept, 0);
    std::erase_if(items, [](const BillItem& item) { return item.quantity <= 0; });
    return items;
  }

 private:
  std::vector<Units> bought_;
};

void check_years(const std::vector<YearOfTraffic>& years) {
  if (years.empty()) fail("there is no year to plan");
  for (std::size_t i = 1; i < years.size(); ++i) {
    if (years[i].year <= years[i - 1].year)
      fail("the years must rise, but {} follows {}", years[i].year, years[i - 1].year);
    if (!std::ranges::equal(years[i].network.links(), years[0].network.links(), {}, &Link::id, &Link::id) ||
        years[i].network.nodes().size() != years[0].network.nodes().size())
      fail("year {} has other nodes or links than year {}", years[i].year, years[0].year);
  }
}

}  // namespace

std::vector<YearOfTraffic> growing_traffic(const Network& network, int years, double growth) {
  if (years < 1 || years > limits::years)
    fail("the number of years is {}; it must be from 1 to {}", years, limits::years);
  if (!(growth >= 0 && growth <= 10))
    fail("the growth is {}; it must be a share from 0 to 10, such as 0.2 for 20%", growth);
  // 10 times 1.1 is 11, whatever its last bit says.
  const auto grown = [&](double figure) { return std::ceil(figure * (1 + growth) * (1 - 1e-14)); };
  const double channel_gbps = channel_gbps_of(network, {});
  std::vector<YearOfTraffic> all{{1, network}};
  for (int year = 2; year <= years; ++year) {
    std::vector<Demand> demands = all.back().network.demands();
    for (Demand& demand : demands) {
      demand.units = static_cast<Units>(grown(static_cast<double>(demand.units)));
      if (auto& gbps = demand.service.gbps)
        gbps = std::min(grown(*gbps), static_cast<double>(demand.units) * channel_gbps);
    }
    all.push_back({year, at_place([&] { return fmt::format("year {}", year); },
                                  [&] { return with_demands(network, std::move(demands)); })});
  }
  return all;
}

Forecast forecast(const std::vector<YearOfTraffic>& years, const Options& options,
                  const AssignOptions& lighting) {
  check_years(years);
  const Deadline deadline(options.time_limit, options.interrupt);
  // So that options which do not go together are refused before any search.
  std::ignore = unlit_plan({.network = years.front().network, .constraints = options.constraints}, lighting);
  // The first year's grid must suit the last year's services too.
  std::optional<double> channel_gbps;
  for (const YearOfTraffic& traffic : years)
    channel_gbps =
        std::max(channel_gbps, std::optional(channel_gbps_of(traffic.network, options.constraints)));
  Forecast result;
  result.years.reserve(years.size());  // each refers to the one before
  const auto plan_for = [&](const YearOfTraffic& traffic, const Design* design_kept, const Plan* plan_kept) {
    constexpr double share_for_design = 0.75;
    const auto left = static_cast<double>(years.size() + 1 - result.years.size());
    const Deadline turn = deadline.restarted(std::max(deadline.remaining(), 0.0) / left);
    Options own = options;
    own.constraints.channel_gbps = channel_gbps;
    own.keep = design_kept;
    if (design_kept != options.keep) own.keep_cycles.clear();
    own.time_limit = share_for_design * turn.limit();
    if (options.on_progress)
      own.on_progress = [&](Progress now) {
        now.seconds = deadline.elapsed();
        now.designs = static_cast<int>(result.years.size());
        options.on_progress(now);
      };
    const auto year = [&] { return fmt::format("year {}", traffic.year); };
    try {
      const Design design = at_place(year, [&] { return solve(traffic.network, own); });
      AssignOptions light = lighting;
      light.keep = plan_kept;
      light.time_limit = std::max(turn.remaining(), 0.0);
      light.seed = options.seed;
      light.interrupt = options.interrupt;
      return at_place(year, [&] { return assign(design, light); });
    } catch (const NoDesignError& error) {
      throw NoDesignError(fmt::format("{}: {}", year(), error.what()));
    }
  };
  Orders orders;
  if (const Plan* kept = lighting.keep;
      kept != nullptr && !kept->design.constraints.equipment &&
      std::ranges::equal(kept->design.network.links(), years.front().network.links(), {}, &Link::id,
                         &Link::id))
    orders.for_plan(*kept);
  const std::vector<Link>& links = years.front().network.links();
  result.full_in.resize(links.size());
  for (const YearOfTraffic& traffic : years) {
    const Plan* const before = result.years.empty() ? nullptr : &result.years.back().plan;
    if (before != nullptr && deadline.interrupted()) return result;
    Plan plan = before != nullptr ? plan_for(traffic, &before->design, before)
                                  : plan_for(traffic, options.keep, lighting.keep);
    Forecast::Year& year = result.years.emplace_back(Forecast::Year{traffic.year, std::move(plan)});
    year.order = orders.for_plan(year.plan);
    if (year.plan.summary.equipment_cost) year.new_equipment_cost = new_equipment_cost(year.order);
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (!result.full_in[i] && links[i].plant.fibres > 0 && year.plan.fibres[i] > links[i].plant.fibres)
        result.full_in[i] = year.year;
    }
  }
  if (deadline.interrupted()) return result;
  result.at_once =
      years.size() == 1 ? result.years.front().plan : plan_for(years.back(), options.keep, lighting.keep);
  if (deadline.interrupted()) result.at_once.reset();
  return result;
}

}  // namespace pcycle
