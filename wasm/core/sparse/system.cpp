#include "sparse/system.hpp"

#include <algorithm>
#include <cmath>

namespace latin::sparse {
namespace {

Indices mirrorBlocks(const Matrix& pattern) {
  Indices next(pattern.rowStarts().begin(), pattern.rowStarts().end()), mirrors;
  mirrors.reserve(pattern.columns().size());
  for (const int column : pattern.columns()) mirrors.push_back(next[column]++);
  return mirrors;
}

}  // namespace

template <class Visit>
void ScaledSystem::forEntries(const Matrix& matrix, int position, Visit visit) const {
  const int size = matrix.blockSize();
  for (const int unknown : unknowns_[position]) {
    const int node = unknown / size, i = unknown % size;
    for (int block = matrix.rowStarts()[node]; block < matrix.rowStarts()[node + 1]; ++block) {
      const std::size_t first = (static_cast<std::size_t>(block) * size + i) * size;
      for (int j = 0; j < size; ++j) visit(unknown, matrix.columns()[block] * size + j, first + j);
    }
  }
}

ScaledSystem::ScaledSystem(const Matrix& pattern, const Reduction& reduction, const AssemblyTree& tree)
    : rows_(pattern.size()),
      coefficients_(reduction.coefficients.begin(), reduction.coefficients.end()),
      weights_(pattern.size()),
      diagonal_(tree.positions.size()),
      lastPositions_(pattern.nodeCount(), -1) {
  const int size = pattern.blockSize(), count = static_cast<int>(tree.positions.size());
  for (int unknown = 0; unknown < pattern.size(); ++unknown) {
    rows_[unknown] = reduction.equations[unknown] < 0 ? -1 : tree.positions[reduction.equations[unknown]];
    lastPositions_[unknown / size] = std::max(lastPositions_[unknown / size], rows_[unknown]);
  }
  unknowns_ = groupByKey(rows_, count);
  std::replace(rows_.begin(), rows_.end(), -1, count);

  diagonalTerms_.reserve(count);
  for (int position = 0; position < count; ++position) {
    const auto addTerm = [&](int unknown, int other, std::size_t value) {
      if (rows_[other] != position) return;
      diagonalTerms_.push_back({position, value, coefficients_[unknown] * coefficients_[other]});
    };
    if (unknowns_[position].size() == 1) {
      const int unknown = unknowns_[position][0], node = unknown / size, i = unknown % size;
      addTerm(unknown, unknown, (static_cast<std::size_t>(pattern.find(node, node)) * size + i) * size + i);
    } else {
      forEntries(pattern, position, addTerm);
    }
  }
}

void ScaledSystem::setScale(int position, double scale) {
  for (const int unknown : unknowns_[position]) weights_[unknown] = coefficients_[unknown] * scale;
}

int ScaledSystem::rescale(const Matrix& matrix, bool symmetric) {
  if (!symmetric && mirrors_.empty()) mirrors_ = mirrorBlocks(matrix);
  const auto values = matrix.values();
  std::fill(diagonal_.begin(), diagonal_.end(), 0.0);
  for (const DiagonalTerm& term : diagonalTerms_) diagonal_[term.position] += term.coefficient * values[term.value];
  for (int position = 0; position < equationCount(); ++position) {
    if (!std::isfinite(diagonal_[position])) return position;
    setScale(position, diagonal_[position] == 0 ? 0 : 1 / std::sqrt(std::abs(diagonal_[position])));
  }

  // An equation with no diagonal, such as a multiplier's, takes its scale from those it is coupled with.
  for (int position = 0; position < equationCount(); ++position) {
    if (diagonal_[position] != 0) continue;
    double largest = 0;
    forEntries(matrix, position, [&](int unknown, int other, std::size_t value) {
      largest = std::max(largest, std::abs(coefficients_[unknown] * values[value] * weights_[other]));
    });
    setScale(position, largest > 0 ? 1 / largest : 1);
  }
  return -1;
}

template <class T>
void ScaledSystem::assemble(const Matrix& matrix, const Front<T>& front, int firstPivot,
                            std::span<const int32_t> boundary, std::size_t* offsets) const {
  for (int pivot = 0; pivot < front.pivots; ++pivot) offsets[firstPivot + pivot] = triangleOffset<T>(pivot);
  int row = wholeStrips<T>(front.pivots);
  for (const int position : boundary) offsets[position] = factorOffset<T>(front, row++);

  const int size = matrix.blockSize(), held = equationCount();
  const double* values = matrix.values().data();
  for (int position = firstPivot; position < firstPivot + front.pivots; ++position) {
    // A row of the matrix is a column of the last side. With two sides, its mirror image is the column of the first.
    T* lower = front.factor[0] + (position - firstPivot) * kStrip<T>;
    T* upper = front.factor[front.sides - 1] + (position - firstPivot) * kStrip<T>;
    for (const int unknown : unknowns_[position]) {
      const int node = unknown / size, i = unknown % size;
      for (int block = matrix.rowStarts()[node]; block < matrix.rowStarts()[node + 1]; ++block) {
        const int otherNode = matrix.columns()[block];
        if (lastPositions_[otherNode] < position) continue;
        for (int j = 0; j < size; ++j) {
          const int other = otherNode * size + j;
          if (rows_[other] < position || rows_[other] == held) continue;
          const auto entry = [&](std::size_t at, int row, int column) {
            return static_cast<T>(values[(at * size + row) * size + column] * weights_[unknown] * weights_[other]);
          };
          upper[offsets[rows_[other]]] += entry(block, i, j);
          if (front.sides == 2) lower[offsets[rows_[other]]] += entry(mirrors_[block], j, i);
        }
      }
    }
  }
}

template void ScaledSystem::assemble(const Matrix&, const Front<float>&, int, std::span<const int32_t>,
                                     std::size_t*) const;
template void ScaledSystem::assemble(const Matrix&, const Front<double>&, int, std::span<const int32_t>,
                                     std::size_t*) const;

}  // namespace latin::sparse
