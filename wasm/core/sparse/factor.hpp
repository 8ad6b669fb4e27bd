#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "sparse/matrix.hpp"
#include "support/host.hpp"

namespace latin {

/// How the unknowns u of a matrix follow from its equations x: u[i] = coefficients[i] * x[equations[i]], or u = T x.
/// An unknown with equation -1 is held. Unknowns that share an equation are tied. Equations are numbered without gaps.
struct Reduction {
  std::span<const int32_t> equations;
  std::span<const double> coefficients;
};

struct FactorOptions {
  bool symmetric = true;  ///< L D Lᵀ, for a matrix with symmetric values. Otherwise L D U on the same structure.
  bool single = false;  ///< Single precision, for a matrix that only steers an iteration. Double if that loses a pivot.
};

struct FactorReport {
  int negativePivots = 0;
  int nullUnknown = -1;  ///< An unknown of the matrix at a pivot that vanished or is not finite. The factor is void.
};

/// The multifrontal factor of Tᵀ A T. The ordering and structure are found once, for the pattern of A.
class Factor {
 public:
  /// `coordinates` (up to three per node, or empty) only suggest separators to the ordering.
  Factor(const Host& host, const Matrix& pattern, const Reduction& reduction, std::span<const double> coordinates);
  ~Factor();

  FactorReport factorize(const Matrix& matrix, FactorOptions options);

  /// Gives T (Tᵀ A T)⁻¹ Tᵀ b for `count` vectors of `size()` entries, one after another. May work in place.
  /// The factor must be `ready()`.
  void solve(const double* loads, double* solutions, int count);

  int size() const;
  bool ready() const;         ///< Whether the last factorisation succeeded.
  double entries() const;     ///< Stored entries of L.
  double operations() const;  ///< Floating-point operations of one symmetric factorisation.

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace latin
