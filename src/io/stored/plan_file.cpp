#include "io/stored/plan_file.hpp"

#include "io/stored/stored.hpp"
#include "io/text/files.hpp"
#include "network/channels.hpp"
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

static void transfer(Stored& io, PlanSummary& summary) {
  io.required("fibres", summary.fibres);
  io.required("fibres_bound", summary.fibres_bound);
  io.required("regenerators", summary.regenerators);
  io.defaulted("regenerators_bound", summary.regenerators_bound);
  io.defaulted("kept", summary.kept);
  io.defaulted("stopped", summary.stopped);
}

static void transfer(Stored& io, Plan& plan) {
  constexpr int flexible_version = 2;  // reserved for a plan on a flexible grid
  constexpr int newest_version = 3;    // only for a plan whose channel or fibre numbers skip
  const bool numbers_skip = std::ranges::any_of(
      plan.channels, [](const Channel& item) { return item.number || !item.fibres.empty(); });
  transfer_version(io, "plan", numbers_skip ? newest_version : 1, newest_version);
  if (io.reading() && io.json().at("version").whole() == flexible_version)
    fail("this pcycle reads no plan on a flexible grid");
  if (io.reading()) io.required("design", plan.design);  // it stands last, but the rest refers to it
  io.required("wavelengths", [&](Stored& count) { transfer_wavelength(count, plan.wavelengths); });
  io.defaulted("reach_km", plan.reach_km);
  io.required("summary", plan.summary, own_line);
  io.required(
      "fibres", [&](Stored& object) { transfer_fibres(object, plan.fibres); }, own_line);
  io.required("channels", plan.channels, {"\n", "", "\n  "});
  const auto kept = [&](Stored& list) {
    transfer_kept(list, present(plan.kept_channels), plan.channels.size());
  };
  if (io.has("kept_channels", plan.kept_channels.has_value())) io.required("kept_channels", kept, own_line);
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
