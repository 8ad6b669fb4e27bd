#include "sparse/ordering.hpp"

#include <algorithm>
#include <cmath>

#include "sparse/degree.hpp"
#include "sparse/separator.hpp"

namespace latin::sparse {
namespace {

/// Parts of at most this many vertices are ordered by minimum degree.
constexpr int kLeafSize = 24;
/// Where there are points, smaller parts are not worth coarsening.
constexpr int kSmallestCoarsened = 400;

/// A part still to be ordered. Its vertices are named by `order[first ...]`, which it rearranges.
struct Part {
  Graph graph;
  int first;
};

Lists connectedComponents(const Graph& graph) {
  Indices components(graph.size(), -1), queue(graph.size());
  int count = 0, end = 0;
  for (int seed = 0; seed < graph.size(); ++seed) {
    if (components[seed] >= 0) continue;
    components[queue[end++] = seed] = count;
    for (int next = end - 1; next < end && end < graph.size(); ++next) {
      for (const int other : graph.neighbours[queue[next]]) {
        if (components[other] < 0) components[queue[end++] = other] = count;
      }
    }
    ++count;
  }
  return groupByKey(components, count);
}

Separation bestSeparation(const Graph& graph) {
  if (graph.points.empty()) return multilevelSeparation(graph);
  Separation plane = planeSeparation(graph);
  if (!plane.divides()) return multilevelSeparation(graph);
  const double unrefined = plane.cost();
  refine(graph, plane);
  // An even cut that refinement cannot better runs along the lines of a mapped mesh, and coarsening finds none better.
  const bool even = 3 * std::min(plane.weights[0], plane.weights[1]) >= std::max(plane.weights[0], plane.weights[1]);
  if (graph.size() < kSmallestCoarsened || (even && plane.cost() > 0.98 * unrefined)) return plane;
  const Separation multilevel = multilevelSeparation(graph);
  return multilevel.cost() < plane.cost() ? multilevel : plane;
}

class Dissection {
 public:
  explicit Dissection(const Graph& graph) : whole_(graph), order_(graph.size()), scratch_(graph.size(), -1) {
    std::iota(order_.begin(), order_.end(), 0);
  }

  Indices run() {
    // Rows that touch much of the graph would join every separator, and slow every search for one.
    const double average = static_cast<double>(whole_.neighbours.items.size()) / std::max(whole_.size(), 1);
    const double denseDegree = std::max(10 * average, 2 * std::sqrt(whole_.size()));
    Indices dense(whole_.size());
    for (const int vertex : order_) dense[vertex] = whole_.neighbours[vertex].size() > denseDegree;
    divide(whole_, 0, groupByKey(dense, 2), 1);

    while (!pending_.empty()) {
      const Part part = std::move(pending_.back());
      pending_.pop_back();
      dissect(part);
    }
    return std::move(order_);
  }

 private:
  void dissect(const Part& part) {
    const Lists components = connectedComponents(part.graph);
    if (components.size() > 1) return divide(part.graph, part.first, components, components.size());
    const Separation separation = bestSeparation(part.graph);
    if (!separation.divides()) return;  // Nearly a clique: any order will do.
    const Indices sides(separation.sides.begin(), separation.sides.end());
    divide(part.graph, part.first, groupByKey(sides, 3), 2);
  }

  /// Puts the groups one after another, and goes on to order the first `open` of them.
  void divide(const Graph& graph, int first, const Lists& groups, int open) {
    const Indices names(order_.begin() + first, order_.begin() + first + graph.size());
    for (int at = 0; at < graph.size(); ++at) order_[first + at] = names[groups.items[at]];
    for (int group = 0; group < open; ++group) {
      const int start = first + groups.starts[group];
      if (std::ssize(groups[group]) > kLeafSize) {
        pending_.push_back({subgraph(graph, groups[group], scratch_), start});
      } else {
        orderByDegree(whole_, std::span(order_).subspan(start, groups[group].size()), scratch_);
      }
    }
  }

  const Graph& whole_;
  Indices order_, scratch_;
  std::vector<Part> pending_;
};

}  // namespace

Indices nestedDissection(const Graph& graph) { return Dissection(graph).run(); }

}  // namespace latin::sparse
