#include "dense/kernels.hpp"

#include "dense/eliminate.hpp"
#include "dense/extend.hpp"
#include "dense/substitute.hpp"
#include "dense/transfer.hpp"

namespace latin::LATIN_LEVEL {
namespace dense {

static_assert(kMostGroups<float> * kGroup<float> <= kMostRightHandSides);

template <class T>
constexpr FrontKernels<T> kFrontKernels = {
    .extendAdd = extendAdd<T>,
    .factorDiagonal = factorDiagonal<T>,
    .factorRows = factorRows<T>,
    .updateRows = updateRows<T>,
    .mostRightHandSides = kMostGroups<T>* kGroup<T>,
    .solveKernels = solveKernels<T>,
    .gather = gather<T>,
    .scatter = scatter<T>,
};

}  // namespace dense

extern const DenseKernels denseKernels = {dense::kFrontKernels<float>, dense::kFrontKernels<double>};

}  // namespace latin::LATIN_LEVEL
