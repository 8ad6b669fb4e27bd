#include "sparse/ordering.hpp"

#include <algorithm>

namespace latin::sparse {
namespace {

/// Cuts at the median of the longest axis, or of the numbering when there are no points.
void dissect(const Graph& graph, std::span<int32_t> vertices, Indices& marks, int& mark) {
  if (vertices.size() < 6) return;
  int axis = 0;
  const auto key = [&](int vertex) { return graph.points.empty() ? float(vertex) : graph.points[vertex][axis]; };
  const auto before = [&](int a, int b) { return std::pair(key(a), a) < std::pair(key(b), b); };
  std::array<float, 3> extents;
  for (axis = 0; axis < 3; ++axis) {
    const auto [low, high] = std::minmax_element(vertices.begin(), vertices.end(), before);
    extents[axis] = key(*high) - key(*low);
  }
  axis = static_cast<int>(std::max_element(extents.begin(), extents.end()) - extents.begin());
  std::sort(vertices.begin(), vertices.end(), before);
  auto middle = vertices.begin() + vertices.size() / 2;
  const auto tied = std::find_if(vertices.begin(), middle, [&](int vertex) { return key(vertex) == key(*middle); });
  if (tied != vertices.begin()) middle = tied;
  ++mark;
  std::for_each(vertices.begin(), middle, [&](int vertex) { marks[vertex] = mark; });
  const auto separator = std::stable_partition(middle, vertices.end(), [&](int vertex) {
    const auto neighbours = graph.neighbours[vertex];
    return std::none_of(neighbours.begin(), neighbours.end(), [&](int other) { return marks[other] == mark; });
  });
  dissect(graph, vertices.first(middle - vertices.begin()), marks, mark);
  dissect(graph, vertices.subspan(middle - vertices.begin(), separator - middle), marks, mark);
}

}  // namespace

Indices nestedDissection(const Graph& graph) {
  Indices order(graph.size()), marks(graph.size());
  std::iota(order.begin(), order.end(), 0);
  int mark = 0;
  dissect(graph, order, marks, mark);
  return order;
}

}  // namespace latin::sparse
