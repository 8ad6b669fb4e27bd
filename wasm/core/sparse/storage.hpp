#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace latin::sparse {

/// Uninitialised memory that either precision may use. It only grows, so a second use touches no new page.
class Storage {
 public:
  /// Room for `count` values. Growing loses the contents.
  template <class T>
  T* reserve(uint64_t count) {
    if (count * sizeof(T) > capacity_) grow(count * sizeof(T));
    return data<T>();
  }

  template <class T>
  T* data() const {
    return reinterpret_cast<T*>(start_);
  }

 private:
  void grow(uint64_t bytes);

  std::unique_ptr<std::byte[]> block_;
  std::byte* start_ = nullptr;  ///< On a cache line.
  uint64_t capacity_ = 0;
};

/// The numbers of a factorisation.
struct Triangles {
  int sides = 1;                  ///< 1 for L D Lᵀ, 2 for L D U.
  std::vector<uint64_t> offsets;  ///< Of each front within a side, then the size of a side.
  Storage values;
  Storage inversePivots;  ///< Per position.

  template <class T>
  T* factor(int side, int front) const {
    return values.data<T>() + side * offsets.back() + offsets[front];
  }
};

}  // namespace latin::sparse
