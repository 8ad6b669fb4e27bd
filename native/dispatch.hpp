#pragma once

#include <vector>

#include "support/host.hpp"

namespace latin {

/// The instruction sets that this processor runs, the widest first.
std::vector<const Kernels*> supportedKernels();

}  // namespace latin
