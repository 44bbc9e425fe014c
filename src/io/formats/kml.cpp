// KML 2.2, by OGC 07-147r2, and KMZ, which is KML in a ZIP archive.

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/formats/formats.hpp"
#include "io/maps/map_draft.hpp"
#include "io/text/archive.hpp"
#include "io/text/numbers.hpp"
#include "io/text/xml.hpp"

namespace pcycle {
namespace {

/// Tuples of "lon,lat" or "lon,lat,height" between blanks. People also put blanks beside the commas.
MapLine kml_coordinates(const Xml& geometry) {
  const Xml element = geometry.at("coordinates");
  std::vector<std::string> tuples;
  for (const std::string& word : split(element.text(), " \t\r\n")) {
    if (tuples.empty() || !(tuples.back().ends_with(',') || word.starts_with(','))) tuples.emplace_back();
    tuples.back() += word;
  }
  MapLine points;
  for (const std::string& tuple : tuples) {
    const std::vector<std::string> numbers = split(tuple, ",");
    const bool fits = (numbers.size() == 2 || numbers.size() == 3) && !tuple.starts_with(',') &&
                      tuple.find(",,") == std::string::npos;
    const auto lon = fits ? parse_number(numbers[0]) : std::nullopt;
    const auto lat = fits ? parse_number(numbers[1]) : std::nullopt;
    if (!lon || !lat) element.reject(fmt::format("expected longitude,latitude, found {}", quote(tuple)));
    points.push_back(at_place([&] { return element.place(); }, [&] { return map_location(*lon, *lat); }));
  }
  return points;
}

void add_kml_geometry(const Xml& owner, MapGeometry& all) {
  for (const Xml& part : owner.children()) {
    if (part.name() == "MultiGeometry") {
      add_kml_geometry(part, all);
    } else if (part.name() == "Point") {
      for (const Location point : kml_coordinates(part)) all.points.push_back(point);
    } else if (part.name() == "LineString") {
      if (all.lines.emplace_back(kml_coordinates(part)).size() < 2)
        part.reject("a line needs two points or more");
    } else if (is_among(part.name(), "Polygon LinearRing Model Track MultiTrack")) {
      all.has_other = true;
    }
  }
}

bool is_kml_name(const std::string& name) {
  return loose(name).ends_with(".kml") && !name.starts_with("__MACOSX/");
}

class KmlReader {
 public:
  KmlReader(const Request& request, Archive* archive)
      : map_(archive != nullptr ? "KMZ" : "KML", request), archive_(archive) {}

  void document(const Xml& root) {
    if (root.name() != "kml") root.reject(fmt::format("expected <kml>, found {}", quote(root.name())));
    if (const auto all = root.children("Document"); all.size() == 1 && map_.draft().name.empty())
      map_.draft().name = trim(all.front().find("name").text());
    container(root);
  }

  /// A file of the archive, and those that it links to. Returns how many they are.
  std::size_t files_from(const std::string& main) {
    files_ = {main};
    known_files_ = {loose(main)};
    for (std::size_t next = 0; next < files_.size();) {
      file_ = files_[next++];
      archive_->read(file_, [&](const Xml& root) { document(root); });
    }
    return files_.size();
  }

  Draft finish() { return map_.finish(MapDraft::SiteIds::replaced_if_numbers); }

 private:
  void container(const Xml& owner) {
    for (const Xml& item : owner.children()) {
      if (item.name() == "Document" || item.name() == "Folder") container(item);
      if (item.name() == "Placemark") placemark(item);
      if (item.name() == "NetworkLink") network_link(item);
    }
  }

  /// GDAL keeps each layer of a KMZ in a file of its own. Nothing outside the archive is read.
  void network_link(const Xml& item) {
    const Xml link = item.find("Link") ? item.find("Link") : item.find("Url");
    const std::string address(trim(link.find("href").text()));
    const std::string name =
        (std::filesystem::path(file_).parent_path() / address).lexically_normal().generic_string();
    if (archive_ == nullptr || !is_kml_name(name) || !archive_->has(name)) {
      item.reject(fmt::format(
          "a part of the map is kept in {}, which is never fetched; save the map with its data, or "
          "remove this NetworkLink",
          quote(address)));
    }
    if (known_files_.insert(loose(name)).second) files_.push_back(name);
  }

  /// Its `id` attribute is an editor's own, and its description is for people.
  void placemark(const Xml& item) {
    MapFeature feature{file_.empty() || file_ == files_.front() ? item.place()
                                                                : item.place() + " of " + printable(file_)};
    feature.name = trim(item.find("name").text());
    add_kml_geometry(item, feature.geometry);
    const Xml data = item.find("ExtendedData");
    for (const Xml& value : data.children("Data"))
      feature.add(value.attribute("name"), value.find("value").text());
    for (const Xml& typed : data.children("SchemaData")) {
      for (const Xml& value : typed.children("SimpleData"))
        feature.add(value.attribute("name"), value.text());
    }
    map_.add(std::move(feature));
  }

  MapDraft map_;
  Archive* archive_;
  std::vector<std::string> files_;
  std::set<std::string> known_files_;
  std::string file_;
};

}  // namespace

Draft read_kml(const Xml& root, const Request& request) {
  KmlReader reader(request, nullptr);
  reader.document(root);
  return reader.finish();
}

bool is_kmz(std::string_view bytes) {
  if (!bytes.starts_with("PK\x03\x04")) return false;
  const Archive archive(bytes);
  return !archive.has("xl/workbook.xml") && std::ranges::any_of(archive.names(), is_kml_name);
}

Draft read_kmz(std::string_view bytes, const Request& request) {
  Archive archive(bytes);
  std::vector<std::string> names = archive.names();
  std::erase_if(names, [](const std::string& name) { return !is_kml_name(name); });
  // The main file is doc.kml, or else the first at the top.
  const auto rank = [](const std::string& name) {
    return loose(name) == "doc.kml" ? -1 : std::ranges::count(name, '/');
  };
  KmlReader reader(request, &archive);
  const std::size_t read = reader.files_from(std::ranges::min(names, {}, rank));
  Draft draft = reader.finish();
  if (read < names.size())
    draft.notices.add("ignored {} that the archive's main file does not link to",
                      counted(names.size() - read, "KML file"));
  return draft;
}

}  // namespace pcycle
