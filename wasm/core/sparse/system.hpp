#pragma once

#include "sparse/tree.hpp"

namespace latin::sparse {

/// The system that is factorised: Wᵀ A W, where W is the reduction, permuted to the order of elimination and scaled so
/// that the diagonal is ±1. The scaling takes units out of the pivots and keeps single precision within range.
class ScaledSystem {
 public:
  ScaledSystem(const Matrix& pattern, const Reduction& reduction, const AssemblyTree& tree);

  /// Takes the scales from new values. Returns the position of a diagonal that is not finite, or -1.
  int rescale(const Matrix& matrix, bool symmetric);

  /// Adds the matrix's own entries to the tree's `index`th front. `offsets` is scratch, one per position.
  template <class T>
  void assemble(const Matrix& matrix, int index, const Front<T>& front, std::size_t* offsets) const;

  int equationCount() const { return unknowns_.size(); }
  int unknownAt(int position) const { return unknowns_[position].empty() ? 0 : unknowns_[position][0]; }

  /// Per unknown. Held unknowns have weight 0 and a spare row, `equationCount()`.
  const Indices& rows() const { return rows_; }
  const std::vector<double>& weights() const { return weights_; }

 private:
  /// Calls `visit(unknown, other, valueIndex)` on the matrix rows of the unknowns at a position.
  template <class Visit>
  void forEntries(const Matrix& matrix, int position, Visit visit) const;
  void setScale(int position, double scale);
  void findBlocks(const Matrix& pattern);
  /// `size` is the block size, as a compile-time constant where it is a usual one.
  template <class T, class Size>
  void addBlocks(const Matrix& matrix, Size size, int index, const Front<T>& front, const std::size_t* offsets) const;

  struct DiagonalTerm {
    int32_t position;
    std::size_t value;
    double coefficient;
  };

  const AssemblyTree& tree_;
  Indices rows_;
  std::vector<double> coefficients_, weights_, diagonal_;
  Lists unknowns_;   ///< Per position.
  Lists nodes_;      ///< Per front: the nodes that have a pivot in it.
  Lists blocks_;     ///< Per item of `nodes_`: the blocks of its row that reach the front's lower triangle.
  Indices mirrors_;  ///< Per block: the block across the diagonal. Found when first needed.
  std::vector<DiagonalTerm> diagonalTerms_;
};

}  // namespace latin::sparse
