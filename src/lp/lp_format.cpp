#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "base/containers.hpp"
#include "lp/model.hpp"

// CoinLpIO writes only to a path and rounds coefficients; the format is short enough to write here.

namespace pcycle::lp {
namespace {

/// Some readers limit the length of a line.
constexpr int terms_a_line = 8;

struct Sum {
  std::string text;
  int terms = 0;

  void add(double value, const std::string& name) {
    text += terms++ % terms_a_line == terms_a_line - 1 ? "\n " : " ";
    text += value < 0 ? "- " : "+ ";
    if (std::abs(value) != 1) text += fmt::format("{} ", std::abs(value));
    text += name;
  }
};

}  // namespace

std::string to_lp_format(const Model& model, const std::vector<std::string>& column_names) {
  Sum objective;
  std::vector<Sum> rows(model.rows.size());
  std::string bounds;
  std::string integers;
  for (int i = 0; i < size_of(model.columns); ++i) {
    const Column& column = model.columns[i];
    const std::string& name = column_names[i];
    if (column.cost != 0 || i == 0) objective.add(column.cost, name);
    for (const Entry& entry : column.entries) rows[entry.row].add(entry.value, name);
    if (column.lower != 0) bounds += fmt::format(" {} >= {}\n", name, column.lower);
    if (column.upper < infinity) bounds += fmt::format(" {} <= {}\n", name, column.upper);
    if (column.integer) integers += " " + name + "\n";
  }
  std::string text = "Minimize\n cost:" + objective.text + "\nSubject To\n";
  for (int i = 0; i < size_of(rows); ++i) {
    const auto [lower, upper] = model.rows[i];
    if (rows[i].terms == 0) rows[i].add(0, column_names.front());
    const char* const sense = lower == upper ? "=" : (upper < infinity ? "<=" : ">=");
    text += fmt::format(" r{}:{} {} {}\n", i, std::exchange(rows[i].text, {}), sense,
                        upper < infinity ? upper : lower);
  }
  return text + (bounds.empty() ? "" : "Bounds\n" + bounds) + "Generals\n" + integers + "End\n";
}

}  // namespace pcycle::lp
