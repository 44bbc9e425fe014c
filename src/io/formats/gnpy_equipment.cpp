#include "io/formats/gnpy_equipment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "base/text.hpp"
#include "network/equipment.hpp"

namespace pcycle {
namespace {

constexpr std::string_view gnpy_yang_wrapper = "gnpy-eqpt-config:equipment";
constexpr double gnpy_giga = 1e9;

/// The YANG form has its numbers in quotes.
double gnpy_figure(const Json& value, double least, double most, std::string_view unit) {
  const double figure = value.number_or_text();
  if (!(figure >= least && figure <= most))
    value.reject(fmt::format("expected {:g} to {:g} {}, found {:g}", least, most, unit, figure));
  return figure;
}

/// The YANG form writes null as [null].
std::optional<Json> gnpy_optional(const std::optional<Json>& owner, std::string_view key) {
  std::optional<Json> value = owner ? owner->find(key) : std::nullopt;
  if (value && value->is_array() && std::ranges::all_of(value->items(), &Json::is_null)) return std::nullopt;
  return value;
}

double gnpy_db(const std::optional<Json>& owner, std::string_view key, double otherwise) {
  const std::optional<Json> value = gnpy_optional(owner, key);
  return value ? gnpy_figure(*value, -200, 200, "dB") : otherwise;
}

std::string gnpy_name(const Json& value, std::set<std::string>& taken) {
  std::string name = value.text();
  if (name.empty()) value.reject("expected a name");
  if (!taken.insert(name).second) value.reject(fmt::format("{} is used twice", quote(name)));
  return name;
}

/// The entry of a list such as SI that GNPy uses where a network names none.
std::optional<Json> gnpy_default(const Json& library, std::string_view list) {
  const std::vector<Json> entries = library.items_at(list);
  for (const Json& entry : entries) {
    const std::optional<Json> variety = entry.find("type_variety");
    if (!variety || variety->text() == "default") return entry;
  }
  return entries.empty() ? std::nullopt : std::optional(entries.front());
}

/// In GHz.
struct GnpyBand {
  double low = 0;
  double high = 0;

  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] bool covers(GnpyBand other) const { return low <= other.low && other.high <= high; }
  [[nodiscard]] GnpyBand common(GnpyBand other) const {
    return {std::max(low, other.low), std::min(high, other.high)};
  }
  /// The whole slots in it.
  [[nodiscard]] GnpyBand slots() const {
    return {std::ceil(low / slot_ghz) * slot_ghz, std::floor(high / slot_ghz) * slot_ghz};
  }
};

GnpyBand gnpy_band(const Json& owner, std::string_view low, std::string_view high) {
  const auto ghz = [&](std::string_view key) {
    return gnpy_figure(owner.at(key), 175e12, 235e12, "Hz") / gnpy_giga;
  };
  const GnpyBand band{ghz(low), ghz(high)};
  if (band.width() < 0) owner.reject(fmt::format("{} is above {}", quote(low), quote(high)));
  return band;
}

/// Those that GNPy may place: the ones that are allowed for design, and the ones that the ROADMs ask for.
std::vector<Json> gnpy_amplifiers(const Json& library) {
  std::set<std::string> asked;
  for (const Json& roadm : library.items_at("Roadm")) {
    for (const char* list : {"preamp_variety_list", "booster_variety_list"}) {
      if (const std::optional<Json> names = gnpy_optional(roadm.find("restrictions"), list)) {
        for (const Json& name : names->items()) asked.insert(name.text());
      }
    }
  }
  std::vector<Json> amplifiers;
  for (const Json& entry : library.items_at("Edfa")) {
    if (entry.find("amplifiers")) continue;  // one for several bands, whose parts are listed too
    const std::optional<Json> allowed = entry.find("allowed_for_design");
    if ((allowed && allowed->flag()) || asked.contains(entry.at("type_variety").text()))
      amplifiers.push_back(entry);
  }
  return amplifiers;
}

constexpr GnpyBand gnpy_usual_amplifier{191'275, 196'125};

GnpyBand gnpy_amplifier_band(const Json& amplifier, std::vector<std::string>& notices) {
  if (amplifier.find("f_min")) return gnpy_band(amplifier, "f_min", "f_max");
  for (const char* key : {"advanced_config_from_json", "default_config_from_json"}) {
    // GNPy has these two files built in.
    const std::optional<Json> file = amplifier.find(key);
    if (!file || file->text() == "std_medium_gain_advanced_config.json") continue;
    if (file->text() == "Juniper-BoosterHG.json") return {191'400, 196'100};
    notices.push_back(
        fmt::format("{}: took GNPy's usual band, and did not read {}; f_min and f_max give another",
                    amplifier.place(), quote(file->text())));
  }
  return gnpy_usual_amplifier;
}

/// Where GNPy assigns spectrum, whichever amplifiers it chooses for the band of the SI.
GnpyBand gnpy_amplified_band(const Json& library, std::vector<std::string>& notices) {
  constexpr double guard_ghz = 25;
  const std::optional<Json> si = gnpy_default(library, "SI");
  const bool has_band = si && si->find("f_min") && si->find("f_max");
  const GnpyBand design = has_band ? gnpy_band(*si, "f_min", "f_max") : GnpyBand{191'350, 196'100};
  std::vector<GnpyBand> bands;
  for (const Json& amplifier : gnpy_amplifiers(library))
    bands.push_back(gnpy_amplifier_band(amplifier, notices));
  // If none covers the SI's band, GNPy chooses none, and the network names some for about that band.
  const double middle = (design.low + design.high) / 2;
  std::optional<GnpyBand> common;
  for (const GnpyBand needed : {design, GnpyBand{middle, middle}}) {
    if (common) break;
    for (const GnpyBand band : bands) {
      if (band.covers(needed)) common = band.common(common.value_or(band));
    }
  }
  const GnpyBand band = common.value_or(gnpy_usual_amplifier);
  return {band.low + guard_ghz, band.high - guard_ghz};
}

/// A mode's penalty in dB, by the size of one impairment.
class GnpyPenalty {
 public:
  GnpyPenalty(const Json& mode, std::string_view impairment) {
    for (const Json& row : mode.items_at("penalties")) {
      if (const std::optional<Json> size = row.find(impairment))
        table_[gnpy_figure(*size, -1e9, 1e9, "of the impairment")] =
            gnpy_figure(row.at("penalty_value"), -200, 200, "dB");
    }
    if (!table_.empty() && table_.begin()->first > 0) table_[0] = 0;
  }

  [[nodiscard]] double at(double size) const {
    if (table_.empty()) return 0;
    const auto above = table_.lower_bound(size);
    if (above == table_.end()) return std::numeric_limits<double>::infinity();
    if (above == table_.begin()) return above->second;
    const auto below = std::prev(above);
    return std::lerp(below->second, above->second, (size - below->first) / (above->first - below->first));
  }

 private:
  std::map<double, double> table_;
};

/// The margin of a mode on a typical line. docs/signal-quality.md has the formula, and compares it with GNPy.
class GnpyReachEstimate {
 public:
  explicit GnpyReachEstimate(const Json& library) {
    const std::optional<Json> roadm = gnpy_default(library, "Roadm");
    system_margin_db_ = gnpy_db(gnpy_default(library, "SI"), "sys_margins", 0);
    add_drop_osnr_db_ = gnpy_db(roadm, "add_drop_osnr", 100);
    roadm_pdl_db_ = gnpy_db(roadm, "pdl", 0);
    if (const std::optional<Json> pmd = gnpy_optional(roadm, "pmd"))
      roadm_pmd_ps_ = 1e12 * gnpy_figure(*pmd, 0, 1, "s");
  }

  [[nodiscard]] double km(const Json& mode) const {
    const double needed_db = gnpy_figure(mode.at("OSNR"), -200, 200, "dB") + system_margin_db_;
    const double noise_of_ends = noise(gnpy_db(mode, "tx_osnr", 100)) + noise(add_drop_osnr_db_);
    const GnpyPenalty dispersion(mode, "chromatic_dispersion");
    const GnpyPenalty pmd(mode, "pmd");
    const GnpyPenalty pdl(mode, "pdl");
    const auto passes = [&](double length) {
      const double roadms = 1 + std::ceil(length / km_between_roadms);
      const double penalty_db =
          dispersion.at(dispersion_a_km * length) + pdl.at(roadm_pdl_db_ * std::sqrt(roadms)) +
          pmd.at(std::hypot(roadm_pmd_ps_ * std::sqrt(roadms), fibre_pmd * std::sqrt(length)));
      return noise_of_ends + noise(gsnr_of_100_km_db) * length / 100 <= noise(needed_db + penalty_db);
    };
    int reach = 0;
    while (reach < longest_km && passes(reach + step_km)) reach += step_km;
    return std::max(reach, 1);
  }

 private:
  /// In 0.1 nm. With GNPy's example equipment, fully loaded links of 130 km give 25 dB, and those of 80
  /// km 27.
  static constexpr double gsnr_of_100_km_db = 24.5;
  static constexpr double km_between_roadms = 80;
  /// Standard fibre, in ps/nm/km and ps/√km.
  static constexpr double dispersion_a_km = 17.5;
  static constexpr double fibre_pmd = 0.04;
  static constexpr int step_km = 10;
  static constexpr int longest_km = 10'000;

  static double noise(double snr_db) { return std::pow(10, -snr_db / 10); }

  double system_margin_db_ = 0;
  double add_drop_osnr_db_ = 0;
  double roadm_pdl_db_ = 0;
  double roadm_pmd_ps_ = 0;
};

struct GnpyTransceiver {
  Transponder type;
  /// Slots in here keep the centre of every carrier within the tuning range.
  GnpyBand band;
  /// The `cost` of its modes, each once.
  std::set<std::optional<double>> costs;
};

GnpyTransceiver gnpy_transceiver(const Json& entry, std::string name, const GnpyReachEstimate& estimate) {
  GnpyTransceiver read{{std::move(name)}, gnpy_band(entry.at("frequency"), "min", "max"), {}};
  std::set<std::string> names;
  for (const Json& mode : entry.items_at("mode")) {
    const std::string format = gnpy_name(mode.at("format"), names);
    const double gbps = gnpy_figure(mode.at("bit_rate"), 1e6, 1e15, "bit/s") / gnpy_giga;
    const double ghz = gnpy_figure(mode.at("min_spacing"), 1e9, 1e12, "Hz") / gnpy_giga;
    // GNPy gives each carrier whole slots.
    read.type.modes.push_back({format, gbps, std::ceil(ghz / slot_ghz) * slot_ghz, estimate.km(mode)});
    const std::optional<Json> cost = gnpy_optional(mode, "cost");
    read.costs.insert(cost ? std::optional(gnpy_figure(*cost, 0, 1e9, "as a cost")) : std::nullopt);
  }
  const double narrowest = std::ranges::min(read.type.modes, {}, &Mode::ghz).ghz;
  read.band = {read.band.low - narrowest / 2, read.band.high + narrowest / 2};
  return read;
}

std::vector<GnpyTransceiver> gnpy_transceivers(const Json& library, std::vector<std::string>& notices) {
  const GnpyReachEstimate estimate(library);
  std::vector<GnpyTransceiver> all;
  std::set<std::string> names;
  for (const Json& entry : library.at("Transceiver").items()) {
    const std::string name = gnpy_name(entry.at("type_variety"), names);
    if (entry.items_at("mode").empty()) {
      notices.push_back(fmt::format("left out the transceiver {}, which has no mode", quote(name)));
    } else {
      all.push_back(gnpy_transceiver(entry, name, estimate));
    }
  }
  if (all.empty()) library.at("Transceiver").reject("expected at least one with a mode");
  return all;
}

/// A plan has one band for all its transponders. Removes those that would narrow it much, and returns it.
GnpyBand gnpy_shared_band(std::vector<GnpyTransceiver>& all, GnpyBand amplified,
                          std::vector<std::string>& notices) {
  constexpr double least_share = 0.8;
  const auto usable = [&](const GnpyTransceiver& each) { return each.band.common(amplified).width(); };
  const GnpyBand widest = std::ranges::max_element(all, {}, usable)->band.common(amplified).slots();
  GnpyBand shared = widest;
  std::vector<GnpyTransceiver> kept;
  for (GnpyTransceiver& each : all) {
    const GnpyBand narrowed = shared.common(each.band).slots();
    if (narrowed.width() > 0 && narrowed.width() >= least_share * widest.width()) {
      shared = narrowed;
      kept.push_back(std::move(each));
    } else {
      notices.push_back(
          fmt::format("left out the transceiver {}, which tunes to too little of {:.7g} to {:.7g} THz",
                      quote(each.type.name), widest.low / 1e3, widest.high / 1e3));
    }
  }
  all = std::move(kept);
  return shared;
}

/// GNPy has a cost for each mode, and most files put 1 everywhere. That is no price list.
void gnpy_prices(std::vector<GnpyTransceiver>& all, std::vector<std::string>& notices) {
  std::set<std::optional<double>> costs;
  for (const GnpyTransceiver& each : all) costs.insert(each.costs.begin(), each.costs.end());
  if (costs.size() == 1) return;
  const auto has_one = [](const GnpyTransceiver& each) {
    return each.costs.size() == 1 && *each.costs.begin();
  };
  if (const auto odd = std::ranges::find_if_not(all, has_one); odd != all.end()) {
    notices.push_back(
        fmt::format("took no prices, since the modes of {} do not all have one cost", quote(odd->type.name)));
    return;
  }
  for (GnpyTransceiver& each : all) each.type.price = *each.costs.begin();
  notices.emplace_back("took each transceiver's cost as its price; fibres and amplifiers have none");
}

}  // namespace

bool is_gnpy_equipment(const Json& root) {
  return root.find(gnpy_yang_wrapper) || root.find("Transceiver") || root.find("Edfa") || root.find("SI");
}

EquipmentFile read_gnpy_equipment(const Json& root) {
  const Json library = root.find(gnpy_yang_wrapper).value_or(root);
  EquipmentFile file;
  std::vector<GnpyTransceiver> all = gnpy_transceivers(library, file.notices);
  const GnpyBand amplified = gnpy_amplified_band(library, file.notices);
  const GnpyBand band = gnpy_shared_band(all, amplified, file.notices);
  if (all.empty()) {
    library.at("Transceiver")
        .reject(fmt::format("none tunes to the band of the amplifiers, {:.7g} to {:.7g} THz",
                            amplified.low / 1e3, amplified.high / 1e3));
  }
  gnpy_prices(all, file.notices);
  for (GnpyTransceiver& each : all) {
    if (const Mode wide = std::ranges::max(each.type.modes, {}, &Mode::ghz); wide.ghz > band.width()) {
      library.at("Transceiver")
          .reject(fmt::format("the mode {} of {} takes {:g} GHz, and the band has only {:g}",
                              quote(wide.name), quote(each.type.name), wide.ghz, band.width()));
    }
    file.equipment.transponders.push_back(std::move(each.type));
  }
  file.equipment.line.start_thz = band.low / 1e3;
  file.equipment.line.ghz = band.width();
  // python/pcycle/_equipment.py knows this notice by its first words.
  file.notices.emplace_back(
      "estimated each mode's reach, which GNPy's file does not state; for GNPy's own figures, install "
      "pcycle[gnpy] "
      "and save what pcycle.read_equipment(path) returns in Python");
  return file;
}

}  // namespace pcycle
