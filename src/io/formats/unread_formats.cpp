// Formats that planners have and pcycle does not read. Naming one spares its user an error about some row.

#include <algorithm>
#include <array>

#include "base/words.hpp"
#include "io/formats/formats.hpp"
#include "io/text/xml.hpp"

namespace pcycle {
namespace {

/// How a line of such a file starts, in lower case and with single blanks, and how a later one does.
struct Signature {
  std::string_view format;
  std::string_view first;
  std::string_view later{};
};

constexpr std::array<Signature, 10> signatures{{
    {"a REPETITA graph", "label x y ", "label src dest "},
    {"a REPETITA file of demands", "demands ", "label src dest bw "},
    {"a pyNTM model", "interfaces_table "},
    {"a LEMON graph file (.lgf)", "@nodes "},

    {"a Pajek network", "*vertices "},
    {"a Graphviz DOT graph", "digraph ", "} "},
    {"a Graphviz DOT graph", "graph ", "} "},
    {"a Graphviz DOT graph", "strict ", "} "},
    {"a BRITE topology", "topology: ( ", "edges: ( "},
    {"a Matrix Market file", "%%matrixmarket "},
}};

[[noreturn]] void refuse_unread(std::string_view format) {
  unsupported("line 1",
              fmt::format("this is {}; save it as a table with the columns source and target", format));
}

}  // namespace

void refuse_unread_text(std::string_view text) {
  constexpr std::size_t longest_start = 40;
  constexpr std::size_t most_opening_lines = 30;
  std::array<bool, signatures.size()> begun{};
  for (std::size_t number = 0; !text.empty(); ++number) {
    if (number == most_opening_lines && std::ranges::count(begun, true) == 0) return;
    std::string line(take_line(text).substr(0, longest_start));
    std::ranges::replace(line, '\t', ' ');
    line = loose(line) + ' ';
    for (std::size_t i = 0; i < signatures.size(); ++i) {
      const auto& [format, first, later] = signatures.at(i);
      begun.at(i) = begun.at(i) || line.starts_with(first);
      if (begun.at(i) && line.starts_with(later)) refuse_unread(format);
    }
  }
}

void refuse_unread_json(const Json& root) {
  if (!root.is_object() || root.find("links") || root.find("edges") || root.find("demands")) return;
  const auto type = root.find("type");
  const std::string kind = type && type->is_text() ? type->text() : "";
  if (kind == "Topology") refuse_unread("TopoJSON");
  if (root.find("ietf-network:networks")) refuse_unread("an IETF network topology (RFC 8345)");
}

void refuse_unread_xml(const Xml& root) {
  if (root.name() == "gexf") refuse_unread("GEXF");
  if (root.name() == "osm") refuse_unread("OpenStreetMap XML");
}

}  // namespace pcycle
