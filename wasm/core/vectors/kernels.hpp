#pragma once

namespace latin {

constexpr int kMaxDepth = 16;

/// A stretch of an iterate. Updates are single precision, which limits their own accuracy but not that of the values.
struct IterateView {
  double* values;
  float* updates[kMaxDepth + 1];  ///< Newest first.
  /// Differences of successive updated values, newest first. Until its advance, the first lacks the newest update.
  float* differences[kMaxDepth];
  float* pending;  ///< Takes the advance less the newest update: the start of the next difference.
};

struct VectorKernels {
  void (*combine)(double* target, double keep, const double* source, double factor, int count);
  double (*dot)(const double* left, const double* right, const double* weights, int count);
  void (*updateProducts)(const IterateView& iterate, int begin, int end, int count, double* products);
  void (*advance)(const IterateView& iterate, int begin, int end, int count, const double* coefficients);
};

}  // namespace latin
