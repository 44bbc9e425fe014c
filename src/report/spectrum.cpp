#include "report/spectrum.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "base/text.hpp"
#include "io/stored/names.hpp"
#include "lighting/bill.hpp"
#include "lighting/priced_bill.hpp"
#include "lighting/tenants.hpp"
#include "network/channels.hpp"
#include "network/grid.hpp"
#include "network/ids.hpp"
#include "report/markup.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

constexpr double label_width = 250;
constexpr double band_width = 880;
constexpr double row_pitch = 18;
constexpr double bar_height = 15;

/// For the modes, in turn. They are told apart in grey, and with each kind of colour blindness.
constexpr std::array<std::string_view, 7> mode_colours{"#0b3d63", "#d55e00", "#009e73", "#cc79a7",
                                                       "#e69f00", "#0072b2", "#7a5c00"};
constexpr std::string_view taken_colour = "#555";

/// For each wavelength, its working and its spare channels.
using LinkUse = std::vector<std::array<int, 2>>;

/// `drawn` lies on a bar as wide as the fibre's spectrum.
std::string spectrum_row(const Plan& plan, std::size_t place, double top, double height,
                         std::string_view title, std::string_view drawn) {
  const Network& network = plan.design.network;
  const Link& link = network.links()[place];
  const std::string name = escaped(link.id + ": " + ends_text(network, link));
  constexpr std::size_t room_for_id = 8;  // a longer one is a name, and says enough
  return fmt::format(
      R"svg(<g class="band" transform="translate({} {})"><title>{}{}</title><text x="-8" y="12" text-anchor="end">{}</text>)svg"
      R"(<rect width="{}" height="{}" fill="#eef1f4"/>{}<text x="{}" y="12">{}</text></g>)"
      "\n",
      label_width, top, name, title, link.id.size() > room_for_id ? escaped(link.id) : name, band_width,
      height, drawn, band_width + 8, plan.fibres[place]);
}

/// A wavelength's bar is as high as the share of the fibres that carry it.
std::string wavelength_row(const Plan& plan, const TakenCells& taken, std::size_t place, const LinkUse& use) {
  const double pitch = band_width / plan.wavelengths;
  const Units fibres = std::max<Units>(plan.fibres[place], 1);
  const double height = bar_height / static_cast<double>(fibres);
  std::array<std::string, 3> bars;
  std::array<int, 3> sums{};
  for (int wavelength = 0; wavelength < plan.wavelengths; ++wavelength) {
    const std::size_t cell = place * plan.wavelengths + wavelength;
    const std::array counts{use[wavelength][0], use[wavelength][1],
                            taken.reserved[cell] ? static_cast<int>(fibres) : taken.occupied[cell]};
    double base = bar_height;
    for (const int kind : {0, 1, 2}) {
      if (counts[kind] == 0) continue;
      bars[kind] += fmt::format("M{:.1f} {:.1f}v{:.1f}h{:.1f}V{:.1f}z", wavelength * pitch, base,
                                -counts[kind] * height, 0.88 * pitch, base);
      base -= counts[kind] * height;
      sums[kind] += counts[kind];
    }
  }
  std::string drawn =
      fmt::format(R"(<path class="working" fill="{}" d="{}"/><path class="spare" fill="{}" d="{}"/>)",
                  colour::working, bars[0], colour::spare, bars[1]);
  if (sums[2] > 0) drawn += fmt::format(R"(<path class="taken" fill="{}" d="{}"/>)", taken_colour, bars[2]);
  return spectrum_row(plan, place, row_pitch * static_cast<double>(place + 1), bar_height,
                      fmt::format(": {} working, {} spare", sums[0], sums[1]), drawn);
}

std::string spectrum_axis(const Plan& plan) {
  constexpr int most_ticks = 8;
  std::string axis =
      fmt::format(R"(<text x="{}" y="12" text-anchor="end">{} (THz)</text><text x="{}" y="12">fibres</text>)",
                  label_width - 8, counts_slots(plan) ? "slot" : "wavelength", label_width + band_width + 8);
  for (int place = 1; place <= plan.wavelengths; place += (plan.wavelengths + most_ticks - 1) / most_ticks) {
    axis += fmt::format(R"(<text x="{:.1f}" y="12">{} ({})</text>)",
                        label_width + band_width * (place - 1) / plan.wavelengths, place,
                        counts_slots(plan)
                            ? centre_ghz(line_of(plan.design.constraints), {place, place - 1}) / 1e3
                            : frequency_thz(plan, place));
  }
  return axis;
}

std::string swatch(std::string_view fill, const std::string& text) {
  return fmt::format(R"(<span><svg><rect y="2" width="28" height="12" fill="{}"/></svg>{}</span>)", fill,
                     escaped(text));
}

std::string figure_of(double height, const std::string& key, const std::string& rows) {
  return filled(page_file("spectrum_figure.html"),
                {{"key", key}, {"height", amount(height)}, {"rows", rows}});
}

std::string wavelength_figure(const Plan& plan) {
  std::vector<LinkUse> uses(plan.fibres.size(), LinkUse(plan.wavelengths));
  for (const Channel& channel : plan.channels) {
    for (std::size_t i = 0; i < channel.wavelengths.size(); ++i)
      ++uses[index(links_of(plan.design, channel)[i])][channel.wavelengths[i] - 1][channel.copy ? 1 : 0];
  }
  const TakenCells taken(plan);
  std::string rows = spectrum_axis(plan);
  for (std::size_t link = 0; link < uses.size(); ++link)
    rows += wavelength_row(plan, taken, link, uses[link]);
  return figure_of(row_pitch * static_cast<double>(uses.size() + 1),
                   "<span>A bar shows how many of a link's fibres carry that wavelength.</span>" +
                       swatch(colour::working, "working") + swatch(colour::spare, "spare") +
                       swatch(taken_colour, "occupied or reserved"),
                   rows);
}

/// Each fibre pair has a lane, and each lightpath or band a box in it.
std::string slot_figure(const Plan& plan) {
  constexpr double lane = 9;
  const Network& network = plan.design.network;
  const Equipment& equipment = plan.design.constraints.equipment.value();
  std::map<std::pair<std::size_t, std::size_t>, std::string_view> colours;
  for (const Lightpath& path : plan.lightpaths) {
    for (const Lightpath::Stretch& stretch : path.stretches)
      colours[{stretch.carriers.transponder, stretch.carriers.mode}];
  }
  std::string key;
  for (std::size_t count = 0; auto& [mode, fill] : colours) {
    const Transponder& type = equipment.transponders[mode.first];
    key += swatch(fill = mode_colours.at(count++ % mode_colours.size()),
                  type.name + ", " + type.modes[mode.second].name);
  }
  key += swatch(colour::spare, "a band of a cycle's copies") + swatch(taken_colour, "occupied or reserved");
  const double pitch = band_width / plan.wavelengths;
  std::string rows = spectrum_axis(plan);
  double top = row_pitch;
  for (std::size_t link = 0; const std::vector<Tenant>& tenants : tenants_of(plan)) {
    const auto pairs = static_cast<double>(plan.fibres[link]);
    std::string drawn;
    const auto box = [&](SlotRange slots, double first_lane, double lanes, std::string_view fill,
                         const std::string& owner, const std::string& text) {
      drawn += fmt::format(
          R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="{}" fill="{}"{}><title>{}, slots {} to {}</title></rect>)",
          (slots.first - 1) * pitch, first_lane * lane, width_of(slots) * pitch - 0.6, lanes * lane - 1, fill,
          owner, escaped(text), slots.first, slots.last);
    };
    for (const SlotRange slots : network.links()[link].plant.reserved) {
      if (slots.first <= plan.wavelengths && pairs > 0)
        box({slots.first, std::min(slots.last, plan.wavelengths)}, 0, pairs, taken_colour, "", "Reserved");
    }
    for (const auto& [slots, path, stretch, band, fibre] : tenants) {
      const auto at = static_cast<double>(fibre - 1);
      if (path != nullptr) {
        const Carriers& carriers = stretch->carriers;
        box(slots, at, 1, colours[{carriers.transponder, carriers.mode}],
            fmt::format(R"( data-demand="{}")", path->demand),
            fmt::format("{}: {} × {}", name_of(network, network.demands()[path->demand]), carriers.count,
                        mode_of(equipment, carriers).name));
      } else if (band != nullptr) {
        box(slots, at, 1, colour::spare, fmt::format(R"( data-cycle="{}")", band->cycle),
            fmt::format("Cycle {}, copies {} to {}", band->cycle + 1, band->first_copy + 1,
                        band->first_copy + width_of(slots)));
      } else {
        box(slots, at, 1, taken_colour, "", "Occupied");
      }
    }
    rows += spectrum_row(plan, link++, top, std::max(0.0, pairs * lane - 1), "", drawn);
    top += std::max(row_pitch, (pairs + 1) * lane);
  }
  return figure_of(
      top, "<span>Each fibre pair has a lane. Point at a box for its service, or click it.</span>" + key,
      rows);
}

/// The whole network's items, by kind and type.
std::string bill_table(const Plan& plan) {
  std::map<std::pair<BillItem::Kind, std::string>, std::array<double, 3>> sums;
  for (const BillItem& item : items_of(plan)) {
    auto& [quantity, added, price] = sums[{item.kind, item.type}];
    quantity += static_cast<double>(item.quantity);
    added += static_cast<double>(item.quantity - item.kept);
    price += static_cast<double>(item.quantity) * item.unit_price;
  }
  if (sums.empty()) return "";
  const bool is_priced = plan.summary.equipment_cost.has_value();
  const auto row = [&](std::string_view cell, const std::array<std::string, 5>& texts) {
    std::string cells;
    for (std::size_t i = 0; i < texts.size(); ++i) {
      if ((i != 3 || !plan.deployed.empty()) && (i != 4 || is_priced))
        cells +=
            fmt::format("<{0}{1}>{2}</{0}>", cell, i < 2 ? "" : R"( class="number")", escaped(texts.at(i)));
    }
    return "<tr>" + cells + "</tr>\n";
  };
  std::string table = row("th", {"Item", "Type", "Quantity", "New", "Price"});
  for (const auto& [item, figures] : sums)
    table += row("td", {std::string(name_in(item_names, item.first)), item.second, amount(figures[0]),
                        amount(figures[1]), fmt::format("{:.2f}", figures[2])});
  return fmt::format(R"(<h3>Equipment{}</h3><table id="bill">{}</table>)",
                     is_priced ? ": " + escaped(bill_text(plan)) : "", table);
}

}  // namespace

std::string spectrum_section(const Plan& plan) {
  const bool is_flex = is_flexible(plan.design.constraints);
  std::string light = wavelengths_and_reach(plan);
  light.front() = static_cast<char>(std::toupper(light.front()));
  return filled(page_file("spectrum.html"),
                {{"light", light},
                 {"fibres", fibres_text(plan)},
                 {"regenerators", regenerators_text(plan)},
                 {"transponders", is_flex ? " Transponders: " + transponders_text(plan) + "." : ""},
                 {"bill", bill_table(plan)},
                 {"figure", plan.opaque ? ""
                            : is_flex   ? slot_figure(plan)
                                        : wavelength_figure(plan)}});
}

std::string regenerator_marks(const Plan& plan, const Map& map) {
  const std::vector<NodeBill> bills =
      counts_slots(plan) ? node_bills(plan, Switching(plan.design)) : std::vector<NodeBill>();
  std::map<NodeId, Units> transponders;
  for (std::size_t node = 0; node < bills.size(); ++node)
    transponders[node_at(node)] = bills[node].transponders + bills[node].pool;
  std::string marks;
  const auto mark = [&](const std::map<NodeId, Units>& sites, std::string_view noun, double least,
                        const auto& shape) {
    Units most = 1;
    for (const auto& [node, count] : sites) most = std::max(most, count);
    for (const auto& [node, count] : sites) {
      if (count == 0) continue;
      marks += fmt::format(
          R"svg(<g transform="translate({:.2f} {:.2f})"><title>{}: {}</title><path class="{}" d="{}"/></g>)svg",
          map.point(node).real(), map.point(node).imag(), escaped(label_of(plan.design.network.node(node))),
          counted(count, noun), noun,
          shape(least + 10 * std::sqrt(static_cast<double>(count) / static_cast<double>(most))));
    }
  };
  mark(transponders, "transponder", 6,
       [](double size) { return fmt::format("M-{0:.1f} -{0:.1f}H{0:.1f}V{0:.1f}H-{0:.1f}z", size); });
  mark(regenerator_sites(plan), "regenerator", 11,
       [](double size) { return fmt::format("M0 -{0:.1f}L{0:.1f} 0L0 {0:.1f}L-{0:.1f} 0z", size); });
  return marks;
}

std::string equipment_key(const Plan& plan) {
  std::string key;
  if (counts_slots(plan))
    key +=
        R"(<span><svg><path class="transponder" d="M8 2h12v12H8z"/></svg>transponders, larger for more</span>)";
  if (!regenerator_sites(plan).empty())
    key +=
        R"(<span><svg><path class="regenerator" d="M14 1l7 7l-7 7l-7 -7z"/></svg>regenerators, larger for more</span>)";
  return key;
}

}  // namespace pcycle
