#pragma once

#include "dense/front.hpp"
#include "sparse/graph.hpp"

namespace latin::sparse {

struct Supernode : FrontShape {
  int firstPivot;       ///< A position, that is, an index in the order of elimination.
  int parent;           ///< Or -1.
  int firstDescendant;  ///< The subtree is the fronts from there to this one.
};

/// Independent runs of whole subtrees, heaviest first, and the fronts left above them, children first.
struct TreeSplit {
  std::vector<Range> branches;
  Indices trunk;
};

/// The structure of the factor: its fronts in postorder.
struct AssemblyTree {
  AssemblyTree(const EquationGraph& graph, const Indices& order);

  int size() const { return static_cast<int>(fronts.size()); }

  /// Cuts the tree into branches that each cost at most `limit`.
  TreeSplit split(double (*cost)(FrontShape), double limit) const;

  std::vector<Supernode> fronts;
  Lists children;
  Lists boundaries;   ///< Per front: positions, rising.
  Lists places;       ///< Per front: the index of each boundary equation in the parent's front.
  Indices positions;  ///< Per equation.
  double entries = 0;
  double operations = 0;
};

double frontEntries(FrontShape shape);
double frontOperations(FrontShape shape);

}  // namespace latin::sparse
