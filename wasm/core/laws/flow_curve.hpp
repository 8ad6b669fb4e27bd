#pragma once

#include "laws/law.hpp"

namespace latin::LATIN_LEVEL {

/// Flow stress against accumulated plastic strain p. Its parameters are a LatinFlowCurve and then
///   table: rows of p, stress and the slope from there on
///   Swift: strength, offset, exponent
///   Voce:  yield, saturation, rate, modulus
class FlowCurve {
 public:
  struct Point {
    Lane p, stress, slope;
  };

  FlowCurve(const double* parameters, int count)
      : form_(static_cast<int>(parameters[0])), c_(parameters + 1), rows_((count - 1) / 3) {}

  static bool fits(const double* parameters, int count) {
    if (count < 4) return false;
    if (parameters[0] == +LATIN_FLOW_CURVE_TABLE) return count % 3 == 1;
    return parameters[0] == +LATIN_FLOW_CURVE_SWIFT ? count == 4
                                                    : parameters[0] == +LATIN_FLOW_CURVE_VOCE && count == 5;
  }

  LATIN_INLINE Point at(Lane p) const {
    if (form_ == LATIN_FLOW_CURVE_SWIFT) {
      const Lane stress = c_[0] * exp(c_[2] * log(c_[1] + p));
      return {p, stress, c_[2] * stress / (c_[1] + p)};
    }
    if (form_ == LATIN_FLOW_CURVE_VOCE) {
      const Lane rest = c_[1] * exp(-c_[2] * p);
      return {p, c_[0] + c_[1] - rest + c_[3] * p, c_[2] * rest + c_[3]};
    }
    const Point row = lastRow(splat(1), 0, p);
    return {p, row.stress + row.slope * (p - row.p), row.slope};
  }

  /// Where the stress, falling from `trial` at `p` with slope -`stiffness`, meets the curve: at `p` itself if below it.
  LATIN_INLINE Point meet(Lane trial, Lane p, Lane stiffness) const {
    if (form_ != LATIN_FLOW_CURVE_TABLE) return meetByNewton(trial, p, stiffness);
    const Point row = lastRow(stiffness, 1, trial + stiffness * p);
    const Lane growth = max((trial - row.stress - row.slope * (p - row.p)) / (stiffness + row.slope), 0);
    return {p + growth, trial - stiffness * growth, row.slope};
  }

 private:
  static constexpr int kScannedRows = 12;

  /// The last row with a p + b stress <= limit, or else the first.
  LATIN_INLINE Point lastRow(Lane a, double b, Lane limit) const {
    if (rows_ > kScannedRows) return bisectRows(a, b, limit);
    Point found{splat(c_[0]), splat(c_[1]), splat(c_[2])};
    for (const double* row = c_ + 3; row < c_ + 3 * rows_; row += 3) {
      const Mask passed = a * row[0] + b * row[1] <= limit;
      found = {select(passed, splat(row[0]), found.p), select(passed, splat(row[1]), found.stress),
               select(passed, splat(row[2]), found.slope)};
    }
    return found;
  }

  Point bisectRows(Lane a, double b, Lane limit) const {
    Point found{};
    for (int lane = 0; lane < kWidth; ++lane) {
      const double* row = c_;
      for (int left = rows_; left > 1; left -= left / 2) {
        const double* middle = row + 3 * (left / 2);
        if (a[lane] * middle[0] + b * middle[1] <= limit[lane]) row = middle;
      }
      found.p[lane] = row[0], found.stress[lane] = row[1], found.slope[lane] = row[2];
    }
    return found;
  }

  // These curves bend one way only, so Newton's method needs no safeguard.
  Point meetByNewton(Lane trial, Lane p, Lane stiffness) const {
    Lane growth{};
    Point point = at(p);
    const Mask flowing = trial > point.stress;
    for (int iteration = 0; iteration < 50 && any(flowing); ++iteration) {
      const Lane excess = select(flowing, trial - stiffness * growth - point.stress, Lane{});
      growth = max(growth + excess / (stiffness + point.slope), 0);
      if (!any(abs(excess) > 1e-8 * trial)) break;
      point = at(p + growth);
    }
    return {p + growth, trial - stiffness * growth, point.slope};
  }

  int form_;
  const double* c_;
  int rows_;
};

}  // namespace latin::LATIN_LEVEL
