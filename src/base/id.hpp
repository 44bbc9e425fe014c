#pragma once

namespace pcycle {

/// A place in one kind of list. It reads as a number, but neither a number nor another kind of id passes for
/// it.
template <class Kind>
class Id {
 public:
  /// Of no item.
  constexpr Id() = default;
  constexpr explicit Id(int place) : place_(place) {}

  constexpr operator int() const { return place_; }
  constexpr Id& operator++() {
    ++place_;
    return *this;
  }

 private:
  int place_ = -1;
};

}  // namespace pcycle
