// Elimination of one panel of a front. With two sides, F_L -= L (Uᵀ D)ᵀ and F_U -= Uᵀ (L D)ᵀ: each side is multiplied
// by the scaled panel of the other, and a symmetric front is its own other side.
#pragma once

#include "dense/vector.hpp"

namespace latin::LATIN_LEVEL::dense {

/// The register tile: vectors of rows, by columns.
constexpr int kTileHeight = LATIN_VECTOR_BYTES == 16 ? 2 : 3;
constexpr int kTileWidth = kManyRegisters ? 8 : 4;

/// Drops entries whose products would be subnormal, which is slow. The matrix is scaled to a unit diagonal.
template <class T>
inline Vector<T> flushed(Vector<T> value) {
  constexpr T kTiny = sizeof(T) == 4 ? 1e-18 : 1e-150;
  return keep(value, ~((value < kTiny) & (value > -kTiny)));
}

/// One side of the panel being eliminated. Both accessors point at the panel's first column.
template <class T>
struct Panel {
  const Front<T>& front;
  int side;
  Range columns;

  T* factor(int row) const { return front.factor[side] + factorOffset<T>(front, row) + columns.first * kStrip<T>; }
  T* scaled(int row) const { return front.scaled[side] + (row & -kStrip<T>)*panelWidth(front) + row % kStrip<T>; }
  Panel other() const { return {front, front.sides - 1 - side, columns}; }

  /// A padded row and column of the front.
  T* at(int row, int column) const {
    const int top = wholeStrips<T>(front.pivots);
    if (column < top) return front.factor[side] + factorOffset<T>(front, row) + column * kStrip<T>;
    return front.update[side] + triangleOffset<T>(row - top) + (column - top) * kStrip<T>;
  }
};

/// sum += a bᵀ over `depth` columns: the loop where a large factorisation spends its time.
template <class T, int Height>
[[gnu::always_inline]] inline void multiplyTile(Vector<T> (&sum)[kTileWidth][Height], T* const (&a)[Height], const T* b,
                                                int depth) {
  for (std::ptrdiff_t k = 0; k < depth * kStrip<T>; k += kStrip<T>) {
    Vector<T> column[Height];
    LATIN_UNROLL for (int i = 0; i < Height; ++i) column[i] = load(a[i] + k);
    LATIN_UNROLL for (int j = 0; j < kTileWidth; ++j) {
      LATIN_UNROLL for (int i = 0; i < Height; ++i) sum[j][i] += column[i] * b[k + j];
    }
  }
}

/// Subtracts the product of the panel's first `depth` columns from one tile.
template <class T, int Height>
void updateTile(const Panel<T>& panel, int row, int column, int width, int depth) {
  T *a[Height], *c[Height];
  LATIN_UNROLL for (int i = 0; i < Height; ++i) {
    a[i] = panel.factor(row + i * kLanes<T>);
    c[i] = panel.at(row + i * kLanes<T>, column);
    LATIN_UNROLL for (int j = 0; j < kTileWidth; ++j) __builtin_prefetch(c[i] + j * kStrip<T>, 1);
  }
  Vector<T> sum[kTileWidth][Height] = {};
  multiplyTile<T>(sum, a, panel.other().scaled(column), depth);
  LATIN_UNROLL for (int j = 0; j < kTileWidth; ++j) {
    if (j == width) break;
    LATIN_UNROLL for (int i = 0; i < Height; ++i) store(c[i] + j * kStrip<T>, load(c[i] + j * kStrip<T>) - sum[j][i]);
  }
}

/// Calls `body<Height>(row)` on tiles that cover the rows.
template <class T, class Body>
inline void forTiles(int first, int end, Body&& body) {
  for (int row = first; row < end;) {
    const int left = (end - row + kLanes<T> - 1) / kLanes<T>;
    const int height = left == 4 ? 2 : lesser(left, kTileHeight);  // A tile one vector high runs at half speed.
    withConstant<kTileHeight>(height, [&]<int Height>() { body.template operator()<Height>(row); });
    row += height * kLanes<T>;
  }
}

/// Updates the lower triangle within some rows and columns.
template <class T>
void updateBlock(const Panel<T>& panel, Range rows, Range columns, int depth) {
  for (int column = columns.first; column < lesser(columns.end, rows.end); column += kTileWidth) {
    const int width = lesser(kTileWidth, columns.end - column);
    forTiles<T>(greater(rows.first, column & -kLanes<T>), rows.end,
                [&]<int Height>(int row) { updateTile<T, Height>(panel, row, column, width, depth); });
  }
}

/// Eliminates one pivot within the diagonal block, from the columns up to `groupEnd`.
template <class T>
void eliminatePivot(const Front<T>& front, Range columns, int pivot, int groupEnd) {
  constexpr int S = kStrip<T>, W = kLanes<T>;
  const int line = (pivot - columns.first) * S;
  const T inverse = front.inversePivots[pivot] = 1 / Panel<T>{front, 0, columns}.factor(pivot)[line];
  for (int side = 0; side < front.sides; ++side) {
    const Panel<T> panel{front, side, columns};
    // Extend-add leaves stray values above the diagonal, where the solves expect zeros.
    for (int row = pivot & -S; row < (pivot & -W); row += W) store(panel.factor(row) + line, Vector<T>{});
    for (int row = pivot & -W; row < columns.end; row += W) {
      const auto below = laneNumbers<T>() > T(pivot - row);
      store(panel.scaled(row) + line, keep(flushed<T>(load(panel.factor(row) + line)), below));
    }
  }
  for (int side = 0; side < front.sides; ++side) {
    const Panel<T> panel{front, side, columns};
    const T* b = panel.other().scaled(pivot) + line;
    for (int row = pivot & -W; row < columns.end; row += W) {
      T* c = panel.factor(row) + line;
      const Vector<T> l = load(panel.scaled(row) + line) * inverse;
      store(c, l);
      for (int j = 1; j < groupEnd - pivot; ++j) store(c + j * S, load(c + j * S) - l * b[j]);
    }
  }
}

/// Turns the E of a unit triangle I + E into N = I − (I + E)⁻¹, from the last column back, by N = E − N E.
template <class T>
void invertSquare(T* square, int size) {
  constexpr int S = kStrip<T>, W = kLanes<T>;
  for (int j = size - 3; j >= 0; --j) {
    Vector<T> column[S / W];
    LATIN_UNROLL for (int v = 0; v < S / W; ++v) column[v] = load(square + j * S + v * W);
    for (int i = size - 2; i > j; --i) {
      LATIN_UNROLL for (int v = 0; v < S / W; ++v) column[v] -= load(square + i * S + v * W) * square[j * S + i];
    }
    LATIN_UNROLL for (int v = 0; v < S / W; ++v) store(square + j * S + v * W, column[v]);
  }
}

template <class T>
void factorDiagonal(const Front<T>& front, Range columns) {
  for (int first = columns.first; first < columns.end; first += kTileWidth) {
    const Range group{first, lesser(first + kTileWidth, columns.end)};
    for (int side = 0; side < front.sides && first > columns.first; ++side) {
      updateBlock<T>({front, side, columns}, columns, group, first - columns.first);
    }
    for (int pivot = group.first; pivot < group.end; ++pivot) eliminatePivot(front, columns, pivot, group.end);
  }
  for (int side = 0; side < front.sides; ++side) {
    for (int row = columns.first; row < columns.end; row += kStrip<T>) {
      invertSquare(Panel<T>{front, side, columns}.at(row, row), lesser(kStrip<T>, columns.end - row));
    }
  }
}

/// Solves a tile of rows against the diagonal block, left to right, with each small triangle done in registers.
template <class T, int Height>
void factorTile(const Panel<T>& panel, int row) {
  constexpr int S = kStrip<T>;
  T *a[Height], *scaled[Height];
  LATIN_UNROLL for (int i = 0; i < Height; ++i) {
    a[i] = panel.factor(row + i * kLanes<T>);
    scaled[i] = panel.scaled(row + i * kLanes<T>);
  }
  const int width = panel.columns.end - panel.columns.first;
  const T* inverses = panel.front.inversePivots + panel.columns.first;
  for (int done = 0; done < width; done += kTileWidth) {
    const T* b = panel.other().scaled(panel.columns.first + done);
    Vector<T> sum[kTileWidth][Height] = {};
    multiplyTile<T>(sum, a, b, done);
    LATIN_UNROLL for (int j = 0; j < kTileWidth; ++j) {
      if (done + j == width) break;
      const int line = (done + j) * S;
      LATIN_UNROLL for (int i = 0; i < Height; ++i) {
        const Vector<T> entry = flushed<T>(load(a[i] + line) - sum[j][i]), l = entry * inverses[done + j];
        LATIN_UNROLL for (int later = j + 1; later < kTileWidth; ++later) sum[later][i] += l * b[line + later];
        store(scaled[i] + line, entry);
        store(a[i] + line, l);
      }
    }
  }
}

template <class T>
void factorRows(const Front<T>& front, Range columns, Range rows) {
  for (int side = 0; side < front.sides; ++side) {
    const Panel<T> panel{front, side, columns};
    forTiles<T>(rows.first, rows.end, [&]<int Height>(int row) { factorTile<T, Height>(panel, row); });
  }
}

template <class T>
void updateRows(const Front<T>& front, Range columns, Range rows) {
  const int top = wholeStrips<T>(front.pivots), depth = columns.end - columns.first;
  for (int side = 0; side < front.sides; ++side) {
    const Panel<T> panel{front, side, columns};
    updateBlock(panel, rows, {columns.end, front.pivots}, depth);
    updateBlock(panel, rows, {top, top + front.boundary}, depth);
  }
}

}  // namespace latin::LATIN_LEVEL::dense
