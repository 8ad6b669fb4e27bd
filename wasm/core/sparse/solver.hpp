#pragma once

#include "dense/kernels.hpp"
#include "sparse/storage.hpp"
#include "sparse/system.hpp"

namespace latin::sparse {

/// Forward and backward substitution. A large tree is cut into branches, the same for any number of workers. Each
/// branch has private copies of the trunk's rows that it touches, which are summed in a fixed order.
class Solver {
 public:
  Solver(const Host& host, const AssemblyTree& tree, const ScaledSystem& system, const Triangles& triangles);

  template <class T>
  void solve(const double* loads, double* solutions, int count);

  /// For each position p, |z|² of the mode z = U⁻¹ eₚ, whose energy is that pivot.
  template <class T>
  std::vector<double> squaredModeNorms(const Indices& positions);

 private:
  template <class T>
  T* clearedWork(int stride);
  template <class T>
  Substitution<T> substitution(int front, int side) const;
  template <class T>
  void forward(const SolveKernels<T>& kernels) const;
  template <class T>
  void backward(const SolveKernels<T>& kernels) const;

  const Host& host_;
  const AssemblyTree& tree_;
  const ScaledSystem& system_;
  const Triangles& triangles_;
  TreeSplit split_;
  Lists rows_;         ///< Per front: the work rows of its boundary.
  int firstCopy_;      ///< The work rows are the positions, a spare row for held unknowns, then the copies.
  Indices originals_;  ///< Per copy.
  Storage work_;
};

}  // namespace latin::sparse
