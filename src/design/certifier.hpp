#pragma once

#include "colgen/state.hpp"
#include "problem/block.hpp"

namespace pcycle {

/// What a bound rests on.
struct Proof {
  std::optional<Certificate> certificate{};
  /// Those whose capacities have a price in it.
  std::vector<LinkId> tight_links{};
};

/// Rounds what the blocks' bounds rest on to whole numbers, always to the safe side.
class Certifier {
 public:
  /// The rows of a certificate for a need, but for their price.
  using RowsOf = std::function<std::vector<Certificate::Price>(int need)>;

  explicit Certifier(const Failures& failures) : failures_(failures) {}

  void add(const Block& block, SearchState& state, RowsOf rows_of) {
    parts_.push_back({&block, &state, std::move(rows_of)});
  }
  [[nodiscard]] Proof proof(bool with_certificate) const;

 private:
  struct Part {
    const Block* block;
    SearchState* state;
    RowsOf rows_of;
  };

  /// Nothing if the figures are too large for a file.
  [[nodiscard]] std::optional<Certificate> certificate() const;
  static bool add_prices(const Part& part, Certificate& certificate);
  bool add_lengths(const Part& part, Certificate& certificate) const;

  const Failures& failures_;
  std::vector<Part> parts_;
};

}  // namespace pcycle
