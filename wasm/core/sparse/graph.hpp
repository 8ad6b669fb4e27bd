#pragma once

#include <array>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "sparse/factor.hpp"

namespace latin::sparse {

using Indices = std::vector<int32_t>;

/// Lists of indices, stored one after another.
struct Lists {
  Indices starts{0};
  Indices items;

  int size() const { return static_cast<int>(starts.size()) - 1; }
  std::span<const int32_t> operator[](int list) const {
    return {items.data() + starts[list], items.data() + starts[list + 1]};
  }
  /// Ends the list that the latest items belong to.
  void close() { starts.push_back(static_cast<int32_t>(items.size())); }
};

/// List k holds the indices whose key is k, rising. Negative keys are left out.
Lists groupByKey(std::span<const int32_t> keys, int keyCount);

/// The inverse of a permutation.
Indices inverse(const Indices& permutation);

using Point = std::array<float, 3>;

/// An undirected graph without loops.
struct Graph {
  Lists neighbours;
  Indices weights;
  std::vector<Point> points;  ///< One per vertex, or none.

  int size() const { return neighbours.size(); }
  int totalWeight() const { return std::accumulate(weights.begin(), weights.end(), 0); }
};

/// The graph among some vertices. `scratch` holds -1 for each vertex of `graph`, before and after.
Graph subgraph(const Graph& graph, std::span<const int32_t> vertices, Indices& scratch);

/// The graph of Tᵀ A T. The equations of a node make one vertex, and an equation that ties nodes makes its own.
struct EquationGraph : Graph {
  EquationGraph(const Matrix& pattern, const Reduction& reduction, std::span<const double> coordinates);

  Lists equations;  ///< Per vertex.
};

}  // namespace latin::sparse
