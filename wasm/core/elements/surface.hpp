#pragma once

#include <array>
#include <memory>
#include <vector>

#include "elements/rule.hpp"
#include "sparse/matrix.hpp"

namespace latin {

/// Boundary faces of one type, whose nodes turn anticlockwise seen from outside, under a pressure that follows them.
struct Surface {
  static constexpr int kMaxNodes = 16;

  std::shared_ptr<const Rule> rule;
  std::shared_ptr<Matrix> matrix;
  LatinSpace space;
  std::vector<int32_t> connectivity;
  std::vector<double> sections, pressures;

  void press(const StepsView& steps, const double* factors, bool tangent) const;
  void addAreas(const double* positions, double* areas) const;
};

}  // namespace latin
