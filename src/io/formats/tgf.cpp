// Trivial Graph Format: a line for each node, with its id and label; a line with "#"; and a line for each
// edge, with the ids of its ends and a label.

#include <algorithm>
#include <set>

#include "base/fail.hpp"
#include "base/words.hpp"
#include "io/formats/formats.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

struct TgfLine {
  std::size_t number;
  std::string_view rest;

  std::string_view take_word() {
    const std::string_view word = take(rest, rest.find_first_of(" \t"));
    rest = trim(rest);
    return word;
  }
  [[nodiscard]] std::string place() const { return fmt::format("line {}", number); }
};

struct TgfParts {
  std::vector<TgfLine> nodes;
  std::vector<TgfLine> edges;
  bool parted = false;
};

TgfParts tgf_parts(std::string_view text) {
  TgfParts parts;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = trim(take_line(text));
    const bool mark = line == "#" || (line.starts_with('#') && is_among(keyword(line), "edges links"));
    if (mark && !parts.nodes.empty()) parts.parted = true;
    if (!line.empty() && !line.starts_with('#'))
      (parts.parted ? parts.edges : parts.nodes).push_back({number, line});
  }
  return parts;
}

}  // namespace

bool is_tgf(std::string_view text) {
  if (text.find("\n#") == std::string_view::npos) return false;
  auto [nodes, edges, parted] = tgf_parts(text);
  if (!parted) return false;
  std::set<std::string_view> ids;
  for (TgfLine line : nodes) ids.insert(line.take_word());
  std::set<std::string_view> ends;
  bool joins_nodes = false;
  for (TgfLine& line : edges) {
    const std::string_view source = line.take_word();
    const std::string_view target = line.take_word();
    joins_nodes = joins_nodes || (ids.contains(source) && ids.contains(target));
    ends.insert({source, target});
  }
  // A list of links may have an empty comment too. Its second words are then ends, not labels.
  const auto links_above = std::ranges::count_if(nodes, [&](TgfLine line) {
    const std::string_view first = line.take_word();
    const std::string_view second = line.take_word();
    return second != first && (ids.contains(second) || ends.contains(second));
  });
  // Labels may be numbers too. A list of links seldom starts each node just once, and then joins them all
  // again.
  const bool declares_all = ids.size() == nodes.size() && ids == ends;
  return joins_nodes && (2 * links_above < std::ssize(nodes) || declares_all);
}

Draft read_tgf(std::string_view text) {
  auto [nodes, edges, parted] = tgf_parts(text);
  if (!parted) fail("there is no line with '#' between the nodes and the edges");
  Draft draft{.format = "Trivial Graph Format"};
  for (TgfLine& line : nodes) {
    Node& node = draft.add(NodeEntry{line.place(), {std::string(line.take_word())}}).node;
    node.name = line.rest;
  }
  const bool lengths = std::ranges::all_of(edges, [](TgfLine line) {
    line.take_word();
    line.take_word();
    return parse_number(line.rest).has_value();
  });
  for (TgfLine& line : edges) {
    auto& link =
        draft.add(LinkEntry{line.place(), std::string(line.take_word()), std::string(line.take_word())});
    if (link.target.empty()) fail("{}: the target is missing", line.place());
    if (lengths) link.length_km = parse_number(line.rest);
    if (line.rest.empty()) continue;
    draft.notices.count(line.place(), lengths ? "took the labels of" : "ignored the labels of", "edge",
                        lengths ? "as lengths in km" : "since not all are numbers");
  }
  use_names_as_ids(draft);
  return draft;
}

}  // namespace pcycle
