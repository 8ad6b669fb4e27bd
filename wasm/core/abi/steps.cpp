#include "abi/steps.hpp"

#include "abi/context.hpp"

using namespace latin;

LatinStatus latin_steps_create(LatinContext* context, LatinVector positions, LatinVector increments,
                               LatinVector temperatures, LatinVector residuals, const double* durations,
                               int32_t durations_count, LatinSteps* created) {
  LATIN_FIND(Vector, start, positions);
  LATIN_FIND(Vector, motion, increments);
  LATIN_FIND(Vector, forces, residuals);
  const auto heat = temperatures == 0 ? std::make_shared<Vector>() : context->find<Vector>(temperatures);
  LATIN_REQUIRE(heat && durations_count > 0);
  LATIN_REQUIRE(motion->size() == int64_t{start->size()} * durations_count && forces->size() == motion->size());
  const Steps steps{*start, *motion, *heat, *forces, {durations, durations + durations_count}};
  return context->give(std::make_shared<Steps>(steps), created);
}
