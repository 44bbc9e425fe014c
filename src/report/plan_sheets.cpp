#include "report/plan_sheets.hpp"

#include "io/stored/names.hpp"
#include "lighting/bill.hpp"
#include "lighting/priced_bill.hpp"
#include "lighting/regenerators.hpp"
#include "network/channels.hpp"
#include "network/geography.hpp"
#include "network/grid.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "report/wording.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

Sheet stored_sheet(TableFile table, decltype(Sheet::rows) rows) {
  return {name_of(table), columns_of(table), std::move(rows)};
}

/// The nodes, links and length of a path.
Data path_data(const Network& network, const std::vector<double>& km, NodeId start,
               const std::vector<LinkId>& path) {
  std::vector<std::string> nodes{network.node(start).id};
  std::vector<std::string> links;
  for (const LinkId link : path) {
    links.push_back(network.link(link).id);
    nodes.push_back(network.node(start = other_end(network.link(link), start)).id);
  }
  return {std::move(nodes), std::move(links), km.empty() ? std::nullopt : std::optional(sum_along(path, km))};
}

/// A row for each stretch of a channel between its regenerators.
Sheet channel_sheet(const Plan& plan) {
  const auto rows = [&plan](const auto& put) {
    const Design& design = plan.design;
    const std::vector<double> km = all_lengths_km(design.network);
    const std::vector<std::size_t> numbers = channel_numbers(plan);
    for_each_fibre_numbers(plan, [&](std::size_t i, const std::vector<Units>& fibres) {
      const Channel& channel = plan.channels[i];
      const Service& service = service_of(design, channel);
      const auto& nodes = nodes_of(design, channel);
      const auto& links = links_of(design, channel);
      const auto& sites = channel.regenerators;
      const std::size_t origin =
          channel.copy
              ? (std::find_first_of(nodes.begin(), nodes.end(), sites.begin(), sites.end()) - nodes.begin()) %
                    nodes.size()
              : 0;
      const Datum owner = numeric(channel.owner + 1);
      for (std::size_t hop = 0; hop < links.size();) {
        const std::size_t first = (origin + hop) % links.size();
        std::vector<LinkId> stretch;
        std::vector<std::string> pairs;
        do {
          pairs.push_back(std::to_string(fibres[(origin + hop) % links.size()]));
          stretch.push_back(links[(origin + hop++) % links.size()]);
        } while (hop < links.size() &&
                 std::find(sites.begin(), sites.end(), nodes[(origin + hop) % nodes.size()]) == sites.end());
        const int wavelength = channel.wavelengths[first];
        Data row{numeric(numbers[i]),
                 channel.copy ? Datum() : owner,
                 channel.copy ? owner : Datum(),
                 channel.copy ? numeric(*channel.copy + 1) : Datum(),
                 numeric(wavelength),
                 numeric(frequency_thz(plan, wavelength))};
        for (Datum& datum : path_data(design.network, km, nodes[first], stretch))
          row.push_back(std::move(datum));
        row.insert(row.end(), {service.id, service.gbps, service.service_class, std::move(pairs)});
        put(row);
      }
    });
  };
  return stored_sheet(TableFile::channels, rows);
}

/// A row for each stretch of the working lightpaths, each band, and each stretch under each failure.
Sheet lightpath_sheet(const Plan& plan, const Switching& switching) {
  const auto rows = [&](const auto& put) {
    const Design& design = plan.design;
    const Network& network = design.network;
    const auto finish = [&](Data row, NodeId start, const std::vector<LinkId>& links, const Data& mode,
                            SlotRange slots) {
      const double ghz = centre_ghz(line_of(design.constraints), slots);
      std::ranges::move(path_data(network, switching.link_km(), start, links), std::back_inserter(row));
      row.insert(row.end(), mode.begin(), mode.end());
      row.insert(row.end(), {numeric(slots.first), numeric(slots.last), numeric(ghz / 1e3),
                             numeric((ghz - anchor_ghz) / (slot_ghz / 2)), numeric(width_of(slots))});
      put(row);
    };
    const auto put_path = [&](const Lightpath& path) {
      const Equipment& equipment = design.constraints.equipment.value();
      const Demand& demand = network.demands()[path.demand];
      const auto [kind, name] = path.failure
                                    ? kind_and_name(design, switching.failures()[failure_at(*path.failure)])
                                    : std::pair<std::string, std::string>("none", "");
      NodeId at = demand.source;
      for (const auto& [links, carriers, slots] : path.stretches) {
        finish({kind, name, numeric(path.demand + 1), demand.service.id, demand.service.gbps, {}, {}, {}}, at,
               links,
               {equipment.transponders[carriers.transponder].name, mode_of(equipment, carriers).name,
                numeric(carriers.count)},
               slots);
        for (const LinkId link : links) at = other_end(network.link(link), at);
      }
    };
    std::ranges::for_each(plan.lightpaths, put_path);
    for (const auto& [cycle, first_copy, slots] : plan.bands) {
      finish({"none",
              "",
              {},
              "",
              {},
              numeric(cycle + 1),
              numeric(first_copy + 1),
              numeric(first_copy + width_of(slots))},
             design.cycles[cycle].nodes.front(), design.cycles[cycle].links, {"", "", {}}, slots);
    }
    std::ranges::for_each(plan.restored, put_path);
  };
  return stored_sheet(TableFile::lightpaths, rows);
}

Sheet bill_sheet(const Plan& plan) {
  const auto rows = [&plan](const auto& put) {
    const Network& network = plan.design.network;
    for (const auto& [kind, node, link, type, quantity, unit_price, kept] : items_of(plan)) {
      const auto price = [&, unit_price = unit_price](Units count) {
        return plan.summary.equipment_cost ? numeric(unit_price * static_cast<double>(count)) : Datum();
      };
      put({node ? network.node(*node).id : "", link ? network.link(*link).id : "",
           std::string(name_in(item_names, kind)), type, numeric(quantity), price(1), price(quantity),
           numeric(quantity - kept), price(quantity - kept)});
    }
  };
  return stored_sheet(TableFile::bill, rows);
}

/// What the bill has at one node or on one link, if it has prices.
template <class Id>
std::vector<Datum> prices_by(const Plan& plan, std::optional<Id> BillItem::*place, std::size_t count) {
  if (!plan.summary.equipment_cost) return std::vector<Datum>(count);
  std::vector<double> sums(count);
  for (const BillItem& item : items_of(plan)) {
    if (const std::optional<Id> id = item.*place)
      sums[index(*id)] += static_cast<double>(item.quantity) * item.unit_price;
  }
  return {sums.begin(), sums.end()};
}

Sheet transparent_sheet(const Plan& plan, const Switching& switching) {
  const auto rows = [&](const auto& put) {
    for (const auto& [path, use] : transparent_paths(plan, switching)) {
      Data row = path_data(plan.design.network, switching.link_km(), path.start, path.links);
      row.insert(row.end(), {numeric(use.working), numeric(use.restored)});
      put(row);
    }
  };
  return {"transparent_paths", {"nodes", "links", "length_km", "working", "restored"}, rows};
}

}  // namespace

Sheet node_bill_sheet(const Plan& plan, const Switching& switching) {
  const auto rows = [&](const auto& put) {
    const std::vector<NodeBill> bills = node_bills(plan, switching);
    const std::vector<Datum> prices = prices_by(plan, &BillItem::node, bills.size());
    for (std::size_t node = 0; node < bills.size(); ++node) {
      const auto& [transponders, regenerators, switch_ports, fibre_ends, pool] = bills[node];
      put({plan.design.network.nodes()[node].id, numeric(transponders), numeric(regenerators),
           numeric(switch_ports), numeric(fibre_ends),
           plan.design.constraints.equipment ? numeric(pool) : Datum(), prices[node]});
    }
  };
  return stored_sheet(TableFile::node_bill, rows);
}

Sheet link_bill_sheet(const Plan& plan) {
  const auto rows = [&plan](const auto& put) {
    const Network& network = plan.design.network;
    const std::vector<Units> working = working_units(network);
    const std::vector<Units> spare = spare_units(network, plan.design.cycles);
    const std::vector<Datum> prices = prices_by(plan, &BillItem::link, working.size());
    for (std::size_t i = 0; i < working.size(); ++i) {
      const Link& link = network.links()[i];
      const std::optional<double> km = length_km(network, link);
      put({link.id, network.node(link.source).id, network.node(link.target).id, km, numeric(working[i]),
           numeric(spare[i]), numeric(plan.fibres[i]),
           km ? numeric(*km * static_cast<double>(plan.fibres[i])) : Datum(), numeric(link.plant.fibres),
           prices[i]});
    }
  };
  return stored_sheet(TableFile::link_bill, rows);
}

std::string plan_records(const Plan& plan, std::string_view table) {
  require_valid(plan);
  const Switching switching = switching_of(plan);
  for (const Sheet& sheet :
       {channel_sheet(plan), node_bill_sheet(plan, switching), link_bill_sheet(plan),
        transparent_sheet(plan, switching), lightpath_sheet(plan, switching), bill_sheet(plan)}) {
    if (sheet.name == table) return to_json(sheet);
  }
  fail("table: expected channels|node_bill|link_bill|transparent_paths|lightpaths|bill, found {}",
       quote(table));
}

void fill_folder(const Plan& plan, TableFolder& folder) {
  require_valid(plan);
  const Switching switching = switching_of(plan);
  put_tables(plan.design, switching, folder);
  const auto write = [&](TableFile table, const Sheet& sheet) {
    folder.write(table, [&](const Sink& put) { put_csv_rows(sheet, put); });
  };
  write(TableFile::channels, channel_sheet(plan));
  write(TableFile::node_bill, node_bill_sheet(plan, switching));
  write(TableFile::link_bill, link_bill_sheet(plan));
  write(TableFile::lightpaths, lightpath_sheet(plan, switching));
  write(TableFile::bill, bill_sheet(plan));
  folder.commit();
}

void write_plan_tables(const Plan& plan, const std::filesystem::path& folder) {
  TableFolder tables(folder, true, false);
  fill_folder(plan, tables);
}

void overwrite_plan_tables(const Plan& plan, const std::filesystem::path& folder) {
  TableFolder tables(folder, true, true);
  fill_folder(plan, tables);
}

}  // namespace pcycle
