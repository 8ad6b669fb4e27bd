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

  /// Adds the matrix's own entries to a front. `offsets` is scratch, one per position.
  template <class T>
  void assemble(const Matrix& matrix, const Front<T>& front, int firstPivot, std::span<const int32_t> boundary,
                std::size_t* offsets) const;

  int equationCount() const { return unknowns_.size(); }
  int unknownAt(int position) const { return unknowns_[position].empty() ? 0 : unknowns_[position][0]; }

  /// Per unknown. Held unknowns have weight 0 and a spare row, `equationCount()`.
  const Indices& rows() const { return rows_; }
  const std::vector<double>& weights() const { return weights_; }

 private:
  /// Calls `visit(unknown, other, value)` on the matrix rows of the unknowns at a position.
  template <class Visit>
  void forEntries(const Matrix& matrix, int position, Visit visit) const;
  void setScale(int position, double scale);

  struct DiagonalTerm {
    int32_t position;
    std::size_t value;
    double coefficient;
  };

  Indices rows_;
  std::vector<double> coefficients_, weights_, diagonal_;
  Lists unknowns_;         ///< Per position.
  Indices lastPositions_;  ///< Per node, or -1.
  Indices mirrors_;        ///< Per block: the block across the diagonal. Found when first needed.
  std::vector<DiagonalTerm> diagonalTerms_;
};

}  // namespace latin::sparse
