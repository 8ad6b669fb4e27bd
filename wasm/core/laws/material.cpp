#include "laws/material.hpp"

namespace latin {
namespace {

Elasticity elasticityOf(std::span<const double, 12> stiffness) {
  Elasticity elasticity{};
  const auto C = [&](int i, int j) { return stiffness[3 * (i % 3) + j % 3]; };
  const auto cofactor = [&](int i, int j) {
    return C(i + 1, j + 1) * C(i + 2, j + 2) - C(i + 1, j + 2) * C(i + 2, j + 1);
  };
  const double determinant = C(0, 0) * cofactor(0, 0) + C(0, 1) * cofactor(0, 1) + C(0, 2) * cofactor(0, 2);
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      elasticity.normal[i][j] = C(i, j);
      elasticity.compliance[i][j] = cofactor(j, i) / determinant;
    }
    elasticity.shear[i] = 2 * stiffness[9 + i];
    // Voigt's means, which are G and K themselves for an isotropic material.
    elasticity.meanShear += (C(i, i) - C(i, i + 1) + 3 * stiffness[9 + i]) / 15;
    elasticity.meanBulk += (C(i, i) + 2 * C(i, i + 1)) / 9;
  }
  return elasticity;
}

}  // namespace

Material::Material(LatinLawKind kind, std::span<const double, 12> stiffness, double expansion, double softening,
                   std::shared_ptr<LawModule> module, std::span<const double> parameters)
    : module_(std::move(module)),
      parameters_(parameters.begin(), parameters.end()),
      view_{kind,
            elasticityOf(stiffness),
            expansion,
            softening,
            module_.get(),
            parameters_.data(),
            static_cast<int>(parameters_.size())} {}

}  // namespace latin
