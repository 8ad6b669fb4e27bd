// The shapes of rigid tools, as signed distance from their surface. Their parameters:
//   plane: a point, and the unit normal that leaves the tool
//   round: the centre, a unit axis (zero for a sphere), and the radius
#pragma once

#include "contact/kernels.hpp"
#include "support/tensor.hpp"

namespace latin::LATIN_LEVEL {

using Point = Tuple<3>;

struct Proximity {
  Lane gap;
  Point normal;
};

LATIN_INLINE Point pointAt(const double* c) { return {splat(c[0]), splat(c[1]), splat(c[2])}; }

inline bool shapeFits(const ShapeView& shape) {
  if (shape.kind == LATIN_SHAPE_KIND_PLANE) return shape.parameterCount == 6;
  return shape.kind == LATIN_SHAPE_KIND_ROUND && shape.parameterCount == 7;
}

LATIN_INLINE Proximity nearPlane(const double* c, const Point& x, Square<3>* curvature) {
  if (curvature) *curvature = Square<3>{};
  return {dot(x - pointAt(c), pointAt(c + 3)), pointAt(c + 3)};
}

LATIN_INLINE Proximity nearRound(const double* c, const Point& x, Square<3>* curvature) {
  const Point axis = pointAt(c + 3), offset = x - pointAt(c), radial = offset - dot(offset, axis) * axis;
  const Lane distance = sqrt(dot(radial, radial) + kTiny), reciprocal = 1 / distance;
  const Point n = reciprocal * radial;
  if (curvature) *curvature = reciprocal * (Square<3>::diagonal(splat(1)) - outer(n, n) - outer(axis, axis));
  return {distance - c[6], n};
}

/// The gap and the normal at x, in the shape's own frame, and if asked the gradient of that normal.
LATIN_INLINE Proximity near(const ShapeView& shape, const Point& x, Square<3>* curvature) {
  if (shape.kind == LATIN_SHAPE_KIND_PLANE) return nearPlane(shape.parameters, x, curvature);
  return nearRound(shape.parameters, x, curvature);
}

}  // namespace latin::LATIN_LEVEL
