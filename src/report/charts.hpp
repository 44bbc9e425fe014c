#pragma once

#include <optional>
#include <string>
#include <vector>

// The charts and tables of the studies' pages. All text is escaped here.

namespace pcycle {

/// "3.35 million", "26,135" or "4.25": three figures or all whole ones, for a sentence or an axis.
std::string rounded_text(double figure);

struct Bar {
  std::string label;
  /// Stacked, in the order of the chart's parts.
  std::vector<double> values;
  std::string remark{};
  /// It is drawn pale, sets no scale, and is cut off where it is too long.
  bool is_doubtful = false;
  /// A title for it and the bars that follow.
  std::string heading{};
};

/// Lying bars. No value is negative.
std::string bar_chart(const std::string& id, const std::vector<std::string>& parts,
                      const std::vector<Bar>& bars);

struct Dot {
  std::string label;
  double x = 0;
  double y = 0;
  bool is_hollow = false;
  bool is_stressed = false;
};

/// Labels that would collide move apart, with a line to their dot.
std::string scatter_chart(const std::string& id, const std::string& x_title, const std::string& y_title,
                          std::vector<Dot> dots);

/// Standing bars, one for each label, with a level across them if there is one.
std::string column_chart(const std::string& id, const std::vector<std::string>& parts,
                         const std::vector<Bar>& bars,
                         const std::optional<std::pair<std::string, double>>& level);

/// The first row has the headings, and the first columns are text.
std::string html_table(const std::vector<std::vector<std::string>>& rows, std::size_t text_columns);

/// With a heading. `html` is markup.
std::string page_section(const std::string& heading, const std::string& html);
std::string paragraphs(const std::vector<std::string>& notes);

/// A whole page, which leads with a sentence. `sections` is markup.
std::string study_page(const std::string& title, const std::string& lead, const std::string& subject,
                       const std::string& sections);

}  // namespace pcycle
