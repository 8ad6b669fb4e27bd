// Right-hand sides into and out of a substitution: permuted, weighted, converted and transposed in one pass.
#pragma once

#include "dense/kernels.hpp"
#include "dense/vector.hpp"

namespace latin::LATIN_LEVEL::dense {

/// What is transposed in registers. Its side divides every stride but 1.
template <class T>
using Square = Vector<T, kGroup<T>>[kGroup<T>];

/// A row of a square in double precision. It may be wider than a register, so no function takes or returns it.
template <class T>
using Doubles = typename VectorOf<double, kGroup<T>>::Unaligned;

inline void transpose(Square<double>& square) {
  const auto first = __builtin_shufflevector(square[0], square[1], 0, 2);
  square[1] = __builtin_shufflevector(square[0], square[1], 1, 3);
  square[0] = first;
}

inline void transpose(Square<float>& square) {
  LATIN_UNROLL for (int round = 0; round < 2; ++round) {
    const auto a = square[0], b = square[1], c = square[2], d = square[3];
    square[0] = __builtin_shufflevector(a, c, 0, 4, 1, 5);
    square[1] = __builtin_shufflevector(a, c, 2, 6, 3, 7);
    square[2] = __builtin_shufflevector(b, d, 0, 4, 1, 5);
    square[3] = __builtin_shufflevector(b, d, 2, 6, 3, 7);
  }
}

/// The largest weighted entry, or a number that is still safe to divide by.
inline double magnitude(const double* values, const double* weights, int count) {
  constexpr int W = kLanes<double>, kChains = 4;
  Vector<double> peaks[kChains] = {};
  int at = 0;
  for (; at + kChains * W <= count; at += kChains * W) {
    LATIN_UNROLL for (int chain = 0; chain < kChains; ++chain) {
      const auto value = load(values + at + chain * W) * load(weights + at + chain * W);
      const auto size = keep(value, decltype(value < 0){} + INT64_MAX);
      peaks[chain] = peaks[chain] < size ? size : peaks[chain];
    }
  }
  double peak = 1e-300;
  const auto include = [&](double size) { peak = peak < size ? size : peak; };
  for (; at < count; ++at) include(__builtin_fabs(values[at] * weights[at]));
  for (const auto& chain : peaks) {
    for (int lane = 0; lane < W; ++lane) include(chain[lane]);
  }
  return peak;
}

/// Calls `square<Vectors>(unknown, vector)` on whole runs of unknowns, and `entry(unknown, vector)` on the rest.
template <class T, class OnSquare, class OnEntry>
inline void forSquares(const Transfer<T>& transfer, OnSquare&& square, OnEntry&& entry) {
  constexpr int Q = kGroup<T>, kChunk = 128;  // The work rows of a chunk stay in the nearest cache.
  const int whole = transfer.stride == 1 ? 0 : transfer.unknowns & -Q;
  for (int first = 0; first < whole; first += kChunk) {
    const int end = lesser(first + kChunk, whole);
    for (int vector = 0; vector < transfer.count; vector += Q) {
      withConstant<Q>(transfer.count - vector, [&]<int Vectors>() {
        for (int unknown = first; unknown < end; unknown += Q) square.template operator()<Vectors>(unknown, vector);
      });
    }
  }
  for (int vector = 0; vector < transfer.count; ++vector) {
    for (int unknown = whole; unknown < transfer.unknowns; ++unknown) entry(unknown, vector);
  }
}

template <class T>
void gather(const Transfer<T>& given, const double* loads) {
  constexpr int Q = kGroup<T>;
  const Transfer<T> transfer = given;  // A copy cannot alias the work rows, so it stays in registers.
  const std::size_t size = transfer.unknowns, stride = transfer.stride;
  double scales[kMostRightHandSides];
  for (int vector = 0; vector < transfer.count; ++vector) {
    transfer.magnitudes[vector] = sizeof(T) == 8 ? 1 : magnitude(loads + vector * size, transfer.weights, size);
    scales[vector] = 1 / transfer.magnitudes[vector];
  }
  forSquares(
      transfer,
      [&]<int Vectors>(int unknown, int vector) {
        const Vector<double, Q> weights = *reinterpret_cast<const Doubles<T>*>(transfer.weights + unknown);
        Square<T> square = {};
        LATIN_UNROLL for (int j = 0; j < Vectors; ++j) {
          const Vector<double, Q> values = *reinterpret_cast<const Doubles<T>*>(loads + (vector + j) * size + unknown);
          square[j] = __builtin_convertvector(values * weights * scales[vector + j], Vector<T, Q>);
        }
        transpose(square);
        LATIN_UNROLL for (int i = 0; i < Q; ++i) {
          T* target = transfer.work + transfer.rows[unknown + i] * stride + vector;
          store(target, load<T, Q>(target) + square[i]);
        }
      },
      [&](int unknown, int vector) {
        const double value = loads[vector * size + unknown] * transfer.weights[unknown] * scales[vector];
        transfer.work[transfer.rows[unknown] * stride + vector] += static_cast<T>(value);
      });
}

template <class T>
void scatter(const Transfer<T>& given, double* solutions) {
  constexpr int Q = kGroup<T>;
  const Transfer<T> transfer = given;
  const std::size_t size = transfer.unknowns, stride = transfer.stride;
  forSquares(
      transfer,
      [&]<int Vectors>(int unknown, int vector) {
        const Vector<double, Q> weights = *reinterpret_cast<const Doubles<T>*>(transfer.weights + unknown);
        Square<T> square;
        LATIN_UNROLL for (int i = 0; i < Q; ++i) {
          square[i] = load<T, Q>(transfer.work + transfer.rows[unknown + i] * stride + vector);
        }
        transpose(square);
        LATIN_UNROLL for (int j = 0; j < Vectors; ++j) {
          const auto values = __builtin_convertvector(square[j], Vector<double, Q>);
          *reinterpret_cast<Doubles<T>*>(solutions + (vector + j) * size + unknown) =
              values * weights * transfer.magnitudes[vector + j];
        }
      },
      [&](int unknown, int vector) {
        const double value = transfer.work[transfer.rows[unknown] * stride + vector];
        solutions[vector * size + unknown] = value * transfer.weights[unknown] * transfer.magnitudes[vector];
      });
}

}  // namespace latin::LATIN_LEVEL::dense
