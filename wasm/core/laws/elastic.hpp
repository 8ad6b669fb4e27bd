#pragma once

#include "laws/law.hpp"

namespace latin::LATIN_LEVEL {

/// Hooke's law, isotropic or orthotropic. It has no parameters of its own.
struct Elastic {
  static int stateSize(const LawView& law, int components) { return law.parameterCount == 0 ? components : -1; }

  template <int N>
  static void update(const LawView& law, const Increment<N>& step, const Lane* before, Lane* after,
                     Square<N>* tangent) {
    (Tuple<N>::from(before) + hooke(law.elasticity, step.strain)).to(after);
    if (tangent) *tangent = elasticTangent<N>(law.elasticity);
  }
};

}  // namespace latin::LATIN_LEVEL
