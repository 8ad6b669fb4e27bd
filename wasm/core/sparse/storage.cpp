#include "sparse/storage.hpp"

#include <algorithm>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace latin::sparse {

void Storage::grow(uint64_t bytes) {
  block_.reset();
  capacity_ = 0;
  std::size_t alignment = 64;
#ifdef MADV_HUGEPAGE
  // Faulting a factor in by small pages can cost several times as much as computing it.
  constexpr std::size_t kHugePage = 2 << 20;
  const bool huge = bytes >= 2 * kHugePage;
  if (huge) alignment = kHugePage;
#endif
  bytes = (bytes + alignment - 1) / alignment * alignment;
  // A size beyond a 32-bit address space must fail, not wrap around.
  block_.reset(new std::byte[std::min<uint64_t>(bytes + alignment, SIZE_MAX)]);
  start_ = block_.get() + -reinterpret_cast<uintptr_t>(block_.get()) % alignment;
  capacity_ = bytes;
#ifdef MADV_HUGEPAGE
  if (huge) madvise(start_, bytes, MADV_HUGEPAGE);
#endif
}

}  // namespace latin::sparse
