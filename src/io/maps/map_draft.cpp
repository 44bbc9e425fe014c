#include "io/maps/map_draft.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/maps/snapping.hpp"
#include "io/text/numbers.hpp"
#include "network/geography.hpp"

namespace pcycle {
namespace {

bool is_given_property(const NamedValue& value) { return value.json() != nullptr || !value.text().empty(); }

/// Marks the properties that name a line's ends, and says whether there are two. One alone is something else,
/// such as the source of the data.
bool mark_named_ends(std::vector<NamedValue>& properties) {
  const auto has = [&](const auto& test) {
    return std::ranges::any_of(
        properties, [&](const NamedValue& value) { return test(value) && is_given_property(value); });
  };
  const auto has_field = [&](Field field) {
    return has([&](const NamedValue& value) { return value.field == field; });
  };
  const auto is_other_start = [](const NamedValue& value) {
    return keyword(value.key) != "source" &&
           (value.field == Field::source || end_in_phrase(value.key) == Field::source);
  };
  // Beside "from" and "to", a "source" credits the data.
  if (has(is_other_start) && !has([](const NamedValue& value) { return keyword(value.key) == "target"; })) {
    for (NamedValue& value : properties) {
      if (keyword(value.key) == "source") value.field = Field::other;
    }
  }
  for (NamedValue& value : properties) {
    const Field end = value.field == Field::other && keyword(value.key) != "source" ? end_in_phrase(value.key)
                                                                                    : Field::other;
    if (end != Field::other && !has_field(end)) value.field = end;
  }
  const bool named = has_field(Field::source) && has_field(Field::target);
  for (NamedValue& value : properties) {
    if (!named && (value.field == Field::source || value.field == Field::target)) value.field = Field::other;
  }
  return named;
}

Record record_of_feature(MapFeature& feature) {
  // Properties have no order, so the network file's own keys go before their synonyms.
  std::stable_partition(feature.properties.begin(), feature.properties.end(), [](const NamedValue& value) {
    return is_among(keyword(value.key), "source target id lengthkm cost name");
  });
  Record record(feature.place);
  for (NamedValue& value : feature.properties)
    is_given_property(value) ? record.add(std::move(value)) : record.add(std::move(value.key), "");
  return record;
}

}  // namespace

void MapFeature::add(std::string key, std::string_view text) {
  const Field field = field_of(key);
  properties.push_back({std::move(key), field, NamedValue::Attribute{place, std::string(trim(text))}});
}

void MapFeature::add(std::string key, const Json& value) {
  if (value.is_text()) return add(std::move(key), value.text());
  const Field field = field_of(key);
  const bool takes_list = field == Field::srlg || field == Field::occupied || field == Field::reserved;
  const bool fits = value.is_number() || (value.is_array() && takes_list);
  properties.push_back({std::move(key), fits ? field : Field::other, value});
}

MapDraft::MapDraft(std::string format, const Request& request)
    : request_(request), draft_{.format = std::move(format), .direction = Draft::Links::two_way} {
  if (request.role == Role::demands) fail("this is a map ({}), which holds no demands", draft_.format);
  draft_.takes_prices = request.takes_prices;
  draft_.is_map = true;
}

void MapDraft::add(MapFeature feature) {
  const auto& [points, lines, has_other] = feature.geometry;
  // A point beside a line only carries its label.
  if (!lines.empty() || (points.empty() && !has_other && mark_named_ends(feature.properties)))
    return add_line(std::move(feature));
  if (!points.empty()) return add_site(std::move(feature));
  draft_.notices.count(feature.place, "ignored", "feature", "with neither a point nor a line");
}

void MapDraft::add_site(MapFeature feature) {
  const std::vector<Location>& points = feature.geometry.points;
  if (points.size() > 1)
    fail("{}: a site is one point, and this has {}; make a feature of each", feature.place, points.size());
  for (NamedValue& value : feature.properties) {
    if (value.field == Field::lon || value.field == Field::lat || value.field == Field::x ||
        value.field == Field::y)
      value.field = Field::other;
  }
  Record record = record_of_feature(feature);
  const NamedValue* id = record.take(Field::id);
  NodeEntry entry{feature.place, {id != nullptr ? id->text() : feature.id}};
  if (!points.empty()) entry.node.location = points.front();
  add_node(draft_, std::move(entry), record);
  NodeEntry& added = draft_.nodes.back();
  if (feature.name.empty()) return;
  if (!added.node.name.empty()) added.aliases.push_back(added.node.name);
  added.node.name = std::move(feature.name);
}

void MapDraft::add_line(MapFeature feature) {
  if (request_.role == Role::sites)
    return draft_.notices.count(feature.place, "ignored", "line", "among the sites");
  const bool named = mark_named_ends(feature.properties);
  Record record = record_of_feature(feature);
  const auto end = [&](Field field, std::string_view key) {
    return named ? record.require(record.take(field), key).text() : "";
  };
  LinkEntry link{feature.place, end(Field::source, "source"), end(Field::target, "target"), feature.name};
  const NamedValue* label = link.id.empty() ? record.take(Field::label) : nullptr;
  if (link.id.empty()) link.id = label != nullptr ? label->text() : feature.id;
  link.traced = true;
  link.shape = at_place([&] { return feature.place; },
                        [&] { return joined_line(std::move(feature.geometry.lines), request_.snap_km); });
  add_link(draft_, std::move(link), record);
}

/// A site without an id is known by its name, or by its number among the sites.
void MapDraft::name_sites() {
  std::unordered_map<std::string, int> uses;
  for (const auto& entry : draft_.nodes) ++uses[entry.node.id.empty() ? entry.node.name : entry.node.id];
  std::size_t number = 0;
  for (auto& [place, node, aliases] : draft_.nodes) {
    ++number;
    if (node.id.empty() && node.name.empty()) {
      node.id = fmt::format("site-{}", number);
      draft_.notices.count(fmt::format("{}, now {}", place, quote(node.id)), "numbered", "site",
                           "without a name");
    } else if (node.id.empty() && uses[node.name] > 1) {
      node.id = fmt::format("{} #{}", node.name, number);
      aliases.push_back(std::exchange(node.name, ""));
      draft_.notices.count(fmt::format("{}, now {}", place, quote(node.id)), "numbered", "node",
                           "whose names are not unique");
    } else if (node.id.empty()) {
      node.id = node.name;
    }
    if (node.name == node.id) node.name.clear();
  }
}

/// In a map without points, a site is where the first line that names it starts or ends.
void MapDraft::take_sites_from_lines() {
  for (const LinkEntry& link : draft_.links) {
    if (link.source.empty())
      fail(
          "{}: this line does not name its ends, and the map has no points; add the sites, or give them as "
          "--nodes",
          link.place);
  }
  add_nodes_from_links(draft_);
  match_names(draft_);
  std::unordered_map<std::string_view, std::optional<Location>*> places;
  for (NodeEntry& entry : draft_.nodes) places[entry.node.id] = &entry.node.location;
  for (const LinkEntry& link : draft_.links) {
    if (link.shape.empty()) continue;
    std::optional<Location>& source = *places.at(link.source);
    std::optional<Location>& target = *places.at(link.target);
    const auto miss = [&](Location start, Location end) {
      return std::max(km_between(source.value_or(start), start), km_between(target.value_or(end), end));
    };
    Location start = link.shape.front();
    Location end = link.shape.back();
    if (miss(end, start) < miss(start, end)) std::swap(start, end);
    if (miss(start, end) > request_.snap_km) {
      fail(
          "{}: this line ends {:.3f} km from where earlier lines put {} or {}; add the sites as points, or "
          "raise --snap",
          link.place, miss(start, end), quote(link.source), quote(link.target));
    }
    source = source.value_or(start);
    target = target.value_or(end);
  }
  draft_.notices.add("the map has no points, so each site was put where its lines end");
}

Draft MapDraft::finish(SiteIds ids) {
  name_sites();
  if (request_.role == Role::sites) {
    if (draft_.nodes.empty()) fail("there are no points in this map ({})", draft_.format);
    draft_.notices.list_ignored();
    return std::move(draft_);
  }
  if (draft_.links.empty()) {
    fail("there are no lines in this map ({}){}", draft_.format,
         draft_.nodes.empty() ? "" : "; give its points as --nodes, beside a file of links");
  }
  if (request_.sites != nullptr) {
    if (!draft_.nodes.empty())
      fail("--nodes gives the sites of a map of lines, but this one has points; leave it out");
    draft_.nodes = request_.sites->nodes;
    draft_.notices.append(request_.sites->notices);
  }
  if (draft_.nodes.empty()) take_sites_from_lines();
  match_names(draft_);
  join_lines_to_sites(draft_, request_.snap_km);
  finish_links(draft_);
  const auto is_numbered = [](const NodeEntry& entry) {
    return parse_number<Units>(entry.node.id).has_value();
  };
  if (ids == SiteIds::replaced ||
      (ids == SiteIds::replaced_if_numbers && std::ranges::all_of(draft_.nodes, is_numbered)))
    use_names_as_ids(draft_);
  return std::move(draft_);
}

}  // namespace pcycle
