#include "sparse/system.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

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
    : tree_(tree),
      rows_(pattern.size()),
      coefficients_(reduction.coefficients.begin(), reduction.coefficients.end()),
      weights_(pattern.size()),
      diagonal_(tree.positions.size()) {
  const int size = pattern.blockSize(), count = static_cast<int>(tree.positions.size());
  for (int unknown = 0; unknown < pattern.size(); ++unknown) {
    rows_[unknown] = reduction.equations[unknown] < 0 ? -1 : tree.positions[reduction.equations[unknown]];
  }
  unknowns_ = groupByKey(rows_, count);
  findBlocks(pattern);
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

void ScaledSystem::findBlocks(const Matrix& pattern) {
  const int size = pattern.blockSize();
  Indices lastPositions(pattern.nodeCount()), seenIn(pattern.nodeCount(), -1);
  for (int node = 0; node < pattern.nodeCount(); ++node) {
    lastPositions[node] = *std::max_element(rows_.begin() + node * size, rows_.begin() + (node + 1) * size);
  }
  for (int index = 0; index < tree_.size(); ++index) {
    const Supernode& front = tree_.fronts[index];
    for (int position = front.firstPivot; position < front.firstPivot + front.pivots; ++position) {
      for (const int unknown : unknowns_[position]) {
        const int node = unknown / size;
        if (std::exchange(seenIn[node], index) == index) continue;
        nodes_.items.push_back(node);
        for (int block = pattern.rowStarts()[node]; block < pattern.rowStarts()[node + 1]; ++block) {
          if (lastPositions[pattern.columns()[block]] >= position) blocks_.items.push_back(block);
        }
        blocks_.close();
      }
    }
    nodes_.close();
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

template <class T, class Size>
void ScaledSystem::addBlocks(const Matrix& matrix, Size size, int index, const Front<T>& front,
                             const std::size_t* offsets) const {
  const int firstPivot = tree_.fronts[index].firstPivot, held = equationCount();
  const auto blockValues = [&](std::size_t block) { return matrix.values().data() + block * size * size; };
  for (int item = nodes_.starts[index]; item < nodes_.starts[index + 1]; ++item) {
    for (int i = 0; i < size; ++i) {
      const int unknown = nodes_.items[item] * size + i, position = rows_[unknown];
      if (position < firstPivot || position >= firstPivot + front.pivots) continue;
      const double weight = weights_[unknown];
      // A row of the matrix is a column of the last side. With two sides, its mirror image is a column of the first.
      const auto addColumn = [&](int side, auto entry) {
        T* column = front.factor[side] + (position - firstPivot) * kStrip<T>;
        for (const int block : blocks_[item]) {
          const int other = matrix.columns()[block] * size;
          for (int j = 0; j < size; ++j) {
            const int row = rows_[other + j];
            if (row < position || row == held) continue;
            column[offsets[row]] += static_cast<T>(entry(block, j) * weight * weights_[other + j]);
          }
        }
      };
      addColumn(front.sides - 1, [&](int block, int j) { return blockValues(block)[i * size + j]; });
      if (front.sides == 2) addColumn(0, [&](int block, int j) { return blockValues(mirrors_[block])[j * size + i]; });
    }
  }
}

template <class T>
void ScaledSystem::assemble(const Matrix& matrix, int index, const Front<T>& front, std::size_t* offsets) const {
  const int firstPivot = tree_.fronts[index].firstPivot;
  for (int pivot = 0; pivot < front.pivots; ++pivot) offsets[firstPivot + pivot] = triangleOffset<T>(pivot);
  int row = wholeStrips<T>(front.pivots);
  for (const int position : tree_.boundaries[index]) offsets[position] = factorOffset<T>(front, row++);

  if (matrix.blockSize() == 2) return addBlocks(matrix, std::integral_constant<int, 2>(), index, front, offsets);
  if (matrix.blockSize() == 3) return addBlocks(matrix, std::integral_constant<int, 3>(), index, front, offsets);
  addBlocks(matrix, matrix.blockSize(), index, front, offsets);
}

template void ScaledSystem::assemble(const Matrix&, int, const Front<float>&, std::size_t*) const;
template void ScaledSystem::assemble(const Matrix&, int, const Front<double>&, std::size_t*) const;

}  // namespace latin::sparse
