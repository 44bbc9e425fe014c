#include "io/risk_groups.hpp"

#include <algorithm>
#include <map>

#include "base/containers.hpp"
#include "io/decode.hpp"
#include "io/files.hpp"
#include "io/json.hpp"
#include "io/name_index.hpp"
#include "io/tables/table.hpp"
#include "io/words.hpp"

namespace pcycle {
namespace {

class GroupList {
 public:
  explicit GroupList(const Network& network) : links_("link", network.links()) {}

  /// A name that comes again adds to its group.
  void add(const std::string& place, const std::string& name, const std::vector<std::string>& links) {
    if (name.empty() || links.empty())
      fail("{}: expected a group's name, and then the ids of its links", place);
    if (links_.contains(name))
      fail("{}: {} is a link; start the row with a name for the group", place, quote(name));
    const auto [known, fresh] = places_.try_emplace(loose(name), groups_.size());
    if (fresh) groups_.push_back({name});
    for (const std::string& link : links) {
      groups_[known->second].links.push_back(
          at_place([&] { return place; }, [&] { return links_.id<LinkId>(link); }));
    }
  }

  std::vector<RiskGroup> take() {
    if (groups_.empty()) fail("there are no groups in this file");
    for (RiskGroup& group : groups_) sort_unique(group.links);
    return std::move(groups_);
  }

 private:
  NameIndex links_;
  std::map<std::string, std::size_t> places_;
  std::vector<RiskGroup> groups_;
};

bool heads_links(const std::string& cell) {
  const std::string word = keyword(cell);
  return word == "link" || word == "links" || word == "linkid" || word == "linkids";
}

void add_rows(const Table& table, GroupList& groups) {
  std::vector<Row> rows(table.rows().begin(), table.rows().end());
  for (Row& row : rows) std::erase(row.cells, "");
  // Rows of one cell may be a title, if a header follows.
  auto start = std::find_if(rows.begin(), rows.end(), [](const Row& row) { return row.cells.size() > 1; });
  const bool name_last = start != rows.end() && start->cells.size() == 2 && heads_links((*start)[0]);
  const bool headed = name_last || (start != rows.end() && heads_links((*start)[1]));
  for (Row& row : std::span(headed ? start + 1 : rows.begin(), rows.end())) {
    if (name_last) std::reverse(row.cells.begin(), row.cells.end());
    groups.add(table.place(row), row[0].ends_with(':') ? row[0].substr(0, row[0].size() - 1) : row[0],
               {row.cells.begin() + 1, row.cells.end()});
  }
}

}  // namespace

std::vector<RiskGroup> parse_risk_groups(std::string_view text, const Network& network) {
  GroupList groups(network);
  if (trim(text).starts_with('{')) {
    const Json root = Json::parse(text);
    for (const std::string& name : root.keys()) groups.add(root.at(name).place(), name, root.at(name).ids());
  } else {
    add_rows(split_text(text), groups);
  }
  return groups.take();
}

std::vector<RiskGroup> read_risk_groups(const std::filesystem::path& path, const Network& network) {
  std::vector<std::string> notices;
  return in_file(path, [&] { return parse_risk_groups(decode_text(read_bytes(path), notices), network); });
}

}  // namespace pcycle
