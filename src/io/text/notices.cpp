#include "io/text/notices.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace pcycle {

void Notices::count(std::string_view place, std::string_view verb, std::string_view noun,
                    std::string_view rest) {
  const auto same = std::find_if(all_.rbegin(), all_.rend(), [&](const Notice& notice) {
    return notice.rest == rest && notice.noun == noun && notice.start == verb;
  });
  if (same != all_.rend()) return void(++same->count);
  all_.push_back({std::string(verb), std::string(noun), std::string(rest), std::string(place), 1});
}

void Notices::ignore(std::string_view key, std::string_view owner) {
  constexpr std::size_t most_shown = 20;
  ignored_.emplace(owner, key);
  if (ignored_.size() <= most_shown) return;
  ignored_.erase(std::prev(ignored_.end()));
  more_ignored_ = true;
}

void Notices::list_ignored() {
  std::string text;
  for (auto key = ignored_.begin(); key != ignored_.end(); ++key) {
    text += quote(key->second);
    const auto next = std::next(key);
    if (next == ignored_.end() || next->first != key->first) text += " of " + key->first;
    if (next != ignored_.end()) text += next->first == key->first ? ", " : "; ";
  }
  if (!text.empty()) add("ignored {}{}", text, std::exchange(more_ignored_, false) ? ", and more" : "");
  ignored_.clear();
}

void Notices::prepend(const Notices& earlier) {
  all_.insert(all_.begin(), earlier.all_.begin(), earlier.all_.end());
}

void Notices::append(const Notices& later, std::string_view prefix) {
  for (const std::string& sentence : later.sentences()) add("{}{}", prefix, sentence);
}

std::vector<std::string> Notices::sentences() const {
  std::vector<std::string> sentences;
  for (const auto& [start, noun, rest, place, count] : all_) {
    sentences.push_back(count == 0 ? start
                                   : fmt::format("{} {} {} ({}{})", start, counted(count, noun), rest,
                                                 count == 1 ? "" : "one at ", place));
  }
  return sentences;
}

}  // namespace pcycle
