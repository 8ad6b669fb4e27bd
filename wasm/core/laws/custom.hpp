#pragma once

#include "laws/law.hpp"
#include "laws/module.hpp"

namespace latin::LATIN_LEVEL {

/// A user's law, called once for all the points of a batch. Its one parameter is the number of its own variables.
class Custom {
 public:
  static int stateSize(const LawView& law, int components) {
    const bool fits = law.module && law.parameterCount == 1 && law.parameters[0] >= 0 && law.parameters[0] < 1e6;
    return fits ? 2 * components + 1 + static_cast<int>(law.parameters[0]) : -1;
  }

  template <int N>
  static void updateAll(const PointSet& points, const Tuple<N>* strains, const Lane* before, Lane* after,
                        Square<N>* tangents) {
    using At = StateLayout<N>;
    const int own = points.stateSize - At::kOwn;
    Mask called[kMostPoints];
    for (int q = 0; q < points.count; ++q) {
      // An iterate that has run away is the solver's fault. The law is spared it, and the point has no stress.
      const Lane* old = before + q * points.stateSize;
      const Tuple<N> stress = Tuple<N>::from(old);
      const Mask sane = (dot(strains[q], strains[q]) < kWildStrain * kWildStrain) & (dot(stress, stress) < kHuge);
      called[q] = points.wanted ? sane & points.wanted[q] : sane;
      if (any(~sane)) LATIN_FOR(i, N) {
          Lane& entry = after[q * points.stateSize + i];
          entry = select(sane, entry, splat(__builtin_nan("")));
        }
    }

    const auto given = [&](int q) { return strains[q]; };
    call<N>(points, called, given, before, tangents, [&](int q, int lane, const double* record) {
      Lane* state = after + q * points.stateSize;
      LATIN_FOR(i, N) state[i][lane] = mandel(i) * record[LATIN_EXCHANGE_STRESS + i];
      state[At::kPlasticStrain][lane] = record[LATIN_EXCHANGE_PLASTIC_STRAIN];
      for (int i = 0; i < own; ++i) state[At::kOwn + i][lane] = record[LATIN_EXCHANGE_OWN + i];
      if (!tangents) return;
      const double* tangent = record + LATIN_EXCHANGE_OWN + own;
      LATIN_FOR(i, N) LATIN_FOR(j, N) tangents[q][i][j][lane] = mandel(i) * mandel(j) * tangent[6 * i + j];
    });

    for (int q = 0; q < points.count; ++q) {
      followFlow(points.law, strains[q], before + q * points.stateSize, after + q * points.stateSize);
    }
    if (tangents) differentiate(points, called, strains, before, after, tangents);
  }

 private:
  static constexpr int kMostPoints = LATIN_EXCHANGE_MOST / 8;
  static constexpr double kWildStrain = 1e6;

  static constexpr double mandel(int component) { return component < 3 ? 1 : kRootTwo; }

  /// Runs the law on the lanes that are `called`, and hands each outcome to `receive(q, lane, record)`.
  template <int N, class Strain, class Receive>
  LATIN_INLINE static void call(const PointSet& points, const Mask* called, const Strain& strainAt, const Lane* before,
                                bool withTangent, const Receive& receive) {
    using At = StateLayout<N>;
    const int own = points.stateSize - At::kOwn, size = LATIN_EXCHANGE_OWN + own + (withTangent ? 36 : 0);
    const int room = points.count * kWidth * size;
    // Listing the lanes first leaves no branch that depends on them.
    int slots[LATIN_EXCHANGE_MOST], count = 0;
    Tuple<N> strains[kMostPoints];
    for (int q = 0; q < points.count; ++q) {
      strains[q] = strainAt(q);
      LATIN_FOR(lane, kWidth) slots[count] = q * kWidth + lane, count -= called[q][lane];
    }
    if (count == 0) return;

    double* record = points.law.module->records(room);
    for (int index = 0; index < count; ++index, record += size) {
      const int q = slots[index] / kWidth, lane = slots[index] % kWidth;
      const Lane* state = before + q * points.stateSize;
      LATIN_FOR(i, 6) {
        record[LATIN_EXCHANGE_STRAIN + i] = i < N ? strains[q][i][lane] * (1 / mandel(i)) : 0;
        record[LATIN_EXCHANGE_STRESS + i] = i < N ? state[i][lane] * (1 / mandel(i)) : 0;
      }
      record[LATIN_EXCHANGE_PLASTIC_STRAIN] = state[At::kPlasticStrain][lane];
      record[LATIN_EXCHANGE_DURATION] = points.duration;
      record[LATIN_EXCHANGE_TEMPERATURE] = points.temperatures[q][lane];
      for (int i = 0; i < own; ++i) record[LATIN_EXCHANGE_OWN + i] = state[At::kOwn + i][lane];
    }
    points.law.module->run(count, size);
    record = points.law.module->records(room);
    for (int index = 0; index < count; ++index, record += size) {
      receive(slots[index] / kWidth, slots[index] % kWidth, record);
    }
  }

  /// While a law reports flow, the plastic strain is what its initial elasticity does not account for.
  template <int N>
  LATIN_INLINE static void followFlow(const LawView& law, const Tuple<N>& strain, const Lane* before, Lane* after) {
    using At = StateLayout<N>;
    const Tuple<N> old = Tuple<N>::from(before + At::kPlasticTensor);
    const Tuple<N> flow = strain - elasticStrain(law.elasticity, Tuple<N>::from(after) - Tuple<N>::from(before));
    select(after[At::kPlasticStrain] > before[At::kPlasticStrain], old + flow, old).to(after + At::kPlasticTensor);
  }

  /// Finite differences, wherever the law has left its tangent at zero.
  template <int N>
  static void differentiate(const PointSet& points, Mask* called, const Tuple<N>* strains, const Lane* before,
                            const Lane* after, Square<N>* tangents) {
    Lane nudges[kMostPoints];
    for (int q = 0; q < points.count; ++q) {
      LATIN_FOR(i, N) called[q] &= dot(tangents[q][i], tangents[q][i]) == 0;
      const Tuple<N> elastic = elasticStrain(points.law.elasticity, Tuple<N>::from(after + q * points.stateSize));
      nudges[q] = 1e-7 * sqrt(dot(strains[q], strains[q]) + dot(elastic, elastic)) + 1e-11;
    }
    for (int j = 0; j < N; ++j) {
      const auto nudged = [&](int q) {
        Tuple<N> strain = strains[q];
        strain[j] += nudges[q];
        return strain;
      };
      call<N>(points, called, nudged, before, false, [&](int q, int lane, const double* record) {
        LATIN_FOR(i, N) {
          const double change = mandel(i) * record[LATIN_EXCHANGE_STRESS + i] - after[q * points.stateSize + i][lane];
          tangents[q][i][j][lane] = change / nudges[q][lane];
        }
      });
    }
  }
};

}  // namespace latin::LATIN_LEVEL
