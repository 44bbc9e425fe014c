#include "io/stored/plan_file.hpp"

#include <fmt/ranges.h>

#include "io/stored/design_file.hpp"
#include "io/stored/names.hpp"
#include "io/stored/stored.hpp"
#include "io/text/files.hpp"
#include "io/text/json_text.hpp"
#include "network/channels.hpp"
#include "network/ids.hpp"
#include "pcycle/io.hpp"

namespace pcycle {
namespace {

/// Version 2 is only for a plan whose channel numbers skip.
constexpr int plan_version = 2;

int wavelength_in(const Json& json) {
  if (json.whole() < 1 || json.whole() > most_wavelengths)
    json.reject(fmt::format("expected 1 to {}", most_wavelengths));
  return static_cast<int>(json.whole());
}

Channel read_channel(const Json& json, const References& known) {
  const auto demand = json.find("demand");
  if (demand && json.find("cycle")) json.reject("expected a demand or a cycle, not both");
  Channel channel{static_cast<std::size_t>(from_one(demand ? *demand : json.at("cycle")))};
  if (!demand) channel.copy = from_one(json.at("copy"));
  for (const Json& wavelength : json.at("wavelengths").items())
    channel.wavelengths.push_back(wavelength_in(wavelength));
  for (const Json& node : json.at("regenerators").items()) channel.regenerators.push_back(known.node(node));
  if (const auto number = json.find("number")) channel.number = from_one(*number) + 1;
  return channel;
}

/// A file lists ranges of places, from 1.
std::vector<std::size_t> kept_channels_in(const Json& json, std::size_t channels) {
  std::vector<std::size_t> places;
  for (const Json& range : json.items()) {
    const auto ends = range.items();
    if (ends.size() != 2) range.reject("expected the first and the last place");
    const auto first = static_cast<std::size_t>(from_one(ends[0]));
    const auto last = static_cast<std::size_t>(from_one(ends[1]));
    if (first > last || last >= channels || (!places.empty() && first <= places.back()))
      range.reject("expected rising places in the list of channels");
    for (std::size_t place = first; place <= last; ++place) places.push_back(place);
  }
  return places;
}

std::string kept_channels_json(const std::vector<std::size_t>& places) {
  std::vector<std::array<std::size_t, 2>> ranges;
  for (const std::size_t place : places) {
    if (ranges.empty() || ranges.back()[1] != place) ranges.push_back({place + 1, 0});
    ranges.back()[1] = place + 1;
  }
  return fmt::format("{}", ranges);
}

Plan plan_in(const Json& root) {
  check_version(root, "plan", plan_version);
  Plan plan{design_in(root.at("design")), wavelength_in(root.at("wavelengths")), root.number_at("reach_km")};
  const References known(plan.design.network);
  const Json fibres = root.at("fibres");
  plan.fibres.resize(plan.design.network.links().size());
  for (const std::string& link : fibres.keys())
    plan.fibres[index(known.link_named(link, fibres))] = fibres.at(link).whole();
  for (const Json& json : root.at("channels").items()) plan.channels.push_back(read_channel(json, known));
  if (const auto kept = root.find("kept_channels"))
    plan.kept_channels = kept_channels_in(*kept, plan.channels.size());
  const Json summary = root.at("summary");
  const auto or_zero = [&](std::string_view key) {
    const auto figure = summary.find(key);
    return figure ? figure->whole() : 0;
  };
  plan.summary = {summary.at("fibres").whole(), summary.at("fibres_bound").whole(),
                  summary.at("regenerators").whole(), or_zero("regenerators_bound"), or_zero("kept")};
  if (const auto stopped = summary.find("stopped"))
    plan.summary.stopped = choice_in(stop_names, stopped->text()).value_or(Stop::unknown);
  return plan;
}

}  // namespace

std::string plan_text(const Plan& plan) {
  const Network& network = plan.design.network;
  const auto& [fibres, fibres_bound, regenerators, regenerators_bound, kept, stopped] = plan.summary;
  const bool numbers_skip = std::any_of(plan.channels.begin(), plan.channels.end(),
                                        [](const Channel& channel) { return channel.number; });
  std::string text = fmt::format(
      "{{\"format\": \"pcycle-plan\", \"version\": {}, \"wavelengths\": {}, \"reach_km\": {},\n"
      R"("summary": {{"fibres": {}, "fibres_bound": {}, "regenerators": {}, "regenerators_bound": {}, "kept": {}, )"
      "\"stopped\": \"{}\"}},\n\"fibres\": {{",
      numbers_skip ? plan_version : 1, plan.wavelengths, json_number(plan.reach_km), fibres, fibres_bound,
      regenerators, regenerators_bound, kept, name_in(stop_names, stopped));
  for (std::size_t link = 0; link < plan.fibres.size(); ++link)
    text += fmt::format("{}{}: {}", link == 0 ? "" : ", ", json_string(network.link(link_at(link)).id),
                        plan.fibres[link]);
  const auto channel = [&](const Channel& item) {
    return fmt::format(R"({{{}{}, "wavelengths": [{}], "regenerators": {}}})",
                       item.number ? fmt::format(R"("number": {}, )", *item.number) : "",
                       item.copy ? fmt::format(R"("cycle": {}, "copy": {})", item.owner + 1, *item.copy + 1)
                                 : fmt::format(R"("demand": {})", item.owner + 1),
                       fmt::join(item.wavelengths, ", "), json_list(item.regenerators, [&](NodeId node) {
                         return json_string(network.node(node).id);
                       }));
  };
  text += "},\n\"channels\": " + json_list(plan.channels, channel, ",\n  ");
  if (plan.kept_channels) text += ",\n\"kept_channels\": " + kept_channels_json(*plan.kept_channels);
  text += ",\n\"design\": " + to_json(plan.design);
  text.back() = '}';
  return text += '\n';
}

Plan parse_plan(std::string_view text) { return plan_in(Json::parse(text)); }

Plan read_plan(const std::filesystem::path& path) {
  return in_file(path, [&] { return plan_in(stored_json(path)); });
}

void write_plan(const Plan& plan, const std::filesystem::path& path) {
  write_atomically(path, plan_text(plan));
}

std::variant<Design, Plan> read_design_or_plan(const std::filesystem::path& path) {
  return in_file(path, [&]() -> std::variant<Design, Plan> {
    const Json root = stored_json(path);
    if (is_stored(root, "plan")) return plan_in(root);
    return design_in(root);
  });
}

}  // namespace pcycle
