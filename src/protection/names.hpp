#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <utility>

#include "pcycle/design.hpp"
#include "pcycle/solve.hpp"

// How the command line and the design file spell each choice.

namespace pcycle {

template <class Choice, std::size_t size>
using Names = std::array<std::pair<std::string_view, Choice>, size>;

constexpr Names<Protection, 3> protection_names{
    {{"node", Protection::node}, {"node-single", Protection::node_single}, {"link", Protection::link}}};
constexpr Names<Cost, 3> cost_names{{{"hops", Cost::hops}, {"km", Cost::km}, {"file", Cost::file}}};
constexpr Names<Method, 3> method_names{
    {{"cg", Method::cg}, {"cg-mip", Method::cg_mip}, {"enumerate", Method::enumerate}}};
constexpr Names<Stop, 5> stop_names{{{"unknown", Stop::unknown},
                                     {"gap", Stop::gap},
                                     {"time-limit", Stop::time_limit},
                                     {"interrupted", Stop::interrupted},
                                     {"exhausted", Stop::exhausted}}};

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

}  // namespace pcycle
