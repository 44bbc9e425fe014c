#pragma once

#include <stdexcept>

namespace pcycle {

/// A file, a network or an option is at fault. The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// No design meets the constraints, or none was found in time. The message says what would be enough.
class NoDesignError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace pcycle
