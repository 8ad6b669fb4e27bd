#pragma once

#include <cstddef>

namespace latin {

/// The motion over consecutive steps, as `latin_steps_create` describes it.
struct StepsView {
  int count;
  std::ptrdiff_t nodes, size;  ///< Per step: nodes, and entries of a nodal vector.
  const double* positions;
  const double* increments;
  const double* temperatures;
  const double* durations;
  double* residuals;
};

}  // namespace latin
