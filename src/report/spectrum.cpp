#include "report/spectrum.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "base/text.hpp"
#include "lighting/bill.hpp"
#include "network/channels.hpp"
#include "network/ids.hpp"
#include "report/markup.hpp"
#include "report/wording.hpp"

namespace pcycle {
namespace {

constexpr double label_width = 250;
constexpr double band_width = 880;
constexpr double row_pitch = 18;
constexpr double bar_height = 15;

/// For each wavelength, its working and its spare channels.
using LinkUse = std::vector<std::array<int, 2>>;

/// A wavelength's bar is as high as the share of the fibres that carry it.
std::string spectrum_row(const Plan& plan, std::size_t place, const LinkUse& use) {
  const Network& network = plan.design.network;
  const Link& link = network.links()[place];
  const double pitch = band_width / plan.wavelengths;
  const double height = bar_height / static_cast<double>(std::max<Units>(plan.fibres[place], 1));
  std::array<std::string, 2> bars;
  std::array<int, 2> sums{};
  for (int wavelength = 0; wavelength < plan.wavelengths; ++wavelength) {
    double base = bar_height;
    for (const int kind : {0, 1}) {
      const int count = use[wavelength][kind];
      if (count == 0) continue;
      bars[kind] += fmt::format("M{:.1f} {:.1f}v{:.1f}h{:.1f}V{:.1f}z", wavelength * pitch, base,
                                -count * height, 0.88 * pitch, base);
      base -= count * height;
      sums[kind] += count;
    }
  }
  const std::string name = escaped(fmt::format("{}: {} – {}", link.id, label_of(network.node(link.source)),
                                               label_of(network.node(link.target))));
  return fmt::format(
      R"svg(<g class="band" transform="translate({} {})"><title>{}: {} working, {} spare</title><text x="-8" y="12" text-anchor="end">{}</text>)svg"
      R"(<rect width="{}" height="{}" fill="#eef1f4"/><path class="working" fill="{}" d="{}"/><path class="spare" fill="{}" d="{}"/>)"
      R"(<text x="{}" y="12">{}</text></g>)"
      "\n",
      label_width, row_pitch * static_cast<double>(place + 1), name, sums[0], sums[1], name, band_width,
      bar_height, colour::working, bars[0], colour::spare, bars[1], band_width + 8, plan.fibres[place]);
}

std::string spectrum_axis(int wavelengths) {
  constexpr int most_ticks = 8;
  std::string axis = fmt::format(
      R"(<text x="{}" y="12" text-anchor="end">wavelength (THz)</text><text x="{}" y="12">fibres</text>)",
      label_width - 8, label_width + band_width + 8);
  for (int wavelength = 1; wavelength <= wavelengths;
       wavelength += (wavelengths + most_ticks - 1) / most_ticks) {
    axis += fmt::format(R"(<text x="{:.1f}" y="12">{} ({})</text>)",
                        label_width + band_width * (wavelength - 1) / wavelengths, wavelength,
                        frequency_thz(wavelength, wavelengths));
  }
  return axis;
}

}  // namespace

std::string spectrum_section(const Plan& plan) {
  std::vector<LinkUse> uses(plan.fibres.size(), LinkUse(plan.wavelengths));
  for (const Channel& channel : plan.channels) {
    for (std::size_t i = 0; i < channel.wavelengths.size(); ++i)
      ++uses[index(links_of(plan.design, channel)[i])][channel.wavelengths[i] - 1][channel.copy ? 1 : 0];
  }
  std::string rows = spectrum_axis(plan.wavelengths);
  for (std::size_t link = 0; link < uses.size(); ++link) rows += spectrum_row(plan, link, uses[link]);
  return filled(page_file("spectrum.html"),
                {{"light", wavelengths_and_reach(plan)},
                 {"fibres", fibres_text(plan)},
                 {"regenerators", regenerators_text(plan)},
                 {"height", amount(row_pitch * static_cast<double>(uses.size() + 1))},
                 {"rows", rows}});
}

std::string regenerator_marks(const Plan& plan, const Map& map) {
  const std::map<NodeId, Units> sites = regenerator_sites(plan);
  Units most = 0;
  for (const auto& [node, count] : sites) most = std::max(most, count);
  std::string marks;
  for (const auto& [node, count] : sites) {
    const double size = 11 + 10 * std::sqrt(static_cast<double>(count) / static_cast<double>(most));
    marks += fmt::format(
        R"svg(<g transform="translate({0:.2f} {1:.2f})"><title>{2}: {3}</title><path class="regenerator" d="M0 -{4:.1f}L{4:.1f} 0L0 {4:.1f}L-{4:.1f} 0z"/></g>)svg",
        map.point(node).real(), map.point(node).imag(), escaped(label_of(plan.design.network.node(node))),
        counted(count, "regenerator"), size);
  }
  return marks;
}

}  // namespace pcycle
