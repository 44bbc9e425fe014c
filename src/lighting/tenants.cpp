#include "lighting/tenants.hpp"

#include <algorithm>

namespace pcycle {

std::vector<std::vector<Tenant>> tenants_of(const Plan& plan) {
  std::vector<std::vector<Tenant>> all;
  for (const Link& link : plan.design.network.links()) {
    std::vector<Tenant>& tenants = all.emplace_back();
    for (const auto [first, last] : link.plant.occupied) {
      if (first <= plan.wavelengths) tenants.push_back({{first, std::min(last, plan.wavelengths)}});
    }
  }
  for (const Lightpath& path : plan.lightpaths) {
    for (const Lightpath::Stretch& stretch : path.stretches) {
      for (const LinkId link : stretch.links) all[index(link)].push_back({stretch.slots, &path, &stretch});
    }
  }
  for (const Band& band : plan.bands) {
    for (const LinkId link : plan.design.cycles[band.cycle].links)
      all[index(link)].push_back({.slots = band.slots, .band = &band});
  }
  for (std::vector<Tenant>& tenants : all) {
    std::ranges::stable_sort(tenants, {}, &Tenant::slots);
    std::vector<int> last_slots;  // for each pair
    for (Tenant& tenant : tenants) {
      auto free = std::ranges::find_if(last_slots, [&](int last) { return last < tenant.slots.first; });
      if (free == last_slots.end()) free = last_slots.insert(free, 0);
      *free = tenant.slots.last;
      tenant.fibre = free - last_slots.begin() + 1;
    }
  }
  return all;
}

}  // namespace pcycle
