#pragma once

#include <fmt/format.h>

#include <utility>

#include "pcycle/error.hpp"

namespace pcycle {

template <class... Arguments>
[[noreturn]] void fail(fmt::format_string<Arguments...> message, Arguments&&... arguments) {
  throw InputError(fmt::format(message, std::forward<Arguments>(arguments)...));
}

/// Runs `action`, and puts `place()` in front of any input error from it.
template <class Place, class Action>
decltype(auto) at_place(const Place& place, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    fail("{}: {}", place(), error.what());
  }
}

}  // namespace pcycle
