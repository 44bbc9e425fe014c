#pragma once

#include <fmt/format.h>

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace pcycle {

/// What a user is told of all that was guessed, changed or dropped in a file, in the order of its finding.
class Notices {
 public:
  template <class... Arguments>
  void add(fmt::format_string<Arguments...> sentence, Arguments&&... arguments) {
    all_.push_back({fmt::format(sentence, std::forward<Arguments>(arguments)...)});
  }

  /// Counts an item that a rule changed. All its items share one notice, which reads
  /// "<verb> 3 <noun>s <rest> (one at <place>)".
  void count(std::string_view place, std::string_view verb, std::string_view noun, std::string_view rest);

  /// Gathers a key that nothing read, since a misspelt "route" or "cost" must not vanish unseen.
  /// `owner` is like "links".
  void ignore(std::string_view key, std::string_view owner);
  /// Makes one notice of the keys gathered so far.
  void list_ignored();

  void prepend(const Notices& earlier);
  void append(const Notices& later, std::string_view prefix = "");

  [[nodiscard]] std::vector<std::string> sentences() const;

 private:
  struct Notice {
    std::string start;
    std::string noun{};
    std::string rest{};
    std::string first_place{};
    std::size_t count = 0;  ///< 0: `start` is the whole sentence
  };

  std::vector<Notice> all_;
  std::set<std::pair<std::string, std::string>> ignored_;
  bool more_ignored_ = false;
};

}  // namespace pcycle
