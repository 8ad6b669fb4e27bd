#include "sparse/solver.hpp"

#include <cmath>
#include <functional>

#include "dense/kernels.hpp"
#include "sparse/tasks.hpp"

namespace latin::sparse {
namespace {

/// Entries below which waking the workers costs more than it saves: for a whole factor, and for one front.
constexpr double kSharedTree = 1e6, kSharedFront = 2e5;

/// No branch holds more than this part of a large factor.
constexpr double kBranchShare = 1.0 / 12;

/// Rows or pivots of a trunk front in one task.
constexpr int kTaskLength = 128;

template <class T>
int strideFor(const FrontKernels<T>& kernels, int count) {
  return count == 1 ? 1 : (count + kernels.lanes - 1) / kernels.lanes * kernels.lanes;
}

}  // namespace

Solver::Solver(const Host& host, const AssemblyTree& tree, const ScaledSystem& system, const Triangles& triangles)
    : host_(host),
      tree_(tree),
      system_(system),
      triangles_(triangles),
      split_(tree.split(frontEntries, tree.entries < kSharedTree ? INFINITY : tree.entries * kBranchShare)),
      rows_(tree.boundaries),
      firstCopy_(system.equationCount() + 1) {
  Indices copies(system.equationCount());
  for (const Range branch : split_.branches) {
    const Supernode& last = tree.fronts[branch.end - 1];
    const int firstOwnCopy = firstCopy_ + static_cast<int>(originals_.size());
    for (int at = rows_.starts[branch.first]; at < rows_.starts[branch.end]; ++at) {
      int& row = rows_.items[at];
      if (row < last.firstPivot + last.pivots) continue;
      if (copies[row] < firstOwnCopy) {
        copies[row] = firstCopy_ + static_cast<int>(originals_.size());
        originals_.push_back(row);
      }
      row = copies[row];
    }
  }
}

template <class T>
T* Solver::clearedWork(int stride) {
  const std::size_t size = (firstCopy_ + originals_.size()) * stride;
  T* work = work_.reserve<T>(size);
  std::fill_n(work, size, T{});
  return work;
}

template <class T>
Substitution<T> Solver::substitution(int front, int side, T* work, int stride) const {
  const Supernode& node = tree_.fronts[front];
  const T* inversePivots = triangles_.inversePivots.data<T>() + node.firstPivot;
  return {node, triangles_.factor<T>(side, front), inversePivots, node.firstPivot, rows_[front].data(), work, stride};
}

template <class T>
void Solver::forward(T* work, int stride) const {
  const FrontKernels<T>& kernels = host_.kernels.dense;
  forTasks(host_, true, static_cast<int>(split_.branches.size()), [&](int branch, int) {
    for (int index = split_.branches[branch].first; index < split_.branches[branch].end; ++index) {
      const Substitution<T> front = substitution(index, 0, work, stride);
      kernels.forwardPivots(front);
      kernels.forwardBoundary(front, {0, front.boundary});
    }
  });
  const T* copy = work + static_cast<std::size_t>(firstCopy_) * stride;
  for (const std::size_t original : originals_) {
    std::transform(copy, copy + stride, work + original * stride, work + original * stride, std::plus<T>());
    copy += stride;
  }
  for (const int index : split_.trunk) {
    const Substitution<T> front = substitution(index, 0, work, stride);
    kernels.forwardPivots(front);
    forPieces(host_, frontEntries(front) > kSharedFront, {0, front.boundary}, kTaskLength,
              [&](Range rows) { kernels.forwardBoundary(front, rows); });
  }
}

template <class T>
void Solver::backward(T* work, int stride) const {
  const FrontKernels<T>& kernels = host_.kernels.dense;
  const int side = triangles_.sides - 1;
  for (auto index = split_.trunk.rbegin(); index != split_.trunk.rend(); ++index) {
    const Substitution<T> front = substitution(*index, side, work, stride);
    const int workers = frontEntries(front) > kSharedFront ? host_.scheduler.workers() : 1;
    // Each pivot is summed alike in any piece, and long pieces stream best.
    forPieces(host_, true, {0, front.pivots}, (front.pivots + workers - 1) / workers,
              [&](Range pivots) { kernels.backwardBoundary(front, pivots); });
    kernels.backwardPivots(front);
  }
  T* copy = work + static_cast<std::size_t>(firstCopy_) * stride;
  for (const std::size_t original : originals_) copy = std::copy_n(work + original * stride, stride, copy);
  forTasks(host_, true, static_cast<int>(split_.branches.size()), [&](int branch, int) {
    for (int index = split_.branches[branch].end - 1; index >= split_.branches[branch].first; --index) {
      const Substitution<T> front = substitution(index, side, work, stride);
      kernels.backwardBoundary(front, {0, front.pivots});
      kernels.backwardPivots(front);
    }
  });
}

template <class T>
void Solver::solve(const double* loads, double* solutions, int count) {
  const FrontKernels<T>& kernels = host_.kernels.dense;
  const int unknowns = static_cast<int>(system_.rows().size());
  for (int first = 0; first < count; first += kernels.widestStride) {
    const int batch = std::min(count - first, kernels.widestStride), stride = strideFor(kernels, batch);
    const std::size_t offset = static_cast<std::size_t>(first) * unknowns;
    double magnitudes[kMostRightHandSides];
    T* work = clearedWork<T>(stride);
    const Transfer<T> transfer{unknowns, batch, system_.rows().data(), system_.weights().data(), magnitudes,
                               work,     stride};
    kernels.gather(transfer, loads + offset);
    // Held unknowns stay at zero even if their loads are not finite.
    std::fill_n(work + static_cast<std::size_t>(system_.equationCount()) * stride, stride, T{});
    forward(work, stride);
    backward(work, stride);
    kernels.scatter(transfer, solutions + offset);
  }
}

template <class T>
std::vector<double> Solver::squaredModeNorms(const Indices& positions) {
  const std::size_t count = positions.size(), stride = strideFor<T>(host_.kernels.dense, static_cast<int>(count));
  T* work = clearedWork<T>(stride);
  for (std::size_t mode = 0; mode < count; ++mode) {
    work[positions[mode] * stride + mode] = 1 / triangles_.inversePivots.data<T>()[positions[mode]];
  }
  backward(work, stride);
  std::vector<double> norms(count);
  for (int row = 0; row < system_.equationCount(); ++row, work += stride) {
    for (std::size_t mode = 0; mode < count; ++mode) norms[mode] += static_cast<double>(work[mode]) * work[mode];
  }
  return norms;
}

template void Solver::solve<float>(const double*, double*, int);
template void Solver::solve<double>(const double*, double*, int);
template std::vector<double> Solver::squaredModeNorms<float>(const Indices&);
template std::vector<double> Solver::squaredModeNorms<double>(const Indices&);

}  // namespace latin::sparse
