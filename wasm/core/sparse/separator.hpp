#pragma once

#include "sparse/graph.hpp"

namespace latin::sparse {

/// The side of a vertex that lies on neither side 0 nor side 1.
constexpr int kSeparator = 2;

/// Two sides with no edge between them, and the separator that keeps them apart.
struct Separation {
  std::vector<uint8_t> sides;  ///< Per vertex.
  std::array<int, 3> weights{};

  bool divides() const { return weights[0] > 0 && weights[1] > 0; }
  /// The separator's weight per pair of equations kept apart, which trades its size against balance.
  double cost() const { return (weights[kSeparator] + 0.5) / ((weights[0] + 1e-6) * (weights[1] + 1e-6)); }
};

/// Makes a separator of those vertices of side 1 that touch side 0.
Separation separateSides(const Graph& graph, std::vector<uint8_t> sides);

/// Lowers the cost by moving vertices.
void refine(const Graph& graph, Separation& separation);

/// The best cut by a plane across a coordinate axis. The graph must have points.
Separation planeSeparation(const Graph& graph);

/// Cuts a coarsened graph, and refines the cut on the way back.
Separation multilevelSeparation(const Graph& graph);

}  // namespace latin::sparse
