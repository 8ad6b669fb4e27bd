#include "abi/context.hpp"
#include "elements/block.hpp"
#include "elements/invariants.hpp"

using namespace latin;

LatinStatus latin_block_observe(LatinContext* context, LatinBlock block) {
  LATIN_FIND(Block, found, block);
  found->observe();
  return LATIN_STATUS_OK;
}

LatinStatus latin_block_recover(LatinContext* context, LatinBlock block, LatinChannel channel, int32_t count,
                                LatinVector shares, LatinVector nodal, double* cells, int32_t cells_count) {
  LATIN_FIND(Block, found, block);
  LATIN_FIND(Vector, weights, shares);
  LATIN_FIND(Vector, sums, nodal);
  LATIN_REQUIRE(found->observed() && channel >= 0 && count > 0 && count <= LATIN_CHANNEL_COUNT - channel);
  LATIN_REQUIRE(weights->size() == found->matrix().nodeCount() && sums->size() == int64_t{weights->size()} * count);
  LATIN_REQUIRE(cells_count == 0 || cells_count == int64_t{found->view().elements} * count);
  const RecoveryTask task{channel, count, weights->data(), sums->data(), cells_count > 0 ? cells : nullptr};
  found->run(
      [&](BatchRange range, LatinTally&) { context->host.kernels.elements.recover(found->view(), range, task); });
  return LATIN_STATUS_OK;
}

LatinStatus latin_block_reduce(LatinContext* context, LatinBlock block, const int32_t* elements, int32_t elements_count,
                               int32_t channel, LatinInvariant invariant, LatinSpread* spread) {
  LATIN_FIND(Block, found, block);
  const int count = invariant == LATIN_INVARIANT_VALUE ? 1 : 6;
  LATIN_REQUIRE(found->observed() && channel >= 0 && channel <= LATIN_CHANNEL_COUNT - count);
  LATIN_REQUIRE(invariant >= LATIN_INVARIANT_VALUE && invariant <= LATIN_INVARIANT_SMALLEST);
  LATIN_REQUIRE(allWithin(elements, elements_count, 0, found->view().elements));
  *spread = {0, 0, INFINITY, -INFINITY};
  for (const int element : std::span(elements, elements_count)) {
    for (int point = 0; point < found->view().rule.points; ++point) {
      double tensor[6]{};
      for (int i = 0; i < count; ++i) tensor[i] = found->channel(element, point, channel + i);
      const double value = count == 1 ? tensor[0] : invariantsOf(tensor)[invariant - LATIN_INVARIANT_MISES];
      const double volume = found->channel(element, point, LATIN_CHANNEL_VOLUME);
      *spread = {spread->integral + volume * value, spread->volume + volume, std::min(spread->least, value),
                 std::max(spread->greatest, value)};
    }
  }
  return LATIN_STATUS_OK;
}

LatinStatus latin_tensor_invariants(LatinContext* context, const double* tensors, int32_t tensors_count,
                                    double* invariants, int32_t invariants_count) {
  LATIN_REQUIRE(tensors_count % 6 == 0 && invariants_count == tensors_count / 6 * 4);
  for (int index = 0; index < tensors_count / 6; ++index) {
    std::copy_n(invariantsOf(tensors + 6 * index).data(), 4, invariants + 4 * index);
  }
  return LATIN_STATUS_OK;
}
