// Orthotropic maps, and deviators in an orthonormal basis of their own: two normal components, and then the shears.
#pragma once

#include "support/tensor.hpp"

namespace latin::LATIN_LEVEL {

/// A map of tuples that couples their first `Coupled` entries and scales each of the `Shears` others.
template <int Coupled, int Shears>
struct BlockMap {
  Square<Coupled> normal;
  Tuple<Shears> shear;

  LATIN_INLINE static BlockMap of(const double (&normal)[Coupled][Coupled], const double* shear) {
    BlockMap map;
    LATIN_FOR(i, Coupled) LATIN_FOR(j, Coupled) map.normal[i][j] = splat(normal[i][j]);
    LATIN_FOR(i, Shears) map.shear[i] = splat(shear[i]);
    return map;
  }

  LATIN_INLINE Tuple<Coupled + Shears> operator()(const Tuple<Coupled + Shears>& a) const {
    Tuple<Coupled + Shears> image;
    (normal * Tuple<Coupled>::from(a.at)).to(image.at);
    LATIN_FOR(i, Shears) image[Coupled + i] = shear[i] * a[Coupled + i];
    return image;
  }

  LATIN_INLINE BlockMap inverted() const {
    BlockMap map{inverse(normal), {}};
    LATIN_FOR(i, Shears) map.shear[i] = 1 / shear[i];
    return map;
  }

  LATIN_INLINE BlockMap plus(const Isotropic& other) const {
    BlockMap map{normal + matrixOf<Coupled>(other), {}};
    LATIN_FOR(i, Shears) map.shear[i] = shear[i] + other.deviatoric;
    return map;
  }

  LATIN_INLINE Square<Coupled + Shears> matrix() const {
    Square<Coupled + Shears> whole{};
    LATIN_FOR(i, Coupled) normal[i].to(whole[i].at);
    LATIN_FOR(i, Shears) whole[Coupled + i][Coupled + i] = shear[i];
    return whole;
  }

  /// a A + b B + c I
  friend LATIN_INLINE BlockMap blend(Lane a, const BlockMap& A, Lane b, const BlockMap& B, Lane c) {
    BlockMap map{a * A.normal + b * B.normal, a * A.shear + b * B.shear};
    LATIN_FOR(i, Coupled) map.normal[i][i] += c;
    LATIN_FOR(i, Shears) map.shear[i] += c;
    return map;
  }
};

template <int N>
using Orthotropic = BlockMap<3, N - 3>;
template <int N>
using DeviatoricMap = BlockMap<2, N - 3>;

constexpr double kRootSix = 2.449489742783178;

template <int N>
LATIN_INLINE Tuple<N - 1> toDeviator(const Tuple<N>& a) {
  Tuple<N - 1> s{(a[0] - a[1]) * (1 / kRootTwo), (a[0] + a[1] - 2 * a[2]) * (1 / kRootSix)};
  LATIN_FOR(i, N - 3) s[i + 2] = a[i + 3];
  return s;
}

template <int M>
LATIN_INLINE Tuple<M + 1> toTensor(const Tuple<M>& s) {
  const Lane first = s[0] * (1 / kRootTwo), second = s[1] * (1 / kRootSix);
  Tuple<M + 1> a{second + first, second - first, -2 * second};
  LATIN_FOR(i, M - 2) a[i + 3] = s[i + 2];
  return a;
}

/// What a symmetric map does among deviators.
template <int Shears>
LATIN_INLINE BlockMap<2, Shears> restricted(const BlockMap<3, Shears>& map) {
  BlockMap<2, Shears> part{{}, map.shear};
  LATIN_FOR(i, 2) part.normal[i] = toDeviator(map.normal * toTensor(Square<2>::diagonal(splat(1))[i]));
  return part;
}

}  // namespace latin::LATIN_LEVEL
