#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace latin {

/// A square sparse matrix of dense blocks, one per pair of coupled nodes. Both triangles are stored, since the
/// pattern is symmetric but the values need not be. Unknown `node * blockSize + i` is row i of its node's blocks.
class Matrix {
 public:
  /// Couples all nodes of each group: group g is `nodes[offsets[g] .. offsets[g + 1])`. Diagonal blocks always exist.
  Matrix(int nodeCount, int blockSize, std::span<const int32_t> offsets, std::span<const int32_t> nodes);

  int nodeCount() const { return static_cast<int>(rowStarts_.size()) - 1; }
  int blockSize() const { return blockSize_; }
  int size() const { return nodeCount() * blockSize_; }

  /// The blocks of node `row` are `rowStarts()[row] .. rowStarts()[row + 1]`, by rising column.
  std::span<const int32_t> rowStarts() const { return rowStarts_; }
  std::span<const int32_t> columns() const { return columns_; }

  /// Block after block, each row by row.
  std::span<double> values() { return values_; }
  std::span<const double> values() const { return values_; }

  /// The index of a block, or -1 outside the pattern.
  int find(int row, int column) const;

  void multiply(const double* vector, double* product) const;

 private:
  int blockSize_;
  std::vector<int32_t> rowStarts_;
  std::vector<int32_t> columns_;
  std::vector<double> values_;
};

}  // namespace latin
