// Separators from coordinates: exact on mapped meshes, and far cheaper than coarsening.
#include <algorithm>

#include "sparse/separator.hpp"

namespace latin::sparse {

Separation planeSeparation(const Graph& graph) {
  constexpr int kSlabs = 255;
  const int count = graph.size(), total = graph.totalWeight();
  Point low = graph.points[0], high = low;
  for (const Point& point : graph.points) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  }

  // Each axis is sliced into slabs, with all axes of a vertex in one small vector.
  using Slabs = int16_t __attribute__((vector_size(8)));
  const int slabCount = std::min(kSlabs, count);
  std::vector<Slabs> slabs(count);
  for (int axis = 0; axis < 3; ++axis) {
    const float scale = (slabCount - 0.5f) / std::max(high[axis] - low[axis], 1e-12f);
    for (int vertex = 0; vertex < count; ++vertex) {
      slabs[vertex][axis] = static_cast<int16_t>((graph.points[vertex][axis] - low[axis]) * scale);
    }
  }

  // A vertex is in the separator of every cut between its lowest neighbour and itself, so one sweep prices all cuts.
  std::array<std::array<int, kSlabs>, 3> inSlab{}, reaching{};
  for (int vertex = 0; vertex < count; ++vertex) {
    Slabs lowest = slabs[vertex];
    for (const int other : graph.neighbours[vertex]) lowest = slabs[other] < lowest ? slabs[other] : lowest;
    for (int axis = 0; axis < 3; ++axis) {
      inSlab[axis][slabs[vertex][axis]] += graph.weights[vertex];
      reaching[axis][lowest[axis]] += graph.weights[vertex];
    }
  }

  Separation best{{}, {0, total, 0}};
  int bestAxis = 0, lastSlab = -1;
  for (int axis = 0; axis < 3; ++axis) {
    for (int slab = 0, below = 0, reached = 0; slab < slabCount; ++slab) {
      below += inSlab[axis][slab];
      reached += reaching[axis][slab];
      if (inSlab[axis][slab] == 0) continue;
      const Separation cut{{}, {below, total - reached, reached - below}};
      if (cut.divides() && cut.cost() < best.cost()) best = cut, bestAxis = axis, lastSlab = slab;
    }
  }

  std::vector<uint8_t> sides(count);
  for (int vertex = 0; vertex < count; ++vertex) sides[vertex] = slabs[vertex][bestAxis] > lastSlab;
  return separateSides(graph, std::move(sides));
}

}  // namespace latin::sparse
