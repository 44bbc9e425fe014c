#pragma once

// How options, risk groups and a search's news cross between Python and the library.

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <mutex>
#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/stored/equipment_file.hpp"
#include "io/stored/names.hpp"
#include "network/ids.hpp"
#include "pcycle/pcycle.hpp"

namespace nb = nanobind;

namespace pcycle {

using Path = std::filesystem::path;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

/// The line between a search and the Python thread that waits for it. The search never needs the GIL.
class Control {
 public:
  void stop() { stopped_ = true; }
  [[nodiscard]] const std::atomic<bool>* interrupt() const { return &stopped_; }

  std::vector<Progress> take_news() {
    const std::lock_guard lock(mutex_);
    return std::exchange(news_, {});
  }

  std::vector<std::string> take_log() {
    const std::lock_guard lock(mutex_);
    return std::exchange(log_, {});
  }

  Options attached_to(Options options) {
    options.on_log = [this](std::string_view line) {
      const std::lock_guard lock(mutex_);
      log_.emplace_back(line);
    };
    options.interrupt = &stopped_;
    options.on_progress = [this, last = Progress{-1}](const Progress& now) mutable {
      if (now.cost == last.cost && now.lower_bound == last.lower_bound && now.designs == last.designs) return;
      const std::lock_guard lock(mutex_);
      news_.push_back(last = now);
    };
    return options;
  }

 private:
  std::atomic<bool> stopped_{false};
  std::mutex mutex_;
  std::vector<Progress> news_;
  std::vector<std::string> log_;
};

[[noreturn]] inline void reject(const char* name, std::string_view expected, nb::handle value) {
  fail("{}: expected {}, found {}", name, expected, printable(nb::repr(value).c_str()));
}

/// Ranges are the library's to check.
template <class Number>
void take(const nb::dict& given, const char* name, Number& number, std::optional<Number> for_none = {}) {
  if (!given.contains(name)) return;
  const nb::object value = given[name];
  if (value.is_none() && for_none) {
    number = *for_none;
    return;
  }
  const bool whole = std::is_integral_v<Number>;
  const bool of_its_kind = !nb::isinstance<nb::bool_>(value) && (!whole || nb::hasattr(value, "__index__"));
  if (!of_its_kind || !nb::try_cast(value, number)) {
    reject(
        name,
        whole ? fmt::format("a whole number from 0 to {}", std::numeric_limits<Number>::max()) : "a number",
        value);
  }
}

template <class Number>
void take(const nb::dict& given, const char* name, std::optional<Number>& number) {
  if (given.contains(name) && !given[name].is_none()) take(given, name, number.emplace());
}

template <class Choice, std::size_t size>
void take(const nb::dict& given, const char* name, Choice& choice, const Names<Choice, size>& names) {
  if (!given.contains(name)) return;
  std::string word;
  const auto chosen = nb::try_cast(given[name], word) ? choice_in(names, word) : std::nullopt;
  if (!chosen) reject(name, all_names(names), given[name]);
  choice = *chosen;
}

inline void take(const nb::dict& given, const char* name, bool& flag) {
  if (given.contains(name) && !nb::try_cast(given[name], flag, false))
    reject(name, "True or False", given[name]);
}

inline Options options_from(const nb::dict& given) {
  Options options;
  take(given, "protect", options.protect, protection_names);
  take(given, "cost", options.cost, cost_names);
  take(given, "method", options.method, method_names);
  take(given, "gap", options.gap);
  take(given, "time_limit", options.time_limit, {std::numeric_limits<double>::infinity()});
  take(given, "threads", options.threads, {0});
  take(given, "seed", options.seed);
  take(given, "max_hops", options.constraints.max_hops);
  take(given, "max_km", options.constraints.max_km);
  take(given, "detour", options.constraints.detour);
  take(given, "few_cycles", options.constraints.few_cycles);
  take(given, "dual", options.constraints.dual);
  take(given, "channel_gbps", options.constraints.channel_gbps);
  take(given, "grid", options.constraints.grid, grid_names);
  if (given.contains("equipment") && !given["equipment"].is_none())
    options.constraints.equipment = parse_equipment(nb::cast<std::string>(given["equipment"])).equipment;
  take(given, "whole", options.services.whole);
  take(given, "max_latency_ms", options.services.max_latency_ms);
  if (given.contains("unprotected") && !nb::try_cast(given["unprotected"], options.services.unprotected))
    reject("unprotected", "the names of classes", given["unprotected"]);
  return options;
}

/// Risk groups cross to Python as pairs of a name and the places of its links.
using Groups = std::vector<std::pair<std::string, std::vector<std::size_t>>>;

inline Groups groups_to_pass(const std::vector<RiskGroup>& groups) {
  Groups passed;
  for (const auto& [name, links] : groups) {
    passed.push_back({name, {}});
    for (const LinkId link : links) passed.back().second.push_back(index(link));
  }
  return passed;
}

inline std::vector<RiskGroup> groups_passed(const Groups& passed) {
  std::vector<RiskGroup> groups;
  for (const auto& [name, links] : passed) {
    groups.push_back({name});
    for (const std::size_t link : links) groups.back().links.push_back(link_at(link));
  }
  return groups;
}

/// Those of `assign` that are not a search's too.
inline AssignOptions lighting_from(const nb::dict& given) {
  AssignOptions options;
  take(given, "wavelengths", options.wavelengths);
  take(given, "reach_km", options.reach_km);
  take(given, "spacing_ghz", options.spacing_ghz);
  take(given, "channel_rate", options.channel_gbps);
  take(given, "opaque", options.opaque);
  return options;
}

void bind_studies(nb::module_& core);

}  // namespace pcycle
