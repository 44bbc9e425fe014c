#include "report/table_folder.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <fstream>

namespace pcycle {
namespace {

struct TableLayout {
  std::string_view name;
  bool of_plan;
  /// They also tell our tables from the user's own files of the same name.
  std::string_view headings;
  /// How many of them earlier releases wrote.
  std::array<std::ptrdiff_t, 2> earlier_columns{};
};

/// In the order of `TableFile`.
constexpr std::array<TableLayout, 12> table_layouts{{
    {"cycles", false, "cycle,copies,new_copies,hops,length_km,cost,nodes,links,straddling_links"},
    {"links",
     false,
     "link,source,target,length_km,unit_cost,working,spare,capacity,cost_share,envelope,headroom",
     {8, 9}},
    {"nodes", false, "node,cost_share"},
    {"demands",
     false,
     "demand,source,target,units,route,marginal_working,marginal_protection,"
     "service,gbps,class,whole,protected,max_latency_ms,worst_restored_km,worst_latency_ms,failures_lost",
     {7}},
    {"switching",
     false,
     "failure,failed,demand,source,target,units,cycle,first_copy,last_copy,switch_a,switch_b,path,path_links,"
     "hops,length_km,service,gbps,class",
     {15}},
    {"unprotected", false, "failure,failed,end_a,end_b,units,reason,service,least_latency_ms", {6}},
    {"operations", false,
     "node,failure,failed,demand,service,units,cycle,first_copy,last_copy,from_link,to_link"},
    {"channels",
     true,
     "channel,demand,cycle,copy,wavelength,frequency_thz,nodes,links,length_km,service,gbps,class,fibres",
     {9}},
    {"node_bill", true, "node,transponders,regenerators,switch_ports,fibre_pairs,pool,price", {5}},
    {"link_bill",
     true,
     "link,source,target,length_km,working,spare,fibre_pairs,fibre_km,installed_pairs,price",
     {8}},
    {"lightpaths", true,
     "failure,failed,demand,service,gbps,cycle,first_copy,last_copy,nodes,links,length_km,"
     "transponder,mode,carriers,first_slot,last_slot,frequency_thz,n,m"},
    {"bill", true, "node,link,item,type,quantity,unit_price,price,new_quantity,new_price"},
}};

const TableLayout& layout_of(TableFile table) { return table_layouts.at(static_cast<std::size_t>(table)); }

}  // namespace

std::string_view name_of(TableFile table) { return layout_of(table).name; }

std::vector<std::string_view> columns_of(TableFile table) {
  std::vector<std::string_view> columns;
  for (std::string_view rest = layout_of(table).headings; !rest.empty();) {
    columns.push_back(rest.substr(0, rest.find(',')));
    rest.remove_prefix(std::min(rest.size(), columns.back().size() + 1));
  }
  return columns;
}

TableFolder::TableFolder(std::filesystem::path folder, bool of_plan, bool forced)
    : folder_(std::move(folder)) {
  std::error_code error;
  if (folder_.empty()) fail("cannot write to a folder with no name");
  std::vector<std::string> at_risk;
  for (std::size_t i = 0; i < table_layouts.size(); ++i) {
    const auto table = static_cast<TableFile>(i);
    const bool is_wanted = of_plan || !layout_of(table).of_plan;
    (is_wanted ? wanted_ : unwanted_).push_back(table);
    if (has_our_headings(table) ? was_edited(table) : is_wanted && is_regular_file(path_of(table), error))
      at_risk.push_back(path_of(table).filename().string());
  }
  if (!forced && !at_risk.empty()) {
    fail(
        "{}: the tables would replace {}, which pcycle did not write, or which changed since; choose another "
        "folder, or give --force "
        "(in Python, force=True)",
        printable(folder_.string()), fmt::join(at_risk, " and "));
  }
  replacement_.make_folder(folder_);
  for (const std::filesystem::path& path : paths()) check_writable(path);
}

std::vector<std::filesystem::path> TableFolder::paths() const {
  std::vector<std::filesystem::path> all;
  for (const TableFile table : wanted_) all.push_back(path_of(table));
  return all;
}

void TableFolder::write(TableFile table, const Producer& rows) {
  replacement_.write(path_of(table), [&](const Sink& put) {
    put(fmt::format("{}\n", layout_of(table).headings));
    rows(put);
  });
}

void TableFolder::commit() {
  for (const TableFile table : unwanted_) {
    if (has_our_headings(table)) replacement_.remove(path_of(table));
  }
  replacement_.commit();
}

std::filesystem::path TableFolder::path_of(TableFile table) const {
  return folder_ / fmt::format("{}.csv", name_of(table));
}

/// A spreadsheet may have put a byte order mark before them, and a carriage return after.
bool TableFolder::has_our_headings(TableFile table) const {
  if (std::error_code error; !is_regular_file(path_of(table), error)) return false;
  const TableLayout& layout = layout_of(table);
  std::string start(2 * layout.headings.size(), ' ');
  std::ifstream(path_of(table), std::ios::binary).read(start.data(), std::ssize(start));
  std::string line = start.substr(0, start.find_first_of("\r\n"));
  if (line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
  const bool is_earlier = std::ranges::count(layout.earlier_columns, 1 + std::ranges::count(line, ',')) > 0;
  return line == layout.headings || (is_earlier && layout.headings.starts_with(line + ','));
}

/// Another table still has the stamp that all were given, and this one does not.
bool TableFolder::was_edited(TableFile table) const {
  std::optional<std::filesystem::file_time_type> oldest;
  for (std::size_t i = 0; i < table_layouts.size(); ++i) {
    const auto other = static_cast<TableFile>(i);
    const auto stamp = has_our_headings(other) ? stamp_of(path_of(other)) : std::nullopt;
    if (stamp && (!oldest || stamp < oldest)) oldest = stamp;
  }
  return oldest && stamp_of(path_of(table)) != oldest;
}

}  // namespace pcycle
