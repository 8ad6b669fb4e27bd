#pragma once

#include <span>
#include <vector>

#include "support/vector3.hpp"

namespace latin {

/// A facet of a tool, anticlockwise from outside. Its edge i runs from corner i to the next.
struct Triangle {
  enum Edge { kSmooth, kCrease, kRim };

  Vector3 corners[3];
  Vector3 normals[3];  ///< Of the smooth surface at each corner.
  double edges[3];     ///< An Edge each.
};

/// The search for the place on a triangulated surface that is nearest to a point.
class TriangleTree {
 public:
  explicit TriangleTree(std::span<const double> parameters);

  /// The place `weights` within a triangle. `edge` is the roughest one that it lies on.
  struct Foot {
    int triangle = -1;
    Vector3 weights{}, point{};
    double square = 0, alignment = 0;
    Triangle::Edge edge = Triangle::kSmooth;
  };

  /// `hint` is a triangle that is likely to be near. It makes the search short, and has no other effect.
  Foot nearest(const Vector3& x, int hint) const;
  const Triangle& triangle(int index) const { return triangles_[index]; }

 private:
  /// A leaf has `count` triangles from `first`. Of another node, the children are the next node and node `first`.
  struct Node {
    Vector3 low, high;
    int first, count;
  };

  void build(int begin, int end);
  Foot footOn(int triangle, const Vector3& x) const;

  std::vector<Triangle> triangles_;
  std::vector<Node> nodes_;
};

}  // namespace latin
