#include "io/tables/cycle_list.hpp"

#include <cmath>
#include <fstream>
#include <map>

#include "base/words.hpp"
#include "io/draft/name_index.hpp"
#include "io/tables/workbook.hpp"
#include "io/text/decode.hpp"
#include "io/text/files.hpp"
#include "io/text/json_text.hpp"
#include "io/text/numbers.hpp"
#include "network/given_cycles.hpp"
#include "network/ids.hpp"
#include "network/limits.hpp"

namespace pcycle {
namespace {

using CycleNames = std::vector<std::string>;

bool heads_copies(const std::string& heading) {
  return is_among(keyword(heading), "copies count quantity qty multiplicity units capacity n numberofcopies");
}

/// Takes cycles by the names of their nodes and links.
class CycleCollector {
 public:
  explicit CycleCollector(const Network& network) : network_(network) {
    for (const Node& node : network.nodes()) {
      for (const std::string& name : {node.id, node.name}) {
        const auto known = spellings_.try_emplace(loose(name), node.id).first;
        if (known->second != node.id || name.empty()) known->second.clear();
      }
    }
  }

  [[nodiscard]] bool is_node(const std::string& name) const { return nodes_.contains(id_of(name)); }
  [[nodiscard]] bool is_link(const std::string& name) const { return links_.contains(name); }

  void add(const std::string& place, CycleNames nodes, const CycleNames& links,
           std::optional<double> copies) {
    at_place([&] { return place; },
             [&] {
               if (copies && !(*copies == std::floor(*copies) &&
                               std::abs(*copies) <= static_cast<double>(limits::total_units)))
                 fail("{} is not a whole number of copies, up to {}", *copies, limits::total_units);
               for (std::string& node : nodes) node = id_of(node);
               const Cycle given{nodes_.ids<NodeId>(nodes), links_.ids<LinkId>(links),
                                 static_cast<Units>(copies.value_or(1))};
               cycles_.push_back(checked_cycle(network_, hops_, given));
             });
    (copies ? counted_ : uncounted_) = place;
  }

  CyclesFile take(const Notices& notices) {
    if (cycles_.empty()) fail("there are no cycles in this list");
    if (!counted_.empty() && !uncounted_.empty())
      fail("{}: the copies are missing, though {} has them", uncounted_, counted_);
    return {std::move(cycles_), notices.sentences()};
  }

 private:
  /// A node may go by its name, or by another spelling, if no other does.
  [[nodiscard]] std::string id_of(const std::string& name) const {
    const auto known = nodes_.contains(name) ? spellings_.end() : spellings_.find(loose(name));
    return known == spellings_.end() || known->second.empty() ? name : known->second;
  }

  const Network& network_;
  Adjacency hops_ = adjacency(network_);
  NameIndex nodes_{"node", network_.nodes()};
  NameIndex links_{"link", network_.links()};
  std::map<std::string, std::string> spellings_;
  std::vector<Cycle> cycles_;
  /// The places of some cycle with copies, and of one without.
  std::string counted_;
  std::string uncounted_;
};

/// A name may hold the separator, as "Ann-Arbor" does. A part that is no name is joined to those after it, if
/// that makes one.
template <class IsKnown>
CycleNames rejoined(const CycleNames& parts, char separator, const IsKnown& is_known) {
  constexpr std::size_t most_parts = 5;
  CycleNames names;
  for (std::size_t first = 0; first < parts.size(); ++first) {
    std::string name = parts[first];
    std::size_t last = first;
    while (!is_known(name) && last + 1 < std::min(parts.size(), first + most_parts))
      name += separator + parts[++last];
    names.push_back(is_known(name) ? name : parts[first]);
    if (is_known(name)) first = last;
  }
  return names;
}

/// The names that a cell lists, as "A > B", "A-B", "['A', 'B']" or "A B" do. It is parted in the way that
/// gives the most names that are known.
template <class IsKnown>
CycleNames names_in_cell(std::string cell, const IsKnown& is_known) {
  if (cell.empty() || is_known(cell)) return cell.empty() ? CycleNames() : CycleNames{cell};
  for (const std::string_view arrow : {"->", "→", "–", "—"}) {
    for (std::size_t at = cell.find(arrow); at != npos; at = cell.find(arrow, at))
      cell.replace(at, arrow.size(), ">");
  }
  if (cell == ">" || cell == "-") return {};  // blanks have parted it from its nodes
  CycleNames best{cell};
  std::ptrdiff_t most = 0;
  for (const std::string_view separators : {">", ",;|", "-", " ", ",[]()'\"", " []()"}) {
    const CycleNames names = rejoined(split(cell, separators), separators.front(), is_known);
    const std::ptrdiff_t known = std::ranges::count_if(names, is_known);
    if (known > most) best = names;
    most = std::max(most, known);
  }
  return best;
}

/// A cycle's nodes stand in one cell, or each in its own.
class CycleTable {
 public:
  CycleTable(const Table& table, CycleCollector& cycles, Notices& notices)
      : table_(table), cycles_(cycles), notices_(notices) {}

  /// Above the first row that names a node, the last that heads nodes is the header, and any before it are
  /// titles.
  void read() {
    const std::span<const Row> rows = table_.rows();
    auto first_cycle = std::ranges::find_if(rows, [&](const Row& row) { return names_a_node(row); });
    if (first_cycle == rows.end() && !rows.empty()) first_cycle = rows.begin() + 1;  // to report its nodes
    auto body = rows.begin();
    for (auto row = rows.begin(); row != first_cycle; ++row) {
      if (std::ranges::any_of(row->cells, heads_nodes)) {
        body = row + 1;
      } else if (keyword((*row)[0]) == "links") {
        fail("{}: give each cycle's nodes too, in a column 'nodes'", table_.place(*row));
      }
    }
    if (body != rows.begin()) {
      for (const Row& title : std::span(rows.begin(), body - 1))
        notices_.count(table_.place(title), "skipped", "row", "above the header");
      take_header(*(body - 1));
    }
    for (const Row& row : std::span(body, rows.end())) header_ != nullptr ? read_headed(row) : read_bare(row);
    notices_.list_ignored();
  }

 private:
  enum class Holds { nothing, nodes, links, copies };

  static bool heads_nodes(const std::string& heading) {
    return has_word(heading, "node nodes vertices cycle cycles pcycle path route ring sites") &&
           !has_word(heading, "id no number length cost");
  }

  [[nodiscard]] CycleNames nodes_in(const std::string& cell) const {
    return names_in_cell(cell, [&](const std::string& name) { return cycles_.is_node(name); });
  }

  /// A heading of copies, such as "n", may be a node's name by chance.
  [[nodiscard]] bool names_a_node(const Row& row) const {
    return std::ranges::any_of(row.cells, [&](const std::string& cell) {
      return !heads_copies(cell) && std::ranges::any_of(nodes_in(cell), [&](const std::string& name) {
        return cycles_.is_node(name);
      });
    });
  }

  /// Beside a column of nodes, one headed "cycle" only numbers the rows.
  void take_header(const Row& row) {
    header_ = &row;
    const auto is_surer = [](const std::string& heading) {
      return heads_nodes(heading) && !has_word(heading, "cycle cycles pcycle ring");
    };
    const bool has_surer = std::ranges::any_of(row.cells, is_surer);
    for (const std::string& heading : row.cells) {
      const std::string word = keyword(heading);
      Holds& holds = columns_.emplace_back(Holds::nothing);
      if (has_surer ? is_surer(heading) : heads_nodes(heading)) holds = Holds::nodes;
      if (is_among(word, "links spans edges")) holds = Holds::links;
      if (heads_copies(heading)) holds = Holds::copies;
    }
    if (std::ranges::count(columns_, Holds::copies) > 1)
      fail("{}: two columns could hold the copies; keep one", table_.place(row));
  }

  void read_headed(const Row& row) {
    CycleNames nodes;
    CycleNames links;
    std::optional<double> copies;
    Holds holds = Holds::nothing;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      // Nodes may run on into columns without a heading.
      if (!(*header_)[i].empty() || holds != Holds::nodes)
        holds = i < columns_.size() ? columns_[i] : Holds::nothing;
      if (holds == Holds::nodes) std::ranges::move(nodes_in(table_.value(row, i)), std::back_inserter(nodes));
      if (holds == Holds::links)
        links =
            names_in_cell(table_.value(row, i), [&](const std::string& id) { return cycles_.is_link(id); });
      if (holds == Holds::copies) copies = table_.number(row, i);
      if (holds == Holds::nothing && i >= columns_.size())
        fail("{}: this cell has no heading; put the cycle's nodes into one cell", table_.place(row, i));
      if (holds == Holds::nothing && !(*header_)[i].empty() && keyword((*header_)[i]) != "cycle")
        notices_.ignore((*header_)[i], "the cycles");
    }
    cycles_.add(table_.place(row), std::move(nodes), links, copies);
  }

  /// A number at the end is the copies if it is no node, or if one cell before it has the whole cycle.
  void read_bare(const Row& row) {
    std::size_t count = row.cells.size();
    const bool has_copies =
        count > 1 && parse_number(row.cells.back()) &&
        (!cycles_.is_node(row.cells.back()) || (count == 2 && nodes_in(row[0]).size() > 1));
    CycleNames nodes;
    count -= has_copies ? 1 : 0;
    for (std::size_t i = 0; i < count; ++i)
      std::ranges::move(nodes_in(table_.value(row, i)), std::back_inserter(nodes));
    const bool is_numbered =
        std::ranges::all_of(nodes, [](const std::string& name) { return parse_number(name).has_value(); });
    if (is_numbered && !has_copies && count > 1) {
      if (nodes_in(row[count - 1]).size() > 1 && nodes_in(row[0]).size() == 1)
        fail("{}: the last number may be a node or the copies; head the columns 'nodes' and 'copies'",
             table_.place(row));
      notices_.count(table_.place(row), "took", "row",
                     "of numbers as nodes alone, and so as one copy; to give copies, head the columns "
                     "'nodes' and 'copies'");
    }
    // Among numbered nodes, it is more likely a slip.
    if (has_copies && count > 1 && is_numbered)
      fail("{}: there is no node {}; if it is the copies, head the columns 'nodes' and 'copies'",
           table_.place(row), quote(row.cells.back()));
    cycles_.add(table_.place(row), std::move(nodes), {},
                has_copies ? parse_number(row.cells.back()) : std::nullopt);
  }

  const Table& table_;
  CycleCollector& cycles_;
  Notices& notices_;
  const Row* header_ = nullptr;
  std::vector<Holds> columns_;
};

/// For a valid JSON list of lists or objects: the line on which each starts.
std::vector<std::size_t> lines_of_items(std::string_view text) {
  std::vector<std::size_t> lines;
  std::size_t line = 1;
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    line += letter == '\n' ? 1 : 0;
    at += letter == '\\' ? 1 : 0;
    is_quoted = is_quoted != (letter == '"');
    if (!is_quoted && (letter == '[' || letter == '{') && ++depth == 2) lines.push_back(line);
    if (!is_quoted && (letter == ']' || letter == '}')) --depth;
  }
  return lines;
}

void read_json_cycles(std::string_view text, CycleCollector& cycles, Notices& notices) {
  const Json root = Json::parse(text);
  const Json list = root.is_object() ? root.find("design").value_or(root).at("cycles") : root;
  const std::vector<std::size_t> lines = root.is_array() ? lines_of_items(text) : std::vector<std::size_t>();
  for (std::size_t number = 0; const Json& item : list.items()) {
    const std::string place =
        number < lines.size() ? fmt::format("line {}, cycle {}", lines[number], number + 1) : item.place();
    ++number;
    if (item.is_array()) {
      cycles.add(place, item.ids(), {}, std::nullopt);
      continue;
    }
    const auto links = item.find("links");
    std::optional<double> copies;
    for (const std::string& key : item.keys()) {
      if (heads_copies(key) && std::exchange(copies, item.number_at(key)))
        fail("{}: two keys could hold the copies; keep one", place);
      if (root.is_array() && !is_among(key, "nodes links") && !heads_copies(key))
        notices.ignore(key, "the cycles");
    }
    cycles.add(place, item.at("nodes").ids(), links ? links->ids() : CycleNames(), copies);
  }
  notices.list_ignored();
}

}  // namespace

CyclesFile parse_cycles(std::string_view bytes, const Network& network) {
  CycleCollector cycles(network);
  Notices notices;
  if (is_workbook(bytes)) {
    const Workbook workbook = open_workbook(bytes);
    const auto& sheets = workbook.sheets;
    const auto named =
        std::ranges::find_if(sheets, [](const Table& sheet) { return mentions(sheet.sheet(), "cycle"); });
    if (named == sheets.end() && sheets.size() != 1) fail("name the sheet that has the cycles 'Cycles'");
    notices.append(workbook.notices);
    CycleTable(named == sheets.end() ? sheets.front() : *named, cycles, notices).read();
    return cycles.take(notices);
  }
  const std::string text = decode_text(bytes, notices);
  const std::string_view start = trim(text);
  // A table may have a list in brackets on each line.
  const bool is_list = start.starts_with('[') && (trim(start.substr(1)).find_first_of("[{]") == 0);
  if (is_list || start.starts_with('{')) {
    read_json_cycles(text, cycles, notices);
    if (start.starts_with('{') && start.find("\"route_links\"") != npos &&
        std::ranges::any_of(network.demands(), [](const Demand& demand) { return demand.route.empty(); }))
      notices.add("took only the design's cycles; to take its routes too, also give it as --demands");
  } else {
    CycleTable(split_text(text, "|;"), cycles, notices).read();
  }
  return cycles.take(notices);
}

CyclesFile read_cycles(const std::filesystem::path& path, const Network& network) {
  return in_file(path, [&] { return parse_cycles(read_bytes(path), network); });
}

bool is_cycle_list(const std::filesystem::path& path) {
  // A pipe can be read only once.
  if (std::error_code error; !is_regular_file(path, error)) return false;
  constexpr std::size_t enough = 200;
  std::string start(enough, ' ');
  std::ifstream file(path, std::ios::binary);
  file.read(start.data(), enough);
  // A design or a plan is a JSON object, in whatever encoding. Reading it says what is wrong with a missing
  // file.
  const std::size_t first = start.find_first_not_of(std::string_view(" \t\r\n\0\xEF\xBB\xBF\xFF\xFE", 10));
  return first != npos && start[first] != '{';
}

std::string cycles_json(const Network& network, const std::vector<Cycle>& cycles) {
  const auto node = [&](NodeId id) { return json_string(network.node(id).id); };
  const auto link = [&](LinkId id) { return json_string(network.link(id).id); };
  const auto one = [&](const Cycle& cycle) {
    return fmt::format(R"({{"nodes": {}, "links": {}, "copies": {}}})", json_list(cycle.nodes, node),
                       json_list(cycle.links, link), cycle.copies);
  };
  return json_list(cycles, one, ",\n");
}

}  // namespace pcycle
