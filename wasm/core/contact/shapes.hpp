// The shapes of rigid tools, as signed distance from their surface. Their parameters:
//   plane: a point, and the unit normal that leaves the tool
//   round: the centre, a unit axis (zero for a sphere), and the radius
//   profile: for each corner in the xy plane, its arc and the straight side that follows, as in ProfileCorner
//   triangles: one after another, as in triangle_tree.hpp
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

/// A sharp corner is an arc of radius zero.
struct ProfileCorner {
  double centre[2], radius;
  double side;       ///< 1 if the corner is convex, else -1.
  double middle[2];  ///< The direction from the centre to the middle of the arc.
  double cosine;     ///< Of half the arc's angle.
  double start[2], tangent[2], length;
};

inline bool shapeFits(const ShapeView& shape) {
  const auto repeats = [&](int size) { return shape.parameterCount > 0 && shape.parameterCount % size == 0; };
  if (shape.kind == LATIN_SHAPE_KIND_PROFILE) return repeats(sizeof(ProfileCorner) / sizeof(double));
  if (shape.kind == LATIN_SHAPE_KIND_TRIANGLES) return repeats(kTriangleParameters);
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

/// The nearest of the sides and arcs that have x on one of their normals.
inline Proximity nearProfile(const ShapeView& shape, const Point& x, Square<3>* curvature) {
  constexpr double kOverlap = 1e-12;
  Proximity best{splat(kHuge), {splat(1)}};
  Lane bend{};
  const auto consider = [&](Mask facing, Lane gap, Lane nx, Lane ny, Lane ownBend) {
    const Mask nearer = facing & (abs(gap) < abs(best.gap));
    best = {select(nearer, gap, best.gap), select(nearer, Point{nx, ny}, best.normal)};
    bend = select(nearer, ownBend, bend);
  };
  const auto* end = reinterpret_cast<const ProfileCorner*>(shape.parameters + shape.parameterCount);
  for (const auto* c = reinterpret_cast<const ProfileCorner*>(shape.parameters); c < end; ++c) {
    const Lane sx = x[0] - c->start[0], sy = x[1] - c->start[1], along = sx * c->tangent[0] + sy * c->tangent[1];
    consider(abs(along - 0.5 * c->length) <= (0.5 + kOverlap) * c->length, sx * c->tangent[1] - sy * c->tangent[0],
             splat(c->tangent[1]), splat(-c->tangent[0]), Lane{});

    const Lane cx = x[0] - c->centre[0], cy = x[1] - c->centre[1], square = cx * cx + cy * cy;
    const Lane toward = cx * c->middle[0] + cy * c->middle[1];
    const Mask facing =
        (toward > kOverlap * c->length) & (toward * toward >= (c->cosine * c->cosine - kOverlap) * square);
    if (!any(facing)) continue;
    const Lane distance = sqrt(square + kTiny), reciprocal = c->side / distance;
    consider(facing, c->side * (distance - c->radius), reciprocal * cx, reciprocal * cy, reciprocal);
  }
  const Point tangent{-best.normal[1], best.normal[0]};
  if (curvature) *curvature = outer(bend * tangent, tangent);
  return best;
}

/// What each lane's last search of a tree found.
struct SearchMemory {
  bool rough = false;
  int triangles[kWidth]{};
  Point place{};
  Proximity found{};
};

inline Proximity nearSurface(const TriangleTree& tree, const Point& x, Square<3>* curvature, SearchMemory& memory) {
  // A point that has moved less than half its last gap is still clear of the tool, and needs no search.
  const Point moved = x - memory.place;
  const Mask clear = (memory.found.gap > 0) & (4 * dot(moved, moved) < memory.found.gap * memory.found.gap);
  for (int lane = 0; lane < kWidth; ++lane) {
    if (memory.rough && clear[lane]) continue;
    const double point[3] = {x[0][lane], x[1][lane], x[2][lane]};
    TriangleProximity found;
    nearTriangles(tree, point, memory.triangles[lane], found);
    memory.found.gap[lane] = found.gap;
    for (int i = 0; i < 3; ++i) {
      memory.place[i][lane] = point[i];
      memory.found.normal[i][lane] = found.normal[i];
      for (int j = 0; j < 3 && curvature; ++j) (*curvature)[i][j][lane] = found.curvature[i][j];
    }
  }
  return {memory.found.gap + dot(x - memory.place, memory.found.normal), memory.found.normal};
}

/// The gap and the normal at x, in the shape's own frame, and if asked the gradient of that normal.
LATIN_INLINE Proximity near(const ShapeView& shape, const Point& x, Square<3>* curvature, SearchMemory& memory) {
  if (shape.kind == LATIN_SHAPE_KIND_PLANE) return nearPlane(shape.parameters, x, curvature);
  if (shape.kind == LATIN_SHAPE_KIND_ROUND) return nearRound(shape.parameters, x, curvature);
  if (shape.kind == LATIN_SHAPE_KIND_PROFILE) return nearProfile(shape, x, curvature);
  return nearSurface(*shape.tree, x, curvature, memory);
}

}  // namespace latin::LATIN_LEVEL
