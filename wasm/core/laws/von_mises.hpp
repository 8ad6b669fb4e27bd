#pragma once

#include "laws/flow_curve.hpp"

namespace latin::LATIN_LEVEL {

/// J2 plasticity with isotropic elasticity and hardening, by radial return. Its parameters are a FlowCurve.
struct VonMises {
  static int stateSize(const LawView& law, int components) {
    return FlowCurve::fits(law.parameters, law.parameterCount) ? 2 * components + 1 : -1;
  }

  template <int N>
  static void update(const LawView& law, const Increment<N>& step, const Lane* before, Lane* after,
                     Square<N>* tangent) {
    const Isotropic C{splat(2 * law.elasticity.meanShear), splat(3 * law.elasticity.meanBulk)};
    radialReturn(law, C, Tuple<N>::from(before) + C(step.strain), before, after, tangent);
  }

  /// The search direction acts as a spring in series with the elasticity, which leaves a return with softer moduli.
  template <int N>
  static void localStage(const PointSet& points, const Isotropic& H, const Tuple<N>* targets, Lane* states) {
    const double G2 = 2 * points.law.elasticity.meanShear, K3 = 3 * points.law.elasticity.meanBulk;
    const Isotropic share{G2 / (G2 + H.deviatoric), K3 / (K3 + H.spherical)};
    const Isotropic series{share.deviatoric * H.deviatoric, share.spherical * H.spherical};
    for (int q = 0; q < points.count; ++q) {
      Lane* state = states + q * points.stateSize;
      const Tuple<N> stress = Tuple<N>::from(state);
      radialReturn<N>(points.law, series, stress + share(targets[q] - stress), state, state, nullptr);
    }
  }

 private:
  template <int N>
  LATIN_INLINE static void radialReturn(const LawView& law, const Isotropic& C, const Tuple<N>& trial,
                                        const Lane* before, Lane* after, Square<N>* tangent) {
    using At = StateLayout<N>;
    const Tuple<N> s = deviator(trial);
    const Lane q = sqrt(1.5 * dot(s, s) + kTiny), p = before[At::kPlasticStrain], G3 = 1.5 * C.deviatoric;
    const FlowCurve::Point met = FlowCurve(law.parameters, law.parameterCount).meet(q, p, G3);
    const Lane ratio = (met.p - p) / q, shrink = G3 * ratio;

    (trial - shrink * s).to(after);
    (Tuple<N>::from(before + At::kPlasticTensor) + (1.5 * ratio) * s).to(after + At::kPlasticTensor);
    after[At::kPlasticStrain] = met.p;
    if (!tangent) return;

    // A point that rests on the yield surface, to rounding, counts as elastic.
    const Lane along = select(shrink > 1e-10, G3 / (G3 + met.slope) - shrink, Lane{});
    *tangent = matrixOf<N>({C.deviatoric * (1 - shrink), C.spherical}) - outer((along * G3 / q / q) * s, s);
  }
};

}  // namespace latin::LATIN_LEVEL
