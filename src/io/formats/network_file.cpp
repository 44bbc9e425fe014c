#include "io/formats/network_file.hpp"

#include <algorithm>

#include "base/choices.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/tables/layouts.hpp"
#include "io/text/decode.hpp"
#include "io/text/files.hpp"
#include "io/text/words.hpp"
#include "io/text/xml.hpp"

namespace pcycle {
namespace {

enum class Format { any, json, sndlib, gml, graphml, net2plan, flexgridsim, tgf, gnpy, table, list, matrix };

constexpr Names<Format, 11> format_names{{{"json", Format::json},
                                          {"sndlib", Format::sndlib},
                                          {"gml", Format::gml},
                                          {"graphml", Format::graphml},
                                          {"net2plan", Format::net2plan},
                                          {"flexgridsim", Format::flexgridsim},
                                          {"tgf", Format::tgf},
                                          {"gnpy", Format::gnpy},
                                          {"table", Format::table},
                                          {"list", Format::list},
                                          {"matrix", Format::matrix}}};

/// What people also call them.
constexpr Names<Format, 12> other_format_names{{{"node-link", Format::json},
                                                {"sndlib-native", Format::sndlib},
                                                {"sndlib-xml", Format::sndlib},
                                                {"n2p", Format::net2plan},
                                                {"ons", Format::flexgridsim},
                                                {"rocketfuel", Format::list},
                                                {"csv", Format::table},
                                                {"tsv", Format::table},
                                                {"txt", Format::table},
                                                {"xlsx", Format::table},
                                                {"xls", Format::table},
                                                {"edgelist", Format::list}}};

Format format_named(std::string_view name) {
  if (name.empty()) return Format::any;
  auto format = choice_in(format_names, loose(name));
  if (!format) format = choice_in(other_format_names, loose(name));
  if (!format) fail("there is no format {}; choose from {}", quote(name), all_names(format_names));
  return *format;
}

Layout layout_for(Format format) {
  return format == Format::list ? Layout::list : format == Format::matrix ? Layout::matrix : Layout::any;
}

Draft read_json(std::string_view text, const Request& request, Format format) {
  const Json root = Json::parse(with_standard_numbers(text));
  if (root.is_object() && root.find("network") && root.find("cycles")) {
    fail("this is a design file, not a network file");
  }
  if (format == Format::gnpy || (format == Format::any && is_gnpy(root))) return read_gnpy(root);
  refuse_unread_json(root);
  return read_node_link(root, request);
}

Draft read_xml(std::string_view text, Format format) {
  const XmlDocument document(text);
  const Xml root = document.root();
  if (root.name() == "kml") refuse_unread("KML");
  if (root.name() == "gexf") refuse_unread("GEXF");
  if (root.name() == "osm") refuse_unread("OpenStreetMap XML");
  Format found = Format::any;
  if (root.name() == "graphml") found = Format::graphml;
  if (root.name() == "network") found = is_sndlib_xml(root) ? Format::sndlib : Format::net2plan;
  if (found == Format::any && is_simulator_setup(root)) found = Format::flexgridsim;
  if (found == Format::any)
    unsupported(root.place(), fmt::format("XML that starts with {}", quote(root.name())));
  if (format != Format::any && format != found) {
    root.reject(
        fmt::format("this is {}, not {}", name_in(format_names, found), name_in(format_names, format)));
  }
  if (found == Format::graphml) return read_graphml(root);
  if (found == Format::flexgridsim) return read_simulator_setup(root);
  return found == Format::sndlib ? read_sndlib_xml(root) : read_net2plan(root);
}

Draft read_text(std::string_view text, const Request& request, Format format) {
  const std::string_view start = trim(text);
  if (start.empty()) fail("the file is empty");
  const bool any = format == Format::any;
  if (format == Format::json || format == Format::gnpy || (any && looks_like_json(text))) {
    return read_json(text, request, format);
  }
  const bool markup = start.starts_with('<') && (format == Format::sndlib || (any && start.ends_with('>')) ||
                                                 (any && start.starts_with("<?xml")));
  if (markup || format == Format::graphml || format == Format::net2plan || format == Format::flexgridsim)
    return read_xml(text, format);
  if (any) refuse_unread_text(text);
  if (format == Format::sndlib || (any && is_sndlib_native(text))) return read_sndlib_native(text);
  if (format == Format::gml || (any && is_gml(text))) return read_gml(text);
  if (format == Format::tgf || (any && is_tgf(text))) return read_tgf(text);
  return read_table(split_text(text), request, layout_for(format));
}

Draft read_workbook(std::string_view bytes, const Request& request, Format format) {
  if (format != Format::any && format < Format::gnpy) {
    fail("this is a workbook, not {}", name_in(format_names, format));
  }
  return read_sheets(open_workbook(bytes), request, layout_for(format));
}

/// Reads the network with `read`, and the other files that the options name.
template <class Read>
Draft read_all(const ReadOptions& options, const Read& read) {
  Draft sites;
  if (!options.nodes.empty()) {
    sites = in_file(options.nodes, [&] { return read_site_list(read_bytes(options.nodes)); });
    const std::string name = printable(options.nodes.string()) + ": ";
    for (auto& entry : sites.nodes) entry.place.insert(0, name);
    const Notices unnamed = std::exchange(sites.notices, {});
    sites.notices.append(unnamed, name);
  }
  const bool replaced = !options.demands.empty();
  Draft draft =
      read(Request{Role::network, options.format, replaced ? std::string_view() : options.traffic_column,
                   options.nodes.empty() ? nullptr : &sites, replaced});
  if (!replaced) return draft;
  in_file(options.demands, [&] {
    replace_demands(draft,
                    read_draft(read_bytes(options.demands), {Role::demands, "", options.traffic_column}),
                    printable(options.demands.string()));
  });
  return draft;
}

}  // namespace

void unsupported(std::string_view place, std::string_view cause) {
  fail(
      "{}: not a supported format: {}. Supported are node-link JSON, SNDlib (native or XML), GML, GraphML, "
      "TGF, Net2Plan, FlexGridSim, ONS, GNPy (JSON, xlsx or xls), and link lists or matrices (CSV, TSV, "
      "plain text, xlsx or xls)",
      place, cause);
}

Draft read_draft(std::string_view bytes, Role role, std::string_view format) {
  return read_draft(bytes, Request{role, format});
}

Draft read_draft(std::string_view bytes, const Request& request) {
  const Format chosen = format_named(request.format);
  Notices notices;
  Draft draft = is_workbook(bytes) ? read_workbook(bytes, request, chosen)
                                   : read_text(decode_text(bytes, notices), request, chosen);
  draft.notices.prepend(notices);
  if (request.role == Role::network && draft.nodes.empty()) {
    fail("{}", draft.demands.empty() ? "there are no nodes in this file"
                                     : "this file has only demands; give it as --demands, beside a network");
  }
  if (request.sites != nullptr && !is_workbook(bytes)) replace_nodes(draft, *request.sites);
  if (!request.traffic_column.empty() && !draft.has_columns) {
    fail("--traffic-column names a column in a list of demands, but this file ({}) has none; {}",
         draft.format, draft.demands.empty() ? "give one as --demands" : "leave the option out");
  }
  return draft;
}

Draft read_site_list(std::string_view bytes) {
  if (is_workbook(bytes)) return read_sites(open_workbook(bytes)).draft;
  Notices notices;
  const std::string text = decode_text(bytes, notices);
  if (looks_like_json(text) || trim(text).starts_with('<'))
    fail("--nodes takes a table, not JSON or XML; save the sites with the columns name, lon and lat");
  Draft draft = read_sites(split_text(text)).draft;
  draft.notices.prepend(notices);
  return draft;
}

NetworkFile fold_network(std::string_view bytes, const ReadOptions& options) {
  return finish(read_all(options, [&](const Request& request) { return read_draft(bytes, request); }),
                options.channel_rate);
}

NetworkFile read_network(const std::filesystem::path& path, const ReadOptions& options) {
  Draft draft = read_all(options, [&](const Request& request) {
    return in_file(path, [&] { return read_draft(read_bytes(path), request); });
  });
  if (draft.name.empty()) draft.name = printable(path.stem().string());
  return in_file(path, [&] { return finish(std::move(draft), options.channel_rate); });
}

}  // namespace pcycle
