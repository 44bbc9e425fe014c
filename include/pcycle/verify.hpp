#pragma once

#include <atomic>
#include <string>
#include <vector>

#include "pcycle/design.hpp"

namespace pcycle {

/// Replays every failure that the design is held to. Returns a sentence for each fault: a shortfall, a
/// malformed cycle or bypass, traffic given up without cause, or a wrong figure in the summary.
[[nodiscard]] std::vector<std::string> verify(const Design& design);

struct BoundCheck {
  enum class Verdict {
    proven,
    refuted,    ///< the certificate is false, or the design is not valid
    unchecked,  ///< there is no certificate, or the check did not finish
  };
  Verdict verdict = Verdict::unchecked;
  /// If proven: no design costs less. It may be below the design's own bound, which branching can raise.
  double bound = 0;
  /// If not proven: why not.
  std::string reason{};
};

/// Proves the design's certificate again, in exact arithmetic, with none of the solver's code.
[[nodiscard]] BoundCheck verify_bound(const Design& design, double time_limit = 300,
                                      const std::atomic<bool>* interrupt = nullptr);

}  // namespace pcycle
