#include "io/formats/network_file.hpp"

#include "base/choices.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/formats/formats.hpp"
#include "io/tables/layouts.hpp"
#include "io/text/decode.hpp"
#include "io/text/files.hpp"
#include "io/text/xml.hpp"

namespace pcycle {
namespace {

/// The names that --format takes, each with what people also call that format.
constexpr Names<std::string_view, 15> format_names{{{"json", "node-link"},
                                                    {"sndlib", "sndlib-native sndlib-xml"},
                                                    {"gml", ""},
                                                    {"graphml", ""},
                                                    {"net2plan", "n2p"},
                                                    {"flexgridsim", "ons"},
                                                    {"tgf", ""},
                                                    {"top", "dem"},
                                                    {"gnpy", ""},
                                                    {"geojson", ""},
                                                    {"kml", "kmz"},
                                                    {"ofds", ""},
                                                    {"table", "csv tsv txt xlsx xls"},
                                                    {"list", "rocketfuel edgelist"},
                                                    {"matrix", ""}}};

std::string_view format_named(std::string_view given) {
  if (given.empty()) return "";
  for (const auto& [name, others] : format_names) {
    if (loose(given) == name || is_among(loose(given), others)) return name;
  }
  fail("there is no format {}; choose from {}", quote(given), all_names(format_names));
}

Draft demands_of_design(const Json& design, const Request& request) {
  if (request.role != Role::demands)
    fail("this is a design file, not a network file; --demands takes its traffic and routes");
  if (const auto options = design.find("options"); options && options->find("grid"))
    fail(
        "this design is on a flexible grid, so its units are slots and not traffic; give its list of "
        "services");
  return read_node_link(design.at("network"), request);
}

Draft read_json(std::string_view text, const Request& request) {
  const Json root = Json::parse(with_standard_numbers(text));
  if (root.is_object() && root.find("network") && root.find("cycles"))
    return demands_of_design(root, request);
  // A map is JSON too, and that of the Open Fibre Data Standard may be GeoJSON.
  const auto is = [&](std::string_view format, bool looks_so) {
    return request.format == format || (looks_so && request.format != "gnpy");
  };
  if (is("ofds", is_ofds(root))) return read_ofds(root, request);
  if (is("geojson", is_geojson(root))) return read_geojson(root, request);
  if (request.format == "gnpy" || (request.format.empty() && is_gnpy(root))) return read_gnpy(root);
  refuse_unread_json(root);
  return read_node_link(root, request);
}

Draft read_xml(std::string_view text, const Request& request) {
  const std::string_view asked = request.format;
  const XmlDocument document(text);
  const Xml root = document.root();
  refuse_unread_xml(root);
  const auto read_as = [&](std::string_view format, const auto& read) {
    if (!asked.empty() && asked != format) root.reject(fmt::format("this is {}, not {}", format, asked));
    return read(root);
  };
  if (root.name() == "graphml") return read_as("graphml", read_graphml);
  if (root.name() == "kml") return read_as("kml", [&](const Xml& kml) { return read_kml(kml, request); });
  if (is_sndlib_xml(root)) return read_as("sndlib", read_sndlib_xml);
  if (root.name() == "network") return read_as("net2plan", read_net2plan);
  if (is_simulator_setup(root)) return read_as("flexgridsim", read_simulator_setup);
  unsupported(root.place(), fmt::format("XML that starts with {}", quote(root.name())));
}

Draft read_text(std::string_view text, const Request& request) {
  const std::string_view start = trim(text);
  if (start.empty()) fail("the file is empty");
  // The format that was asked for counts, or else the first that the text looks like.
  const auto is = [&](std::string_view formats, const auto& looks_like) {
    return request.format.empty() ? looks_like(text) : is_among(request.format, formats);
  };
  const bool markup = start.starts_with('<');
  const auto looks_like_xml = [&](auto) {
    return markup && (start.ends_with('>') || start.starts_with("<?xml"));
  };
  if (is("json gnpy geojson ofds", looks_like_json)) return read_json(text, request);
  if (is("graphml net2plan flexgridsim kml", looks_like_xml) || (markup && request.format == "sndlib"))
    return read_xml(text, request);
  if (request.format.empty()) refuse_unread_text(text);
  if (is("sndlib", is_sndlib_native)) return read_sndlib_native(text);
  if (is("gml", is_gml)) return read_gml(text);
  if (is("top", is_top)) return read_top(text);
  if (is("tgf", is_tgf)) return read_tgf(text);
  return read_table(split_text(text), request);
}

/// A workbook, or a map that is packed as one is.
Draft read_packed(std::string_view bytes, const Request& request) {
  if (is_kmz(bytes)) {
    if (!request.format.empty() && request.format != "kml") fail("this is KMZ, not {}", request.format);
    return read_kmz(bytes, request);
  }
  if (!request.format.empty() && !is_among(request.format, "gnpy table list matrix"))
    fail("this is a workbook, not {}", request.format);
  return read_sheets(open_workbook(bytes), request);
}

Draft read_site_map(std::string_view text) {
  const Request request{Role::sites};
  if (looks_like_json(text)) {
    const Json root = Json::parse(with_standard_numbers(text));
    if (is_ofds(root)) return read_ofds(root, request);
    if (is_geojson(root)) return read_geojson(root, request);
  } else if (const XmlDocument document(text); document.root().name() == "kml") {
    return read_kml(document.root(), request);
  }
  fail(
      "--nodes takes a table or a map, not other JSON or XML; save the sites with the columns name, lon and "
      "lat");
}

/// Reads the network with `read`, and the other files that the options name.
template <class Read>
Draft read_all(const ReadOptions& options, std::optional<int> year, const Read& read) {
  if (!(options.snap_km >= 0)) fail("snap_km is {}; it must be 0 or more", options.snap_km);
  Draft sites;
  if (!options.nodes.empty()) {
    sites = in_file(options.nodes, [&] { return read_site_list(read_bytes(options.nodes)); });
    const std::string name = printable(options.nodes.string()) + ": ";
    for (auto& entry : sites.nodes) entry.place.insert(0, name);
    const Notices unnamed = std::exchange(sites.notices, {});
    sites.notices.append(unnamed, name);
  }
  const bool replaced = !options.demands.empty();
  Request request{Role::network,
                  options.format,
                  replaced ? std::string_view() : options.traffic_column,
                  options.nodes.empty() ? nullptr : &sites,
                  replaced,
                  options.channel_rate.has_value(),
                  false,
                  replaced ? std::nullopt : year};
  request.snap_km = options.snap_km;
  Draft draft = read(request);
  if (!replaced) return draft;
  request = {.role = Role::demands,
             .traffic_column = options.traffic_column,
             .rate_given = request.rate_given,
             .year = year};
  in_file(options.demands, [&] {
    replace_demands(draft, read_draft(read_bytes(options.demands), request),
                    printable(options.demands.string()));
  });
  return draft;
}

}  // namespace

void unsupported(std::string_view place, std::string_view cause) {
  fail(
      "{}: not a supported format: {}. Supported are node-link JSON, SNDlib (native or XML), GML, GraphML, "
      "TGF, .top, Net2Plan, FlexGridSim, ONS, GNPy (JSON, xlsx or xls), GeoJSON, KML, KMZ, the Open Fibre "
      "Data Standard, and link lists or matrices (CSV, TSV, plain text, xlsx or xls)",
      place, cause);
}

Draft read_draft(std::string_view bytes, Request request) {
  request.format = format_named(request.format);
  Notices notices;
  Draft draft =
      is_workbook(bytes) ? read_packed(bytes, request) : read_text(decode_text(bytes, notices), request);
  draft.notices.prepend(notices);
  if (request.role == Role::network && draft.nodes.empty()) {
    fail("{}", draft.demands.empty() ? "there are no nodes in this file"
                                     : "this file has only demands; give it as --demands, beside a network");
  }
  if (request.sites != nullptr && !is_workbook(bytes) && !draft.is_map) replace_nodes(draft, *request.sites);
  if (!request.traffic_column.empty() && !draft.has_columns) {
    fail("--traffic-column names a column in a list of demands, but this file ({}) has none; {}",
         draft.format, draft.demands.empty() ? "give one as --demands" : "leave the option out");
  }
  return draft;
}

Draft read_site_list(std::string_view bytes) {
  if (is_kmz(bytes)) return read_kmz(bytes, {Role::sites});
  if (is_workbook(bytes)) return read_sites(open_workbook(bytes)).draft;
  Notices notices;
  const std::string text = decode_text(bytes, notices);
  Draft draft = looks_like_json(text) || trim(text).starts_with('<') ? read_site_map(text)
                                                                     : read_sites(split_text(text)).draft;
  draft.notices.prepend(notices);
  return draft;
}

Draft draft_of_text(std::string_view bytes, const ReadOptions& options, std::optional<int> year) {
  return read_all(options, year, [&](const Request& request) { return read_draft(bytes, request); });
}

Draft draft_of_file(const std::filesystem::path& path, const ReadOptions& options, std::optional<int> year) {
  Draft draft = read_all(options, year, [&](const Request& request) {
    return in_file(path, [&] { return read_draft(read_bytes(path), request); });
  });
  if (draft.name.empty()) draft.name = printable(path.stem().string());
  return draft;
}

NetworkFile fold_network(std::string_view bytes, const ReadOptions& options) {
  return finish(draft_of_text(bytes, options, {}), options.channel_rate);
}

NetworkFile read_network(const std::filesystem::path& path, const ReadOptions& options) {
  Draft draft = draft_of_file(path, options, {});
  return in_file(path, [&] { return finish(std::move(draft), options.channel_rate); });
}

}  // namespace pcycle
