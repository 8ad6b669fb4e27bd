#pragma once

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace latin {

/// Treats subnormal numbers as zero while it lives. The far entries of a single-precision factor decay into that range,
/// where many processors are a hundred times slower.
class FlushToZero {
#ifdef __x86_64__
 public:
  FlushToZero() : saved_(_mm_getcsr()) { _mm_setcsr(saved_ | kFlushAndDenormalBits); }
  ~FlushToZero() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned kFlushAndDenormalBits = 0x8040;
  unsigned saved_;
#endif
};

}  // namespace latin
