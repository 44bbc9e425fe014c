#include "io/stored/plan_file.hpp"

#include "io/stored/names.hpp"
#include "io/stored/stored.hpp"
#include "io/text/files.hpp"
#include "network/channels.hpp"
#include "network/grid.hpp"
#include "network/ids.hpp"

namespace pcycle {

static void transfer_wavelength(Stored& io, int& wavelength) {
  if (io.reading() && (io.json().whole() < 1 || io.json().whole() > most_wavelengths))
    io.json().reject(fmt::format("expected 1 to {}", most_wavelengths));
  transfer(io, wavelength);
}

static void transfer(Stored& io, Channel& channel) {
  if (io.has("number", channel.number.has_value())) {
    io.required("number", [&](Stored& number) {
      number.reading() ? void(channel.number = place_from(number.json()) + 1) : number.print(*channel.number);
    });
  }
  const bool working = io.has("demand", !channel.copy);
  if (working && io.has("cycle", false)) io.json().reject("expected a demand or a cycle, not both");
  io.required(working ? "demand" : "cycle", from_one(channel.owner));
  if (!working) io.required("copy", from_one(present(channel.copy)));
  io.required("wavelengths", [&](Stored& list) {
    list.reading() ? void(channel.wavelengths = list.json().wholes(1, most_wavelengths))
                   : transfer(list, channel.wavelengths);
  });
  io.required("regenerators", channel.regenerators);
  io.optional("fibres", channel.fibres);
}

/// A file lists places as ranges, from 1.
static void transfer_kept(Stored& io, std::vector<std::size_t>& places, std::size_t channels) {
  std::vector<std::pair<std::size_t, std::size_t>> ranges;
  for (const std::size_t place : places) {
    if (ranges.empty() || ranges.back().second + 1 != place) ranges.emplace_back(place, place);
    ranges.back().second = place;
  }
  io.list(ranges, [&](Stored& item, auto& range) {
    auto& [first, last] = range;
    item.tuple("the first and the last place", from_one(first), from_one(last));
    if (!item.reading()) return;
    if (first > last || last >= channels || (!places.empty() && first <= places.back()))
      item.json().reject("expected rising places in the list of channels");
    for (std::size_t place = first; place <= last; ++place) places.push_back(place);
  });
}

static void transfer_fibres(Stored& io, std::vector<Units>& fibres) {
  Certificate::ByLink by_link;
  for (const Units pairs : fibres) by_link.emplace_back(link_at(by_link.size()), pairs);
  transfer(io, by_link);
  if (!io.reading()) return;
  fibres.resize(io.file().network->links().size());
  for (const auto& [link, pairs] : by_link) fibres[index(link)] = pairs;
}

/// A file gives a transponder and a mode by their names.
static void transfer(Stored& io, Carriers& carriers) {
  if (io.file().equipment == nullptr) fail("a plan with carriers needs equipment in its design");
  const std::vector<Transponder>& types = io.file().equipment->transponders;
  const auto one_of = [](const auto& all, std::size_t& place) {
    return [&](Stored& name) {
      if (!name.reading()) return name.print(json_string(all.at(place).name));
      place = std::ranges::find_if(all, [&](const auto& each) { return each.name == name.json().text(); }) -
              all.begin();
      if (place == all.size())
        name.json().reject(fmt::format("the equipment has no {}", quote(name.json().text())));
    };
  };
  io.required("transponder", one_of(types, carriers.transponder));
  io.required("mode", one_of(types.at(carriers.transponder).modes, carriers.mode));
  io.required("carriers", carriers.count);
}

static void transfer(Stored& io, Lightpath::Stretch& stretch) {
  io.required("links", stretch.links);
  transfer(io, stretch.carriers);
  io.required("slots", stretch.slots);
}

static void transfer(Stored& io, Lightpath& path) {
  io.required("demand", from_one(path.demand));
  transfer_failure_key(io, path.failure);
  io.required("stretches", path.stretches);
}

static void transfer(Stored& io, Band& band) {
  io.required("cycle", from_one(band.cycle));
  Units last_copy = io.reading() ? 0 : band.first_copy + band.slots.last - band.slots.first;
  io.required("copies", [&](Stored& range) {
    range.tuple("the first and the last copy", from_one(band.first_copy), from_one(last_copy));
  });
  io.required("slots", band.slots);
  if (io.reading() && last_copy - band.first_copy != band.slots.last - band.slots.first)
    io.json().reject("expected as many copies as slots");
}

static void transfer(Stored& io, LitFibres& lit) {
  io.required("link", lit.link);
  io.required("pairs", lit.pairs);
  io.required("in_each", lit.carriers);
}

static void transfer(Stored& io, BillItem& item) {
  io.optional("node", item.node);
  io.optional("link", item.link);
  io.required("item", named(item_names, item.kind));
  io.optional("type", item.type);
  io.required("quantity", item.quantity);
}

static void transfer(Stored& io, PlanSummary& summary) {
  io.required("fibres", summary.fibres);
  io.required("fibres_bound", summary.fibres_bound);
  io.required("regenerators", summary.regenerators);
  io.defaulted("regenerators_bound", summary.regenerators_bound);
  io.defaulted("kept", summary.kept);
  io.defaulted("stopped", summary.stopped);
  io.optional("transponders", summary.transponders);
  io.optional("transponders_bound", summary.transponders_bound);
  io.optional("equipment_cost", summary.equipment_cost);
}

/// A plan is written in the oldest version whose readers understand it.
static int oldest_version_for(const Plan& plan) {
  if (is_flexible(plan.design.constraints)) return 2;
  const auto skips = [](const Channel& item) { return item.number || !item.fibres.empty(); };
  return plan.spacing_ghz || plan.opaque || std::ranges::any_of(plan.channels, skips) ? 3 : 1;
}

static void transfer_light(Stored& io, Plan& plan) {
  constexpr Spacing rows{"\n", "", "\n  "};
  if (is_flexible(plan.design.constraints)) {
    io.required("lightpaths", plan.lightpaths, item_per_line);
    io.required("bands", plan.bands, item_per_line);
    return io.required("restored", plan.restored, item_per_line);
  }
  if (plan.opaque) return io.required("opaque", *plan.opaque, item_per_line);
  io.required("channels", plan.channels, rows);
  const auto kept = [&](Stored& list) {
    transfer_kept(list, present(plan.kept_channels), plan.channels.size());
  };
  if (io.has("kept_channels", plan.kept_channels.has_value())) io.required("kept_channels", kept, own_line);
}

static void transfer(Stored& io, Plan& plan) {
  constexpr int newest_version = 3;
  transfer_version(io, "plan", oldest_version_for(plan), newest_version);
  if (io.reading()) io.required("design", plan.design);  // it stands last, but the rest refers to it
  if (const auto& equipment = plan.design.constraints.equipment) io.refer_to(*equipment);
  if (io.has("opaque", false)) plan.opaque.emplace();
  if (counts_slots(plan)) {
    io.required("slots", plan.wavelengths);
  } else {
    io.required("wavelengths", [&](Stored& count) { transfer_wavelength(count, plan.wavelengths); });
    io.defaulted("reach_km", plan.reach_km);
  }
  io.optional("spacing_ghz", plan.spacing_ghz);
  io.optional("channel_gbps", plan.channel_gbps);
  io.required("summary", plan.summary, own_line);
  io.required(
      "fibres", [&](Stored& object) { transfer_fibres(object, plan.fibres); }, own_line);
  transfer_light(io, plan);
  io.optional("deployed", plan.deployed, item_per_line);
  if (!io.reading()) io.required("design", plan.design, own_line);
}

std::string plan_text(const Plan& plan) { return stored_text(plan, plan.design.network); }

Plan parse_plan(std::string_view text) { return read_stored<Plan>(Json::parse(text, "channels")); }

Plan read_plan(const std::filesystem::path& path) {
  return in_file(path, [&] { return read_stored<Plan>(stored_json(path)); });
}

void write_plan(const Plan& plan, const std::filesystem::path& path) {
  write_atomically(path, plan_text(plan));
}

std::variant<Design, Plan> read_design_or_plan(const std::filesystem::path& path) {
  return in_file(path, [&]() -> std::variant<Design, Plan> {
    const Json root = stored_json(path);
    if (is_stored(root, "plan")) return read_stored<Plan>(root);
    return read_stored<Design>(root);
  });
}

}  // namespace pcycle
