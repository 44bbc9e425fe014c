#include <fmt/format.h>

#include "io/text/files.hpp"
#include "model/design_adapter.hpp"
#include "network/geography.hpp"
#include "network/ids.hpp"
#include "network/loads.hpp"
#include "pcycle/analyze.hpp"
#include "pcycle/report.hpp"
#include "report/operations.hpp"
#include "report/sheet.hpp"
#include "report/wording.hpp"
#include "restoration/restored_paths.hpp"
#include "restoration/switching.hpp"
#include "verify/faults.hpp"

namespace pcycle {
namespace {

std::string figure(std::optional<double> value) { return value ? amount(*value) : ""; }

/// The columns service, gbps and class.
std::string identity_of(const Demand& demand) {
  const Service& service = demand.service;
  return fmt::format("{},{},{}", csv_cell(service.id), figure(service.gbps), csv_cell(service.service_class));
}

class TableWriter {
 public:
  TableWriter(const Design& design, const Switching& switching)
      : design_(design), network_(design.network), switching_(switching), prices_(marginal_costs(design)) {}

  void cycles(const Sink& put) const {
    for (std::size_t i = 0; i < design_.cycles.size(); ++i) {
      const Cycle& cycle = design_.cycles[i];
      double cost = 0;
      for (const LinkId link : cycle.links) cost += network_.link(link).cost.value();
      const std::string km =
          switching_.link_km().empty() ? "" : amount(sum_along(cycle.links, switching_.link_km()));
      put(fmt::format("{},{},{},{},{},{},{},{},{}\n", i + 1, cycle.copies, cycle.copies - cycle.kept,
                      cycle.links.size(), km, amount(cost * static_cast<double>(cycle.copies)),
                      joined(cycle.nodes), joined(cycle.links),
                      joined(straddling_links(network_, cycle), " | ")));
    }
  }

  void links(const Sink& put) const {
    const auto working = working_units(network_);
    const auto spare = spare_units(network_, design_.cycles);
    const auto envelope = envelope_of(design_);
    const auto headroom = headroom_of(design_);
    for (std::size_t i = 0; i < working.size(); ++i) {
      const Link& link = network_.links()[i];
      put(fmt::format("{},{},{},{},{},{},{},{},{},{},{}\n", csv_cell(link.id), csv_cell(id(link.source)),
                      csv_cell(id(link.target)), figure(length_km(network_, link)), figure(link.cost),
                      working[i], spare[i], link.capacity ? std::to_string(*link.capacity) : "",
                      prices_ ? amount(prices_->link_shares[i]) : "", envelope[i], headroom[i]));
    }
  }

  void nodes(const Sink& put) const {
    for (std::size_t i = 0; i < network_.nodes().size(); ++i)
      put(fmt::format("{},{}\n", csv_cell(network_.nodes()[i].id),
                      prices_ ? amount(prices_->node_shares[i]) : ""));
  }

  void demands(const Sink& put) const {
    const std::vector<double>& km = switching_.link_km();
    const std::vector<double> longest = km.empty() ? km : longest_paths(switching_, km);
    const std::vector<Units> lost = times_lost(switching_);
    for (std::size_t i = 0; i < network_.demands().size(); ++i) {
      const Demand& demand = network_.demands()[i];
      put(fmt::format(
          "{},{},{},{},{},{},{},{},{},{},{},{}\n", i + 1, csv_cell(id(demand.source)),
          csv_cell(id(demand.target)), demand.units, joined(demand.route),
          prices_ ? amount(prices_->demands[i].working) + ',' + amount(prices_->demands[i].protection) : ",",
          identity_of(demand), demand.service.whole.value_or(false), is_protected(demand),
          figure(demand.service.max_latency_ms),
          km.empty() ? "," : amount(longest[i]) + ',' + amount(longest[i] * ms_a_km), lost[i]));
    }
  }

  void switching(const Sink& put) const {
    for (const FailureId failure : switching_.failures().ids()) rows(failure, put);
  }

  void unprotected(const Sink& put) const {
    const Failures& failures = switching_.failures();
    for (const auto& [failure, ends, units, reason] : switching_.restoration().losses) {
      if (failures[failure].listed) continue;
      put(fmt::format("{},{},{},{},{},,\n", kind_and_name(failure), csv_cell(id(ends.first)),
                      csv_cell(id(ends.second)), units, csv_cell(reason)));
    }
    const auto demand_row = [&](const std::string& failure, std::size_t number, std::string_view reason,
                                std::optional<double> least_latency = {}) {
      const Demand& demand = network_.demands()[number];
      put(fmt::format("{},{},{},{},{},{},{}\n", failure, csv_cell(id(demand.source)),
                      csv_cell(id(demand.target)), demand.units, csv_cell(reason),
                      csv_cell(demand.service.id), figure(least_latency)));
    };
    std::vector<bool> given_up(network_.demands().size());
    for (const auto& [number, reason] : design_.unprotected_demands) {
      demand_row("any,", number, reason);
      given_up[number] = true;
    }
    for (const SlowService& item : design_.too_slow) {
      demand_row(item.failure ? kind_and_name(failure_at(*item.failure)) : "any,", item.demand,
                 why_given_up(network_.demands()[item.demand], item), item.least_latency_ms);
    }
    const DamageSurvey survey(network_, failures, rule_for(design_.protect), design_.constraints);
    for (std::size_t i = 0; i < design_.failures.size(); ++i) {
      const MultipleFailure& failure = design_.failures[i];
      const auto loss_row = [&](std::size_t number, std::string_view reason) {
        if (!failures[failures.of_listed(i)].has_end_of(network_.demands()[number]))
          demand_row(kind_and_name(failures.of_listed(i)), number, reason);
      };
      if (rule_for(design_.protect).is_end_to_end()) {
        for (const Ride& ride : switching_.under(failures.of_listed(i)).lost) {
          if (!given_up[ride.demand] && failures[failures.of_listed(i)].restores(network_, ride.demand))
            loss_row(ride.demand, cut_off);
        }
      } else if (!failure.losses.empty()) {
        const Damage damage = survey.damage_of(failures.of_listed(i));
        for (const auto [number, loss] : damage.lost) loss_row(number, damage.losses[loss].reason);
      }
    }
  }

  void operations(const Sink& put) const {
    std::vector<std::string> failures;
    for (const FailureId failure : switching_.failures().ids()) failures.push_back(kind_and_name(failure));
    const auto link = [&](std::optional<LinkId> side) { return side ? csv_cell(id(*side)) : ""; };
    for_each_connection(switching_, [&](const Connection& made) {
      const std::string owner =
          made.demand
              ? fmt::format("{},{}", *made.demand + 1, csv_cell(network_.demands()[*made.demand].service.id))
              : ",";
      const std::string copies = made.cycle ? fmt::format("{},{},{}", *made.cycle + 1, made.first_copy + 1,
                                                          made.first_copy + made.units)
                                            : ",,";
      put(fmt::format("{},{},{},{},{},{},{}\n", csv_cell(id(made.node)),
                      made.failure ? failures[index(*made.failure)] : "none,", owner, made.units, copies,
                      link(made.from), link(made.to)));
    });
  }

 private:
  [[nodiscard]] std::string kind_and_name(FailureId number) const {
    const auto [kind, name] = pcycle::kind_and_name(design_, switching_.failures()[number]);
    return kind + ',' + csv_cell(name);
  }
  [[nodiscard]] const std::string& id(NodeId node) const { return network_.node(node).id; }
  [[nodiscard]] const std::string& id(LinkId link) const { return network_.link(link).id; }

  template <class Id>
  [[nodiscard]] std::string joined(const std::vector<Id>& items, std::string_view between = " > ") const {
    std::string text;
    for (const Id item : items) text.append(text.empty() ? "" : between).append(id(item));
    return csv_cell(text);
  }

  void rows(FailureId number, const Sink& put) const {
    const std::string failure = kind_and_name(number);
    for (const auto& [place, arc, rides] : switching_.under(number).arcs) {
      const Structure& cycle = switching_.restoration().structures[place];
      const std::string path = fmt::format(
          "{},{},{},{},{},{}", csv_cell(id(cycle.first_of(arc))), csv_cell(id(cycle.last_of(arc))),
          joined(cycle.nodes_along(arc)), joined(cycle.links_along(arc)), arc.hops,
          switching_.link_km().empty() ? "" : amount(switching_.km_of(place, arc)));
      for (const Ride& ride : rides) {
        const Demand& demand = network_.demands()[ride.demand];
        put(fmt::format("{},{},{},{},{},{},{},{},{},{}\n", failure, ride.demand + 1,
                        csv_cell(id(demand.source)), csv_cell(id(demand.target)), ride.units, place + 1,
                        ride.first_copy + 1, ride.first_copy + ride.units, path, identity_of(demand)));
      }
    }
  }

  const Design& design_;
  const Network& network_;
  const Switching& switching_;
  std::optional<MarginalCosts> prices_;
};

}  // namespace

void put_tables(const Design& design, const Switching& switching, TableFolder& folder) {
  const TableWriter writer(design, switching);
  folder.write(TableFile::cycles, [&](const Sink& put) { writer.cycles(put); });
  folder.write(TableFile::links, [&](const Sink& put) { writer.links(put); });
  folder.write(TableFile::nodes, [&](const Sink& put) { writer.nodes(put); });
  folder.write(TableFile::demands, [&](const Sink& put) { writer.demands(put); });
  folder.write(TableFile::switching, [&](const Sink& put) { writer.switching(put); });
  folder.write(TableFile::unprotected, [&](const Sink& put) { writer.unprotected(put); });
  folder.write(TableFile::operations, [&](const Sink& put) { writer.operations(put); });
}

std::string switching_records(const Design& design) {
  require_valid(design);
  const Switching switching(design);
  const Network& network = design.network;
  const auto rows = [&](const auto& put) {
    for (const FailureId failure : switching.failures().ids()) {
      const auto [kind, name] = kind_and_name(design, switching.failures()[failure]);
      for (const auto& [place, arc, rides] : switching.under(failure).arcs) {
        const Structure& cycle = switching.restoration().structures[place];
        std::vector<std::string> nodes;
        std::vector<std::string> links;
        for (const NodeId node : cycle.nodes_along(arc)) nodes.push_back(network.node(node).id);
        for (const LinkId link : cycle.links_along(arc)) links.push_back(network.link(link).id);
        const Datum km = switching.link_km().empty() ? Datum() : numeric(switching.km_of(place, arc));
        for (const Ride& ride : rides) {
          const Demand& demand = network.demands()[ride.demand];
          put({kind, name, numeric(ride.demand + 1), network.node(demand.source).id,
               network.node(demand.target).id, numeric(ride.units), numeric(place + 1),
               numeric(ride.first_copy + 1), numeric(ride.first_copy + ride.units), nodes.front(),
               nodes.back(), nodes, links, numeric(arc.hops), km, demand.service.id, demand.service.gbps,
               demand.service.service_class});
        }
      }
    }
  };
  return to_json(Sheet{"", columns_of(TableFile::switching), rows});
}

void fill_folder(const Design& design, TableFolder& folder) {
  require_valid(design);
  put_tables(design, Switching(design), folder);
  folder.commit();
}

void write_tables(const Design& design, const std::filesystem::path& folder) {
  TableFolder tables(folder, false, false);
  fill_folder(design, tables);
}

void overwrite_tables(const Design& design, const std::filesystem::path& folder) {
  TableFolder tables(folder, false, true);
  fill_folder(design, tables);
}

}  // namespace pcycle
