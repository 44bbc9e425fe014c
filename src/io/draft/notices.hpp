#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace pcycle {

/// Counts the items that one rule changed, for a single notice that names the first of them.
class Tally {
 public:
  void add(const std::string& place) {
    if (count_++ == 0) first_ = place;
  }
  /// "<verb> 3 <noun>s <rest> (one at <place>)"
  void report(std::vector<std::string>& notices, std::string_view verb, std::string_view noun,
              std::string_view rest) const;

 private:
  std::size_t count_ = 0;
  std::string first_;
};

/// Gathers the keys that nothing read, since a misspelt "route" or "cost" must not vanish unseen.
class Unread {
 public:
  /// `owner` is like "links".
  void add(std::string_view key, std::string_view owner);
  void report(std::vector<std::string>& notices) const;

 private:
  std::set<std::pair<std::string, std::string>> keys_;
  bool more_ = false;
};

}  // namespace pcycle
