#pragma once

#include <string_view>

#include "io/draft/draft.hpp"
#include "io/text/json.hpp"

// A reader for each format that is not a table. Text has been through `decode_text`.

namespace pcycle {

class Xml;

/// Refuses a file, and lists what it could have been.
[[noreturn]] void unsupported(std::string_view place, std::string_view cause);

/// These refuse a format that is known and not read, if they recognise one.
void refuse_unread_text(std::string_view text);
void refuse_unread_json(const Json& root);
void refuse_unread_xml(const Xml& root);

/// The network file, and the node-link JSON of other tools.
Draft read_node_link(const Json& root, const Request& request);

bool is_gnpy(const Json& root);
/// A topology, or service requests.
Draft read_gnpy(const Json& root);

/// GNPy needs no coordinates, so its files often hold zeros or a sketch in their place. Keeps them as
/// degrees only if they look so.
void settle_gnpy_coordinates(Draft& draft);

bool is_sndlib_native(std::string_view text);
Draft read_sndlib_native(std::string_view text);

bool is_sndlib_xml(const Xml& root);
Draft read_sndlib_xml(const Xml& root);

bool is_gml(std::string_view text);
Draft read_gml(std::string_view text);

Draft read_graphml(const Xml& root);

Draft read_net2plan(const Xml& root);

/// FlexGridSim or ONS.
bool is_simulator_setup(const Xml& root);
Draft read_simulator_setup(const Xml& root);

bool is_top(std::string_view text);
Draft read_top(std::string_view text);
bool is_geojson(const Json& root);
Draft read_geojson(const Json& root, const Request& request);

/// The Open Fibre Data Standard: a package of networks, one network, or GeoJSON of its nodes or spans.
bool is_ofds(const Json& root);
Draft read_ofds(const Json& root, const Request& request);

Draft read_kml(const Xml& root, const Request& request);
bool is_kmz(std::string_view bytes);
Draft read_kmz(std::string_view bytes, const Request& request);

bool is_tgf(std::string_view text);
Draft read_tgf(std::string_view text);

}  // namespace pcycle
