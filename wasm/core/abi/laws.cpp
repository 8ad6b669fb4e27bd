#include "abi/context.hpp"
#include "laws/material.hpp"
#include "support/buffer.hpp"

using namespace latin;

namespace {

int stateSize(const LatinContext* context, const Material& material) {
  return context->host.kernels.laws.stateSize(material.view(), 6);
}

Buffer<double> pointScratch(const LatinContext* context, const Material& material) {
  return Buffer<double>((80 + 2 * stateSize(context, material)) * context->host.kernels.width);
}

}  // namespace

LatinStatus latin_law_create(LatinContext* context, LatinLawKind kind, const double* stiffness, int32_t stiffness_count,
                             double expansion, double softening, LatinModule module, const double* parameters,
                             int32_t parameters_count, LatinLaw* created) {
  LATIN_REQUIRE(stiffness_count == 12 && softening >= 0);
  const std::span<const double, 12> moduli(stiffness, 12);
  const auto material = std::make_shared<Material>(kind, moduli, expansion, softening, context->find<LawModule>(module),
                                                   std::span(parameters, parameters_count));
  const bool parametersFitTheLaw = stateSize(context, *material) > 0;
  LATIN_REQUIRE(parametersFitTheLaw);
  return context->give(material, created);
}

LatinStatus latin_law_state_size(LatinContext* context, LatinLaw law, int32_t* size) {
  LATIN_FIND(Material, material, law);
  *size = stateSize(context, *material);
  return LATIN_STATUS_OK;
}

LatinStatus latin_law_update(LatinContext* context, LatinLaw law, const double* before, int32_t before_count,
                             const double* strain, int32_t strain_count, double duration, double temperature,
                             double* after, int32_t after_count, double* tangent, int32_t tangent_count) {
  LATIN_FIND(Material, material, law);
  LATIN_REQUIRE(before_count == stateSize(context, *material) && after_count == before_count);
  LATIN_REQUIRE(strain_count == 6 && tangent_count == 36);
  Buffer<double> scratch = pointScratch(context, *material);
  const PointTask task{before, strain, duration, temperature, after, scratch.data()};
  context->host.kernels.laws.update(material->view(), task, tangent);
  return LATIN_STATUS_OK;
}

LatinStatus latin_law_local_stage(LatinContext* context, LatinLaw law, const double* before, int32_t before_count,
                                  const double* target, int32_t target_count, double shear, double bulk, bool generic,
                                  double* after, int32_t after_count) {
  LATIN_FIND(Material, material, law);
  LATIN_REQUIRE(before_count == stateSize(context, *material) && after_count == before_count);
  LATIN_REQUIRE(target_count == 6 && shear > 0 && bulk > 0);
  Buffer<double> scratch = pointScratch(context, *material);
  const PointTask task{before, target, 1, 0, after, scratch.data()};
  context->host.kernels.laws.localStage(material->view(), task, shear, bulk, generic);
  return LATIN_STATUS_OK;
}
