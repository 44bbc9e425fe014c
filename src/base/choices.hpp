#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace pcycle {

/// How each value of an enumeration is spelt.
template <class Choice, std::size_t size>
using Names = std::array<std::pair<std::string_view, Choice>, size>;

template <class Choice, std::size_t size>
constexpr std::string_view name_in(const Names<Choice, size>& names, Choice choice) {
  for (const auto& [name, named] : names) {
    if (named == choice) return name;
  }
  return {};
}

template <class Choice, std::size_t size>
constexpr std::optional<Choice> choice_in(const Names<Choice, size>& names, std::string_view name) {
  for (const auto& [known, choice] : names) {
    if (known == name) return choice;
  }
  return std::nullopt;
}

/// "hops|km|file"
template <class Choice, std::size_t size>
std::string all_names(const Names<Choice, size>& names) {
  std::string all;
  for (const auto& named : names) all.append(all.empty() ? "" : "|").append(named.first);
  return all;
}

}  // namespace pcycle
