#pragma once

#include "sparse/storage.hpp"
#include "sparse/system.hpp"

namespace latin::sparse {

/// The numeric factorisation. Workers take whole branches of the tree, then share each front of the trunk. Every
/// entry is summed in the same order however the work is divided.
class Elimination {
 public:
  Elimination(const Host& host, const AssemblyTree& tree, const ScaledSystem& system)
      : host_(host), tree_(tree), system_(system) {}

  /// Fills `triangles`, whose `sides` is set. A null pivot spoils only its ancestors, and is left for the caller to
  /// find.
  template <class T>
  void run(const Matrix& matrix, Triangles& triangles);

 private:
  /// Where an update waits for its parent: in the shared store, or on the stack of the worker that owns its branch.
  struct Slot {
    uint64_t offset;
    bool shared;
  };

  /// Sizes count the entries of one side.
  struct Plan {
    int strip = 0, workers = 0;
    TreeSplit split;
    std::vector<Slot> slots;
    uint64_t sharedSize = 0, stackSize = 0, scaledSize = 0;
  };

  struct Workspace {
    Storage stack, scaled, offsets;
  };

  template <class T>
  void makePlan(Triangles& triangles);
  template <class T>
  T* updateOf(int front, int side, int sides, const Workspace& workspace) const;
  template <class T>
  void eliminate(int index, const Matrix& matrix, const Triangles& triangles, const Workspace& workspace, bool trunk);

  const Host& host_;
  const AssemblyTree& tree_;
  const ScaledSystem& system_;
  Plan plan_;
  Storage shared_;
  std::vector<Workspace> workspaces_;
};

}  // namespace latin::sparse
