#include "summary.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "protection/names.hpp"
#include "terminal.hpp"

namespace pcycle::cli {
namespace {

std::string_view why_stopped(const Summary& summary) {
  switch (summary.stopped) {
    case Stop::gap:
      return summary.gap == 0 ? "gap reached: proven optimal" : "gap reached";
    case Stop::time_limit:
      return "time limit";
    case Stop::interrupted:
      return "interrupted";
    case Stop::exhausted:
      return "the method has nothing left to try";
    case Stop::unknown:
      break;
  }
  return "unknown";
}

std::string describe(const Network& network, const Unprotected& item) {
  const auto name = [&](NodeId node) { return quote(network.node(node).id); };
  const std::string units = counted(static_cast<std::size_t>(item.units), "unit");
  if (const auto* segment = std::get_if<Segment>(&item.where)) {
    return fmt::format("{} from {} through {} to {}", units, name(segment->first), name(segment->node),
                       name(segment->second));
  }
  const Link& link = network.link(std::get<LinkId>(item.where));
  return fmt::format("{} on link {} from {} to {}", units, quote(link.id), name(link.source),
                     name(link.target));
}

}  // namespace

std::string labelled(std::string_view label, std::string_view value) {
  return fmt::format("{:<19}{}\n", label, value);
}

std::string network_line(const Network& network) {
  Units units = 0;
  for (const Demand& demand : network.demands()) units += demand.units;
  return labelled(
      "network",
      fmt::format("{}: {}, {}, {} ({})", printable(network.name()), counted(network.nodes().size(), "node"),
                  counted(network.links().size(), "link"), counted(network.demands().size(), "demand"),
                  counted(static_cast<std::size_t>(units), "unit")));
}

std::string failures_survived(const Design& design) {
  std::string text =
      design.protect == Protection::link ? "every single link failure" : "every single link or node failure";
  if (!design.unprotected.empty()) {
    text += fmt::format(", except for {} listed as unprotected", counted(design.unprotected.size(), "item"));
  }
  return text;
}

std::string summary_text(const Design& design, double seconds) {
  const Summary& summary = design.summary;
  std::string text = network_line(design.network);
  const auto line = [&](std::string_view label, std::string_view value) { text += labelled(label, value); };
  line("protection", name_in(protection_names, design.protect));
  line("survives", failures_survived(design));
  line("working cost", amount(summary.working_cost));
  line("spare cost", amount(summary.spare_cost));
  line("redundancy", fmt::format("{:.1f}%", 100 * summary.redundancy));
  line("lower bound", amount(summary.lower_bound));
  line("gap", gap_percent(summary.gap));
  line("distinct cycles", fmt::format("{}", design.cycles.size()));
  line("mean cycle length", fmt::format("{:.1f} links", mean_cycle_length(design)));
  line("stopped", fmt::format("{}, after {:.2f} s", why_stopped(summary), seconds));
  return text;
}

void warn_of_unprotected(const Design& design) {
  constexpr std::size_t most_shown = 20;
  const auto& items = design.unprotected;
  for (std::size_t i = 0; i < std::min(items.size(), most_shown); ++i) {
    say("warning",
        fmt::format("cannot protect {}: {}", describe(design.network, items[i]), printable(items[i].reason)));
  }
  if (items.size() > most_shown) {
    say("warning", fmt::format("and {} more; the design file lists all under \"unprotected\"",
                               items.size() - most_shown));
  }
}

}  // namespace pcycle::cli
