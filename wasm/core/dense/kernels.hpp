// The vector code that the sparse factor calls. Ranges of rows are padded rows, and start on a strip.
#pragma once

#include "dense/front.hpp"

namespace latin {

/// Vectors of a matrix's unknowns, one after another, and how they map to the rows of a substitution.
template <class T>
struct Transfer {
  int unknowns;
  int count;
  const int32_t* rows;    ///< Per unknown.
  const double* weights;  ///< Per unknown.
  double* magnitudes;     ///< Per vector: what it is divided by, to lie well inside the range of T.
  T* work;
  int stride;
};

/// The most right-hand sides that any instruction set takes in one pass.
constexpr int kMostRightHandSides = 24;

/// The steps of a solve whose work rows have `stride` entries.
template <class T>
struct SolveKernels {
  int stride;
  void (*forward)(const Substitution<T>& front);
  void (*divide)(T* work, const T* inversePivots, int count);
  void (*backward)(const Substitution<T>& front);
  /// Pieces of the boundary's part in those steps, for workers to share. Ranges count boundary rows, or pivots, from 0.
  void (*forwardBoundary)(const Substitution<T>& front, Range rows);
  void (*backwardBoundary)(const Substitution<T>& front, Range pivots);
};

template <class T>
struct FrontKernels {
  /// Adds a child's update, whose row i is the front's equation `places[i]`, to some rows of one side.
  void (*extendAdd)(const Front<T>& front, int side, Range rows, const T* update, const int32_t* places, int count);
  /// Factorises the diagonal block of a panel.
  void (*factorDiagonal)(const Front<T>& front, Range panel);
  /// Finishes the panel in rows below its diagonal block.
  void (*factorRows)(const Front<T>& front, Range panel, Range rows);
  /// Subtracts the panel's product from the later columns of some rows.
  void (*updateRows)(const Front<T>& front, Range panel, Range rows);

  int mostRightHandSides;  ///< In one pass.
  SolveKernels<T> (*solveKernels)(int count);
  /// Adds weighted loads to the work rows, and sets the magnitudes.
  void (*gather)(const Transfer<T>& transfer, const double* loads);
  void (*scatter)(const Transfer<T>& transfer, double* solutions);
};

struct DenseKernels : FrontKernels<float>, FrontKernels<double> {};

}  // namespace latin
