#pragma once

#include "laws/block_map.hpp"
#include "laws/flow_curve.hpp"

namespace latin::LATIN_LEVEL {

/// Hill's 1948 plasticity with orthotropic elasticity and Armstrong-Frederick back stresses, by backward Euler.
///
/// Its parameters are Hill's F, G, H, N, L and M, the number of back stresses, the modulus and recall of each, and a
/// FlowCurve. Its own state is the back stresses, as deviators.
class Hill {
 public:
  static int stateSize(const LawView& law, int components) {
    if (law.parameterCount < kTerms) return -1;
    const double terms = law.parameters[kTerms - 1];
    if (!(terms >= 0 && terms < law.parameterCount)) return -1;
    const int curve = kTerms + 2 * static_cast<int>(terms);
    if (!FlowCurve::fits(law.parameters + curve, law.parameterCount - curve)) return -1;
    return 2 * components + 1 + static_cast<int>(terms) * (components - 1);
  }

  template <int N>
  static void update(const LawView& law, const Increment<N>& step, const Lane* before, Lane* after,
                     Square<N>* tangent) {
    const auto C = Orthotropic<N>::of(law.elasticity.normal, law.elasticity.shear);
    Return<N>(law, C).apply(Tuple<N>::from(before) + C(step.strain), before, after, tangent);
  }

  /// The search direction acts as a spring in series with the elasticity, which leaves a return with softer moduli.
  template <int N>
  static void localStage(const PointSet& points, const Isotropic& H, const Tuple<N>* targets, Lane* states) {
    const Elasticity& elasticity = points.law.elasticity;
    const Isotropic compliance = H.inverse();
    const auto C = Orthotropic<N>::of(elasticity.normal, elasticity.shear);
    const Orthotropic<N> series = C.inverted().plus(compliance).inverted();
    const Return<N> flow(points.law, series);
    for (int q = 0; q < points.count; ++q) {
      Lane* state = states + q * points.stateSize;
      const Tuple<N> stress = Tuple<N>::from(state);
      flow.apply(stress + series(compliance(targets[q] - stress)), state, state, nullptr);
    }
  }

 private:
  static constexpr int kTerms = 7;
  static constexpr int kMaxIterations = 100;
  static constexpr double kTolerance = 1e-13;

  /// With Δεp = Δp n, the relative stress is σy Q n, where Q inverts Hill's form. For a given Δp the direction n then
  /// solves the linear system A n = η, and what remains is the scalar equation n · Q n = 1.
  template <int N>
  class Return {
   public:
    Return(const LawView& law, const Orthotropic<N>& C)
        : terms_(law.parameters + kTerms),
          termCount_(static_cast<int>(terms_[-1])),
          curve_(terms_ + 2 * termCount_, law.parameterCount - kTerms - 2 * termCount_),
          C_(C),
          D_(restricted(C)),
          Q_(restricted(hillForm(law.parameters)).inverted()) {}

    void apply(const Tuple<N>& trial, const Lane* before, Lane* after, Square<N>* tangent) const {
      const Iterate end = solveGrowth(toDeviator(trial), before);
      const Tuple<N> flow = toTensor(end.growth * end.n);
      (trial - C_(flow)).to(after);
      (Tuple<N>::from(before + At::kPlasticTensor) + flow).to(after + At::kPlasticTensor);
      after[At::kPlasticStrain] = before[At::kPlasticStrain] + end.growth;
      for (int k = 0; k < termCount_; ++k) {
        const Deviator X = Deviator::from(before + backStressAt(k)) + (2. / 3 * modulus(k) * end.growth) * end.n;
        ((1 / (1 + recall(k) * end.growth)) * X).to(after + backStressAt(k));
      }
      if (tangent) *tangent = tangentAt(end);
    }

   private:
    using At = StateLayout<N>;
    using Deviator = Tuple<N - 1>;

    struct Iterate {
      Lane growth;               ///< Δp
      DeviatoricMap<N> inverse;  ///< A⁻¹
      Deviator n, rate;          ///< The direction, and its derivative by Δp.
      Lane size, slope;          ///< √(n · Q n), and the derivative of half its square.
    };

    static Orthotropic<N> hillForm(const double* c) {
      const double F = c[0], G = c[1], H = c[2];
      const double normal[3][3] = {{G + H, -H, -G}, {-H, F + H, -F}, {-G, -F, F + G}};
      return Orthotropic<N>::of(normal, c + 3);
    }

    static int backStressAt(int k) { return At::kOwn + k * (N - 1); }
    double modulus(int k) const { return terms_[2 * k]; }
    double recall(int k) const { return terms_[2 * k + 1]; }

    LATIN_INLINE Iterate evaluate(const Deviator& trial, const Lane* before, Lane growth) const {
      Deviator eta = trial, etaRate{};
      Lane secant{}, slope{};
      for (int k = 0; k < termCount_; ++k) {
        const Lane kept = 1 / (1 + recall(k) * growth);
        const Deviator X = kept * Deviator::from(before + backStressAt(k));
        eta = eta - X;
        etaRate = etaRate + (recall(k) * kept) * X;
        secant += 2. / 3 * modulus(k) * kept;
        slope += 2. / 3 * modulus(k) * kept * kept;
      }
      const FlowCurve::Point yield = curve_.at(before[At::kPlasticStrain] + growth);
      const DeviatoricMap<N> inverse = blend(yield.stress, Q_, growth, D_, growth * secant).inverted();
      const Deviator n = inverse(eta), m = Q_(n);
      const Deviator rate = inverse(etaRate - yield.slope * m - D_(n) - slope * n);
      return {growth, inverse, n, rate, sqrt(dot(n, m) + kTiny), dot(m, rate)};
    }

    /// Newton's method on 1 / size = 1, which is linear for von Mises with linear hardening, kept within a bracket.
    LATIN_INLINE Iterate solveGrowth(const Deviator& trial, const Lane* before) const {
      Lane growth{}, low{}, high = splat(kHuge);
      Mask open = ~Mask{};
      for (int iteration = 0;; ++iteration) {
        const Iterate at = evaluate(trial, before, growth);
        // A point that rests on the yield surface, to rounding, counts as elastic.
        open &= iteration == 0 ? at.size > 1 + 100 * kTolerance : abs(at.size - 1) > kTolerance;
        open &= high - low > 1e-15 * low;
        if (!any(open) || iteration == kMaxIterations) return at;
        low = select(at.size > 1, growth, low);
        high = select(at.size > 1, high, growth);
        const Lane newton = growth + at.size * at.size * (1 - at.size) / at.slope;
        // Past a few steps Newton's method may be circling a corner of a table.
        const Mask trusted = iteration < 8 || iteration % 2 ? (newton > low) & (newton < high) : Mask{};
        const Lane cautious = select(high < kHuge, 0.5 * (low + high), 2 * low + 1e-6);
        growth = select(open, select(trusted, newton, cautious), growth);
      }
    }

    Square<N> tangentAt(const Iterate& end) const {
      const Deviator gradient = select(end.growth > 0, -1 / end.slope, Lane{}) * end.inverse(Q_(end.n));
      const Deviator flowRate = end.n + end.growth * end.rate;
      Square<N> columns;
      for (int j = 0; j < N; ++j) {
        Tuple<N> strain{};
        strain[j] = splat(1);
        const Deviator change = toDeviator(C_(strain));
        columns[j] = C_(strain - toTensor(end.growth * end.inverse(change) + dot(gradient, change) * flowRate));
      }
      return transpose(columns);
    }

    const double* terms_;
    int termCount_;
    FlowCurve curve_;
    Orthotropic<N> C_;
    DeviatoricMap<N> D_, Q_;
  };
};

}  // namespace latin::LATIN_LEVEL
