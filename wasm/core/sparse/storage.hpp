#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "support/buffer.hpp"

namespace latin::sparse {

/// Uninitialised memory that either precision may use. It only grows, so a second use touches no new page.
class Storage {
 public:
  /// Room for `count` values. Growing loses the contents.
  template <class T>
  T* reserve(uint64_t count) {
    const uint64_t bytes = count * sizeof(T);
    if (bytes > capacity_) {
      bytes_.reset();
      capacity_ = 0;
      // A size beyond a 32-bit address space must fail, not wrap around.
      bytes_.reset(AlignedAllocator<std::byte>().allocate(std::min<uint64_t>(bytes, SIZE_MAX - 0xffff)));
      capacity_ = bytes;
    }
    return data<T>();
  }

  template <class T>
  T* data() const {
    return reinterpret_cast<T*>(bytes_.get());
  }

 private:
  struct Release {
    void operator()(std::byte* bytes) const { AlignedAllocator<std::byte>().deallocate(bytes, 0); }
  };
  std::unique_ptr<std::byte, Release> bytes_;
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
