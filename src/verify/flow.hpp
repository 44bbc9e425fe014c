#pragma once

#include <vector>

namespace pcycle {

/// A one-way edge between two numbered places.
struct FlowEdge {
  std::size_t from = 0;
  std::size_t to = 0;
  double capacity = 0;
  double weight = 0;
};

/// The flow on each edge, for the lightest of the greatest flows from `source` to `sink`.
std::vector<double> greatest_flow(const std::vector<FlowEdge>& edges, std::size_t source, std::size_t sink);

}  // namespace pcycle
