// Small tensors of lane groups.
#pragma once

#include "support/lane.hpp"

#define LATIN_UNROLL _Pragma("GCC unroll 9")
/// A loop over a few components, unrolled so that they stay in registers.
#define LATIN_FOR(index, count) LATIN_UNROLL for (int index = 0; index < (count); ++index)

namespace latin::LATIN_LEVEL {

constexpr double kRootTwo = 1.4142135623730951;

/// A vector in space, or a symmetric tensor in Mandel's form: xx, yy, zz, then √2 times xy and, in 3D, yz and xz.
template <int N>
struct Tuple {
  Lane at[N];

  LATIN_INLINE Lane& operator[](int i) { return at[i]; }
  LATIN_INLINE const Lane& operator[](int i) const { return at[i]; }

  LATIN_INLINE static Tuple from(const Lane* values) {
    Tuple a;
    LATIN_FOR(i, N) a[i] = values[i];
    return a;
  }
  LATIN_INLINE void to(Lane* values) const { LATIN_FOR(i, N) values[i] = at[i]; }

  friend LATIN_INLINE Tuple operator+(Tuple a, const Tuple& b) {
    LATIN_FOR(i, N) a[i] += b[i];
    return a;
  }
  friend LATIN_INLINE Tuple operator-(Tuple a, const Tuple& b) {
    LATIN_FOR(i, N) a[i] -= b[i];
    return a;
  }
  friend LATIN_INLINE Tuple operator*(Lane factor, Tuple a) {
    LATIN_FOR(i, N) a[i] *= factor;
    return a;
  }
  friend LATIN_INLINE Tuple operator*(double factor, const Tuple& a) { return splat(factor) * a; }

  friend LATIN_INLINE Lane dot(const Tuple& a, const Tuple& b) {
    Lane total = a[0] * b[0];
    LATIN_FOR(i, N - 1) total += a[i + 1] * b[i + 1];
    return total;
  }
  friend LATIN_INLINE Tuple select(Mask mask, Tuple a, const Tuple& b) {
    LATIN_FOR(i, N) a[i] = select(mask, a[i], b[i]);
    return a;
  }
};

template <int N>
LATIN_INLINE Lane trace(const Tuple<N>& a) {
  return a[0] + a[1] + a[2];
}

template <int N>
LATIN_INLINE Tuple<N> addIdentity(Tuple<N> a, Lane factor) {
  LATIN_FOR(i, 3) a[i] += factor;
  return a;
}

template <int N>
LATIN_INLINE Tuple<N> deviator(const Tuple<N>& a) {
  return addIdentity(a, trace(a) * (-1. / 3));
}

/// An isotropic map of symmetric tensors, by its two eigenvalues: 2G and 3K, for elasticity.
struct Isotropic {
  Lane deviatoric, spherical;

  template <int N>
  LATIN_INLINE Tuple<N> operator()(const Tuple<N>& a) const {
    return addIdentity(deviatoric * a, (spherical - deviatoric) * (1. / 3) * trace(a));
  }
  LATIN_INLINE Isotropic inverse() const { return {1 / deviatoric, 1 / spherical}; }
};

/// A matrix, row by row.
template <int N>
struct Square {
  Tuple<N> rows[N];

  LATIN_INLINE Tuple<N>& operator[](int i) { return rows[i]; }
  LATIN_INLINE const Tuple<N>& operator[](int i) const { return rows[i]; }

  LATIN_INLINE static Square diagonal(Lane value) {
    Square a{};
    LATIN_FOR(i, N) a[i][i] = value;
    return a;
  }

  friend LATIN_INLINE Square operator+(Square a, const Square& b) {
    LATIN_FOR(i, N) a[i] = a[i] + b[i];
    return a;
  }
  friend LATIN_INLINE Square operator-(Square a, const Square& b) {
    LATIN_FOR(i, N) a[i] = a[i] - b[i];
    return a;
  }
  friend LATIN_INLINE Square operator*(Lane factor, Square a) {
    LATIN_FOR(i, N) a[i] = factor * a[i];
    return a;
  }
  friend LATIN_INLINE Tuple<N> operator*(const Square& a, const Tuple<N>& v) {
    Tuple<N> product;
    LATIN_FOR(i, N) product[i] = dot(a[i], v);
    return product;
  }
  friend LATIN_INLINE Square operator*(const Square& a, const Square& b) {
    Square product;
    LATIN_FOR(i, N) {
      product[i] = a[i][0] * b[0];
      LATIN_FOR(k, N - 1) product[i] = product[i] + a[i][k + 1] * b[k + 1];
    }
    return product;
  }
  friend LATIN_INLINE Square transpose(const Square& a) {
    Square b;
    LATIN_FOR(i, N) LATIN_FOR(j, N) b[i][j] = a[j][i];
    return b;
  }
  friend LATIN_INLINE Square select(Mask mask, Square a, const Square& b) {
    LATIN_FOR(i, N) a[i] = select(mask, a[i], b[i]);
    return a;
  }
};

template <int N>
LATIN_INLINE Square<N> outer(const Tuple<N>& a, const Tuple<N>& b) {
  Square<N> product;
  LATIN_FOR(i, N) product[i] = a[i] * b;
  return product;
}

template <int N>
LATIN_INLINE Square<N> matrixOf(const Isotropic& map) {
  Square<N> a = Square<N>::diagonal(map.deviatoric);
  LATIN_FOR(i, 3) a[i] = addIdentity(a[i], (map.spherical - map.deviatoric) * (1. / 3));
  return a;
}

LATIN_INLINE Tuple<3> cross(const Tuple<3>& a, const Tuple<3>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// The determinant times the inverse transposed.
LATIN_INLINE Square<3> cofactors(const Square<3>& a) {
  return {cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1])};
}
LATIN_INLINE Square<2> cofactors(const Square<2>& a) { return {{{a[1][1], -a[1][0]}, {-a[0][1], a[0][0]}}}; }

template <int N>
LATIN_INLINE Square<N> inverse(const Square<N>& a) {
  const Square<N> c = cofactors(a);
  return (1 / dot(a[0], c[0])) * transpose(c);
}

/// Gaussian elimination without pivoting, for a matrix whose symmetric part is positive.
template <int N>
LATIN_INLINE Tuple<N> solve(Square<N> a, Tuple<N> b) {
  LATIN_FOR(k, N) {
    const Lane reciprocal = 1 / a[k][k];
    a[k] = reciprocal * a[k];
    b[k] *= reciprocal;
    LATIN_FOR(i, N) {
      if (i == k) continue;
      b[i] -= a[i][k] * b[k];
      a[i] = a[i] - a[i][k] * a[k];
    }
  }
  return b;
}

}  // namespace latin::LATIN_LEVEL
