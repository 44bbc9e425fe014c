#pragma once

#include <vector>

#include "arcs/arc_scheme.hpp"

namespace pcycle {

struct Bid {
  Offer offer;
  double worth = 0;
};

/// The greatest worth of arcs that share no edge. It leaves just those in `bids`.
double pack(const Ring& ring, std::vector<Bid>& bids);

}  // namespace pcycle
