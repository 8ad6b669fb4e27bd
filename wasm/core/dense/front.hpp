// The layout of a frontal matrix.
//
// Rows are cut into strips one cache line high, and a strip is stored line after line, one line per column, up to its
// diagonal. This is the packed form that a matrix product wants, so the factor is never repacked, and a triangular
// solve reads it as one stream. Only lower triangles exist: U is kept transposed, as a second side.
// Each square of a finished factor that lies on the diagonal holds I − L⁻¹ of that square, so that a solve is
// nothing but products.
//
// The functions are static so that each instruction set keeps its own copy.
#pragma once

#include <cstddef>
#include <cstdint>

namespace latin {

template <class T>
constexpr int kStrip = 64 / sizeof(T);

/// Pivots eliminated between two updates of the rest of a front. A multiple of every strip height.
constexpr int kPanelWidth = 192;

struct Range {
  int first, end;
};

struct FrontShape {
  int pivots;    ///< Equations eliminated here.
  int boundary;  ///< Later equations that they touch.
};

/// A front being factorised. Its padded rows are the pivots, then the boundary from the next whole strip on.
template <class T>
struct Front : FrontShape {
  int sides;         ///< 1 for L D Lᵀ, 2 for L D U.
  T* factor[2];      ///< The pivot columns: a triangle, then the boundary strips.
  T* update[2];      ///< The triangle of boundary columns, which the parent receives.
  T* scaled[2];      ///< The current panel times D, in strips of `panelWidth` lines.
  T* inversePivots;  ///< D⁻¹.
};

/// One side of a factorised front, and the right-hand sides it acts on.
template <class T>
struct Substitution : FrontShape {
  const T* factor;
  int firstPivot;       ///< The row of `work` of the first pivot.
  const int32_t* rows;  ///< The rows of `work` of the boundary.
  T* work;              ///< The right-hand sides lie side by side in each row.
};

template <class T>
static constexpr int wholeStrips(int rows) {
  return (rows + kStrip<T> - 1) & -kStrip<T>;
}

/// Entries of a triangle ahead of the strip that starts at `row`.
template <class T>
static constexpr std::size_t triangleSize(int row) {
  return static_cast<std::size_t>(row) * (row + kStrip<T>) / 2;
}

/// Where column 0 of a row lies in a triangle. Column c is `c * kStrip` further.
template <class T>
static constexpr std::size_t triangleOffset(int row) {
  return triangleSize<T>(row & -kStrip<T>) + (row & (kStrip<T> - 1));
}

/// The same for a padded row of the pivot columns.
template <class T>
static constexpr std::size_t factorOffset(FrontShape shape, int row) {
  const int top = wholeStrips<T>(shape.pivots);
  if (row < top) return triangleOffset<T>(row);
  const std::size_t above = (row - top) & -kStrip<T>;
  return triangleSize<T>(top) + above * shape.pivots + (row & (kStrip<T> - 1));
}

/// The padded row of a front's `index`th equation.
template <class T>
static constexpr int paddedRow(FrontShape shape, int index) {
  return index < shape.pivots ? index : index - shape.pivots + wholeStrips<T>(shape.pivots);
}

template <class T>
static constexpr int paddedRows(FrontShape shape) {
  return wholeStrips<T>(shape.pivots) + wholeStrips<T>(shape.boundary);
}

static constexpr int panelWidth(FrontShape shape) { return shape.pivots < kPanelWidth ? shape.pivots : kPanelWidth; }

template <class T>
static constexpr std::size_t factorSize(FrontShape shape) {
  return factorOffset<T>(shape, paddedRows<T>(shape));
}

/// Includes a spare line, since extend-add reads, and masks, up to a line beyond either end of an update.
template <class T>
static constexpr std::size_t updateSize(FrontShape shape) {
  return triangleSize<T>(wholeStrips<T>(shape.boundary)) + kStrip<T>;
}

template <class T>
static constexpr std::size_t scaledSize(FrontShape shape) {
  return static_cast<std::size_t>(paddedRows<T>(shape)) * panelWidth(shape);
}

}  // namespace latin
