#include "dispatch.hpp"

namespace latin {

namespace baseline {
extern const Kernels kernels;
}
namespace avx2 {
extern const Kernels kernels;
}
namespace avx512 {
extern const Kernels kernels;
}

std::vector<const Kernels*> supportedKernels() {
  std::vector<const Kernels*> supported;
#ifdef __x86_64__
  const bool fused = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  const bool wide =
      __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  if (fused && wide) supported.push_back(&avx512::kernels);
  if (fused) supported.push_back(&avx2::kernels);
#endif
  supported.push_back(&baseline::kernels);
  return supported;
}

}  // namespace latin
