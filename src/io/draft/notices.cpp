#include "io/draft/notices.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace pcycle {

void Tally::report(std::vector<std::string>& notices, std::string_view verb, std::string_view noun,
                   std::string_view rest) const {
  if (count_ == 0) return;
  notices.push_back(fmt::format("{} {} {} ({}{})", verb, counted(count_, noun), rest,
                                count_ == 1 ? "" : "one at ", first_));
}

void Unread::add(std::string_view key, std::string_view owner) {
  constexpr std::size_t most_shown = 20;
  keys_.emplace(owner, key);
  if (keys_.size() <= most_shown) return;
  keys_.erase(std::prev(keys_.end()));
  more_ = true;
}

void Unread::report(std::vector<std::string>& notices) const {
  std::string text;
  for (auto key = keys_.begin(); key != keys_.end(); ++key) {
    text += quote(key->second);
    const auto next = std::next(key);
    if (next == keys_.end() || next->first != key->first) text += " of " + key->first;
    if (next != keys_.end()) text += next->first == key->first ? ", " : "; ";
  }
  if (!text.empty()) notices.push_back("ignored " + text + (more_ ? ", and more" : ""));
}

}  // namespace pcycle
