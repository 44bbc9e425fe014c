#include "pcycle/plan.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "base/containers.hpp"
#include "base/text.hpp"
#include "model/design_adapter.hpp"
#include "network/channels.hpp"
#include "network/geography.hpp"
#include "verify/fibres.hpp"

namespace pcycle {
namespace {

bool regenerates_at(const Channel& channel, NodeId node) {
  return std::find(channel.regenerators.begin(), channel.regenerators.end(), node) !=
         channel.regenerators.end();
}

/// For a plan whose design is valid.
class PlanCheck {
 public:
  explicit PlanCheck(const Plan& plan)
      : plan_(plan),
        design_(plan.design),
        network_(design_.network),
        km_(all_lengths_km(network_)),
        units_(network_.demands().size()),
        copies_(design_.cycles.size()) {}

  Faults faults() {
    const std::vector<std::size_t> numbers = channel_numbers(plan_);
    if (std::adjacent_find(numbers.begin(), numbers.end(), std::greater_equal()) != numbers.end())
      return {"channels: their numbers must rise"};
    for (std::size_t i = 0; i < plan_.channels.size(); ++i) {
      if (const std::string fault = channel_fault(plan_.channels[i]); !fault.empty())
        faults_.push_back(fmt::format("channel {}, of {} {}: {}", numbers[i],
                                      plan_.channels[i].copy ? "cycle" : "demand",
                                      plan_.channels[i].owner + 1, fault));
    }
    if (faults_.empty()) check_counts();
    if (!faults_.empty()) return std::move(faults_);
    check_fibres();
    if (!plan_.reach_km) return std::move(faults_);
    for (const auto& channels : copies_) {
      auto& runs = alike_.emplace_back();
      for (const auto& [copy, channel] : channels) {
        if (runs.empty() || runs.rbegin()->second->regenerators != channel->regenerators)
          runs[copy] = channel;
      }
    }
    const auto lit = [&](Planned planned) { return lit_copies(planned.structure, *planned.reroute); };
    for (const std::string& fault : replay(network_, restoration_of(design_), Workers(0), lit))
      faults_.push_back("on arcs within reach, " + fault);
    return std::move(faults_);
  }

 private:
  [[nodiscard]] bool is_within_reach(const Channel& channel, Arc arc) const {
    const auto& nodes = nodes_of(design_, channel);
    double km = 0;
    for (std::size_t hop = 0; hop < arc.hops; ++hop) {
      const std::size_t at = (arc.start + hop) % nodes.size();
      km = km_[index(links_of(design_, channel)[at])] + (regenerates_at(channel, nodes[at]) ? 0 : km);
      if (is_beyond(km, plan_.reach_km.value())) return false;
    }
    return true;
  }

  [[nodiscard]] double lit_copies(std::size_t cycle, const Reroute& reroute) const {
    double count = 0;
    for (Units copy = reroute.first_copy, end = copy + reroute.copies; copy < end;) {
      const auto next = alike_[cycle].upper_bound(copy);
      const Units until = next == alike_[cycle].end() ? end : std::min(end, next->first);
      if (is_within_reach(*std::prev(next)->second, reroute.arc)) count += static_cast<double>(until - copy);
      copy = until;
    }
    return count;
  }

  std::string channel_fault(const Channel& channel) {
    if (channel.owner >= (channel.copy ? copies_.size() : units_.size()))
      return "the design has no such demand or cycle";
    if (channel.copy && (*channel.copy < 0 || *channel.copy >= design_.cycles[channel.owner].copies))
      return "its cycle has no such copy";
    if (channel.copy && !copies_[channel.owner].emplace(*channel.copy, &channel).second)
      return "its copy has a channel already";
    if (!channel.copy) ++units_[channel.owner];
    const auto& nodes = nodes_of(design_, channel);
    const auto& wavelengths = channel.wavelengths;
    if (wavelengths.size() != links_of(design_, channel).size())
      return "it needs one wavelength for each link";
    for (std::size_t hop = 0; !channel.fibres.empty() && hop < wavelengths.size(); ++hop) {
      const LinkId link = links_of(design_, channel)[hop];
      if (channel.fibres.size() != wavelengths.size() || channel.fibres[hop] < 1 ||
          channel.fibres[hop] > plan_.fibres[index(link)])
        return "it needs one of the fibre pairs of each link";
      if (!named_fibres_.emplace(link, wavelengths[hop], channel.fibres[hop]).second)
        return fmt::format("another has its wavelength and fibre pair on link {}",
                           quote(network_.link(link).id));
    }
    const auto has_one = [&](NodeId node) { return regenerates_at(channel, node); };
    if (std::count_if(nodes.begin(), nodes.end(), has_one) != std::ssize(channel.regenerators))
      return "a regenerator is listed twice, or is not on its way";
    for (std::size_t i = 0; i < wavelengths.size(); ++i) {
      if (wavelengths[i] < 1 || wavelengths[i] > plan_.wavelengths)
        return fmt::format("there is no wavelength {}", wavelengths[i]);
      const int before = i > 0 ? wavelengths[i - 1] : channel.copy ? wavelengths.back() : wavelengths[0];
      if (wavelengths[i] != before && !has_one(nodes[i]))
        return fmt::format("its wavelength changes at {} without a regenerator",
                           quote(network_.node(nodes[i]).id));
    }
    if (!channel.copy && plan_.reach_km && !is_within_reach(channel, {0, wavelengths.size()}))
      return "it runs further than the reach without a regenerator";
    return "";
  }

  void check_counts() {
    for (std::size_t i = 0; i < units_.size(); ++i) {
      if (const Units units = network_.demands()[i].units; units != units_[i])
        faults_.push_back(fmt::format("demand {} has {}, but {}", i + 1, counted(units, "unit"),
                                      counted(units_[i], "channel")));
    }
    for (std::size_t i = 0; i < copies_.size(); ++i) {
      if (std::ssize(copies_[i]) != design_.cycles[i].copies)
        faults_.push_back(fmt::format("a copy of cycle {} has no channel", i + 1));
    }
  }

  void check_fibres() {
    FibreCheck fibres(plan_);
    double regenerators = 0;
    for (const Channel& channel : plan_.channels) {
      for (std::size_t i = 0; i < channel.wavelengths.size(); ++i)
        fibres.use(links_of(design_, channel)[i], channel.wavelengths[i]);
      regenerators += size_of(channel.regenerators);
    }
    fibres.add_faults(faults_);
    const PlanSummary& summary = plan_.summary;
    check_summary_figure("regenerators", summary.regenerators, regenerators, faults_);
    if (summary.regenerators_bound < 0 || summary.regenerators_bound > summary.regenerators ||
        summary.kept < 0 || summary.kept > std::ssize(plan_.channels))
      faults_.emplace_back("summary: regenerators_bound or kept is out of range");
    if (const auto& kept = plan_.kept_channels; kept && std::ssize(*kept) != summary.kept)
      faults_.push_back(fmt::format("summary: kept is given as {}, but is {}", summary.kept, kept->size()));
  }

  const Plan& plan_;
  const Design& design_;
  const Network& network_;
  std::vector<double> km_;
  std::vector<Units> units_;  ///< the channels of each demand
  std::vector<std::map<Units, const Channel*>> copies_;
  /// Of those, only the first of each run of copies with the same regenerators.
  std::vector<std::map<Units, const Channel*>> alike_;
  std::set<std::tuple<LinkId, int, Units>> named_fibres_;
  Faults faults_;
};

}  // namespace

Faults channel_faults(const Plan& plan) { return PlanCheck(plan).faults(); }

}  // namespace pcycle
