#include "network/channels.hpp"

#include <set>

namespace pcycle {

void for_each_fibre_numbers(const Plan& plan,
                            const std::function<void(std::size_t, const std::vector<Units>&)>& visit) {
  const auto cell_of = [&](const Channel& channel, std::size_t hop) {
    return index(links_of(plan.design, channel)[hop]) * plan.wavelengths + channel.wavelengths[hop] - 1;
  };
  std::set<std::pair<std::size_t, Units>> named;
  for (const Channel& channel : plan.channels) {
    for (std::size_t hop = 0; hop < channel.fibres.size(); ++hop)
      named.emplace(cell_of(channel, hop), channel.fibres[hop]);
  }
  std::vector<Units> last(plan.fibres.size() * plan.wavelengths);
  std::vector<Units> fibres;
  for (std::size_t place = 0; place < plan.channels.size(); ++place) {
    const Channel& channel = plan.channels[place];
    fibres = channel.fibres;
    for (std::size_t hop = fibres.size(); hop < channel.wavelengths.size(); ++hop) {
      const std::size_t cell = cell_of(channel, hop);
      while (named.contains({cell, ++last[cell]})) {
      }
      fibres.push_back(last[cell]);
    }
    visit(place, fibres);
  }
}

}  // namespace pcycle
