#include "sparse/elimination.hpp"

#include <cmath>

#include "dense/kernels.hpp"
#include "sparse/tasks.hpp"

namespace latin::sparse {
namespace {

/// Operations below which waking the workers costs more than it saves: for a factorisation, and for one front.
constexpr double kSharedTree = 1e8, kSharedFront = 2e7;

/// Strips in one task. Their part of a panel stays in the second-level cache.
constexpr int kTaskStrips = 12;

/// Lays out the updates of `fronts`, given in postorder, and returns the room they need. Odd and even depths of the
/// tree stack from opposite ends, so a front is built in place while its children are still there, and nothing moves.
template <class T, class Place>
uint64_t stackUpdates(const AssemblyTree& tree, const Indices& fronts, const std::vector<bool>& odd, Place place) {
  uint64_t heights[2] = {}, peak = 0;
  Indices waiting;
  std::vector<uint64_t> tops;
  for (const int front : fronts) {
    tops.push_back(heights[odd[front]] += updateSize<T>(tree.fronts[front]));
    peak = std::max(peak, heights[0] + heights[1]);
    for (; !waiting.empty() && tree.fronts[waiting.back()].parent == front; waiting.pop_back()) {
      heights[!odd[front]] -= updateSize<T>(tree.fronts[waiting.back()]);
    }
    waiting.push_back(front);
  }
  for (std::size_t at = 0; at < fronts.size(); ++at) {
    place(fronts[at], odd[fronts[at]] ? peak - tops[at] : tops[at] - updateSize<T>(tree.fronts[fronts[at]]));
  }
  return peak;
}

template <class T>
void clearRows(const Front<T>& front, int side, Range rows) {
  const int top = wholeStrips<T>(front.pivots);
  std::fill(front.factor[side] + factorOffset<T>(front, rows.first),
            front.factor[side] + factorOffset<T>(front, rows.end), T{});
  std::fill(front.update[side] + triangleSize<T>(std::max(rows.first - top, 0)),
            front.update[side] + triangleSize<T>(std::max(rows.end - top, 0)), T{});
}

}  // namespace

template <class T>
void Elimination::makePlan(Triangles& triangles) {
  const int workers = tree_.operations < kSharedTree ? 1 : host_.scheduler.workers();
  if (plan_.strip == kStrip<T> && plan_.workers == workers) return;
  plan_ = {};  // Running out of memory below must not leave the old plan with new offsets.

  Plan plan{kStrip<T>, workers,
            tree_.split(frontOperations, workers == 1 ? INFINITY : tree_.operations / (6 * workers)),
            std::vector<Slot>(tree_.size())};
  triangles.offsets.assign(1, 0);
  for (const Supernode& front : tree_.fronts) {
    triangles.offsets.push_back(triangles.offsets.back() + factorSize<T>(front));
    plan.scaledSize = std::max<uint64_t>(plan.scaledSize, scaledSize<T>(front));
  }
  std::vector<bool> odd(tree_.size());
  for (int front = tree_.size() - 1; front >= 0; --front) {
    odd[front] = tree_.fronts[front].parent >= 0 && !odd[tree_.fronts[front].parent];
  }

  plan.sharedSize = stackUpdates<T>(tree_, plan.split.trunk, odd, [&](int front, uint64_t offset) {
    plan.slots[front] = {offset, true};
  });
  for (const Range branch : plan.split.branches) {
    Indices fronts(branch.end - branch.first);
    std::iota(fronts.begin(), fronts.end(), branch.first);
    const uint64_t size = stackUpdates<T>(tree_, fronts, odd, [&](int front, uint64_t offset) {
      const bool leavesBranch = tree_.fronts[front].parent >= branch.end;
      plan.slots[front] = {leavesBranch ? plan.sharedSize : offset, leavesBranch};
      if (leavesBranch) plan.sharedSize += updateSize<T>(tree_.fronts[front]);
    });
    plan.stackSize = std::max(plan.stackSize, size);
  }
  plan_ = std::move(plan);
}

template <class T>
T* Elimination::updateOf(int front, int side, int sides, const Workspace& workspace) const {
  const Slot slot = plan_.slots[front];
  T* start = (slot.shared ? shared_ : workspace.stack).data<T>() + kStrip<T>;
  return start + slot.offset * sides + side * updateSize<T>(tree_.fronts[front]);
}

template <class T>
void Elimination::eliminate(int index, const Matrix& matrix, const Triangles& triangles, const Workspace& workspace,
                            bool trunk) {
  const FrontKernels<T>& kernels = host_.kernels.dense;
  const Supernode& node = tree_.fronts[index];
  Front<T> front{node, triangles.sides, {}, {}, {}, triangles.inversePivots.data<T>() + node.firstPivot};
  for (int side = 0; side < front.sides; ++side) {
    front.factor[side] = triangles.factor<T>(side, index);
    front.update[side] = updateOf<T>(index, side, front.sides, workspace);
    front.scaled[side] = workspace.scaled.data<T>() + side * scaledSize<T>(node);
  }
  const bool shared = trunk && frontOperations(node) > kSharedFront;
  const auto forRows = [&](Range rows, auto&& body) { forPieces(host_, shared, rows, kTaskStrips * kStrip<T>, body); };

  forRows({0, paddedRows<T>(node)}, [&](Range rows) {
    for (int side = 0; side < front.sides; ++side) {
      clearRows(front, side, rows);
      for (const int child : tree_.children[index]) {
        kernels.extendAdd(front, side, rows, updateOf<T>(child, side, front.sides, workspace),
                          tree_.places[child].data(), tree_.fronts[child].boundary);
      }
    }
  });
  system_.assemble(matrix, index, front, workspace.offsets.data<std::size_t>());

  for (int first = 0; first < node.pivots; first += kPanelWidth) {
    const Range panel{first, std::min(first + kPanelWidth, node.pivots)};
    const Range below{wholeStrips<T>(panel.end), wholeStrips<T>(node.pivots) + node.boundary};
    kernels.factorDiagonal(front, panel);
    forRows(below, [&](Range rows) { kernels.factorRows(front, panel, rows); });
    forRows(below, [&](Range rows) { kernels.updateRows(front, panel, rows); });
  }
}

template <class T>
void Elimination::run(const Matrix& matrix, Triangles& triangles) {
  makePlan<T>(triangles);
  const int sides = triangles.sides;
  triangles.values.reserve<T>(sides * triangles.offsets.back());
  triangles.inversePivots.reserve<T>(system_.equationCount());
  shared_.reserve<T>(kStrip<T> + sides * plan_.sharedSize);
  workspaces_.resize(plan_.workers);
  for (Workspace& workspace : workspaces_) {
    workspace.stack.reserve<T>(kStrip<T> + sides * plan_.stackSize);
    workspace.scaled.reserve<T>(sides * plan_.scaledSize);
    workspace.offsets.reserve<std::size_t>(system_.equationCount());
  }

  const auto& branches = plan_.split.branches;
  forTasks(host_, plan_.workers > 1, static_cast<int>(branches.size()), [&](int branch, int worker) {
    for (int front = branches[branch].first; front < branches[branch].end; ++front) {
      eliminate<T>(front, matrix, triangles, workspaces_[worker], false);
    }
  });
  for (const int front : plan_.split.trunk) eliminate<T>(front, matrix, triangles, workspaces_[0], true);
}

template void Elimination::run<float>(const Matrix&, Triangles&);
template void Elimination::run<double>(const Matrix&, Triangles&);

}  // namespace latin::sparse
