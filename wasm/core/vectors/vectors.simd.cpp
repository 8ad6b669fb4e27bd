#include "support/lane.hpp"
#include "vectors/kernels.hpp"

namespace latin::LATIN_LEVEL {
namespace {

void combine(double* target, double keep, const double* source, double factor, int count) {
  if (keep == 0) {
    for (int i = 0; i < count; ++i) target[i] = factor * source[i];
  } else {
    for (int i = 0; i < count; ++i) target[i] = keep * target[i] + factor * source[i];
  }
}

double dot(const double* left, const double* right, const double* weights, int count) {
  Lane total{};
  int i = 0;
  for (; i + kWidth <= count; i += kWidth) {
    total += load(left + i) * (weights ? load(weights + i) * load(right + i) : load(right + i));
  }
  double rest = 0;
  for (; i < count; ++i) rest += left[i] * right[i] * (weights ? weights[i] : 1);
  return sum(total) + rest;
}

// Updates are padded with zeros to whole lane groups. Fixing the count keeps every sum in a register.
template <int Count>
void updateProductsOf(const IterateView& iterate, int begin, int end, int count, double* products) {
  if constexpr (Count <= kMaxDepth) {
    if (count > Count) return updateProductsOf<Count + 1>(iterate, begin, end, count, products);
  }
  Lane totals[Count]{};
  for (int i = begin; i < end; i += kWidth) {
    const Lane newest = load(iterate.updates[0] + i);
    for (int age = 0; age < Count; ++age) totals[age] += newest * load(iterate.updates[age] + i);
  }
  for (int age = 0; age < Count; ++age) products[age] = sum(totals[age]);
}

template <int Count>
void advanceOf(const IterateView& view, int begin, int end, int count, const double* coefficients) {
  if constexpr (Count < kMaxDepth) {
    if (count > Count) return advanceOf<Count + 1>(view, begin, end, count, coefficients);
  }
  const IterateView iterate = view;
  float gamma[Count + 1];
  for (int age = 0; age < Count; ++age) gamma[age] = static_cast<float>(coefficients[age]);
#ifdef __clang__
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
  for (int i = begin; i < end; ++i) {
    const float update = iterate.updates[0][i];
    float correction = 0;
    if constexpr (Count > 0) correction = -gamma[0] * (iterate.differences[0][i] += update);
    for (int age = 1; age < Count; ++age) correction -= gamma[age] * iterate.differences[age][i];
    iterate.pending[i] = correction;
    iterate.values[i] += static_cast<double>(update) + correction;
  }
}

}  // namespace

extern const VectorKernels vectorKernels{combine, dot, updateProductsOf<1>, advanceOf<0>};

}  // namespace latin::LATIN_LEVEL
