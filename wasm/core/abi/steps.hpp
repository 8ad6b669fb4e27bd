#pragma once

#include <vector>

#include "sparse/matrix.hpp"
#include "support/steps.hpp"
#include "vectors/vector.hpp"

namespace latin {

struct Steps {
  Vector positions, increments, temperatures, residuals;
  std::vector<double> durations;

  int count() const { return static_cast<int>(durations.size()); }

  /// Whether these are steps of the nodes that the matrix has.
  bool fit(const Matrix& matrix) const {
    const bool heated = temperatures.size() == int64_t{matrix.nodeCount()} * (count() + 1);
    return positions.size() == matrix.size() && (temperatures.size() == 0 || heated);
  }

  /// Whether `values` can be a window's over these steps.
  bool fit(const Vector& values, int stepSize, int width) const {
    return values.size() == int64_t{stepSize} * count() && values.alignedTo(width);
  }

  StepsView view() const {
    const std::ptrdiff_t nodes = temperatures.size() / (count() + 1);
    return {count(),           nodes,
            positions.size(),  positions.data(),
            increments.data(), nodes > 0 ? temperatures.data() : nullptr,
            durations.data(),  residuals.data()};
  }
};

}  // namespace latin
