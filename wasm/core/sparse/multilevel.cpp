// Separators from the graph alone, by heavy-edge coarsening.
#include <algorithm>
#include <random>
#include <utility>

#include "sparse/separator.hpp"

namespace latin::sparse {
namespace {

constexpr int kCoarsest = 100;  ///< Vertices at which coarsening stops.
constexpr int kSeeds = 4;       ///< Cuts tried on the coarsest graph.

/// Fully specified by the standard, unlike its distributions, so every platform finds the same ordering.
using Random = std::minstd_rand;

struct Coarsening {
  Graph graph;
  Indices edgeWeights;   ///< How many edges of the finest graph each one stands for.
  Indices coarseVertex;  ///< Per vertex of the finer graph.
};

/// Pairs each vertex with the free neighbour it is most tied to, or with itself. Empty `edgeWeights` are all 1.
Indices matchHeavyEdges(const Graph& graph, const Indices& edgeWeights, Random& random) {
  const int count = graph.size(), heaviest = 3 * graph.totalWeight() / (2 * kCoarsest);
  Indices visits(count), mates(count, -1);
  for (int at = 0; at < count; ++at) {
    constexpr int kWindow = 256;  // A local shuffle is random enough, and keeps to the cache.
    const int other = at - static_cast<int>(random() % std::min(at + 1, kWindow));
    visits[at] = visits[other];
    visits[other] = at;
  }
  for (const int vertex : visits) {
    if (mates[vertex] >= 0) continue;
    int mate = vertex;
    float strongest = 0;
    for (int edge = graph.neighbours.starts[vertex]; edge < graph.neighbours.starts[vertex + 1]; ++edge) {
      const int other = graph.neighbours.items[edge];
      if (mates[other] >= 0 || graph.weights[vertex] + graph.weights[other] > heaviest) continue;
      const float strength = (edgeWeights.empty() ? 1.0f : edgeWeights[edge]) / graph.weights[other];
      if (strength > strongest) strongest = strength, mate = other;
    }
    mates[vertex] = mate;
    mates[mate] = vertex;
  }
  return mates;
}

Coarsening contract(const Graph& graph, const Indices& edgeWeights, const Indices& mates) {
  Coarsening coarse{{}, Indices(graph.neighbours.items.size() + 1), Indices(graph.size())};
  int count = 0;
  for (int vertex = 0; vertex < graph.size(); ++vertex) {
    if (mates[vertex] >= vertex) coarse.coarseVertex[vertex] = coarse.coarseVertex[mates[vertex]] = count++;
  }
  Lists& neighbours = coarse.graph.neighbours;
  neighbours.items.resize(coarse.edgeWeights.size());
  Indices ties(count);
  int end = 0;
  for (int vertex = 0; vertex < graph.size(); ++vertex) {
    if (mates[vertex] < vertex) continue;
    const int first = end, self = coarse.coarseVertex[vertex];
    const auto absorb = [&](int member) {
      for (int edge = graph.neighbours.starts[member], last = graph.neighbours.starts[member + 1]; edge < last;
           ++edge) {
        const int other = neighbours.items[end] = coarse.coarseVertex[graph.neighbours.items[edge]];
        end += ties[other] == 0;
        ties[other] += edgeWeights.empty() ? 1 : edgeWeights[edge];
      }
      return graph.weights[member];
    };
    ties[self] = 1;
    const int weight = absorb(vertex);
    coarse.graph.weights.push_back(mates[vertex] == vertex ? weight : weight + absorb(mates[vertex]));
    ties[self] = 0;
    for (int edge = first; edge < end; ++edge)
      coarse.edgeWeights[edge] = std::exchange(ties[neighbours.items[edge]], 0);
    neighbours.starts.push_back(end);
  }
  neighbours.items.resize(end);
  return coarse;
}

/// Grows side 0 breadth first from a seed until it has almost half of the weight.
Separation growFrom(const Graph& graph, int seed) {
  std::vector<uint8_t> sides(graph.size(), 1);
  Indices queue{seed};
  sides[seed] = 0;
  int wanted = graph.totalWeight() * 2 / 5 - graph.weights[seed];
  for (std::size_t next = 0; next < queue.size() && wanted > 0; ++next) {
    for (const int other : graph.neighbours[queue[next]]) {
      if (sides[other] == 0 || wanted <= 0) continue;
      sides[other] = 0;
      wanted -= graph.weights[other];
      queue.push_back(other);
    }
  }
  return separateSides(graph, std::move(sides));
}

Separation separate(const Graph& graph, const Indices& edgeWeights, Random& random) {
  if (graph.size() > kCoarsest) {
    const Coarsening coarse = contract(graph, edgeWeights, matchHeavyEdges(graph, edgeWeights, random));
    if (coarse.graph.size() < 0.9 * graph.size()) {
      const Separation found = separate(coarse.graph, coarse.edgeWeights, random);
      Separation projected{std::vector<uint8_t>(graph.size()), found.weights};
      for (int vertex = 0; vertex < graph.size(); ++vertex)
        projected.sides[vertex] = found.sides[coarse.coarseVertex[vertex]];
      refine(graph, projected);
      return projected;
    }
  }
  Separation best;
  for (int attempt = 0; attempt < kSeeds; ++attempt) {
    Separation grown = growFrom(graph, static_cast<int>(random() % graph.size()));
    refine(graph, grown);
    if (attempt == 0 || grown.cost() < best.cost()) best = std::move(grown);
  }
  return best;
}

}  // namespace

Separation multilevelSeparation(const Graph& graph) {
  Random random(graph.size());
  return separate(graph, {}, random);
}

}  // namespace latin::sparse
