#include "sparse/graph.hpp"

#include <algorithm>
#include <cmath>

namespace latin::sparse {
namespace {

constexpr int kUnseen = -1, kTied = -2;

/// The node of each equation, or kTied.
Indices owningNodes(const Reduction& reduction, int blockSize) {
  int count = 0;
  for (const int equation : reduction.equations) count = std::max(count, equation + 1);
  Indices owners(count, kUnseen);
  for (int unknown = 0; unknown < std::ssize(reduction.equations); ++unknown) {
    const int equation = reduction.equations[unknown], node = unknown / blockSize;
    if (equation >= 0) owners[equation] = owners[equation] == kUnseen || owners[equation] == node ? node : kTied;
  }
  return owners;
}

/// Points in a box of unit size, so that single precision suits any unit and origin.
std::vector<Point> normalizedPoints(std::span<const double> coordinates, int nodeCount) {
  const int dimension = nodeCount ? static_cast<int>(coordinates.size()) / nodeCount : 0;
  if (dimension == 0) return {};
  double extent = 0;
  for (int at = 0; at < nodeCount * dimension; ++at) {
    if (!std::isfinite(coordinates[at])) return {};
    extent = std::max(extent, std::abs(coordinates[at] - coordinates[at % dimension]));
  }
  if (extent == 0) return {};
  std::vector<Point> points(nodeCount);
  for (int node = 0; node < nodeCount; ++node) {
    for (int axis = 0; axis < std::min(dimension, 3); ++axis) {
      points[node][axis] = static_cast<float>((coordinates[node * dimension + axis] - coordinates[axis]) / extent);
    }
  }
  return points;
}

}  // namespace

Lists groupByKey(std::span<const int32_t> keys, int keyCount) {
  Lists lists{Indices(keyCount + 1), {}};
  for (const int key : keys) {
    if (key >= 0) ++lists.starts[key];
  }
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  lists.items.resize(lists.starts.back());
  for (int index = static_cast<int>(keys.size()) - 1; index >= 0; --index) {
    if (keys[index] >= 0) lists.items[--lists.starts[keys[index]]] = index;
  }
  return lists;
}

Indices inverse(const Indices& permutation) {
  Indices result(permutation.size());
  for (int index = 0; index < std::ssize(permutation); ++index) result[permutation[index]] = index;
  return result;
}

Graph subgraph(const Graph& graph, std::span<const int32_t> vertices, Indices& scratch) {
  Graph part;
  int count = 0, edges = 0;
  for (const int vertex : vertices) {
    scratch[vertex] = count++;
    edges += static_cast<int>(graph.neighbours[vertex].size());
  }
  part.neighbours.starts.reserve(count + 1);
  part.neighbours.items.resize(edges);
  part.weights.reserve(count);
  part.points.reserve(graph.points.empty() ? 0 : count);
  edges = 0;
  for (const int vertex : vertices) {
    for (const int neighbour : graph.neighbours[vertex]) {
      const int local = part.neighbours.items[edges] = scratch[neighbour];
      edges += local >= 0;
    }
    part.neighbours.starts.push_back(edges);
    part.weights.push_back(graph.weights[vertex]);
    if (!graph.points.empty()) part.points.push_back(graph.points[vertex]);
  }
  part.neighbours.items.resize(edges);
  for (const int vertex : vertices) scratch[vertex] = -1;
  return part;
}

EquationGraph::EquationGraph(const Matrix& pattern, const Reduction& reduction, std::span<const double> coordinates) {
  const int blockSize = pattern.blockSize(), nodeCount = pattern.nodeCount();
  const Indices owners = owningNodes(reduction, blockSize);
  Indices vertexOfEquation(owners.size()), vertexOfNode(nodeCount, -1);
  int count = 0;
  for (int equation = 0; equation < std::ssize(owners); ++equation) {
    const int node = owners[equation];
    if (node >= 0 && vertexOfNode[node] < 0) vertexOfNode[node] = count++;
    vertexOfEquation[equation] = node >= 0 ? vertexOfNode[node] : count++;
  }
  equations = groupByKey(vertexOfEquation, count);

  Lists verticesOfNode;
  Indices nodeOfItem;
  for (int node = 0; node < nodeCount; ++node) {
    if (vertexOfNode[node] >= 0) verticesOfNode.items.push_back(vertexOfNode[node]);
    for (const int equation : reduction.equations.subspan(node * blockSize, blockSize)) {
      if (equation >= 0 && owners[equation] == kTied) verticesOfNode.items.push_back(vertexOfEquation[equation]);
    }
    verticesOfNode.close();
    nodeOfItem.resize(verticesOfNode.items.size(), node);
  }
  const Lists itemsOfVertex = groupByKey(verticesOfNode.items, count);

  const std::vector<Point> nodePoints = normalizedPoints(coordinates, nodeCount);
  if (!nodePoints.empty()) points.resize(count);
  neighbours.items.reserve(pattern.columns().size());
  Indices seenFrom(count, -1);
  for (int vertex = 0; vertex < count; ++vertex) {
    seenFrom[vertex] = vertex;
    for (const int item : itemsOfVertex[vertex]) {
      const int node = nodeOfItem[item];
      if (!points.empty()) points[vertex] = nodePoints[node];
      for (int block = pattern.rowStarts()[node]; block < pattern.rowStarts()[node + 1]; ++block) {
        for (const int neighbour : verticesOfNode[pattern.columns()[block]]) {
          if (seenFrom[neighbour] != vertex) neighbours.items.push_back(neighbour);
          seenFrom[neighbour] = vertex;
        }
      }
    }
    neighbours.close();
    weights.push_back(static_cast<int32_t>(equations[vertex].size()));
  }
}

}  // namespace latin::sparse
