#include "sparse/solver.hpp"

#include <cmath>
#include <functional>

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
Substitution<T> withoutBoundary(Substitution<T> front) {
  front.boundary = 0;
  return front;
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
Substitution<T> Solver::substitution(int front, int side) const {
  const Supernode& node = tree_.fronts[front];
  return {node, triangles_.factor<T>(side, front), node.firstPivot, rows_[front].data(), work_.data<T>()};
}

template <class T>
void Solver::forward(const SolveKernels<T>& kernels) const {
  forTasks(host_, true, static_cast<int>(split_.branches.size()), [&](int index, int) {
    const Range branch = split_.branches[index];
    for (int front = branch.first; front < branch.end; ++front) kernels.forward(substitution<T>(front, 0));
  });
  const std::size_t stride = kernels.stride;
  const T* copy = work_.data<T>() + firstCopy_ * stride;
  for (const int original : originals_) {
    T* row = work_.data<T>() + original * stride;
    std::transform(copy, copy + stride, row, row, std::plus<T>());
    copy += stride;
  }
  for (const int index : split_.trunk) {
    const Substitution<T> front = substitution<T>(index, 0);
    kernels.forward(withoutBoundary(front));
    forPieces(host_, frontEntries(front) > kSharedFront, {0, front.boundary}, kTaskLength,
              [&](Range rows) { kernels.forwardBoundary(front, rows); });
  }
}

template <class T>
void Solver::backward(const SolveKernels<T>& kernels) const {
  const int side = triangles_.sides - 1;
  for (auto index = split_.trunk.rbegin(); index != split_.trunk.rend(); ++index) {
    const Substitution<T> front = substitution<T>(*index, side);
    forPieces(host_, frontEntries(front) > kSharedFront, {0, front.pivots}, kTaskLength,
              [&](Range pivots) { kernels.backwardBoundary(front, pivots); });
    kernels.backward(withoutBoundary(front));
  }
  const std::size_t stride = kernels.stride;
  T* copy = work_.data<T>() + firstCopy_ * stride;
  for (const int original : originals_) copy = std::copy_n(work_.data<T>() + original * stride, stride, copy);
  forTasks(host_, true, static_cast<int>(split_.branches.size()), [&](int index, int) {
    const Range branch = split_.branches[index];
    for (int front = branch.end - 1; front >= branch.first; --front) kernels.backward(substitution<T>(front, side));
  });
}

template <class T>
void Solver::solve(const double* loads, double* solutions, int count) {
  const FrontKernels<T>& dense = host_.kernels.dense;
  const int unknowns = static_cast<int>(system_.rows().size()), equations = system_.equationCount();
  for (int first = 0; first < count; first += dense.mostRightHandSides) {
    const int batch = std::min(count - first, dense.mostRightHandSides);
    const SolveKernels<T> kernels = dense.solveKernels(batch);
    const std::size_t offset = static_cast<std::size_t>(first) * unknowns;
    double magnitudes[kMostRightHandSides];
    T* work = clearedWork<T>(kernels.stride);
    const Transfer<T> transfer{unknowns,   batch, system_.rows().data(), system_.weights().data(),
                               magnitudes, work,  kernels.stride};
    dense.gather(transfer, loads + offset);
    // Held unknowns stay at zero even if their loads are not finite.
    std::fill_n(work + static_cast<std::size_t>(equations) * kernels.stride, kernels.stride, T{});
    forward(kernels);
    kernels.divide(work, triangles_.inversePivots.data<T>(), equations);
    backward(kernels);
    dense.scatter(transfer, solutions + offset);
  }
}

template <class T>
std::vector<double> Solver::squaredModeNorms(const Indices& positions) {
  const FrontKernels<T>& dense = host_.kernels.dense;
  const SolveKernels<T> kernels = dense.solveKernels(static_cast<int>(positions.size()));
  std::vector<double> norms(positions.size());
  T* work = clearedWork<T>(kernels.stride);
  for (std::size_t mode = 0; mode < norms.size(); ++mode)
    work[static_cast<std::size_t>(positions[mode]) * kernels.stride + mode] = 1;
  backward(kernels);
  for (int row = 0; row < system_.equationCount(); ++row, work += kernels.stride) {
    for (std::size_t mode = 0; mode < norms.size(); ++mode) norms[mode] += static_cast<double>(work[mode]) * work[mode];
  }
  return norms;
}

template void Solver::solve<float>(const double*, double*, int);
template void Solver::solve<double>(const double*, double*, int);
template std::vector<double> Solver::squaredModeNorms<float>(const Indices&);
template std::vector<double> Solver::squaredModeNorms<double>(const Indices&);

}  // namespace latin::sparse
