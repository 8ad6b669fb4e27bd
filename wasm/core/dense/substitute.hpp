// Triangular solves with one front. Each reads the factor once, as a stream of lines.
#pragma once

#include "dense/kernels.hpp"
#include "dense/vector.hpp"

namespace latin::LATIN_LEVEL::dense {

template <class T>
constexpr int kMostGroups = kManyRegisters || sizeof(T) == 8 ? 6 : 3;

/// Solves for `Groups` groups of Q right-hand sides. A vector holds one group for several rows, Q rows apart, so wide
/// registers stay full for few right-hand sides and no shuffle leaves its 16 bytes.
template <class T, int Q, int Groups>
struct Solve {
  static constexpr int S = kStrip<T>, W = kLanes<T>, kStride = Q * Groups;
  /// Vectors of a line in one tile: enough independent sums to hide the latency of each.
  static constexpr int kHeight = lesser(S / W, kStride <= 2 ? 4 : kStride <= 4 ? 2 : 1), kRows = kHeight * W;
  /// Columns whose partial sums stay in the nearest cache.
  static constexpr int kChunk = Groups * LATIN_VECTOR_BYTES > 192 ? 64 : 128;

  using V = Vector<T>;
  /// Lane `m * Q + q` of `tile[h][j][g]` is row `h * W + m * Q + j` of right-hand side `g * Q + q`.
  using Tile = V[kHeight][Q][Groups];
  using Sums = V[Groups];

  static T* workRow(const Substitution<T>& front, std::size_t row) { return front.work + row * kStride; }

  /// Calls `body(h, j, entries)` with the entries of a line that multiply `tile[h][j]`.
  template <class Body>
  [[gnu::always_inline]] static void forEntries(const T* line, Body&& body) {
    unrolled<kHeight * Q>(
        [&]<int At>() { body(At / Q, At % Q, spread<Q, At % Q>(load(line + At / Q * W), kLanePack<W>)); });
  }

  /// Subtracts l x from `count` rows, at most a tile. It reads x before it writes any row.
  template <class RowAt>
  [[gnu::always_inline]] static void subtractProduct(const T* l, const T* x, int columns, int count, RowAt rowAt) {
    Tile tile = {};
    for (int column = 0; column < columns; ++column, l += S, x += kStride) {
      __builtin_prefetch(l + 64 * S);
      forEntries(l, [&](int h, int j, V entries) {
        LATIN_UNROLL for (int g = 0; g < Groups; ++g) tile[h][j][g] += entries * loadRepeated<T, Q>(x + g * Q);
      });
    }
    alignas(V) T product[kHeight * Q][Groups][W];
    LATIN_UNROLL for (int at = 0; at < kHeight * Q; ++at) {
      LATIN_UNROLL for (int g = 0; g < Groups; ++g) store(product[at][g], tile[at / Q][at % Q][g]);
    }
    LATIN_UNROLL for (int i = 0; i < kRows; ++i) {
      if (i == count) break;
      T* y = rowAt(i);
      LATIN_UNROLL for (int g = 0; g < Groups; ++g) {
        store(y + g * Q, load<T, Q>(y + g * Q) - load<T, Q>(product[i / W * Q + i % Q][g] + i % W / Q * Q));
      }
    }
  }

  /// sums += lᵀ y for `count` rows of y, at most a strip. `next` is the l that will come after.
  template <class RowAt>
  [[gnu::always_inline]] static void addTransposed(const T* l, const T* next, Sums* sums, int columns, int count,
                                                   RowAt rowAt) {
    for (int first = 0; first < lesser(S, count); first += kRows) {
      // Past the last row the factor holds zeros, so any row will do there.
      const T* rows[kRows];
      LATIN_UNROLL for (int i = 0; i < kRows; ++i) rows[i] = rowAt(lesser(first + i, count - 1));
      Tile tile;
      LATIN_UNROLL for (int at = 0; at < kHeight * Q; ++at) {
        LATIN_UNROLL for (int g = 0; g < Groups; ++g) {
          tile[at / Q][at % Q][g] = loadJoined<Q>(rows + at / Q * W + at % Q, g * Q, kLanePack<W>);
        }
      }
      for (int column = 0; column < columns; ++column) {
        __builtin_prefetch(next + column * S);
        Sums sum;
        LATIN_UNROLL for (int g = 0; g < Groups; ++g) sum[g] = sums[column][g];
        forEntries(l + column * S + first, [&](int h, int j, V entries) {
          LATIN_UNROLL for (int g = 0; g < Groups; ++g) sum[g] += entries * tile[h][j][g];
        });
        LATIN_UNROLL for (int g = 0; g < Groups; ++g) sums[column][g] = sum[g];
      }
    }
  }

  static void clear(Sums* sums, int columns) { __builtin_memset(sums, 0, columns * sizeof(Sums)); }

  /// Subtracts the sums from rows of x, and clears them.
  [[gnu::always_inline]] static void settle(Sums* sums, T* x, int columns) {
    for (int column = 0; column < columns; ++column, x += kStride) {
      LATIN_UNROLL for (int g = 0; g < Groups; ++g) {
        store(x + g * Q, load<T, Q>(x + g * Q) - fold<T, Q>(sums[column][g]));
        sums[column][g] = V{};
      }
    }
  }

  static void forwardBoundary(const Substitution<T>& given, Range rows) {
    const Substitution<T> front = given;  // A copy cannot alias the work rows, so it stays in registers.
    const T* l = front.factor + factorOffset<T>(front, wholeStrips<T>(front.pivots));
    for (int row = rows.first; row < rows.end; row += kRows) {
      subtractProduct(l + std::size_t(row & -S) * front.pivots + (row & (S - 1)), workRow(front, front.firstPivot),
                      front.pivots, rows.end - row, [&](int i) { return workRow(front, front.rows[row + i]); });
    }
  }

  static void forward(const Substitution<T>& front) {
    T* x = workRow(front, front.firstPivot);
    for (int strip = 0; strip < front.pivots; strip += S) {
      const int end = lesser(strip + S, front.pivots);
      const auto subtract = [&](int row, int firstColumn, int endColumn) {
        subtractProduct(front.factor + triangleOffset<T>(row) + firstColumn * S, x + firstColumn * kStride,
                        endColumn - firstColumn, end - row, [=](int i) { return x + (row + i) * kStride; });
      };
      for (int row = strip; row < end && strip > 0; row += kRows) subtract(row, 0, strip);
      for (int row = (end - 1) & -kRows; row >= strip; row -= kRows) subtract(row, strip, lesser(row + kRows, end) - 1);
    }
    forwardBoundary(front, {0, front.boundary});
  }

  static void sumBoundary(const Substitution<T>& given, Range columns, Sums* sums) {
    const Substitution<T> front = given;
    const T* l = front.factor + factorOffset<T>(front, wholeStrips<T>(front.pivots)) + columns.first * S;
    clear(sums, columns.end - columns.first);
    for (int row = 0; row < front.boundary; row += S, l += front.pivots * S) {
      addTransposed(l, l + front.pivots * S, sums, columns.end - columns.first, front.boundary - row,
                    [&](int i) { return workRow(front, front.rows[row + i]); });
    }
  }

  static void backwardBoundary(const Substitution<T>& front, Range pivots) {
    Sums sums[kChunk];
    for (int first = pivots.first; first < pivots.end; first += kChunk) {
      const int end = lesser(first + kChunk, pivots.end);
      sumBoundary(front, {first, end}, sums);
      settle(sums, workRow(front, front.firstPivot + first), end - first);
    }
  }

  static void backward(const Substitution<T>& front) {
    const int pivots = front.pivots;
    T* x = workRow(front, front.firstPivot);
    Sums sums[kChunk];
    for (int first = (pivots - 1) & -kChunk; first >= 0; first -= kChunk) {
      const int end = lesser(first + kChunk, pivots);
      sumBoundary(front, {first, end}, sums);
      for (int row = (pivots - 1) & -S; row >= first; row -= S) {
        const T* l = front.factor + triangleSize<T>(row);
        const auto add = [&](int firstColumn, int endColumn) {
          addTransposed(l + firstColumn * S, l + (firstColumn - row) * S, sums + (firstColumn - first),
                        endColumn - firstColumn, pivots - row, [=](int i) { return x + (row + i) * kStride; });
        };
        if (row < end) {
          const int count = lesser(S, end - row);
          settle(sums + (row - first), x + row * kStride, count);
          add(row, row + count - 1);
          settle(sums + (row - first), x + row * kStride, count - 1);
        }
        if (row > first) add(first, lesser(row, end));
      }
    }
  }

  static void divide(T* x, const T* inversePivots, int count) {
    for (int row = 0; row < count; ++row, x += kStride) {
      const T inverse = inversePivots[row];
      LATIN_UNROLL for (int g = 0; g < Groups; ++g) store(x + g * Q, load<T, Q>(x + g * Q) * inverse);
    }
  }

  static constexpr SolveKernels<T> kKernels = {kStride, forward, divide, backward, forwardBoundary, backwardBoundary};
};

template <class T>
SolveKernels<T> solveKernels(int count) {
  constexpr int Q = kGroup<T>;
  SolveKernels<T> kernels = Solve<T, 1, 1>::kKernels;
  if (count == 1) return kernels;
  withConstant<kMostGroups<T>>((count + Q - 1) / Q, [&]<int Groups>() { kernels = Solve<T, Q, Groups>::kKernels; });
  return kernels;
}

}  // namespace latin::LATIN_LEVEL::dense
