#include "sparse/tree.hpp"

#include <algorithm>
#include <utility>

namespace latin::sparse {
namespace {

/// The parent of each vertex in the elimination tree, or -1 (Liu's algorithm).
Indices eliminationTree(const Graph& graph, const Indices& order) {
  const Indices rank = inverse(order);
  Indices parents(graph.size(), -1), ancestors(graph.size(), -1);
  for (const int vertex : order) {
    for (int at : graph.neighbours[vertex]) {
      if (rank[at] > rank[vertex]) continue;
      while (at != vertex) {
        const int next = std::exchange(ancestors[at], vertex);
        if (next < 0) parents[at] = vertex;
        at = next < 0 ? vertex : next;
      }
    }
  }
  return parents;
}

/// Rearranges an order with children before parents so that every subtree is contiguous. Siblings keep their order.
Indices postorder(const Indices& parents, const Indices& order) {
  Indices sizes(parents.size(), 1), ends(parents.size()), result(order.size());
  for (const int vertex : order) {
    if (parents[vertex] >= 0) sizes[parents[vertex]] += sizes[vertex];
  }
  int rootsEnd = static_cast<int>(order.size());
  for (auto vertex = order.rbegin(); vertex != order.rend(); ++vertex) {
    int& end = parents[*vertex] < 0 ? rootsEnd : ends[parents[*vertex]];
    result[ends[*vertex] = end - 1] = *vertex;
    end -= sizes[*vertex];
  }
  return result;
}

/// The weight below the diagonal in each vertex's column of L, without forming L (Gilbert, Ng and Peyton). A row
/// covers a subtree: its weight is added at each of its entries of A and taken off where their paths meet.
Indices boundaryWeights(const Graph& graph, const Indices& parents, const Indices& order) {
  const Indices rank = inverse(order);
  Indices sums(graph.size()), latest(graph.size(), -1), sets(graph.size());
  std::iota(sets.begin(), sets.end(), 0);
  for (const int vertex : order) {
    for (const int row : graph.neighbours[vertex]) {
      if (rank[row] < rank[vertex]) continue;
      int meeting = latest[row] < 0 ? row : latest[row];
      while (sets[meeting] != meeting) meeting = sets[meeting] = sets[sets[meeting]];
      sums[vertex] += graph.weights[row];
      sums[meeting] -= graph.weights[row];
      latest[row] = vertex;
    }
    if (parents[vertex] < 0) continue;
    sets[vertex] = parents[vertex];
    sums[parents[vertex]] += sums[vertex];
  }
  return sums;
}

/// Whether storing some zeros costs less than a separate front, with its update to move and its rows to look up.
bool worthMerging(FrontShape child, FrontShape parent) {
  const double boundary = child.boundary;
  const double zeros = child.pivots * (parent.pivots + parent.boundary - boundary);
  return zeros <= 40 + boundary + boundary * boundary / 128;
}

/// Relaxed supernodes: for each vertex, the last vertex of its front.
Indices amalgamate(const Graph& graph, const Indices& parents, const Indices& order) {
  const Indices boundaries = boundaryWeights(graph, parents, order);
  Lists children = groupByKey(parents, graph.size());
  Indices pivots = graph.weights, heads(graph.size());
  std::iota(heads.begin(), heads.end(), 0);
  for (const int vertex : order) {
    std::sort(children.items.begin() + children.starts[vertex], children.items.begin() + children.starts[vertex + 1],
              [&](int a, int b) { return std::pair(boundaries[a], a) > std::pair(boundaries[b], b); });
    for (const int child : children[vertex]) {
      if (!worthMerging({pivots[child], boundaries[child]}, {pivots[vertex], boundaries[vertex]})) continue;
      pivots[vertex] += pivots[child];
      heads[child] = vertex;
    }
  }
  for (auto vertex = order.rbegin(); vertex != order.rend(); ++vertex) heads[*vertex] = heads[heads[*vertex]];
  return heads;
}

/// The vertices of each front, and its parent.
struct VertexTree {
  Lists members;
  Indices parents;
};

VertexTree groupIntoFronts(const Graph& graph, const Indices& givenOrder) {
  const Indices parents = eliminationTree(graph, givenOrder);
  const Indices order = postorder(parents, givenOrder);
  const Indices heads = amalgamate(graph, parents, order);

  // The heads of a postordered tree are themselves in postorder.
  Indices frontOfHead(graph.size()), frontOfRank;
  int count = 0;
  for (const int vertex : order) {
    if (heads[vertex] == vertex) frontOfHead[vertex] = count++;
  }
  VertexTree tree;
  for (const int vertex : order) {
    frontOfRank.push_back(frontOfHead[heads[vertex]]);
    if (heads[vertex] == vertex) tree.parents.push_back(parents[vertex] < 0 ? -1 : frontOfHead[heads[parents[vertex]]]);
  }
  tree.members = groupByKey(frontOfRank, count);
  for (int& member : tree.members.items) member = order[member];
  return tree;
}

/// The boundary of each front, as indices into `members.items`, rising.
Lists boundaryVertices(const Graph& graph, const Lists& members, const Lists& children) {
  const Indices rank = inverse(members.items);
  Indices seenFrom(graph.size(), -1), found;
  Lists boundaries;
  for (int front = 0; front < members.size(); ++front) {
    const auto include = [&](int later) {
      if (later < members.starts[front + 1] || std::exchange(seenFrom[later], front) == front) return;
      found.push_back(later);
    };
    found.clear();
    for (const int child : children[front]) {
      for (const int later : boundaries[child]) include(later);
    }
    for (const int vertex : members[front]) {
      for (const int neighbour : graph.neighbours[vertex]) include(rank[neighbour]);
    }
    std::sort(found.begin(), found.end());
    boundaries.items.insert(boundaries.items.end(), found.begin(), found.end());
    boundaries.close();
  }
  return boundaries;
}

Lists placesInParents(const AssemblyTree& tree) {
  Lists places = tree.boundaries;
  Indices placeOf(tree.positions.size());
  for (int front = 0; front < tree.size(); ++front) {
    int place = 0;
    for (; place < tree.fronts[front].pivots; ++place) placeOf[tree.fronts[front].firstPivot + place] = place;
    for (const int position : tree.boundaries[front]) placeOf[position] = place++;
    for (const int child : tree.children[front]) {
      for (int at = places.starts[child]; at < places.starts[child + 1]; ++at) {
        places.items[at] = placeOf[places.items[at]];
      }
    }
  }
  return places;
}

}  // namespace

double frontEntries(FrontShape shape) { return shape.pivots * (shape.boundary + (shape.pivots + 1) / 2.0); }

double frontOperations(FrontShape shape) {
  const auto sumOfSquares = [](double last) { return last * (last + 1) * (2 * last + 1) / 6; };
  return sumOfSquares(shape.pivots + shape.boundary) - sumOfSquares(shape.boundary);
}

AssemblyTree::AssemblyTree(const EquationGraph& graph, const Indices& order) : positions(graph.equations.items.size()) {
  const auto [members, parents] = groupIntoFronts(graph, order);
  children = groupByKey(parents, members.size());

  Indices firstPositions{0};
  for (const int vertex : members.items) {
    int position = firstPositions.back();
    for (const int equation : graph.equations[vertex]) positions[equation] = position++;
    firstPositions.push_back(position);
  }

  const Lists laterVertices = boundaryVertices(graph, members, children);
  for (int front = 0; front < members.size(); ++front) {
    for (const int later : laterVertices[front]) {
      for (int at = firstPositions[later]; at < firstPositions[later + 1]; ++at) boundaries.items.push_back(at);
    }
    boundaries.close();
    const int first = firstPositions[members.starts[front]], end = firstPositions[members.starts[front + 1]];
    const FrontShape shape{end - first, static_cast<int>(boundaries[front].size())};
    const int firstDescendant = children[front].empty() ? front : fronts[children[front][0]].firstDescendant;
    fronts.push_back({shape, first, parents[front], firstDescendant});
    entries += frontEntries(shape);
    operations += frontOperations(shape);
  }
  places = placesInParents(*this);
}

TreeSplit AssemblyTree::split(double (*cost)(FrontShape), double limit) const {
  std::vector<double> before(size() + 1);
  for (int front = 0; front < size(); ++front) before[front + 1] = before[front] + cost(fronts[front]);
  const auto total = [&](Range range) { return before[range.end] - before[range.first]; };

  TreeSplit result;
  for (int end = size(); end > 0;) {
    const Range subtree{fronts[end - 1].firstDescendant, end};
    if (total(subtree) > limit) {
      result.trunk.push_back(--end);
      continue;
    }
    // Small siblings share a branch.
    Range* next = result.branches.empty() ? nullptr : &result.branches.back();
    if (next && next->first == end && fronts[next->end - 1].parent == fronts[end - 1].parent &&
        total({subtree.first, next->end}) <= limit) {
      next->first = subtree.first;
    } else {
      result.branches.push_back(subtree);
    }
    end = subtree.first;
  }
  std::reverse(result.trunk.begin(), result.trunk.end());
  std::stable_sort(result.branches.begin(), result.branches.end(),
                   [&](Range a, Range b) { return total(a) > total(b); });
  return result;
}

}  // namespace latin::sparse
