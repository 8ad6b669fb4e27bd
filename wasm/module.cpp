// The entry points that only the WASM module has: its context, and memory for the arrays that calls pass.
#include <cstdlib>

#include "abi/context.hpp"

namespace latin::simd128 {
extern const Kernels kernels;
}

extern "C" {

LATIN_API LatinContext* latin_context_create(void) {
  return new LatinContext(latin::simd128::kernels, std::make_unique<latin::Scheduler>());
}

LATIN_API void* latin_allocate(uint32_t bytes) { return std::malloc(bytes); }
LATIN_API void latin_free(void* memory) { std::free(memory); }
}
