// Triangular solves with one front. Each reads the factor once, strip after strip.
#pragma once

#include "dense/vector.hpp"

namespace latin::LATIN_LEVEL::dense {

constexpr int kMostVectors = 3;

/// Several right-hand sides: they lie across the lanes of `Vectors` vectors, and entries of the factor are broadcast.
template <class T, int Vectors>
struct BlockSolve {
  static constexpr int S = kStrip<T>, W = kLanes<T>, kStride = Vectors * W;
  static constexpr int kRows = kManyRegisters || Vectors == 1 ? 8 : 4;
  using Tile = Vector<T>[kRows][Vectors];

  /// tile -= l x, for `columns` lines of l.
  [[gnu::always_inline]] static void subtractProduct(Tile& tile, const T* l, const T* x, int columns) {
    for (int column = 0; column < columns; ++column, l += S, x += kStride) {
      LATIN_UNROLL for (int i = 0; i < kRows; ++i) {
        LATIN_UNROLL for (int v = 0; v < Vectors; ++v) tile[i][v] -= load(x + v * W) * l[i];
      }
    }
  }

  /// x -= lᵀ tile.
  [[gnu::always_inline]] static void subtractTransposed(const Tile& tile, const T* l, T* x, int columns) {
    for (int column = 0; column < columns; ++column, l += S, x += kStride) {
      Vector<T> sum[Vectors];
      LATIN_UNROLL for (int v = 0; v < Vectors; ++v) sum[v] = load(x + v * W);
      LATIN_UNROLL for (int i = 0; i < kRows; ++i) {
        LATIN_UNROLL for (int v = 0; v < Vectors; ++v) sum[v] -= tile[i][v] * l[i];
      }
      LATIN_UNROLL for (int v = 0; v < Vectors; ++v) store(x + v * W, sum[v]);
    }
  }

  /// Reads `count` rows, found by `rowAt(i)`, and zeros after them.
  template <class RowAt>
  [[gnu::always_inline]] static void read(Tile& tile, int count, RowAt rowAt) {
    LATIN_UNROLL for (int i = 0; i < kRows; ++i) {
      LATIN_UNROLL for (int v = 0; v < Vectors; ++v) tile[i][v] = i < count ? load(rowAt(i) + v * W) : Vector<T>{};
    }
  }

  static T* workRow(const Substitution<T>& front, std::size_t row) { return front.work + row * kStride; }

  static void forwardPivots(const Substitution<T>& front) {
    T* x = workRow(front, front.firstPivot);
    for (int row = 0; row < front.pivots; row += kRows) {
      const T* l = front.factor + triangleOffset<T>(row);
      const int count = front.pivots - row;
      Tile tile;
      read(tile, count, [&](int i) { return x + (row + i) * kStride; });
      subtractProduct(tile, l, x, row);
      LATIN_UNROLL for (int j = 0; j < kRows; ++j) {
        if (j == count) break;
        LATIN_UNROLL for (int v = 0; v < Vectors; ++v) {
          LATIN_UNROLL for (int i = j + 1; i < kRows; ++i) tile[i][v] -= tile[j][v] * l[(row + j) * S + i];
          store(x + (row + j) * kStride + v * W, tile[j][v]);
        }
      }
    }
  }

  static void forwardBoundary(const Substitution<T>& front, Range rows) {
    const int top = wholeStrips<T>(front.pivots);
    for (int row = rows.first; row < rows.end; row += kRows) {
      Tile tile = {};
      subtractProduct(tile, front.factor + factorOffset<T>(front, top + row), workRow(front, front.firstPivot),
                      front.pivots);
      LATIN_UNROLL for (int i = 0; i < kRows; ++i) {
        if (row + i == rows.end) break;
        T* y = workRow(front, front.rows[row + i]);
        LATIN_UNROLL for (int v = 0; v < Vectors; ++v) store(y + v * W, load(y + v * W) + tile[i][v]);
      }
    }
  }

  static void backwardBoundary(const Substitution<T>& front, Range pivots) {
    const int top = wholeStrips<T>(front.pivots);
    for (int pivot = pivots.first; pivot < pivots.end; ++pivot) {
      T* x = workRow(front, front.firstPivot + pivot);
      LATIN_UNROLL for (int v = 0; v < Vectors; ++v) store(x + v * W, load(x + v * W) * front.inversePivots[pivot]);
    }
    for (int row = 0; row < front.boundary; row += kRows) {
      Tile tile;
      read(tile, front.boundary - row, [&](int i) { return workRow(front, front.rows[row + i]); });
      subtractTransposed(tile, front.factor + factorOffset<T>(front, top + row) + pivots.first * S,
                         workRow(front, front.firstPivot + pivots.first), pivots.end - pivots.first);
    }
  }

  static void backwardPivots(const Substitution<T>& front) {
    T* x = workRow(front, front.firstPivot);
    for (int row = (front.pivots - 1) & -kRows; row >= 0; row -= kRows) {
      const T* l = front.factor + triangleOffset<T>(row);
      const int count = front.pivots - row;
      Tile tile;
      read(tile, count, [&](int i) { return x + (row + i) * kStride; });
      LATIN_UNROLL for (int i = kRows - 1; i >= 0; --i) {
        if (i >= count) continue;
        LATIN_UNROLL for (int v = 0; v < Vectors; ++v) {
          LATIN_UNROLL for (int j = 0; j < i; ++j) tile[j][v] -= tile[i][v] * l[(row + j) * S + i];
          store(x + (row + i) * kStride + v * W, tile[i][v]);
        }
      }
      subtractTransposed(tile, l, x, row);
    }
  }
};

/// One right-hand side: the rows of a strip lie across the lanes.
template <class T>
struct VectorSolve {
  static constexpr int S = kStrip<T>, W = kLanes<T>, kParts = S / W;

  /// product = l x, for `columns` lines of l.
  static void multiply(T (&product)[S], const T* l, const T* x, int columns) {
    Vector<T> even[kParts] = {}, odd[kParts] = {};
    int column = 0;
    for (; column + 1 < columns; column += 2, l += 2 * S) {
      LATIN_UNROLL for (int v = 0; v < kParts; ++v) {
        even[v] += load(l + v * W) * x[column];
        odd[v] += load(l + S + v * W) * x[column + 1];
      }
    }
    LATIN_UNROLL for (int v = 0; v < kParts; ++v) {
      if (column < columns) even[v] += load(l + v * W) * x[column];
      store(product + v * W, even[v] + odd[v]);
    }
  }

  /// x -= lᵀ y, for `strips` strips that lie `gap` apart.
  static void subtractTransposed(const T* y, const T* l, int strips, std::size_t gap, T* x, Range columns) {
    for (int column = columns.first; column < columns.end; ++column) {
      Vector<T> sum = {};
      for (int strip = 0; strip < strips; ++strip) {
        const T* line = l + strip * gap + column * S;
        LATIN_UNROLL for (int v = 0; v < kParts; ++v) sum += load(line + v * W) * load(y + strip * S + v * W);
      }
      x[column] -= sumLanes<T>(sum);
    }
  }

  static void forwardPivots(const Substitution<T>& front) {
    T* x = front.work + front.firstPivot;
    for (int row = 0; row < front.pivots; row += S) {
      const T* l = front.factor + triangleOffset<T>(row);
      T product[S];
      multiply(product, l, x, row);
      for (int i = 0; i < lesser(S, front.pivots - row); ++i) {
        const T value = x[row + i] -= product[i];
        const T* line = l + (row + i) * S;
        LATIN_UNROLL for (int v = 0; v < S; v += W) store(product + v, load(product + v) + load(line + v) * value);
      }
    }
  }

  static void forwardBoundary(const Substitution<T>& front, Range rows) {
    const int top = wholeStrips<T>(front.pivots);
    for (int row = rows.first; row < rows.end; row += S) {
      T product[S];
      multiply(product, front.factor + factorOffset<T>(front, top + row), front.work + front.firstPivot, front.pivots);
      for (int i = 0; i < lesser(S, rows.end - row); ++i) front.work[front.rows[row + i]] -= product[i];
    }
  }

  static void backwardBoundary(const Substitution<T>& front, Range pivots) {
    constexpr int kRows = 6 * S;  // Several strips share each sum across the lanes.
    const int top = wholeStrips<T>(front.pivots);
    T* x = front.work + front.firstPivot;
    for (int pivot = pivots.first; pivot < pivots.end; ++pivot) x[pivot] *= front.inversePivots[pivot];
    for (int row = 0; row < front.boundary; row += kRows) {
      const int count = lesser(kRows, front.boundary - row), strips = wholeStrips<T>(count) / S;
      T y[kRows];
      LATIN_UNROLL for (int v = 0; v < S; v += W) store(y + (strips - 1) * S + v, Vector<T>{});
      for (int i = 0; i < count; ++i) y[i] = front.work[front.rows[row + i]];
      subtractTransposed(y, front.factor + factorOffset<T>(front, top + row), strips, front.pivots * S, x, pivots);
    }
  }

  static void backwardPivots(const Substitution<T>& front) {
    T* x = front.work + front.firstPivot;
    for (int row = (front.pivots - 1) & -S; row >= 0; row -= S) {
      const T* l = front.factor + triangleOffset<T>(row);
      T y[S] = {};
      for (int i = lesser(S, front.pivots - row) - 1; i >= 0; --i) {
        const T value = y[i] = x[row + i];
        for (int j = row; j < row + i; ++j) x[j] -= l[j * S + i] * value;
      }
      subtractTransposed(y, l, 1, 0, x, {0, row});
    }
  }
};

/// Calls `body` with the solver for a stride.
template <class T, class Body>
inline void withSolve(int stride, Body&& body) {
  if (stride == 1) return body(VectorSolve<T>{});
  withConstant<kMostVectors>(stride / kLanes<T>, [&]<int Vectors>() { body(BlockSolve<T, Vectors>{}); });
}

template <class T>
void forwardPivots(const Substitution<T>& front) {
  withSolve<T>(front.stride, [&](auto solve) { solve.forwardPivots(front); });
}

template <class T>
void forwardBoundary(const Substitution<T>& front, Range rows) {
  withSolve<T>(front.stride, [&](auto solve) { solve.forwardBoundary(front, rows); });
}

template <class T>
void backwardBoundary(const Substitution<T>& front, Range pivots) {
  withSolve<T>(front.stride, [&](auto solve) { solve.backwardBoundary(front, pivots); });
}

template <class T>
void backwardPivots(const Substitution<T>& front) {
  withSolve<T>(front.stride, [&](auto solve) { solve.backwardPivots(front); });
}

}  // namespace latin::LATIN_LEVEL::dense
