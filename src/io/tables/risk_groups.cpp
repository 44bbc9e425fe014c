#include "io/tables/risk_groups.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/containers.hpp"
#include "base/words.hpp"
#include "io/draft/name_index.hpp"
#include "io/tables/workbook.hpp"
#include "io/text/decode.hpp"
#include "io/text/files.hpp"
#include "io/text/headings.hpp"
#include "io/text/json.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

class GroupList {
 public:
  explicit GroupList(const Network& network) : links_("link", network.links()) {}

  [[nodiscard]] bool is_link(const std::string& id) const { return links_.contains(id); }
  [[nodiscard]] LinkId link(const std::string& id) const { return links_.id<LinkId>(id); }

  /// A name that comes again adds to its group.
  void add(const std::string& place, const std::string& name, const std::vector<std::string>& links) {
    if (name.empty() || links.empty())
      fail("{}: expected a group's name, and then the ids of its links", place);
    const auto [known, fresh] = places_.try_emplace(loose(name), groups_.size());
    if (fresh) groups_.push_back({name});
    for (const std::string& link : links) {
      groups_[known->second].links.push_back(
          at_place([&] { return place; }, [&] { return links_.id<LinkId>(link); }));
    }
  }

  std::vector<RiskGroup> take(Notices& notices) {
    if (groups_.empty()) fail("there are no groups in this file");
    for (RiskGroup& group : groups_) {
      sort_unique(group.links);
      // That is what is left of a pair whose first link was taken for its name.
      if (group.links.size() == 1) notices.count(quote(group.name), "found", "group", "of only one link");
    }
    return std::move(groups_);
  }

 private:
  NameIndex links_;
  std::map<std::string, std::size_t> places_;
  std::vector<RiskGroup> groups_;
};

bool has_digit(std::string_view text) { return text.find_first_of("0123456789") != npos; }

/// Such as "Links", "link 2" or "Member span IDs".
bool heads_links(std::string_view heading) {
  bool named = false;
  for (const std::string& word : words_of(heading)) {
    if (is_among(
            word,
            "link links linkid linkids edge edges span spans fibre fibres fiber fibers member members")) {
      named = true;
    } else if (!is_among(word, "id ids name names list lists a b affected of") && !has_digit(word)) {
      return false;
    }
  }
  return named;
}

bool heads_groups(std::string_view heading) { return has_word(heading, "group srlg srg duct conduit name"); }

/// The column of the groups' names. There is none if all are headed as links, remarks or figures.
std::optional<std::size_t> column_of_names(const Row& header) {
  const auto& headings = header.cells;
  auto name = std::ranges::find_if(
      headings, [](const std::string& heading) { return !heads_links(heading) && heads_groups(heading); });
  if (name != headings.end()) return name - headings.begin();
  name = std::ranges::find_if(headings, [&](const std::string& heading) {
    const bool is_remark =
        has_word(heading, "note notes remark remarks comment comments probability mttr mtbf mttf") ||
        is_length(field_of(heading));
    return !heading.empty() && !heads_links(heading) && (!is_remark || &heading == headings.data());
  });
  if (name != headings.end()) return name - headings.begin();
  return header[0].empty() ? std::optional<std::size_t>(0) : std::nullopt;
}

/// Rows of a name and links. A header says which columns those are, and all others are remarks.
class GroupTable {
 public:
  GroupTable(const Table& table, const Network& network, GroupList& groups, Notices& notices)
      : table_(table), network_(network), groups_(groups), notices_(notices) {
    for (const Node& node : network.nodes()) nodes_.insert(keyword(node.id));
    for (const Link& link : network.links()) {
      loose_links_.insert(loose(link.id));
      numbered_ids_ = numbered_ids_ && has_digit(link.id);
      spaced_ids_ = spaced_ids_ || link.id.find(' ') != npos;
    }
  }

  void read() {
    const Rows rows = table_.rows();
    const auto names_a_link = [&](const Row& row) {
      return std::ranges::any_of(row.cells, [&](const std::string& cell) { return holds_link(cell); });
    };
    const auto first = std::ranges::find_if(rows, names_a_link);
    const auto header = std::find_if(rows.begin(), first, [&](const Row& row) {
      // A title has one cell too, but the rows below it start with names.
      const bool only_links = first != rows.end() && &row + 1 == &*first && holds_link((*first)[0]);
      return (row.cells.size() > 1 || only_links) && std::ranges::any_of(row.cells, heads_links);
    });
    if (first == rows.end() && header == first && !rows.empty())
      fail("{}: no row names a link; give each group's links by their ids, which 'pcycle convert -o -' lists",
           table_.place(rows.front()));
    if (header != first) return read_headed(*header, {header + 1, rows.end()});
    for (auto row = rows.begin(); row != rows.end(); ++row) {
      const auto remark = [&](const std::string& cell) { return cell.empty() || is_remark(cell); };
      const auto is_node = [&](const std::string& cell) { return nodes_.contains(keyword(cell)); };
      if (row < first && first != rows.end() && std::ranges::count_if(row->cells, is_node) < 2 &&
          std::all_of(row->cells.begin() + 1, row->cells.end(), remark)) {
        notices_.count(table_.place(*row), "skipped", "row", "above the groups");
      } else {
        read_plain(*row);
      }
    }
  }

 private:
  /// A cell may list several.
  [[nodiscard]] std::vector<std::string> links_in(const std::string& cell) const {
    if (groups_.is_link(cell)) return {cell};
    return split(cell, spaced_ids_ ? ",;|\n" : ",;|\n +");
  }

  [[nodiscard]] bool holds_link(const std::string& cell) const {
    const auto ids = links_in(cell);
    return std::ranges::any_of(ids, [&](const std::string& id) { return groups_.is_link(id); });
  }

  /// Such as "Oslo - Bergen".
  [[nodiscard]] bool names_two_nodes(const std::string& cell) const {
    const std::string word = keyword(cell);
    for (std::size_t cut = 1; cut < std::min<std::size_t>(word.size(), 100); ++cut) {
      for (const std::string_view between : {"", "to", "and"}) {
        if (nodes_.contains(word.substr(0, cut)) && word.compare(cut, between.size(), between) == 0 &&
            nodes_.contains(word.substr(cut + between.size())))
          return true;
      }
    }
    return false;
  }

  /// Only what cannot be a misspelt link, which must be an error.
  [[nodiscard]] bool is_remark(const std::string& cell) const {
    if (holds_link(cell) || names_two_nodes(cell)) return false;
    const auto words = links_in(cell);
    if (!words.empty() && has_digit(words.back()) && words.size() <= 2) return false;  // "L 2", "Link 2"
    const bool prose = !spaced_ids_ && words.size() > 1 && !std::ranges::all_of(words, has_digit);
    return prose || (numbered_ids_ && !has_digit(cell) && cell.size() > 2);
  }

  void add(const Row& row, std::string name, const std::vector<std::size_t>& columns, bool headed_as_name) {
    std::vector<std::string> links;
    for (const std::size_t column : columns) {
      for (std::string& id : links_in(table_.value(row, column))) links.push_back(std::move(id));
    }
    if (const std::size_t colon = name.rfind(':'); colon != npos && !groups_.is_link(name)) {
      const std::string rest(trim(name.substr(colon + 1)));
      if (holds_link(rest)) std::ranges::copy(links_in(rest), std::back_inserter(links));  // "duct: L1, L2"
      if (holds_link(rest) || rest.empty()) name.resize(colon);
    }
    // A link that is taken for the name would be missing from its group.
    const auto parts = links_in(name);
    const auto is_link = [&](const std::string& part) { return loose_links_.contains(loose(part)); };
    const bool harmless = headed_as_name && (parse_number(name) || std::ranges::count(links, name) > 0);
    if (!harmless && !parts.empty() && std::ranges::all_of(parts, is_link)) {
      fail("{}: {} is a link; start the row with a name for the group, or head each column of links 'link'",
           table_.place(row), quote(name));
    }
    groups_.add(table_.place(row), name, links);
  }

  void read_plain(const Row& row) {
    std::vector<std::size_t> columns;
    bool after_remark = false;
    for (std::size_t i = 1; i < row.cells.size(); ++i) {
      if (row[i].empty()) continue;
      if (is_remark(row[i])) {
        notices_.count(table_.place(row, i), "took", "cell", "as remarks, since they name no link");
        after_remark = !columns.empty();
      } else if (after_remark) {
        fail("{}: {} follows a remark, and may be part of it; add a header, or start the remark with '# '",
             table_.place(row, i), quote(row[i]));
      } else {
        columns.push_back(i);
      }
    }
    add(row, table_.value(row, 0), columns, false);
  }

  /// Links without ids are numbered by their place, so an edit of the network may give an id to another link.
  void check_end(const Row& row, std::size_t end, std::size_t link_column) const {
    if (!groups_.is_link(row[link_column])) return;
    const Link& link = network_.link(groups_.link(row[link_column]));
    const Node &source = network_.node(link.source), &target = network_.node(link.target);
    const std::string named = keyword(row[end]);
    if (!nodes_.contains(named) ||
        std::ranges::count(std::array{source.id, source.name, target.id, target.name}, named, keyword) > 0)
      return;
    fail(
        "{}: link {} joins {} and {}, and does not end at {}; if the network's links have changed, list the "
        "groups again",
        table_.place(row, end), quote(link.id), quote(source.id), quote(target.id), quote(row[end]));
  }

  void read_headed(const Row& header, Rows body) {
    const auto& headings = header.cells;
    const auto name_column = column_of_names(header);
    std::size_t unnamed = 0;
    std::string names;
    for (const Row& row : body) {
      if (row.cells == headings) continue;
      std::vector<std::size_t> columns;
      bool among_links = false;  // a list of links may run on into columns without a heading
      for (std::size_t i = 0; i < row.cells.size(); ++i) {
        among_links = i != name_column && (header[i].empty() ? among_links : heads_links(header[i]));
        if (i == name_column || row[i].empty()) continue;
        if (among_links && !(header[i].empty() && is_remark(row[i]))) {
          columns.push_back(i);
        } else if (groups_.is_link(row[i])) {
          fail("{}: {} is a link, but its column is not headed 'link'; put a list of links into one cell",
               table_.place(row, i), quote(row[i]));
        } else if (name_column && row[*name_column].empty() && heads_groups(header[i])) {
          fail("{}: both {} and {} name groups; give each link's groups in one column", table_.place(row, i),
               quote(header[*name_column]), quote(header[i]));
        } else if (columns.size() == 1 && is_among(keyword(header[i]), "source target")) {
          check_end(row, i, columns.front());
        } else {
          notices_.ignore(header[i].empty() ? fmt::format("column {}", i + 1) : header[i], "the groups");
        }
      }
      if (!name_column) {
        add(row, fmt::format("group-{}", ++unnamed), columns, true);
        continue;
      }
      // A merged cell names its group only in its first row.
      if (!row[*name_column].empty()) names = table_.value(row, *name_column);
      // Groups and links may both be numbered.
      const std::string& heading = header[*name_column];
      const bool heads_names = (heads_groups(heading) && !has_word(heading, "link links")) ||
                               keyword(heading).empty() || has_word(heading, "id no nr number risk");
      // Where each row is a link's, it may list several groups.
      const bool by_link =
          columns.size() == 1 && columns.front() < *name_column && groups_.is_link(row[columns.front()]);
      for (const std::string& each : split(names, by_link ? ",;|" : "")) add(row, each, columns, heads_names);
      if (names.empty()) add(row, "", columns, true);
    }
    if (unnamed > 0) notices_.add("no column names the groups, so each row is one: group-1, group-2, ...");
    notices_.list_ignored();
  }

  const Table& table_;
  const Network& network_;
  GroupList& groups_;
  Notices& notices_;
  std::set<std::string> nodes_;
  std::set<std::string> loose_links_;
  bool numbered_ids_ = true;  ///< each link's id has a digit
  bool spaced_ids_ = false;
};

/// The one that is named for them, or else the first.
const Table& sheet_of_groups(const Workbook& workbook) {
  const Table* chosen = nullptr;
  for (const Table& sheet : workbook.sheets) {
    if (sheet.rows().empty()) continue;
    if (mentions(sheet.sheet(), "srlg srg group duct risk")) return sheet;
    if (chosen == nullptr) chosen = &sheet;
  }
  if (chosen == nullptr) fail("there are no groups in this file");
  return *chosen;
}

}  // namespace

std::vector<RiskGroup> parse_risk_groups(std::string_view bytes, const Network& network,
                                         std::vector<std::string>& notices) {
  GroupList groups(network);
  Notices found;
  if (is_workbook(bytes)) {
    const Workbook workbook = open_workbook(bytes);
    const Table& sheet = sheet_of_groups(workbook);
    found.append(workbook.notices);
    if (workbook.sheets.size() > 1) found.add("took the groups from sheet {}", quote(sheet.sheet()));
    GroupTable(sheet, network, groups, found).read();
  } else if (const std::string text = decode_text(bytes, found);
             looks_like_json(text) || trim(text).starts_with('[')) {
    const Json root = Json::parse(text);
    const auto is_object = [](const Json& item) { return item.is_object(); };
    const auto holds_objects = [&](const std::string& key) {
      return root.at(key).is_array() && std::ranges::any_of(root.at(key).items(), is_object);
    };
    if (!root.is_object() || std::ranges::any_of(root.keys(), holds_objects))
      root.reject(R"(expected the links of each group under its name, as in {"duct": ["L1", "L2"]})");
    for (const std::string& name : root.keys()) groups.add(root.at(name).place(), name, root.at(name).ids());
  } else {
    GroupTable(split_text(text, "|;"), network, groups, found).read();
  }
  auto all = groups.take(found);
  for (std::string& sentence : found.sentences()) notices.push_back(std::move(sentence));
  return all;
}

std::vector<RiskGroup> read_risk_groups(const std::filesystem::path& path, const Network& network,
                                        std::vector<std::string>& notices) {
  return in_file(path, [&] { return parse_risk_groups(read_bytes(path), network, notices); });
}

std::vector<RiskGroup> read_risk_groups(const std::filesystem::path& path, const Network& network) {
  std::vector<std::string> notices;
  return read_risk_groups(path, network, notices);
}

}  // namespace pcycle
