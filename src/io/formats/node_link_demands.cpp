#include <map>
#include <utility>

#include "base/fail.hpp"
#include "io/formats/node_link.hpp"
#include "io/tables/demand_columns.hpp"

namespace pcycle {
namespace {

void set_traffic(Draft::DemandEntry& demand, const Json& value) {
  const auto spelt = value.is_text() ? parse_measure(value.text()) : std::nullopt;
  demand.amount = spelt && spelt->rate ? spelt->value : value.number_or_text();
  if (spelt) demand.unit = spelt->rate;
}

/// The records that have the same keys, which are read as the rows of one table.
class RecordTable {
 public:
  RecordTable(const std::vector<std::string>& keys, std::string_view traffic_column)
      : keys_(keys), named_(traffic_column) {
    // The network file's own key needs no look at the values, which keeps large files quick.
    own_key_ = named_.empty() && std::ranges::count(keys, "units") > 0;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const Field field = field_of(keys[i]);
      if (field != Field::source && field != Field::target) columns_.push_back({keys[i], i});
    }
  }

  void survey(const Json& record) {
    for (DemandColumn& column : columns_) {
      if (own_key_ && column.filled > 0) continue;
      const auto value = record.find(column.heading);
      if (value && (value->is_text() || value->is_number())) column.add(trim(value->id()));
    }
  }

  void read(const Json& record, Draft& draft) {
    Members members(record, "demands");
    auto& demand =
        draft.add(Draft::DemandEntry{record.place(), json_node_id(members.at("source", Field::source)),
                                     json_node_id(members.at("target", Field::target))});
    if (traffic_.empty()) choose(record, draft);
    set_traffic(demand, members.at(traffic_));
    if (!demand.unit) demand.unit = key_unit_;
    if (chosen_.quantity) {
      const Json quantity = members.at(keys_[*chosen_.quantity]);
      at_place([&] { return quantity.place(); },
               [&, count = quantity.number_or_text()] { demand.multiply(count); });
    }
    if (const auto unit = chosen_.unit && !demand.unit ? members.find(keys_[*chosen_.unit]) : std::nullopt)
      at_place([&] { return unit->place(); }, [&, cell = unit->id()] { draft.give_last_demand_unit(cell); });
    if (const auto id = chosen_.id ? members.find(keys_[*chosen_.id]) : std::nullopt) demand.id = id->id();
    if (const auto route = members.find("route")) {
      for (const Json& stop : route->items()) demand.route.push_back(json_node_id(stop));
    }
    if (const auto links = members.find("route_links")) demand.route_links = links->ids();
    members.report_rest(draft.notices);
  }

 private:
  void choose(const Json& record, Draft& draft) {
    // A misspelt key must be an error, so none is taken only for being the last.
    const TrafficHints hints{.named = own_key_ ? "units" : named_, .may_take_last = false};
    chosen_ =
        at_place([&] { return record.place(); }, [&] { return choose_demand_columns(columns_, hints); });
    const auto headed =
        std::ranges::find_if(keys_, [](const auto& key) { return field_of(key) == Field::amount; });
    if (!chosen_.traffic && headed == keys_.end()) {
      record.reject(fmt::format(
          "'units' is missing; the keys are {}, and --traffic-column names another for the traffic",
          quote_all(keys_)));
    }
    traffic_ = chosen_.traffic ? keys_[*chosen_.traffic] : *headed;
    Draft::Amounts amounts = Draft::Amounts::under(traffic_);
    key_unit_ = std::exchange(amounts.unit, std::nullopt);
    if (draft.demands.size() == 1) draft.amounts = std::move(amounts);
    if (chosen_.quantity || (field_of(traffic_) != Field::amount && named_.empty()))
      draft.note_traffic_heading(traffic_, chosen_.quantity ? keys_[*chosen_.quantity] : "");
  }

  std::vector<std::string> keys_;
  std::string_view named_;
  bool own_key_ = false;
  std::vector<DemandColumn> columns_;
  DemandColumns chosen_;
  std::string traffic_;
  std::optional<BitRate> key_unit_;
};

}  // namespace

void read_json_demands(const Json& all, std::string_view traffic_column, Draft& draft) {
  if (all.is_object()) {
    for (const std::string& source : all.keys()) {
      const Json row = all.at(source);
      for (const std::string& target : row.keys()) {
        const Json amount = row.at(target);
        set_traffic(draft.add(Draft::DemandEntry{amount.place(), source, target}), amount);
      }
    }
    return;
  }
  const std::vector<Json> records = all.items();
  std::map<std::vector<std::string>, RecordTable> tables;
  std::vector<RecordTable*> table_of;
  for (const Json& record : records) {
    const auto keys = record.keys();
    table_of.push_back(&tables.try_emplace(keys, keys, traffic_column).first->second);
    table_of.back()->survey(record);
  }
  for (std::size_t i = 0; i < records.size(); ++i) table_of[i]->read(records[i], draft);
  draft.has_columns = !records.empty();
}

}  // namespace pcycle
