#include "io/draft/name_index.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"

namespace pcycle {
namespace {

/// Levenshtein's distance between the starts of two names, ignoring letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  constexpr std::size_t compared = 48;
  a = a.substr(0, compared);
  b = b.substr(0, compared);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const bool same = std::tolower(letter) == std::tolower(static_cast<unsigned char>(b[j - 1]));
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (same ? 0 : 1)}));
    }
  }
  return row.back();
}

}  // namespace

void NameIndex::add(const std::string& name) {
  places_.emplace(name, names_.size());
  names_.push_back(name);
}

std::size_t NameIndex::place_of(const std::string& name) const {
  if (const auto found = places_.find(name); found != places_.end()) return found->second;
  if (names_.empty()) fail("unknown {} {}; there are no {}s", kind_, quote(name), kind_);
  std::vector<std::size_t> distances;
  for (const std::string& known : names_) distances.push_back(edit_distance(name, known));
  const auto nearest = std::ranges::min_element(distances) - distances.begin();
  if (distances[nearest] > std::max<std::size_t>(2, 2 * name.size() / 3))
    fail("unknown {} {}; the {}s have ids such as {}", kind_, quote(name), kind_, quote(names_.front()));
  fail("unknown {} {}; the nearest match is {}", kind_, quote(name), quote(names_[nearest]));
}

}  // namespace pcycle
