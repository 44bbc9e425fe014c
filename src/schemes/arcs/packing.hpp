#pragma once

#include <vector>

#include "schemes/arcs/arc_scheme.hpp"

namespace pcycle {

struct Bid {
  Offer offer;
  double worth = 0;
};

/// The greatest worth of arcs that share no edge. It leaves just those in `bids`.
double pack(const Ring& ring, std::vector<Bid>& bids);

/// Whether the arcs for two needs may be in use at the same time.
using Compete = std::function<bool(int, int)>;

/// Some of the offers that make up a pattern. There must be some.
std::vector<Offer> arcs_for(const Pattern& pattern, const Ring& ring, const std::vector<Offer>& offers,
                            const Compete& compete);

}  // namespace pcycle
