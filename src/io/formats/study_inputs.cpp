// The traffic of a forecast, and the candidates of an expansion.

#include <map>
#include <set>

#include "base/containers.hpp"
#include "io/draft/shapes.hpp"
#include "io/formats/network_file.hpp"
#include "io/text/files.hpp"
#include "network/limits.hpp"

namespace pcycle {
namespace {

/// `draft_for(year)` reads the file. `finished` makes a network of a draft.
template <class DraftFor, class Finished>
YearsFile years_from(const DraftFor& draft_for, const Finished& finished) {
  const Draft first = draft_for(0);
  std::vector<int> years = first.years;
  sort_unique(years);
  std::set<int> starts;
  std::map<std::string_view, const DemandEntry*> by_id;
  for (const DemandEntry& demand : first.demands) {
    if (demand.start_year) starts.insert(*demand.start_year);
    const DemandEntry& earlier = *by_id.try_emplace(demand.service.id, &demand).first->second;
    if (!demand.service.id.empty() && earlier.start_year != demand.start_year)
      fail(
          "{}: service {} starts in another year at {}; to let it grow, give it one row with a column for "
          "each year",
          demand.place, quote(demand.service.id), earlier.place);
  }
  if (!starts.empty() && *starts.rbegin() - *starts.begin() >= limits::years)
    fail("the years of start run from {} to {}, which is more than the limit of {} years", *starts.begin(),
         *starts.rbegin(), limits::years);
  for (int year = starts.empty() ? 1 : *starts.begin();
       first.years.empty() && year <= (starts.empty() ? 1 : *starts.rbegin()); ++year)
    years.push_back(year);
  YearsFile file{.is_dated = !first.years.empty() || !starts.empty()};
  std::set<std::string> said;
  for (const int year : years) {
    Draft draft = first.years.empty() ? first : draft_for(year);
    std::erase_if(draft.demands, [&](const DemandEntry& demand) { return demand.start_year > year; });
    NetworkFile read = finished(std::move(draft));
    file.years.push_back({year, std::move(read.network)});
    if (read.channel_gbps) file.channel_gbps = read.channel_gbps;
    for (std::string& notice : read.notices) {
      if (said.insert(notice).second) file.notices.push_back(std::move(notice));
    }
  }
  return file;
}

}  // namespace

YearsFile fold_years(std::string_view bytes, const ReadOptions& options) {
  return years_from([&](int year) { return draft_of_text(bytes, options, year); },
                    [&](Draft draft) { return finish(std::move(draft), options.channel_rate); });
}

YearsFile read_years(const std::filesystem::path& path, const ReadOptions& options) {
  return years_from([&](int year) { return draft_of_file(path, options, year); },
                    [&](Draft draft) {
                      return in_file(path, [&] { return finish(std::move(draft), options.channel_rate); });
                    });
}

CandidatesFile parse_candidates(std::string_view bytes, const Network& network) {
  Draft draft = read_draft(bytes, {.demands_replaced = true, .takes_prices = true});
  if (draft.links.empty()) fail("there are no links in this file");
  draft.demands.clear();
  draft.nodes.clear();
  for (const Node& node : network.nodes()) draft.nodes.push_back({"", node});
  match_names(draft);
  fit_shapes(draft);
  std::set<std::string> taken;
  for (const Link& link : network.links()) taken.insert(link.id);
  for (const LinkEntry& link : draft.links) {
    if (!link.id.empty() && !taken.insert(link.id).second)
      fail("{}: there is a link {} already; give the candidate another id", link.place, quote(link.id));
    if (!(link.price >= 0 && link.price <= limits::cost))
      fail("{}: the price is {}; it must be from 0 to {:g}", link.place, link.price, limits::cost);
  }
  if (std::ranges::all_of(draft.links, [](const LinkEntry& link) { return link.price == 0; }))
    draft.notices.add(
        "no candidate has a 'price', so building is taken to be free; a 'cost' is that of one unit on the "
        "link");
  CandidatesFile file{.notices = draft.notices.sentences()};
  for (LinkEntry& link : draft.links) {
    for (std::size_t number = file.candidates.size() + 1; link.id.empty(); ++number) {
      if (const std::string id = fmt::format("N{}", number); taken.insert(id).second) link.id = id;
    }
    file.candidates.push_back({{}, link.price});
  }
  const Network read = finish_verbatim(std::move(draft));
  for (std::size_t i = 0; i < file.candidates.size(); ++i) file.candidates[i].link = read.links()[i];
  return file;
}

CandidatesFile read_candidates(const std::filesystem::path& path, const Network& network) {
  return in_file(path, [&] { return parse_candidates(read_bytes(path), network); });
}

}  // namespace pcycle
